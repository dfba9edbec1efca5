//! Reading a failure's pattern from the values, in plain floats.
//!
//! A guess counts only if it reproduces every row, and if the rows fail clearly enough that it
//! would not do so by chance. The verdict never rests on this module.

#![expect(
    clippy::type_complexity,
    reason = "tables of rules read best with their types in place"
)]

mod coefficients;
mod guess;
mod kernels;
mod least_squares;
mod limits;
mod local;
mod model;
mod outputs;
mod reading;
mod rows;
mod samples;
mod sincs;

use super::case::Case;
use super::evidence::Evidence;
use super::report::Explanation;
use rows::Rows;

/// Beyond this many samples, only the limits and the coefficients at the nodes are looked at.
const MOST_SAMPLES: usize = 3000;

/// Why the rows fail, if a pattern shows. The more a guess explains with less, the earlier it comes.
/// `other_step` fits h, which is slow, and so waits for the simplest guesses.
pub(super) fn explain(
    case: &Case,
    evidence: &Evidence,
    other_step: impl FnOnce() -> Option<Explanation>,
) -> Option<Explanation> {
    let rows = &Rows::new(case, evidence);
    let is_short = case.grid.samples() <= MOST_SAMPLES;
    let if_short = |explain: fn(&Rows) -> Option<Explanation>| is_short.then(|| explain(rows))?;
    outputs::explain(rows)
        .or_else(|| guess::right(rows))
        .or_else(|| if_short(samples::explain))
        .or_else(other_step)
        .or_else(|| if_short(coefficients::few))
        .or_else(|| local::explain(rows))
        .or_else(|| if_short(sincs::explain))
        .or_else(|| coefficients::all(rows))
        .or_else(|| local::cancellation(rows))
        .or_else(|| local::between_nodes(rows))
}

/// Which points would show the code's coefficients, if the rows do not have them.
pub(super) fn points_to_add(case: &Case, evidence: &Evidence) -> Option<String> {
    let rows = Rows::new(case, evidence);
    let nodes = rows.at_nodes();
    let lacking = case.grid.indices().filter(|k| !nodes.contains_key(k));
    reading::advice(&rows, &lacking.collect::<Vec<_>>())
}
