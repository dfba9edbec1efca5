//! Verified numerics on (0, ∞).

mod arith;
mod formula;

/// The release of rug whose types appear in this crate's interface.
pub use rug;

pub mod rows;
pub use arith::{Ball, Enclosure, Interval, Real, decimal};
pub use formula::SyntaxError;
