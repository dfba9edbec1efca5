//! Roundings that random operands seldom expose.

use std::cmp::Ordering;

use rug::float::Constant;
use rug::{Float, Integer};

use crate::arith::polynomial::Polynomial;
use crate::arith::{Interval, Mag, Real};

#[test]
fn a_size_sees_the_last_bit_of_a_long_number() {
    let whole: Integer = (Integer::from(1) << 100) + 1;
    assert!(Mag::of(&Float::with_val(128, &whole)) > Mag::pow2(100));
    let polynomial = Polynomial {
        coefficients: vec![whole],
        ..Polynomial::zero(0)
    };
    assert!(polynomial.sizes().all(|size| size > Mag::pow2(100)));
}

#[test]
fn a_result_that_underflows_to_zero_is_not_exact() {
    let mut least = Float::new(53);
    least.next_up();
    assert!(Mag::rounding(&Float::new(53), Ordering::Less).to_float() >= least);
}

#[test]
fn exponentials_and_logarithms_of_magnitudes_round_outward() {
    let ln_2 = Float::with_val(200, Constant::Log2);
    assert!(Interval::ln_2().lo() <= ln_2 && ln_2 <= Interval::ln_2().hi());
    for x in [-1e6, -700.1, -0.3, 0.1, 0.3, 5.0, 1e6] {
        let power = Mag::exp(Interval::between(x - 1.0, x));
        let ratio = power.to_float() / Float::with_val(200, x).exp();
        assert!(power.to_float() >= Float::with_val(200, x).exp() && ratio < 1.000_001);
        let exact = Float::with_val(200, power.to_float()).ln();
        assert!(power.ln().lo() <= exact && exact <= power.ln().hi());
        assert!(power.ln().width() < 1e-6);
    }
}

#[test]
fn a_ceiling_in_doubt_is_the_larger() {
    let x: Real = "2+1e-200*pi".parse().unwrap();
    assert_eq!(x.ceiling().unwrap(), 3);
}

#[test]
fn the_size_of_a_float_is_the_next_magnitude() {
    let sum = |x: f64| Mag::of(&(Float::with_val(64, x) + 1_u32));
    assert_eq!(sum(0.0), Mag::ONE);
    assert_eq!(sum(2_f64.powi(-63)), Mag::from_f64(1.0_f64.next_up()));
    assert_eq!(sum(-1.0), Mag::ZERO);
}

#[test]
fn a_rounding_costs_half_a_unit_unless_it_is_exact_or_out_of_range() {
    let cost = |x: f64, outcome| Mag::rounding(&Float::with_val(60, x), outcome);
    assert_eq!(cost(1.0, Ordering::Equal), Mag::ZERO);
    assert_eq!(cost(1.0, Ordering::Less), Mag::pow2(-60));
    assert_eq!(cost(0.0, Ordering::Less), Mag::TINY);
    assert_eq!(cost(f64::INFINITY, Ordering::Greater), Mag::INFINITY);
}

#[test]
fn zero_and_infinity_pass_through_each_operation() {
    let (zero, infinity) = (Mag::ZERO, Mag::INFINITY);
    for x in [Mag::TINY, Mag::ONE, Mag::pow2(1_000_000_000)] {
        assert!(zero < x && x < infinity);
        assert_eq!([x + zero, x.add_lower(zero), x.sub_lower(zero)], [x; 3]);
        assert_eq!([x * zero, zero.over(x), x.over(infinity)], [zero; 3]);
        assert_eq!(
            [x + infinity, x.add_lower(infinity), infinity.sub_lower(x)],
            [infinity; 3]
        );
    }
    for x in [zero, infinity] {
        assert_eq!([x.sqrt(), x.scaled(-9), x + x, x.add_lower(x)], [x; 4]);
        assert!(x.ln().is_indeterminate());
    }
    assert_eq!(Mag::exp(Interval::INDETERMINATE), infinity);
    assert_eq!(Mag::exp(Interval::point(1e300)), infinity);
}

#[test]
fn a_lower_sum_keeps_the_larger_term_and_a_running_sum_both() {
    assert_eq!(Mag::ONE.add_lower(Mag::pow2(-200)), Mag::ONE);
    let mut total = Mag::ONE;
    total += Mag::pow2(1);
    assert!(total >= Mag::from_f64(3.0));
}

#[test]
fn the_range_of_magnitudes_is_nearly_that_of_mpfr() {
    let exponent = Mag::TINY.to_float().get_exp().unwrap();
    assert!((1..100).contains(&(exponent - rug::float::exp_min())));
}
