//! Looking for an ellipse on which the integrand is analytic and small enough for one rule.

use super::planner::Planner;
use crate::arith::{Ball, Complex, Mag};
use crate::formula::{Failure, Fault};
use crate::pieces::complex::{Frame, Leaf, Program, Rect, Sheets};
use crate::pieces::rule::{Ellipse, RATIOS, most_nodes};

/// An ellipse thinner than this, next to a singularity, costs more than two shorter stretches.
const THINNEST: f64 = 1.8;

/// A stretch as [−1, 1], on which the integrand is proved analytic.
pub(super) struct Stage<'a> {
    pub(super) frame: Frame<'a>,
    /// The box of the stretch itself.
    pub(super) flat: Leaf,
    /// About the integrand's size there.
    pub(super) typical: Mag,
}

impl<'a> Planner<'a> {
    /// Continues `program` over the stretch with this centre and radius, from a box with these
    /// sheets at its start. The boxes get the precision that the formula needs there.
    pub(super) fn stage<'b>(
        &self,
        program: &'b Program,
        line: &[Complex<Ball>; 2],
        depth: u32,
        sheets: &Sheets,
    ) -> Result<Stage<'b>, Failure>
    where
        'a: 'b,
    {
        let mut bits = if depth < 30 { 53 } else { 2 * depth + 64 };
        loop {
            let frame = Frame::new(program, line, bits, self.budget);
            let point = |u: f64, sheets| frame.leaf(Rect::flat(u, u), sheets).map(|leaf| leaf.size);
            let failure = match frame.leaf(Rect::flat(-1.0, 1.0), sheets) {
                Ok(flat) if flat.size.is_finite() => {
                    let sizes = [-0.45, 0.65].map(|u| point(u, &flat.sheets).unwrap_or(flat.size));
                    let typical = sizes[0].max(sizes[1]).min(flat.size);
                    return Ok(Stage {
                        frame,
                        flat,
                        typical,
                    });
                }
                Ok(_) => program.failure(Fault::Overflow),
                Err(failure) => failure,
            };
            // Where a single point fails too, the fault may lie in the precision.
            let is_sharp = point(-0.45, sheets).is_ok_and(Mag::is_finite);
            if is_sharp || failure.fault == Fault::NotReal || bits > 2 * depth + 1000 {
                return Err(failure);
            }
            bits = 2 * bits + 22;
        }
    }
}

impl Stage<'_> {
    /// Ellipses, of which one gives a cheap rule whose error on [−1, 1] is within `tolerance`. A
    /// function that `is_real` on the stretch is its own mirror image, so half of each will do.
    pub(super) fn ellipses(&self, tolerance: Mag, is_real: bool) -> Option<Vec<Ellipse>> {
        let bits = (self.typical.log2() - tolerance.log2()).clamp(0.0, 1e9);
        let most = most_nodes(bits);
        // What a ratio would need if the function did not grow off the stretch.
        let ideal = |i: usize| bits / (2.0 * RATIOS[i].log2());
        let mut found: Vec<Ellipse> = Vec::new();
        let mut need = |i: usize, splits: usize| {
            let (a, b) = Ellipse::axes(RATIOS[i]);
            let rect = Rect {
                x: [-a.hi(), a.hi()],
                y: [if is_real { 0.0 } else { -b.hi() }, b.hi()],
            };
            let splits = splits + (bits / 150.0).min(24.0) as usize;
            let leaves = self
                .frame
                .cover(rect, (0.0, 0.0), &self.flat.sheets, splits)?;
            let ellipse = Ellipse {
                ratio: RATIOS[i],
                size: leaves
                    .iter()
                    .map(|leaf| leaf.size)
                    .fold(Mag::ZERO, Mag::max),
            };
            found.push(ellipse);
            Some(ellipse.nodes(tolerance))
        };
        let first = (4..RATIOS.len()).find(|&i| ideal(i) <= most)?;
        let mut best = need(first, 1).unwrap_or(f64::INFINITY);
        let mut top = first;
        // A box costs as much as a few short samples.
        let worth = (600.0 / bits).min(5.0);
        while best.is_finite() && top + 1 < RATIOS.len() {
            // A function that hardly grows, as a polynomial, may take a far wider ellipse at once.
            let is_flat = (best - ideal(top)) * RATIOS[top].log2() < 7.0 && top > first;
            let next = (top + if is_flat { 3 } else { 1 }).min(RATIOS.len() - 1);
            match (ideal(top) - ideal(next) > worth)
                .then(|| need(next, 0))
                .flatten()
            {
                Some(n) if n < best => (best, top) = (n, next),
                _ => break,
            }
        }
        for i in (0..first).rev().filter(|_| top == first) {
            if ideal(i) > most.min(best - worth) || (best.is_infinite() && RATIOS[i] < THINNEST) {
                break;
            }
            match need(i, 3) {
                Some(n) if n >= best => break,
                n => best = n.unwrap_or(best),
            }
        }
        (best <= most).then_some(found)
    }
}
