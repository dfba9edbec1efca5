//! What rounding can do to a value. `docs/proofs/harness.md` derives each constant.
//!
//! The result is a threshold, of first order in the unit roundoff u, and is computed in plain
//! floats. Sizes are kept in units of the largest sample.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::case::Case;
use super::data::Datum;
use super::recipe::{Kernel, Recipe};
use super::sum::Sum;
use crate::arith::{Ball, Enclosure, Mag};
use crate::theory::Chart;

/// The error in a sample that its formula's own cancellation may cause, in u times the largest one.
const MOST_CANCELLATION: f64 = 128.0;

/// How far a right value may lie from the exact sum, by cause.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slack {
    /// The code's arithmetic.
    pub(super) arithmetic: Mag,
    /// The rounding of the printed t.
    pub(super) point: Mag,
    /// The rounding of the printed value.
    pub(super) value: Mag,
    /// How far rounding and printing together may move s.
    pub(super) position: f64,
}

impl Slack {
    pub(super) fn total(self) -> Mag {
        self.arithmetic + self.printing()
    }

    pub(super) fn printing(self) -> Mag {
        self.point + self.value
    }
}

/// A sample, and its error in units of u.
struct Term {
    k: f64,
    c: f64,
    error: f64,
}

/// The sensitivity of one sum.
pub(super) struct Rounding {
    recipe: Recipe,
    terms: Vec<Term>,
    /// The largest sample, times the kernel's value at 0.
    scale: Mag,
    /// The kernel is a multiple of sinc(`stretch`·y).
    stretch: f64,
    bits: u32,
    given: Option<Mag>,
}

/// The sum near one position s. Derivatives are with respect to z = `stretch`·s.
#[derive(Default)]
struct Local {
    s: f64,
    sum: f64,
    magnitudes: f64,
    slope: f64,
    curvature: f64,
    /// Σ|c_k|·min(½, 2/(π|z′ − z_k|)) for |z′ − z| ≤ ½. Times πʲ it bounds the jth derivative.
    envelope: f64,
    /// The errors of the single terms, in units of u.
    errors: f64,
}

impl Rounding {
    /// What rounding can do to the right sum.
    pub(super) fn of(case: &Case) -> Self {
        Self::new(case, &Sum::with_samples(&case.recipe, case.samples.clone()))
    }

    pub(super) fn new(case: &Case, sum: &Sum<Ball>) -> Self {
        let recipe = sum.recipe.clone();
        let term = |(i, c): (usize, &Ball)| Term::new(case, &recipe, i as i64 - recipe.left, c);
        let Kernel { above, below } = recipe.kernel;
        Self {
            terms: sum.samples.par_iter().enumerate().map(term).collect(),
            scale: case.size * Mag::from_f64(PI.powi(above - below)),
            stretch: PI.powi(above - 1),
            bits: case.settings.bits,
            given: case.settings.allowance,
            recipe,
        }
    }

    /// The derived allowance for a code with this many bits.
    pub(super) fn for_bits(self, bits: u32) -> Self {
        Self {
            bits,
            given: None,
            ..self
        }
    }

    pub(super) fn slack(&self, datum: &Datum) -> Slack {
        let local = self.local(self.recipe.place(&datum.t));
        // All terms share the code's error in s.
        let h = self.recipe.points.step.to_f64();
        let shift = match self.given {
            Some(_) => Mag::ZERO,
            None => (Mag::from_f64(10.0 / h + 14.0 * local.s.abs())
                + self.stiffness(datum, local.s))
            .scaled(-i64::from(self.bits)),
        };
        let shifted = self.spread(&local, shift, shift);
        let [below, above] = self.reach(datum);
        let moved = self.spread(&local, below + shift, above + shift);
        let derived = || self.unshared(&local) + shifted;
        Slack {
            arithmetic: self.given.unwrap_or_else(derived),
            point: moved.sub_lower(shifted),
            value: datum.value_radius,
            position: (below.max(above) + shift).to_f64(),
        }
    }

    /// The errors of the terms, and of adding them in any order.
    fn unshared(&self, local: &Local) -> Mag {
        let count = self.terms.len() as f64;
        let partial = (local.magnitudes + local.sum.abs()) / 2.0;
        let growth = (count * 0.5f64.powi(self.bits as i32)).exp();
        let units = local.errors + count * growth * partial;
        let underflow = match self.bits {
            ..=24 => Mag::pow2(-149),
            25..=53 => Mag::pow2(-1074),
            _ => Mag::ZERO,
        };
        (Mag::from_f64(units) * self.scale).scaled(-i64::from(self.bits))
            + underflow * Mag::from_f64(count)
    }

