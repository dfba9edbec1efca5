//! A limit on the prover's work that does not depend on the clock.

use std::cell::Cell;

use crate::arith::Real;
use crate::formula::{Expr, Node};

/// Units of work. One is about an operation on a complex box in binary64.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub(crate) fn new(units: usize) -> Self {
        Self(Cell::new(units))
    }

    pub(crate) fn spend(&self, units: usize) {
        crate::Interrupt::checkpoint();
        self.0.set(self.0.get().saturating_sub(units));
    }

    pub(crate) fn left(&self) -> usize {
        self.0.get()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left() == 0
    }
}

/// The extra work of exact arithmetic with `x`. It is 0 unless its rationals are long.
pub(crate) fn price_of_length(x: &Real) -> usize {
    let limbs = x.longest_rational() as usize / 64;
    limbs * limbs.isqrt() / 8
}

/// The extra work of enclosing `x` in a ball. It is 0 unless its parts cancel.
pub(crate) fn price_of_cancelling(x: &Real) -> usize {
    let limbs = x.guard_bits() as usize / 64;
    x.size().saturating_mul(limbs * limbs / 16)
}

/// The extra work that the constants and special functions of `f` add to an evaluation in balls.
pub(crate) fn price_of_constants(f: &Expr) -> usize {
    let own = match f.node() {
        Node::Constant(x) | Node::Power(_, x) => {
            price_of_cancelling(x).saturating_add(x.longest_rational() as usize / 1024)
        }
        Node::Special(function, _) => function.cost(),
        _ => 0,
    };
    f.children()
        .into_iter()
        .map(price_of_constants)
        .fold(own, usize::saturating_add)
}
