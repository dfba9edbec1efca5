//! Times one integral or inversion on one thread, from the formula's text to the enclosure.
//!
//! Usage: `pieces DIGITS FORMULA FROM TO`, where FROM may be `inverse` and TO is then the time. It
//! prints the seconds of the first call and of a warm one, and the ends of the enclosure, separated
//! by tabs. `pieces DIGITS FORMULA FROM TO FIRST LAST` times warm values of the antiderivative at
//! 1,000 points from FIRST to LAST instead, and prints the seconds of making it, of one ball and of
//! one value in binary64. A refusal prints `refused` and its message.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use certsinc::{Ball, Formula, Integrator, Interval, Result};

/// The least time of `work`, over at least two rounds, and more while they are quick.
fn best<T>(mut work: impl FnMut() -> Result<T>) -> Result<f64> {
    let (start, mut least) = (Instant::now(), f64::MAX);
    for round in 0..200 {
        let begun = Instant::now();
        black_box(work()?);
        least = least.min(begun.elapsed().as_secs_f64());
        if round > 0 && start.elapsed() > Duration::from_millis(60) {
            break;
        }
    }
    Ok(least)
}

fn value(digits: u32, [text, from, to]: [&str; 3]) -> Result<String> {
    let work = || -> Result<Ball> {
        let f = Formula::parse(text)?;
        let request = Integrator::new(&f).relative_tolerance(format!("1e-{digits}"));
        Ok(match from {
            "inverse" => request.inverse_laplace([to])?[0].enclosure().clone(),
            _ => request.over(from, to).integral()?.enclosure().clone(),
        })
    };
    let start = Instant::now();
    let (lo, hi) = work()?.to_decimals();
    let first = start.elapsed().as_secs_f64();
    Ok(format!("{first:e}\t{:e}\t{lo}\t{hi}", best(work)?))
}

fn table(digits: u32, [text, from, to]: [&str; 3], [first, last]: [f64; 2]) -> Result<String> {
    let f = Formula::parse(text)?;
    let make = || {
        Integrator::new(&f)
            .over(from, to)
            .digits(digits)
            .antiderivative()
    };
    // The points are not in order, as the peers' are not.
    let place = |i: u32| first + (last - first) * (f64::from(i * 617 % 1000) + 0.37) / 1000.0;
    let (points, table) = ((0..1000).map(place).collect::<Vec<_>>(), make()?);
    let mut values = vec![Interval::from(0.0); points.len()];
    let long = best(|| {
        points
            .iter()
            .try_for_each(|t| table.eval(t).map(|y| drop(black_box(y))))
    })?;
    let short = best(|| table.eval_slice(&points, black_box(&mut values)))?;
    Ok(format!(
        "{:e}\t{:e}\t{:e}",
        best(make)?,
        long / 1e3,
        short / 1e3
    ))
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    let digits = words.first().and_then(|word| word.parse().ok());
    let range: Option<Vec<f64>> = words.iter().skip(4).map(|word| word.parse().ok()).collect();
    let outcome = match (
        pool.build_global(),
        digits,
        words.as_slice(),
        range.as_deref(),
    ) {
        (Ok(()), Some(digits), &[_, f, a, b], _) => value(digits, [f, a, b]),
        (Ok(()), Some(digits), &[_, f, a, b, ..], Some(&[x, y])) => {
            table(digits, [f, a, b], [x, y])
        }
        _ => {
            eprintln!("usage: pieces DIGITS FORMULA FROM TO [FIRST LAST]");
            return ExitCode::FAILURE;
        }
    };
    println!(
        "{}",
        outcome.unwrap_or_else(|error| format!("refused\t{error}"))
    );
    ExitCode::SUCCESS
}