    /// What two roundings of t add to s, in units of u, where the map is too flat for the usual
    /// term to cover them: near a finite end other than 0.
    fn stiffness(&self, datum: &Datum, s: f64) -> Mag {
        let (chart, h) = (&self.recipe.points.chart, self.recipe.points.step.to_f64());
        flatness(chart, &datum.t, s * h).map_or(Mag::ZERO, |flat| flat * Mag::from_f64(2.0 / h))
    }

    /// How far the code's s may lie below and above that of the printed t.
    fn reach(&self, datum: &Datum) -> [Mag; 2] {
        if datum.t_radius.is_zero() {
            return [Mag::ZERO; 2];
        }
        let exact = Recipe {
            single_points: false,
            ..self.recipe.clone()
        };
        let s: Ball = exact.position(&datum.t);
        let mut reach = [-1.0, 1.0].map(|side| {
            let moved: Ball = exact.position(&(Ball::from(datum.t_radius) * side + &datum.t));
            Some(moved - &s)
                .filter(Ball::is_finite)
                .map_or(Mag::INFINITY, |gap| gap.mag() * Mag::from_f64(1.0 + 1e-9))
        });
        if !self.recipe.points.chart.unit().is_positive() {
            reach.reverse();
        }
        reach
    }

    fn local(&self, s: f64) -> Local {
        let mut local = Local {
            s,
            ..Local::default()
        };
        let (sine, cosine) = sin_cos_pi(s);
        for &Term { k, c, error } in &self.terms {
            let z = (s - k) * self.stretch;
            let sign = if k as i64 % 2 == 0 { 1.0 } else { -1.0 };
            let [sinc, first, second] = match self.recipe.kernel.above {
                1 => derivatives(z, (sign * sine, sign * cosine)),
                _ => derivatives(z, sin_cos_pi(z)),
            };
            local.sum += c * sinc;
            local.magnitudes += (c * sinc).abs();
            local.slope += c * first;
            local.curvature += c * second;
            local.envelope += c.abs() * (2.0 / (PI * (z.abs() - 0.5).max(1.0))).min(0.5);
            let argument = 2.0 * k.abs() * self.stretch + 5.0 * z.abs();
            local.errors += c.abs() * 1.4 / z.abs().max(1.0) * argument;
            local.errors += error / (PI * z.abs()).max(1.0) + 8.0 * (c * sinc).abs();
        }
        local
    }

    /// At least |S(s′) − S(s)| for s − `below` ≤ s′ ≤ s + `above`.
    fn spread(&self, local: &Local, below: Mag, above: Mag) -> Mag {
        let delta = below.max(above) * Mag::from_f64(self.stretch);
        let mut spread = Mag::INFINITY;
        if delta <= Mag::pow2(-1) {
            // The derivatives were computed in binary64, at a rounded s.
            let doubt = self.own_error(local.s) * PI * PI * local.envelope;
            let [first, second, third] = [
                local.slope.abs() + doubt,
                (local.curvature.abs() + PI * doubt) / 2.0,
                PI.powi(3) * local.envelope / 6.0,
            ]
            .map(Mag::from_f64);
            spread = ((third * delta + second) * delta + first) * delta;
        }
        if delta > Mag::pow2(-20) {
            let largest = self.largest(local.s, below.to_f64(), above.to_f64());
            spread = spread.min(Mag::from_f64(2.0 * largest));
        }
        spread * self.scale
    }

    /// Our own error in z, or relative to the terms' magnitudes.
    fn own_error(&self, s: f64) -> f64 {
        (s.abs() * self.stretch + self.terms.len() as f64 + 1e4) * f64::EPSILON
    }

