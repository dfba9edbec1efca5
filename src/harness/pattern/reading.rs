//! Saying how the code's coefficients differ from f's samples.

use super::guess::extended;
use super::least_squares::{Basis, dot};
use super::local::cancelled_samples;
use super::rows::{Rows, figure};
use crate::harness::report::{Coefficient, Diagnosis, Explanation};

/// At most this many runs of like terms are named.
const MOST_RUNS: usize = 5;

/// The code's coefficient less the right one, and about how well that is known.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) k: i64,
    pub(super) error: f64,
    pub(super) doubt: f64,
}

impl Reading {
    pub(super) fn is_wrong(&self) -> bool {
        self.error.abs() > 2.0 * self.doubt
    }

    fn own(&self, rows: &Rows) -> f64 {
        rows.sample(self.k) + self.error
    }

    /// The code's coefficient over F at the node, and how well that is known.
    fn ratio(&self, rows: &Rows) -> (f64, f64) {
        let sample = extended(rows, self.k);
        (
            self.own(rows) / sample,
            2.0 * self.doubt / sample.abs() + 1e-9,
        )
    }
}

/// `k = 3`, `k = 3 to 7`.
fn span(first: i64, last: i64) -> String {
    match first == last {
        true => format!("k = {first}"),
        false => format!("k = {first} to {last}"),
    }
}

pub(super) fn describe(rows: &Rows, readings: &[Reading]) -> Option<Explanation> {
    let wrong: Vec<Reading> = readings.iter().copied().filter(Reading::is_wrong).collect();
    let (first, last) = (wrong.first()?.k, wrong.last()?.k);
    let (diagnosis, how) = cancelled(rows, &wrong)
        .or_else(|| single(rows, readings))
        .or_else(|| in_runs(rows, &wrong))
        .or_else(|| another_function(rows, &wrong))
        .unwrap_or_else(|| {
            let how = format!("{} of its coefficients, within {}, are not f's samples. Look at the code's f and at its nodes", wrong.len(), span(first, last));
            (Diagnosis::WrongSamples, how)
        });
    let mut text = format!("The values are a Sinc sum on the right grid, but {how}.");
    let is_open = |reading: &&Reading| {
        !reading.is_wrong()
            && reading.doubt > (0.01 * rows.sample(reading.k).abs()).max(1e3 * rows.all[0].slack)
    };
    let open = readings.iter().filter(is_open).map(|reading| reading.k);
    let open: Vec<i64> = open
        .filter(|k| rows.case.grid.indices().contains(k))
        .collect();
    text.extend(advice(rows, &open).map(|advice| format!(" {advice}")));
    let coefficient = |reading: &Reading| Coefficient {
        k: reading.k,
        found: if reading.own(rows).abs() > 2.0 * reading.doubt {
            reading.own(rows) * rows.size()
        } else {
            0.0
        },
        expected: rows.sample(reading.k) * rows.size(),
    };
    Some(Explanation {
        coefficients: wrong.iter().map(coefficient).collect(),
        ..Explanation::new(diagnosis, text)
    })
}

/// Names the points that would show these coefficients.
pub(super) fn advice(rows: &Rows, lacking: &[i64]) -> Option<String> {
    let (&first, &last) = lacking.first().zip(lacking.last())?;
    let [from, to] = [first, last].map(|k| figure(rows.point(k as f64)));
    Some(format!(
        "The rows do not show all of the code's coefficients. Add its values at the nodes {}, from t = {from} to {to}, which `certsinc nodes` lists; or let --run choose the points.",
        span(first, last)
    ))
}

fn cancelled(rows: &Rows, wrong: &[Reading]) -> Option<(Diagnosis, String)> {
    let moved = cancelled_samples(rows);
    let share = |reading: &Reading| {
        let moved = moved.get(usize::try_from(reading.k - rows.limits().0).ok()?)?;
        Some(reading.error.abs() / (moved + 4.0 * reading.doubt))
    };
    let fits = wrong.len() > 2
        && wrong
            .iter()
            .all(|reading| share(reading).is_some_and(|share| share <= 1.0));
    let how = "its samples have lost the digits of their nodes beside 1, as in log(1+exp(x)) or exp(t)-1. Use log1p and expm1, in the map and in f";
    fits.then(|| (Diagnosis::Cancellation, how.to_owned()))
}

