//! The sine, the cosine and the arctangent for ordinary arguments and precisions, in the fixed point
//! of the exponential. MPFR takes every case that these decline.
//! `docs/proofs/evaluation.md` derives the errors.

use std::f64::consts::FRAC_PI_4;
use std::sync::OnceLock;

use rug::float::{Constant, Round};
use rug::{Float, Integer};

use super::Ball;
use crate::arith::Mag;
use crate::arith::limbs::{self, Limb};

/// The most limbs of a fraction.
const WIDEST: usize = 10;
/// The bits beyond those of the result.
const GUARD_BITS: u32 = 24;
/// The argument is reduced by `PLACES` digits of `DIGIT_BITS` bits.
const DIGIT_BITS: usize = 6;
const PLACES: usize = 3;

/// A fraction, then a limb for a whole part, and the rest unused.
type Fixed = [Limb; WIDEST + 1];

/// Constants as fractions of one width, all rounded down.
struct Tables {
    width: usize,
    eighth_turn: Fixed,
    /// 1/n!, from n = 2 on.
    series: Vec<Fixed>,
    /// sin a and 1 − cos a, for each a with one digit.
    turns: [[OnceLock<Box<[Fixed; 2]>>; 1 << DIGIT_BITS]; PLACES],
}

/// ⌊|x|⌋ in ulps.
fn fixed(x: &Float, width: usize) -> Fixed {
    let mut out = [0; _];
    limbs::set_floor(&mut out[..=width], x, 64 * width as i64);
    out
}

impl Tables {
    fn get(bits: u32) -> Option<&'static Self> {
        static ALL: [OnceLock<Box<Tables>>; WIDEST + 1] = [const { OnceLock::new() }; _];
        let width = limbs::count(bits);
        Some(ALL.get(width)?.get_or_init(|| Box::new(Self::new(width))))
    }

    fn new(width: usize) -> Self {
        let reciprocal = |n: u32| {
            let mut out = [0; _];
            let whole = (Integer::from(1) << (64 * width)) / Integer::from(Integer::factorial(n));
            limbs::set_integer(&mut out[..width], &whole);
            out
        };
        let pi = Float::with_val_round(64 * width as u32, Constant::Pi, Round::Down).0;
        Self {
            width,
            eighth_turn: fixed(&(pi >> 2u32), width),
            series: (2..4 * width as u32 + 6).map(reciprocal).collect(),
            turns: [const { [const { OnceLock::new() }; _] }; _],
        }
    }

    fn turn(&self, place: usize, digit: usize) -> &[Fixed; 2] {
        self.turns[place][digit].get_or_init(|| {
            let bits = 64 * self.width as u32;
            let a = Float::with_val(bits, digit) >> ((place + 1) * DIGIT_BITS);
            let sine = Float::with_val_round(bits, a.sin_ref(), Round::Down).0;
            // The cosine is above ½, so its last place is an ulp and the difference is exact.
            let versine = 1u32 - Float::with_val_round(bits, a.cos_ref(), Round::Up).0;
            Box::new([sine, versine].map(|x| fixed(&x, self.width)))
        })
    }

    /// Adds the product of two fractions, rounded down, to `total`, or takes it away.
    #[inline]
    fn add_product(&self, total: &mut Fixed, a: &Fixed, b: &Fixed, subtract: bool) {
        let (mut product, width) = ([0; 2 * WIDEST], self.width);
        limbs::multiply(&mut product[..2 * width], &a[..width], &b[..width]);
        limbs::accumulate(&mut total[..width], &product[width..2 * width], subtract);
    }

    /// sin x and 1 − cos x within 4 ulps, for a fraction x < 2⁻¹⁸.
    fn small(&self, x: &Fixed) -> [Fixed; 2] {
        let mut square = [0; _];
        self.add_product(&mut square, x, x, false);
        // y·(1/n! − y/(n + 2)! + …) for y = x², from n = 2 or 3 on.
        let sum = |first: usize| {
            let mut total = [0; _];
            for k in (0..64 * self.width / (2 * PLACES * DIGIT_BITS)).rev() {
                let mut next = self.series[first + 2 * k];
                self.add_product(&mut next, &square, &total, true);
                total = next;
            }
            let mut product = [0; _];
            self.add_product(&mut product, &square, &total, false);
            product
        };
        let mut sine = *x;
        self.add_product(&mut sine, x, &sum(1), true);
        [sine, sum(0)]
    }

    /// Encloses sin x and cos x, for |x| < 2²⁰. It declines where one of them nearly vanishes, but
    /// for the sine near 0.
    fn sin_cos(&self, x: &Float, precision: u32) -> Option<(Ball, Ball)> {
        let (width, eighth) = (self.width, &self.eighth_turn[..self.width]);
        // Start above, and step down until 0 ≤ r < π/4.
        let mut n = (x.to_f64().abs() / FRAC_PI_4 + 1e-6) as u64;
        let (mut r, mut multiple): (Fixed, Fixed) = (fixed(x, width), [0; _]);
        limbs::multiply(&mut multiple[..=width], eighth, &[n]);
        limbs::accumulate(&mut r[..=width], &multiple[..=width], true);
        while limbs::is_negative(&r[..=width]) {
            limbs::accumulate(&mut r[..=width], eighth, false);
            n -= 1;
        }
        assert!(r[width] == 0 && r[..width].iter().rev().lt(eighth.iter().rev()));
        if n % 2 == 1 {
            limbs::negate(&mut r[..width]);
            limbs::accumulate(&mut r[..width], eighth, false);
        }
        let top = r[width - 1];
        if n > 0 && top.leading_zeros() > 12 {
            return None;
        }
        r[width - 1] &= Limb::MAX >> (PLACES * DIGIT_BITS);
        let [mut sine, mut versine] = self.small(&r);
        for place in (0..PLACES).rev() {
            let digit = (top >> (64 - (place + 1) * DIGIT_BITS)) as usize % (1 << DIGIT_BITS);
            if digit != 0 {
                let ([big_s, big_v], s, v) = (self.turn(place, digit), sine, versine);
                limbs::accumulate(&mut sine[..width], &big_s[..width], false);
                self.add_product(&mut sine, &s, big_v, true);
                self.add_product(&mut sine, &v, big_s, true);
                limbs::accumulate(&mut versine[..width], &big_v[..width], false);
                self.add_product(&mut versine, &s, big_s, false);
                self.add_product(&mut versine, &v, big_v, true);
            }
        }
        let mut cosine: Fixed = [0; _];
        cosine[width] = 1;
        limbs::accumulate(&mut cosine[..=width], &versine[..width], true);
        let unit = -64 * width as i64;
        let error = Mag::units(n as usize + 66, unit);
        let [s, c] =
            [sine, cosine].map(|mut x| limbs::to_ball(&mut x[..=width], unit, error, precision));
        // |x| is q quarter turns, plus r for an even n and less r for an odd one.
        let s = if n % 2 == 1 { -s } else { s };
        let (s, c) = match n.div_ceil(2) % 4 {
            0 => (s, c),
            1 => (c, -s),
            2 => (-s, -c),
            _ => (-c, s),
        };
        Some((if x.is_sign_negative() { -s } else { s }, c))
    }
}

