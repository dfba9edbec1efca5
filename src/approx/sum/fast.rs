//! The Cauchy sum at many points: the far nodes of a block of points become one Taylor polynomial,
//! which its two halves inherit. `docs/proofs/evaluation.md` derives the errors.

use std::ops::Range;

use rayon::prelude::*;
use rug::Float;

use super::Position;
use super::long::Long;
use crate::arith::limbs::{self, Limb};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Ball, Mag};

/// A node is far from a block when it is this many radii from the centre.
const FAR: i64 = 3;
/// The nodes that one task expands.
const CHUNK: i64 = 512;

/// A point, and the place for its sum.
type Slot<'a> = (&'a Position, &'a mut Option<Ball>);

/// The s within `radius` of `centre`. The radius is a power of 2.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) centre: i64,
    pub(super) radius: i64,
}

impl Block {
    /// A small block that holds points in ascending order.
    fn around(points: &[Slot]) -> Self {
        let (lo, hi) = (points[0].0.j - 1, points[points.len() - 1].0.j + 1);
        let centre = lo.midpoint(hi);
        let radius = ((hi - centre).max(centre - lo) as u64).next_power_of_two() as i64;
        Self { centre, radius }
    }

    fn half(self, upper: bool) -> Self {
        let radius = self.radius / 2;
        let centre = self.centre + if upper { radius } else { -radius };
        Self { centre, radius }
    }

    /// Those of the `nodes` that are not far.
    pub(super) fn near(self, nodes: &Range<i64>) -> Range<i64> {
        let clip = |k: i64| k.clamp(nodes.start, nodes.end);
        clip(self.centre - FAR * self.radius + 1)..clip(self.centre + FAR * self.radius)
    }

    /// The points below the centre, and the others.
    fn split<'a, 'b>(self, points: &'a mut [Slot<'b>]) -> (&'a mut [Slot<'b>], &'a mut [Slot<'b>]) {
        let below = points.partition_point(|(s, _)| s.order() < (self.centre, true));
        points.split_at_mut(below)
    }
}

/// On a block, the sum over all nodes but the `near` ones, as a function of (s − centre)/radius.
struct Field {
    block: Block,
    near: Range<i64>,
    far: Polynomial,
}

fn length(nodes: &Range<i64>) -> f64 {
    (nodes.end - nodes.start) as f64
}

/// Σ w_k/(s − k) over far `nodes`, by 1/(s − k) = −Σ Rⁿxⁿ/(k − c)ⁿ⁺¹ with x = (s − c)/R.
pub(super) fn expand(weights: &Long, block: Block, nodes: Range<i64>) -> Polynomial {
    crate::Interrupt::checkpoint();
    let (width, unit) = (weights.width(), weights.unit);
    let (mut totals, mut term) = (Vec::<Limb>::new(), vec![0; width]);
    let mut error = 0;
    for k in nodes {
        let (weight, negative) = weights.weight(k);
        let (distance, above) = (k.abs_diff(block.centre), k > block.centre);
        let (mut size, mut subtract) = (weight.len(), negative != above);
        term[..size].copy_from_slice(weight);
        let (mut factor, mut start) = (1, 0);
        while size > 0 {
            term[size] = 0;
            limbs::scale(&mut term[..=size], factor, distance);
            size = limbs::significant(&term[..size]);
            if size == 0 {
                break;
            }
            if totals.len() == start {
                totals.resize(start + width, 0);
            }
            limbs::accumulate(&mut totals[start..start + width], &term[..size], subtract);
            (factor, start) = (block.radius as Limb, start + width);
            subtract ^= !above;
            // In quarters of a unit: each term that is kept errs by 3/2.
            error += 6;
        }
        // Those that are left out add up to 9/4.
        error += 9;
    }
    Polynomial {
        coefficients: totals.chunks_mut(width).map(limbs::to_integer).collect(),
        unit,
        error: Mag::units(error, unit - 2),
    }
}

struct Summation<'a> {
    weights: &'a Long,
    precision: u32,
}

