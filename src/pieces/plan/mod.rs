//! Cutting an integral into pieces, each with the proof that its rule needs.
//! `docs/proofs/pieces.md` has the method.

mod branches;
mod coordinate;
mod ends;
mod fit;
mod inverse;
mod lifted;
mod local;
mod middle;
mod paths;
mod planner;
mod sign;
mod span;
mod turned;
mod waves;
mod zeros;

pub(super) use coordinate::Local;
pub(super) use inverse::Transform;
pub use planner::Rule;
pub(super) use planner::{Part, Planner, Turning};
pub(super) use sign::is_never_negative;
