//! The bound on |F|/weight in the two tails of the strip.
//!
//! `docs/proofs/maps.md` derives the sectors.

use crate::arith::{Enclosure, Interval, Real};
use crate::formula::{Failure, Fault};
use crate::tail::{Sector, Side, Tail};
use crate::theory::{Chart, Map, Weight, drift};

fn ln(x: &Real) -> Interval {
    Interval::from_ball(&x.to_ball(64).ln())
}

impl Tail<'_> {
    /// Holds w for |Im ζ| ≤ `d` and |Re ζ| ≥ `x` ≥ 1 on this side, under either of the paper's maps.
    pub(super) fn half_strip(&self, x: f64, d: f64) -> Sector {
        // |z| ≤ ρ ≤ e^(−x)/(1 − e^(−x)) on the left.
        let start = match self.side() {
            Side::Left if x < 30.0 => -drift(x).ln(),
            _ => -drift(x) + x,
        };
        Sector {
            start: start.lo(),
            height: d,
            slope: 0.0,
        }
    }

    /// Proves that g(z) = f(cz) continues analytically to z = map(ζ) for the ζ of
    /// [`half_strip`](Self::half_strip). Gives an upper bound on log(|g|/weight).
    pub(super) fn ln_quotient(
        &self,
        x: f64,
        d: f64,
        scale: &Real,
        alpha: &Real,
        beta: &Real,
    ) -> Result<f64, Failure> {
        let (weight, sector) = (Weight::new(Map::Log1p, alpha, beta), self.half_strip(x, d));
        let start = Interval::point(sector.start);
        let (rate, ln_rest) = match self.side() {
            Side::Left => {
                let z = (-start).exp() * Interval::between(-1.0, 1.0);
                // The weight over t^α.
                let ln_rest = -(z.ln_1p() + ln(scale)) * weight.alpha - z * weight.beta;
                (Some(alpha.clone()), ln_rest)
            }
            Side::Right => (beta.over(scale), weight.ln_in_right_tail(start)),
        };
        let rate = rate.ok_or_else(|| self.failure(Fault::Overflow))?;
        Ok((Interval::point(self.ln_sup(sector, scale, &rate)?) - ln_rest).hi())
    }

    /// The same under a map without the theorem, on one `side` of the chart.
    pub(super) fn ln_quotient_on(
        &self,
        chart: &Chart,
        side: usize,
        (x, d): (f64, f64),
        exponents: &[Real; 2],
    ) -> Result<f64, Failure> {
        let weight = Weight::new(chart.map(), &exponents[0], &exponents[1]);
        let (v, exponent) = (chart.map().inner().far(x, d).sector, weight.exponent(side));
        if v.start < 1.0 {
            return Err(self.failure(Fault::NoRule));
        }
        // w lies within ρ of v.
        let (rho, scale) = (drift(v.start), chart.local_scale(side));
        let sector = Sector {
            start: (-rho + v.start).lo(),
            height: (rho + rho * v.slope + v.height).hi(),
            slope: v.slope,
        };
        // |f| is at most the tail's bound, times this factor, times e^(−exponent·Re w).
        let (rate, ln_factor) = match self.side() {
            Side::Left => (Some(exponents[side].clone()), ln(&scale) * exponent),
            Side::Right => (exponents[side].over(&scale), Interval::point(0.0)),
        };
        let rate = rate.ok_or_else(|| self.failure(Fault::Overflow))?;
        let top = ln_factor + exponent.abs() * rho + self.ln_sup(sector, &scale, &rate)?;
        Ok((top - weight.ln_far(side, v.start)).hi())
    }
}
