//! The authors' tables: three functions, two maps and forty values of n.

use certsinc::rug::Float;
use certsinc::{Approximant, Example, Map, Status};

use crate::reference;
use crate::support::shared_file;

/// The tables come from binary64 sums, printed to seven digits.
fn agrees(ours: f64, published: f64) -> bool {
    (ours - published).abs() <= 6e-7 * published + 2.2e-16
}

fn reproduce(example: Example, map: Map) {
    let Some(path) = shared_file(&format!("data/published/{example}-{map}.dat")) else {
        return;
    };
    let table = std::fs::read_to_string(path).unwrap();
    assert_eq!(table.lines().count(), 40);
    let points = Example::points();
    let points: Vec<_> = points.iter().map(|t| t.to_ball(128)).collect();
    let truths: Vec<Float> = (-100..=100)
        .map(|i| reference::example(example, &(Float::with_val(200, i) / 2u32).exp2()))
        .collect();
    assert_eq!(points.len(), truths.len());

    for row in table.lines() {
        let numbers: Vec<f64> = row.split_whitespace().map(|x| x.parse().unwrap()).collect();
        let builder = Approximant::builder(&example).map(map).precision(128);
        let approximant = builder.n(numbers[0] as u64).build().unwrap();
        assert_eq!(approximant.hypotheses().status(), Status::Published);
        let mut observed = 0.0_f64;
        for (value, truth) in approximant.eval_many(&points).unwrap().iter().zip(&truths) {
            let error = Float::with_val(53, value.sum().unwrap().midpoint() - truth);
            observed = observed.max(error.to_f64().abs());
            assert!(value.enclosure().lower() <= *truth && *truth <= value.enclosure().upper());
        }
        let bound = approximant.bound().to_f64();
        assert!(agrees(observed, numbers[1]), "{map}: {row}: {observed:e}");
        // A bound is no sum, so it needs no absolute allowance.
        assert!(
            (bound / numbers[2] - 1.0).abs() <= 6e-7,
            "{map}: {row}: {bound:e}"
        );
    }
}

#[test]
fn the_tables_for_log1p() {
    for &example in Example::ALL {
        reproduce(example, Map::Log1p);
    }
}

#[test]
fn the_tables_for_asinh() {
    for &example in Example::ALL {
        reproduce(example, Map::Asinh);
    }
}
