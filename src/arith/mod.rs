//! Arithmetic that never loses a point: enclosures, exact constants and decimal output.

mod ball;
mod complex;
mod decimal;
pub(crate) mod elementary;
mod enclosure;
mod interval;
pub(crate) mod limbs;
mod logarithms;
mod mag;
pub(crate) mod polynomial;
mod real;
#[cfg(test)]
pub(crate) mod tests;

pub use ball::Ball;
pub(crate) use complex::Complex;
pub use decimal::decimal;
pub(crate) use elementary::Elementary;
pub use enclosure::Enclosure;
pub use interval::Interval;
pub(crate) use mag::Mag;
pub(crate) use real::Opaque;
pub use real::Real;
