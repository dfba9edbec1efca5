use std::cmp::Ordering;

use proptest::prelude::*;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use super::cases;
use crate::arith::{Ball, Elementary, Enclosure, Real};

const EXACT: u32 = 1500;

fn apply(function: Elementary, x: Float) -> Float {
    match function {
        Elementary::Exp => x.exp(),
        Elementary::Expm1 => x.exp_m1(),
        Elementary::Log => x.ln(),
        Elementary::Log1p => x.ln_1p(),
        Elementary::Sqrt => x.sqrt(),
        Elementary::Sin => x.sin(),
        Elementary::Cos => x.cos(),
        Elementary::Tan => x.tan(),
        Elementary::Sinh => x.sinh(),
        Elementary::Cosh => x.cosh(),
        Elementary::Tanh => x.tanh(),
        Elementary::Atan => x.atan(),
        Elementary::Asinh => x.asinh(),
        Elementary::Abs => x.abs(),
        Elementary::Sign => Float::with_val(EXACT, x.cmp0().unwrap() as i32),
        Elementary::Floor => x.floor(),
    }
}

/// A constant, and its value by the same steps in plain MPFR. A step that is refused, or that
/// leaves the range in which the plain value can be trusted, is skipped.
fn constant() -> impl Strategy<Value = (Real, Float)> {
    let leaf = prop_oneof![
        3 => (-4..9_i64, 1..5_i64)
            .prop_map(|(p, q)| (Real::ratio(p, q), Float::with_val(EXACT, p) / q)),
        1 => Just((Real::pi(), Float::with_val(EXACT, Constant::Pi))),
        1 => Just((Real::e(), Float::with_val(EXACT, 1).exp())),
    ];
    leaf.prop_recursive(4, 12, 2, |inner| {
        (inner.clone(), inner, 0..34_usize).prop_map(|((a, x), (b, y), step)| {
            let (exact, value) = match (Elementary::ALL.get(step), step % 5) {
                (Some(&function), _) => (a.call(function), apply(function, x.clone())),
                (None, 0) => (Some(&a + &b), y + &x),
                (None, 1) => (Some(&b - &a), y - &x),
                (None, 2) => (Some(&a * &b), y * &x),
                (None, 3) => (b.over(&a), y / &x),
                (None, _) => (b.pow(&a), y.pow(&x)),
            };
            match exact {
                Some(exact) if exact.is_zero() && value.clone().abs() < 1e-60 => {
                    (exact, Float::new(EXACT))
                }
                Some(exact) if value.is_finite() && value.clone().abs() < 1e6 => (exact, value),
                _ => (a, x),
            }
        })
    })
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn simplifying_keeps_the_value((exact, value) in constant(), precision in 53..200_u32) {
        let ball = exact.to_ball(precision);
        let reference = Ball::new(value.clone(), &Float::with_val(53, 1e-100));
        prop_assert!(ball.overlaps(&reference), "{exact} is {ball}, not {value}");
        prop_assert!(ball.radius() <= (value.abs() >> (precision - 2)) + 1e-100);
    }
}

#[test]
fn identities_that_the_grid_needs_are_exact() {
    let (pi, quarter) = (Real::pi(), Real::ratio(1, 4));
    let alpha = &pi * &quarter;
    assert_eq!(alpha.over(&pi), Some(quarter));
    assert_eq!((&Real::ratio(1, 10) * &30.into()).ceiling().unwrap(), 3);
    assert_eq!(alpha.ceiling().unwrap(), 1);
    assert_eq!(pi.compare(&pi), Some(Ordering::Equal));
    assert_eq!(pi.compare(&Real::ratio(355, 113)), Some(Ordering::Less));
    assert_eq!(
        Real::ratio(9, 4).call(Elementary::Sqrt),
        Some(Real::ratio(3, 2))
    );
}

#[test]
fn a_hidden_zero_is_never_given_a_sign_or_divided_by() {
    let square = |function| Real::from(1).call(function)?.pow(&2.into());
    let one = &square(Elementary::Sin).unwrap() + &square(Elementary::Cos).unwrap();
    let zero = &one - &1.into();
    assert_eq!(zero.sign(), None);
    assert!(zero.to_ball(64).contains(&Ball::from_f64(0.0, 64)));
    assert!(one.ceiling().unwrap() >= 1);
    for undefined in [zero.recip(), zero.over(&zero), zero.call(Elementary::Log)] {
        assert_eq!(undefined, None);
    }
}

#[test]
fn what_is_undefined_or_enormous_is_refused() {
    let (zero, ten) = (Real::from(0), Real::from(10));
    for refused in [
        zero.pow(&(-1).into()),
        zero.call(Elementary::Log),
        Real::from(-1).call(Elementary::Log1p),
        Real::from(-8).pow(&Real::ratio(1, 3)),
        (&Real::pi() * &Real::ratio(1, 2)).call(Elementary::Tan),
        ten.pow(&ten.pow(&ten).unwrap()),
    ] {
        assert_eq!(refused, None);
    }
}
