//! The pieces of the positive axis that the exponent and leading bits of a binary64 number name.

use crate::arith::polynomial::Polynomial;
use crate::arith::{Ball, Enclosure, Mag};

/// f on a span, as a function of the span's own variable.
pub(super) type Fitted = (Span, Polynomial);

/// The bits of an `f64` below its exponent.
pub(super) const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// One of the 2^`depth` equal parts of a binade [2^e, 2^(e+1)].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    /// The exponent field and the first `depth` bits of the fraction.
    pub(super) key: u64,
    pub(super) depth: u32,
}

impl Span {
    /// No span is narrower.
    pub(super) const DEEPEST: u32 = 46;

    /// The span that holds the positive, normal `t`.
    pub(super) fn holding(t: f64, depth: u32) -> Self {
        let key = t.to_bits() >> (FRACTION_BITS - depth);
        Self { key, depth }
    }

    pub(super) fn half(self, upper: bool) -> Self {
        Self {
            key: 2 * self.key + u64::from(upper),
            depth: self.depth + 1,
        }
    }

    /// Which halves, lower (false) and upper (true), hold a point from `lo` to `hi`.
    pub(super) fn halves(self, [lo, hi]: [f64; 2]) -> impl Iterator<Item = bool> {
        let key = move |t| Self::holding(t, self.depth + 1).key;
        let meets = move |&upper: &bool| (key(lo)..=key(hi)).contains(&self.half(upper).key);
        [false, true].into_iter().filter(meets)
    }

    /// The exponent field of its binade.
    pub(super) fn binade(self) -> u64 {
        self.key >> self.depth
    }

    pub(super) fn centre(self) -> f64 {
        f64::from_bits((2 * self.key + 1) << (FRACTION_BITS - self.depth - 1))
    }

    /// Half its width is 2 to this power.
    pub(super) fn log_radius(self) -> i64 {
        self.binade() as i64 - 1023 - i64::from(self.depth) - 1
    }

    /// The centre over half the width, which is a whole number.
    pub(super) fn odd(self) -> u64 {
        let leading = 1 << self.depth;
        2 * (self.key & (leading - 1) | leading) + 1
    }

    /// Encloses the t at which the span's own variable, from −1 to 1, is `x`.
    pub(super) fn at(self, x: Ball) -> Ball {
        (x + self.odd() as f64).scaled(self.log_radius())
    }

    pub(super) fn to_ball(self, precision: u32) -> Ball {
        Ball::from_f64(self.centre(), precision).widened(Mag::pow2(self.log_radius()))
    }
}
