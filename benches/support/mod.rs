//! What the benchmarks share.

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

pub type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// A step is repeated for this long, or 25 times, and its median time counts.
const PATIENCE: Duration = Duration::from_millis(500);

/// The median of the times that `round` reports, given the number of rounds before it.
pub fn median(mut round: impl FnMut(usize) -> Outcome<f64>) -> Outcome<f64> {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.is_empty() || (times.len() < 25 && start.elapsed() < PATIENCE) {
        times.push(round(times.len())?);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

/// The result of `work`, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> certsinc::Result<T>) -> Outcome<(T, f64)> {
    let start = Instant::now();
    let result = black_box(work()?);
    Ok((result, start.elapsed().as_secs_f64()))
}

/// Prints what `report` gives, on one thread, for the digits on the command line.
pub fn run(report: impl FnOnce(u32) -> Outcome<String>) -> ExitCode {
    let measure = || {
        // Cargo adds `--bench`.
        let argument = std::env::args().skip(1).find(|word| word != "--bench");
        let digits = argument.map_or(Some(12), |word| word.parse().ok());
        let digits = digits.filter(|digits| (1..=1000).contains(digits));
        let digits = digits.ok_or("DIGITS must be a whole number from 1 to 1000")?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
        pool.use_current_thread().build_global()?;
        report(digits)
    };
    match measure() {
        Ok(text) => {
            println!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
