//! The settings of a check, and the ways to run it.

use std::io::Read;

use super::case::Case;
use super::report::{Report, TableReport};
use super::settings::{Settings, require_plain};
use super::trial::Trial;
use super::{points, table};
use crate::arith::Real;
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::rows::{Cell, Column, Reader};
use crate::theory::{Bound, Function, Grid, Hypotheses, Map};

/// What a code is checked against. With no settings: a binary64 code for the map `log1p`.
#[must_use]
pub struct Check<'a>(pub(super) Settings<'a>);

impl<'a> Check<'a> {
    /// The columns of a code's output: t and the value.
    pub const COLUMNS: [Column; 2] = [Column::T, Column::APPROXIMATION];
    /// The columns of a table of errors: n, the observed error, and perhaps the bound.
    pub const TABLE_COLUMNS: [Column; 3] = table::COLUMNS;

    /// A check of codes that approximate `function`.
    pub fn new(function: &'a dyn Function) -> Self {
        Self(Settings {
            function,
            map: None,
            hypotheses: None,
            bound: None,
            bits: 53,
            allowance: None,
            exact_points: false,
            unknown_k: false,
        })
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(mut self, map: Map) -> Self {
        self.0.map = Some(map);
        self
    }

    /// The constants, whose α, β and d fix the code's grid. Only an example can do without them.
    pub fn hypotheses(mut self, hypotheses: Hypotheses) -> Self {
        self.0.hypotheses = Some(hypotheses);
        self
    }

    /// The error bound to compare with, in place of the theorem's on its grid and the sharp one on others.
    pub fn bound(mut self, bound: Bound) -> Self {
        self.0.bound = Some(bound);
        self
    }

    /// The bits in the significand of the code's numbers, from 8 to 16,384: 24 for binary32.
    pub fn bits(mut self, bits: u32) -> Self {
        self.0.bits = bits;
        self
    }

    /// Allows this absolute rounding error, in place of the derived allowance. The rounding of
    /// printed numbers is still added.
    ///
    /// # Errors
    /// If it is negative or not a constant.
    pub fn allow(mut self, error: impl ToReal) -> Result<Self> {
        let error: Real = error.to_real()?;
        if !error.is_zero() && !error.is_positive() {
            return Err(Error::out_of_range("the allowance", error, "at least 0"));
        }
        self.0.allowance = Some(error.to_ball(64).mag());
        Ok(self)
    }

    /// Takes each t in a file as exact, whatever its format suggests.
    pub fn exact_points(mut self, exact: bool) -> Self {
        self.0.exact_points = exact;
        self
    }

    /// Lets a table's bounds rest on another K than that of the hypotheses, the same in all rows.
    pub fn unknown_k(mut self, unknown: bool) -> Self {
        self.0.unknown_k = unknown;
        self
    }

    /// Checks `code`, which should give the theorem's sum for this `n`, on [`points`](Self::points).
    ///
    /// # Errors
    /// If a setting is out of range, the hypotheses are missing, or f contradicts them. A code
    /// that fails is no error: see [`Report::passed`].
    pub fn code(&self, n: u64, mut code: impl FnMut(f64) -> f64) -> Result<Report> {
        self.values(n, self.points(n)?.into_iter().map(|t| (t, code(t))))
    }

    /// The points that try a code hardest, in ascending order: the paper's 201, those on, beside
    /// and midway between the nodes to both ends of the grid, and some where eᵗ overflows.
    ///
    /// # Errors
    /// If `n` is out of range or the hypotheses are missing.
    pub fn points(&self, n: u64) -> Result<Vec<f64>> {
        let grid = Grid::theorem(&self.0.constants(n)?, n)?;
        Ok(points::hard(&grid, self.0.bits))
    }

    /// Checks pairs of t and value, both taken as exact.
    ///
    /// # Errors
    /// As for [`code`](Self::code), or if there is no pair or a t is negative.
    pub fn values(&self, n: u64, pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Report> {
        self.trial(n)?.values(pairs).map(Report::with_hypotheses)
    }

    /// Checks pairs of an exact t and the value that a code printed for it.
    ///
    /// # Errors
    /// As for [`values`](Self::values).
    pub fn printed(&self, n: u64, pairs: &[(f64, Cell)]) -> Result<Report> {
        self.trial(n)?.printed(pairs).map(Report::with_hypotheses)
    }

    /// Checks a text table of t and value, in any form that [`rows`](crate::rows) reads.
    ///
    /// # Errors
    /// As for [`values`](Self::values), or if the table cannot be read.
    pub fn file(&self, n: u64, input: impl Read) -> Result<Report> {
        self.rows(n, &mut Reader::new(input, &Self::COLUMNS)?)
    }

    /// Checks the rows of a reader that was made for [`Check::COLUMNS`].
    ///
    /// # Errors
    /// As for [`file`](Self::file).
    pub fn rows(&self, n: u64, rows: &mut Reader<impl Read>) -> Result<Report> {
        self.trial(n)?.rows(rows).map(Report::with_hypotheses)
    }

    /// Checks a text table of n, the largest error on the paper's 201 points and, optionally, the
    /// bound.
    ///
    /// ```
    /// use certsinc::{Example, harness::Check};
    ///
    /// let check = Check::new(&Example::F3);
    /// assert!(check.table("n,observed\n22,2.65e-5\n".as_bytes())?.passed());
    /// assert!(!check.table("n,observed\n22,2.92e-5\n".as_bytes())?.passed());
    /// # Ok::<(), certsinc::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`file`](Self::file), or if an n is not a whole number in range.
    pub fn table(&self, input: impl Read) -> Result<TableReport> {
        self.table_rows(&mut Reader::new(input, &Self::TABLE_COLUMNS)?)
    }

    /// Checks the rows of a reader that was made for [`Check::TABLE_COLUMNS`].
    ///
    /// # Errors
    /// As for [`table`](Self::table).
    pub fn table_rows(&self, rows: &mut Reader<impl Read>) -> Result<TableReport> {
        table::check(&self.0, rows)
    }

    /// A check on any grid under any map. Without [`hypotheses`](Self::hypotheses), it asks only
    /// whether the values are the Sinc sum.
    ///
    /// ```
    /// use certsinc::harness::{Check, Diagnosis};
    /// use certsinc::{Domain, Formula, Grid, Map};
    ///
    /// let f = Formula::parse("1/(1+t^2)")?;
    /// let grid = Grid::new(Map::Sinh, &Domain::of(Map::Sinh), 0.5, 10, 10)?;
    /// let report = Check::new(&f).on(grid)?.code(|t| 1.0 / (1.0 + t * t))?;
    /// assert_eq!(report.diagnosis(), Some(Diagnosis::ReturnsF));
    /// # Ok::<(), certsinc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a setting is out of range, the grid has over 200,001 nodes or does not suit the
    /// hypotheses, or f cannot be sampled or contradicts them.
    pub fn on(&self, grid: Grid) -> Result<Trial<'_>> {
        self.0.check_bits()?;
        self.0.hypotheses.iter().try_for_each(require_plain)?;
        if grid.samples() > 200_001 {
            return Err(Error::out_of_range(
                "M + N",
                grid.samples() - 1,
                "at most 200000 in a check",
            ));
        }
        Case::new(&self.0, grid, self.0.hypotheses.clone()).map(Trial)
    }

    fn trial(&self, n: u64) -> Result<Trial<'_>> {
        Case::for_n(&self.0, n).map(Trial)
    }
}
