//! Sums in another frame: the code finds another position for t, or has another function for sinc.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::guess::{self, Guess, extended};
use super::kernels::{self, with_kernel};
use super::model::{Frame, Kernel, Model};
use super::rows::{Row, Rows, figure};
use super::samples::Rounding;
use crate::arith::Ball;
use crate::harness::report::Diagnosis::{self, *};
use crate::harness::report::Explanation;

pub(super) fn explain(rows: &Rows) -> Option<Explanation> {
    let frames: Vec<Guess> = positions(rows)
        .into_iter()
        .chain(kernels::others(rows))
        .collect();
    guess::first(rows, &frames)
        .or_else(|| guess::exactly(rows, &kernels::windows(rows)))
        .or_else(|| guess::exactly(rows, &kernels::inexact(rows)))
        .or_else(|| guess::exactly(rows, &rounded(rows)))
        .or_else(|| normalised(rows))
        .or_else(|| fitted(rows))
        .or_else(|| guess::first(rows, &grids(rows)))
}

fn positions<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let h = rows.step();
    let inverses: [(&str, fn(f64) -> f64); 4] = [
        ("t", |t| t),
        ("log(t)", f64::ln),
        ("log(1-exp(-t))", |t| (-(-t).exp_m1()).ln()),
        ("t-log(1-exp(-t))", |t| t - (-(-t).exp_m1()).ln()),
    ];
    let mut guesses = Vec::new();
    for (name, inverse) in inverses {
        let text = format!("x = {name} in place of the inverse map");
        guesses.push(Guess::framed(rows, WrongMap, &text).at(move |row| inverse(row.t) / h));
        let branch = move |row: &Row| {
            if row.fails() {
                inverse(row.t) / h
            } else {
                row.place.s()
            }
        };
        guesses.push(Guess::framed(rows, WrongMap, text + " in the rows that fail").at(branch));
    }
    let forward = move |row: &Row| {
        rows.case
            .grid
            .map()
            .apply(&row.clue.datum.t)
            .midpoint()
            .to_f64()
            / h
    };
    guesses
        .push(Guess::framed(rows, WrongMap, "the map itself in place of its inverse").at(forward));
    let folded = |row: &Row| row.place.s().abs();
    guesses
        .push(Guess::framed(rows, WrongMap, "an inverse map that loses the sign of x").at(folded));
    let wholes: [(&str, fn(f64) -> f64); 4] = [
        ("to the nearest", f64::round),
        ("down", f64::floor),
        ("towards 0", f64::trunc),
        ("up", f64::ceil),
    ];
    for (how, whole) in wholes {
        let text = format!("x/h rounded {how} to a whole number");
        guesses.push(Guess::framed(rows, WrongSinc, text).at(move |row| {
            match row.node() {
                // On a node, rounding errors decide the side.
                Some(k) => (k - 1..=k + 1)
                    .min_by(|&a, &b| {
                        (rows.sample(a) - row.value)
                            .abs()
                            .total_cmp(&(rows.sample(b) - row.value).abs())
                    })
                    .unwrap_or(k) as f64,
                None => whole(row.place.s()),
            }
        }));
    }
    for by in [0.5, -0.5] {
        let text = format!("the whole grid shifted by half a step, to x = (k{by:+})h");
        guesses.push(
            Guess::new(ShiftedTerms, text, move |k| rows.field(k as f64 + by))
                .at(move |row| row.place.s() - by),
        );
    }
    let lambda = rows.case.grid.map().inner().lambda::<Ball>(64);
    for (lambda, factor) in lambda.iter().map(|x| x.midpoint().to_f64()).flat_map(|x| {
        [2.0, 0.5, 1.0 / x, 2.0 / x, 4.0, 0.25, 1.0 / (x * x)].map(|factor| (x, factor))
    }) {
        let bend = move |s: f64, factor: f64| ((s * h).sinh() * factor).asinh() / h;
        let text = format!(
            "{}·sinh(x) in place of {}·sinh(x) in the map",
            figure(lambda * factor),
            figure(lambda)
        );
        let (sample, position) = (
            move |k| rows.field(bend(k as f64, factor)),
            move |row: &Row| bend(row.place.s(), 1.0 / factor),
        );
        guesses.push(Guess::new(WrongMap, &text, sample).at(position));
        guesses.push(Guess::new(
            WrongMap,
            format!("{text}, in the nodes alone"),
            sample,
        ));
        guesses.push(
            Guess::framed(rows, WrongMap, format!("{text}, in its inverse alone")).at(position),
        );
    }
    guesses
}

fn rounded<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let (h, single) = (rows.step(), |x: f64| f64::from(x as f32));
    let mut guesses = vec![
        Guess::framed(rows, SinglePrecision, "x rounded to binary32")
            .at(move |row| single(row.place.s() * h) / h),
        Guess::framed(rows, SinglePrecision, "x/h rounded to binary32")
            .at(move |row| single(row.place.s())),
    ];
    for small in (2..=16)
        .map(|digits| 0.1_f64.powi(digits))
        .chain([f64::EPSILON])
    {
        let text = format!("t + {small:.1e} in place of t, as if to keep a logarithm finite");
        guesses.push(
            Guess::framed(rows, WrongPoint, text).at(move |row| rows.position(row.t + small)),
        );
    }
    for rounding in Rounding::all() {
        let position = move |row: &Row| rows.position(rounding.apply(row.t));
        guesses.push(Guess::framed(rows, Rounded, format!("t rounded to {rounding}")).at(position));
    }
    guesses
}

