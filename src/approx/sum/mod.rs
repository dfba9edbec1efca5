//! The truncated Sinc sum S(s) = Σ c_k·sinc(s − k).
//!
//! With j the integer nearest s, r = s − j and w_k = (−1)^k·c_k,
//! S(s) = (sin(πr)/π)·(c_j/r + (−1)^j·Σ_{k≠j} w_k/(s − k)). The kernels find the last sum for
//! the midpoints of s and of the samples. This file adds what the radii cost, as
//! `docs/proofs/evaluation.md` derives.

mod fast;
mod long;
mod noise;
mod short;
#[cfg(test)]
mod tests;

use std::f64::consts::FRAC_PI_2;
use std::sync::OnceLock;

use num_traits::Zero;
use rayon::prelude::*;
use rug::Float;

use crate::arith::{Ball, Enclosure, Interval, Mag};
use long::Long;
use noise::Noise;
use short::Short;

/// The precision that takes over where binary64 does not do.
pub(super) const BEYOND_BINARY64: u32 = 128;
/// The bits that the weights have beyond the working precision.
const GUARD_BITS: u32 = 16;
/// The fixed-point kernels take |s| below 2 to this power.
const LONG_REACH: i32 = 58;
/// The binary64 kernel takes |s| below this.
const SHORT_REACH: f64 = (1u64 << 51) as f64;

/// s = j + r exactly, with |r| ≤ ½.
struct Position {
    j: i64,
    r: Float,
}

impl Position {
    fn of(s: &Ball) -> Option<Self> {
        let mid = s.midpoint();
        if !s.is_finite() || mid.get_exp().is_some_and(|e| e > LONG_REACH) {
            return None;
        }
        let j = mid.to_integer()?.to_i64()?;
        let r = Float::with_val(mid.prec(), mid - j);
        Some(Self { j, r })
    }

    /// A key that tells on which side of any integer s lies.
    fn order(&self) -> (i64, bool) {
        (self.j, self.r >= 0)
    }
}

/// The samples c_k, in the forms that the kernels need.
#[derive(Debug)]
pub(crate) struct Sum {
    samples: Vec<Ball>,
    first: i64,
    /// Every midpoint is below 2 to this power.
    top: i64,
    /// The midpoints over 2^`top`, rounded to nearest.
    rounded: Vec<f64>,
    short: Short,
    long: OnceLock<Long>,
    long_bits: u32,
    noise: Noise,
    /// At least Σ |c_k|.
    total: Mag,
    /// At least |S| everywhere.
    height: Mag,
    /// At least |S′| everywhere.
    slope: Mag,
}

/// x·2^`shift`, rounded to nearest.
fn scaled_to_f64(x: &Float, shift: i64) -> f64 {
    let (fraction, exponent) = x.to_f64_exp();
    let power = Mag::pow2(i64::from(exponent) + shift);
    // What would be subnormal counts as an underflow to 0.
    if x.is_zero() || power < Mag::pow2(-1020) {
        return 0.0;
    }
    fraction * power.to_f64()
}

impl Sum {
    /// For finite samples from k = `first` on. Radii below `negligible` get a coarse bound.
    pub(crate) fn new(samples: Vec<Ball>, first: i64, precision: u32, negligible: Mag) -> Self {
        let exponents = samples.iter().filter_map(|c| c.midpoint().get_exp());
        let top = i64::from(exponents.max().unwrap_or(0));
        let round = |c: &Ball| scaled_to_f64(c.midpoint(), -top);
        let rounded: Vec<f64> = samples.iter().map(round).collect();
        let signed = |(k, c): (i64, &f64)| if k % 2 == 0 { *c } else { -c };
        let weights: Vec<f64> = (first..).zip(&rounded).map(signed).collect();
        let sizes: Vec<Mag> = samples.iter().map(Ball::mag).collect();
        let long_bits = if precision == 53 {
            BEYOND_BINARY64
        } else {
            precision
        };
        let sum = Self {
            short: Short::new(&weights),
            long: OnceLock::new(),
            long_bits: long_bits + GUARD_BITS,
            noise: Noise::new(&samples, negligible),
            total: sizes.iter().copied().sum(),
            height: sizes.iter().map(|&c| c * c).sum::<Mag>().sqrt(),
            slope: steepest(&samples, &rounded, top),
            samples,
            first,
            top,
            rounded,
        };
        if precision > 53 {
            sum.long();
        }
        sum
    }