/// Coefficients that are binary32 numbers, and are known well enough to show it.
fn single(rows: &Rows, readings: &[Reading]) -> Option<(Diagnosis, String)> {
    let clear: Vec<_> = readings
        .iter()
        .filter(|r| r.doubt < r.own(rows).abs() * 0.5_f64.powi(33))
        .collect();
    let is_single = |reading: &&Reading| {
        let own = reading.own(rows) * rows.size();
        (f64::from(own as f32) - own).abs() <= 2.0 * reading.doubt * rows.size()
    };
    let is_close = |reading: &Reading| reading.error.abs() < 1e-5 + 2.0 * reading.doubt;
    let is_shown = clear.len() > 3 && clear.iter().all(is_single) && readings.iter().all(is_close);
    is_shown.then(|| {
        (
            Diagnosis::SinglePrecision,
            "its coefficients are binary32 numbers".to_owned(),
        )
    })
}

/// A few runs of terms, each with one factor.
fn in_runs(rows: &Rows, wrong: &[Reading]) -> Option<(Diagnosis, String)> {
    let on_grid = |k: i64| rows.case.grid.indices().contains(&k);
    let alike = |a: &Reading, b: &Reading| {
        let ((p, p_doubt), (q, q_doubt)) = (a.ratio(rows), b.ratio(rows));
        b.k == a.k + 1 && on_grid(a.k) == on_grid(b.k) && (p - q).abs() <= p_doubt + q_doubt
    };
    let runs: Vec<&[Reading]> = wrong.chunk_by(alike).collect();
    let (mut phrases, mut missing) = (Vec::new(), 0);
    for run in runs.iter().take(MOST_RUNS) {
        let ratios = run.iter().map(|reading| reading.ratio(rows));
        let (ratio, doubt) = ratios.clone().min_by(|a, b| a.1.total_cmp(&b.1))?;
        if ratios
            .clone()
            .any(|(other, own)| (other - ratio).abs() > own + doubt)
        {
            return None;
        }
        let is = |x: f64| (ratio - x).abs() <= doubt;
        let fate = match on_grid(run[0].k) {
            false if is(1.0) => "added".to_owned(),
            false => format!(
                "added, with the coefficient {}",
                figure(run[0].error * rows.size())
            ),
            _ if is(0.0) => "missing".to_owned(),
            _ if is(0.5) => "halved".to_owned(),
            _ if is(2.0) => "doubled, or added twice".to_owned(),
            _ if is(-1.0) => "of the wrong sign".to_owned(),
            _ => format!("scaled by {}", figure(ratio)),
        };
        missing += usize::from(fate == "missing");
        let (first, last) = (run[0].k, run[run.len() - 1].k);
        let (noun, verb) = if first == last {
            ("term", "is")
        } else {
            ("terms", "are")
        };
        phrases.push(format!("the {noun} {} {verb} {fate}", span(first, last)));
    }
    let diagnosis = if missing == runs.len() {
        Diagnosis::MissingTerms
    } else {
        Diagnosis::ScaledTerms
    };
    (runs.len() <= MOST_RUNS).then(|| (diagnosis, phrases.join(", and ")))
}

/// Samples of f(t)·C·|t|^p·e^(qt): a wrong factor, power or rate in the code's f.
fn another_function(rows: &Rows, wrong: &[Reading]) -> Option<(Diagnosis, String)> {
    let point = |reading: &Reading| {
        let ((ratio, doubt), t) = (reading.ratio(rows), rows.point(reading.k as f64));
        (doubt < 1e-3 * ratio && t.is_normal())
            .then(|| ([1.0, t.abs().ln(), t, ratio.ln()], doubt / ratio))
    };
    let points: Vec<_> = wrong.iter().filter_map(point).collect();
    let column = |i: usize| -> Vec<f64> { points.iter().map(|(x, doubt)| x[i] / doubt).collect() };
    let mut basis = Basis::default();
    (0..3).for_each(|i| basis.push(column(i)));
    let rest = basis.split(column(3)).0;
    let fits = points.len() > 6 && dot(&rest, &rest) <= points.len() as f64;
    let words: [fn(f64) -> String; 3] = [
        |c| figure(c.exp()),
        |p| format!("t^{}", figure(p)),
        |q| format!("exp({}*t)", figure(q)),
    ];
    let found = basis
        .solve(column(3))
        .into_iter()
        .zip(words)
        .filter(|((x, doubt), _)| x.abs() > 4.0 * doubt);
    let factors: Vec<String> = found.map(|((x, _), word)| word(x)).collect();
    let how = format!(
        "its coefficients are the samples of f(t)*{}. Look at the code's f",
        factors.join("*")
    );
    (fits && !factors.is_empty()).then_some((Diagnosis::WrongSamples, how))
}
