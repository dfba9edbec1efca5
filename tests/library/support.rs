//! What the test modules share.

use std::io::Write;
use std::path::{Path, PathBuf};

use certsinc::rug::Float;
use certsinc::rug::float::Round;
use certsinc::{Ball, Enclosure};
use proptest::test_runner::{Config, RngSeed};

/// A seeded run of `count` cases. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override it.
pub fn cases(count: u32) -> Config {
    Config {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The ends of a ball, without its own outward rounding: exact, or else rounded inward.
pub fn exact_ends(ball: &Ball) -> (Float, Float) {
    let (mid, rad) = (ball.midpoint(), &ball.radius());
    let bits = mid.prec() + 300;
    (
        Float::with_val_round(bits, mid - rad, Round::Up).0,
        Float::with_val_round(bits, mid + rad, Round::Down).0,
    )
}

#[track_caller]
pub fn assert_holds(ball: &Ball, value: &Float) {
    let (lo, hi) = exact_ends(ball);
    assert!(
        ball.is_finite() && lo <= *value && *value <= hi,
        "{ball} misses {value}"
    );
}

/// A file of the data that lies beside the checkout. Without it a test says that it skips, or
/// fails where `CI` is set.
pub fn shared_file(name: &str) -> Option<PathBuf> {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let path = shared.join(name);
    if path.exists() {
        return Some(path);
    }
    let message = format!("{} is missing", path.display());
    assert!(std::env::var_os("CI").is_none(), "{message}");
    // The test harness would swallow `eprintln!`.
    let _ = writeln!(std::io::stderr(), "skipped: {message}");
    None
}
