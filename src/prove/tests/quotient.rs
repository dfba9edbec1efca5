//! The bound on |f|/weight in the tails.

use rug::Float;

use super::path::{Number, Path};
use crate::arith::Real;
use crate::formula::{Fault, Formula};
use crate::tail::Side::{Left, Right};
use crate::tail::{Budget, Tail};
use crate::theory::Map;

const BITS: u32 = 700;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

#[test]
fn the_bound_on_the_quotient_holds_and_is_tight() {
    let budget = Budget::new(usize::MAX);
    for (side, text, alpha, beta, slack) in [
        (Left, "sqrt(t)", "0.5", "2", 0.9),
        (Left, "t*log(t)", "0.5", "1", 1.5),
        (Left, "t^-0.5", "-0.5", "1", 0.6),
        (Left, "exp(-3/t)", "2", "1", 9.0),
        (Right, "exp(-t)", "3", "2", 0.7),
        (Right, "t^3*exp(-t)", "-0.5", "1", 1.2),
        (Right, "exp(-t^2)", "1", "1", 9.0),
        (Right, "exp(t)*(1-tanh(t^2))", "1", "1", 30.0),
    ] {
        let (f, alpha, beta) = (Formula::parse(text).unwrap(), real(alpha), real(beta));
        let (tail, _) = Tail::survey(f.expr(), side, &budget).unwrap();
        for (d, slack) in [(0.01, slack), (0.5, 2.0 * slack + 1.0)] {
            let (bound, mut largest) = (
                tail.ln_quotient(2.0, d, &2.into(), &alpha, &beta).unwrap(),
                Float::with_val(53, f64::MIN),
            );
            for (i, map, y) in (0..16)
                .flat_map(|i| [Map::Log1p, Map::Asinh].map(|map| [(i, map, 0.0), (i, map, d)]))
                .flatten()
            {
                let x = (2.0 + f64::from(i) / 4.0) * if side == Left { -1.0 } else { 1.0 };
                let z = Number::new(BITS, x, y).mapped(map);
                let size = Path(vec![z.by(2.0, 0.0)])
                    .follow(f.expr())
                    .unwrap()
                    .abs()
                    .ln();
                let ratio = z.over(&z.plus(&z.like(1.0, 0.0))).abs().ln();
                largest = largest.max(&(size - ratio * alpha.to_f64() + z.0 * beta.to_f64()));
            }
            assert!(
                largest <= bound && bound <= largest.to_f64() + slack,
                "{text} at d = {d}: {largest} and {bound}"
            );
        }
    }
}

#[test]
fn too_high_an_exponent_has_no_bound() {
    let budget = Budget::new(usize::MAX);
    for (side, text) in [
        (Left, "t^0.999"),
        (Left, "t*log(t)"),
        (Right, "exp(-0.999*t)"),
        (Right, "log(t)*exp(-t)"),
        (Right, "exp(sqrt(t)-t)"),
    ] {
        let (tail, _) = Tail::survey(Formula::parse(text).unwrap().expr(), side, &budget).unwrap();
        let outcome = tail.ln_quotient(1e6, 1.0, &1.into(), &1.into(), &1.into());
        assert_eq!(outcome.unwrap_err().fault, Fault::NoRule, "{text}");
    }
}

#[test]
fn a_tail_reaches_the_corner_of_a_wide_strip() {
    // Near Im ζ = π the map comes nearer the middle than it does on the axis.
    let (budget, small) = (Budget::new(usize::MAX), real("0.001"));
    for (side, text, x) in [(Left, "t^40", -2.0), (Right, "exp(-9*t)", 2.0)] {
        let f = Formula::parse(text).unwrap();
        let (tail, _) = Tail::survey(f.expr(), side, &budget).unwrap();
        let corner = Path(vec![Number::new(BITS, x, 3.1).mapped(Map::Log1p)]);
        let bound = tail.ln_quotient(2.0, 3.1, &1.into(), &small, &small);
        assert!(
            corner.follow(f.expr()).unwrap().abs().ln() <= bound.unwrap(),
            "{text}"
        );
    }
}
