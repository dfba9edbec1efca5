//! The operator traits. Indeterminate operands and divisors that hold 0 stop here.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{Inv, One, Zero};

use super::{Interval, basic};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            lo: -self.hi,
            hi: -self.lo,
        }
    }
}

#[inline]
fn difference(x: Interval, y: Interval) -> Interval {
    basic::add(x, -y)
}

#[inline]
fn quotient(x: Interval, y: Interval) -> Interval {
    if y.contains_zero() {
        return Interval::INDETERMINATE;
    }
    basic::div(x, y)
}

macro_rules! operator {
    ($name:ident, $method:ident, $operation:path) => {
        impl $name for Interval {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                if self.is_indeterminate() || other.is_indeterminate() {
                    return Self::INDETERMINATE;
                }
                $operation(self, other)
            }
        }

        impl $name<&Self> for Interval {
            type Output = Self;

            #[inline]
            fn $method(self, other: &Self) -> Self {
                self.$method(*other)
            }
        }

        impl $name<f64> for Interval {
            type Output = Self;

            #[inline]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::point(other))
            }
        }
    };
}

operator!(Add, add, basic::add);
operator!(Sub, sub, difference);
operator!(Mul, mul, basic::mul);
operator!(Div, div, quotient);

impl Inv for Interval {
    type Output = Self;

    #[inline]
    fn inv(self) -> Self {
        Self::one() / self
    }
}

impl Zero for Interval {
    #[inline]
    fn zero() -> Self {
        Self::point(0.0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Interval {
    #[inline]
    fn one() -> Self {
        Self::point(1.0)
    }
}
