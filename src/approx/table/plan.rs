//! Choosing a table's wide pieces and their degrees, from the hypotheses alone.
//!
//! `docs/proofs/evaluation.md` derives the interpolation error.

use std::f64::consts::{FRAC_2_PI, PI};

use num_traits::Zero;

use super::span::Span;
use super::stretch::Stretch;
use crate::approx::Approximant;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::plan::Memory;
use crate::prove::range_on;
use crate::theory::{Approach, Ellipse, Hypotheses};

/// A piece is narrowed to fit the range, though its degree is low enough, down to this depth.
const FITTING_DEPTH: u32 = 8;
/// Where boxes test an ellipse, halving the piece costs less than trying one thinner than this.
const LEAST_LN_RHO: f64 = 0.5;

pub(super) fn check_memory(memory: Memory, bytes: f64) -> Result<()> {
    let advice = "tabulate a shorter range, or ask for fewer digits";
    memory.check(bytes, "the table", advice)
}

/// At least the Lebesgue constant of the `degree` + 1 Chebyshev points.
pub(super) fn lebesgue(degree: usize) -> Mag {
    let growth = Interval::point(degree as f64 + 1.0).ln() * FRAC_2_PI.next_up();
    Mag::from_f64((growth + 1.0).hi())
}

/// At least 4B·ρ^(−m)/(ρ − 1): the error of interpolation at degree m, for a function that is
/// analytic and at most B = `size` in the Bernstein ellipse ρ > 1.
pub(super) fn interpolation_error(size: Mag, rho: Interval, degree: usize) -> Mag {
    let decay = Mag::exp(-rho.ln() * degree as f64);
    (size.scaled(2) * decay).over(Mag::from_f64((rho - 1.0).lo().max(0.0)))
}

/// How a wide piece gets its polynomial.
pub(super) enum Source {
    /// The hypotheses alone put f in this ball.
    Constant(Ball),
    /// Interpolation of exact values would err by at most `error`.
    Interpolation { degree: usize, error: Mag },
}

/// The errors that a table may add, and the sizes that follow from them.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// For each of interpolation, shortening, and the cut to binary64.
    pub(super) share: Mag,
    /// At least |f| at the nodes.
    pub(super) size: Mag,
    /// About log₂(`size`/`share`).
    pub(super) bits: u32,
    /// The highest degree of a wide piece.
    pub(super) degree: usize,
    /// Coefficients are whole multiples of 2 to this power.
    pub(super) unit: i64,
    /// The precision of the data.
    pub(super) precision: u32,
}

impl Budget {
    pub(super) fn new(approximant: &Approximant) -> Result<Self> {
        let (size, data) = (approximant.size(), approximant.radius());
        let bits = |share: Mag| (size.log2() - share.log2()).clamp(8.0, 1e5) as u32;
        let degree = (bits(data) as usize * 3 / 4).max(32);
        let inherited = lebesgue(degree) * data;
        let share = match approximant.tolerance() {
            None => data.scaled(-2),
            Some(tolerance) => {
                let left = tolerance.for_method().sub_lower(inherited);
                if left < tolerance.radius().scaled(-5) {
                    return Err(Error::Tolerance(format!(
                        "the approximant leaves no room for a table within the tolerance \
                         {tolerance}; build it with room_for_table()"
                    )));
                }
                left.scaled(-2)
            }
        };
        Ok(Self {
            share,
            size,
            bits: bits(share),
            degree,
            unit: share.log2() as i64 - i64::from(degree.ilog2()) - 12,
            precision: (bits(share.min(data)) + 32).next_multiple_of(64).max(128),
        })
    }
}

struct Planner<'a> {
    hypotheses: &'a Hypotheses,
    budget: &'a Budget,
    stretch: Stretch,
    anchor: Real,
}

