//! Which grid the rows belong to, and which node each row is.
//!
//! Plain floats decide this. The distance from each row to its node is enclosed afterwards.

use std::f64::consts::{LN_10, PI};

use rug::Float;
use rug::float::Round;

use crate::arith::Real;
use crate::error::{Error, Result, excerpt};
use crate::rows::Number;
use crate::theory::{Bound, Grid, Hypotheses, place};

/// The relative error in x that a node computed in binary64 may have.
const NOISE: f64 = 1e-13;
/// The planner's steps are decimals of this many digits.
const STEP_DIGITS: usize = 4;

/// A row's place on the real line of the strip.
pub(super) struct Position<'a> {
    pub(super) line: u64,
    pub(super) t: &'a Number,
    /// map⁻¹(t).
    pub(super) x: f64,
    /// How far the printing of t may have moved x.
    pub(super) blur: f64,
    /// The precision in which the node may have been computed.
    pub(super) bits: i32,
    /// −1 or 1, if the row is so near the end on that side that t cannot tell its node.
    pub(super) crowded: Option<i32>,
}

impl Position<'_> {
    fn nearest(&self, h: f64) -> i64 {
        (self.x / h).round() as i64
    }

    fn slack(&self) -> f64 {
        self.blur + NOISE.max(f64::from(2 - self.bits).exp2()) * (1.0 + self.x.abs())
    }

    /// The index of the node that the row is, on the endless grid with step `h`.
    fn index(&self, h: f64) -> Option<i64> {
        let k = self.nearest(h);
        (self.crowded.is_none()
            && self.slack() < h / 4.0
            && (self.x - k as f64 * h).abs() <= self.slack())
        .then_some(k)
    }
}

/// The grid that most rows lie on: the one planned for `tolerance`, the theorem's for some n, or
/// another with a planned step.
pub(super) fn find_grid(
    hypotheses: &Hypotheses,
    rows: &[Position],
    tolerance: Option<&Real>,
    bound: Bound,
) -> Result<Grid> {
    let mut candidates = Vec::new();
    if let Some(tolerance) = tolerance {
        candidates.push(Grid::plan(hypotheses, tolerance, bound)?);
    }
    if let Some(h) = estimate_step(rows) {
        let mu = hypotheses.alpha().to_f64().min(hypotheses.beta().to_f64());
        let n = PI * hypotheses.d().to_f64() / (mu * h * h);
        candidates.extend(Grid::theorem(hypotheses, n.round() as u64).ok());
        candidates.extend(planned(hypotheses, rows, h));
    }
    let fits = |grid: &Grid| {
        let h = grid.step().to_f64();
        rows.iter()
            .filter(|row| row.crowded.is_some() || row.index(h).is_some())
            .count()
    };
    // Of equally good grids the last is taken, so the order of preference is reversed.
    let best = candidates.into_iter().rev().max_by_key(fits);
    best.filter(|grid| 2 * fits(grid) > rows.len() + crowd(rows, -1).len() + crowd(rows, 1).len())
        .ok_or_else(|| {
            Error::Invalid(
            "the values of t are not the nodes of any grid for these constants; use the map and \
             the constants that made the nodes, or give h, M and N, and keep the digits of t"
                .to_owned(),
        )
        })
}

