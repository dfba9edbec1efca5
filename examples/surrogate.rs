//! A certified surrogate for an expensive function: sample it once, then evaluate it for nanoseconds.
//!
//! The function is f(t) = Σ t/(1+t)·e^(−λⱼt)/j² over j = 1…200, with λⱼ = 2 − 1/j: a spectrum of
//! decaying modes. Each value costs 200 exponentials in ball arithmetic.

use std::time::Instant;

use certsinc::{Approximant, Ball, Enclosure, Hypotheses, Interval, Map};

fn spectrum(t: &Ball) -> Ball {
    let mode = |j: f64| (t / j - t * 2.0).exp() / (j * j);
    let modes = (2..=200).map(|j| mode(j.into()));
    modes.fold(mode(1.0), |sum, mode| sum + mode) * t / (t + 1.0)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // With d = π/2 the domain lies in Re z > 0. There |e^(−λⱼz)| ≤ |e^(−z)|, since λⱼ ≥ 1, so
    // |f(z)| ≤ (π²/6)·|z/(1+z)|·|e^(−z)|. The prover cannot read a closure: this is our word.
    let hypotheses = Hypotheses::assert(Map::Log1p, "pi^2/6", 1, 1, "pi/2")?;

    let start = Instant::now();
    let approximant = Approximant::builder(&spectrum)
        .hypotheses(hypotheses)
        .digits(12)
        .room_for_table()
        .build()?;
    let table = approximant.table(1e-3..=20.0)?;
    let (samples, status) = (
        approximant.grid().samples(),
        approximant.hypotheses().status(),
    );
    println!(
        "{samples} samples and a table in {:.1?} (constants: {status})",
        start.elapsed()
    );
    println!("f(1.5) = {}", table.eval("1.5")?);

    let points: Vec<f64> = (1..=1_000_000)
        .map(|i| 1e-3 + 1.99e-5 * f64::from(i))
        .collect();
    let mut values = vec![Interval::from(1.0); points.len()];
    let start = Instant::now();
    table.eval_slice(&points, &mut values)?;
    println!("table:    {:.1?} a value", start.elapsed() / 1_000_000);

    let start = Instant::now();
    for (&t, value) in points.iter().zip(&values).step_by(10_000) {
        if !value.to_ball().contains(&spectrum(&Ball::from_f64(t, 64))) {
            return Err(format!("at t = {t}, {value} misses f").into());
        }
    }
    println!(
        "function: {:.1?} a value, and all 100 lie in the table's intervals",
        start.elapsed() / 100
    );
    Ok(())
}
