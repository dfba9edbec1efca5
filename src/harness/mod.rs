//! Checking another code's Sinc approximation.
//!
//! A [`Check`] asks two questions of each value. Is it within the theorem's bound of f(t)? Is it
//! the Sinc sum that it claims to be, up to rounding? On a failure it recomputes the sum as each
//! known mistake would, and names the one that gives the same values. `docs/harness.md` derives
//! the allowance for rounding.
//!
//! ```
//! use std::f64::consts::PI;
//!
//! use certsinc::Example;
//! use certsinc::harness::{Check, Diagnosis};
//!
//! // f2 under log1p with n = 20, where the theorem has M = 20 and N = 10.
//! let code = |last: i32, t: f64| -> f64 {
//!     let f = |t: f64| t.exp_m1().sqrt() * (-1.5 * t).exp();
//!     let sinc = |y: f64| if y == 0.0 { 1.0 } else { y.sin() / y };
//!     let h = (PI * 3.0 / (0.5 * 20.0)).sqrt();
//!     let s = (t + (-(-t).exp_m1()).ln()) / h;
//!     let term = |k: f64| f((k * h).exp().ln_1p()) * sinc(PI * (s - k));
//!     (-20..=last).map(f64::from).map(term).sum()
//! };
//! let check = Check::new(&Example::F2);
//!
//! let report = check.code(20, |t| code(10, t))?;
//! assert!(report.passed(), "{report}");
//!
//! let report = check.code(20, |t| code(9, t))?;
//! assert_eq!(report.diagnosis(), Some(Diagnosis::LimitOffByOne));
//! # Ok::<(), certsinc::Error>(())
//! ```

mod allowance;
mod case;
mod caveats;
mod compare;
mod data;
mod diagnose;
mod mistake;
mod points;
mod report;
mod single;
mod step;
mod sum;
mod table;
mod text;

use std::io::Read;

use crate::arith::{Mag, Real};
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::rows::{Cell, Column, Reader};
use crate::theory::{Bound, Function, Grid, Hypotheses, Map};
use case::Case;
use data::Entry;
pub use report::{Diagnosis, Finding, Report, TableFinding, TableReport};

/// The most rows that one check takes.
const MOST_ROWS: usize = 1_000_000;

/// What a code is checked against. With no settings: a binary64 code for the map `log1p`.
#[must_use]
pub struct Check<'a> {
    function: &'a dyn Function,
    map: Option<Map>,
    hypotheses: Option<Hypotheses>,
    bound: Bound,
    bits: u32,
    allowance: Option<Mag>,
    exact_points: bool,
    unknown_k: bool,
}

impl<'a> Check<'a> {
    /// The columns of a code's output: t and the value.
    pub const COLUMNS: [Column; 2] = [Column::T, Column::APPROXIMATION];
    /// The columns of a table of errors: n, the observed error, and perhaps the bound.
    pub const TABLE_COLUMNS: [Column; 3] = table::COLUMNS;

    /// A check of codes that approximate `function`.
    pub fn new(function: &'a dyn Function) -> Self {
        Self {
            function,
            map: None,
            hypotheses: None,
            bound: Bound::Theorem,
            bits: 53,
            allowance: None,
            exact_points: false,
            unknown_k: false,
        }
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(mut self, map: Map) -> Self {
        self.map = Some(map);
        self
    }

    /// The constants, whose α, β and d fix the code's grid. Only an example can do without them.
    pub fn hypotheses(mut self, hypotheses: Hypotheses) -> Self {
        self.hypotheses = Some(hypotheses);
        self
    }

    /// The error bound to compare with, in place of the theorem's.
    pub fn bound(mut self, bound: Bound) -> Self {
        self.bound = bound;
        self
    }

    /// The bits in the significand of the code's numbers, from 8 to 16,384: 24 for binary32.
    pub fn bits(mut self, bits: u32) -> Self {
        self.bits = bits;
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
        self.allowance = Some(error.to_ball(64).mag());
        Ok(self)
    }

    /// Takes each t in a file as exact, whatever its format suggests.
    pub fn exact_points(mut self, exact: bool) -> Self {
        self.exact_points = exact;
        self
    }

    /// Lets a table's bounds rest on another K than that of the hypotheses, the same in all rows.
    pub fn unknown_k(mut self, unknown: bool) -> Self {
        self.unknown_k = unknown;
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
        let grid = Grid::theorem(&self.constants(n)?, n)?;
        Ok(points::hard(&grid, self.bits))
    }

    /// Checks pairs of t and value, both taken as exact.
    ///
    /// # Errors
    /// As for [`code`](Self::code), or if there is no pair or a t is negative.
    pub fn values(&self, n: u64, pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Report> {
        let case = Case::new(self, n)?;
        let entries = data::from_floats(pairs, case.precision)?;
        report(&case, &entries)
    }

    /// Checks pairs of an exact t and the value that a code printed for it.
    ///
    /// # Errors
    /// As for [`values`](Self::values).
    pub fn printed(&self, n: u64, pairs: &[(f64, Cell)]) -> Result<Report> {
        let case = Case::new(self, n)?;
        report(&case, &data::from_answers(pairs, case.precision)?)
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
        let case = Case::new(self, n)?;
        let file = data::File::read(rows)?;
        let judge = |exact| report(&case, &file.entries(exact, case.precision)?);
        let inferred = judge(self.exact_points)?;
        if self.exact_points || !inferred.passed() || !file.can_show_exact_points() {
            return Ok(inferred);
        }
        // 0.5, 1.0, 1.5 look rounded. Values that match a sum at just those points show otherwise.
        let exact = judge(true)?;
        let is_shown = match exact.diagnosis() {
            None => true,
            // A right code may have points that are binary32 numbers.
            Some(Diagnosis::Unknown | Diagnosis::SinglePrecision) => false,
            Some(_) => exact.failed() >= 5,
        };
        Ok(if is_shown { exact } else { inferred })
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
        table::check(self, rows)
    }

    /// The hypotheses, once the settings are known to be in range.
    fn constants(&self, n: u64) -> Result<Hypotheses> {
        if !(8..=16_384).contains(&self.bits) {
            return Err(Error::out_of_range("bits", self.bits, "from 8 to 16384"));
        }
        if !(1..=100_000).contains(&n) {
            return Err(Error::out_of_range("n", n, "from 1 to 100000 in a check"));
        }
        let known = || self.function.known_hypotheses(self.map.unwrap_or_default());
        let hypotheses = self.hypotheses.clone().or_else(known).ok_or_else(|| {
            Error::Invalid("give the hypotheses: their α, β and d fix the code's grid".to_owned())
        })?;
        if *hypotheses.scale() != 1.into() || hypotheses.ends().is_some() {
            return Err(Error::Invalid(
                "these hypotheses describe a scaled remainder, and the code samples f itself; \
                 give those for the code's own α, β and d"
                    .to_owned(),
            ));
        }
        Ok(hypotheses)
    }
}

fn report(case: &Case, entries: &[Entry]) -> Result<Report> {
    let findings = compare::findings(case, entries)?;
    let evidence = diagnose::Evidence::new(entries, &findings);
    let explanation = diagnose::explain(case, &evidence, &findings);
    let caveats = match explanation {
        Some(_) => Vec::new(),
        None => caveats::of(case, &evidence, &findings),
    };
    Ok(Report {
        hypotheses: case.hypotheses().clone(),
        grid: case.approximant.grid().clone(),
        bound: case.bound(),
        bits: case.derived_for(),
        findings,
        explanation,
        caveats,
    })
}
