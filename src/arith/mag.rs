//! Magnitudes: short upper bounds with a wide exponent, used as radii.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul};

use rug::Float;
use rug::float::Round;

use super::limbs::mantissa;

/// The largest exponent. It lies inside MPFR's default range, so a magnitude converts exactly.
const LIMIT: i64 = (1 << 30) - 64;

/// A number `fraction`·2^`exponent` with 1 ≤ `fraction` < 2, or 0, or ∞.
///
/// Operations round up, except those with `lower` in their name, which round down.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Mag {
    // The order of the fields makes the derived comparison numerical.
    exponent: i64,
    fraction: f64,
}

impl Mag {
    pub(crate) const ZERO: Self = Self {
        exponent: i64::MIN / 4,
        fraction: 0.0,
    };
    pub(crate) const ONE: Self = Self {
        exponent: 0,
        fraction: 1.0,
    };
    pub(crate) const INFINITY: Self = Self {
        exponent: i64::MAX / 4,
        fraction: f64::INFINITY,
    };
    /// The least positive magnitude. It exceeds every underflow of MPFR.
    pub(crate) const TINY: Self = Self {
        exponent: -LIMIT,
        fraction: 1.0,
    };

    /// `x`·2^`shift` for a normal positive `x`: exact in range, and rounded as asked beyond it.
    fn normalised(x: f64, shift: i64, up: bool) -> Self {
        let bits = x.to_bits();
        let exponent = shift + (bits >> 52) as i64 - 1023;
        let fraction = f64::from_bits(bits & ((1 << 52) - 1) | (1023 << 52));
        if (-LIMIT..=LIMIT).contains(&exponent) {
            Self { exponent, fraction }
        } else {
            Self::beyond_range(exponent > 0, up)
        }
    }

    #[cold]
    fn beyond_range(is_large: bool, up: bool) -> Self {
        match (is_large, up) {
            (true, true) => Self::INFINITY,
            (true, false) => Self::pow2(LIMIT),
            (false, true) => Self::TINY,
            (false, false) => Self::ZERO,
        }
    }

    /// |x|, exactly. NaN gives ∞.
    pub(crate) fn from_f64(x: f64) -> Self {
        if x == 0.0 {
            Self::ZERO
        } else if !x.is_finite() {
            Self::INFINITY
        } else if x.is_normal() {
            Self::normalised(x.abs(), 0, true)
        } else {
            Self::normalised(x.abs() * power_of_two(64), -64, true)
        }
    }

    /// 2^`exponent`.
    pub(crate) fn pow2(exponent: i64) -> Self {
        Self::normalised(1.0, exponent, true)
    }

    /// `count`·2^`exponent`, for a count below 2⁵³.
    pub(crate) fn units(count: usize, exponent: i64) -> Self {
        Self::from_f64(count as f64).scaled(exponent)
    }

    /// At least |x|. NaN gives ∞.
    pub(crate) fn of(x: &Float) -> Self {
        match mantissa(x) {
            Some(([rest @ .., top], exponent)) => {
                let inexact = top & 0x7ff != 0 || rest.iter().any(|&limb| limb != 0);
                let leading = (top >> 11) as i64 + i64::from(inexact);
                Self::normalised(leading as f64, exponent - 53, true)
            }
            _ if x.is_zero() => Self::ZERO,
            _ => Self::INFINITY,
        }
    }

    /// At most |x|. What is not finite gives 0.
    pub(crate) fn lower_of(x: &Float) -> Self {
        match mantissa(x) {
            Some(([.., top], exponent)) => {
                Self::normalised((top >> 11) as i64 as f64, exponent - 53, false)
            }
            _ => Self::ZERO,
        }
    }

