//! The allowance against the formulas of `docs/proofs/harness.md`, and against true changes of a sum.

use std::f64::consts::PI;

use num_traits::Zero;

use super::{Case, Datum, Rounding, Term};
use crate::arith::{Ball, Enclosure, Mag};
use crate::harness::Check;
use crate::{Hypotheses, Map};

const N: i32 = 12;

/// The rounding of the sum for f = `size`·t·e^(−t), and its step.
fn rounding(size: f64, bits: u32) -> (Rounding, f64) {
    let f = move |t: &Ball| (-t).exp() * t * size;
    let hypotheses = Hypotheses::assert(Map::Log1p, 9.0 * size, "1/2", "1/2", 1).unwrap();
    let check = Check::new(&f).hypotheses(hypotheses).bits(bits);
    let case = Case::for_n(&check.0, N as u64).unwrap();
    (Rounding::of(&case), case.grid.step().to_f64())
}

fn datum(t: f64, radius: f64) -> Datum {
    Datum {
        t: Ball::from_f64(t, 128),
        t_radius: Mag::from_f64(radius),
        value: Ball::zero(),
        value_radius: Mag::ZERO,
    }
}

fn sinc(y: f64) -> f64 {
    if y == 0.0 {
        1.0
    } else {
        (PI * y).sin() / (PI * y)
    }
}

#[test]
fn the_allowance_is_the_sum_of_its_four_parts() {
    let (rounding, h) = rounding(1.0, 53);
    // k, F(kh) and F′(kh).
    let samples = (-N..=N).map(f64::from).map(|k| {
        let t = (k * h).exp().ln_1p();
        let decay = (-t).exp();
        (k, t * decay, (1.0 - t) * decay * (1.0 - decay))
    });
    let largest = samples.clone().map(|(_, c, _)| c).fold(0.0, f64::max);
    let sum = |s: f64| -> f64 { samples.clone().map(|(k, c, _)| c * sinc(s - k)).sum() };
    for t in [1e-3, 0.4, 1.1, 5.0, 100.0_f64] {
        let s = t.exp_m1().ln() / h;
        let (mut units, mut magnitudes) = (0.0, 0.0);
        for (k, c, slope) in samples.clone() {
            let (x, y, term) = ((k * h).abs(), (s - k).abs(), (c * sinc(s - k)).abs());
            let e = slope.abs() * (12.0 + 13.0 * x) + c * (16.0 + 2.0 * x) + 8.0 * largest;
            units += e / (PI * y).max(1.0);
            units += 1.4 * c * (2.0 * k.abs() + 5.0 * y) / y.max(1.0) + 8.0 * term;
            magnitudes += term;
        }
        units += f64::from(2 * N + 1) * (magnitudes + sum(s).abs()) / 2.0;
        units += (10.0 / h + 14.0 * s.abs()) * (sum(s + 1e-5) - sum(s - 1e-5)).abs() / 2e-5;
        let allowance = rounding.slack(&datum(t, 0.0)).arithmetic;
        let ratio = allowance.scaled(53).to_f64() / units;
        assert!((ratio - 1.0).abs() < 1e-4, "{ratio} at {t}");
    }
}

#[test]
fn each_term_may_underflow() {
    let allowance = rounding(1e-44, 24).0.slack(&datum(1.0, 0.0)).arithmetic;
    assert!(allowance >= Mag::units(2 * N as usize + 1, -149));
}

#[test]
fn a_rounded_point_reaches_as_far_as_the_map_takes_it() {
    let (rounding, h) = rounding(1.0, 53);
    let position = |t: f64| t.exp_m1().ln() / h;
    for (t, radius) in [(0.002, 0.0005), (0.1, 0.05), (3.0, 0.5)] {
        let [below, above] = rounding.reach(&datum(t, radius)).map(Mag::to_f64);
        assert!(position(t) - below <= position(t - radius));
        assert!(position(t) + above >= position(t + radius));
    }
}

#[test]
fn the_spread_covers_the_change_of_a_single_term() {
    let spike = Rounding {
        terms: vec![Term {
            k: 0.0,
            c: 1.0,
            error: 0.0,
        }],
        scale: Mag::ONE,
        ..rounding(1.0, 53).0
    };
    for s in (0..80).map(|i| f64::from(i) / 20.0).chain([20.5, 100.5]) {
        for delta in [0.01, 0.1, 0.4, 1.0, 10.0] {
            let reach = Mag::from_f64(delta);
            let spread = spike.spread(&spike.local(s), reach, reach).to_f64();
            for step in (-10..=10).map(|i| f64::from(i) * delta / 10.0) {
                assert!((sinc(s + step) - sinc(s)).abs() <= spread, "{s} ± {delta}");
            }
        }
    }
}
