//! The discretization error, from the integral 𝒩₁ of |F| along the edges of the strip.
//!
//! `docs/proofs/sharp.md` derives each bound.

use std::f64::consts::{LN_2, PI};

use super::hypotheses::{Hypotheses, Purpose};
use super::weight::drift;
use crate::arith::{Complex, Enclosure, Interval, Mag, Real};

/// The line lies this fraction of d from the axis, clear of singularities on the boundary.
const INSET: f64 = 1.0 - 1.0 / 512.0;
/// Refinement stops when the bound is within this fraction of a midpoint estimate.
const SLACK: f64 = 0.08;
const MOST_SEGMENTS: usize = 1500;
/// Further left, the squares in the paper's weight leave the range of binary64.
const FAR_LEFT: f64 = 256.0;
const FAR: f64 = 1e12;

/// Knowledge of F beyond the hypothesis.
pub(crate) trait Probe {
    /// Whether F is proved analytic on the rectangle from the axis up to height `d`.
    fn joins_axis(&self, x: Interval, d: f64) -> bool;
    /// At least |F| on a piece of the top of a rectangle that was joined.
    fn size(&self, zeta: &Complex<Interval>) -> Mag;
}

/// A strip |Im ζ| ≤ d inside the hypothesis's, and a bound on its 𝒩₁.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    pub(super) purpose: Purpose,
    d: f64,
    norm: Mag,
}

/// A piece of the line.
#[derive(Clone, Copy)]
struct Segment {
    x: Interval,
    joined: bool,
    /// At least the integral over it.
    bound: Mag,
    /// The midpoint rule, which guides the refinement.
    estimate: Mag,
}

struct Line<'a> {
    hypotheses: &'a Hypotheses,
    purpose: Purpose,
    probe: Option<&'a dyn Probe>,
    d: f64,
}

impl Line<'_> {
    /// At least the integrand on `x`.
    fn height(&self, x: Interval, joined: bool) -> Mag {
        let (map, zeta) = (
            self.hypotheses.map(),
            Complex::new(x, Interval::point(self.d)),
        );
        let (image, weight) = (map.image(&zeta), self.hypotheses.weight());
        let ln_weight = weight.ln_on_box(&image, || map.outer_on_box(&image));
        let allowed = Mag::exp(self.hypotheses.ln_k() + ln_weight);
        let size = self
            .probe
            .filter(|_| joined)
            .map_or(allowed, |probe| probe.size(&zeta).min(allowed));
        if self.purpose == Purpose::Values {
            return size;
        }
        let mut slope = Mag::from_f64(map.slope_on_box(&zeta).abs().bounds().1);
        // Far out the slope leaves the range of binary64, and its bound does not.
        let v = image.y.re.abs();
        if v.lo() > 100.0 {
            let gain = self.purpose.gain(map, usize::from(image.right));
            let inner = map.inner().slope(&x);
            slope = Mag::exp(drift(v.lo()) * 2.0 - v * f64::from(gain) + inner.ln());
        }
        size * slope
    }

    fn segment(&self, lo: f64, hi: f64, joined: bool) -> Segment {
        let x = Interval::between(lo, hi);
        let joined = joined || self.probe.is_some_and(|probe| probe.joins_axis(x, self.d));
        let width = Mag::from_f64(x.width());
        let bound = self.height(x, joined) * width;
        // A segment that is not joined counts as unsettled, so that its halves are tried.
        let guess = self.height(Interval::point(x.mid()), joined || x.width() > 1.0 / 64.0);
        Segment {
            x,
            joined,
            bound,
            estimate: (guess * width).min(bound),
        }
    }

    /// At least the integral beyond |x| = `start` ≥ 1 on one side.
    fn tail(&self, side: usize, start: f64) -> Mag {
        let (hypotheses, map) = (self.hypotheses, self.hypotheses.map());
        let far = map.inner().far(start, self.d);
        let (r, rate) = (far.sector.start, hypotheses.rate(side, self.purpose));
        // The integral is taken in Re v, and this is what that leaves of the other factors.
        let ln_rest = match self.purpose {
            Purpose::Values => -far.pace.ln(),
            Purpose::Integral if map.has_theorem() => drift(r),
            Purpose::Integral => drift(r) * 2.0 + far.lean.ln(),
        };
        let ln_start = hypotheses.ln_k() + hypotheses.weight().ln_far(side, r) - rate * r;
        Mag::exp(ln_start + ln_rest - rate.ln())
    }

    /// Where the line is cut next on one side, if it may go further than `x`.
    fn further(&self, side: usize, x: f64) -> Option<f64> {
        let map = self.hypotheses.map();
        let limit = match (side, map.has_theorem()) {
            (0, true) => FAR_LEFT,
            _ => map.inner().reaching(FAR, self.d),
        };
        (x < limit).then_some(if map.is_double() { x + 0.5 } else { 2.0 * x })
    }

    /// At least the integral over the whole line.
    fn integral(&self) -> Mag {
        let mut starts = [2.0; 2];
        let mut segments: Vec<Segment> = (-4..4)
            .map(|i| self.segment(0.5 * f64::from(i), 0.5 * f64::from(i + 1), false))
            .collect();
        loop {
            let sum =
                |part: fn(&Segment) -> Mag| segments.iter().map(part).fold(Mag::ZERO, |a, b| a + b);
            let tails = [0, 1].map(|side| self.tail(side, starts[side]));
            let (bound, estimate) = (sum(|s| s.bound), sum(|s| s.estimate));
            let allowance = estimate.min(bound) * Mag::from_f64(SLACK);
            let share = allowance.over(Mag::from_f64(segments.len() as f64));
            let count = segments.len();
            for (side, start) in starts.iter_mut().enumerate() {
                if count < MOST_SEGMENTS
                    && tails[side] > allowance.scaled(-2)
                    && let Some(next) = self.further(side, *start)
                {
                    let (lo, hi) = [(-next, -*start), (*start, next)][side];
                    segments.push(self.segment(lo, hi, false));
                    *start = next;
                }
            }
            if !bound.is_finite() || bound > estimate + allowance {
                self.split(&mut segments, share);
            }
            if segments.len() == count {
                return bound + tails[0] + tails[1];
            }
        }
    }

    /// Halves the segments whose bound exceeds their estimate by more than `share`.
    fn split(&self, segments: &mut Vec<Segment>, share: Mag) {
        let excess = |s: &Segment| {
            if s.bound.is_finite() {
                s.bound.sub_lower(s.estimate)
            } else {
                s.bound
            }
        };
        let worst = segments.iter().map(excess).fold(Mag::ZERO, Mag::max);
        let threshold = share.max(worst.scaled(-4)).min(worst);
        for i in 0..segments.len() {
            let Segment { x, joined, .. } = segments[i];
            if excess(&segments[i]) >= threshold
                && x.width() > 1e-9
                && segments.len() < MOST_SEGMENTS
            {
                segments[i] = self.segment(x.lo(), x.mid(), joined);
                segments.push(self.segment(x.mid(), x.hi(), joined));
            }
        }
    }
}

