//! The approximant: building it, and evaluating it.

mod approximant;
mod builder;
mod evaluate;
mod point;
mod relative;
mod samples;
mod sum;
mod table;
#[cfg(test)]
mod tests;
mod value;

pub use approximant::Approximant;
pub use builder::Builder;
pub use point::Point;
pub use samples::{SampleRadii, Samples};
pub(crate) use sum::Sum;
pub use table::Table;
pub(crate) use table::{Row, TERMS, chebyshev_points, interpolate, whole};
pub use value::Value;
