//! The points on which a code is tried.

use crate::arith::{Ball, Enclosure};
use crate::paper::Example;
use crate::theory::{Domain, Grid};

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
    let at = |s: f64| grid.point(&Ball::from_f64(s, 128)).midpoint().to_f64();
    // The largest errors lie just beyond the last nodes.
    let (first, last) = (*grid.indices().start(), *grid.indices().end());
    let inner = (first..last).step_by(grid.samples().div_ceil(MOST_NODES));
    let ends = (first - 3..first + 2).chain(last - 1..=last + 3);
    let mut points = of_the_paper();
    points.extend(LARGE);
    if *grid.domain() != Domain::default() {
        // The same distances from each finite end, or from 0 on the line.
        let ends =
            [grid.domain().from(), grid.domain().to()].map(|end| end.finite().map(|x| x.to_f64()));
        let centres = ends.into_iter().flatten().chain([0.0]);
        let around = |centre: f64| points.iter().flat_map(move |t| [centre - t, centre + t]);
        points = centres.flat_map(around).chain([0.0]).collect();
    }
    for k in inner.chain(ends).map(|k| k as f64) {
        let node = at(k);
        points.extend([node.next_down(), node, node.next_up()]);
        points.extend(OFFSETS.map(|offset| at(k + offset)));
    }
    let least = match bits {
        ..=24 => f32::MIN_POSITIVE.into(),
        _ => f64::MIN_POSITIVE,
    };
    let most = if bits <= 24 {
        f32::MAX.into()
    } else {
        f64::MAX
    };
    let is_inside = |t: f64| {
        // A code in binary32 must not find the point at an end.
        let t = if bits <= 24 { f64::from(t as f32) } else { t };
        let locus = grid.chart().locate(Ball::from_f64(t, 128));
        grid.chart().gaps(&locus).all(Ball::is_positive)
    };
    // A code cannot tell an end such as π from the binary64 number nearest it.
    let is_end = |t: f64| {
        [grid.domain().from(), grid.domain().to()]
            .iter()
            .any(|end| end.finite().is_some_and(|x| x.to_f64() == t))
    };
    // Beyond its square root, the largest number is too near for the forms of the inverse maps.
    let most = if grid.map().has_theorem() {
        most
    } else {
        most.sqrt() / 4.0
    };
    points
        .retain(|&t| (t == 0.0 || (least..most).contains(&t.abs())) && is_inside(t) && !is_end(t));
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}
