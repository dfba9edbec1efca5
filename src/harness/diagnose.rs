//! Naming the mistake behind a failure.

use super::case::Case;
use super::evidence::Evidence;
use super::mistake::Mistake;
use super::report::{Diagnosis, Explanation, Finding};
use super::text::{count, short, span};
use super::{pattern, single, step};
use crate::arith::{Ball, Enclosure, Mag};
use crate::rows::Cell;

/// Why the rows fail, or `None` if they pass.
pub(super) fn explain(
    case: &Case,
    evidence: &Evidence,
    findings: &[Finding],
) -> Option<Explanation> {
    let finite = explain_finite(case, evidence);
    let missing = || findings.iter().filter(|finding| !finding.is_finite());
    if missing().next().is_none() {
        return finite;
    }
    let mut text = format!(
        "There is no finite number in {}.",
        count(missing().count(), "row")
    );
    let points = missing().map(|finding| finding.t.parse().unwrap_or(f64::NAN));
    let is_empty = |finding: &Finding| finding.value == Cell::Empty.to_string();
    let hint = match findings.iter().all(is_empty) {
        true => Some(
            "Every value is empty: fill that column, or choose another with --columns. Some programs write NaN as an empty cell.",
        ),
        false => non_finite_hint(case, &points.collect::<Vec<_>>(), evidence),
    };
    if let Some(hint) = hint {
        text = format!("{text} {hint}");
    }
    if let Some(finite) = &finite {
        text = format!("{text} Finite rows fail too. {}", finite.text);
    }
    Some(Explanation {
        diagnosis: Diagnosis::NonFinite,
        text,
        ..finite.unwrap_or_else(|| Explanation::new(Diagnosis::NonFinite, ""))
    })
}

/// What the points without a value have in common, if the others show that it matters.
fn non_finite_hint(case: &Case, points: &[f64], evidence: &Evidence) -> Option<&'static str> {
    let overflows = |t: f64| {
        case.grid.map().name().contains("log1p") | case.grid.map().has_theorem()
            && t.is_finite()
            && t > 709.0
    };
    let is_tiny = |t: f64| t > 0.0 && t < 2.3e-16;
    let at_end = |t: f64| t.is_finite() && case.is_at_end(&Ball::from_f64(t, case.precision));
    let on_node = |t: f64| {
        let s = case.recipe.place(&Ball::rounded(t, case.precision));
        t.is_finite() && s.abs() < 1e9 && (s - s.round()).abs() < 1e-11
    };
    if points.iter().all(|t| t.is_nan()) {
        None
    } else if evidence.0.is_empty() {
        Some(
            "One sample that is not finite spoils every value: look at f and the map at the outermost nodes, where they may overflow, underflow or round to an end.",
        )
    } else if points.iter().copied().all(at_end) {
        Some("All lie at an end of the interval, where x is infinite and the sum is 0.")
    } else if points.iter().all(|&t| is_tiny(t) || overflows(t))
        && points.iter().copied().any(is_tiny)
    {
        Some(
            "Some lie where exp(t) rounds to 1, so that log(exp(t)-1) is infinite: invert the map with expm1, as in t + log(-expm1(-t)).",
        )
    } else if points.iter().copied().all(overflows) {
        Some(
            "All lie beyond t = 709, where exp(t) overflows: invert the map as \
             t + log(-expm1(-t)) for log1p, or t + log(-expm1(-2t)/2) for asinh.",
        )
    } else if points.iter().copied().all(on_node) {
        Some("All lie on nodes, where sin(πy)/(πy) is 0/0: return 1 for y = 0.")
    } else {
        None
    }
}

fn explain_finite(case: &Case, evidence: &Evidence) -> Option<Explanation> {
    if evidence.failing().is_empty() {
        let beyond = evidence.0.iter().any(|c| !c.measures.is_within_bound());
        let text = "The values are the sum, up to rounding, and yet miss f by more than the \
                    bound. Look at the constants, and at the digits of t.";
        return beyond.then(|| Explanation::new(Diagnosis::Unknown, text));
    }
    let map = case.grid.map();
    let named = Mistake::explain(&evidence.mistakes(case), "The values are", map)
        .or_else(|| single::explain(case, evidence))
        .or_else(|| pattern::explain(case, evidence, || step::fit(case, evidence)));
    Some(named.unwrap_or_else(|| unknown(case, evidence)))
}

/// The facts that may help to find a mistake that we do not know.
fn unknown(case: &Case, evidence: &Evidence) -> Explanation {
    let failing = || evidence.failing().iter().map(|clue| clue.measures);
    let (least, most) = span(failing().map(|m| m.t));
    let largest = failing().map(|m| m.deviation).fold(Mag::ZERO, Mag::max);
    let place = match least == most {
        true => format!("at t = {least}"),
        false => format!("from t = {least} to {most}"),
    };
    let text = format!(
        "No known mistake gives these values. They leave the sum {place}, by up to {}.",
        short(largest)
    );
    let hints = [
        single::hint(case, evidence).map(str::to_owned),
        pattern::points_to_add(case, evidence),
    ];
    let text = hints
        .into_iter()
        .flatten()
        .fold(text, |text, hint| format!("{text} {hint}"));
    Explanation::new(Diagnosis::Unknown, text)
}
