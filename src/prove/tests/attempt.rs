//! How the tails, the rectangle and its edge join into one proof, and the K that comes of it.

use super::path::{Number, Path};
use crate::arith::{Complex, Interval, Real};
use crate::formula::{Expr, Formula};
use crate::prove::attempt::{Attempt, Choice};
use crate::prove::edge::Aim;
use crate::prove::field::{Field, point};
use crate::prove::refute::Refuter;
use crate::prove::request::Request;
use crate::prove::search::{Search, race};
use crate::prove::shape::Shape;
use crate::prove::{FormulaProbe, verdict};
use crate::tail::Budget;
use crate::theory::{Hypotheses, Map, Probe, Purpose, Weight};

fn prove(f: &Expr, request: &Request) -> crate::Result<Hypotheses> {
    verdict::prove(f, std::slice::from_ref(request))
}

/// The weight for α = β = 1, times `quotient`.
fn weighted(quotient: &str) -> Formula {
    Formula::parse(&format!("t/(1+t)*exp(-t)*({quotient})")).unwrap()
}

fn request(d: &str) -> Request {
    Request {
        alpha: Some(1.into()),
        beta: Some(1.into()),
        d: d.parse().ok(),
        ..Request::new(Map::Log1p, Purpose::Values)
    }
}

/// The proved bound on the quotient. With `expected` large, the tails start as early as they can.
fn bound(quotient: &str, d: &str, expected: f64) -> Option<f64> {
    let budget = Budget::new(usize::MAX);
    let attempt = Attempt {
        shape: &Shape::of(weighted(quotient).expr(), &request(d), &budget).unwrap(),
        choice: &Choice {
            chart: Map::Log1p.into(),
            exponents: [1.into(), 1.into()],
            d: d.parse().unwrap(),
        },
        budget: &budget,
    };
    let (floor, slack) = (0.0, 0.02);
    let peak = attempt.run(Aim::Near { floor, slack }, expected).ok();
    peak.map(|peak| peak.upper.exp())
}

/// |`text`| at ζ = x + iy.
fn size_at(text: &str, x: f64, y: f64) -> f64 {
    let path = Path(vec![Number::new(64, x, y).mapped(Map::Log1p)]);
    let f = Formula::parse(text).unwrap();
    path.follow(f.expr()).unwrap().abs().to_f64()
}

#[test]
fn no_pole_hides_below_the_edge_or_beside_a_tail() {
    // The poles lie near ζ = 1.8 + 0.9i, 5 + 0.8i and −5 + 0.8i.
    for quotient in [
        "1/(1+exp(4*(2-t)))",
        "1/(1+exp(4*(5-t)))",
        "1/(1+(150*t)^4)",
    ] {
        assert!(bound(quotient, "0.5", 100.0).is_some(), "{quotient}");
        assert!(bound(quotient, "1.2", 100.0).is_none(), "{quotient}");
    }
}

#[test]
fn a_peak_far_out_in_a_tail_counts() {
    // Each has the factor w·e^(−w/10⁹), which peaks at w = 10⁹.
    let peak = 1e9 / std::f64::consts::E;
    for (quotient, least) in [
        ("t*exp(-t/1e9)", peak),
        ("log(t/(1+t))*(t/(1+t))^1e-9", peak),
        ("t*exp(-t/1e9)*cos(3*t)", peak * 3_f64.sinh()),
    ] {
        assert!(bound(quotient, "1", 100.0).unwrap() >= least, "{quotient}");
    }
}

#[test]
fn a_peak_on_the_edge_is_bounded_tightly() {
    for quotient in ["exp(-3*(t-2)^2)", "1+1/((t-2)^2+1)"] {
        let along = (0..400).map(|i| size_at(quotient, f64::from(i) / 100.0, 1.0));
        let largest = along.fold(0.0, f64::max);
        let ratio = bound(quotient, "1", largest.ln()).unwrap() / largest;
        assert!((1.0..1.05).contains(&ratio), "{quotient}: {ratio}");
    }
}

#[test]
fn k_covers_a_supremum_that_is_never_reached() {
    let (f, budget) = (weighted("20-exp(-t/10)"), Budget::new(usize::MAX));
    let shape = Shape::of(f.expr(), &request("1"), &budget).unwrap();
    let asked = request("1");
    let mut searches = [Search::new(&shape, &asked, &budget)];
    assert_eq!(race(&mut searches), Some(0));
    let ln_k = searches[0].outcome.proof.as_ref().unwrap().1;
    assert!(ln_k >= 20_f64.ln());
    assert!(prove(f.expr(), &request("1")).unwrap().k().to_f64() >= ln_k.exp());
}

#[test]
fn a_given_k_is_proved_only_above_the_peak() {
    let holds = |k: &str| {
        let k = k.parse().ok();
        let f = weighted("exp(-3*(t-2)^2)");
        prove(f.expr(), &Request { k, ..request("1") }).is_ok()
    };
    let along = (0..400).map(|i| size_at("exp(-3*(t-2)^2)", f64::from(i) / 100.0, 1.0));
    let peak = along.fold(0.0, f64::max);
    assert!(holds(&(1.01 * peak).to_string()) && !holds(&(0.99 * peak).to_string()));
}

#[test]
fn a_witness_lies_in_the_strip() {
    let (f, one, budget) = (weighted("cos(3*t)"), Real::from(1), Budget::new(usize::MAX));
    let chart = Map::Log1p.into();
    let witness = |d: f64| {
        let refuter = Refuter {
            field: Field::new(f.expr(), &chart, &budget),
            weight: Weight::new(Map::Log1p, &one, &one),
            ln_k: Interval::ln_2(),
            d,
        };
        refuter.near(&point(5.0, 1.0))
    };
    assert!(witness(1.1).is_some() && witness(0.1).is_none());
}

#[test]
fn a_probe_bounds_the_formula_and_stops_at_a_cut() {
    let text = "sqrt((t-3)^2+1)*exp(-t)";
    let hypotheses = Hypotheses::assert(Map::Log1p, 1, 1, 1, 2).unwrap();
    let probe = FormulaProbe::new(&Formula::parse(text).unwrap(), &hypotheses);
    let column = Interval::between(2.5, 3.5);
    assert!(probe.joins_axis(column, 0.3) && !probe.joins_axis(column, 1.5));
    let size = probe.size(&Complex::new(column, Interval::point(0.3)));
    assert!(size.is_finite() && size.to_f64() >= size_at(text, 2.5, 0.3));
}
