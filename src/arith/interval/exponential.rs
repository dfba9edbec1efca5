//! The exponential, the logarithm and the hyperbolic functions at one point, which may be infinite.
//! `docs/proofs/arithmetic.md` derives the error bounds.

use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

use num_traits::Inv;

use super::estimate::{
    Estimate, TINY, U, inverse_factorials, near_identity, nearest_integer, odd_reciprocal_series,
    polynomial, power_of_two, sine_series, two_sum,
};
use super::{Enclosure, Interval};

/// log 2 to within 2⁻⁸⁶. The first part has 32 bits, so its multiples are exact.
pub(super) const LN_2_PARTS: [f64; 2] = [
    f64::from_bits(0x3FE6_2E42_FEE0_0000),
    f64::from_bits(0x3DEA_39EF_3579_3C76),
];
/// Bounds what each multiple of log 2 adds to the error.
const LN_2_ERROR: f64 = power_of_two(-83);

/// Up to this |x|, eˣ is far from overflow and underflow.
const ORDINARY: f64 = 690.0;

/// k and eʳ − 1, where x = k·log 2 + r and |r| ≤ 0.35. For `TINY` ≤ |x| ≤ 750.
#[inline]
pub(super) fn reduced_exp_m1(x: f64) -> (i32, Estimate) {
    const TERMS: [f64; 13] = inverse_factorials(2, 1);
    let k = nearest_integer(x * LOG2_E);
    let (r, rest) = two_sum(x - k * LN_2_PARTS[0], -k * LN_2_PARTS[1]);
    let series = Estimate::series(r, r * r * polynomial(&TERMS, r), 7.0);
    let error = 1.25 * (r * rest).abs() + k.abs() * LN_2_ERROR;
    (k as i32, series.corrected(rest, error))
}

/// 2ᵏx, where that is exact.
#[inline]
fn scaled(x: Interval, k: i32) -> Interval {
    Interval {
        lo: x.lo * power_of_two(k),
        hi: x.hi * power_of_two(k),
    }
}

#[inline]
pub(super) fn exp(x: f64) -> Interval {
    if x.abs() < TINY {
        return near_identity(x) + 1.0;
    }
    if x.abs() > ORDINARY {
        return extreme_exp(x);
    }
    let (k, series) = reduced_exp_m1(x);
    scaled(series.plus(1.0).enclose(), k)
}

fn extreme_exp(x: f64) -> Interval {
    if x > 710.0 {
        Interval::between(f64::MAX, f64::INFINITY)
    } else if x < -745.0 {
        Interval::between(0.0, 0.0_f64.next_up())
    } else {
        let (k, series) = reduced_exp_m1(x);
        scaled(series.plus(1.0).enclose(), k / 2) * power_of_two(k - k / 2)
    }
}

#[inline]
pub(super) fn exp_m1(x: f64) -> Interval {
    if x.abs() < TINY {
        return near_identity(x);
    }
    if x.abs() > ORDINARY {
        return extreme_exp(x) - 1.0;
    }
    match reduced_exp_m1(x) {
        (0, series) => series.enclose(),
        (k, series) => scaled(series.plus(1.0).plus(-power_of_two(-k)).enclose(), k),
    }
}

/// log(1 + f), for √½ − 1 ≤ f ≤ √2 − 1.
#[inline]
fn reduced_ln_1p(f: f64) -> Estimate {
    // log(1 + f) = 2 artanh s, and 2s = f − sf.
    let s = f / (2.0 + f);
    let z = s * s;
    Estimate::series(f, s * (2.0 * z * odd_reciprocal_series::<11>(z) - f), 5.0)
}

/// log x, for finite x > 0.
#[inline]
pub(super) fn ln_estimate(x: f64) -> Estimate {
    let (normal, shift) = if x < f64::MIN_POSITIVE {
        (x * power_of_two(54), 54)
    } else {
        (x, 0)
    };
    let exponent = (normal.to_bits() >> 52) as i32 - 1023 - shift;
    let m = f64::from_bits(normal.to_bits() & ((1 << 52) - 1) | 1.0_f64.to_bits());
    let (m, k) = if m < SQRT_2 {
        (m, f64::from(exponent))
    } else {
        (0.5 * m, f64::from(exponent + 1))
    };
    reduced_ln_1p(m - 1.0)
        .plus(k * LN_2_PARTS[0])
        .corrected(k * LN_2_PARTS[1], k.abs() * LN_2_ERROR)
}

/// For x > 0.
#[inline]
pub(super) fn ln(x: f64) -> Interval {
    if x == f64::INFINITY {
        return Interval::between(709.0, x);
    }
    ln_estimate(x).enclose()
}

/// log(1 + x), for finite x > −1 with |x| ≥ `TINY`.
#[inline]
pub(super) fn ln_1p_estimate(x: f64) -> Estimate {
    if (-0.29..=0.41).contains(&x) {
        return reduced_ln_1p(x);
    }
    let (sum, rest) = two_sum(1.0, x);
    let ratio = rest / sum;
    ln_estimate(sum).corrected(ratio, 2.0 * U * ratio.abs())
}

/// For x > −1.
#[inline]
pub(super) fn ln_1p(x: f64) -> Interval {
    if x.abs() < TINY {
        near_identity(x)
    } else if x == f64::INFINITY {
        ln(x)
    } else {
        ln_1p_estimate(x).enclose()
    }
}

/// For x ≥ 0.
pub(super) fn sinh(x: f64) -> Interval {
    if x < TINY {
        near_identity(x)
    } else if x <= 0.785 {
        sine_series(x, x * x).enclose()
    } else {
        let (growing, decaying) = half_exponentials(x);
        growing - decaying
    }
}

/// For x ≥ 0.
pub(super) fn cosh(x: f64) -> Interval {
    let (growing, decaying) = half_exponentials(x);
    (growing + decaying).within(1.0, f64::INFINITY)
}

/// eˣ/2 and e⁻ˣ/2, for x ≥ 0.
#[inline]
fn half_exponentials(x: f64) -> (Interval, Interval) {
    if x > ORDINARY {
        // eˣ overflows a little before its half does.
        let root = exp(0.5 * x);
        return (root * 0.5 * root, Interval::between(0.0, TINY));
    }
    (scaled(exp(x), -1), scaled(exp(-x), -1))
}

/// For x ≥ 0.
pub(super) fn tanh(x: f64) -> Interval {
    if x < TINY {
        near_identity(x)
    } else if x < 0.5 {
        let growth = exp_m1(2.0 * x);
        growth / (growth + 2.0)
    } else {
        (exp(2.0 * x) + 1.0).inv() * -2.0 + 1.0
    }
}

/// For x ≥ 0.
pub(super) fn asinh(x: f64) -> Interval {
    if x < TINY {
        near_identity(x)
    } else if x < power_of_two(28) {
        let square = Interval::point(x).sqr();
        (square / ((square + 1.0).sqrt() + 1.0) + x).ln_1p()
    } else {
        // 0 < asinh x − log 2x < 1/(4x²) ≤ 2⁻⁵⁸, and LN_2 is less than half a step below log 2.
        ln(x) + Interval::between(LN_2, LN_2.next_up())
    }
}