impl Summation<'_> {
    /// Whether to expand `nodes` nodes for `points` points, at the price of shifting a polynomial
    /// with `terms` terms. The costs are in nanoseconds, and only their ratios matter.
    fn pays(&self, points: usize, nodes: f64, terms: usize) -> bool {
        let (bits, width) = (f64::from(self.weights.bits), self.weights.width() as f64);
        let direct = 25.0 + width * width;
        let expansion = bits / 2.3 * (14.0 + width);
        let shift = (terms * terms) as f64 / 2.0 * (8.0 + width / 2.0);
        nodes * (points as f64 * direct - expansion) > shift
    }

    /// The field on `block`, given the sum `far` over all but the `nodes`.
    fn field(&self, block: Block, nodes: &Range<i64>, far: Polynomial) -> Field {
        let near = block.near(nodes);
        let chunks: Vec<Range<i64>> = [nodes.start..near.start, near.end..nodes.end]
            .into_iter()
            .flat_map(|side| {
                let starts = side.clone().step_by(CHUNK as usize);
                starts.map(move |k| k..side.end.min(k + CHUNK))
            })
            .collect();
        let parts: Vec<Polynomial> = chunks
            .into_par_iter()
            .map(|nodes| expand(self.weights, block, nodes))
            .collect();
        let far = parts.into_iter().fold(far, Polynomial::plus);
        let noise = Mag::units(2 * far.coefficients.len(), far.unit);
        Field {
            block,
            near,
            far: far.trimmed(noise),
        }
    }

    /// Sums at points that have no field yet.
    fn start(&self, points: &mut [Slot]) {
        let nodes = &self.weights.nodes;
        // Horner's rule costs less than half a term for each bit.
        let saved = length(nodes) - f64::from(self.weights.bits) / 2.0;
        if saved <= 0.0 || !self.pays(points.len() / 2, saved, 0) {
            return points.par_iter_mut().for_each(|(s, sum)| {
                crate::Interrupt::checkpoint();
                **sum = Some(self.weights.at(s, nodes.clone(), self.precision));
            });
        }
        let block = Block::around(points);
        if block.radius <= 2 || length(&block.near(nodes)) <= length(nodes) / 2.0 {
            let field = self.field(block, nodes, Polynomial::zero(self.weights.unit));
            return self.descend(&field, points);
        }
        let (lower, upper) = block.split(points);
        rayon::join(|| self.start(lower), || self.start(upper));
    }

    /// Sums at points in the block of `field`.
    fn descend(&self, field: &Field, points: &mut [Slot]) {
        let visit = |upper: bool, points: &mut [Slot]| {
            let terms = field.far.coefficients.len();
            if field.block.radius > 2 && self.pays(points.len(), length(&field.near) / 2.0, terms) {
                let half = self.field(field.block.half(upper), &field.near, field.far.half(upper));
                self.descend(&half, points);
            } else if !points.is_empty() {
                self.finish(field, points);
            }
        };
        let (lower, upper) = field.block.split(points);
        rayon::join(|| visit(false, lower), || visit(true, upper));
    }

    fn finish(&self, field: &Field, points: &mut [Slot]) {
        let (far, Block { centre, radius }) = (field.far.packed(), field.block);
        points.par_iter_mut().for_each(|(s, sum)| {
            crate::Interrupt::checkpoint();
            let x = Float::with_val(far.argument_bits(), &s.r + (s.j - centre)) >> radius.ilog2();
            let near = self.weights.at(s, field.near.clone(), self.precision);
            **sum = Some(near + far.at(&x, self.precision));
        });
    }
}

/// Encloses Σ w_k/(s − k) over k ≠ j at each position that is given. The results depend on the
/// positions, and not on their order or on the threads.
pub(super) fn cauchy_sums(
    weights: &Long,
    positions: &[Option<Position>],
    precision: u32,
) -> Vec<Option<Ball>> {
    let mut sums = vec![None; positions.len()];
    let slots = positions.iter().zip(&mut sums);
    let mut points: Vec<Slot> = slots
        .filter_map(|(s, sum)| Some((s.as_ref()?, sum)))
        .collect();
    points.par_sort_by_key(|(s, _)| s.order());
    Summation { weights, precision }.start(&mut points);
    sums
}
