//! Each term of a table's radius, on data that make it nearly sharp. Where none do, the term is
//! compared with its derivation.

use std::f64::consts::PI;

use num_complex::Complex64;
use proptest::collection::vec;
use proptest::prelude::*;
use rug::{Float, Integer};

use super::fit::{chebyshev_points, fit, interpolate};
use super::plan::{Budget, Source, interpolation_error, lebesgue, plan};
use super::rows::{Rows, TERMS};
use super::span::Span;
use crate::arith::polynomial::Polynomial;
use crate::arith::tests::cases;
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::theory::{Ellipse, Ends};
use crate::{Approximant, Example, Hypotheses, Map, Real};

/// The Lagrange polynomials of the Chebyshev points, at x.
fn lagrange(degree: usize, x: f64) -> Vec<f64> {
    let node = |i: usize| (i as f64 * PI / degree as f64).cos();
    let basis = |i: usize| {
        let others = (0..=degree).filter(|&j| j != i);
        others
            .map(|j| (x - node(j)) / (node(i) - node(j)))
            .product()
    };
    (0..=degree).map(basis).collect()
}

fn boundary(centre: f64, major: f64, minor: f64) -> impl Iterator<Item = Complex64> {
    let angles = (0..=400).map(|i| f64::from(i) * PI / 400.0);
    angles.map(move |a| Complex64::new(centre + major * a.cos(), minor * a.sin()))
}

/// The stretch of (0, ∞) from `lo` to `hi`.
fn plain(lo: f64, hi: f64) -> super::Stretch {
    super::Stretch {
        anchor: 0.0,
        sign: 1.0,
        points: [lo, hi],
    }
}

#[test]
fn the_worst_data_within_the_radii_are_enclosed() {
    for degree in [1, 2, 7, 33] {
        let weights = lagrange(degree, 0.0);
        let magnified: f64 = weights.iter().map(|w| w.abs()).sum();
        assert!(lebesgue(degree).to_f64() >= magnified);
        let values = vec![Ball::around_zero(Mag::ONE, 128); degree + 1];
        let polynomial = interpolate(&chebyshev_points(degree, 128), &values, -60);
        assert!(polynomial.error.to_f64() >= magnified);
    }
}

#[test]
fn interpolation_reproduces_a_polynomial_and_counts_its_rounding() {
    let cubic = |x: &Ball| (x.powi(3) - x * 0.3 + 0.1) / 3.0;
    // Coarse units, and then coarse cosines.
    for (unit, bits, least) in [(-30, 128, -30), (-200, 64, -66)] {
        for degree in [3, 4, 20] {
            let values: Vec<Ball> = chebyshev_points(degree, 400).iter().map(cubic).collect();
            let polynomial = interpolate(&chebyshev_points(degree, bits), &values, unit);
            for x in [-1.0, 0.3, 1.0].map(|x| Ball::from_f64(x, 400)) {
                assert!(
                    polynomial
                        .packed()
                        .at(x.midpoint(), 400)
                        .contains(&cubic(&x))
                );
            }
            let data = lebesgue(degree).scaled(unit - 1);
            let rounding = Mag::units(degree + 1, least).sub_lower(Mag::pow2(least - 9));
            assert!(degree == 3 || polynomial.error >= data.add_lower(rounding));
        }
    }
}

