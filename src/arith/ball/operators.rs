//! The four operations on balls. `docs/proofs/arithmetic.md` derives the radii.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{Inv, One, Zero};
use rug::Float;
use rug::float::Round;
use rug::ops::{AddAssignRound, AssignRound, DivAssignRound, MulAssignRound, SubAssignRound};

use super::Ball;
use crate::arith::Mag;

impl Ball {
    /// Changes the midpoint in place, at the larger precision. `spread` is the new radius before
    /// rounding.
    fn updated(
        mut self,
        other: &Self,
        spread: Mag,
        operation: impl FnOnce(&mut Float, &Float) -> Ordering,
    ) -> Self {
        if self.mid.prec() < other.mid.prec() {
            self.mid.set_prec(other.mid.prec());
        }
        let outcome = operation(&mut self.mid, &other.mid);
        let rad = spread + Mag::rounding(&self.mid, outcome);
        Self::from_parts(self.mid, rad)
    }
}

impl Add<&Ball> for Ball {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        let spread = self.rad + other.rad;
        self.updated(other, spread, |a, b| a.add_assign_round(b, Round::Nearest))
    }
}

impl Sub<&Ball> for Ball {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "radii add up")]
    fn sub(self, other: &Self) -> Self {
        let spread = self.rad + other.rad;
        self.updated(other, spread, |a, b| a.sub_assign_round(b, Round::Nearest))
    }
}

impl Mul<&Ball> for Ball {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        let spread = self.spread_of_product(other);
        self.updated(other, spread, |a, b| a.mul_assign_round(b, Round::Nearest))
    }
}

impl Div<&Ball> for Ball {
    type Output = Self;

    fn div(self, other: &Self) -> Self {
        let spread = self.spread_of_quotient(other);
        self.updated(other, spread, |a, b| a.div_assign_round(b, Round::Nearest))
    }
}

/// Derives an operator's other forms from the one above.
macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Ball {
            type Output = Ball;

            fn $method(self, other: Ball) -> Ball {
                self.$method(&other)
            }
        }

        impl $operator<&Ball> for &Ball {
            type Output = Ball;

            fn $method(self, other: &Ball) -> Ball {
                self.clone().$method(other)
            }
        }

        impl $operator<Ball> for &Ball {
            type Output = Ball;

            fn $method(self, other: Ball) -> Ball {
                self.clone().$method(&other)
            }
        }

        impl $operator<f64> for Ball {
            type Output = Ball;

            fn $method(self, other: f64) -> Ball {
                self.$method(&Ball::from(Float::with_val(53, other)))
            }
        }

        impl $operator<f64> for &Ball {
            type Output = Ball;

            fn $method(self, other: f64) -> Ball {
                self.clone().$method(other)
            }
        }
    )*};
}

forward!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            mid: -self.mid,
            rad: self.rad,
        }
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        -self.clone()
    }
}

impl Inv for Ball {
    type Output = Self;

    fn inv(self) -> Self {
        if self.rad.scaled(4) < self.mig() || self.mig().is_zero() {
            return Self::one() / self;
        }
        // The ends keep a wide ball's inverse on one side of 0.
        let (mut lo, mut hi) = (self.upper(), self.lower());
        lo.recip_round(Round::Down);
        hi.recip_round(Round::Up);
        Self::spanning(&lo, &hi, self.mid.prec())
    }
}

impl Zero for Ball {
    fn zero() -> Self {
        Float::new(53).into()
    }

    /// Whether it is exactly 0.
    fn is_zero(&self) -> bool {
        self.mid.is_zero() && self.rad.is_zero()
    }
}

impl One for Ball {
    fn one() -> Self {
        Float::with_val(53, 1).into()
    }
}

/// The four operations into an existing ball, which keeps its precision and its memory.
impl Ball {
    fn assign<T>(&mut self, value: T, spread: Mag)
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let outcome = self.mid.assign_round(value, Round::Nearest);
        self.rad = spread + Mag::rounding(&self.mid, outcome);
        if !self.mid.is_finite() || !self.rad.is_finite() {
            *self = Self::indeterminate(self.mid.prec());
        }
    }

    pub(crate) fn set(&mut self, a: &Self) {
        self.assign(&a.mid, a.rad);
    }

    pub(crate) fn set_sum(&mut self, a: &Self, b: &Self) {
        self.assign(&a.mid + &b.mid, a.rad + b.rad);
    }

    pub(crate) fn set_difference(&mut self, a: &Self, b: &Self) {
        self.assign(&a.mid - &b.mid, a.rad + b.rad);
    }

    pub(crate) fn set_product(&mut self, a: &Self, b: &Self) {
        self.assign(&a.mid * &b.mid, a.spread_of_product(b));
    }

    pub(crate) fn set_quotient(&mut self, a: &Self, b: &Self) {
        self.assign(&a.mid / &b.mid, a.spread_of_quotient(b));
    }

    pub(super) fn add_rounded(&mut self, other: &Self) {
        let outcome = self.mid.add_assign_round(&other.mid, Round::Nearest);
        self.rad += other.rad + Mag::rounding(&self.mid, outcome);
    }

    /// Multiplies by a fraction of at most 1, which leaves the radius as it is but for rounding.
    pub(super) fn scale(&mut self, above: u32, below: u32) {
        let outcome = self.mid.mul_assign_round(above, Round::Nearest);
        let first = Mag::rounding(&self.mid, outcome).over(Mag::units(below as usize, 0));
        let outcome = self.mid.div_assign_round(below, Round::Nearest);
        self.rad += first + Mag::rounding(&self.mid, outcome);
    }

    fn spread_of_product(&self, other: &Self) -> Mag {
        Mag::of(&self.mid) * other.rad + other.mag() * self.rad
    }

    /// |x/y − a/b| ≤ (r + |a/b|·s)/(|b| − s), for |x − a| ≤ r and |y − b| ≤ s < |b|.
    fn spread_of_quotient(&self, other: &Self) -> Mag {
        let quotient = Mag::of(&self.mid).over(Mag::lower_of(&other.mid));
        (self.rad + quotient * other.rad).over(other.mig())
    }
}
