//! A limit on the prover's work that does not depend on the clock.

use std::cell::Cell;

use crate::arith::Real;
use crate::formula::{Expr, Node};

/// Units of work. One is about an operation on a complex box in binary64.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    pub(super) fn new(units: usize) -> Self {
        Self(Cell::new(units))
    }

    pub(super) fn spend(&self, units: usize) {
        self.0.set(self.0.get().saturating_sub(units));
    }

    pub(super) fn left(&self) -> usize {
        self.0.get()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left() == 0
    }
}

/// The extra work of exact arithmetic with `x`. It is 0 unless its rationals are long.
pub(super) fn price_of_length(x: &Real) -> usize {
    let limbs = x.longest_rational() as usize / 64;
    limbs * limbs.isqrt() / 8
}

/// The extra work of enclosing `x` in a ball. It is 0 unless its parts cancel.
pub(super) fn price_of_cancelling(x: &Real) -> usize {
    let limbs = x.guard_bits() as usize / 64;
    x.size().saturating_mul(limbs * limbs / 16)
}

/// The extra work that the constants of `f` add to an evaluation in balls.
pub(super) fn price_of_constants(f: &Expr) -> usize {
    let own = match f.node() {
        Node::Constant(x) | Node::Power(_, x) => {
            price_of_cancelling(x).saturating_add(x.longest_rational() as usize / 1024)
        }
        _ => 0,
    };
    f.children()
        .into_iter()
        .map(price_of_constants)
        .fold(own, usize::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::Budget;
    use crate::formula::Formula;
    use crate::prove::field::{Field, point};
    use crate::prove::profile::Profile;
    use crate::prove::tail::{Side, Tail};
    use crate::theory::{Map, Purpose};

    /// Whether `work` spends all of `units` on the formula.
    fn exhausts(text: &str, units: usize, work: impl Fn(&Formula, &Budget)) -> bool {
        let budget = Budget::new(units);
        work(&text.parse().unwrap(), &budget);
        budget.is_spent()
    }

    #[test]
    fn series_pay_for_long_and_cancelling_constants() {
        let survey =
            |f: &Formula, budget: &Budget| drop(Tail::survey(f.expr(), Side::Left, budget));
        assert!(!exhausts("1/(sqrt(2)^2+t/3)", 5000, survey));
        assert!(exhausts("1/(sqrt(2)^2+t/3^30000)", 5000, survey));
        assert!(exhausts("sqrt(2)^2+t-2+1", 3000, survey));
        assert!(!exhausts("sqrt(2)^2+t-3+2", 3000, survey));
    }

    #[test]
    fn balls_pay_for_cancelling_constants_and_stop_when_nothing_is_left() {
        let profile = |f: &Formula, budget: &Budget| {
            Profile::of(f.expr(), Purpose::Values, budget);
        };
        assert!(!exhausts("t*(sqrt(2)^2-1)", 100_000, profile));
        assert!(exhausts("t*(sqrt(2)^2-2)", 100_000, profile));

        let f: Formula = "t*(sqrt(2)^2-2)".parse().unwrap();
        let (budget, scale) = (Budget::new(3000), 1.into());
        let field = Field::new(f.expr(), Map::Log1p, &scale, &budget);
        assert!(field.ln_quotient(&point(0.0, 0.0), None, 64).is_ok());
        assert!(field.ln_quotient(&point(0.0, 0.0), None, 64).is_err());
    }
}
