//! What a choice of scale and d would cost, from values at a few points. It proves nothing.

use std::f64::consts::PI;

use super::field::{Field, point};
use super::profile::DEPTH;
use super::request::Request;
use super::shape::Shape;
use crate::arith::{Enclosure, Interval};
use crate::theory::{Extent, Purpose, SIDES, Weight};

/// K is never sought below the function's peak times e to minus this power.
const FLOOR: f64 = 5.0;

/// The weight of the theorem's bound in the cost. It also keeps the constants moderate.
const THEOREM_SHARE: f64 = 0.3;

/// Values of |Re y| where the edge bends.
const BEND: [f64; 11] = [0.05, 0.15, 0.3, 0.6, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0];
/// Those towards a power end. A double-exponential map takes the first few.
const POWER: [f64; 8] = [6.5, 8.0, 10.0, 13.0, 17.0, 24.0, 40.0, 70.0];

/// The function and the weight at one point of the edge, as logarithms.
struct Reading {
    /// Re y.
    y: f64,
    size: f64,
    /// The weight is α times the first, less β times the second.
    parts: [f64; 2],
}

/// The edge of one strip, as far as a few points show it.
pub(super) struct Estimate<'a> {
    shape: &'a Shape<'a>,
    request: &'a Request,
    readings: Vec<Reading>,
    /// What the terms of the sum add to each exponent.
    gains: [f64; 2],
    /// The |y| beyond which the terms are negligible, whatever the exponents allow.
    visible: [f64; 2],
    scale: f64,
    d: f64,
    /// The logarithm of the peak of the terms of the sum.
    ln_size: f64,
}

impl<'a> Estimate<'a> {
    /// An estimate with no readings, which no real one beats by much.
    pub(super) fn ideal(shape: &'a Shape<'a>, request: &'a Request, scale: f64, d: f64) -> Self {
        let (map, usage) = (request.map, &request.usage);
        let is_integral = usage.purpose == Purpose::Integral;
        let visible = SIDES.map(|side| {
            if !shape.sides[side].is_steep || (map.has_theorem() && !request.has_rivals) {
                return f64::INFINITY;
            }
            let u = Interval::point(shape.profile.extent(side, -usage.depth) / scale);
            let y = map.outer_inverse(&u, || -u + 1.0).mid();
            1.2 * [-y, y][side].max(0.0) + 0.3
        });
        Self {
            shape,
            request,
            readings: Vec::new(),
            gains: SIDES.map(|side| usage.purpose.gain(map, side).into()),
            visible,
            scale,
            d,
            ln_size: shape.profile.ln_size - if is_integral { scale.ln() } else { 0.0 },
        }
    }

    /// The values of |Re y| at which one side is read.
    fn places(&self, side: usize) -> Vec<f64> {
        let is_double = self.request.map.is_double();
        let bend = BEND.into_iter();
        if !self.shape.sides[side].is_exponential {
            let count = if is_double { 4 } else { POWER.len() };
            return bend.chain(POWER.into_iter().take(count)).collect();
        }
        let far = (12.0 * self.shape.profile.reach / self.scale).max(40.0);
        let ratio = (far / 5.0).powf(1.0 / if is_double { 8.0 } else { 28.0 });
        let outward = std::iter::successors(Some(5.0), |y| Some(y * ratio.max(1.3)));
        bend.chain(outward.skip(1).take_while(|y| *y < far))
            .collect()
    }

    /// Adds readings along the edge, and above the places in `notable`, which are for scale 1.
    pub(super) fn read(mut self, field: &Field, notable: &[f64]) -> Self {
        let (map, peak) = (self.request.map, self.shape.profile.peak);
        let x_of = |u: f64| map.inverse(&Interval::point(u / self.scale)).mid();
        let along = |side: usize| {
            let places = self.places(side).into_iter();
            places.map(move |y| [-y, y][side])
        };
        let around_peak = [0.03, 0.1, 0.3, 1.0, 3.0, 10.0].map(|factor| match map.facts().extent {
            Extent::Finite => x_of(peak * factor / (1.0 - peak + peak * factor)),
            _ => x_of(peak * factor),
        });
        let places = along(0).chain(along(1));
        let places = places.map(|y| map.inner().reaching(y, self.d));
        let places: Vec<f64> = places
            .chain(around_peak)
            .chain(notable.iter().map(|u| x_of(*u)))
            .collect();
        for x in places {
            let zeta = point(x, self.d);
            let Ok(size) = field.ln_quotient(&zeta, None, 53) else {
                continue;
            };
            let image = map.image(&zeta);
            let (a, b) = Weight::parts(map, &image, || map.outer_on_box(&image));
            if (a + b).is_finite() && size.lo().is_finite() {
                self.readings.push(Reading {
                    y: image.y.re.mid(),
                    size: size.lo(),
                    parts: [a.mid(), b.mid()],
                });
            }
        }
        self
    }

