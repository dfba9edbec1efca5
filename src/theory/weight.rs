//! The weight |z/(1+z)|^α·|e^(−z)|^β of the hypothesis, in logarithms so that it never overflows.
//!
//! `docs/proofs/sharp.md` derives the bounds in the tails.

use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};

/// The exponents of the weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) alpha: Interval,
    pub(crate) beta: Interval,
}

/// Encloses log(u/(1+u)) for a positive, finite u.
fn ln_ratio(u: Mag) -> Interval {
    let value = Interval::between(0.0, u.to_f64());
    if u < Mag::pow2(-1000) {
        u.ln() - value
    } else if u < Mag::pow2(1000) {
        -(Interval::point(1.0) / u.to_f64()).ln_1p()
    } else {
        Interval::between(-1e-300, 0.0)
    }
}

impl Weight {
    pub(crate) fn new(alpha: &Real, beta: &Real) -> Self {
        Self {
            alpha: alpha.to(64),
            beta: beta.to(64),
        }
    }

    /// An interval whose upper end bounds the logarithm at every u > 0 in the ball.
    pub(crate) fn ln_on_axis(&self, u: &Ball) -> Interval {
        let (least, most) = (u.mig(), u.mag().max(Mag::TINY));
        let power = if self.alpha.is_positive() {
            ln_ratio(most) * self.alpha
        } else {
            ln_ratio(least).hull(&ln_ratio(most)) * self.alpha
        };
        power - self.beta * least.min(Mag::pow2(200)).to_f64().next_down()
    }

    /// Encloses the logarithm on a box.
    pub(crate) fn ln_on_box<E: Enclosure>(&self, z: &Complex<E>) -> E {
        let (alpha, beta) = (E::from_interval(self.alpha), E::from_interval(self.beta));
        // Each form has z once where it is used, or nearly so.
        let ratio = if (z.re.clone() - 1.0).is_positive() {
            -(z.inv() + 1.0).ln_abs()
        } else {
            z.ln_abs() - (z.clone() + 1.0).ln_abs()
        };
        ratio * alpha - beta * &z.re
    }

    /// Encloses the logarithm less α·Re ζ, at z = map(ζ) for all Re ζ ≤ `x0` ≤ −1.
    pub(crate) fn ln_in_left_tail(&self, x0: f64) -> Interval {
        let q = Interval::point(x0).exp();
        let unit = Interval::between(-1.0, 1.0);
        let z = q * (q + 1.0) * unit;
        ((q * unit).ln_1p() - z.ln_1p()) * self.alpha - self.beta * z
    }

    /// Encloses the logarithm plus β·Re z, for all Re z ≥ `r` > 0.
    pub(crate) fn ln_in_right_tail(&self, r: Interval) -> Interval {
        -(Interval::between(0.0, 1.0) / r).ln_1p() * self.alpha
    }
}
