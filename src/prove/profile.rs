//! A rough picture of a function on the real axis. It guides the search and proves nothing.

use crate::arith::{Ball, Enclosure, Interval, Real};
use crate::formula::Expr;
use crate::tail::{Budget, price_of_constants};
use crate::theory::{Chart, Extent, Purpose};

/// The search weighs its choices for an error of e to minus this power, relative to the peak.
pub(super) const DEPTH: f64 = 50.0;
/// The picture spans this many octaves on each side of 1, or of the middle of a finite interval.
const OCTAVES: i32 = 90;
const FINITE_OCTAVES: i32 = 24;

/// Where a function matters. Places are values of u on a chart of scale 1.
#[derive(Clone, Debug)]
pub(super) struct Profile {
    /// The logarithm of the largest |f|, times the distance from the nearer end for an integral.
    pub(super) ln_size: f64,
    /// Where that lies.
    pub(super) peak: f64,
    /// Beyond this |u| it is negligible.
    pub(super) reach: f64,
    points: Vec<(f64, f64)>,
}

/// Numbers half an octave apart, with both signs on the whole line.
fn ladder(extent: Extent) -> impl Iterator<Item = f64> {
    let (octaves, signs) = match extent {
        Extent::Finite => (FINITE_OCTAVES, &[1.0][..]),
        Extent::HalfLine => (OCTAVES, &[1.0][..]),
        Extent::Line => (OCTAVES, &[-1.0, 1.0][..]),
    };
    let sizes = (-2 * octaves..=2 * octaves).map(|i| (f64::from(i) / 2.0 + 0.01).exp2());
    sizes.flat_map(move |size| signs.iter().map(move |sign| sign * size))
}

impl Profile {
    pub(super) fn of(f: &Expr, chart: &Chart, purpose: Purpose, budget: &Budget) -> Self {
        let (cost, surcharge) = (f.size(), price_of_constants(f));
        let (extent, origin, unit) = (chart.domain().extent(), chart.origin(), chart.unit());
        let standard = |s: f64| {
            s / if extent == Extent::Finite {
                1.0 + s
            } else {
                1.0
            }
        };
        // Lower bounds leave out what is only rounding noise.
        let height = |s: f64| {
            budget.spend(cost);
            let u = standard(s);
            let t = unit.to_interval() * u + origin.to_interval();
            let quick = f.at(&t).ok().filter(Interval::is_finite);
            let ln_size = match quick.map(|value| value.mig()) {
                Some(size) if size > 1e-300 => size.ln(),
                _ if budget.is_spent() => f64::NEG_INFINITY,
                _ => {
                    budget.spend(surcharge.saturating_add(8 * cost));
                    let value = f.at(&Ball::from_f64(t.mid(), 64));
                    value.map_or(f64::NEG_INFINITY, |x| {
                        x.mig().log2() * std::f64::consts::LN_2
                    })
                }
            };
            match purpose {
                Purpose::Integral => (s, ln_size + (u * u / s).abs().ln()),
                Purpose::Values => (s, ln_size),
            }
        };
        let mut points: Vec<(f64, f64)> = ladder(extent).map(height).collect();
        let highest = |points: &[(f64, f64)]| {
            let all = points.iter().copied();
            all.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((1.0, 0.0))
        };
        for zoom in 1..=7 {
            let (s, step) = (highest(&points).0, 0.5 / 4_f64.powi(zoom));
            points.extend([-3, -2, -1, 1, 2, 3].map(|i| height(s * (f64::from(i) * step).exp2())));
        }
        points.iter_mut().for_each(|(s, _)| *s = standard(*s));
        let (peak, ln_size) = highest(&points);
        if !ln_size.is_finite() {
            return Self {
                ln_size: 0.0,
                peak: standard(1.0),
                reach: DEPTH,
                points: Vec::new(),
            };
        }
        let large = points.iter().filter(|(_, value)| *value > ln_size - DEPTH);
        let reach = large.map(|(u, _)| u.abs()).fold(peak.abs(), f64::max) * 1.2;
        // A function that decays like a power may never be negligible.
        let nearest = if chart.map().needs_exponential_decay() {
            reach * 1e-12
        } else {
            0.0
        };
        Self {
            ln_size,
            peak: peak.abs().max(nearest).copysign(peak),
            reach,
            points,
        }
    }

