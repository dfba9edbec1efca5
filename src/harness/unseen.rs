//! The terms at the ends that a pass could not have seen, and the grid that would show them.

use std::f64::consts::PI;

use super::case::Case;
use super::evidence::Evidence;
use super::recipe::Place;
use crate::arith::Ball;

/// A term shows if it moves some row by this many times its slack.
const CLEAR: f64 = 8.0;

/// Where the rows lie, and their slacks in units of the largest sample.
struct Probes(Vec<(Place, f64)>);

impl Probes {
    /// The most that a term of size `c` at the position `k` moves a row, in slacks, on a grid whose
    /// step is `stretch` times the code's.
    fn effect(&self, c: f64, k: f64, stretch: f64) -> f64 {
        let effect = |(place, slack): &(Place, f64)| {
            let y = PI * (place.s() / stretch - k);
            (if y == 0.0 { c } else { c * y.sin() / y }).abs() / slack
        };
        self.0.iter().map(effect).fold(0.0, f64::max)
    }
}

/// A caveat, if a code could have left out a term at an end of the grid and still have passed.
pub(super) fn terms(case: &Case, evidence: &Evidence) -> Option<String> {
    let probe = |clue: &super::evidence::Clue| {
        let slack = clue.measures.slack.total().over(case.size).to_f64();
        (case.recipe.split_place(&clue.datum.t), slack.max(1e-300))
    };
    let probes = Probes(evidence.thinned(1000).0.iter().map(probe).collect());
    let effect = |(k, c): (i64, &Ball)| probes.effect(case.relative(c), k as f64, 1.0);
    let terms = || {
        case.grid
            .indices()
            .collect::<Vec<_>>()
            .into_iter()
            .zip(&case.samples)
    };
    let hidden = |limit: f64| {
        let is_hidden = |term: &(i64, &Ball)| term.0 != 0 && effect(*term) <= limit;
        [
            terms().take_while(is_hidden).count(),
            terms().rev().take_while(is_hidden).count(),
        ]
    };
    let ends = hidden(1.0)
        .into_iter()
        .zip(["first", "last"])
        .filter(|(terms, _)| *terms > 0);
    let ends: Vec<_> = ends
        .map(|(terms, end)| match terms {
            1 => format!("the {end} term"),
            _ => format!("the {end} {terms} terms"),
        })
        .collect();
    if ends.is_empty() {
        return None;
    }
    let (left, right) = (case.grid.left(), case.grid.right());
    let advice = match case.grid.n() {
        Some(n) => smaller_n(case, &probes, n)
            .map(|n| format!("Check the code with n = {n} or less too, where they show.")),
        None => {
            let [first, last] = hidden(CLEAR).map(|terms| terms as u64);
            let (left, right) = (left.saturating_sub(first), right.saturating_sub(last));
            Some(format!(
                "Check the code with M = {left} and N = {right} or less too, where they show."
            ))
        }
    };
    let is_f = evidence
        .0
        .iter()
        .all(|clue| clue.measures.error <= clue.measures.slack.total());
    Some(format!(
        "On these rows {} of the sum cannot be told from rounding, so limits that drop them might have passed{}. {}",
        ends.join(" and "),
        if is_f {
            ", and so might a code that returns f itself"
        } else {
            ""
        },
        advice.unwrap_or_else(|| "No smaller n was found to show them on these rows.".to_owned())
    ))
}

/// About the largest n at which the terms at both ends show. h goes as 1/√n, and M and N as n.
fn smaller_n(case: &Case, probes: &Probes, n: u64) -> Option<u64> {
    let shows = |smaller: &u64| {
        let share = *smaller as f64 / n as f64;
        let ends = [-(case.grid.left() as f64), case.grid.right() as f64];
        ends.into_iter().all(|end| {
            let (k, stretch) = (
                (end.abs() * share).ceil().copysign(end),
                share.sqrt().recip(),
            );
            let x = Ball::from(case.recipe.nodes.step.clone()) * (k * stretch);
            probes.effect(
                case.relative(&case.sample(case.grid.chart(), &x)),
                k,
                stretch,
            ) > CLEAR
        })
    };
    let smaller = |n: &u64| Some(n * 9 / 10).filter(|n| *n > 0);
    std::iter::successors(smaller(&n), smaller).find(shows)
}
