//! The exponential and the logarithm in fixed point, for ordinary arguments and precisions.
//!
//! They are several times quicker than MPFR's, which take every case that these decline.
//! A *fraction* is w limbs times 2^(−64w), the last place of which is an *ulp*.
//! `docs/proofs/evaluation.md` derives the errors.

use std::f64::consts::LOG2_E;
use std::sync::OnceLock;

use rug::float::{Constant, Round};
use rug::{Float, Integer};

use super::Ball;
use crate::arith::Mag;
use crate::arith::limbs::{self, Limb};

/// The most limbs of a fraction.
const WIDEST: usize = 24;
/// The bits beyond those of the result.
const GUARD_BITS: u32 = 40;
/// The argument is reduced by `PLACES` digits of `DIGIT_BITS` bits.
const DIGIT_BITS: usize = 6;
const PLACES: usize = 3;

/// A fraction, then a limb for a signed whole part, and the rest unused.
type Fixed = [Limb; WIDEST + 1];

/// Constants as fractions of one width, all rounded down.
struct Tables {
    width: usize,
    ln_2: Fixed,
    /// 1/n! and 1/n, from n = 2 on.
    exp_series: Vec<Limb>,
    ln_series: Vec<Limb>,
    /// eᵃ − 1 for each a with one digit.
    powers: [[OnceLock<Box<Fixed>>; 1 << DIGIT_BITS]; PLACES],
}

/// ⌊|x|⌋ in ulps, with the sign of x.
fn fixed(x: &Float, width: usize) -> Fixed {
    let mut out = [0; _];
    limbs::set_floor(&mut out[..=width], x, 64 * width as i64);
    if x.is_sign_negative() {
        limbs::negate(&mut out[..=width]);
    }
    out
}

/// Adds the product of the fractions `a` and `b`, rounded down, to `total`.
#[inline]
fn add_product(total: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let mut product = [0; 2 * WIDEST];
    let product = &mut product[..2 * a.len()];
    limbs::multiply(product, a, b);
    limbs::accumulate(total, &product[a.len()..], false);
}

/// x + Σ aₙxⁿ over n ≥ 2, less at most 3 ulps, for a fraction x < 2⁻¹⁸ and 0 ≤ aₙ ≤ ½.
fn series(coefficients: &[Limb], x: &[Limb]) -> Fixed {
    let width = x.len();
    let top = limbs::significant(x).max(1);
    let zeros = 64 * (width - top) + x[top - 1].leading_zeros() as usize;
    let (mut total, mut product): (Fixed, _) = ([0; _], [0; 2 * WIDEST]);
    for n in (0..=(64 * width - 1) / zeros).rev() {
        // What step n leaves is multiplied by xⁿ, so its last limbs do not matter.
        let from = zeros * n.saturating_sub(1) / 64;
        let (kept, product) = (&mut total[from..width], &mut product[..2 * (width - from)]);
        limbs::multiply(product, kept, &x[from..]);
        let high = &product[width - from..];
        match n {
            0 => limbs::add(kept, high, x),
            1 => kept.copy_from_slice(high),
            _ => limbs::add(kept, high, &coefficients[(n - 2) * width..][from..width]),
        }
    }
    total
}

