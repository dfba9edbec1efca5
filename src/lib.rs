//! Verified numerics on (0, ∞).

mod arith;

/// The release of rug whose types appear in this crate's interface.
pub use rug;

pub use arith::{Ball, Enclosure, Real, decimal};
pub mod rows;
