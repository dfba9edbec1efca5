//! Elementary functions at hundreds or thousands of digits, in ball arithmetic throughout.
//!
//! A product of short factors, whose logarithms or angles are kept, takes 48 bits off the argument,
//! and an odd series does the rest. Plain floats only choose the factors. MPFR takes every case
//! that these decline. `docs/proofs/arithmetic.md` has the identities.

use std::f64::consts::{FRAC_PI_2, LN_2};
use std::sync::OnceLock;

use rug::float::Constant;
use rug::{Float, Integer};

use super::Ball;
use crate::arith::{Enclosure, Mag};

/// The precisions that are served. The constants are kept to powers of two.
const LEAST_BITS: u32 = 1 << 9;
const DOUBLINGS: usize = 5;
/// The bits beyond those of the result.
const GUARD_BITS: u32 = 16;
/// The factor at a place p is 1 + d/16ᵖ or 1 + i·d/16ᵖ, for a digit with |d| ≤ `REACH`.
const PLACES: usize = 12;
const DIGIT_BITS: u32 = 4;
const REACH: usize = 16;

/// Exponentials and logarithms, or sines and arctangents.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Hyperbolic,
    Circular,
}

/// (`re` + i·`im`)/2^`shift`, with its logarithm if it is real and otherwise its angle.
struct Factor {
    re: Integer,
    im: Integer,
    shift: i64,
    measure: Ball,
}

fn exact(x: &Integer) -> Ball {
    Ball::rounded(x, x.significant_bits())
}

impl Family {
    /// A product whose measure is near `guess`, which is at most π/4 in size.
    fn factor(self, mut guess: f64, bits: u32) -> Option<Factor> {
        type Table = [[OnceLock<Ball>; 2 * REACH + 1]; PLACES];
        static KEPT: [[OnceLock<Box<Table>>; DOUBLINGS]; 2] =
            [const { [const { OnceLock::new() }; _] }; _];
        let class = ((bits - 1) / LEAST_BITS).ilog2();
        let blank = || Box::new([const { [const { OnceLock::new() }; _] }; _]);
        let table = KEPT[self as usize][class as usize].get_or_init(blank);
        let is_real = self == Self::Hyperbolic;
        let (mut re, mut im, mut shift) = (Integer::from(1), Integer::new(), 0);
        let mut measure = Ball::from_f64(0.0, bits);
        for (place, kept) in (1..).zip(table.iter()) {
            let step = place * DIGIT_BITS;
            let wanted = if is_real { guess.exp_m1() } else { guess.tan() };
            let digit = (wanted * (1_u64 << step) as f64).round() as i32;
            if digit == 0 {
                continue;
            }
            let own = kept.get(REACH.checked_add_signed(digit as isize)?)?;
            let own = own.get_or_init(|| {
                let x = Float::with_val(53, digit) >> step;
                match is_real {
                    true => Ball::rounded(x.ln_1p_ref(), LEAST_BITS << (class + 1)),
                    false => Ball::rounded(x.atan_ref(), LEAST_BITS << (class + 1)),
                }
            });
            guess -= own.mid.to_f64();
            measure.add_rounded(own);
            shift += i64::from(step);
            if is_real {
                re *= (1_i64 << step) + i64::from(digit);
            } else {
                let turned = Integer::from(&re * digit);
                re = (re << step) - &im * digit;
                im = (im << step) + turned;
            }
        }
        Some(Factor {
            re,
            im,
            shift,
            measure,
        })
    }

    /// sinh z or sin z; or, if `is_inverse`, artanh z or arctan z. It declines unless z is small.
    fn series(self, z: &Ball, is_inverse: bool) -> Option<Ball> {
        let (bits, square) = (z.precision(), z * z);
        let gain = -square.mag().max(Mag::pow2(-i64::from(bits))).log2();
        let terms =
            (gain >= 64.0).then(|| (f64::from(bits - GUARD_BITS / 2) / gain).ceil() as usize)?;
        let (block, is_alternating) = (terms.isqrt(), self == Self::Circular);
        let mut powers = vec![
            Ball::from_f64(1.0, 53),
            if is_alternating { -square } else { square },
        ];
        for j in 2..=block {
            powers.push(&powers[j / 2] * &powers[j - j / 2]);
        }
        // Horner's rule in blocks. A later block is multiplied by a higher power, and needs fewer bits.
        let mut total = Ball::from_f64(0.0, 53);
        for first in (0..terms).step_by(block).rev() {
            let mut next = Ball::indeterminate(bits - (gain * first as f64) as u32);
            next.set_product(&total, &powers[block]);
            total = next;
            for k in (first..terms.min(first + block)).rev() {
                let odd = 2 * k as u32 + 1;
                match is_inverse {
                    true => total.scale(odd, odd + 2),
                    false => total.scale(1, (odd + 1) * (odd + 2)),
                }
                total.add_rounded(&powers[k - first]);
            }
        }
        let rest = (0..terms).fold(Mag::pow2(1), |rest, _| rest * powers[1].mag());
        Some(total.widened(rest) * z)
    }