impl Tables {
    /// Those for a result of `precision` bits whose size is about 2^`exponent` or more.
    fn get(precision: u32, exponent: i32) -> Option<&'static Self> {
        static ALL: [OnceLock<Box<Tables>>; WIDEST + 1] = [const { OnceLock::new() }; _];
        let width = limbs::count(precision + GUARD_BITS + exponent.min(0).unsigned_abs());
        Some(ALL.get(width)?.get_or_init(|| Box::new(Self::new(width))))
    }

    fn new(width: usize) -> Self {
        let terms = 64 * width / (PLACES * DIGIT_BITS);
        let reciprocals = |divisor: fn(u32) -> Integer| {
            let mut all = vec![0; terms * width];
            for (n, out) in (2..).zip(all.chunks_mut(width)) {
                limbs::set_integer(out, &((Integer::from(1) << (64 * width)) / divisor(n)));
            }
            all
        };
        let ln_2 = Float::with_val_round(64 * width as u32, Constant::Log2, Round::Down).0;
        Self {
            width,
            ln_2: fixed(&ln_2, width),
            exp_series: reciprocals(|n| Integer::factorial(n).into()),
            ln_series: reciprocals(Integer::from),
            powers: [const { [const { OnceLock::new() }; _] }; _],
        }
    }

    fn unit(&self) -> i64 {
        -64 * self.width as i64
    }

    fn power(&self, place: usize, digit: usize) -> &[Limb] {
        &self.powers[place][digit].get_or_init(|| {
            let mut a =
                Float::with_val(64 * self.width as u32, digit) >> ((place + 1) * DIGIT_BITS);
            a.exp_m1_round(Round::Down);
            Box::new(fixed(&a, self.width))
        })[..self.width]
    }

    /// n, the fraction E and the error in ulps with eˣ = 2ⁿ·(1 + E), for x within an ulp of `r`.
    /// `guess` is near x, and below 2²⁰ in size.
    fn reduced_exp(&self, mut r: Fixed, guess: f64) -> (i64, Fixed, usize) {
        let (width, ln_2) = (self.width, &self.ln_2[..self.width]);
        // Start above, and step down until 0 ≤ r < log 2.
        let mut n = (guess * LOG2_E + 1e-6).floor() as i64;
        let mut multiple: Fixed = [0; _];
        limbs::multiply(&mut multiple[..=width], ln_2, &[n.unsigned_abs()]);
        limbs::accumulate(&mut r[..=width], &multiple[..=width], n > 0);
        while limbs::is_negative(&r[..=width]) {
            limbs::accumulate(&mut r[..=width], ln_2, false);
            n -= 1;
        }
        assert!(r[width] == 0 && r[..width].iter().rev().lt(ln_2.iter().rev()));
        let top = r[width - 1];
        r[width - 1] &= Limb::MAX >> (PLACES * DIGIT_BITS);
        let mut growth = series(&self.exp_series, &r[..width]);
        for place in (0..PLACES).rev() {
            let digit = (top >> (64 - (place + 1) * DIGIT_BITS)) as usize % (1 << DIGIT_BITS);
            if digit != 0 {
                // (1 + E)(1 + T) − 1 = E + T + ET.
                let (power, before) = (self.power(place, digit), growth);
                limbs::accumulate(&mut growth[..width], power, false);
                add_product(&mut growth[..width], &before[..width], power);
            }
        }
        (n, growth, 18 + 2 * (n.unsigned_abs() as usize + 1))
    }

    /// Encloses eˣ, or eˣ − 1 if `less_one`, for |x| ≤ 2²⁰.
    fn exp(&self, x: &Float, less_one: bool, precision: u32) -> Ball {
        let (n, mut growth, error) = self.reduced_exp(fixed(x, self.width), x.to_f64());
        let (total, unit) = (&mut growth[..=self.width], self.unit() + n);
        let error = Mag::units(error, unit);
        // 2ⁿ(1 + E) − 1 is E for n = 0, and (E − 1)/2 for n = −1.
        let cancels = less_one && (n == 0 || n == -1);
        total[self.width] = if cancels { n as Limb } else { 1 };
        if cancels || !less_one {
            return limbs::to_ball(total, unit, error, precision);
        }
        let power = limbs::to_ball(total, unit, error, precision + GUARD_BITS);
        Ball::rounded(power.midpoint() - 1u32, precision).widened(power.rad())
    }

    /// Encloses log z, for z within a relative ulp of `z`. `guess` is near it, and below 2¹².
    fn ln(&self, z: &Float, guess: f64, precision: u32) -> Option<Ball> {
        // With y a little above log z, log z = y − Σ εⁿ/n, where ε = 1 − z·e⁻ʸ is small.
        let (width, above) = (self.width, guess + (1.0 + guess.abs()) * 1e-14);
        let mut y = fixed(&Float::with_val(53, -above), width);
        let (n, growth, error) = self.reduced_exp(y, -above);
        let mut scaled: Fixed = [0; _];
        limbs::set_floor(&mut scaled[..=width], z, n - self.unit());
        let mut small = scaled;
        add_product(&mut small[..=width], &scaled[..width], &growth[..width]);
        if i64::from(z.get_exp()?) + n > 0
            || small[width] != 0
            || small[width - 1].leading_ones() < 32
        {
            return None;
        }
        limbs::negate(&mut small[..width]);
        let correction = series(&self.ln_series, &small[..width]);
        limbs::accumulate(&mut y[..=width], &correction[..width], false);
        let error = Mag::units(error + 8, self.unit());
        Some(-limbs::to_ball(
            &mut y[..=width],
            self.unit(),
            error,
            precision,
        ))
    }
}

