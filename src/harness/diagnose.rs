//! Naming the mistake behind a failure.

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::data::{Datum, Entry};
use super::mistake::Mistake;
use super::report::{Diagnosis, Explanation, Finding, Measures};
use super::sum::{Recipe, Sum};
use super::text::{count, short};
use super::{single, step};
use crate::arith::{Ball, Mag};

/// A finite row, and how it compared with the right sum.
#[derive(Clone, Copy)]
pub(super) struct Clue<'a> {
    pub(super) datum: &'a Datum,
    pub(super) measures: Measures,
}

/// The finite rows, the worst first.
pub(super) struct Evidence<'a>(pub(super) Vec<Clue<'a>>);

impl<'a> Evidence<'a> {
    pub(super) fn new(entries: &'a [Entry], findings: &[Finding]) -> Self {
        let clue = |(entry, finding): (&'a Entry, &Finding)| {
            let (datum, measures) = entry.datum.as_ref().zip(finding.measures)?;
            Some(Clue { datum, measures })
        };
        let mut clues: Vec<Clue> = entries.iter().zip(findings).filter_map(clue).collect();
        clues.sort_by(|a, b| b.measures.excess().total_cmp(&a.measures.excess()));
        Self(clues)
    }

    /// The rows that are not the sum.
    pub(super) fn failing(&self) -> &[Clue<'a>] {
        &self.0[..self.0.partition_point(|clue| !clue.measures.is_the_sum())]
    }

    /// About `most` rows of all grades, the worst among them.
    pub(super) fn thinned(&self, most: usize) -> Self {
        let stride = self.0.len().div_ceil(most).max(1);
        Self(self.0.iter().step_by(stride).copied().collect())
    }

    /// Whether every row is the sum that `recipe` gives, within `margin` times the usual slack.
    pub(super) fn follows(&self, case: &Case, recipe: &Recipe, margin: Mag) -> bool {
        let sum = Sum::<Ball>::new(case, recipe);
        let gap = |clue: &Clue| (&clue.datum.value - sum.at(&clue.datum.t)).mig();
        // Most recipes do no better than the right sum on its worst row.
        let hopeless = |clue: &Clue| {
            let slack = clue.measures.slack.total() * margin;
            gap(clue) > clue.measures.deviation.scaled(-1).max(slack.scaled(4))
        };
        if self.0.first().is_some_and(hopeless) {
            return false;
        }
        let rounding = Rounding::new(case, &sum);
        let fits = |clue: &Clue| gap(clue) <= rounding.slack(clue.datum).total() * margin;
        self.0.par_iter().all(fits)
    }

    /// The known mistakes that reproduce every row.
    pub(super) fn mistakes(&self, case: &Case) -> Vec<Mistake> {
        let reproduces = |mistake: &Mistake| {
            let recipe = mistake.recipe(case);
            recipe.is_some_and(|recipe| self.follows(case, &recipe, Mag::ONE))
        };
        Mistake::ALL.into_iter().filter(reproduces).collect()
    }
}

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
    if let Some(hint) = non_finite_hint(case, &points.collect::<Vec<_>>(), evidence) {
        text = format!("{text} {hint}");
    }
    if let Some(finite) = &finite {
        text = format!("{text} Finite rows fail too. {}", finite.text);
    }
    Some(Explanation {
        diagnosis: Diagnosis::NonFinite,
        fitted_step: finite.and_then(|finite| finite.fitted_step),
        text,
    })
}

/// What the points without a value have in common, if the others show that it matters.
fn non_finite_hint(case: &Case, points: &[f64], evidence: &Evidence) -> Option<&'static str> {
    let overflows = |t: f64| t > 709.0;
    let on_node = |t: f64| {
        let s = case.recipe.place(&Ball::rounded(t, case.precision));
        t.is_finite() && s.abs() < 1e9 && (s - s.round()).abs() < 1e-11
    };
    if evidence.0.is_empty() {
        None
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
    let map = case.hypotheses().map();
    let named = Mistake::explain(&evidence.mistakes(case), "The values are", map)
        .or_else(|| single::explain(case, evidence))
        .or_else(|| step::fit(case, evidence));
    Some(named.unwrap_or_else(|| unknown(case, evidence)))
}

/// The facts that may help to find a mistake that we do not know.
fn unknown(case: &Case, evidence: &Evidence) -> Explanation {
    let failing = || evidence.failing().iter().map(|clue| clue.measures);
    let least = failing().map(|m| m.t).fold(Mag::INFINITY, Mag::min);
    let most = failing().map(|m| m.t).fold(Mag::ZERO, Mag::max);
    let largest = failing().map(|m| m.deviation).fold(Mag::ZERO, Mag::max);
    let place = match short(least) == short(most) {
        true => format!("at t = {}", short(least)),
        false => format!("from t = {} to {}", short(least), short(most)),
    };
    let text = format!(
        "No known mistake gives these values. They leave the sum {place}, by up to {}.",
        short(largest)
    );
    let hint = single::hint(case, evidence).map(|hint| format!(" {hint}"));
    let advice = "Besides the sum, look at n and the constants, and for log(exp(t)-1), \
                  log(1+exp(x)) or another form that cancels.";
    let text = format!("{text}{} {advice}", hint.unwrap_or_default());
    Explanation::new(Diagnosis::Unknown, text)
}