    /// The sine and the cosine of a small z, or their hyperbolic kin.
    fn pair(self, z: &Ball) -> Option<(Ball, Ball)> {
        let odd = self.series(z, false)?;
        let square = &odd * &odd;
        let is_real = self == Self::Hyperbolic;
        Some((odd, (if is_real { square } else { -square } + 1.0).sqrt()))
    }
}

/// A and B with A + iB = (re + i·im)², whose angle is near `guess`, and that angle.
fn rotation(guess: f64, bits: u32) -> Option<([Integer; 2], Ball)> {
    let Factor {
        re, im, measure, ..
    } = Family::Circular.factor(guess / 2.0, bits)?;
    let across = Integer::from(&re * &im) << 1;
    Some(([re.square() - im.square(), across], measure.scaled(1)))
}

/// 2ⁿ times a short factor, whose logarithm is near `guess` + n·log 2, and that logarithm.
fn power(n: i32, guess: f64, bits: u32) -> Option<(Ball, Ball)> {
    let factor = Family::Hyperbolic.factor(guess, bits)?;
    let whole = Ball::rounded(Constant::Log2, bits + 32) * f64::from(n);
    let value = exact(&factor.re).scaled(i64::from(n) - factor.shift);
    Some((value, whole + &factor.measure))
}

/// The working precision, if that is served and an argument with this `exponent` is not huge.
fn working(exponent: i32, precision: u32) -> Option<u32> {
    let bits = precision + GUARD_BITS;
    (exponent <= 20 && precision >= LEAST_BITS && bits <= LEAST_BITS << DOUBLINGS).then_some(bits)
}

/// Encloses eˣ, or eˣ − 1 if `less_one`.
pub(super) fn exp(x: &Float, less_one: bool, precision: u32) -> Option<Ball> {
    let bits = working(x.get_exp()?, precision)?;
    let n = (x.to_f64() / LN_2).round();
    let rest = Float::with_val(96, Constant::Log2) * -n + x;
    let (near, logarithm) = power(n as i32, rest.to_f64(), bits)?;
    let small = (Ball::from(x.clone()) - &logarithm).with_precision(bits);
    let (sinh, cosh) = Family::Hyperbolic.pair(&small)?;
    let value = match less_one {
        true => (&sinh * &sinh / (cosh + 1.0) + &sinh) * &near + (near.with_precision(bits) - 1.0),
        false => (sinh + &cosh) * &near,
    };
    Some(value.with_precision(precision))
}

/// Encloses log x.
pub(super) fn ln(x: &Float, precision: u32) -> Option<Ball> {
    let (fraction, exponent) = x.to_f64_exp();
    let bits = working(0, precision).filter(|_| fraction > 0.0 && exponent.abs() < 1 << 20)?;
    let is_low = fraction < 0.7;
    let guess = if is_low { 2.0 * fraction } else { fraction }.ln();
    let (near, logarithm) = power(exponent - i32::from(is_low), guess, bits)?;
    let [below, above] = [
        Ball::rounded(x - &near.mid, bits),
        Ball::rounded(x + &near.mid, bits),
    ];
    let half = Family::Hyperbolic.series(&(below / above), true)?;
    Some((half.scaled(1) + &logarithm).with_precision(precision))
}

/// Encloses log(1 + x).
pub(super) fn ln_1p(x: &Float, precision: u32) -> Option<Ball> {
    let size = x.get_exp()?.unsigned_abs();
    working(0, precision).filter(|_| size < precision)?;
    // The sum is exact.
    ln(&Float::with_val(x.prec() + size + 1, x + 1u32), precision)
}

