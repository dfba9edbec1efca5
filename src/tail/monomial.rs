//! The scale of growth in a tail.

use std::cmp::Ordering;

use crate::arith::Real;
use crate::formula::Fault;

/// In the right tail e^(−at)·t^b·(log w)^k, with w = t/c. In the left tail t^a·w^b·(log w)^k, with
/// w = −log(t/c). Either way w is large, and the monomial is positive on the real axis.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Monomial {
    pub(super) a: Real,
    pub(super) b: Real,
    pub(super) k: Real,
}

/// Compares two exponents, which must be known to be equal or known to differ.
fn compare(x: &Real, y: &Real) -> Result<Ordering, Fault> {
    if x == y {
        Ok(Ordering::Equal)
    } else if x.to_interval().hi() < y.to_interval().lo() {
        Ok(Ordering::Less)
    } else if x.to_interval().lo() > y.to_interval().hi() {
        Ok(Ordering::Greater)
    } else {
        x.compare(y).ok_or(Fault::NoRule)
    }
}

impl Monomial {
    pub(super) fn new(a: i32, b: i32, k: i32) -> Self {
        Self {
            a: a.into(),
            b: b.into(),
            k: k.into(),
        }
    }

    pub(super) fn one() -> Self {
        Self::new(0, 0, 0)
    }

    /// t in the right tail and w in the left: the one whose exponential is again a monomial.
    pub(super) fn linear() -> Self {
        Self::new(0, 1, 0)
    }

    /// log w.
    pub(super) fn logarithm() -> Self {
        Self::new(0, 0, 1)
    }

    /// e^(−at) in the right tail, and t^a in the left.
    pub(super) fn decay(a: Real) -> Self {
        Self { a, ..Self::one() }
    }

    pub(super) fn is_one(&self) -> bool {
        self.a.is_zero() && self.b.is_zero() && self.k.is_zero()
    }

    fn zip(&self, other: &Self, join: impl Fn(&Real, &Real) -> Real) -> Self {
        let part = |x: &Real, y: &Real| if y.is_zero() { x.clone() } else { join(x, y) };
        Self {
            a: part(&self.a, &other.a),
            b: part(&self.b, &other.b),
            k: part(&self.k, &other.k),
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.zip(other, |x, y| x + y)
    }

    pub(super) fn over(&self, other: &Self) -> Self {
        self.zip(other, |x, y| x - y)
    }

    pub(super) fn pow(&self, y: &Real) -> Self {
        Self {
            a: &self.a * y,
            b: &self.b * y,
            k: &self.k * y,
        }
    }

    /// `Greater` if this outgrows `other` as w → ∞. `Equal` means that they are the same function.
    pub(super) fn against(&self, other: &Self) -> Result<Ordering, Fault> {
        for (x, y) in [
            (&other.a, &self.a),
            (&self.b, &other.b),
            (&self.k, &other.k),
        ] {
            match compare(x, y)? {
                Ordering::Equal => {}
                order => return Ok(order),
            }
        }
        Ok(Ordering::Equal)
    }

    /// `Greater` if it tends to ∞, and `Less` if it tends to 0.
    pub(super) fn trend(&self) -> Result<Ordering, Fault> {
        let first = [(&self.a, true), (&self.b, false), (&self.k, false)]
            .into_iter()
            .find(|(x, _)| !x.is_zero());
        first.map_or(Ok(Ordering::Equal), |(x, reversed)| {
            x.sign()
                .map(|sign| if reversed { sign.reverse() } else { sign })
                .ok_or(Fault::NoRule)
        })
    }
}
