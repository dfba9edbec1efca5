//! The finite rows, and which sums reproduce them.

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::data::{Datum, Entry};
use super::mistake::Mistake;
use super::recipe::Recipe;
use super::report::{Finding, Measures};
use super::sum::Sum;
use crate::arith::{Ball, Mag};

/// A finite row, and how it compared with the right sum.
#[derive(Clone, Copy)]
pub(super) struct Clue<'a> {
    pub(super) line: u64,
    pub(super) datum: &'a Datum,
    pub(super) measures: Measures,
}

/// The finite rows, the worst first.
pub(super) struct Evidence<'a>(pub(super) Vec<Clue<'a>>);

impl<'a> Evidence<'a> {
    pub(super) fn new(entries: &'a [Entry], findings: &[Finding]) -> Self {
        let clue = |(entry, finding): (&'a Entry, &Finding)| {
            let (datum, measures) = entry.datum.as_ref().zip(finding.measures)?;
            Some(Clue {
                line: entry.line,
                datum,
                measures,
            })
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
        Mistake::all(case).into_iter().filter(reproduces).collect()
    }
}
