//! Tests of the types that are private to the crate.

mod ball;
mod complex;
mod edges;
mod mag;
mod polynomial;
mod range;
mod real;

use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `count` cases. For longer runs, `TEST_FACTOR` in the environment multiplies the
/// count, and `TEST_SEED` replaces the seed.
pub(crate) fn cases(count: u32) -> Config {
    let setting = |name: &str| match std::env::var(name) {
        Ok(text) => text.parse().expect("a test setting is a whole number"),
        Err(_) => 1_u32,
    };
    Config {
        cases: count.saturating_mul(setting("TEST_FACTOR")),
        rng_seed: RngSeed::Fixed(setting("TEST_SEED").into()),
        failure_persistence: None,
        ..Config::default()
    }
}