/// The rows that crowd at the end on this side, in the order of the file.
fn crowd(rows: &[Position], side: i32) -> Vec<usize> {
    (0..rows.len())
        .filter(|&at| rows[at].crowded == Some(side))
        .collect()
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

/// The usual distance between neighbours, refined on nodes ever farther from 0.
fn estimate_step(rows: &[Position]) -> Option<f64> {
    let mut xs: Vec<f64> = rows
        .iter()
        .filter(|row| row.crowded.is_none())
        .map(|row| row.x)
        .collect();
    xs.sort_by(f64::total_cmp);
    let gaps = xs.windows(2).map(|pair| pair[1] - pair[0]);
    let mut h = median(gaps.filter(|gap| *gap > 1e-9).collect())?;
    for reach in (1..10).map(|i| 8_f64.powi(i)) {
        let estimates = xs.iter().filter_map(|x| {
            let k = (x / h).round();
            (k != 0.0 && k.abs() <= reach).then_some(x / k)
        });
        h = median(estimates.collect()).unwrap_or(h);
    }
    h.is_finite().then_some(h)
}

/// The grid whose step is the short decimal nearest `h`. If a whole number of digits gives that
/// step, it is the grid planned for them; otherwise it reaches as far as the rows do.
fn planned(hypotheses: &Hypotheses, rows: &[Position], h: f64) -> Option<Grid> {
    let step = Real::short(&Float::with_val(53, h), STEP_DIGITS, Round::Nearest)?;
    let h = step.to_f64();
    let indices: Vec<i64> = rows.iter().filter_map(|row| row.index(h)).collect();
    let [left, right] = [-1, 1].map(|side| crowd(rows, side).len());
    if 2 * indices.len() <= rows.len() - left - right {
        return None;
    }
    let (mut coarse, mut fine) = (0, (2.0 * PI * PI / (h * LN_10)).min(1e4) as u32 + 64);
    while fine - coarse > 1 {
        let digits = coarse.midpoint(fine);
        match Grid::plan(hypotheses, format!("1e-{digits}"), Bound::Sharp) {
            // Several tolerances share the largest step, so it tells none of them.
            Ok(grid) if *grid.step() == step && h < 1.0 => return Some(grid),
            Ok(grid) if grid.step().to_f64() > h => coarse = digits,
            _ => fine = digits,
        }
    }
    let (first, last) = (indices.iter().min()?.min(&0), indices.iter().max()?.max(&0));
    Grid::with_step(
        hypotheses,
        step,
        first.unsigned_abs() + left as u64,
        last.unsigned_abs() + right as u64,
    )
    .ok()
}

/// For each node from k = −M on, the index of its row.
///
/// # Errors
/// Names the first foreign row, repeated node or missing node.
pub(super) fn assign(grid: &Grid, rows: &[Position]) -> Result<Vec<usize>> {
    let h = grid.step().to_f64();
    let node = |k: i64| format!("k = {k} (t = {})", place(grid, k));
    let mut found = Vec::with_capacity(rows.len());
    // Any row of a crowd may stand for any of the outermost nodes: its radius covers the distance.
    for (side, end) in [(-1, *grid.indices().start()), (1, *grid.indices().end())] {
        let mut crowd = crowd(rows, side);
        crowd.sort_by(|&a, &b| {
            (rows[b].x * f64::from(side)).total_cmp(&(rows[a].x * f64::from(side)))
        });
        for (inward, at) in (0..).zip(crowd) {
            let k = end - inward * i64::from(side);
            if !grid.indices().contains(&k) {
                return Err(foreign(grid, &rows[at]));
            }
            found.push((k, at));
        }
    }
    for (at, row) in rows
        .iter()
        .enumerate()
        .filter(|(_, row)| row.crowded.is_none())
    {
        match row.index(h).filter(|k| grid.indices().contains(k)) {
            Some(k) => found.push((k, at)),
            None => return Err(foreign(grid, row)),
        }
    }
    found.sort_unstable();
    if let Some(pair) = found.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let (first, second) = (rows[pair[0].1].line, rows[pair[1].1].line);
        return Err(Error::Invalid(format!(
            "line {second}: the node {} is repeated from line {first}; keep one row",
            node(pair[0].0)
        )));
    }
    let present = |&(at, k): &(usize, i64)| found.get(at).is_some_and(|row| row.0 == k);
    if let Some((_, k)) = grid.indices().enumerate().find(|entry| !present(entry)) {
        let others = match grid.samples() - found.len() - 1 {
            0 => String::new(),
            more => format!(", and so are {more} more"),
        };
        return Err(Error::Invalid(format!(
            "the node {} is missing{others}; give a row for each of the {} nodes",
            node(k),
            grid.samples()
        )));
    }
    Ok(found.into_iter().map(|(_, at)| at).collect())
}

fn foreign(grid: &Grid, row: &Position) -> Error {
    let (line, t, h) = (row.line, excerpt(&row.t.to_string()), grid.step().to_f64());
    let (first, last) = grid.indices().into_inner();
    let k = row.nearest(h).clamp(first, last);
    let name = match grid.n() {
        Some(n) => format!("n = {n}"),
        None => format!("h = {}", grid.step()),
    };
    Error::Invalid(if k == row.nearest(h) && row.slack() >= h / 4.0 {
        format!("line {line}: t = {t} has too few digits to tell its node; keep the digits of t")
    } else {
        format!(
            "line {line}: t = {t} is not a node of the grid with {name}; the nearest is k = {k} \
             (t = {}). Remove the row, or use the settings that made the nodes",
            place(grid, k)
        )
    })
}
