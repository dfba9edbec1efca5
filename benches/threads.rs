//! Times a batch of 20,000 values of f2 on one thread and on two.
//!
//! Usage: `cargo bench --bench threads -- DIGITS`. It prints one line of JSON, with times in seconds.

mod support;

use std::process::ExitCode;

use certsinc::{Approximant, Example};
use support::{Outcome, median, timed};

fn report(digits: u32) -> Outcome<String> {
    let approximant = Approximant::builder(&Example::F2).digits(digits).build()?;
    let points: Vec<f64> = (1..=20_000).map(|i| f64::from(i) / 1250.0).collect();
    let time = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()?;
        pool.install(|| median(|_| Ok(timed(|| approximant.eval_many(&points))?.1)))
    };
    let (one, two) = (time(1)?, time(2)?);
    Ok(format!(
        "{{\"digits\": {digits}, \"one_thread\": {one:.3e}, \"two_threads\": {two:.3e}}}"
    ))
}

fn main() -> ExitCode {
    support::run(report)
}
