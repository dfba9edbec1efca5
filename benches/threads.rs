//! Times a batch of 20,000 values of f2 on one thread and on two.
//!
//! Usage: `cargo bench --bench threads -- DIGITS`. It prints the ratio of the times as JSON.

mod support;

use std::process::ExitCode;

use certsinc::{Approximant, Example};
use rayon::{ThreadPool, ThreadPoolBuilder};
use support::{Outcome, median, timed};

fn report(digits: u32) -> Outcome<String> {
    let approximant = Approximant::builder(&Example::F2).digits(digits).build()?;
    let points: Vec<f64> = (1..=20_000).map(|i| f64::from(i) / 1250.0).collect();
    let pool = |threads: usize| ThreadPoolBuilder::new().num_threads(threads).build();
    let time = |pool: &ThreadPool| -> Outcome<f64> {
        Ok(pool.install(|| timed(|| approximant.eval_many(&points)))?.1)
    };
    // The two take turns, so that both meet the same load.
    let (one, two) = (pool(1)?, pool(2)?);
    let speedup = median(|_| Ok(time(&one)? / time(&two)?))?;
    Ok(format!(
        "{{\"digits\": {digits}, \"speedup\": {speedup:.3}}}"
    ))
}

fn main() -> ExitCode {
    support::run(report)
}
