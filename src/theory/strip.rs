//! The discretization error, from the integral 𝒩₁ of |F| along the edges of the strip.
//!
//! `docs/proofs/sharp.md` derives each bound.

use std::f64::consts::{LN_2, PI};

use super::Hypotheses;
use crate::arith::{Complex, Enclosure, Interval, Mag, Real};

/// The line lies this fraction of d from the axis, clear of singularities on the boundary.
const INSET: f64 = 1.0 - 1.0 / 512.0;
/// Refinement stops when the bound is within this fraction of a midpoint estimate.
const SLACK: f64 = 0.08;
const MOST_SEGMENTS: usize = 1500;
/// Further left, squares of eˣ leave the range of binary64.
const FAR_LEFT: f64 = -256.0;
const FAR_RIGHT: f64 = 1e12;

/// What is integrated along the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// F = g∘map, for the Sinc approximation.
    Values,
    /// G = F·map′, for the trapezoidal rule.
    Integral,
}

/// Knowledge of F beyond the hypothesis.
pub(crate) trait Probe {
    /// Whether F's formula is proved analytic on the rectangle from the axis up to height `d`.
    fn joins_axis(&self, x: Interval, d: f64) -> bool;
    /// At least the size of that formula on the box.
    fn size(&self, zeta: &Complex<Interval>) -> Mag;
}

/// A strip |Im ζ| ≤ d inside the hypothesis's, and a bound on its 𝒩₁.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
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
        let allowed = Mag::exp(
            self.hypotheses.ln_k() + self.hypotheses.weight().ln_on_box(&map.on_box(&zeta)),
        );
        let size = self
            .probe
            .filter(|_| joined)
            .map_or(allowed, |probe| probe.size(&zeta).min(allowed));
        match self.purpose {
            Purpose::Values => size,
            Purpose::Integral => size * Mag::from_f64(map.slope_on_box(&zeta).abs().bounds().1),
        }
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

    /// At least the integral over x ≤ `x0` ≤ −1.
    fn left_tail(&self, x0: f64) -> Mag {
        let weight = self.hypotheses.weight();
        let (rate, slope) = match self.purpose {
            Purpose::Values => (weight.alpha, Interval::point(0.0)),
            Purpose::Integral => (
                (self.hypotheses.alpha() + &1.into()).to(64),
                -(-Interval::point(x0).exp()).ln_1p(),
            ),
        };
        Mag::exp(
            self.hypotheses.ln_k() + weight.ln_in_left_tail(x0) + slope + rate * x0 - rate.ln(),
        )
    }

    /// At least the integral over x ≥ `x1` ≥ 1.
    fn right_tail(&self, x1: f64) -> Mag {
        let weight = self.hypotheses.weight();
        let shift = (-Interval::point(-x1).exp()).ln_1p();
        let r = shift + x1;
        let slope = if self.purpose == Purpose::Integral {
            -shift
        } else {
            Interval::point(0.0)
        };
        Mag::exp(
            self.hypotheses.ln_k() + weight.ln_in_right_tail(r) + slope
                - weight.beta * r
                - weight.beta.ln(),
        )
    }

    /// At least the integral over the whole line.
    fn integral(&self) -> Mag {
        let (mut x0, mut x1) = (-2.0, 2.0);
        let mut segments: Vec<Segment> = (-4..4)
            .map(|i| self.segment(0.5 * f64::from(i), 0.5 * f64::from(i + 1), false))
            .collect();
        loop {
            let sum =
                |part: fn(&Segment) -> Mag| segments.iter().map(part).fold(Mag::ZERO, |a, b| a + b);
            let (left, right) = (self.left_tail(x0), self.right_tail(x1));
            let (bound, estimate) = (sum(|s| s.bound), sum(|s| s.estimate));
            let allowance = estimate.min(bound) * Mag::from_f64(SLACK);
            let share = allowance.over(Mag::from_f64(segments.len() as f64));
            let count = segments.len();
            if count < MOST_SEGMENTS && x0 > FAR_LEFT && left > allowance.scaled(-2) {
                segments.push(self.segment(2.0 * x0, x0, false));
                x0 *= 2.0;
            }
            if count < MOST_SEGMENTS && x1 < FAR_RIGHT && right > allowance.scaled(-2) {
                segments.push(self.segment(x1, 2.0 * x1, false));
                x1 *= 2.0;
            }
            if !bound.is_finite() || bound > estimate + allowance {
                self.split(&mut segments, share);
            }
            if segments.len() == count {
                return bound + left + right;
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
            d: 0.0,
        };
        [line.left_tail(-start), line.right_tail(start)]
    }

    /// At least the error of the infinite sum with step `h`: 𝒩₁/(2πd·sinh(πd/h)) for values, and
    /// 𝒩₁·q/(1 − q) with q = e^(−2πd/h) for an integral.
    pub(crate) fn error(&self, purpose: Purpose, h: &Real) -> Mag {
        let pi_d = Interval::pi(53) * self.d;
        let a = pi_d / h.to::<Interval>(64);
        let ln_gap = (-(a * -2.0).exp_m1()).ln();
        self.norm
            * Mag::exp(match purpose {
                Purpose::Values => -a - ln_gap - pi_d.ln(),
                Purpose::Integral => a * -2.0 - ln_gap,
            })
    }

    /// A decimal of four digits, at most 1, that as a step keeps the error within `target`.
    pub(crate) fn step_for(&self, purpose: Purpose, target: Mag) -> Option<Real> {
        let ln_ratio = (self.norm.log2() - target.log2()) * LN_2;
        let pi_d = PI * self.d;
        let guess = match purpose {
            Purpose::Values => pi_d / (ln_ratio - pi_d.ln()).max(1.0),
            Purpose::Integral => 2.0 * pi_d / ln_ratio.max(1.0),
        };
        let steps = std::iter::successors(Some(guess.min(1.0)), |h| Some(h * 0.98));
        steps
            .take(100)
            .filter_map(|h| Real::short_below(h, 4))
            .find(|h| h.is_positive() && self.error(purpose, h) <= target)
    }
}