/// Encloses sin x and cos x.
pub(super) fn sin_cos(x: &Float, precision: u32) -> Option<(Ball, Ball)> {
    let exponent = x
        .get_exp()
        .filter(|&e| e <= 20 && -e < (precision / 4).cast_signed())?;
    Tables::get(precision + GUARD_BITS + exponent.unsigned_abs())?.sin_cos(x, precision)
}

/// Encloses arctan x, as y + arctan δ for a guess y and δ = tan(arctan x − y).
pub(super) fn atan(x: &Float, precision: u32) -> Option<Ball> {
    let (guess, bits) = (Float::with_val(53, x.to_f64().atan()), precision + 8);
    let (s, c) = sin_cos(&guess, bits).filter(|_| guess.get_exp() <= Some(1))?;
    let (x, size) = (Ball::from(x.clone()), Mag::lower_of(&guess));
    let below = s.clone() * &x + &c;
    // The difference of the angles is then below π/2 in size.
    (*below.midpoint() > 0).then_some(())?;
    let mut term = (c * &x - s) / below;
    let square = -(&term * &term);
    (square.mag() < Mag::pow2(-40)).then_some(())?;
    let mut sum = Ball::rounded(&guess, bits) + &term;
    for odd in (3..).step_by(2) {
        // The series alternates, so the next term bounds the rest.
        let rest = term.mag() * square.mag();
        if rest.scaled(bits.into()) < size {
            return Some(sum.widened(rest).with_precision(precision));
        }
        term = term * &square;
        sum = sum + &term / f64::from(odd);
    }
    None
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
            size in prop_oneof![-1.0..1.0_f64, -40.0..40.0, -1e6..1e6, -1e-5..1e-5],
            width in 2..=WIDEST as u32,
        ) {
            let bits = 64 * width;
            let x = Float::with_val(2 * bits, size * 3.0) / 3u32;
            if let Some((s, c)) = Tables::get(bits).unwrap().sin_cos(&x, 2 * bits) {
                prop_assert!(s.contains(&x.clone().sin().into()) && c.contains(&x.clone().cos().into()));
                prop_assert!(s.radius() << bits >= (size.abs() / FRAC_PI_4).floor() + 65.0);
            }
            if let Some(angle) = atan(&x, bits - 60) {
                prop_assert!(angle.contains(&x.clone().atan().into()));
                prop_assert!(angle.radius() << (bits - 64) < size.abs());
            }
        }
    }

    #[test]
    fn odd_multiples_of_an_eighth_turn_are_reduced_from_both_sides() {
        for n in [-1001, -1, 1, 3, 1_000_001] {
            for offset in [-1e-40, 0.0, 1e-40, -1e-7, 1e-7] {
                let x = Float::with_val(200, Constant::Pi) * n / 4u32 + offset;
                let (s, c) = Float::with_val(600, &x).sin_cos(Float::new(600));
                let (sine, cosine) = sin_cos(&x, 200).unwrap();
                assert!(sine.contains(&s.into()) && cosine.contains(&c.into()));
            }
        }
    }
}