    /// The logarithm of the least K that is sought.
    pub(super) fn floor(&self) -> f64 {
        self.ln_size - FLOOR
    }

    /// log K.
    pub(super) fn ln_k(&self, [alpha, beta]: [f64; 2]) -> f64 {
        self.readings
            .iter()
            .map(|r| r.size - alpha * r.parts[0] + beta * r.parts[1])
            .fold(self.floor(), f64::max)
    }

    /// log 𝒩₁.
    fn ln_norm(&self) -> f64 {
        let term = |r: &Reading| r.size - self.gains[usize::from(r.y > 0.0)] * r.y.abs();
        self.readings.iter().map(term).fold(self.ln_size, f64::max)
    }

    /// The rate at which the discretization error falls with 1/h.
    fn rate(&self) -> f64 {
        match self.request.usage.purpose {
            Purpose::Values => PI * self.d,
            Purpose::Integral => 2.0 * PI * self.d,
        }
    }

    /// The nodes out to where the envelope has fallen by e^`fall`, at the step whose error is
    /// e^−`depth` of 𝒩₁.
    fn nodes(&self, exponents: [f64; 2], fall: f64, depth: f64) -> f64 {
        let reach = |side: usize| {
            let y = fall.max(1.0) / (exponents[side] + self.gains[side]);
            self.request
                .map
                .inner()
                .reaching(y.min(self.visible[side]), 0.0)
        };
        (reach(0) + reach(1)) * depth.max(1.0) / self.rate()
    }

    /// The number of nodes out to where the envelope is e^`ln_error`.
    pub(super) fn samples(&self, exponents: [f64; 2], ln_k: f64, ln_error: f64) -> f64 {
        self.nodes(exponents, ln_k - ln_error, self.ln_norm() - ln_error)
    }

    /// The figure that the search makes small: the samples that the tolerance needs, or a root of
    /// the bound where the grid is fixed. Under one of the paper's maps alone, it is a mean of the
    /// samples that the two bounds need.
    pub(super) fn cost(&self, exponents: [f64; 2], ln_k: f64) -> f64 {
        let (usage, [alpha, beta]) = (&self.request.usage, exponents);
        let excess = (ln_k - self.ln_size).max(0.0);
        if let Some(grid) = &usage.grid {
            // The omitted samples are enclosed one by one, so K and the exponents count little.
            let (h, slowest) = (
                grid.step().to_f64(),
                (alpha + self.gains[0]).min(beta + self.gains[1]),
            );
            let ln_bound = self.ln_norm() - self.ln_size - self.rate() / h;
            return ((ln_bound + 0.1 * (excess - slowest.ln())) / (2.0 + 0.2 / h)).exp();
        }
        // K counts half, since the planner drops the nodes at which f is far below its envelope.
        let counted = self.ln_size + excess / 2.0;
        if self.request.has_rivals || !self.request.map.has_theorem() {
            let ln_error = (-usage.depth).min(self.ln_size - FLOOR);
            // An exponent that saves little is not worth a large K.
            return self.samples(exponents, counted, ln_error) * (1.0 + 0.002 * excess);
        }
        let ln_factor = excess - (alpha.max(0.0) + beta) * (self.d / 2.0).cos().ln();
        let n = usage.n.filter(|_| usage.purpose == Purpose::Values);
        if let Some(root) = n.map(|n| (n as f64).sqrt()) {
            return ((ln_factor - (PI * self.d * alpha.min(beta)).sqrt() * root) / (root + 3.0))
                .exp();
        }
        let sharp = self.samples(exponents, counted, self.ln_size - DEPTH);
        let theorem = self.nodes(exponents, DEPTH + ln_factor, DEPTH + ln_factor);
        (1.0 - THEOREM_SHARE) * sharp + THEOREM_SHARE * theorem
    }
}
