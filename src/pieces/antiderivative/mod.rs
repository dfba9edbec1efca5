//! Antiderivatives: polynomials on the pieces of an integral.
//! `docs/proofs/antiderivatives.md` has the method.

mod curve;
mod fit;
mod function;
mod quantile;
mod segment;
mod values;

pub use function::{Antiderivative, Values};
pub(super) use values::Problem;
