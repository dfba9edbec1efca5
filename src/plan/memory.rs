//! The limit on the memory that an approximant or a table may take.

use std::fmt::Display;

use crate::error::{Error, Result};

/// A limit in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Memory(pub(crate) u64);

impl Memory {
    /// The limit unless the caller says otherwise.
    pub(crate) const DEFAULT: Self = Self(1 << 30);

    /// About the bytes of a ball with `bits` bits, the allocator's own included.
    pub(crate) fn of_ball(bits: u32) -> f64 {
        f64::from(bits.max(64)) / 8.0 + 72.0
    }

    /// Refuses `what`, which would take `bytes`, if that is too many.
    pub(crate) fn check(self, bytes: f64, what: impl Display, advice: &str) -> Result<()> {
        if bytes <= self.0 as f64 {
            return Ok(());
        }
        let mebibytes = |bytes: f64| (bytes / f64::from(1 << 20)).ceil();
        Err(Error::Limit(format!(
            "{what} would take about {} MiB or more, and the memory limit is {} MiB; {advice}",
            mebibytes(bytes),
            mebibytes(self.0 as f64),
        )))
    }
}
