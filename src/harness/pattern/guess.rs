//! Trying a guess at the terms: as it stands, between other limits, and times a factor.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::limits;
use super::model::{Frame, Model};
use super::rows::{Row, Rows, figure};
use crate::harness::report::{Diagnosis, Explanation};

/// Terms that a code may have summed.
pub(super) struct Guess<'a> {
    pub(super) diagnosis: Diagnosis,
    /// Completes "the sum with …".
    pub(super) text: String,
    pub(super) frame: Frame<'a>,
    pub(super) coefficient: Box<dyn Fn(i64) -> f64 + Send + Sync + 'a>,
    /// The step, if it is not the right one.
    pub(super) step: Option<f64>,
}

impl<'a> Guess<'a> {
    /// Other coefficients in the right frame.
    pub(super) fn new(
        diagnosis: Diagnosis,
        text: impl Into<String>,
        coefficient: impl Fn(i64) -> f64 + Send + Sync + 'a,
    ) -> Self {
        Self {
            diagnosis,
            text: text.into(),
            frame: Frame::RIGHT,
            coefficient: Box::new(coefficient),
            step: None,
        }
    }

    /// The right coefficients, on the grid and beyond it.
    pub(super) fn framed(rows: &'a Rows, diagnosis: Diagnosis, text: impl Into<String>) -> Self {
        Self::new(diagnosis, text, |k| extended(rows, k))
    }

    pub(super) fn at(mut self, position: impl Fn(&Row) -> f64 + Send + Sync + 'a) -> Self {
        self.frame.position = Some(std::sync::Arc::new(position));
        self
    }

    pub(super) fn model(&self, rows: &Rows) -> Model<'a> {
        Model::new(rows, &self.frame, rows.limits(), &self.coefficient)
    }

    fn explanation(&self, more: &str) -> Explanation {
        let text = format!("The values are those of the sum with {}{more}.", self.text);
        Explanation {
            fitted_step: self.step,
            ..Explanation::new(self.diagnosis, text)
        }
    }

    /// `fitted` counts the numbers in the guess that were fitted to the rows.
    pub(super) fn as_it_stands(&self, rows: &Rows, fitted: usize) -> Option<Explanation> {
        let is_confirmed = self.model(rows).is_confirmed(rows, fitted);
        is_confirmed.then(|| self.explanation(""))
    }

    fn between_other_limits(&self, rows: &Rows) -> Option<Explanation> {
        let reach = limits::reach(rows);
        let known: Vec<f64> = (-reach..=reach).map(&self.coefficient).collect();
        let coefficient = |k: i64| known[(k + reach) as usize];
        let limits = limits::find(rows, &self.frame, &coefficient, 1)?;
        let and = if self.text.is_empty() {
            ""
        } else {
            ", and with "
        };
        let mut explanation = self.explanation(&format!("{and}{}", limits::describe(rows, limits)));
        let unseen = |k: i64| k.abs() <= reach && coefficient(k).abs() < 4.0 * rows.all[0].slack;
        if unseen(limits.0 - 1) || unseen(limits.1 + 1) {
            explanation.text += " Terms that are below rounding may be in it too.";
        }
        explanation.limits = Some(limits);
        Some(explanation)
    }

    /// The factor by which the sum must be multiplied, in words.
    fn factor(&self, rows: &Rows) -> Option<String> {
        let model = self.model(rows);
        let (mut above, mut below) = (0.0, 0.0);
        for row in rows.thinned(64) {
            let (gap, tolerance) = model.miss(rows, row);
            let sum = (row.value - gap) / tolerance;
            (above, below) = (above + sum * gap / tolerance, below + sum * sum);
        }
        let factor = 1.0 + above / below;
        let miss = |row: &Row| {
            let (gap, tolerance) = model.miss(rows, row);
            let spread = (factor.abs() - 1.0).max(0.0)
                * (tolerance - 2.0 * row.clue.measures.slack.value.over(rows.case.size).to_f64())
                    .max(0.0);
            (gap - above / below * (row.value - gap), tolerance + spread)
        };
        let is_zero = factor.abs() < 1e-12;
        (!is_zero && rows.confirm(1, miss)).then(|| name_factor(rows, factor))
    }

    fn times_a_factor(&self, rows: &Rows) -> Option<Explanation> {
        Some(self.explanation(&format!(", times {}", self.factor(rows)?)))
    }
}

