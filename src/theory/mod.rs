//! The mathematics of the method: maps, hypotheses, grids, samples and error bounds.

mod chart;
mod domain;
mod each_node;
mod ellipse;
mod ends;
mod function;
mod grid;
mod hypotheses;
mod map;
mod nodes;
mod plan;
mod sampler;
mod statement;
mod strip;
#[cfg(test)]
mod tests;
mod theorem;
mod tolerance;
mod truncation;
mod weight;

pub(crate) use chart::{Chart, Locus, SIDES};
pub use domain::Domain;
pub(crate) use each_node::Progress;
pub(crate) use ellipse::Ellipse;
pub use ends::Ends;
pub use function::Function;
pub use grid::Grid;
pub(crate) use grid::require_theorem;
pub(crate) use hypotheses::{EXPONENTS, Purpose, check_constant, check_decay};
pub use hypotheses::{Hypotheses, Status};
pub use map::Map;
pub(crate) use map::{Approach, Extent};
pub use plan::Bound;
pub(crate) use plan::{plan_reach, plan_step};
pub(crate) use sampler::{Sample, Sampler, admit, place};
pub(crate) use statement::as_decimal;
pub(crate) use strip::{Probe, Strip};
pub(crate) use tolerance::{Tolerance, check_precision};
pub(crate) use truncation::Sizes;
pub(crate) use weight::{Weight, drift};
