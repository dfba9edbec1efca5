//! The approximant: building it, and evaluating it.

mod approximant;
mod builder;
mod point;
mod samples;
mod sum;
mod value;

pub use approximant::Approximant;
pub use builder::Builder;
pub use point::Point;
pub use samples::{SampleRadii, Samples};
pub use value::Value;
