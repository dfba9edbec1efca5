//! Recognising a code that works in binary32.
//!
//! Small deviations alone prove nothing, since most mistakes give them.

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::evidence::{Clue, Evidence};
use super::report::{Diagnosis, Explanation};
use crate::arith::Mag;

/// Other values would look like binary32 numbers with a chance below 2 to this power.
const CHANCE: f64 = -20.0;

/// Whether the values are binary32 numbers, have the digits to show it, and are otherwise right.
pub(super) fn explain(case: &Case, evidence: &Evidence) -> Option<Explanation> {
    let chance = |clue: &Clue| {
        let spacing = clue.datum.value.mig().scaled(-24);
        radius(clue).scaled(1).over(spacing).min(Mag::ONE).log2()
    };
    let telling = evidence.0.iter().map(chance).sum::<f64>() < CHANCE;
    let text = "Every value is a binary32 number, and is the sum to that precision. If that is \
                meant, check with 24 bits.";
    (telling && evidence.0.iter().all(may_be_single) && is_close(case, evidence))
        .then(|| Explanation::new(Diagnosis::SinglePrecision, text))
}

/// What can be said where binary32 is possible and not shown.
pub(super) fn hint(case: &Case, evidence: &Evidence) -> Option<&'static str> {
    // A format's rounding spoils most rows, and by about its spacing where the values are large.
    let is_large = |clue: &&Clue| clue.datum.value.mig() > case.size.scaled(-3);
    let is_rough = |clue: &&Clue| clue.measures.deviation > clue.datum.value.mag().scaled(-28);
    let large = || evidence.0.iter().filter(is_large);
    let is_likely = 4 * evidence.failing().len() >= evidence.0.len()
        && 2 * large().filter(is_rough).count() > large().count().max(4)
        && evidence.0.iter().all(may_be_single)
        && is_close(case, evidence);
    is_likely.then_some("They would pass with 24 bits; printed with 9 digits, they would show if they are binary32 numbers.")
}

/// How far the printed value may lie from the code's.
fn radius(clue: &Clue) -> Mag {
    clue.datum.value_radius + clue.datum.value.mag().scaled(-52)
}

/// Whether a binary32 number prints so: in the column's format, or in its own fewest digits.
fn may_be_single(clue: &Clue) -> bool {
    let value = &clue.datum.value;
    let nearest = value.midpoint().to_f32();
    nearest.is_finite()
        && ((value - f64::from(nearest)).mig() <= radius(clue)
            || nearest.to_string().parse() == Ok(value.midpoint().to_f64()))
}

/// Whether the code was taken to be finer than binary32, and would pass as one.
fn is_close(case: &Case, evidence: &Evidence) -> bool {
    let rounding = Rounding::of(case).for_bits(24);
    let close = |clue: &Clue| clue.measures.deviation <= rounding.slack(clue.datum).total();
    case.settings.bits > 24 && evidence.0.par_iter().all(close)
}