/// Encloses sin x and cos x.
pub(super) fn sin_cos(x: &Float, precision: u32) -> Option<(Ball, Ball)> {
    let bits = working(x.get_exp()?, precision)?;
    let quarters = (x.to_f64() / FRAC_PI_2).round();
    // Near a multiple of π/2, as many bits may cancel as x has.
    let rest = Ball::from(x.clone()) - Ball::pi(2 * bits) * (quarters / 2.0);
    let ([mut a, mut b], angle) = rotation(rest.mid.to_f64(), bits)?;
    let (sine, cosine) = Family::Circular.pair(&(rest - &angle).with_precision(bits))?;
    for _ in 0..quarters.rem_euclid(4.0) as u32 {
        (a, b) = (-b, a);
    }
    let modulus = exact(&(a.clone().square() + b.clone().square()).sqrt());
    let [a, b] = [a, b].map(|x| exact(&x));
    let turned = [&sine * &a + &cosine * &b, cosine * &a - sine * &b];
    let [s, c] = turned.map(|x| (x / &modulus).with_precision(precision));
    Some((s, c))
}

/// Encloses arctan x.
pub(super) fn atan(x: &Float, precision: u32) -> Option<Ball> {
    let bits = working(x.get_exp()?, precision)?;
    let (parts, angle) = rotation(x.to_f64().atan(), bits)?;
    let ([a, b], x) = (parts.map(|x| exact(&x)), Ball::rounded(x, bits));
    let below = &x * &b + &a;
    (below.is_positive() && angle.mag() < Mag::pow2(1)).then_some(())?;
    let rest = Family::Circular.series(&((x * &a - &b) / below), true)?;
    Some((rest + &angle).with_precision(precision))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::tests::cases;

    /// Asserts that the ball holds the value, and has lost at most a few bits.
    #[track_caller]
    fn assert_sharp(ball: Option<Ball>, exact: Float) {
        let ball = ball.unwrap();
        assert!(ball.radius() << (ball.precision() - 4) <= *exact.as_abs());
        assert!(ball.contains(&exact.into()));
    }

    proptest! {
        #![proptest_config(cases(300))]

        #[test]
        fn each_function_holds_its_value_to_the_last_bits(
            size in prop_oneof![-2.0..2.0_f64, -40.0..40.0, -1e6..1e6],
            shrink in prop_oneof![Just(0), 0..70_u32, 0..1000_u32],
            bits in prop_oneof![LEAST_BITS..2100, 2100..9000_u32],
        ) {
            let x = (Float::with_val(bits, size * 3.0) / 3.0000001_f64) >> shrink;
            let wide = || Float::with_val(bits + 200, &x);
            assert_sharp(exp(&x, false, bits), wide().exp());
            assert_sharp(exp(&x, true, bits), wide().exp_m1());
            assert_sharp(atan(&x, bits), wide().atan());
            assert_sharp(ln(&x.as_abs(), bits), wide().abs().ln());
            if x > -1 && x.get_exp() > Some(-500) {
                assert_sharp(ln_1p(&x, bits), wide().ln_1p());
            }
            // The second lies near a multiple of π/2.
            let turns = Float::with_val(bits, Constant::Pi) * (size.round() / 4.0);
            for x in [x.clone(), turns + (x.clone() >> 30_u32)] {
                let (waves, wide) = (sin_cos(&x, bits).unzip(), Float::with_val(bits + 200, &x));
                assert_sharp(waves.0, wide.clone().sin());
                assert_sharp(waves.1, wide.cos());
            }
        }
    }

    /// With a whole number of terms to the precision, the remainder is the largest error.
    #[test]
    fn the_series_hold_their_remainders() {
        for terms in 1..=20 {
            let z = Float::with_val(128 * terms + GUARD_BITS / 2, 1) >> 64_u32;
            let z = Ball::from(z * 0.999_f64);
            let wide = || Float::with_val(4000, z.midpoint());
            for (family, is_inverse, exact) in [
                (Family::Hyperbolic, false, wide().sinh()),
                (Family::Hyperbolic, true, wide().atanh()),
                (Family::Circular, false, wide().sin()),
                (Family::Circular, true, wide().atan()),
            ] {
                let sum = family.series(&z, is_inverse).unwrap();
                assert!(sum.contains(&exact.into()), "{terms}");
            }
        }
    }
}
