//! The nodes, and the bounds of the rule against functions that nearly reach them.

use std::sync::Arc;

use super::{Chart, Ellipse, Stretch, nodes, sums};
use crate::arith::{Ball, Enclosure, Mag};
use crate::formula::Formula;
use crate::pieces::complex::Program;

#[test]
fn the_nodes_and_weights_hold_those_of_a_finer_rule() {
    for n in [2, 6, 30, 160] {
        let (coarse, fine) = (nodes::get(n, 64).unwrap(), nodes::get(n, 512).unwrap());
        assert!(coarse.drift < Mag::pow2(-62) && fine.drift < Mag::pow2(-510));
        for ((x, v), (y, w)) in coarse.points.iter().zip(&fine.points) {
            assert!((x - y).mig() <= coarse.drift && v.overlaps(w));
        }
        // Only the true rule integrates every even power below 2n exactly.
        for power in [0, 2, n as i32, 2 * n as i32 - 2] {
            let term = |(x, w): &(Ball, Ball)| x.clone().widened(fine.drift).powi(power) * w;
            let sum =
                fine.points.iter().map(term).reduce(|a, b| a + b).unwrap() * f64::from(power + 1);
            assert!(sum.contains(&Ball::from_f64(2.0, 53)) && sum.radius() < 1e-145);
        }
    }
}

/// Tₘ is (ρᵐ + ρ⁻ᵐ)/2 at most on the ellipse.
fn chebyshev_bound(m: i32, ratio: f64) -> Ellipse {
    let size = Mag::from_f64((ratio.powi(m) + ratio.powi(-m)) / 2.0);
    Ellipse { ratio, size }
}

#[test]
fn the_error_bound_is_nearly_reached_by_chebyshevs_polynomial() {
    for n in [2, 4, 20] {
        let m = f64::from(2 * n);
        let term = |(x, w): &(Ball, Ball)| {
            (m * x.midpoint().to_f64().acos()).cos() * w.midpoint().to_f64()
        };
        let sum: f64 = nodes::get(n as usize, 64)
            .unwrap()
            .points
            .iter()
            .map(term)
            .sum();
        let error = (sum - 2.0 / (1.0 - m * m)).abs();
        let bound = chebyshev_bound(2 * n, 32.0).error(n as usize).to_f64();
        assert!(error <= bound && bound < 1.6 * error, "{error} and {bound}");
    }
}

#[test]
fn the_slope_bound_is_nearly_reached_by_a_line() {
    let slope = chebyshev_bound(1, 128.0).slope().to_f64();
    assert!((1.0..1.02).contains(&slope));
}

#[test]
fn a_negligible_stretch_is_bounded_by_its_size_times_its_length() {
    let stretch = Stretch {
        program: Arc::new(Program::new(Formula::parse("1").unwrap().expr(), 0)),
        chart: Chart::Line,
        from: 0.into(),
        to: 6.into(),
        radius: Mag::from_f64(3.0),
        size: Mag::ONE,
        ellipses: Vec::new(),
    };
    let (sum, samples) = sums(&[&stretch], Mag::pow2(4), None).unwrap().remove(0);
    assert!(samples == 0 && sum.contains(&Ball::from_f64(6.0, 53)));
}