    /// At least |S(s′)| for s − `below` ≤ s′ ≤ s + `above`.
    fn largest(&self, s: f64, below: f64, above: f64) -> f64 {
        let (mut plain, mut alternating, mut drift, mut nearest) = (0.0, 0.0, 0.0, f64::INFINITY);
        for &Term { k, c, .. } in &self.terms {
            let distance = (s - below - k).max(k - s - above).max(0.0);
            plain += c.abs() / (PI * self.stretch * distance).max(1.0);
            alternating += if k as i64 % 2 == 0 { c } else { -c } / (s - k);
            drift += c.abs() / distance / distance;
            nearest = nearest.min(distance);
        }
        if self.recipe.kernel.above != 1 || nearest < 1.0 {
            return plain;
        }
        // Off the grid S = sin(πs)/π·Σ(−1)ᵏ·c_k/(s − k), and the sum varies slowly.
        let factored = (alternating.abs() + drift * below.max(above)) / PI;
        plain.min(factored + plain * self.own_error(0.0))
    }
}

impl Term {
    fn new(case: &Case, recipe: &Recipe, k: i64, value: &Ball) -> Self {
        const NUDGE: f64 = 1.0 / (1 << 20) as f64;
        let relative = |x: &Ball| (x / Ball::from(case.size)).midpoint().to_f64();
        let node = Ball::from(recipe.nodes.step.clone()) * k as f64;
        let (x, c) = (node.midpoint().to_f64(), relative(value));
        let beside = case.sample(&recipe.nodes.chart, &(&node + NUDGE));
        let slope = relative(&(beside - value)).abs() / NUDGE;
        let chart = &recipe.nodes.chart;
        let t = chart.at(&node).t;
        // The size of the argument of a power or an exponential in f.
        let exponent = match &case.hypotheses {
            Some(given) if chart.map().has_theorem() => {
                c.abs() * given.weight().exponent(usize::from(x >= 0.0)).mid() * x.abs()
            }
            _ => slope * x.abs().max(1.0),
        };
        let near_end = flatness(chart, &t, x).map_or(0.0, |_| {
            let bits = i64::from(case.settings.bits);
            let change = case.change_within(&t, t.mag().scaled(3 - bits));
            change.over(case.size).scaled(bits).to_f64().min(1e300)
        });
        // A ball of 53 bits shows what the formula, as written, loses in binary64.
        let as_written = case.settings.function.formula().map_or(0.0, |f| {
            let lost = f.eval(&Ball::from_f64(t.midpoint().to_f64(), 53)).rad();
            lost.over(case.size).scaled(53).to_f64()
        });
        let error = slope * (12.0 + 13.0 * x.abs())
            + (16.0 * c.abs() + 4.0 * exponent)
            + near_end
            + (2.0 * as_written).clamp(8.0, MOST_CANCELLATION);
        let k = k as f64;
        Self { k, c, error }
    }
}

/// |t|/map′(x), which turns a relative error in t into one in x, if it exceeds 2 + |x|. On the
/// interval (0, ∞) and on the line it never does.
fn flatness(chart: &Chart, t: &Ball, x: f64) -> Option<Mag> {
    if x.abs() > 1e6 || chart.origin().is_zero() && chart.end(1).finite().is_none() {
        return None;
    }
    let (map, at) = (chart.map(), Ball::from_f64(x, 64));
    let slope = map.slope(&at, &map.apply(&at)) * chart.unit().to_ball(64);
    Some(t.mag().over(slope.mig())).filter(|flat| flat.to_f64() > 2.0 + x.abs())
}

/// sin(πz) and cos(πz).
fn sin_cos_pi(z: f64) -> (f64, f64) {
    let whole = z.round();
    let sign = if whole % 2.0 == 0.0 { 1.0 } else { -1.0 };
    let (sine, cosine) = (PI * (z - whole)).sin_cos();
    (sign * sine, sign * cosine)
}

/// sinc(z) and its first two derivatives, given sin(πz) and cos(πz).
fn derivatives(z: f64, (sine, cosine): (f64, f64)) -> [f64; 3] {
    let square = (PI * z).powi(2);
    let (sinc, slope_over_z) = if square < 1e-3 {
        let series = 1.0 - square / 10.0 * (1.0 - square / 28.0);
        let sinc = 1.0 - square / 6.0 * (1.0 - square / 20.0 * (1.0 - square / 42.0));
        (sinc, -PI * PI / 3.0 * series)
    } else {
        let sinc = sine / (PI * z);
        (sinc, (cosine - sinc) / z / z)
    };
    [sinc, slope_over_z * z, -PI * PI * sinc - 2.0 * slope_over_z]
}

#[cfg(test)]
mod tests;
