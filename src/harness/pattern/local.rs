//! Failures that keep to certain points: at the nodes, between them, or towards an end.

use super::model::Frame;
use super::rows::{Row, Rows, figure};
use crate::arith::Mag;
use crate::harness::allowance::Rounding;
use crate::harness::data::Datum;
use crate::harness::report::{Diagnosis, Explanation};

pub(super) fn explain(rows: &Rows) -> Option<Explanation> {
    cut_off(rows)
        .or_else(|| at_nodes(rows))
        .or_else(|| lost_at_nodes(rows))
}

fn is_clear(row: &&Row) -> bool {
    row.deviation.abs() > 4.0 * row.slack
}

/// The code stops forming the sum beyond some point.
fn cut_off(rows: &Rows) -> Option<Explanation> {
    let mut order: Vec<&Row> = rows.all.iter().collect();
    order.sort_by(|a, b| a.t.total_cmp(&b.t));
    let mut parts = Vec::new();
    for side in ["up to", "from"] {
        let outer = order.first()?.value;
        let is_f = |row: &&&Row| {
            (row.value - row.clue.measures.f).abs() <= 1e-12 * row.value.abs() + row.slack
        };
        let constant = order.iter().take_while(|row| row.value == outer).count();
        let plain = order.iter().take_while(is_f).count();
        let explained = |count: usize| order[..count].iter().filter(|row| row.fails()).count();
        let (count, what) = match explained(plain) > explained(constant) {
            true => (plain, "f(t) itself".to_owned()),
            false => (constant, figure(outer * rows.size())),
        };
        if count > 1 && order[..count].iter().any(is_clear) {
            let edge = order[..count].iter().rfind(|row| row.fails())?;
            parts.push(format!("{what} {side} t = {}", figure(edge.t)));
            order.drain(..count);
        }
        order.reverse();
    }
    let text = format!(
        "The values are {}, and the right sum elsewhere. The sum falls only slowly beyond its nodes.",
        parts.join(" and ")
    );
    let is_all = !parts.is_empty() && order.len() > 2 && !order.iter().any(|row| row.fails());
    is_all.then(|| Explanation::new(Diagnosis::CutOff, text))
}

/// The values are wrong only on or very near the nodes.
fn at_nodes(rows: &Rows) -> Option<Explanation> {
    let reach = rows
        .failing()
        .map(|row| row.place.fraction.abs())
        .fold(0.0, f64::max);
    let worst = rows.failing().find(is_clear)?;
    let beside = |row: &&Row| {
        (0.2..1.5).contains(&(row.place.s() - worst.place.whole).abs())
            && row.place.fraction.abs() > 0.2
    };
    rows.all.iter().find(beside)?;
    let is_on = rows.failing().all(|row| row.node().is_some());
    let elsewhere = rows
        .failing()
        .any(|row| row.place.whole != worst.place.whole);
    if reach > 0.2 || !(is_on || elsewhere && rows.failing().count() > 3) {
        return None;
    }
    let is_lost = rows
        .failing()
        .all(|row| row.value.abs() <= 2.0 * row.slack + 2.0 * reach);
    let text = match (is_lost, is_on) {
        (true, _) => "At the nodes the values are 0, and between them they are right: sinc(0) is taken for 0, or its term is skipped. It is 1.".to_owned(),
        (_, true) => "The values are wrong only at the nodes, where sin(πy)/(πy) is 0/0. Look at the case y = 0, and take the sine of the same y that divides it.".to_owned(),
        _ => format!("The values are wrong only within {reach:.1e} steps of a node. Look at the form of sinc near y = 0: a guard that is too wide, a wrong series, or a sine that is not taken of the same y that divides it."),
    };
    Some(Explanation::new(Diagnosis::SincAtZero, text))
}

/// The values fall to 0 at the nodes, and are nearly right between them.
fn lost_at_nodes(rows: &Rows) -> Option<Explanation> {
    let is_lost = |row: &&Row| row.node().is_some() && row.value.abs() < 0.01 * row.sum().abs();
    let lost = rows
        .failing()
        .filter(|row| row.sum().abs() > 0.1)
        .filter(is_lost);
    let mut between = rows
        .all
        .iter()
        .filter(|row| row.place.fraction.abs() > 0.2 && row.sum().abs() > 0.1)
        .peekable();
    let is_shown = lost.count() > 1
        && between.peek().is_some()
        && between.all(|row| row.deviation.abs() < 1e-4);
    let text = "At the nodes the values fall to 0, and between them they are nearly right, as where a small number is added to the divisor of sinc. Return 1 for y = 0 instead.";
    is_shown.then(|| Explanation::new(Diagnosis::SincAtZero, text))
}

/// How far each sample moves if its node is off by a rounding of 1, and not of the node itself.
pub(super) fn cancelled_samples(rows: &Rows) -> Vec<f64> {
    let moved = |k: i64| {
        let t = rows.case.grid.node(k, rows.case.precision);
        let reach = t
            .mag()
            .max(Mag::ONE)
            .scaled(2 - i64::from(rows.case.settings.bits));
        rows.case
            .change_within(&t, reach)
            .over(rows.case.size)
            .to_f64()
    };
    rows.case.grid.indices().map(moved).collect()
}

/// The deviations are those of forms that round 1 + t, in the inverse map and perhaps in the nodes.
pub(super) fn cancellation(rows: &Rows) -> Option<Explanation> {
    let (rounding, samples) = (Rounding::of(rows.case), cancelled_samples(rows));
    let allowed = |row: &Row| {
        let datum = row.clue.datum;
        let more = Mag::pow2(1 - i64::from(rows.case.settings.bits));
        let datum = Datum {
            t_radius: datum.t_radius + more,
            ..datum.clone()
        };
        let weights = Frame::RIGHT.weights(rows, row);
        let terms = rows
            .case
            .grid
            .indices()
            .zip(&samples)
            .map(|(k, moved)| moved * weights.at(k).1);
        rounding.slack(&datum).total().over(rows.case.size).to_f64() + terms.sum::<f64>()
    };
    let shares: Vec<f64> = rows
        .failing()
        .map(|row| row.deviation.abs() / allowed(row))
        .collect();
    let is_near = shares.iter().filter(|share| **share > 1e-3).count() >= 3;
    let text = "The values leave the sum by just as much as digits lost beside 1 would explain, as in log(exp(t)-1), log(1+exp(x)) or 1-exp(-t). Use expm1 and log1p, in the map and in its inverse.";
    (is_near && shares.iter().all(|share| *share <= 1.0))
        .then(|| Explanation::new(Diagnosis::Cancellation, text))
}

/// The code has the right coefficients, and so the fault lies between the nodes.
pub(super) fn between_nodes(rows: &Rows) -> Option<Explanation> {
    let (first, last) = rows.limits();
    let nodes = rows.at_nodes();
    let between: Vec<&Row> = rows
        .all
        .iter()
        .filter(|row| row.place.fraction.abs() > 0.2)
        .collect();
    let is_shown = 2 * nodes.range(first..=last).count() > rows.samples.len()
        && nodes.values().all(|row| !row.fails())
        && 4 * between.iter().copied().filter(is_clear).count() > between.len().max(12);
    let text = format!(
        "At the nodes the values are f's samples, so the coefficients and the map are right. Between the nodes they leave the sum by up to {:.2e}: the function that stands for sinc is not sin(πy)/(πy).",
        between
            .iter()
            .map(|row| row.deviation.abs())
            .fold(0.0, f64::max)
            * rows.size()
    );
    is_shown.then(|| Explanation::new(Diagnosis::WrongSinc, text))
}
