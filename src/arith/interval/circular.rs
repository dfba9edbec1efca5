//! The sine, the cosine and the arctangent. `docs/proofs/arithmetic.md` derives the error bounds.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_4};

use super::estimate::{
    Estimate, TINY, U, inverse_factorials, near_identity, nearest_integer, odd_reciprocal_series,
    polynomial, power_of_two, sine_series, two_sum,
};
use super::{Enclosure, Interval};

/// arctan(j/8), each to within 2⁻¹⁰⁷.
pub(super) const ARCTANGENTS: [[f64; 2]; 9] = [
    [0.0, 0.0],
    [0.12435499454676144, -3.1253241424539383e-18],
    [0.24497866312686414, 1.0698755618734451e-17],
    [0.35877067027057225, -2.4623815582638635e-17],
    [0.4636476090008061, 2.2698777452961687e-17],
    [0.5585993153435624, -5.4556305485916264e-18],
    [0.6435011087932844, 1.5834785051444286e-17],
    [0.7188299996216245, -2.1478388444456983e-17],
    [FRAC_PI_4, 3.061616997868383e-17],
];

/// π/2 to within 2⁻¹²². The first two parts have 33 bits, so their multiples up to 2²⁰ are exact.
pub(super) const HALF_PI_PARTS: [f64; 3] = [
    f64::from_bits(0x3FF9_21FB_5440_0000),
    f64::from_bits(0x3DD0_B461_1A60_0000),
    f64::from_bits(0x3BA3_198A_2E03_7073),
];

/// Larger arguments go through MPFR.
const REDUCIBLE: f64 = power_of_two(20);

/// x = k·π/2 + r + rest, up to |k|·2⁻¹¹⁸ + u·|rest|, with |r| ≤ 0.786.
#[derive(Clone, Copy)]
pub(super) struct Reduced {
    k: i32,
    r: f64,
    rest: f64,
}

impl Reduced {
    /// For |x| ≤ [`REDUCIBLE`].
    #[inline]
    pub(super) fn new(x: f64) -> Self {
        let k = nearest_integer(x * FRAC_2_PI);
        let (r, first) = two_sum(x - k * HALF_PI_PARTS[0], -k * HALF_PI_PARTS[1]);
        let (r, second) = two_sum(r, -k * HALF_PI_PARTS[2]);
        Self {
            k: k as i32,
            r,
            rest: first + second,
        }
    }

    /// sin(x + shift·π/2), for |x| ≥ `TINY`.
    #[inline]
    pub(super) fn estimate(self, shift: i32) -> Estimate {
        const COSINE_TERMS: [f64; 8] = inverse_factorials(4, 2);
        let Self { k, r, rest } = self;
        let z = r * r;
        let error = f64::from(k.abs()) * power_of_two(-118) + rest.abs() / 8.0;
        let value = if (k + shift) & 1 == 0 {
            sine_series(r, -z).corrected(rest * (1.0 - 0.5 * z), error)
        } else {
            Estimate::series(-0.5 * z, z * z * polynomial(&COSINE_TERMS, -z), 8.0)
                .corrected(-rest * r, error + 0.5 * U * z)
                .plus(1.0)
        };
        if (k + shift) & 2 == 0 {
            value
        } else {
            value.negated()
        }
    }

    #[inline]
    fn enclose(self, shift: i32) -> Interval {
        match (self.k == 0 && self.r.abs() < TINY, shift) {
            (true, 0) => near_identity(self.r),
            (true, _) if self.r == 0.0 => Interval::point(1.0),
            (true, _) => Interval::between(1.0 - U, 1.0),
            (false, _) => self.estimate(shift).enclose().within(-1.0, 1.0),
        }
    }
}

/// The range of sin(x + shift·π/2), where `shift` is 0 or 1.
#[inline]
pub(super) fn shifted_sin(x: Interval, shift: i32) -> Interval {
    /// From this size on, r has the sign of x − k·π/2.
    const SURE: f64 = power_of_two(-90);
    if x.is_indeterminate() {
        return x;
    }
    if x.hi - x.lo > 7.0 {
        return Interval::between(-1.0, 1.0);
    }
    if x.mag() > REDUCIBLE {
        let ball = x.to_ball();
        let value = if shift == 0 { ball.sin() } else { ball.cos() };
        let (lo, hi) = value.bounds();
        return Interval::between(lo, hi).within(-1.0, 1.0);
    }
    let left = Reduced::new(x.lo);
    if x.lo == x.hi {
        return left.enclose(shift);
    }
    let right = Reduced::new(x.hi);
    let mut range = left.enclose(shift).hull(&right.enclose(shift));
    // The extrema lie among the multiples of π/2 that x may hold.
    for k in left.k + i32::from(left.r > SURE)..right.k + i32::from(right.r >= -SURE) {
        match (k + shift) & 3 {
            1 => range.hi = 1.0,
            3 => range.lo = -1.0,
            _ => {}
        }
    }
    range
}

/// arctan x, for 0 ≤ x ≤ 1.
#[inline]
fn reduced_atan(x: f64) -> Estimate {
    let j = nearest_integer(8.0 * x);
    let centre = j / 8.0;
    let s = (x - centre) / (1.0 + x * centre);
    let z = -s * s;
    let series = Estimate::series(s, s * z * odd_reciprocal_series::<7>(z), 7.0);
    if j == 0.0 {
        return series;
    }
    let [head, tail] = ARCTANGENTS[j as usize];
    series.plus(head).corrected(tail, 3.0 * U * s.abs() + U * U)
}

/// arctan x, for x ≥ `TINY`.
#[inline]
pub(super) fn atan_estimate(x: f64) -> Estimate {
    if x <= 1.0 {
        return reduced_atan(x);
    }
    let inverse = 1.0 / x;
    let [head, tail] = ARCTANGENTS[8];
    reduced_atan(inverse)
        .negated()
        .plus(2.0 * head)
        .corrected(2.0 * tail, U * inverse + 2.0 * U * U)
}

/// For x ≥ 0.
pub(super) fn atan(x: f64) -> Interval {
    if x < TINY {
        return near_identity(x);
    }
    atan_estimate(x).enclose()
}
