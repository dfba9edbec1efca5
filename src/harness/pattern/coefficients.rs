//! The code's own coefficients, on the right grid.
//!
//! A Sinc sum at the node k is its k-th coefficient. Away from the nodes the deviation is still
//! linear in the coefficients' errors, so other rows give them by least squares.

use super::least_squares::{Basis, dot};
use super::model::{Frame, Model};
use super::reading::{self, Reading};
use super::rows::{Row, Rows};
use crate::harness::report::Explanation;

/// The most wrong terms that are looked for one by one.
const FEW: usize = 5;
/// Least squares takes at most this many coefficients, and this many rows.
const MOST_UNKNOWNS: usize = 400;
const MOST_ROWS: usize = 1500;
/// Terms are looked for this far beyond the limits.
const MARGIN: i64 = 3;

/// The rows as equations, each divided by its tolerance.
struct Equations<'a> {
    rows: &'a Rows<'a>,
    chosen: Vec<(&'a Row<'a>, f64)>,
    indices: Vec<i64>,
    largest: f64,
}

impl<'a> Equations<'a> {
    fn new(rows: &'a Rows<'a>) -> Self {
        let largest = rows
            .all
            .iter()
            .map(|row| row.deviation.abs())
            .fold(0.0, f64::max);
        let weighted = |row: &'a Row<'a>| {
            let weights = Frame::RIGHT.weights(rows, row);
            (
                row,
                row.slack
                    + largest * weights.doubt * weights.at(0).1.max(weights.at(rows.limits().0).1),
            )
        };
        let (first, last) = rows.limits();
        Self {
            chosen: rows.thinned(MOST_ROWS).into_iter().map(weighted).collect(),
            indices: (first - MARGIN..=last + MARGIN).collect(),
            rows,
            largest,
        }
    }

    fn column(&self, k: i64) -> Vec<f64> {
        let entry = |(row, unit): &(&Row, f64)| Frame::RIGHT.weights(self.rows, row).at(k).0 / unit;
        self.chosen.iter().map(entry).collect()
    }

    fn target(&self) -> Vec<f64> {
        self.chosen
            .iter()
            .map(|(row, unit)| row.deviation / unit)
            .collect()
    }

    fn basis(&self, indices: &[i64]) -> Basis {
        let mut basis = Basis::default();
        indices.iter().for_each(|&k| basis.push(self.column(k)));
        basis
    }
}

fn readings(indices: &[i64], solution: Vec<(f64, f64)>) -> Vec<Reading> {
    let reading = |(&k, (error, doubt))| Reading { k, error, doubt };
    let mut readings: Vec<_> = indices.iter().zip(solution).map(reading).collect();
    readings.sort_by_key(|reading| reading.k);
    readings
}

/// The right sum, with these errors in its coefficients.
fn model(readings: &[Reading]) -> Option<Model<'static>> {
    let first = readings.first()?.k;
    let mut terms = vec![0.0; (readings.last()?.k - first + 1) as usize];
    readings
        .iter()
        .for_each(|reading| terms[(reading.k - first) as usize] = reading.error);
    Some(Model {
        frame: Frame::RIGHT,
        first,
        terms,
    })
}

/// A few wrong terms: the two at the ends, or those that a greedy search picks.
pub(super) fn few(rows: &Rows) -> Option<Explanation> {
    let equations = Equations::new(rows);
    let explain = |indices: &[i64]| {
        let mut readings = readings(indices, equations.basis(indices).solve(equations.target()));
        readings.retain(Reading::is_wrong);
        let is_confirmed = model(&readings)?.is_confirmed(rows, 2 * readings.len());
        is_confirmed.then(|| reading::describe(rows, &readings))?
    };
    let columns: Vec<Vec<f64>> = equations
        .indices
        .iter()
        .map(|&k| equations.column(k))
        .collect();
    let (mut picked, (first, last)) = (Vec::new(), rows.limits());
    while picked.len() < FEW {
        let basis = equations.basis(&picked);
        let rest = basis.split(equations.target()).0;
        let gain = |(&k, column): (&i64, &Vec<f64>)| {
            let column = basis.split(column.clone()).0;
            let gain = dot(&column, &rest).powi(2) / dot(&column, &column);
            (gain.is_finite() && !picked.contains(&k)).then_some((gain, k))
        };
        let gains = equations.indices.iter().zip(&columns).filter_map(gain);
        picked.push(gains.max_by(|a, b| a.0.total_cmp(&b.0))?.1);
        let ends = || (picked.len() == 1 && first < last).then(|| explain(&[first, last]))?;
        if let Some(explanation) = explain(&picked).or_else(ends) {
            return Some(explanation);
        }
    }
    None
}

/// All the coefficients: from the rows on the nodes, or as far as least squares can tell them.
pub(super) fn all(rows: &Rows) -> Option<Explanation> {
    let equations = Equations::new(rows);
    let (nodes, indices) = (rows.at_nodes(), &equations.indices);
    let (readings, fitted) = if rows.case.grid.indices().all(|k| nodes.contains_key(&k)) {
        let reading = |(&k, row): (&i64, &&Row)| Reading {
            k,
            error: row.deviation,
            doubt: row.slack,
        };
        let read = nodes.range(indices[0]..=indices[indices.len() - 1]);
        (read.map(reading).collect(), 0)
    } else if indices.len() <= MOST_UNKNOWNS {
        // One more equation for each error keeps those that the rows cannot tell of a modest size.
        let (prior, mut basis) = (100.0 * equations.largest, Basis::default());
        let with_prior = |mut vector: Vec<f64>, k: Option<i64>| {
            vector.extend(indices.iter().map(|&j| f64::from(Some(j) == k) / prior));
            vector
        };
        indices
            .iter()
            .for_each(|&k| basis.push(with_prior(equations.column(k), Some(k))));
        let readings = readings(indices, basis.solve(with_prior(equations.target(), None)));
        let told = readings
            .iter()
            .map(|reading| 1.0 - (reading.doubt / prior).powi(2));
        let fitted = told.sum::<f64>().ceil() as usize;
        (readings, fitted)
    } else {
        return None;
    };
    // Where the rows are sparse, a few free coefficients would absorb any stray value.
    if fitted > 0 && readings.iter().filter(|reading| reading.is_wrong()).count() <= 2 * FEW {
        return None;
    }
    let model = model(&readings)?;
    // Each coefficient brings the rounding of the rows that it was read from.
    let miss = |row: &Row| {
        Some(model.miss(rows, row)).map_or((0.0, 0.0), |(gap, tolerance)| (gap, 4.0 * tolerance))
    };
    rows.confirm(fitted, miss)
        .then(|| reading::describe(rows, &readings))?
}
