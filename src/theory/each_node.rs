//! Running a fallible job at every node, on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::grid::Grid;
use crate::error::{Error, Result};

/// A callback `report(done, total)`.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

impl Grid {
    /// The results of `job` from k = −M to N, or the failure with the least k.
    pub(crate) fn at_each_node<T: Send>(
        &self,
        progress: Option<Progress>,
        job: impl Fn(i64) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (done, first_failure) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
        // Nodes after a failure are skipped and those before it are not, so that the failure
        // reported is the first, whatever the threads did.
        let run = |i: usize| {
            crate::Interrupt::checkpoint();
            let outcome = (i < first_failure.load(Ordering::Relaxed))
                .then(|| job(self.indices().start() + i as i64))?;
            match (&outcome, progress) {
                (Err(_), _) => _ = first_failure.fetch_min(i, Ordering::Relaxed),
                (Ok(_), Some(report)) => {
                    report(done.fetch_add(1, Ordering::Relaxed) + 1, self.samples())
                }
                (Ok(_), None) => {}
            }
            Some(outcome.map_err(Box::new))
        };
        // Without the fuse, an interrupt would unwind from nearly every node in turn.
        let nodes = (0..self.samples()).into_par_iter();
        let outcomes: Vec<Option<Result<T, Box<Error>>>> = nodes.map(run).panic_fuse().collect();
        outcomes
            .into_iter()
            .flatten()
            .collect::<Result<_, _>>()
            .map_err(|error| *error)
    }
}