/// The sum over that of its sincs, as in a barycentric formula.
fn normalised(rows: &Rows) -> Option<Explanation> {
    let frame = Frame {
        position: Some(std::sync::Arc::new(|row: &Row| row.place.s())),
        ..Frame::RIGHT
    };
    let ones = Model::new(rows, &frame, rows.limits(), |_| 1.0);
    let miss = |row: &Row| {
        let (gap, tolerance) = ones.miss(rows, row);
        let total = row.value - gap;
        (
            row.value * total - row.sum(),
            (tolerance + 4.0 * rows.roundoff() * row.value.abs()) * (1.0 + row.value.abs()),
        )
    };
    let text = "The values are the right sum divided by the sum of its sincs, which is not 1.";
    rows.confirm(0, miss)
        .then(|| Explanation::new(ScaledSum, text))
}

/// The sum with h multiplied by `factor`.
fn stepped<'a>(rows: &'a Rows, diagnosis: Diagnosis, text: String, factor: f64) -> Guess<'a> {
    let guess = Guess::new(diagnosis, text, move |k| rows.field(k as f64 * factor));
    Guess {
        step: Some(rows.step() * factor),
        ..guess.at(move |row| row.place.s() / factor)
    }
}

/// Frames with one number to fit.
fn fitted<'a>(rows: &'a Rows<'a>) -> Option<Explanation> {
    let pi = |a: f64| format!("{:.10}", a * PI).trim_end_matches('0').to_owned();
    type Family<'a, 'b> = &'b (dyn Fn(f64) -> Guess<'a> + Sync);
    let families: [(f64, Family); 8] = [
        (1.0, &|a| {
            with_kernel(
                rows,
                WrongSinc,
                format!("{} in place of π in sinc", pi(a)),
                Kernel::Stretched(a, a),
            )
        }),
        (1.0, &|a| {
            with_kernel(
                rows,
                WrongSinc,
                format!("{} in place of π in the sine", pi(a)),
                Kernel::Stretched(a, 1.0),
            )
        }),
        (1.0, &|a| {
            let mut guess = stepped(
                rows,
                WrongSinc,
                format!("{} in place of π, in sinc and in h", pi(a)),
                a.sqrt(),
            );
            guess.frame.kernel = Kernel::Stretched(a, a);
            guess
        }),
        (0.0, &|by| {
            Guess::framed(
                rows,
                ShiftedTerms,
                format!("each sinc shifted by {} steps", figure(by)),
            )
            .at(move |row| row.place.s() - by)
        }),
        (0.0, &|by| {
            Guess::new(
                ShiftedTerms,
                format!("the nodes shifted by {} steps", figure(by)),
                move |k| rows.field(k as f64 + by),
            )
        }),
        (0.0, &|by| {
            Guess::new(
                ShiftedTerms,
                format!("the whole grid shifted by {} steps", figure(by)),
                move |k| rows.field(k as f64 + by),
            )
            .at(move |row| row.place.s() - by)
        }),
        (1.0, &|c| {
            Guess::new(
                WrongPoint,
                format!("t multiplied by {} before the inverse map", figure(c)),
                |k| extended(rows, k),
            )
            .at(move |row| rows.position(row.t * c))
        }),
        (0.0, &|c| {
            Guess::new(
                WrongSamples,
                format!("{} added to each sample", figure(c * rows.size())),
                move |k| rows.sample(k) + c,
            )
        }),
    ];
    families
        .par_iter()
        .find_map_first(|(start, family)| guess::fit(rows, *start, family))
}

/// The steps that another n or other constants would give. Their limits differ too.
fn grids<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let (h, (first, last)) = (rows.step(), rows.limits());
    let mut guesses = Vec::new();
    if let Some(n) = rows.case.grid.n().map(|n| n as i64) {
        let count = last - first + 1;
        let mut others: Vec<i64> = (n - 30..=n + 30)
            .chain([n / 2, (n + 1) / 2, 2 * n, 2 * n + 1, count, -first, last])
            .collect();
        others.retain(|other| *other > 0 && *other != n);
        for other in others {
            let factor = (n as f64 / other as f64).sqrt();
            let text = format!(
                "the step h = {} that belongs to n = {other}",
                figure(h * factor)
            );
            guesses.push(stepped(rows, WrongStep, text, factor));
        }
    }
    let rates = rows
        .case
        .hypotheses
        .as_ref()
        .map(|given| given.alpha().to_f64() / given.beta().to_f64());
    let squares = [1.0, 2.0, 4.0, PI]
        .into_iter()
        .chain(rates)
        .flat_map(|x| [x, 1.0 / x]);
    for factor in squares.filter(|x| *x != 1.0).map(f64::sqrt) {
        let text = format!(
            "h = {}, which is {} times the right one",
            figure(h * factor),
            figure(factor)
        );
        guesses.push(stepped(rows, WrongStep, text, factor));
    }
    guesses
}
