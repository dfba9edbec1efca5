//! Special functions. FLINT gives their values at points, and `functions/` holds all else that is
//! known of each. `docs/proofs/special.md` derives the bounds.

mod cell;
mod domain;
mod facts;
mod flint;
mod functions;
#[cfg(all(test, feature = "special"))]
pub(crate) mod tests;

pub(crate) use domain::{Obstacle, Singular};
pub(crate) use facts::{Extent, Kind, Place, Special, Truncation};
pub(crate) use functions::{HELPERS, PUBLIC, reciprocal};