    /// A bound on the error of `x`, which MPFR rounded to nearest with the given outcome.
    pub(crate) fn rounding(x: &Float, outcome: Ordering) -> Self {
        match (outcome, x.get_exp()) {
            (Ordering::Equal, _) => Self::ZERO,
            (_, Some(exponent)) => Self::pow2(i64::from(exponent) - i64::from(x.prec()) - 1),
            _ if x.is_zero() => Self::TINY,
            _ => Self::INFINITY,
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    pub(crate) fn is_finite(self) -> bool {
        self.fraction.is_finite()
    }

    /// The same number, with 53 bits.
    pub(crate) fn to_float(self) -> Float {
        let fraction = Float::with_val(53, self.fraction);
        if fraction.is_normal() {
            fraction << self.exponent as i32
        } else {
            fraction
        }
    }

    /// The least `f64` that is no smaller.
    pub(crate) fn to_f64(self) -> f64 {
        if (-1022..=1023).contains(&self.exponent) {
            self.fraction * power_of_two(self.exponent)
        } else {
            self.to_float().to_f64_round(Round::Up)
        }
    }

    /// Roughly the logarithm to base 2. It may guide a choice, and proves nothing.
    pub(crate) fn log2(self) -> f64 {
        self.fraction.log2() + self.exponent as f64
    }

    /// This times 2^`shift`.
    pub(crate) fn scaled(self, shift: i64) -> Self {
        if self.is_zero() || !self.is_finite() {
            return self;
        }
        Self::normalised(self.fraction, self.exponent + shift, true)
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// At least this over `divisor`, for which callers pass a lower bound. x/0 is ∞.
    pub(crate) fn over(self, divisor: Self) -> Self {
        if divisor.is_zero() || !self.is_finite() {
            Self::INFINITY
        } else if self.is_zero() || !divisor.is_finite() {
            Self::ZERO
        } else {
            let quotient = above(self.fraction / divisor.fraction);
            Self::normalised(quotient, self.exponent - divisor.exponent, true)
        }
    }

    /// At most this + `other`.
    pub(crate) fn add_lower(self, other: Self) -> Self {
        let (small, large) = (self.min(other), self.max(other));
        if small.exponent < large.exponent - 100 || small.is_zero() || !large.is_finite() {
            return large;
        }
        let sum = (large.fraction + small.aligned_with(large)).next_down();
        Self::normalised(sum, large.exponent, false)
    }

    /// At most max(0, this − `other`).
    pub(crate) fn sub_lower(self, other: Self) -> Self {
        if other >= self {
            Self::ZERO
        } else if other.is_zero() || !self.is_finite() {
            self
        } else {
            let difference = (self.fraction - other.aligned_with(self)).next_down();
            Self::normalised(difference, self.exponent, false)
        }
    }

    /// At least √this.
    pub(crate) fn sqrt(self) -> Self {
        if self.is_zero() || !self.is_finite() {
            return self;
        }
        let even = self.fraction * power_of_two(self.exponent.rem_euclid(2));
        Self::normalised(even.sqrt().next_up(), self.exponent.div_euclid(2), true)
    }

    /// At least this, in units of the exponent of `larger`.
    fn aligned_with(self, larger: Self) -> f64 {
        self.fraction * power_of_two((self.exponent - larger.exponent).max(-100))
    }
}

/// The next number above a positive, finite `x`.
fn above(x: f64) -> f64 {
    f64::from_bits(x.to_bits() + 1)
}

/// 2^`exponent`, for an exponent in the normal range.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Add for Mag {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = if self.exponent < other.exponent {
            (self, other)
        } else {
            (other, self)
        };
        if small.is_zero() || !large.is_finite() {
            return large;
        }
        let sum = above(large.fraction + small.aligned_with(large));
        Self::normalised(sum, large.exponent, true)
    }
}

impl AddAssign for Mag {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for Mag {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Mul for Mag {
    type Output = Self;

    /// ∞·0 is ∞, so that what is indeterminate stays so.
    fn mul(self, other: Self) -> Self {
        if !self.is_finite() || !other.is_finite() {
            Self::INFINITY
        } else if self.is_zero() || other.is_zero() {
            Self::ZERO
        } else {
            let product = above(self.fraction * other.fraction);
            Self::normalised(product, self.exponent + other.exponent, true)
        }
    }
}
