//! Checks a Sinc code in plain floats: first as it was written, and then with its bug mended.
//!
//! Run it with `cargo run --example check_foreign_code`. In a `#[test]`, the last check and its
//! assertion are all that is needed.

use std::f64::consts::PI;

use certsinc::harness::{Check, Diagnosis};
use certsinc::{Formula, Hypotheses, Map};

const N: u64 = 40;

/// Approximates t/(1+t)·e^(−t), for which α = β = 1, so that k should run from −n to n.
fn approximate(t: f64, indices: impl Iterator<Item = i64>) -> f64 {
    let f = |t: f64| t / (1.0 + t) * (-t).exp();
    let sinc = |y: f64| if y == 0.0 { 1.0 } else { y.sin() / y };
    let h = (PI * 1.5 / N as f64).sqrt();
    let s = (t + (-(-t).exp_m1()).ln()) / h;
    let term = |k: f64| f((k * h).exp().ln_1p()) * sinc(PI * (s - k));
    indices.map(|k| term(k as f64)).sum()
}

fn main() -> certsinc::Result<()> {
    let f = Formula::parse("t/(1+t)*exp(-t)")?;
    // K, α, β and d.
    let hypotheses = Hypotheses::assert(Map::Log1p, 1, 1, 1, 1.5)?;
    let check = Check::new(&f).hypotheses(hypotheses);
    let n = N as i64;

    // Every value is within the theorem's bound, and yet a term is missing.
    let report = check.code(N, |t| approximate(t, -n..n))?;
    println!("{report}\n");
    assert!(report.rows().iter().all(|row| row.is_within_bound()));
    assert_eq!(report.diagnosis(), Some(Diagnosis::LimitOffByOne));

    let report = check.code(N, |t| approximate(t, -n..=n))?;
    println!("{report}");
    assert!(report.passed());
    Ok(())
}

#[test]
fn the_bug_is_named_and_the_mended_code_passes() -> certsinc::Result<()> {
    main()
}
