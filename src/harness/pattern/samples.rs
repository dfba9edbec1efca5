//! Coefficients that follow from the right ones by a rule: shifted, mirrored, weighted or rounded.

use super::guess::{self, Guess, extended};
use super::rows::Rows;
use crate::harness::report::Diagnosis::{self, *};
use crate::harness::report::Explanation;

pub(super) fn explain(rows: &Rows) -> Option<Explanation> {
    let rules: Vec<Guess> = moved(rows).into_iter().chain(weighted(rows)).collect();
    guess::exactly(rows, &rounded(rows)).or_else(|| guess::first(rows, &rules))
}

fn moved<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let (first, last) = rows.limits();
    let count = last - first + 1;
    let mut guesses = Vec::new();
    for by in [
        1,
        -1,
        2,
        -2,
        -first,
        first,
        1 - first,
        first - 1,
        last,
        -last,
    ] {
        let text =
            format!("the samples shifted by {by}: the term k has the sample of the node k{by:+}");
        guesses.push(Guess::new(ShiftedTerms, text, move |k| {
            extended(rows, k + by)
        }));
    }
    for by in [0.5, -0.5] {
        let text = format!("the samples shifted by half a step: they are taken at x = (k{by:+})h");
        guesses.push(Guess::new(ShiftedTerms, text, move |k| {
            rows.field(k as f64 + by)
        }));
    }
    for by in [1, -1, first, -first] {
        let text =
            format!("the samples shifted by {by} round their array, as where an index wraps");
        let wrapped = move |k: i64| rows.sample((k + by - first).rem_euclid(count) + first);
        guesses.push(Guess::new(ShiftedTerms, text, wrapped));
    }
    let mirrors: [(&str, fn(i64, i64) -> i64); 4] = [
        (
            "mirrored: the term k has the sample of the node -k, as with sinc(x/h + k)",
            |k, _| -k,
        ),
        (
            "mirrored, in reverse order: the term k has the sample of the node N-M-k",
            |k, sum| sum - k,
        ),
        (
            "mirrored on the left: the term k has the sample of the node |k|",
            |k, _| k.abs(),
        ),
        (
            "mirrored on the right: the term k has the sample of the node -|k|",
            |k, _| -k.abs(),
        ),
    ];
    for (how, node) in mirrors {
        let coefficient = move |k| extended(rows, node(k, first + last));
        guesses.push(Guess::new(
            MirroredTerms,
            format!("the samples {how}"),
            coefficient,
        ));
    }
    guesses
}

fn weighted<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    type Rule = fn(i64, f64) -> f64;
    let rules: [(Diagnosis, &str, Rule); 7] = [
        (MissingTerms, "the terms of odd k missing", |k, c| {
            if k % 2 == 0 { c } else { 0.0 }
        }),
        (MissingTerms, "the terms of even k missing", |k, c| {
            if k % 2 == 0 { 0.0 } else { c }
        }),
        (
            ScaledTerms,
            "the wrong sign for odd k, as where sin(πx/h) is taken out without (-1)^k",
            |k, c| if k % 2 == 0 { c } else { -c },
        ),
        (ScaledTerms, "the wrong sign for k < 0", |k, c| {
            if k < 0 { -c } else { c }
        }),
        (ScaledTerms, "the wrong sign for k > 0", |k, c| {
            if k > 0 { -c } else { c }
        }),
        (
            WrongSamples,
            "the absolute values of the samples",
            |_, c| c.abs(),
        ),
        (WrongSamples, "the negative samples set to 0", |_, c| {
            c.max(0.0)
        }),
    ];
    let by_rule = |(diagnosis, text, rule): (Diagnosis, &str, Rule)| {
        Guess::new(diagnosis, text, move |k| rule(k, extended(rows, k)))
    };
    let mut guesses: Vec<Guess> = rules.into_iter().map(by_rule).collect();
    let slope = |k: i64| rows.case.slope(&rows.x(k as f64)).to_f64();
    let times = move |k: i64, factor: f64| {
        Some(extended(rows, k))
            .filter(|c| *c != 0.0)
            .map_or(0.0, |c| c * factor)
    };
    guesses.extend([
        Guess::new(
            ScaledTerms,
            "each sample multiplied by the map's derivative, as in quadrature",
            move |k| times(k, slope(k)),
        ),
        Guess::new(
            ScaledTerms,
            "each sample divided by the map's derivative",
            move |k| times(k, 1.0 / slope(k)),
        ),
        Guess::new(
            WrongMap,
            "no map in the nodes: the samples are f(kh)",
            |k| rows.f(k as f64 * rows.step()),
        ),
    ]);
    guesses
}

fn rounded<'a>(rows: &'a Rows) -> Vec<Guess<'a>> {
    let single = |x: f64| f64::from(x as f32);
    let mut guesses = vec![
        Guess::new(
            SinglePrecision,
            "the nodes t rounded to binary32",
            move |k| rows.f(single(rows.point(k as f64))),
        ),
        Guess::new(
            SinglePrecision,
            "the nodes' x = kh rounded to binary32",
            move |k| rows.field(single(k as f64 * rows.step()) / rows.step()),
        ),
    ];
    for rounding in Rounding::all() {
        let sample = move |k| rounding.apply(rows.sample(k) * rows.size()) / rows.size();
        let node = move |k| rows.f(rounding.apply(rows.point(k as f64)));
        guesses.push(Guess::new(
            Rounded,
            format!("the samples rounded to {rounding}"),
            sample,
        ));
        guesses.push(Guess::new(
            Rounded,
            format!("the nodes t rounded to {rounding}"),
            node,
        ));
    }
    guesses
}

/// A way to shorten a decimal.
#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Decimals(usize),
    Digits(usize),
}

impl Rounding {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..15).flat_map(|count| [Self::Decimals(count), Self::Digits(count + 1)])
    }

    pub(super) fn apply(self, x: f64) -> f64 {
        let text = match self {
            Self::Decimals(count) => format!("{x:.count$}"),
            Self::Digits(count) => format!("{x:.0$e}", count - 1),
        };
        text.parse().unwrap_or(x)
    }
}

impl std::fmt::Display for Rounding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Decimals(count) => write!(f, "{count} decimals"),
            Self::Digits(count) => write!(f, "{count} significant digits"),
        }
    }
}
