//! Finding the limits between which a code really sums.

use super::model::{Frame, Model};
use super::rows::{Row, Rows};

/// The rows on which all pairs of limits are tried, and the most limits that are tried a side.
const PIVOTS: usize = 24;
const MOST_LIMITS: usize = 1500;

/// How far from k = 0 a limit is looked for.
pub(super) fn reach(rows: &Rows) -> i64 {
    let (first, last) = rows.limits();
    2 * last.max(-first).max(rows.case.grid.n().unwrap_or(0) as i64) + 8
}

/// A limit, and what moving there from the right one adds to each pivot.
struct Move {
    limit: i64,
    effects: Vec<f64>,
}

/// The limits for which the sum of `coefficient` reproduces every row. Of those that the rows
/// cannot tell apart, it gives the nearest to the right ones.
pub(super) fn find(
    rows: &Rows,
    frame: &Frame,
    coefficient: &dyn Fn(i64) -> f64,
    fitted: usize,
) -> Option<(i64, i64)> {
    let pivots: Vec<&Row> = rows.thinned(PIVOTS);
    let weights: Vec<_> = pivots.iter().map(|row| frame.weights(rows, row)).collect();
    let plain = Model::new(rows, frame, rows.limits(), coefficient);
    let misses: Vec<(f64, f64)> = pivots.iter().map(|row| plain.miss(rows, row)).collect();
    let widest = |i: usize| misses[i].1 + 32.0 * misses[i].0.abs() * weights[i].doubt;
    let tolerances: Vec<f64> = (0..pivots.len()).map(widest).collect();
    let visible = rows
        .all
        .iter()
        .map(|row| row.slack)
        .fold(f64::INFINITY, f64::min)
        / 8.0;

    let moves = |start: i64, outward: i64| {
        let mut moves = vec![Move {
            limit: start,
            effects: vec![0.0; pivots.len()],
        }];
        for sign in [1, -1] {
            let (mut limit, mut effects, full) =
                (start, vec![0.0; pivots.len()], moves.len() + MOST_LIMITS);
            while limit.abs() < reach(rows) && moves.len() < full {
                // Outward a term is gained, and inward one is lost.
                let k = if sign > 0 { limit + outward } else { limit };
                limit += sign * outward;
                let c = coefficient(k) * sign as f64;
                if c.abs() > visible / 1024.0 {
                    effects
                        .iter_mut()
                        .zip(&weights)
                        .for_each(|(sum, w)| *sum += c * w.at(k).0);
                }
                if c.abs() > visible {
                    moves.push(Move {
                        limit,
                        effects: effects.clone(),
                    });
                }
            }
        }
        moves
    };
    let (first, last) = rows.limits();
    let (lefts, rights) = (moves(first, -1), moves(last, 1));
    let mut found = Vec::new();
    for left in &lefts {
        for right in rights.iter().filter(|right| right.limit >= left.limit) {
            let gap = |i: usize| (misses[i].0 - left.effects[i] - right.effects[i]) / tolerances[i];
            if (0..pivots.len()).all(|i| gap(i).abs() <= 2.0) {
                let moved = (left.limit - first).abs() + (right.limit - last).abs();
                found.push((moved, left.limit, right.limit));
            }
        }
    }
    found.sort_unstable();
    let mut nearest = found
        .into_iter()
        .take(64)
        .map(|(_, first, last)| (first, last));
    nearest.find(|&limits| Model::new(rows, frame, limits, coefficient).is_confirmed(rows, fitted))
}

/// `k from -40 to 27 (-n to N), in place of -53 to 27`.
pub(super) fn describe(rows: &Rows, (first, last): (i64, i64)) -> String {
    let (left, right) = rows.limits();
    let n = rows.case.grid.n().map(|n| n as i64);
    let name = |size: i64, own: (&str, i64), other: (&str, i64)| {
        let known = [Some(own), Some(other), n.map(|n| ("n", n))];
        let same = known.into_iter().flatten().find(|known| known.1 == size);
        same.map(|known| known.0.to_owned())
    };
    let near = |limit: i64, own: &str, right: i64| {
        ((limit - right).abs() <= 4).then(|| format!("{own}{:+}", limit - right))
    };
    let from = name(-first, ("M", -left), ("N", right))
        .map(|name| format!("-{name}"))
        .or_else(|| near(first, "-M", left));
    let to = name(last, ("N", right), ("M", -left)).or_else(|| near(last, "N", right));
    let named = match (from, to) {
        _ if Some(last) == n && first == -last => " (-n to n)".to_owned(),
        (Some(from), Some(to)) => format!(" ({from} to {to})"),
        _ => String::new(),
    };
    format!("k from {first} to {last}{named}, in place of {left} to {right} (-M to N)")
}
