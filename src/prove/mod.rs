//! The prover: from a formula to the constants of the theorem. `docs/proofs/prover.md` has the method.

mod attempt;
mod boxes;
mod candidates;
mod centred;
mod edge;
mod estimate;
mod field;
mod order;
mod probe;
mod profile;
mod prover;
mod quotient;
mod refute;
mod request;
mod rings;
mod search;
mod setup;
mod shape;
mod sheets;
#[cfg(test)]
pub(crate) mod tests;
mod verdict;

pub(crate) use probe::{FormulaProbe, range_on};
pub use prover::Prover;
pub(crate) use request::Usage;
pub use setup::Setup;
