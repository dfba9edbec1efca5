//! What a check that passed could not have seen.

use super::case::Case;
use super::diagnose::Evidence;
use super::report::{Diagnosis, Finding};
use super::text::short;
use crate::arith::Mag;

pub(super) fn of(case: &Case, evidence: &Evidence, findings: &[Finding]) -> Vec<String> {
    let measures = || findings.iter().filter_map(|finding| finding.measures);
    let mut caveats = Vec::new();
    let blurred = measures().filter(|m| m.slack.printing() > m.slack.arithmetic.scaled(3));
    let blurred = blurred.count();
    if blurred > 0 {
        let mut slacks: Vec<Mag> = measures().map(|m| m.slack.total()).collect();
        slacks.sort_by(|a, b| a.log2().total_cmp(&b.log2()));
        let by_t = measures().filter(|m| m.slack.point > m.slack.value).count();
        caveats.push(format!(
            "Too few digits weaken the check in {blurred} of {} rows. It could not have seen \
             deviations below {} in half of the rows, or below {} in the weakest. Print {} with \
             {} significant digits.",
            slacks.len(),
            short(slacks[slacks.len() / 2]),
            short(slacks[slacks.len() - 1]),
            if by_t > 0 {
                "t and the value"
            } else {
                "the value"
            },
            (f64::from(case.check.bits) * std::f64::consts::LOG10_2).ceil() + 1.0,
        ));
    }
    if blurred > 0 || case.derived_for() != Some(53) || findings.len() < 20 {
        caveats.extend(unseen(case, evidence));
    }
    let least = measures().map(|m| m.t).fold(Mag::INFINITY, Mag::min);
    let most = measures().map(|m| m.t).fold(Mag::ZERO, Mag::max);
    let grid = case.approximant.grid();
    let [first, last] = [grid.indices().start(), grid.indices().end()].map(|k| grid.node(*k, 64));
    if least > first.mag().scaled(1) || most < last.mig() {
        caveats.push(format!(
            "The points run from t = {} to {}, and the nodes from {} to {}. The error beyond the \
             points, where it is often largest, was not seen.",
            short(least),
            short(most),
            short(first.mag()),
            short(last.mag()),
        ));
    }
    caveats
}

/// The kinds of mistake that would have passed on these rows as well.
fn unseen(case: &Case, evidence: &Evidence) -> Option<String> {
    let mistakes = evidence.thinned(1000).mistakes(case);
    let mut kinds: Vec<Diagnosis> = Vec::new();
    for kind in mistakes.into_iter().map(|mistake| mistake.diagnosis()) {
        if kind != Diagnosis::Unknown && !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    let kinds: Vec<String> = kinds.iter().map(Diagnosis::to_string).collect();
    let kinds = Some(kinds.join(", ")).filter(|kinds| !kinds.is_empty())?;
    Some(format!(
        "Some mistakes of these kinds would have passed too: {kinds}."
    ))
}
