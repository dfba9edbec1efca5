use proptest::collection::vec;
use proptest::prelude::*;
use rug::{Float, Integer};

use super::cases;
use crate::arith::Mag;
use crate::arith::polynomial::Polynomial;

const BITS: u32 = 4000;

/// Coefficients of any sizes, with runs of ones and zeros that stress the carries.
fn polynomials() -> impl Strategy<Value = Polynomial> {
    let coefficient = (any::<i64>(), 0..600_u32, -1..2_i32, any::<bool>()).prop_map(
        |(head, shift, tail, plain)| {
            let head = if plain { head.signum() } else { head };
            (Integer::from(head) << shift) + tail
        },
    );
    vec(coefficient, 0..12).prop_map(|coefficients| Polynomial {
        coefficients,
        ..Polynomial::zero(0)
    })
}

fn arguments() -> impl Strategy<Value = Float> {
    let long = (-3.0..3.0_f64).prop_map(|x| Float::with_val(700, x) / 3_u32);
    let short = prop_oneof![
        -1.0..1.0_f64,
        Just(-1.0),
        Just(1.0),
        Just(0.0),
        Just(-1e-300)
    ];
    prop_oneof![long, short.prop_map(|x| Float::with_val(53, x))]
}

fn exact(polynomial: &Polynomial, x: &Float) -> Float {
    let terms = polynomial.coefficients.iter().rev();
    terms.fold(Float::new(BITS), |sum, a| sum * x + a)
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn horner_s_rule_errs_by_two_units_a_step(p in polynomials(), x in arguments()) {
        let packed = p.packed();
        let value = packed.at(&Float::with_val(packed.argument_bits(), &x), BITS);
        prop_assert!(value.contains(&exact(&p, &x).into()));
        prop_assert!(value.radius() >= 2 * p.coefficients.len().saturating_sub(1));
    }

    #[test]
    fn a_half_is_the_same_function(p in polynomials(), x in arguments(), upper: bool) {
        let half = p.half(upper);
        let outer = (Float::with_val(BITS, &x) + if upper { 1 } else { -1 }) / 2_u32;
        prop_assert!((exact(&half, &x) - exact(&p, &outer)).abs() <= half.error.to_float());
    }

    #[test]
    fn the_slope_is_reached_when_no_terms_cancel(mut p in polynomials()) {
        p.coefficients.iter_mut().for_each(Integer::abs_mut);
        let terms = p.coefficients.iter().enumerate();
        let at_one: Integer = terms.map(|(n, a)| Integer::from(a * n)).sum();
        prop_assert!(p.slope().to_float() >= at_one);
    }

    #[test]
    fn a_chebyshev_series_converts_exactly(series in polynomials(), angle in 0.0..3.0_f64) {
        let p = Polynomial::from_chebyshev(&series.coefficients, 0, Mag::ZERO);
        let cosine = |n: usize| (Float::with_val(BITS, angle) * n).cos();
        let terms = series.coefficients.iter().enumerate();
        let sum = terms.fold(Float::new(BITS), |sum, (n, c)| sum + cosine(n) * c);
        prop_assert!((exact(&p, &cosine(1)) - sum).abs() < 1e-100);
    }
}

#[test]
fn sums_and_trimming_keep_every_error() {
    let with = |coefficients: &[i32], error| Polynomial {
        coefficients: coefficients.iter().map(|&a| a.into()).collect(),
        unit: 0,
        error: Mag::from_f64(error),
    };
    let sum = with(&[90, 5], 1.0).plus(with(&[10, 15, -4, 3], 2.0));
    let trimmed = sum.trimmed(Mag::from_f64(8.0));
    assert_eq!(trimmed.coefficients, [100, 20]);
    assert!(trimmed.error >= Mag::from_f64(10.0));
    assert!(trimmed.half(true).packed().error() >= Mag::from_f64(14.0));
}