/// F at the node k, on the grid or off it.
pub(super) fn extended(rows: &Rows, k: i64) -> f64 {
    match rows.case.grid.indices().contains(&k) {
        true => rows.sample(k),
        false => rows.field(k as f64),
    }
}

fn name_factor(rows: &Rows, factor: f64) -> String {
    let (h, count) = (rows.step(), rows.samples.len() as f64);
    let known = [
        (h, "h"),
        (1.0 / h, "1/h"),
        (PI, "π"),
        (1.0 / PI, "1/π"),
        (h / PI, "h/π"),
        (PI / h, "π/h"),
        (1.0 / count, "1/(M+N+1)"),
    ];
    let name = known
        .iter()
        .find(|(x, _)| *x != 1.0 && (factor / x - 1.0).abs() < 1e-6);
    name.map_or(figure(factor), |(_, name)| {
        format!("{}, which is {name}", figure(factor))
    })
}

/// The right terms, between other limits or times a factor.
pub(super) fn right(rows: &Rows) -> Option<Explanation> {
    let guess = Guess::framed(rows, Diagnosis::WrongLimits, "");
    guess.between_other_limits(rows).or_else(|| {
        let text = format!(
            "The values are the right sum times {}.",
            guess.factor(rows)?
        );
        Some(Explanation::new(Diagnosis::ScaledSum, text))
    })
}

/// The first guess that holds as it stands.
pub(super) fn exactly(rows: &Rows, guesses: &[Guess]) -> Option<Explanation> {
    guesses
        .par_iter()
        .find_map_first(|guess| guess.as_it_stands(rows, 0))
}

/// The first guess that holds as it stands, or else with one more mistake.
pub(super) fn first(rows: &Rows, guesses: &[Guess]) -> Option<Explanation> {
    let each = || guesses.par_iter();
    exactly(rows, guesses)
        .or_else(|| each().find_map_first(|guess| guess.between_other_limits(rows)))
        .or_else(|| each().find_map_first(|guess| guess.times_a_factor(rows)))
}

/// The guess of a family that holds, found by Gauss–Newton steps from `start`. The rows nearest
/// s = 0 come first, since further out a wrong parameter soon loses their phase.
pub(super) fn fit<'a>(
    rows: &Rows,
    start: f64,
    family: &(dyn Fn(f64) -> Guess<'a> + Sync),
) -> Option<Explanation> {
    let mut pool = rows.thinned(300);
    pool.sort_by(|a, b| a.place.s().abs().total_cmp(&b.place.s().abs()));
    let mut p = start;
    for count in [12, 48, pool.len()] {
        for _ in 0..8 {
            let nudge = if count > 48 { 1e-11 } else { 1e-7 } * p.abs().max(1.0);
            let [here, beside] = [p, p + nudge].map(|p| family(p).model(rows));
            let (mut above, mut below) = (0.0, 0.0);
            for row in pool
                .iter()
                .take(count)
                .filter(|row| row.place.s().abs() < 1e6)
            {
                let (gap, tolerance) = here.miss(rows, row);
                let slope = (beside.miss(rows, row).0 - gap) / nudge / tolerance;
                (above, below) = (above + slope * gap / tolerance, below + slope * slope);
            }
            let change = above / below;
            if !change.is_finite() || change.abs() > 4.0 * p.abs().max(1.0) {
                return None;
            }
            p -= change;
            if change.abs() * below.sqrt() < 0.01 {
                break;
            }
        }
    }
    family(p).as_it_stands(rows, 1)
}
