//! A limit on the prover's work that does not depend on the clock.

use std::cell::Cell;

/// Units of work. One is about an operation on a complex box in binary64.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    pub(super) fn new(units: usize) -> Self {
        Self(Cell::new(units))
    }

    pub(super) fn spend(&self, units: usize) {
        self.0.set(self.0.get().saturating_sub(units));
    }

    pub(super) fn left(&self) -> usize {
        self.0.get()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left() == 0
    }
}
