//! Passing between magnitudes and their logarithms, which fit binary64.

use std::f64::consts::LN_2;

use super::{Enclosure, Interval, Mag};

impl Interval {
    /// Encloses log 2. The constant is the nearest `f64`.
    pub(crate) fn ln_2() -> Self {
        Self::between(LN_2.next_down(), LN_2.next_up())
    }
}

impl Mag {
    /// At least eˣ for every x in the interval.
    pub(crate) fn exp(x: Interval) -> Self {
        let top = x.bounds().1.max(-1e10);
        if top > 1e10 {
            return Self::INFINITY;
        }
        let twos = (top / LN_2).round();
        let rest = (Interval::point(top) - Interval::ln_2() * twos).exp();
        Self::from_f64(rest.bounds().1).scaled(twos as i64)
    }

    /// Encloses the logarithm. It is indeterminate at 0 and ∞.
    pub(crate) fn ln(self) -> Interval {
        if self.is_zero() || !self.is_finite() {
            return Interval::INDETERMINATE;
        }
        let twos = self.log2().floor();
        Interval::point(self.scaled(-twos as i64).to_f64()).ln() + Interval::ln_2() * twos
    }
}
