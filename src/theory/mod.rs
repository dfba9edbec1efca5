//! The mathematics of the method: maps, hypotheses, grids, samples and error bounds.

mod domain;
mod each_node;
mod ends;
mod function;
mod grid;
mod hypotheses;
mod map;
mod nodes;
mod plan;
mod sampler;
mod strip;
#[cfg(test)]
mod tests;
mod theorem;
mod tolerance;
mod truncation;
mod weight;

pub(crate) use domain::Ellipse;
pub(crate) use each_node::Progress;
pub use ends::Ends;
pub use function::Function;
pub use grid::Grid;
pub(crate) use hypotheses::check_constant;
pub use hypotheses::{Hypotheses, Status};
pub use map::Map;
pub use plan::Bound;
pub(crate) use plan::{plan_reach, plan_step};
pub(crate) use sampler::{Sample, Sampler, admit, place};
pub(crate) use strip::{Probe, Purpose, Strip};
pub(crate) use tolerance::{Tolerance, check_precision};
pub(crate) use truncation::{Sizes, Truncation};
pub(crate) use weight::Weight;
