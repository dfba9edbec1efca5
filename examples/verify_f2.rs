//! Certifies f₂(t) = √(eᵗ − 1)·e^(−3t/2), and checks each certificate against plain MPFR.
//!
//! First it repeats the paper's experiment under both maps. Then it encloses f₂ to 12, 50 and 100
//! digits. It exits with 1 if a check fails.

use std::process::ExitCode;

use certsinc::rug::Float;
use certsinc::rug::float::Round;
use certsinc::rug::ops::Pow;
use certsinc::{Approximant, Error, Example, Map, Value, decimal};

/// The precision of the independent values, far above that of any enclosure here.
const BITS: u32 = 1000;

/// f₂ without the library, as e^(−t)·√(1 − e^(−t)).
fn f2(t: &Float) -> Float {
    let exponent = Float::with_val(BITS, -t);
    (-exponent.clone().exp_m1()).sqrt() * exponent.exp()
}

fn parse(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).expect("the text is a decimal"))
}

fn holds(value: &Value, truth: &Float) -> bool {
    value.enclosure().lower() <= *truth && *truth <= value.enclosure().upper()
}

fn verdict(passed: bool) -> &'static str {
    if passed { "ok" } else { "FAILED" }
}

/// Prints the observed error beside the theorem's bound, and counts the rows that fail.
fn convergence(map: Map) -> Result<usize, Error> {
    let points: Vec<Float> = (-100..=100)
        .map(|i| Float::with_val(BITS, f64::from(i) / 2.0).exp2())
        .collect();
    let truths: Vec<Float> = points.iter().map(f2).collect();
    let mut failures = 0;
    println!("Map {map}: the largest error at t = 2^-50, 2^-49.5, ..., 2^50");
    println!("    n  samples   observed      bound");
    for n in [10, 20, 40, 80, 120, 160, 200] {
        let builder = Approximant::builder(&Example::F2).map(map);
        let approximant = builder.n(n).precision(128).build()?;
        let (mut observed, mut passed) = (Float::new(53), true);
        for (value, truth) in approximant.eval_many(&points)?.iter().zip(&truths) {
            let sum = value.sum().unwrap_or(value.enclosure());
            observed.max_mut(&Float::with_val(53, sum.midpoint() - truth).abs());
            passed &= holds(value, truth);
        }
        passed &= observed <= approximant.bound();
        failures += usize::from(!passed);
        println!(
            "{n:5} {:8} {:>10.3e} {:>10.3e}  {}",
            approximant.grid().samples(),
            observed.to_f64(),
            // Four digits, rounded up, survive the trip through binary64.
            parse(&decimal(&approximant.bound(), 4, Round::Up)).to_f64(),
            verdict(passed)
        );
    }
    println!();
    Ok(failures)
}

/// Prints enclosures to `digits` digits, and counts those that miss or are too wide.
fn enclosures(digits: u32) -> Result<usize, Error> {
    let approximant = Approximant::builder(&Example::F2).digits(digits).build()?;
    let tolerance = Float::with_val(BITS, 10).pow(digits).recip();
    let mut failures = 0;
    println!(
        "{digits} digits: {} samples, {} bits, {} constants",
        approximant.grid().samples(),
        approximant.precision(),
        approximant.hypotheses().status()
    );
    for t in ["0.001", "0.5", "1.5", "7.25", "20"] {
        let value = approximant.eval(t)?;
        let passed = holds(&value, &f2(&parse(t))) && value.enclosure().radius() <= tolerance;
        failures += usize::from(!passed);
        println!("  {:<9} = {value}  {}", format!("f2({t})"), verdict(passed));
    }
    println!();
    Ok(failures)
}

fn main() -> Result<ExitCode, Error> {
    let mut failures = convergence(Map::Log1p)? + convergence(Map::Asinh)?;
    for digits in [12, 50, 100] {
        failures += enclosures(digits)?;
    }
    if failures > 0 {
        eprintln!("{failures} checks failed.");
        return Ok(ExitCode::FAILURE);
    }
    println!("All checks passed.");
    Ok(ExitCode::SUCCESS)
}
