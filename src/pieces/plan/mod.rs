//! Cutting an integral into pieces, each with the proof that its rule needs.
//! `docs/proofs/pieces.md` has the method.

mod branches;
mod ends;
mod fit;
mod inverse;
mod local;
mod middle;
mod planner;
mod span;
mod turned;
mod waves;
mod zeros;

pub(super) use inverse::Transform;
pub use planner::Rule;
pub(super) use planner::{Part, Planner};
