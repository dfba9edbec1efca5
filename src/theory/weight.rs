//! The weight of the hypothesis, in logarithms so that it never overflows.
//!
//! It is |z/(1+z)|^α·|e^(−z)|^β under the paper's maps, and |1 + e⁻ʸ|^(−α)·|1 + eʸ|^(−β) under the
//! others. `docs/proofs/sharp.md` and `docs/proofs/maps.md` derive the bounds in the tails.

use super::map::{Image, Map, small};
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};

/// The weight of a map, for two exponents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) map: Map,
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

/// Encloses log(1 + eʸ), where y may be unbounded.
fn softplus(y: Interval) -> Interval {
    let at = |y: f64| Map::Log1p.apply(&Interval::point(y));
    Interval::between(at(y.lo()).lo().max(0.0), at(y.hi()).hi())
}

/// Encloses ρ = −log(1 − e⁻ʳ), which bounds |log(1 ± e⁻ᵛ)| for Re v ≥ r > 0.
pub(crate) fn drift(r: f64) -> Interval {
    -(-Interval::point(-r).exp()).ln_1p()
}

impl Weight {
    pub(crate) fn new(map: Map, alpha: &Real, beta: &Real) -> Self {
        Self {
            map,
            alpha: alpha.to(64),
            beta: beta.to(64),
        }
    }

    /// α or β, for one of the two sides.
    pub(crate) fn exponent(&self, side: usize) -> Interval {
        [self.alpha, self.beta][side]
    }

    /// An interval whose upper end bounds the logarithm at every point of the standard interval in
    /// the ball `u`. Unless the map is the paper's, `y` must hold those points' y.
    pub(crate) fn ln_on_axis(&self, u: &Ball, y: Interval) -> Interval {
        if !self.map.has_theorem() {
            return -(softplus(-y) * self.alpha) - softplus(y) * self.beta;
        }
        let (least, most) = (u.mig(), u.mag().max(Mag::TINY));
        let power = if self.alpha.is_positive() {
            ln_ratio(most) * self.alpha
        } else {
            ln_ratio(least).hull(&ln_ratio(most)) * self.alpha
        };
        power - self.beta * least.min(Mag::pow2(200)).to_f64().next_down()
    }

    /// At least the logarithm plus α|y| for y ≤ 0, and plus βy for y ≥ 0.
    pub(crate) fn ln_excess_on_axis(&self) -> Interval {
        if self.map.has_theorem() {
            // For α < 0 the power is at most (2 + e^(−x))^|α| ≤ 3·max(1, e^(αx)).
            return Interval::point(if self.alpha.lo() < 0.0 { 3.0 } else { 1.0 }).ln();
        }
        Interval::ln_2() * (-(self.alpha + self.beta)).hi().max(0.0)
    }

    /// Encloses A and B on a box, where the logarithm is αA − βB. `u` gives the box of u.
    pub(crate) fn parts<E: Enclosure>(
        map: Map,
        image: &Image<E>,
        u: impl FnOnce() -> Complex<E>,
    ) -> (E, E) {
        if map.has_theorem() {
            let z = u();
            // Each form has z once where it is used, or nearly so.
            let ratio = if (z.re.clone() - 1.0).is_positive() {
                -(z.inv() + 1.0).ln_abs()
            } else {
                z.ln_abs() - (z.clone() + 1.0).ln_abs()
            };
            return (ratio, z.re);
        }
        let Image { y, right } = image;
        let common = (small(y, *right) + 1.0).ln_abs();
        if *right {
            (-common.clone(), common + &y.re)
        } else {
            (y.re.clone() - &common, common)
        }
    }

    /// Encloses the logarithm on a box. `u` gives the box of u.
    pub(crate) fn ln_on_box<E: Enclosure>(
        &self,
        image: &Image<E>,
        u: impl FnOnce() -> Complex<E>,
    ) -> E {
        let (a, b) = Self::parts(self.map, image, u);
        a * E::from_interval(self.alpha) - E::from_interval(self.beta) * b
    }

    /// Encloses the logarithm plus the side's exponent times Re v, wherever v = ±y has Re v ≥ `r`.
    /// Under the paper's maps it needs r ≥ 1, and on the right only its upper end holds.
    pub(crate) fn ln_far(&self, side: usize, r: f64) -> Interval {
        match (self.map.has_theorem(), side) {
            (true, 0) => self.ln_in_left_tail(-r),
            (true, _) => self.ln_in_right_tail(-drift(r) + r) + self.beta * drift(r),
            _ => (self.alpha + self.beta) * drift(r) * Interval::between(-1.0, 1.0),
        }
    }

    /// Encloses the paper's logarithm less α·Re ζ, at z = map(ζ) for all Re ζ ≤ `x0` ≤ −1.
    pub(crate) fn ln_in_left_tail(&self, x0: f64) -> Interval {
        let q = Interval::point(x0).exp();
        let unit = Interval::between(-1.0, 1.0);
        let z = q * (q + 1.0) * unit;
        ((q * unit).ln_1p() - z.ln_1p()) * self.alpha - self.beta * z
    }

    /// Encloses the paper's logarithm plus β·Re z, for all Re z ≥ `r` > 0.
    pub(crate) fn ln_in_right_tail(&self, r: Interval) -> Interval {
        -(Interval::between(0.0, 1.0) / r).ln_1p() * self.alpha
    }

    /// At least the logarithm of the factor by which the weight may fall, anywhere in the strip of
    /// half-width `d`, for each unit by which either exponent falls.
    pub(super) fn ln_sensitivity(map: Map, d: &Real) -> Interval {
        let (d, pi) = (d.to_ball(256), Ball::pi(256));
        let at_bend = |height: Ball| -(height * 0.5).cos().ln();
        Interval::from_ball(&if map.has_theorem() {
            if (&d * 2.0 - pi).upper() <= 0 || map == Map::Asinh {
                return Interval::point(0.0);
            }
            (d.sin() + 1.0).ln() - d.sin().ln() + at_bend(d)
        } else if map.is_double() {
            let r = &pi * (-d.sin() + 1.0) / (d.tan() * 2.0);
            at_bend(pi * (d.sin() + 1.0) * 0.5) - (-(-r).exp_m1()).ln()
        } else {
            at_bend(d)
        })
    }
}
