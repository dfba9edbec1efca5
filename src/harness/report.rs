//! What a check found.

use rug::Float;

use super::allowance::Slack;
pub(super) use super::diagnosis::Explanation;
pub use super::diagnosis::{Coefficient, Diagnosis};
use crate::arith::Mag;
use crate::theory::{Grid, Hypotheses};

/// How a finite row compared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measures {
    pub(super) t: f64,
    /// About the value less the exact sum, and about f(t), in units of the largest sample.
    pub(super) signed: f64,
    pub(super) f: f64,
    /// At most the distance from the exact sum.
    pub(super) deviation: Mag,
    pub(super) slack: Slack,
    /// At most the distance from f.
    pub(super) error: Mag,
    pub(super) error_limit: Mag,
}

impl Measures {
    pub(super) fn is_the_sum(self) -> bool {
        self.deviation <= self.slack.total()
    }

    pub(super) fn is_within_bound(self) -> bool {
        self.error <= self.error_limit
    }

    /// log₂ of the deviation over the slack. It is above 0 just where the row is not the sum.
    pub(super) fn excess(self) -> f64 {
        let excess = self.deviation.over(self.slack.total()).log2();
        match self.is_the_sum() {
            true if self.deviation.is_zero() => f64::NEG_INFINITY,
            true => excess.min(0.0),
            false => excess.max(f64::MIN_POSITIVE),
        }
    }
}

/// The answers for one row. A row without finite numbers has no distances, and fails both questions.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) line: u64,
    pub(super) t: String,
    pub(super) value: String,
    pub(super) measures: Option<Measures>,
}

impl Finding {
    /// Its line in the file, or its place among the points, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The point, as text.
    pub fn t(&self) -> &str {
        &self.t
    }

    /// The code's value, as text.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether both are finite numbers.
    pub fn is_finite(&self) -> bool {
        self.measures.is_some()
    }

    /// The first question: is the value within the bound of f(t), up to rounding? Where the
    /// question is skipped, any finite value is.
    pub fn is_within_bound(&self) -> bool {
        self.measures.is_some_and(Measures::is_within_bound)
    }

    /// The second question: is the value the Sinc sum, up to rounding?
    pub fn is_the_sum(&self) -> bool {
        self.measures.is_some_and(Measures::is_the_sum)
    }

    /// Whether both answers are yes.
    pub fn passed(&self) -> bool {
        self.is_within_bound() && self.is_the_sum()
    }

    /// The distance from f(t), rounded down.
    pub fn error(&self) -> Option<Float> {
        self.measures.map(|m| m.error.to_float())
    }

    /// The distance from the exact sum, rounded down.
    pub fn deviation(&self) -> Option<Float> {
        self.measures.map(|m| m.deviation.to_float())
    }

    /// The deviation that rounding can explain, that of the printed t and value included.
    pub fn allowance(&self) -> Option<Float> {
        self.measures.map(|m| m.slack.total().to_float())
    }
}

/// The result of checking a code's values. It displays as a report for people.
///
/// `H` is `Option<Hypotheses>` on a grid of the code's own, which may be checked without them.
#[derive(Clone, Debug)]
#[must_use = "a code that fails gives a report, not an error: look at `passed`"]
pub struct Report<H = Hypotheses> {
    pub(super) hypotheses: H,
    pub(super) grid: Grid,
    pub(super) bound: Mag,
    /// The precision for which the allowance was derived, unless it was given.
    pub(super) bits: Option<u32>,
    pub(super) findings: Vec<Finding>,
    pub(super) explanation: Option<Explanation>,
    pub(super) caveats: Vec<String>,
}

impl Report<Option<Hypotheses>> {
    /// The report of a check that had hypotheses.
    pub(super) fn with_hypotheses(self) -> Report {
        Report {
            hypotheses: self.hypotheses.expect("the theorem's grid came from them"),
            grid: self.grid,
            bound: self.bound,
            bits: self.bits,
            findings: self.findings,
            explanation: self.explanation,
            caveats: self.caveats,
        }
    }
}

impl<H> Report<H> {
    /// The grid that the code should have used.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The bound on the distance between f and the exact sum. Without hypotheses it is infinite.
    pub fn bound(&self) -> Float {
        self.bound.to_float()
    }

    /// The largest allowance for the code's arithmetic in any row.
    pub fn allowance(&self) -> Float {
        self.largest(|m| m.slack.arithmetic).to_float()
    }