    pub(super) fn samples(&self) -> &[Ball] {
        &self.samples
    }

    /// At least what the samples' radii add to the sum anywhere.
    pub(super) fn noise(&self) -> Mag {
        self.noise.most()
    }

    fn long(&self) -> &Long {
        self.long
            .get_or_init(|| Long::new(&self.samples, self.first, self.top, self.long_bits))
    }

    fn index(&self, j: i64) -> Option<usize> {
        let i = usize::try_from(j - self.first).ok();
        i.filter(|&i| i < self.samples.len())
    }

    /// Encloses the sum, working in binary64.
    pub(super) fn at_short(&self, s: Interval) -> Ball {
        if s.mag() >= SHORT_REACH {
            return self.unlocated(&s.to_ball());
        }
        let j = s.mid().round();
        // So near a node, c_j/r could overflow.
        let r = Some(s.mid() - j)
            .filter(|r| r.abs() > 1e-100)
            .unwrap_or(0.0);
        let (shift, j) = (Mag::from_f64((s - (j + r)).mag()), j as i64);
        let c = self.index(j).map_or(0.0, |i| self.rounded[i]);
        let c = Interval::between(c.next_down(), c.next_up());
        let far = self.short.at(j - self.first, r);
        let sine = (Interval::pi(53) * r).sin() / Interval::pi(53);
        let value = if r == 0.0 {
            c
        } else {
            sine * (c / r + if j % 2 == 0 { far.value } else { -far.value })
        };
        let sine = Mag::from_f64(sine.mag());
        let flushed = Mag::units(self.samples.len(), -1019);
        let rounding = (sine * far.error + flushed).scaled(self.top);
        let size = (far.size + flushed).scaled(self.top);
        let spread = self.spread(j, r, shift, sine, size);
        self.capped(value.to_ball().scaled(self.top).widened(rounding + spread))
    }

    /// Encloses the sum, working at the precision of `s`.
    pub(super) fn at(&self, s: &Ball) -> Ball {
        let (long, position) = (self.long(), Position::of(s));
        let sum = |position| long.at(position, long.nodes.clone(), s.precision());
        self.completed(
            s,
            position.as_ref().map(|position| (position, sum(position))),
        )
    }

    /// As [`at`](Self::at) for each s, by fast summation where that pays.
    pub(crate) fn at_many(&self, points: &[Ball], precision: u32) -> Vec<Ball> {
        let positions: Vec<_> = points.par_iter().map(Position::of).collect();
        fast::cauchy_sums(self.long(), &positions, precision)
            .into_par_iter()
            .zip(&positions)
            .zip(points)
            .map(|((far, position), s)| self.completed(s, position.as_ref().zip(far)))
            .collect()
    }

    /// The sum on `s`, given the Cauchy sum at its midpoint.
    fn completed(&self, s: &Ball, located: Option<(&Position, Ball)>) -> Ball {
        crate::Interrupt::checkpoint();
        let Some((&Position { j, ref r }, far)) = located else {
            return self.remote(s);
        };
        let own = |i: usize| Ball::rounded(self.samples[i].midpoint(), s.precision());
        let c = self.index(j).map_or_else(Ball::zero, own);
        let (value, sine) = if r.is_zero() {
            (c.with_precision(s.precision()), Mag::ZERO)
        } else {
            let (pi, r) = (Ball::pi(s.precision()), Ball::from(r.clone()));
            let sine = (&pi * &r).sin() / pi;
            let far = if j % 2 == 0 { far } else { -far };
            ((c / r + far) * &sine, sine.mag())
        };
        let spread = self.spread(j, r.to_f64(), s.rad(), sine, Mag::INFINITY);
        self.capped(value.widened(spread))
    }

