//! Recognising a code that works in binary32.
//!
//! Small deviations alone prove nothing, since most mistakes give them.

use std::f32::consts::PI;

use rayon::prelude::*;

use super::case::Case;
use super::diagnose::{Clue, Evidence};
use super::report::{Diagnosis, Explanation};
use super::sum::to_single;
use crate::arith::{Ball, Mag};

/// Other values would look like binary32 numbers with a chance below 2 to this power.
const CHANCE: f64 = -20.0;

/// The values are binary32 numbers, and have the digits to show it.
pub(super) fn by_values(case: &Case, evidence: &Evidence) -> Option<Explanation> {
    let chance = |clue: &Clue| {
        let spacing = clue.datum.value.mig().scaled(-24);
        radius(clue).scaled(1).over(spacing).min(Mag::ONE).log2()
    };
    let telling = evidence.0.iter().map(chance).sum::<f64>() < CHANCE;
    let text = "Every value is a binary32 number, and is the sum to that precision. If that is \
                meant, check with 24 bits.";
    (telling && is_possible(case, evidence))
        .then(|| Explanation::new(Diagnosis::SinglePrecision, text))
}

/// The digits are too few for that, but row by row the deviations are as large as those of a sum
/// in binary32.
pub(super) fn by_noise(case: &Case, evidence: &Evidence) -> Option<Explanation> {
    if !is_possible(case, evidence) {
        return None;
    }
    let clues = evidence.thinned(1000).0;
    let points: Vec<&Ball> = clues.iter().map(|clue| &clue.datum.t).collect();
    let sums = super::compare::exact_sums(case, &points).ok()?;
    let resembles = |form: fn(&Case, f32) -> f32| {
        let (mut telling, mut alike) = (0, 0);
        for (Clue { datum, measures }, sum) in clues.iter().zip(&sums) {
            let ours = form(case, case.recipe.place(&datum.t) as f32);
            let ours = (sum - f64::from(ours)).mig();
            let (low, high) = (ours.min(measures.deviation), ours.max(measures.deviation));
            if high > measures.slack.total().scaled(1) {
                telling += 1;
                alike += usize::from(high <= low.scaled(3));
            }
        }
        alike >= 20 && 3 * alike >= 2 * telling
    };
    let text = "The values are the sum to binary32 precision, and deviate as a sum in binary32 \
                does. With 9 digits or more they would show it directly.";
    (resembles(term_by_term) || resembles(with_one_sine))
        .then(|| Explanation::new(Diagnosis::SinglePrecision, text))
}

/// How far the printed value may lie from the code's.
fn radius(clue: &Clue) -> Mag {
    let datum = clue.datum;
    datum.value_radius.max(datum.shown_radius) + datum.value.mag().scaled(-52)
}

/// Whether a right code in binary32 could have printed every row.
fn is_possible(case: &Case, evidence: &Evidence) -> bool {
    let is_single = |clue: &Clue| {
        let value = &clue.datum.value;
        let nearest = to_single(value);
        nearest.rad().is_finite() && (nearest - value).mig() <= radius(clue)
    };
    if case.check.bits <= 24 || !evidence.0.iter().all(is_single) {
        return false;
    }
    let rounding = case.rounding().for_bits(24);
    let close = |clue: &Clue| clue.measures.deviation <= rounding.slack(clue.datum).total();
    evidence.0.par_iter().all(close)
}

fn terms<'a>(case: &'a Case) -> impl Iterator<Item = (f32, f32)> + 'a {
    let samples = case.approximant.samples().iter();
    let indices = (-case.recipe.left..).map(|k| k as f32);
    indices.zip(samples.map(|c| c.midpoint().to_f32()))
}

fn term_by_term(case: &Case, s: f32) -> f32 {
    let sinc = |y: f32| if y == 0.0 { 1.0 } else { y.sin() / y };
    terms(case).map(|(k, c)| c * sinc(PI * (s - k))).sum()
}

fn with_one_sine(case: &Case, s: f32) -> f32 {
    let j = s.round();
    if s == j {
        return terms(case).find(|(k, _)| *k == j).map_or(0.0, |(_, c)| c);
    }
    let term = |(k, c): (f32, f32)| if (k - j) % 2.0 == 0.0 { c } else { -c } / (s - k);
    (PI * (s - j)).sin() / PI * terms(case).map(term).sum::<f32>()
}
