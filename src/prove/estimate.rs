//! What a choice of scale and d would cost, from values at a few points. It proves nothing.

use std::f64::consts::PI;

use super::field::{Field, point};
use super::profile::{DEPTH, Profile};
use super::request::Request;
use crate::arith::{Enclosure, Interval};
use crate::theory::{Map, Purpose};

/// K is never sought below the function's peak times e to minus this power.
const FLOOR: f64 = 5.0;

/// The weight of the theorem's bound in the cost. It also keeps the constants moderate.
const THEOREM_SHARE: f64 = 0.3;

/// The points of the edge near where it bends, on both sides of x = 0.
const BEND: [f64; 11] = [0.05, 0.15, 0.3, 0.6, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0];
/// Points in the left tail.
const LEFT: [f64; 8] = [-6.5, -8.0, -10.0, -13.0, -17.0, -24.0, -40.0, -70.0];

/// The function and the weight at one point of the edge, as logarithms.
struct Reading {
    x: f64,
    size: f64,
    ratio: f64,
    re: f64,
}

/// The edge of one strip, as far as a few points show it.
pub(super) struct Estimate {
    readings: Vec<Reading>,
    /// The theorem's n, where that is fixed.
    n: Option<u64>,
    /// 1 for an integral, whose terms have the factor map′, and otherwise 0.
    shift: f64,
    d: f64,
    /// The logarithm of the peak of the terms of the sum.
    ln_size: f64,
}

impl Estimate {
    /// An estimate with no readings, which no real one beats by much.
    pub(super) fn ideal(profile: &Profile, request: &Request, scale: f64, d: f64) -> Self {
        let shift = if request.purpose == Purpose::Integral {
            1.0
        } else {
            0.0
        };
        Self {
            readings: Vec::new(),
            n: request.n.filter(|_| shift == 0.0),
            shift,
            d,
            ln_size: profile.ln_size - shift * scale.ln(),
        }
    }

    /// Adds readings along the edge, and above the values of t in `notable`.
    pub(super) fn read(
        mut self,
        field: &Field,
        map: Map,
        scale: f64,
        profile: &Profile,
        notable: &[f64],
    ) -> Self {
        let x_of = |t: f64| map.inverse(&Interval::point(t / scale)).mid();
        let far = (12.0 * profile.reach / scale).max(40.0);
        let ratio = (far / 5.0).powf(1.0 / 28.0).max(1.3);
        let right =
            std::iter::successors(Some(5.0 * ratio), |x| Some(x * ratio)).take_while(|x| *x < far);
        let around_peak =
            [0.03, 0.1, 0.3, 1.0, 3.0, 10.0].map(|factor| x_of(profile.peak * factor));
        let places = BEND
            .into_iter()
            .flat_map(|x| [x, -x])
            .chain(LEFT)
            .chain(right);
        for x in places
            .chain(around_peak)
            .chain(notable.iter().map(|t| x_of(*t)))
        {
            let zeta = point(x, self.d);
            let Ok(size) = field.ln_quotient(&zeta, None, 53) else {
                continue;
            };
            let z = map.on_box(&zeta);
            let reading = Reading {
                x,
                size: size.bounds().0,
                ratio: (z.ln_abs() - (z + 1.0).ln_abs()).mid(),
                re: z.re.mid(),
            };
            if (reading.size + reading.ratio + reading.re).is_finite() {
                self.readings.push(reading);
            }
        }
        self
    }

    /// The logarithm of the least K that is sought.
    pub(super) fn floor(&self) -> f64 {
        self.ln_size - FLOOR
    }

    /// log K.
    pub(super) fn ln_k(&self, alpha: f64, beta: f64) -> f64 {
        self.readings
            .iter()
            .map(|r| r.size - alpha * r.ratio + beta * r.re)
            .fold(self.floor(), f64::max)
    }

    /// The number of nodes out to where the envelope is e^`ln_error`.
    pub(super) fn samples(&self, alpha: f64, beta: f64, ln_k: f64, ln_error: f64) -> f64 {
        let ln_norm = self
            .readings
            .iter()
            .map(|r| r.size + self.shift * r.x.min(0.0))
            .fold(self.ln_size, f64::max);
        (ln_k - ln_error).max(1.0) * self.nodes_per_unit(alpha, beta, ln_norm - ln_error)
    }

    /// The figure that the search makes small: a mean of the samples that the two bounds need, or
    /// for a fixed n a root of the theorem's bound.
    pub(super) fn cost(&self, alpha: f64, beta: f64, ln_k: f64) -> f64 {
        let excess = (ln_k - self.ln_size).max(0.0);
        let ln_factor = excess - (alpha.max(0.0) + beta) * (self.d / 2.0).cos().ln();
        if let Some(root) = self.n.map(|n| (n as f64).sqrt()) {
            return ((ln_factor - (PI * self.d * alpha.min(beta)).sqrt() * root) / (root + 3.0))
                .exp();
        }
        // K counts half, since the planner drops the nodes at which f is far below its envelope.
        let sharp = self.samples(
            alpha,
            beta,
            self.ln_size + excess / 2.0,
            self.ln_size - DEPTH,
        );
        let depth = DEPTH + ln_factor;
        let theorem = depth * self.nodes_per_unit(alpha, beta, depth);
        (1.0 - THEOREM_SHARE) * sharp + THEOREM_SHARE * theorem
    }

    /// The nodes for each factor e of decay, at the step whose error is e^−`depth` of 𝒩₁.
    fn nodes_per_unit(&self, alpha: f64, beta: f64, depth: f64) -> f64 {
        let turns = 1.0 + self.shift;
        (1.0 / (alpha + self.shift) + 1.0 / beta) * depth.max(1.0) / (turns * PI * self.d)
    }
}
