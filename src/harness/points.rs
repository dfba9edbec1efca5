//! The points on which a code is tried.

use crate::arith::Ball;
use crate::paper::Example;
use crate::theory::Grid;

/// On a longer grid, only this many nodes are visited, its ends among them.
const MOST_NODES: usize = 1000;

/// Positions beside a node, in steps: where a series for sinc takes over, and midway to the next.
const OFFSETS: [f64; 3] = [-1e-9, 1e-4, 0.5];

/// Around the overflow of e^(2t), of eᵗ and of sinh t, and the underflow of e^(−t).
const LARGE: [f64; 9] = [354.5, 355.5, 709.5, 710.0, 711.0, 745.0, 746.0, 1e3, 1e4];

/// The paper's 201 points, as a binary64 code has them.
pub(super) fn of_the_paper() -> Vec<f64> {
    let nearest = |t: &crate::Real| t.to_ball(128).midpoint().to_f64();
    Example::points().iter().map(nearest).collect()
}

pub(super) fn hard(grid: &Grid, bits: u32) -> Vec<f64> {
    let step = grid.step().to_ball(128);
    let at = |s: f64| -> f64 {
        let t: Ball = grid.map().apply(&(&step * s));
        t.midpoint().to_f64()
    };
    // The largest errors lie just beyond the last nodes.
    let (first, last) = (*grid.indices().start(), *grid.indices().end());
    let inner = (first..last).step_by(grid.samples().div_ceil(MOST_NODES));
    let ends = (first - 3..first + 2).chain(last - 1..=last + 3);
    let mut points = of_the_paper();
    points.extend(LARGE);
    for k in inner.chain(ends).map(|k| k as f64) {
        let node = at(k);
        points.extend([node.next_down(), node, node.next_up()]);
        points.extend(OFFSETS.map(|offset| at(k + offset)));
    }
    let least = match bits {
        ..=24 => f32::MIN_POSITIVE.into(),
        _ => f64::MIN_POSITIVE,
    };
    points.retain(|t| (least..f64::INFINITY).contains(t));
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}
