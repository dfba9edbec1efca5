//! A check on one grid, for each way in which a code's values may come.

use std::io::Read;

use super::case::Case;
use super::data::{self, Entry};
use super::evidence::Evidence;
use super::report::{Diagnosis, Report};
use super::{caveats, compare, diagnose, points};
use crate::error::Result;
use crate::rows::{Cell, Reader};
use crate::theory::Hypotheses;

/// A report that may have had to do without hypotheses.
type Found = Result<Report<Option<Hypotheses>>>;

/// A check on the code's own grid, from [`Check::on`](super::Check::on).
///
/// Each method is like that of [`Check`](super::Check) with the same name, and fails as that does.
#[allow(clippy::missing_errors_doc)]
pub struct Trial<'a>(pub(super) Case<'a>);

impl Trial<'_> {
    /// The points that try a code hardest.
    pub fn points(&self) -> Vec<f64> {
        points::hard(&self.0.grid, self.0.settings.bits)
    }

    /// Checks `code` on those points.
    pub fn code(&self, mut code: impl FnMut(f64) -> f64) -> Found {
        self.values(self.points().into_iter().map(|t| (t, code(t))))
    }

    /// Checks pairs of t and value, both taken as exact.
    pub fn values(&self, pairs: impl IntoIterator<Item = (f64, f64)>) -> Found {
        Ok(self.report(&data::from_floats(pairs, &self.0)?))
    }

    /// Checks pairs of an exact t and the value that a code printed for it.
    pub fn printed(&self, pairs: &[(f64, Cell)]) -> Found {
        Ok(self.report(&data::from_answers(pairs, &self.0)?))
    }

    /// Checks the rows of a reader that was made for [`Check::COLUMNS`](super::Check::COLUMNS).
    pub fn rows(&self, rows: &mut Reader<impl Read>) -> Found {
        let (file, is_exact) = (data::File::read(rows)?, self.0.settings.exact_points);
        let inferred = self.report(&file.entries(is_exact, &self.0)?);
        if is_exact || !inferred.passed() || !file.can_show_exact_points() {
            return Ok(inferred);
        }
        // 0.5, 1.0, 1.5 look rounded. Values that match a sum at just those points show otherwise.
        let Ok(entries) = file.entries(true, &self.0) else {
            return Ok(inferred);
        };
        let exact = self.report(&entries);
        let is_shown = match exact.diagnosis() {
            None => true,
            Some(diagnosis) => !diagnosis.may_be_rounded_points() && exact.failed() >= 5,
        };
        Ok(if is_shown { exact } else { inferred })
    }

    fn report(&self, entries: &[Entry]) -> Report<Option<Hypotheses>> {
        let case = &self.0;
        let findings = compare::findings(case, entries);
        let evidence = Evidence::new(entries, &findings);
        let explanation = diagnose::explain(case, &evidence, &findings);
        let caveats = match explanation {
            Some(_) => Vec::new(),
            None => caveats::of(case, &evidence, &findings),
        };
        Report {
            hypotheses: case.hypotheses.clone(),
            grid: case.grid.clone(),
            bound: case.bound,
            bits: case.derived_for(),
            findings,
            explanation,
            caveats,
        }
    }
}

impl Diagnosis {
    /// Whether a right code may seem to have this fault, if its rounded t are taken for exact.
    fn may_be_rounded_points(self) -> bool {
        use Diagnosis::*;
        matches!(
            self,
            Unknown
                | SinglePrecision
                | Rounded
                | WrongSamples
                | ScaledTerms
                | ShiftedTerms
                | Cancellation
                | WrongPoint
        )
    }
}
