//! Values that are no sum at all, or the right sum with something done to it.

use super::rows::{Row, Rows, figure};
use super::samples::Rounding;
use crate::harness::report::{Diagnosis, Explanation};

pub(super) fn explain(rows: &Rows) -> Option<Explanation> {
    let output = |text: String| Some(Explanation::new(Diagnosis::WrongOutput, text));
    let worst = rows.all.first()?;
    if rows.all.len() > 2 && rows.equal(0, |row| row.clue.measures.f) {
        let text = "The values are f(t) itself, and not its Sinc sum. Return the sum, or choose its column with --columns.";
        return Some(Explanation::new(Diagnosis::ReturnsF, text));
    }
    if rows.all.len() > 2 && rows.all.iter().all(|row| row.value == worst.value) {
        return output(format!(
            "Every value is {}.",
            figure(worst.value * rows.size())
        ));
    }
    let rules: [(&str, fn(f64, f64) -> f64); 5] = [
        ("the error |f(t) - sum|, and not the sum", |sum, f| {
            (f - sum).abs()
        }),
        ("the error f(t) - sum, and not the sum", |sum, f| f - sum),
        ("the error sum - f(t), and not the sum", |sum, f| sum - f),
        ("the absolute value of the sum", |sum, _| sum.abs()),
        (
            "the sum where that is positive, and otherwise 0",
            |sum, _| sum.max(0.0),
        ),
    ];
    let holds =
        |rule: fn(f64, f64) -> f64| rows.equal(1, |row| rule(row.sum(), row.clue.measures.f));
    if let Some((what, _)) = rules.into_iter().find(|(_, rule)| holds(*rule)) {
        return output(format!("The values are {what}."));
    }
    let finest = rows.all.iter().min_by(|a, b| a.slack.total_cmp(&b.slack))?;
    let rounding = |row: &Row| {
        2.0 * (row.slack + finest.slack)
            + rows.samples.len() as f64 * rows.roundoff() * row.value.abs()
    };
    if rows.confirm(1, |row| (row.deviation - finest.deviation, rounding(row))) {
        let offset = figure(finest.deviation * rows.size());
        return output(format!(
            "The values are the right sum plus {offset}, as if it did not start from 0."
        ));
    }
    out_of_step(rows).and_then(output).or_else(|| rounded(rows))
}

/// Values that depend on other rows.
fn out_of_step(rows: &Rows) -> Option<String> {
    let mut order: Vec<&Row> = rows.all.iter().collect();
    order.sort_by_key(|row| row.clue.line);
    let last = order.len() - 1;
    let index = |row: &Row| order.partition_point(|other| other.clue.line < row.clue.line);
    let rounding = |a: &Row, b: &Row| {
        2.0 * (a.slack + b.slack)
            + 4.0 * rows.samples.len() as f64 * rows.roundoff() * a.value.abs()
    };
    let running = |row: &Row| match index(row).checked_sub(1) {
        Some(before) => (
            row.deviation - order[before].value,
            rounding(row, order[before]),
        ),
        None => (row.deviation, 2.0 * row.slack),
    };
    if rows.confirm(1, running) {
        return Some(
            "Each value is the sum plus the value before it: set the sum to 0 for each point."
                .into(),
        );
    }
    let moves: [(&str, fn(usize, usize) -> Option<usize>); 3] = [
        ("of the row before it", |i, _| i.checked_sub(1)),
        ("of the row after it", |i, _| Some(i + 1)),
        (
            "of the row as far from the other end: the order is reversed",
            |i, last| Some(last - i),
        ),
    ];
    let follows = |source: fn(usize, usize) -> Option<usize>| {
        rows.confirm(2, |row| {
            match source(index(row), last).and_then(|i| order.get(i)) {
                Some(other) => (row.value - other.sum(), rounding(row, other)),
                None => (0.0, f64::INFINITY),
            }
        })
    };
    let (whose, _) = moves.into_iter().find(|(_, source)| follows(*source))?;
    Some(format!("Each value is the sum at the point {whose}."))
}

/// Values that are printed with more digits than they have.
fn rounded(rows: &Rows) -> Option<Explanation> {
    let holds = |rounding: &Rounding| {
        let round = |x: f64| rounding.apply(x * rows.size()) / rows.size();
        // A sum at the edge between two decimals may have gone to either.
        let nearest = |row: &Row| {
            let [below, above] = [-2.0, 2.0].map(|side| round(row.sum() + side * row.slack));
            round(row.value).clamp(below.min(above), above.max(below))
        };
        rows.equal(1, nearest)
    };
    let rounding = Rounding::all().find(holds)?;
    let text =
        format!("The values are the right sum rounded to {rounding}, and printed with more.");
    Some(Explanation::new(Diagnosis::Rounded, text))
}