impl Strip {
    /// Bounds 𝒩₁ by the hypothesis, and by `probe` where that is smaller.
    pub(crate) fn measure(
        hypotheses: &Hypotheses,
        purpose: Purpose,
        probe: Option<&dyn Probe>,
    ) -> Self {
        let d = hypotheses.d().to::<Interval>(64).lo() * INSET;
        // Both edges count, and they are mirror images.
        Self {
            purpose,
            d,
            norm: Line {
                hypotheses,
                purpose,
                probe,
                d,
            }
            .integral()
            .scaled(1),
        }
    }

    /// The bounds on the two ends of a line, beyond |x| = `start`.
    #[cfg(test)]
    pub(super) fn tails(hypotheses: &Hypotheses, purpose: Purpose, start: f64) -> [Mag; 2] {
        let line = Line {
            hypotheses,
            purpose,
            probe: None,
            d: hypotheses.d().to_f64(),
        };
        [0, 1].map(|side| line.tail(side, start))
    }

    /// At least the error of the infinite sum with step `h`: 𝒩₁/(2πd·sinh(πd/h)) for values, and
    /// 𝒩₁·q/(1 − q) with q = e^(−2πd/h) for an integral.
    pub(crate) fn error(&self, h: &Real) -> Mag {
        let pi_d = Interval::pi(53) * self.d;
        let a = pi_d / h.to::<Interval>(64);
        let ln_gap = (-(a * -2.0).exp_m1()).ln();
        self.norm
            * Mag::exp(match self.purpose {
                Purpose::Values => -a - ln_gap - pi_d.ln(),
                Purpose::Integral => a * -2.0 - ln_gap,
            })
    }

    /// A decimal of four digits, at most 1, that as a step keeps the error within `target`.
    pub(crate) fn step_for(&self, target: Mag) -> Option<Real> {
        let ln_ratio = (self.norm.log2() - target.log2()) * LN_2;
        let pi_d = PI * self.d;
        let guess = match self.purpose {
            Purpose::Values => pi_d / (ln_ratio - pi_d.ln()).max(1.0),
            Purpose::Integral => 2.0 * pi_d / ln_ratio.max(1.0),
        };
        let steps = std::iter::successors(Some(guess.min(1.0)), |h| Some(h * 0.98));
        steps
            .take(100)
            .filter_map(|h| Real::short_below(h, 4))
            .find(|h| h.is_positive() && self.error(h) <= target)
    }
}
