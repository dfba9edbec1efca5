//! The Gauss–Legendre rule on one stretch of a path: its nodes, its error and its sum.
//! `docs/proofs/pieces.md` derives the bounds.

mod ellipse;
mod nodes;
mod stretch;
mod sum;
#[cfg(test)]
mod tests;

pub(super) use ellipse::{Ellipse, RATIOS, most_nodes};
pub(super) use nodes::DECAY_BITS;
pub(super) use stretch::{Chart, Path, Sampler, Series, Stretch};
pub(super) use sum::{Progress, price, sums};
