//! Numbers that are known only by a name and their enclosures, such as the zero of a formula.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::arith::Ball;

/// One real number. Two with the same name must be equal.
#[derive(Clone)]
pub(crate) struct Opaque {
    name: Arc<str>,
    enclose: Arc<dyn Fn(u32) -> Ball + Send + Sync>,
}

impl Opaque {
    /// `enclose` gives a ball that holds the number, and that depends on the precision alone.
    pub(crate) fn new(name: &str, enclose: impl Fn(u32) -> Ball + Send + Sync + 'static) -> Self {
        Self {
            name: name.into(),
            enclose: Arc::new(enclose),
        }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// What it counts for in the size of a constant.
    pub(super) fn size(&self) -> usize {
        1 + self.name.len() / 64
    }

    pub(super) fn enclose(&self, precision: u32) -> Ball {
        (self.enclose)(precision)
    }
}

// The enclosures change no state that a caller could see after a panic.
impl std::panic::UnwindSafe for Opaque {}
impl std::panic::RefUnwindSafe for Opaque {}

impl PartialEq for Opaque {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Opaque {}

impl Ord for Opaque {
    fn cmp(&self, other: &Self) -> Ordering {
        self.name.cmp(&other.name)
    }
}

impl PartialOrd for Opaque {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
