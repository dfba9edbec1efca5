//! The evidence in plain floats. Values are in units of the largest sample.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::arith::{Ball, Enclosure};
use crate::harness::case::Case;
use crate::harness::evidence::{Clue, Evidence};
use crate::harness::recipe::Place;

/// A guess must predict this many bits of the deviations, beyond those that it was fitted to.
const EVIDENCE_BITS: f64 = 10.0;

/// A finite row.
pub(super) struct Row<'a> {
    pub(super) clue: Clue<'a>,
    pub(super) t: f64,
    pub(super) place: Place,
    pub(super) value: f64,
    /// The value less the right sum.
    pub(super) deviation: f64,
    /// The deviation that rounding explains.
    pub(super) slack: f64,
}

impl Row<'_> {
    pub(super) fn fails(&self) -> bool {
        !self.clue.measures.is_the_sum()
    }

    /// The right sum.
    pub(super) fn sum(&self) -> f64 {
        self.value - self.deviation
    }

    /// The node that the row lies on, up to the rounding of t.
    pub(super) fn node(&self) -> Option<i64> {
        let blur = self.clue.measures.slack.position;
        let is_on = blur < 1e-3 && self.place.fraction.abs() <= 2.0 * blur + 1e-12;
        is_on.then_some(self.place.whole as i64)
    }
}

/// The rows, the worst first.
pub(super) struct Rows<'a> {
    pub(super) case: &'a Case<'a>,
    pub(super) all: Vec<Row<'a>>,
    /// The right coefficients, from k = −M on.
    pub(super) samples: Vec<f64>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(case: &'a Case<'a>, evidence: &Evidence<'a>) -> Self {
        let row = |&clue: &Clue<'a>| Row {
            clue,
            t: clue.datum.t.midpoint().to_f64(),
            place: case.recipe.split_place(&clue.datum.t),
            value: case.relative(&clue.datum.value),
            deviation: clue.measures.signed,
            slack: clue
                .measures
                .slack
                .total()
                .over(case.size)
                .to_f64()
                .max(1e-140),
        };
        Self {
            all: evidence.0.par_iter().map(row).collect(),
            samples: case.samples.iter().map(|c| case.relative(c)).collect(),
            case,
        }
    }

    pub(super) fn failing(&self) -> impl Iterator<Item = &Row<'a>> + Clone {
        self.all.iter().take_while(|row| row.fails())
    }

    /// About `most` rows of all grades, the worst among them.
    pub(super) fn thinned(&self, most: usize) -> Vec<&Row<'a>> {
        self.all
            .iter()
            .step_by(self.all.len().div_ceil(most).max(1))
            .collect()
    }

    /// −M and N.
    pub(super) fn limits(&self) -> (i64, i64) {
        self.case.grid.indices().into_inner()
    }

    pub(super) fn step(&self) -> f64 {
        self.case.recipe.nodes.step.to_f64()
    }

    /// The largest sample.
    pub(super) fn size(&self) -> f64 {
        self.case.size.to_f64()
    }

    /// The unit roundoff of the code or of these floats, whichever is larger.
    pub(super) fn roundoff(&self) -> f64 {
        0.5_f64.powi(self.case.settings.bits.min(53) as i32)
    }

    /// The right coefficient, which is 0 off the grid.
    pub(super) fn sample(&self, k: i64) -> f64 {
        let at = usize::try_from(k - self.limits().0).ok();
        at.and_then(|at| self.samples.get(at)).map_or(0.0, |c| *c)
    }

    /// x at the position s.
    pub(super) fn x(&self, s: f64) -> Ball {
        Ball::from(self.case.recipe.nodes.step.clone()) * s
    }

    /// F at the position s, on the grid or off it.
    pub(super) fn field(&self, s: f64) -> f64 {
        self.case
            .relative(&self.case.sample(self.case.grid.chart(), &self.x(s)))
    }

    /// The t at the position s.
    pub(super) fn point(&self, s: f64) -> f64 {
        self.case.grid.chart().at(&self.x(s)).t.midpoint().to_f64()
    }

    /// f(t), or NaN.
    pub(super) fn f(&self, t: f64) -> f64 {
        let t = Ball::from_f64(t, self.case.precision);
        let value = Some(t)
            .filter(Ball::is_finite)
            .and_then(|t| self.case.settings.function.sample(&t).ok());
        value
            .filter(Ball::is_finite)
            .map_or(f64::NAN, |value| self.case.relative(&value))
    }

    /// The position of t under the right map.
    pub(super) fn position(&self, t: f64) -> f64 {
        self.case
            .recipe
            .place(&Ball::from_f64(t, self.case.precision))
    }

    /// A row on each node that has one.
    pub(super) fn at_nodes(&self) -> BTreeMap<i64, &Row<'a>> {
        self.all
            .iter()
            .filter_map(|row| Some((row.node()?, row)))
            .collect()
    }

    /// Whether a guess with this many fitted numbers reproduces every row, and is put to a test by
    /// them. `miss` gives a row's distance from the guess, and the distance that rounding explains.
    pub(super) fn confirm(&self, fitted: usize, miss: impl Fn(&Row) -> (f64, f64) + Sync) -> bool {
        let bits = |row: &Row| {
            let (gap, tolerance) = miss(row);
            (gap.abs() <= tolerance).then(|| (row.deviation.abs() / tolerance).log2().max(0.0))
        };
        if self.all.iter().take(3).any(|row| bits(row).is_none()) {
            return false;
        }
        let Some(mut bits) = self.all.par_iter().map(bits).collect::<Option<Vec<f64>>>() else {
            return false;
        };
        bits.sort_by(|a, b| b.total_cmp(a));
        bits.iter().skip(fitted).sum::<f64>() >= EVIDENCE_BITS
    }

    /// The same for a guess at each value, which is right up to a few roundings.
    pub(super) fn equal(&self, fitted: usize, guess: impl Fn(&Row) -> f64 + Sync) -> bool {
        let rounding = |row: &Row| 2.0 * row.slack + 16.0 * self.roundoff() * row.value.abs();
        self.confirm(fitted, |row| (row.value - guess(row), rounding(row)))
    }
}

/// A fitted number, to seven digits or to as many as tell it from 1.
pub(super) fn figure(x: f64) -> String {
    let more = (-(x.abs() - 1.0).abs().log10()).clamp(0.0, 12.0);
    let digits = if (x.abs() - 1.0).abs() < 1e-14 {
        6
    } else {
        (more as usize + 3).max(6)
    };
    let x: f64 = format!("{x:.digits$e}").parse().unwrap_or(x);
    match x.abs() {
        0.0 | 1e-4..1e7 => format!("{x}"),
        _ => format!("{x:e}"),
    }
}
