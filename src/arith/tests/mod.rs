//! Tests of the types that are private to the crate.

mod ball;
mod complex;
mod mag;
mod polynomial;
mod real;

use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `count` cases.
pub(crate) fn cases(count: u32) -> Config {
    Config {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