    /// At least what the radii of the samples, and a `shift` of s from j + r, change in the sum.
    /// `sine` bounds |sin(πr)/π|, and `size` the sum of |w_k/(s − k)| for the midpoints.
    fn spread(&self, j: i64, r: f64, shift: Mag, sine: Mag, size: Mag) -> Mag {
        let last = self.first + self.samples.len() as i64 - 1;
        let gap = (self.first - j).max(j - last).max(1);
        let distance = Mag::from_f64((gap as f64 - 0.5).next_down().next_down());
        let noise = self.noise.at(j - self.first, r, distance);
        let nearest = self.index(j).map(|i| &self.samples[i]);
        let mut slope = self.slope;
        if shift <= Mag::pow2(-3) {
            let others = (size + noise).min(self.total.over(distance));
            let own = nearest.map_or(Mag::ZERO, Ball::mag);
            slope = slope.min(others * Mag::from_f64(1.75) + own * Mag::from_f64(1.6));
        } else if gap > 1 {
            // Far from the grid the whole sum is small.
            let clear = distance.sub_lower(shift).max(Mag::ONE);
            slope = slope.min((self.total * Mag::from_f64(1.6)).over(clear));
        }
        let sinc = sine
            .over(Mag::from_f64(r.abs().next_down().max(0.0)))
            .min(Mag::ONE);
        nearest.map_or(Mag::ZERO, Ball::rad) * sinc + sine * noise + slope * shift
    }

    /// The narrower of `value` and the bound that holds everywhere.
    fn capped(&self, value: Ball) -> Ball {
        if value.rad() <= self.height {
            return value;
        }
        Ball::around_zero(self.height, value.precision())
    }

    /// Encloses the sum beyond the reach of the kernels, term by term if that can narrow it.
    fn remote(&self, s: &Ball) -> Ball {
        let coarse = self.unlocated(s);
        if s.rad() > Mag::pow2(-3) || coarse.rad() <= Mag::pow2(self.long().unit) {
            return coarse;
        }
        let term = |(k, c): (i64, &Ball)| c / (s - k as f64) * if k % 2 == 0 { 1.0 } else { -1.0 };
        let terms = (self.first..).zip(&self.samples).map(term);
        let pi = Ball::pi(s.precision());
        terms.fold(Ball::zero(), |sum, term| sum + term) * (s * &pi).sin() / pi
    }

    /// Encloses the sum by |sinc x| ≤ 1/(3|x|).
    fn unlocated(&self, s: &Ball) -> Ball {
        let last = self.first + self.samples.len() as i64 - 1;
        let reach = Mag::from_f64(self.first.abs().max(last.abs()) as f64);
        let most = self.total.over(s.mig().sub_lower(reach));
        Ball::around_zero(most.over(Mag::from_f64(3.0)).min(self.height), 53)
    }
}

/// At least the distance between two samples, each given as its rounded midpoint over 2^`top`
/// and its radius.
fn difference((a, a_radius): (f64, Mag), (b, b_radius): (f64, Mag), top: i64) -> Mag {
    let rounding = (Mag::from_f64(a) + Mag::from_f64(b)).scaled(-53) + Mag::pow2(-1019);
    (Mag::from_f64((a - b).abs().next_up()) + rounding).scaled(top) + a_radius + b_radius
}

/// At least |S′| everywhere: π/2 times the ℓ² norm of the differences c_{k+1} − c_k.
fn steepest(samples: &[Ball], rounded: &[f64], top: i64) -> Mag {
    let (mut previous, mut squares) = ((0.0, Mag::ZERO), Mag::ZERO);
    let inside = rounded.iter().copied().zip(samples.iter().map(Ball::rad));
    for next in inside.chain([previous]) {
        let step = difference(next, previous, top);
        squares += step * step;
        previous = next;
    }
    squares.sqrt() * Mag::from_f64(FRAC_PI_2.next_up())
}
