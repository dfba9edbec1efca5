//! What a check that passed could not have seen.

use super::case::Case;
use super::evidence::Evidence;
use super::report::{Diagnosis, Finding};
use super::text::{ascending, short, span};
use super::unseen;
use crate::arith::{Ball, Enclosure};

pub(super) fn of(case: &Case, evidence: &Evidence, findings: &[Finding]) -> Vec<String> {
    let measures = || findings.iter().filter_map(|finding| finding.measures);
    let mut caveats = Vec::new();
    let blurred = measures().filter(|m| m.slack.printing() > m.slack.arithmetic.scaled(3));
    let blurred = blurred.count();
    if blurred > 0 {
        let slacks = ascending(measures().map(|m| m.slack.total()));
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
            (f64::from(case.settings.bits) * std::f64::consts::LOG10_2).ceil() + 1.0,
        ));
    }
    let hidden = unseen::terms(case, evidence);
    let is_weak = blurred > 0 || case.derived_for() != Some(53) || findings.len() < 20;
    if is_weak {
        caveats.extend(kinds_unseen(case, evidence));
    }
    let places = evidence
        .0
        .iter()
        .map(|clue| case.recipe.place(&clue.datum.t));
    let (least, most) = places.fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), s| {
        (a.min(s), b.max(s))
    });
    let (first, last) = case.grid.indices().into_inner();
    let nodes = [first, last].map(|k| case.grid.node(k, 64).midpoint().to_f64());
    // Binary64 has no points for the nodes that are too near an end.
    let is_reachable = |t: f64| t.is_finite() && case.is_inside(&Ball::from_f64(t, case.precision));
    let margin = 0.7 / case.recipe.nodes.step.to_f64();
    if least > first as f64 + margin && is_reachable(nodes[0])
        || most < last as f64 && is_reachable(nodes[1])
    {
        let ((least, most), (first, last)) =
            (span(measures().map(|m| m.t)), span(nodes.into_iter()));
        caveats.push(format!(
            "The points run from t = {least} to {most}, and the nodes from {first} to {last}. The \
             error beyond the points, where it is often largest, was not seen."
        ));
    }
    if hidden.is_some() && !is_weak && case.grid.samples() < 5000 {
        caveats.extend(hidden.into_iter().chain(kinds_unseen(case, evidence)));
    } else {
        caveats.extend(hidden);
    }
    caveats
}

/// The kinds of mistake that would have passed on a thousand of these rows as well.
fn kinds_unseen(case: &Case, evidence: &Evidence) -> Option<String> {
    let mistakes = evidence.thinned(1000).mistakes(case);
    let mut kinds: Vec<Diagnosis> = Vec::new();
    for kind in mistakes.into_iter().map(|mistake| mistake.diagnosis()) {
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    let kinds: Vec<String> = kinds.iter().map(Diagnosis::to_string).collect();
    let kinds = Some(kinds.join(", ")).filter(|kinds| !kinds.is_empty())?;
    Some(format!(
        "Some mistakes of these kinds might have passed too: {kinds}."
    ))
}
