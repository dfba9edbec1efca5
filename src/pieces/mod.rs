//! Integrals in pieces, over any interval, and the transforms that rest on them.

mod antiderivative;
mod complex;
mod goal;
mod integrator;
mod plan;
mod point;
mod results;
mod rule;
mod solve;
#[cfg(test)]
mod tests;

pub use antiderivative::{Antiderivative, Values};
pub use integrator::Integrator;
pub use plan::Rule;
pub use point::{ComplexPoint, ToComplexPoint};
pub use results::{Piece, PiecewiseIntegral, Transformed};