/// The exponent of x, if x is neither huge nor so small that MPFR is quick.
fn ordinary(x: &Float) -> Option<i32> {
    x.get_exp()
        .filter(|&exponent| exponent <= 20 && -exponent < x.prec().cast_signed())
}

/// Encloses eˣ, or eˣ − 1 if `less_one`.
pub(super) fn exp(x: &Float, less_one: bool, precision: u32) -> Option<Ball> {
    let exponent = ordinary(x)?;
    let tables = Tables::get(precision, if less_one { exponent } else { 0 })?;
    Some(tables.exp(x, less_one, precision))
}

/// Encloses log x.
pub(super) fn ln(x: &Float, precision: u32) -> Option<Ball> {
    let (fraction, exponent) = x.to_f64_exp();
    let guess = fraction.ln() + f64::from(exponent) / LOG2_E;
    if !(1e-6..4096.0).contains(&guess.abs()) {
        return None;
    }
    Tables::get(precision, -20)?.ln(x, guess, precision)
}

/// Encloses log(1 + x).
pub(super) fn ln_1p(x: &Float, precision: u32) -> Option<Ball> {
    let exponent = ordinary(x).filter(|&exponent| -4 * exponent < precision.cast_signed())?;
    let tables = Tables::get(precision, exponent)?;
    let guess = Some(x.to_f64()).filter(|&x| x > -0.5)?.ln_1p();
    let sum = Float::with_val(64 * tables.width as u32 + 64, x + 1u32);
    tables.ln(&sum, guess, precision)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::arith::tests::cases;

    proptest! {
        #![proptest_config(cases(1500))]

        /// The results are kept to more bits than the tables have, so that no last rounding hides
        /// the error of the fixed-point steps.
        #[test]
        fn the_fixed_point_errors_are_within_their_bounds(
            size in prop_oneof![-1.0..1.0_f64, -40.0..40.0, -1e6..1e6, -1e-9..1e-9],
            width in 2..=WIDEST as u32,
        ) {
            let bits = 64 * width;
            let tables = Tables::get(bits - GUARD_BITS, 0).unwrap();
            let x = Float::with_val(2 * bits, size * 3.0) / 3u32;
            let (power, exact) = (tables.exp(&x, false, 2 * bits), x.clone().exp());
            prop_assert!(power.contains(&exact.clone().into()));
            let n = (size * LOG2_E).floor();
            prop_assert!(power.radius() << (bits as i32 - n as i32) >= 2.0 * n.abs() + 19.0);
            if size.abs() < 4000.0 {
                let logarithm = tables.ln(&exact, size, 2 * bits).unwrap();
                prop_assert!(logarithm.contains(&x.into()));
                prop_assert!(logarithm.radius() << bits >= 2.0 * n.abs() + 25.0);
            }
        }
    }

    #[test]
    fn multiples_of_ln_2_are_reduced_from_both_sides() {
        for n in [-1000, -1, 1, 2, 1_000_000] {
            for offset in [-1e-40, 0.0, 1e-40, -1e-7, 1e-7] {
                let x = Float::with_val(200, Constant::Log2) * n + offset;
                let exact = Float::with_val(600, &x).exp_m1();
                assert!(exp(&x, true, 200).unwrap().contains(&exact.into()));
            }
        }
    }
}