#[test]
fn the_interpolation_error_is_the_theorem_s() {
    for (size, rho, degree) in [(1.0, 2.0, 0), (7.5, 5.5, 40), (1e-9, 1.01, 300)] {
        let bound = interpolation_error(Mag::from_f64(size), Interval::point(rho), degree);
        let expected = 4.0 * size / (rho - 1.0) / rho.powi(degree as i32);
        assert!((bound.to_f64() / expected - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_wide_piece_carries_the_errors_of_its_data_and_of_its_degree() {
    let approximant = Approximant::builder(&Example::F2).n(60).build().unwrap();
    let budget = Budget::new(&approximant).unwrap();
    let pieces = plan(
        approximant.hypotheses(),
        &budget,
        plain(0.25, 4.0),
        approximant.memory(),
    )
    .unwrap();
    let fitted = fit(&approximant, &budget, plain(0.25, 4.0), &pieces).unwrap();
    for ((_, source), (_, polynomial)) in pieces.iter().zip(fitted) {
        let Source::Interpolation { degree, error } = *source else {
            panic!("f2 is not negligible here");
        };
        assert!(error <= budget.share && error > budget.share.scaled(-12));
        assert!(polynomial.error >= (lebesgue(degree) * approximant.bound).add_lower(error));
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn an_accepted_ellipse_lies_in_the_domain_and_under_its_bound(
        map in prop_oneof![Just(Map::Log1p), Just(Map::Asinh)],
        (d, alpha, beta) in (0.02..0.999_f64, 0.1..3.0_f64, 0.1..3.0_f64),
        (log_centre, reach, flatness) in (-5.0..4.0_f64, 0.01..0.999_f64, 0.05..1.0_f64),
        step in prop_oneof![Just(0), Just(1000)],
    ) {
        let d = d * map.widest().to_f64();
        let chart = crate::theory::Chart::from(map);
        let ends = Ends::new(&chart, [(step + 1).into(), 1.into()], Real::ratio(1, 8), "t");
        let hypotheses = Hypotheses::assert(map, 3, alpha, beta, d)?.transformed(chart.scaled(&4.into()), Some(ends));
        let centre = log_centre.exp();
        let (major, minor) = (centre * reach, centre * reach * flatness);
        let ellipse = Ellipse { centre: centre.into(), major: major.into(), minor: minor.into() };
        let height = |z: Complex64| {
            let power = if map == Map::Log1p { z.exp() - 1.0 } else { z.sinh() };
            power.arg().abs().max(z.im)
        };
        let highest = boundary(centre, major, minor).map(height).fold(0.0, f64::max);
        if !hypotheses.holds(&ellipse) {
            prop_assert!(highest > 0.5 * d || reach > 0.8);
            return Ok(());
        }
        prop_assert!(highest < d);
        let allowed = |z: Complex64| {
            let remainder = 3.0 * (z / (z + 1.0)).norm().powf(alpha) * (-beta * z.re).exp();
            remainder + f64::from(step) * (-z.re / 2.0).exp()
        };
        let largest = boundary(centre, major, minor).map(allowed).fold(0.0, f64::max);
        prop_assert!(hypotheses.size_on(&ellipse).to_f64() >= largest * (1.0 - 1e-12));
    }

    #[test]
    fn a_row_matches_scalar_code_and_holds_its_polynomial(
        terms in vec((any::<i64>(), prop_oneof![Just(0), 0..64_u32]), 1..10),
        unit in prop_oneof![Just(-64), Just(-1135_i64), Just(900)],
        t in prop_oneof![1.0..2.0_f64, Just(1.0), Just(2.0_f64.next_down())],
        slack in prop_oneof![Just(0), Just(1 << 20)],
    ) {
        let coefficients: Vec<Integer> = terms.iter().map(|(a, shift)| (a >> shift).into()).collect();
        let exact: Vec<Float> = coefficients.iter().map(|a| Float::with_val(900, a) << unit as i32).collect();
        let error = Mag::units(slack, unit);
        let piece = (Span::holding(t, 0), Polynomial { coefficients, unit, error });
        let mut value = [Interval::INDETERMINATE];
        prop_assert!(Rows::new(&[piece], [1.0, 2.0_f64.next_down()]).eval(&[t], &mut value));
        let ([value], x) = (value, 2.0 * t - 3.0);

        let truth = exact.iter().rev().fold(Float::new(900), |sum, a| sum * x + a);
        prop_assert!(truth.clone() - error.to_float() >= value.lo());
        prop_assert!(truth + error.to_float() <= value.hi());
        let scalar = exact.iter().take(TERMS).rev().fold(0.0, |sum, a| sum * x + a.to_f64());
        let weighted = |(n, a): (usize, &Float)| match n {
            ..TERMS => (a.clone().abs() * (2 * n + 3)) >> 53_u32,
            _ => a.clone().abs(),
        };
        let least = Float::with_val(900, 5e-324) * 32_u32 + error.to_float();
        let radius = exact.iter().enumerate().map(weighted).fold(least, |sum, a| sum + a);
        let (narrow, wide) = (radius.to_f64(), radius.to_f64().next_up().next_up() * (1.0 + 1e-13));
        prop_assert!(scalar + narrow <= value.hi() && value.hi() <= scalar + wide);
    }
}

#[test]
fn no_ellipse_gives_less_than_a_planned_error() {
    let hypotheses = Example::F2.hypotheses(Map::Log1p);
    let (k, d) = (hypotheses.k().to_f64(), hypotheses.d().to_f64());
    for n in [20, 35, 50] {
        let approximant = Approximant::builder(&Example::F2).n(n).build().unwrap();
        let budget = Budget::new(&approximant).unwrap();
        let pieces = plan(&hypotheses, &budget, plain(2.0, 2.0), approximant.memory()).unwrap();
        let [(span, Source::Interpolation { degree, error })] = pieces[..] else {
            panic!("one point takes one piece");
        };
        let (centre, radius) = (span.centre(), 2_f64.powi(span.log_radius() as i32));
        let bound = |rho: f64| {
            let [major, minor] = [1.0, -1.0].map(|sign| radius * (rho + sign / rho) / 2.0);
            let (left, right) = (centre - major, centre + major);
            let size = k * (right / (1.0 + left)).min(1.0).sqrt() * (-left).exp();
            (left > 0.0 && minor < d).then(|| 4.0 * size / (rho - 1.0) / rho.powi(degree as i32))
        };
        let bounds = (1..10_000).filter_map(|i| bound(1.001_f64.powi(i)));
        assert!(error.to_f64() >= 0.99 * bounds.fold(f64::INFINITY, f64::min));
    }
}

#[test]
fn a_row_s_radius_pays_for_its_own_rounding() {
    let polynomial = Polynomial {
        error: Mag::ONE,
        ..Polynomial::zero(0)
    };
    let mut value = [Interval::INDETERMINATE];
    Rows::new(&[(Span::holding(1.0, 0), polynomial)], [1.0, 1.5]).eval(&[1.0], &mut value);
    assert!(value[0].hi() >= 1.0 + 2_f64.powi(-48));
}

#[test]
fn a_row_that_could_overflow_gives_no_answer() {
    let polynomial = Polynomial {
        coefficients: vec![1.into(); 3],
        ..Polynomial::zero(1023)
    };
    let rows = Rows::new(&[(Span::holding(1.0, 0), polynomial)], [1.0, 1.9]);
    assert!(!rows.eval(&[1.9], &mut [Interval::point(0.0)]));
}

#[test]
fn a_planned_ellipse_keeps_to_a_narrow_sector() {
    let hypotheses = Hypotheses::assert(Map::Log1p, 1, 1, 1, "0.1").unwrap();
    let approximant = Approximant::builder(&Example::F2).n(60).build().unwrap();
    let budget = Budget::new(&approximant).unwrap();
    let pieces = plan(
        &hypotheses,
        &budget,
        plain(0.01, 0.02),
        approximant.memory(),
    )
    .unwrap();
    for (span, source) in pieces {
        let Source::Interpolation { degree, error } = source else {
            panic!("the weight is not negligible here");
        };
        // The domain lies in |arg z| < d, and so must the top of the ellipse.
        let (t, rho) = (
            span.centre(),
            (span.odd() as f64 * 0.1_f64.tan()).asinh().exp(),
        );
        let size = t / (1.0 + t) * (-t).exp();
        assert!(error.to_f64() >= 4.0 * size / (rho - 1.0) / rho.powi(degree as i32));
    }
}
