//! The weight in the two tails of the strip.

use crate::arith::{Enclosure, Interval, Real};
use crate::formula::{Failure, Fault};
use crate::tail::{Sector, Side, Tail};
use crate::theory::Weight;

impl Tail<'_> {
    /// Proves that g(z) = f(cz) continues analytically to z = map(ζ) for |Im ζ| ≤ `d` and
    /// |Re ζ| ≥ `x` ≥ 1 on this side, under either map. Gives an upper bound on log(|g|/weight).
    pub(super) fn ln_quotient(
        &self,
        x: f64,
        d: f64,
        scale: &Real,
        alpha: &Real,
        beta: &Real,
    ) -> Result<f64, Failure> {
        let weight = Weight::new(alpha, beta);
        // ρ = −log(1 − e^(−x)) ≤ e^(−x)/(1 − e^(−x)).
        let shift = (-Interval::point(-x).exp()).ln_1p();
        let (start, rate, ln_rest) = match self.side() {
            Side::Left => {
                let start = if x < 30.0 { -(-shift).ln() } else { shift + x }.lo();
                let z = Interval::point(-start).exp() * Interval::between(-1.0, 1.0);
                // The weight over t^α.
                let ln_rest = -(z.ln_1p() + Interval::from_ball(&scale.to_ball(64).ln()))
                    * weight.alpha
                    - z * weight.beta;
                (start, Some(alpha.clone()), ln_rest)
            }
            Side::Right => {
                let start = (shift + x).lo();
                (
                    start,
                    beta.over(scale),
                    weight.ln_in_right_tail(Interval::point(start)),
                )
            }
        };
        let rate = rate.ok_or_else(|| self.failure(Fault::Overflow))?;
        let sector = Sector {
            start,
            height: d,
            slope: 0.0,
        };
        Ok(
            (Interval::point(self.ln_sup(sector, scale, &rate)?) - ln_rest)
                .bounds()
                .1,
        )
    }
}