impl Planner<'_> {
    /// A ball that holds f on the span, if the hypotheses give one that is narrow enough.
    fn constant(&self, span: Span) -> Option<Source> {
        let (hypotheses, t) = (
            self.hypotheses,
            self.stretch.at(span.to_ball(self.budget.precision)),
        );
        let remainder = hypotheses.allowed_at(&t);
        if remainder > self.budget.share {
            return None;
        }
        let ends = hypotheses
            .ends()
            .map_or_else(Ball::zero, |ends| ends.at(&t));
        let value = ends.widened(remainder);
        (value.rad() <= self.budget.share).then_some(Source::Constant(value))
    }

    /// At least |f − a| for some constant a on an ellipse of t − anchor, if the domain holds that.
    fn size_by_boxes<E: Enclosure>(&self, ellipse: &Ellipse) -> Option<Mag> {
        let (hypotheses, columns) = (self.hypotheses, ellipse.columns::<E>());
        let (mut size, mut values) = (Mag::ZERO, None::<Complex<E>>);
        for offset in columns {
            size = size.max(hypotheses.size_on_column(&self.anchor, &offset)?);
            if let Some(ends) = hypotheses.ends() {
                let own = range_on(ends.expr(), offset + self.stretch.anchor)?;
                let hull =
                    |all: Complex<E>| Complex::new(all.re.hull(&own.re), all.im.hull(&own.im));
                values = Some(values.map_or(own.clone(), hull));
            }
        }
        // The lower half is the mirror image, and a is the middle of the real parts.
        let spread = |all: Complex<E>| all.re.to_ball().rad() + all.im.to_ball().mag();
        Some(size + values.map_or(Mag::ZERO, spread))
    }

    /// The lowest degree that some ellipse allows.
    fn interpolation(&self, span: Span) -> Option<Source> {
        let (hypotheses, chart) = (self.hypotheses, self.hypotheses.chart());
        let place = chart.locate(self.stretch.at(Ball::from_f64(span.centre(), 128)));
        let half_width = Interval::point(span.centre()) / span.odd() as f64;
        let (u, radius) = (
            Interval::from_ball(&place.u),
            half_width / chart.unit().to_interval().abs(),
        );
        // The ellipse must stay clear of the ends, and in a half-strip below its height.
        let gaps = chart.gaps(&place).map(|gap| gap.bounds().0);
        let room = gaps.reduce(f64::min).unwrap_or(u.mag() + PI);
        let mut widest = (room / radius.hi()).min(1e300).acosh();
        if chart.map().facts().approaches[1] == Approach::Exponential && !chart.map().is_double() {
            widest = widest.min((hypotheses.d().to_interval().lo() / radius.hi()).asinh());
        }
        let is_moderate = |x: f64| (1e-60..1e60).contains(&x);
        let has_range = is_moderate(span.centre()) && is_moderate(room) && u.mag() < 1e60;
        let mut best: Option<(usize, Mag)> = None;
        for ln_rho in std::iter::successors(Some(0.97 * widest), |x| Some(0.88 * x)).take(24) {
            let rho = Interval::point(ln_rho.exp());
            let around = |centre: Interval, radius: Interval| Ellipse {
                centre,
                major: radius * (rho + Interval::point(1.0) / rho) * 0.5,
                minor: radius * (rho - Interval::point(1.0) / rho) * 0.5,
            };
            let ellipse = around(u, radius);
            let offsets = around(
                Interval::point(span.centre() * self.stretch.sign),
                half_width,
            );
            let size = match chart.map().has_theorem() {
                true => Some(hypotheses.size_on(&ellipse)),
                false if ln_rho.is_nan() || ln_rho < LEAST_LN_RHO => break,
                false if has_range => self.size_by_boxes::<Interval>(&offsets),
                false => self.size_by_boxes::<Ball>(&offsets),
            };
            let Some(size) = size else { continue };
            let excess = interpolation_error(size, rho, 0).log2() - self.budget.share.log2();
            let needed = excess / rho.lo().log2();
            let degree = (needed + 0.01).ceil().max(1.0) as usize;
            if best.is_some_and(|(least, _)| degree >= least) {
                break;
            }
            let is_held = || !chart.map().has_theorem() || hypotheses.holds(&ellipse);
            if needed < f64::INFINITY && degree <= self.budget.degree && is_held() {
                best = Some((degree, interpolation_error(size, rho, degree)));
            }
        }
        best.map(|(degree, error)| Source::Interpolation { degree, error })
    }
}

/// The wide pieces that cover a stretch, in ascending order.
pub(super) fn plan(
    hypotheses: &Hypotheses,
    budget: &Budget,
    stretch: Stretch,
    memory: Memory,
) -> Result<Vec<(Span, Source)>> {
    let (anchor, range) = (stretch.exact_anchor(), stretch.range());
    let planner = Planner {
        hypotheses,
        budget,
        stretch,
        anchor,
    };
    let [first, last] = range.map(|t| Span::holding(t, 0).key);
    let mut pending: Vec<Span> = (first..=last)
        .rev()
        .map(|key| Span { key, depth: 0 })
        .collect();
    let (mut pieces, mut points) = (Vec::new(), 0);
    while let Some(span) = pending.pop() {
        let halves: Vec<bool> = span.halves(range).collect();
        let fits = halves.len() == 2 || span.depth >= FITTING_DEPTH;
        let source = planner.constant(span);
        match source.or_else(|| fits.then(|| planner.interpolation(span)).flatten()) {
            Some(source) => {
                points += match source {
                    Source::Constant(_) => 1,
                    Source::Interpolation { degree, .. } => degree + 1,
                };
                // Each point has eight balls while it is evaluated.
                check_memory(
                    memory,
                    8.0 * points as f64 * Memory::of_ball(budget.precision),
                )?;
                pieces.push((span, source));
            }
            None if span.depth < Span::DEEPEST => {
                pending.extend(halves.into_iter().rev().map(|upper| span.half(upper)));
            }
            None => {
                return Err(Error::Limit(format!(
                    "the domain is too narrow for a table near {} = {:e}; tabulate another range",
                    hypotheses.variable(),
                    stretch.anchor + stretch.sign * span.centre()
                )));
            }
        }
    }
    Ok(pieces)
}
