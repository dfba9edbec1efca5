//! What is read from an expansion, on sectors that widen and on the bare axis.

use super::{Budget, Expansion, Sector, Side};
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::formula::Formula;
use crate::prove::tests::path::{Number, Path};
use Side::{Left, Right};

fn expansion(text: &str, side: Side, sector: Sector) -> Option<Expansion> {
    let f = Formula::parse(text).unwrap();
    Expansion::new(f.expr(), side, sector, 2, &Budget::new(1 << 24)).ok()
}

#[test]
fn a_majorant_holds_out_to_the_edge_of_a_widening_sector() {
    let sector = Sector {
        start: 2.0,
        height: 0.3,
        slope: 1.0,
    };
    for (side, text, slack) in [
        (Left, "t^0.5*log(t)^4", 3.0),
        (Left, "1/(1+t)", 1.5),
        (Left, "1/(1+3*t)", 9.0),
        (Left, "t*cos(log(t)/2)", 3.0),
        (Left, "t*log(-log(t))", 9.0),
        (Right, "t^3*exp(-t)", 3.0),
        (Right, "sin(t)*exp(-2*t)", 9.0),
        (Right, "cos(3*log(t))", 4.0),
        (Right, "1/(1+5*exp(-t))", 9.0),
        (Right, "log(log(t^2))", 99.0),
    ] {
        let bound = expansion(text, side, sector)
            .expect(text)
            .majorant()
            .unwrap();
        let (f, mut nearest) = (Formula::parse(text).unwrap(), f64::INFINITY);
        for (x, share) in [2.0, 2.9, 4.0, 9.0]
            .into_iter()
            .flat_map(|x| [(x, 0.0), (x, 1.0)])
        {
            let w = |i: i32| Number::new(100, x, share * (0.3 + x) * f64::from(i) / 64.0);
            let t = |i| {
                if side == Right {
                    w(i)
                } else {
                    w(i).by(-1.0, 0.0).exp()
                }
            };
            let size = Path((0..=64).map(t).collect())
                .follow(f.expr())
                .unwrap()
                .abs()
                .to_f64();
            nearest = nearest.min(bound.on(Interval::point(x)).to_f64() / size);
        }
        assert!((1.0..slack).contains(&nearest), "{text}: {nearest}");
    }
}

#[test]
fn what_turns_without_bound_in_a_widening_sector_is_refused() {
    let sector = Sector {
        start: 9.0,
        height: 0.01,
        slope: 0.01,
    };
    for (side, text) in [
        (Left, "1+exp(-1/t)"),
        (Right, "1+exp(-exp(t))"),
        (Right, "sin(t^2)"),
        (Right, "abs(sin(t))"),
    ] {
        assert!(expansion(text, side, sector).is_none(), "{text}");
    }
}

#[test]
fn a_series_holds_the_formula_on_the_bare_axis() {
    for (side, text) in [
        (Right, "sin(t^2)"),
        (Right, "cos(t^1.5)"),
        (Left, "sin(log(t)^2)"),
        (Right, "sin(exp(t))"),
        (Right, "sign(cos(t))"),
        (Right, "floor(t)"),
        (Right, "floor(9/t)"),
        (Left, "floor(1-t)"),
        (Left, "floor(1+t)"),
        (Right, "abs(cos(t)-1/2)*t"),
        (Right, "sqrt(abs(4*sin(t)))"),
        (Right, "max(1/4,sin(t))"),
        (Right, "min(cos(t),sin(t))"),
        (Right, "(sin(t)+1/2)^3"),
        (Right, "exp(-exp(t^2/2)/99)"),
        (Right, "log(log(t))"),
        (Left, "(2-t)^40"),
        (Left, "cosh(1+t)+tanh(2-t)"),
    ] {
        let (found, f) = (
            expansion(text, side, Sector::axis(3.0)).expect(text),
            Formula::parse(text).unwrap(),
        );
        for w in (0..60).map(|i| Ball::from_f64(3.0 + f64::from(i) / 7.1, 200)) {
            let truth = f.eval(&if side == Right {
                w.clone()
            } else {
                (-&w).exp()
            });
            assert!(found.at(&w).overlaps(&truth), "{text} at {w}");
            let sizes = found.real_part().unwrap_or(Interval::INDETERMINATE);
            assert!(sizes.to_ball().overlaps(&truth), "{text} at {w}: {sizes}");
        }
        assert!(!found.at(&Ball::from_f64(2.9, 64)).is_finite());
    }
}

#[test]
fn the_integrals_beyond_a_point_are_bounded_tightly() {
    let axis = Sector::axis(2.0);
    for (text, truth) in [("1/t^2", 0.2), ("t^3*exp(-t)", 236.0 * (-5.0_f64).exp())] {
        let found = expansion(text, Right, axis).unwrap();
        for bound in [found.beyond(5.0), found.majorant().unwrap().beyond(5.0)].map(Mag::to_f64) {
            assert!(truth <= bound && bound < 2.7 * truth, "{text}: {bound}");
        }
    }
    assert!(
        !expansion("1/t", Right, axis)
            .unwrap()
            .majorant()
            .unwrap()
            .beyond(5.0)
            .is_finite()
    );
}

#[test]
fn divergence_and_vanishing_are_claimed_only_where_they_hold() {
    for (text, diverges, vanishes) in [
        ("1/(t*log(t))", true, true),
        ("1/(t*log(t)^1.01)", false, true),
        ("sin(t)", false, false),
        ("1+1/t", true, false),
        ("exp(sqrt(t))/t^9", true, false),
        ("exp(sqrt(t)-t)", false, true),
        ("exp(t-sqrt(t))", true, false),
        ("exp(t-t^2)", false, true),
    ] {
        let found = expansion(text, Right, Sector::axis(1e9)).unwrap();
        assert_eq!(
            (found.diverges(), found.ln_sup_if_vanishing(false).is_some()),
            (diverges, vanishes),
            "{text}"
        );
    }
}

#[test]
fn a_series_gives_a_value_whose_parts_overflow() {
    let budget = Budget::new(200_000);
    for n in [2, 200, 2_000_000] {
        let f = Formula::parse(&format!("1+cosh(1/t)^(-{n})")).unwrap();
        let (tail, _) = super::Tail::survey(f.expr(), Left, &budget).unwrap();
        for w in [15.0, 40.0] {
            let value = tail.at(&Ball::from_f64(w, 64), &1.into()).unwrap();
            assert!(
                value.contains(&Ball::from_f64(1.0, 64)) && value.radius() < 1e-18,
                "{value}"
            );
        }
    }
}
