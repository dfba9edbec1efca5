//! The two questions that are asked of each row.

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::data::{Datum, Entry};
use super::report::{Finding, Measures};
use crate::arith::Ball;
use crate::error::Result;

/// Rows are evaluated in batches of this many, so that their enclosures need not all be kept.
const BATCH: usize = 1 << 14;

pub(super) fn findings(case: &Case, entries: &[Entry]) -> Result<Vec<Finding>> {
    let rounding = case.rounding();
    let mut findings = Vec::with_capacity(entries.len());
    for batch in entries.chunks(BATCH) {
        let data: Vec<&Datum> = batch.iter().flat_map(|entry| &entry.datum).collect();
        let points: Vec<&Ball> = data.iter().map(|datum| &datum.t).collect();
        let sums = exact_sums(case, &points)?;
        let measure = |(datum, sum): (&&Datum, &Ball)| measure(case, &rounding, datum, sum);
        let measures: Vec<Measures> = data.par_iter().zip(&sums).map(measure).collect();
        let mut measures = measures.into_iter();
        findings.extend(batch.iter().map(|entry| Finding {
            line: entry.line,
            t: entry.t.clone(),
            value: entry.value.clone(),
            measures: entry.datum.as_ref().and_then(|_| measures.next()),
        }));
    }
    Ok(findings)
}

/// Encloses the exact truncated sum at each point.
pub(super) fn exact_sums(case: &Case, points: &[&Ball]) -> Result<Vec<Ball>> {
    let values = case.approximant.eval_many(points)?.into_iter();
    let sum = |value: crate::Value| value.sum().expect("a direct value has its sum").clone();
    Ok(values.map(sum).collect())
}

/// Distances are rounded down, so that a row fails only if it certainly does.
fn measure(case: &Case, rounding: &Rounding, datum: &Datum, sum: &Ball) -> Measures {
    let slack = rounding.slack(datum);
    let f = case.f(&datum.t);
    let mut moved = slack.point;
    if moved > case.bound().scaled(-10) {
        moved = moved.min(case.variation(&datum.t, datum.t_radius, &f));
    }
    Measures {
        t: datum.t.mag(),
        deviation: (&datum.value - sum).mig(),
        error: (&datum.value - f).mig(),
        error_limit: case.bound() + slack.arithmetic + slack.value + moved,
        slack,
    }
}
