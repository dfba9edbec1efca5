//! The two questions that are asked of each row.

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::data::{Datum, Entry};
use super::report::{Finding, Measures};
use crate::arith::{Ball, Enclosure};

/// Rows are evaluated in batches of this many, so that their enclosures need not all be kept.
const BATCH: usize = 1 << 14;

pub(super) fn findings(case: &Case, entries: &[Entry]) -> Vec<Finding> {
    let rounding = Rounding::of(case);
    let exact_sums = case.exact_sums();
    let mut findings = Vec::with_capacity(entries.len());
    for batch in entries.chunks(BATCH) {
        let data: Vec<&Datum> = batch.iter().flat_map(|entry| &entry.datum).collect();
        let points: Vec<&Ball> = data.iter().map(|datum| &datum.t).collect();
        let sums = exact_sums(&points);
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
    findings
}

/// Distances are rounded down, so that a row fails only if it certainly does.
fn measure(case: &Case, rounding: &Rounding, datum: &Datum, sum: &Ball) -> Measures {
    let slack = rounding.slack(datum);
    let f = case.f(&datum.t);
    let mut moved = slack.point;
    if moved > case.bound.scaled(-10) {
        moved = moved.min(case.variation(&datum.t, datum.t_radius, &f));
    }
    Measures {
        t: datum.t.midpoint().to_f64(),
        signed: case.relative(&(&datum.value - sum)),
        f: if f.is_finite() {
            case.relative(&f)
        } else {
            0.0
        },
        deviation: (&datum.value - sum).mig(),
        error: (&datum.value - &f).mig(),
        error_limit: case.bound + slack.arithmetic + slack.value + moved,
        slack,
    }
}