    /// The outermost u on one side at which the function was seen above e^`level`.
    pub(super) fn extent(&self, side: usize, level: f64) -> f64 {
        let large = self.points.iter().filter(|(_, value)| *value > level);
        let outer = [f64::min, f64::max][side];
        large.map(|(u, _)| *u).fold(self.peak, outer)
    }
}

/// Where a function changes, on a half-line or the whole line.
pub(super) struct Bend {
    /// A short decimal in the middle of the change, or 0 if that is near enough.
    pub(super) centre: Real,
    /// The distance over which it changes: from the centre, or from the end of a half-line.
    pub(super) width: f64,
}

impl Bend {
    pub(super) fn of(f: &Expr, chart: &Chart, purpose: Purpose, budget: &Budget) -> Self {
        let (origin, unit) = (chart.origin().to_interval(), chart.unit().to_interval());
        let extent = chart.domain().extent();
        let point = |u: f64| {
            budget.spend(f.size());
            let value = f.at(&(unit * u + origin)).ok();
            let known = value.filter(|x| x.is_finite() && x.width() <= 1e-3 * x.mag() + 1e-300);
            known.map(|value| (u, value.mid()))
        };
        let mut points: Vec<(f64, f64)> = ladder(extent).filter_map(point).collect();
        let rise = |pair: &[(f64, f64)]| (pair[1].1 - pair[0].1).abs();
        let steepest = |points: &[(f64, f64)]| {
            let pairs = points.windows(2).enumerate();
            let best = pairs.max_by(|a, b| rise(a.1).total_cmp(&rise(b.1)));
            best.filter(|(_, pair)| rise(pair) > 0.0).map(|(i, _)| i)
        };
        let peak = || Profile::of(f, chart, purpose, budget).peak;
        let (centre, width) = match (extent, purpose) {
            (Extent::Finite, _) => (0.0, 1.0),
            (Extent::HalfLine, Purpose::Integral) => (0.0, peak()),
            (Extent::HalfLine, _) => (0.0, steepest(&points).map_or(1.0, |i| points[i + 1].0)),
            (Extent::Line, _) => {
                let peak = peak();
                let beside = (1..40).flat_map(|j| [-1.0, 1.0].map(|sign| sign * 0.5_f64.powi(j)));
                points.extend(beside.filter_map(|offset| point(peak * (1.0 + offset))));
                points.sort_by(|a, b| a.0.total_cmp(&b.0));
                for _ in 0..60 {
                    let Some(i) = steepest(&points) else { break };
                    let middle = point(points[i].0.midpoint(points[i + 1].0));
                    points.splice(i + 1..i + 1, middle);
                }
                // The middle half of the total variation.
                let total: f64 = points.windows(2).map(rise).sum();
                let [lo, hi] = [0.25, 0.75].map(|part| {
                    let mut sum = 0.0;
                    let reached = points.windows(2).find(|pair| {
                        sum += rise(pair);
                        sum > part * total
                    });
                    reached.map_or(0.0, |pair| pair[0].0.midpoint(pair[1].0))
                });
                (lo.midpoint(hi), (hi - lo) / 2.0)
            }
        };
        let width = if width.is_normal() { width } else { 1.0 };
        let decade = width.log10().floor() as i32;
        let count = (centre / 10_f64.powi(decade)).round();
        let rounded = || Some(&Real::from(10).pow(&decade.into())? * &Real::from_f64(count)?);
        let centre = (centre.abs() > width).then(rounded).flatten();
        Self {
            centre: centre.unwrap_or_else(|| 0.into()),
            width,
        }
    }
}
