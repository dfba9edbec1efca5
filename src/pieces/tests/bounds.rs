//! Each of the two errors of a plan by itself, so that neither hides a fault in the other.

use super::{exact, real};
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::formula::{Endpoint, Formula};
use crate::pieces::plan::{Part, Planner, Rule, Transform};
use crate::pieces::rule::{Chart, Ellipse, Sampler, sums};
use crate::tail::Budget;

fn planned(text: &str, [from, to]: [&str; 2], bits: i64) -> Vec<Part> {
    let (f, budget) = (
        Formula::parse(text).unwrap().expr().normalised(),
        Budget::new(1 << 26),
    );
    let mut planner = Planner::new(&budget, "t", Mag::pow2(-bits), Mag::ZERO);
    match from {
        "inverse" => Transform::new(&f, real(to).to_f64(), &budget)
            .unwrap()
            .plan(&mut planner, &real(to)),
        _ => planner.interval(&f, &from.parse().unwrap(), &to.parse().unwrap()),
    }
    .expect(text)
}

fn summed(parts: &[Part], bits: i64) -> Ball {
    let stretches: Vec<_> = parts.iter().flat_map(|part| &part.stretches).collect();
    let dropped = Ball::around_zero(parts.iter().map(|part| part.error).sum(), 300);
    let sums = sums(&stretches, Mag::pow2(-bits), None).unwrap();
    sums.into_iter()
        .fold(dropped, |total, (sum, _)| total + sum)
}

const CASES: [(&str, [&str; 2], &str); 20] = [
    ("1/sqrt(t)", ["0", "1"], "2"),
    ("t^(-0.9)*log(t)^2", ["0", "1"], "2000"),
    ("1/(t*log(t)^2)", ["e", "inf"], "1"),
    ("1/(1+t^2)", ["-inf", "inf"], "pi"),
    ("exp(-t)", ["0", "inf"], "1"),
    ("exp(-t/100)", ["0", "inf"], "100"),
    ("exp(-1/t)/t^2", ["0", "1"], "1/e"),
    ("1/(1.01-t)", ["-1", "1"], "log(201)"),
    ("cos(30*t)", ["0", "1"], "sin(30)/30"),
    ("heaviside(cos(t)-1/3)", ["0", "2"], "acos(1/3)"),
    ("heaviside(exp(t)+t-e-1)", ["0", "1.7"], "0.7"),
    ("sqrt((t^2-t-1)^2)", ["0", "2"], "(5*sqrt(5)-1)/6"),
    ("sin(t)/t", ["0", "inf"], "pi/2"),
    ("sin(t)/t^0.5", ["0", "inf"], "sqrt(pi/2)"),
    ("cos(t^2)", ["0", "inf"], "sqrt(pi/8)"),
    (
        "cos(5000*t)*exp(t)",
        ["0", "1"],
        "(e*(cos(5000)+5000*sin(5000))-1)/25000001",
    ),
    ("1/(s+1)", ["inverse", "1"], "1/e"),
    ("1/sqrt(s)", ["inverse", "1e-3"], "sqrt(1000/pi)"),
    ("1/sqrt(s)", ["inverse", "1e4"], "1/sqrt(1e4*pi)"),
    ("1/(s^2+9)", ["inverse", "2"], "sin(6)/3"),
];

#[test]
fn what_a_coarse_plan_drops_lies_within_its_bound() {
    for (text, ends, truth) in CASES {
        for bits in [2, 9, 20] {
            let sum = summed(&planned(text, ends, bits), 90);
            assert!(sum.overlaps(&exact(truth)), "{text}: {sum}");
        }
    }
}

#[test]
fn a_coarse_rule_errs_within_its_bound() {
    for (text, ends, truth) in CASES {
        let parts = planned(text, ends, 80);
        for bits in [4, 11, 25] {
            let sum = summed(&parts, bits);
            assert!(
                sum.overlaps(&exact(truth)) && sum.radius() < 300.0 / f64::from(1 << bits),
                "{text}: {sum}"
            );
        }
    }
}

/// The t of a stretch's x lies at e⁻ˣ or x, so each integral that is dropped has a closed form.
#[test]
fn the_bound_beyond_an_end_is_nearly_reached() {
    let last = |part: &Part| part.stretches.last().unwrap().to.to_ball(99);
    let (root, slow) = (
        planned("1/sqrt(t)", ["0", "1"], 20),
        planned("1/(t*log(t)^2)", ["e", "inf"], 20),
    );
    let (root, slow) = (&root[0], slow.last().unwrap());
    for (part, truth) in [
        (root, (last(root) * -0.5).exp() * 2.0),
        (slow, last(slow).powi(-1)),
    ] {
        assert!(truth.mig() <= part.error && part.error < truth.mag().scaled(1));
    }
}

#[test]
fn a_piece_that_is_only_bounded_holds_its_integral() {
    for (text, ends, antiderivative) in [
        ("exp(-t)", ["0", "inf"], "-exp(-t)"),
        ("exp(-1/t)/t^2", ["0", "1"], "exp(-1/t)"),
        ("1+sign(t^3+t-1)/1000", ["0", "1"], "t"),
        ("1e-30+0*sin(t)", ["0", "1"], "1e-30*t"),
        ("abs(sin(t)-sin(t)+1e-9*t)+1", ["-1e-12", "1e-12"], "t"),
    ] {
        let antiderivative = Formula::parse(antiderivative).unwrap();
        let at = |end: &Endpoint| {
            let value = end.finite().map(|t| antiderivative.eval(&t.to_ball(300)));
            value
                .filter(Ball::is_finite)
                .unwrap_or(Ball::from_f64(0.0, 53))
        };
        let parts = planned(text, ends, 20);
        let bounded: Vec<_> = parts
            .iter()
            .filter(|part| part.rule == Rule::Bound)
            .collect();
        assert!(!bounded.is_empty(), "{text}");
        for part in bounded {
            assert!(
                (at(&part.to) - at(&part.from)).mig() <= part.error,
                "{text}"
            );
        }
    }
}

#[test]
fn the_bounds_of_a_stretch_hold_on_it_and_at_the_tips_of_its_ellipses() {
    for (text, ends, _) in CASES {
        for stretch in planned(text, ends, 40)
            .iter()
            .flat_map(|part| &part.stretches)
        {
            let mut sampler = Sampler::new(stretch, 128, stretch.size.scaled(-40));
            let mut size_at = |u: f64| sampler.at(&Ball::from_f64(u, 53)).mig();
            assert!(
                [-1.0, 0.0, 1.0]
                    .into_iter()
                    .all(|u| size_at(u) <= stretch.size),
                "{text}"
            );
            for ellipse in stretch
                .ellipses
                .iter()
                .filter(|_| !matches!(stretch.chart, Chart::Path(..)))
            {
                let tip = Ellipse::axes(ellipse.ratio).0.lo();
                assert!(size_at(-tip).max(size_at(tip)) <= ellipse.size, "{text}");
            }
        }
    }
}

#[test]
fn no_ellipse_of_an_end_leaves_its_sector() {
    // The poles lie where Im w = ±1.3, just outside the widest half-strip.
    for stretch in &planned("1/(cos(log(t))+cosh(1.3))", ["0", "1"], 40)[0].stretches {
        let height = |ellipse: &Ellipse| {
            Ellipse::axes(ellipse.ratio).1 * Interval::point(stretch.radius.to_f64())
        };
        assert!(
            stretch
                .ellipses
                .iter()
                .all(|ellipse| height(ellipse).hi() < 1.3)
        );
    }
}
