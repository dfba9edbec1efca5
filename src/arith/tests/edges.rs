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
    }
}

#[test]
fn a_ceiling_in_doubt_is_the_larger() {
    let x: Real = "2+1e-200*pi".parse().unwrap();
    assert_eq!(x.ceiling().unwrap(), 3);
}