    /// The step that the code used, where one was fitted.
    pub fn fitted_step(&self) -> Option<f64> {
        self.explanation.as_ref()?.fitted_step
    }

    /// The first and the last k of the code's sum, where other limits were fitted.
    pub fn fitted_limits(&self) -> Option<(i64, i64)> {
        self.explanation.as_ref()?.limits
    }

    /// The code's wrong coefficients, where they were read from its values.
    pub fn coefficients(&self) -> &[Coefficient] {
        self.explanation
            .as_ref()
            .map_or(&[], |explanation| &explanation.coefficients)
    }

    /// On a pass, what the check could not have seen.
    pub fn caveats(&self) -> &[String] {
        &self.caveats
    }

    pub(super) fn largest(&self, size: impl Fn(Measures) -> Mag) -> Mag {
        let measures = self.findings.iter().filter_map(|finding| finding.measures);
        measures.map(size).fold(Mag::ZERO, Mag::max)
    }
}

/// The answers for one row of a table of errors.
#[derive(Clone, Debug)]
pub struct TableFinding {
    pub(super) line: u64,
    pub(super) n: u64,
    pub(super) observed: String,
    pub(super) bound: Option<String>,
    pub(super) finite: bool,
    pub(super) observed_agrees: bool,
    pub(super) within_bound: bool,
    pub(super) bound_agrees: bool,
    pub(super) too_small: bool,
    /// Whether a change by a tenth might hide in rounding and the printed digits together.
    pub(super) too_coarse: bool,
    pub(super) true_error: Mag,
    pub(super) true_bound: Mag,
    pub(super) allowance: Mag,
}

impl TableFinding {
    /// Its line in the file, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The theorem's n.
    pub fn n(&self) -> u64 {
        self.n
    }

    /// The table's observed error, as text.
    pub fn observed(&self) -> &str {
        &self.observed
    }

    /// The table's bound as text, if it has that column.
    pub fn bound(&self) -> Option<&str> {
        self.bound.as_deref()
    }

    /// The largest error of the exact sum on the paper's points.
    pub fn expected_error(&self) -> Float {
        self.true_error.to_float()
    }

    /// The bound that the table should have.
    pub fn expected_bound(&self) -> Float {
        self.true_bound.to_float()
    }

    /// How far a code's rounding may raise the observed error.
    pub fn allowance(&self) -> Float {
        self.allowance.to_float()
    }

    /// Whether the error is so near rounding level that a change by a tenth might not be seen.
    /// A much larger one still fails.
    pub fn is_too_small(&self) -> bool {
        self.too_small
    }

    /// Whether the observed error and the bound are right.
    pub fn passed(&self) -> bool {
        self.observed_agrees && self.within_bound && self.bound_agrees
    }
}

/// The result of checking a table of errors. It displays as a report for people.
#[derive(Clone, Debug)]
#[must_use = "a table that fails gives a report, not an error: look at `passed`"]
pub struct TableReport {
    pub(super) hypotheses: Hypotheses,
    pub(super) bits: Option<u32>,
    pub(super) fitted_k: Option<Mag>,
    pub(super) findings: Vec<TableFinding>,
    pub(super) explanation: Option<Explanation>,
}

macro_rules! verdict {
    ($([$($generic:ident)?] $report:ty: $finding:ty, $hypotheses:ty);*) => {$(
        impl<$($generic)?> $report {
            /// Whether every row passed.
            pub fn passed(&self) -> bool {
                self.explanation.is_none()
            }

            /// The rows, in the order given.
            pub fn rows(&self) -> &[$finding] {
                &self.findings
            }

            /// How many rows failed.
            pub fn failed(&self) -> usize {
                self.findings.iter().filter(|row| !row.passed()).count()
            }

            /// The likely cause, or `None` on a pass.
            pub fn diagnosis(&self) -> Option<Diagnosis> {
                self.explanation.as_ref().map(|explanation| explanation.diagnosis)
            }

            /// The diagnosis in words.
            pub fn explanation(&self) -> Option<&str> {
                self.explanation.as_ref().map(|explanation| explanation.text.as_str())
            }

            /// The constants, and what they rest on.
            pub fn hypotheses(&self) -> &$hypotheses {
                &self.hypotheses
            }
        }
    )*};
}

verdict!([H] Report<H>: Finding, H; [] TableReport: TableFinding, Hypotheses);
