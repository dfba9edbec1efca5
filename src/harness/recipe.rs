//! The ways in which a code might form the sum, rightly or wrongly.

use rug::Float;

use crate::arith::{Ball, Enclosure};
use crate::theory::{Chart, Grid, Map};

/// A position s as a whole number and the rest, which keeps its digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) whole: f64,
    pub(super) fraction: f64,
}

impl Place {
    /// An s that is infinite, or not a number, is taken to be far away.
    pub(super) fn of(s: f64) -> Self {
        let s = if s.is_nan() { -FAR } else { s.clamp(-FAR, FAR) };
        Self {
            whole: s.round(),
            fraction: s - s.round(),
        }
    }

    pub(super) fn s(self) -> f64 {
        self.whole + self.fraction
    }
}

/// Positions are kept far inside the range of binary64.
const FAR: f64 = 1e150;

/// The other maps that serve the same interval, the most alike first.
pub(super) fn other_charts(chart: &Chart) -> Vec<Chart> {
    let own = chart.map();
    let outer = |map: Map| map.name().trim_start_matches("de-");
    let mut maps = chart.domain().maps();
    maps.retain(|map| *map != own);
    maps.sort_by_key(|&map| {
        (
            !(map.has_theorem() && own.has_theorem()),
            outer(map) != outer(own),
        )
    });
    maps.into_iter()
        .filter_map(|map| Chart::new(map, chart.domain()).ok())
        .collect()
}

/// A map and a step: the index k stands for t = map(k·step).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Axis {
    pub(super) chart: Chart,
    pub(super) step: Float,
}

/// sin(π^`above`·y)/(π^`below`·y).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kernel {
    pub(super) above: i32,
    pub(super) below: i32,
}

impl Kernel {
    pub(super) const SINC: Self = Self { above: 1, below: 1 };
}

/// A way to form Σ f(t_k)·kernel(s − k).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recipe {
    /// Gives the nodes t_k.
    pub(super) nodes: Axis,
    /// Gives the position s of a point.
    pub(super) points: Axis,
    /// M and N.
    pub(super) left: i64,
    pub(super) right: i64,
    pub(super) kernel: Kernel,
    /// Whether the samples, and the points, pass through binary32.
    pub(super) single_samples: bool,
    pub(super) single_points: bool,
}

impl Recipe {
    /// The right sum on `grid`.
    pub(super) fn of(grid: &Grid, precision: u32) -> Self {
        let axis = Axis {
            chart: grid.chart().clone(),
            step: grid.step().to_ball(precision).midpoint().clone(),
        };
        Self {
            nodes: axis.clone(),
            points: axis,
            left: grid.left() as i64,
            right: grid.right() as i64,
            kernel: Kernel::SINC,
            single_samples: false,
            single_points: false,
        }
    }

    /// s = map⁻¹(t)/h, which is indeterminate at an end.
    pub(super) fn position<E: Enclosure>(&self, t: &Ball) -> E {
        let t = if self.single_points {
            to_single(t)
        } else {
            t.clone()
        };
        let Axis { chart, step } = &self.points;
        chart.x_of::<E>(&chart.locate(t)) / E::from_ball(&step.clone().into())
    }

    /// Roughly s.
    pub(super) fn place(&self, t: &Ball) -> f64 {
        self.split_place(t).s()
    }

    pub(super) fn split_place(&self, t: &Ball) -> Place {
        let s: Ball = self.position(t);
        let rough = Place::of(if s.is_finite() {
            s.midpoint().to_f64()
        } else {
            f64::NAN
        });
        if rough.whole.abs() > 1e15 {
            return rough;
        }
        let fraction = (s - rough.whole).midpoint().to_f64();
        Place { fraction, ..rough }
    }
}

/// The midpoint, rounded to binary32.
pub(super) fn to_single(x: &Ball) -> Ball {
    Ball::from_f64(x.midpoint().to_f32().into(), x.precision())
}
