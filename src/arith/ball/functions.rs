//! Elementary functions of balls.
//!
//! A narrow ball takes the value at its midpoint and a bound on the slope. A wide one takes the
//! values at its ends. `docs/proofs/arithmetic.md` derives the slopes.

use std::cmp::Ordering;

use num_traits::One;
use rug::Float;
use rug::float::{Constant, Round};

use super::{Ball, ascending, circular, exponential, long};
use crate::arith::enclosure::Sealed;
use crate::arith::{Enclosure, Interval, Mag, Real};

/// A correctly rounded function of MPFR, applied in place.
type Rounded = fn(&mut Float, Round) -> Ordering;

/// A ball is narrow when its radius is this many bits below the scale on which the slope changes.
const NARROW: i64 = 16;

/// Beyond 2 to this power, reducing the argument of a sine costs too much.
const LARGEST_ANGLE: i32 = 1 << 19;

/// MPFR's asinh squares its argument. Where its exponents have 32 bits, as on Windows, the square
/// overflows unnoticed from 2^(2²⁹) on. So it is given no argument beyond 2 to this power.
const LARGEST_SQUARED: i64 = 1 << 28;

fn asinh_round(x: &mut Float, round: Round) -> Ordering {
    debug_assert!(Mag::of(x) <= Mag::pow2(LARGEST_SQUARED + 2));
    x.asinh_round(round)
}

impl Ball {
    /// asinh at a point of any size. For x ≥ 1, 0 < asinh x − log 2x < 1/(4x²).
    fn asinh_at(x: Float) -> Self {
        let x = Self::from(x);
        if !x.is_finite() {
            return x;
        } else if x.mag() <= Mag::pow2(LARGEST_SQUARED) {
            return x.at_midpoint(asinh_round);
        }
        let size = x.abs().ln() + Self::rounded(Constant::Log2, x.precision());
        let size = size.widened(Mag::pow2(-LARGEST_SQUARED));
        if x.is_negative() { -size } else { size }
    }

    fn at_midpoint(&self, function: Rounded) -> Self {
        let mut mid = self.mid.clone();
        let outcome = function(&mut mid, Round::Nearest);
        let rad = Mag::rounding(&mid, outcome);
        Self::from_parts(mid, rad)
    }

    /// The image under an increasing function. An end outside its domain gives NaN or an infinity,
    /// and so an indeterminate ball.
    fn at_ends(&self, function: Rounded) -> Self {
        let (mut lo, mut hi) = (self.lower(), self.upper());
        function(&mut lo, Round::Down);
        function(&mut hi, Round::Up);
        Self::spanning(&lo, &hi, self.precision())
    }

    /// The image under an increasing function. Where the ball is narrow against `scale`, `slope`
    /// bounds the derivative on it, given the value at the midpoint.
    fn increasing(&self, function: Rounded, scale: Mag, slope: impl FnOnce(&Self) -> Mag) -> Self {
        self.increasing_by(|_, _| None, function, scale, slope)
    }

    /// As [`increasing`](Self::increasing), but `quick` is tried first at the midpoint.
    fn increasing_by(
        &self,
        quick: impl FnOnce(&Float, u32) -> Option<Self>,
        function: Rounded,
        scale: Mag,
        slope: impl FnOnce(&Self) -> Mag,
    ) -> Self {
        let value =
            || quick(&self.mid, self.precision()).unwrap_or_else(|| self.at_midpoint(function));
        if !self.is_finite() {
            self.clone()
        } else if self.rad.is_zero() {
            value()
        } else if self.rad.scaled(NARROW) < scale {
            let value = value();
            let spread = slope(&value) * self.rad;
            value.widened(spread)
        } else {
            self.at_ends(function)
        }
    }

    /// At most the least and at least the largest |1 + x| in the ball.
    fn sizes_after_adding_one(&self) -> (Mag, Mag) {
        if self.mid.is_sign_positive() {
            let least = Mag::lower_of(&self.mid).add_lower(Mag::ONE);
            return (least.sub_lower(self.rad), self.mag() + Mag::ONE);
        }
        let sum = self + 1.0;
        (sum.mig(), sum.mag())
    }

    /// At least e^(2r) for the radius r ≤ ½.
    fn growth(&self) -> Mag {
        Mag::ONE + self.rad.scaled(2)
    }

    /// The sine and the cosine at the midpoint, where our own kernels give them.
    fn quick_waves(&self) -> (Option<Self>, Option<Self>) {
        let (x, bits) = (&self.mid, self.precision());
        (circular::sin_cos(x, bits).or_else(|| long::sin_cos(x, bits))).unzip()
    }

    /// The sine or cosine, whose derivative on the ball is at most `slope`. `known` is its value at
    /// the midpoint.
    fn wave(&self, known: Option<Self>, function: Rounded, slope: Mag) -> Self {
        if !self.is_finite() {
            return self.clone();
        }
        let whole = || Self::around_zero(Mag::ONE, self.precision());
        if self.rad > Mag::pow2(1) || self.mid.get_exp().is_some_and(|e| e > LARGEST_ANGLE) {
            return whole();
        }
        let value = known.unwrap_or_else(|| self.at_midpoint(function));
        let value = value.widened(slope * self.rad);
        if self.rad.scaled(NARROW) < Mag::ONE {
            return value;
        }
        value.intersect(&whole()).unwrap_or_else(whole)
    }
}

/// eˣ, or eˣ − 1 if `less_one`, where our own kernels give it.
fn quick_exp(x: &Float, less_one: bool, bits: u32) -> Option<Ball> {
    exponential::exp(x, less_one, bits).or_else(|| long::exp(x, less_one, bits))
}

/// An odd or even function of x that `rule` gives from m = e^|x| − 1, where that is quick.
fn by_exponential(x: &Float, bits: u32, is_odd: bool, rule: fn(Ball) -> Ball) -> Option<Ball> {
    let value = rule(quick_exp(&x.as_abs(), true, bits + 6)?).with_precision(bits);
    Some(if is_odd && x.is_sign_negative() {
        -value
    } else {
        value
    })
}

impl Sealed for Ball {
    fn from_real(x: &Real, precision: u32) -> Self {
        x.to_ball(precision)
    }

    fn from_interval(x: Interval) -> Self {
        x.to_ball()
    }

    fn sin_cos(&self) -> (Self, Self) {
        let (sine, cosine) = self.quick_waves();
        (
            self.wave(sine, Float::sin_round, Mag::ONE),
            self.wave(cosine, Float::cos_round, self.mag().min(Mag::ONE)),
        )
    }
}

impl Enclosure for Ball {
    fn from_f64(x: f64, precision: u32) -> Self {
        Self::rounded(x, precision)
    }

    fn from_ball(ball: &Ball) -> Self {
        ball.clone()
    }

    fn to_ball(&self) -> Ball {
        self.clone()
    }

    fn pi(precision: u32) -> Self {
        Self::rounded(Constant::Pi, precision)
    }

    fn precision(&self) -> u32 {
        self.mid.prec()
    }

    fn is_finite(&self) -> bool {
        self.rad.is_finite()
    }

    fn bounds(&self) -> (f64, f64) {
        (
            self.lower().to_f64_round(Round::Down),
            self.upper().to_f64_round(Round::Up),
        )
    }

    fn is_positive(&self) -> bool {
        self.mid > self.radius()
    }

    fn is_negative(&self) -> bool {
        self.mid < -self.radius()
    }

    fn hull(&self, other: &Self) -> Self {
        let [lo, _] = ascending(self.lower(), other.lower());
        let [_, hi] = ascending(self.upper(), other.upper());
        Self::spanning(&lo, &hi, self.precision().max(other.precision()))
    }

    fn abs(&self) -> Self {
        if self.mig().is_zero() {
            let hi = self.upper().abs().max(&self.lower().abs());
            return Self::spanning(&Float::new(53), &hi, self.precision());
        }
        Self {
            mid: self.mid.clone().abs(),
            rad: self.rad,
        }
    }

    fn sqr(&self) -> Self {
        let size = self.abs();
        size.increasing(Float::square_round, size.mig(), |_| size.mag().scaled(1))
    }

    fn sqrt(&self) -> Self {
        // 1/(2√x) = √x/(2x).
        let least = self.mig();
        self.increasing(Float::sqrt_round, least, |_| {
            self.mag().sqrt().over(least).scaled(-1)
        })
    }

    fn exp(&self) -> Self {
        let quick = |x: &Float, bits| quick_exp(x, false, bits);
        let value = self.increasing_by(quick, Float::exp_round, Mag::ONE, |y| {
            y.mag() * self.growth()
        });
        // After an underflow the ends keep the result from reaching below 0.
        if value.is_finite() && value.mig().is_zero() {
            self.at_ends(Float::exp_round)
        } else {
            value
        }
    }

    fn exp_m1(&self) -> Self {
        let quick = |x: &Float, bits| quick_exp(x, true, bits);
        self.increasing_by(quick, Float::exp_m1_round, Mag::ONE, |y| {
            y.sizes_after_adding_one().1 * self.growth()
        })
    }

    fn ln(&self) -> Self {
        let least = self.mig();
        let quick = |x: &Float, bits| exponential::ln(x, bits).or_else(|| long::ln(x, bits));
        self.increasing_by(quick, Float::ln_round, least, |_| Mag::ONE.over(least))
    }

    fn ln_1p(&self) -> Self {
        let least = self.sizes_after_adding_one().0;
        let quick = |x: &Float, bits| exponential::ln_1p(x, bits).or_else(|| long::ln_1p(x, bits));
        self.increasing_by(quick, Float::ln_1p_round, least, |_| Mag::ONE.over(least))
    }

    fn sin(&self) -> Self {
        self.wave(self.quick_waves().0, Float::sin_round, Mag::ONE)
    }

    fn cos(&self) -> Self {
        self.wave(
            self.quick_waves().1,
            Float::cos_round,
            self.mag().min(Mag::ONE),
        )
    }

    fn atan(&self) -> Self {
        let quick = |x: &Float, bits| circular::atan(x, bits).or_else(|| long::atan(x, bits));
        let scale = self.mig().max(Mag::ONE);
        self.increasing_by(quick, Float::atan_round, scale, |_| {
            Mag::ONE.over(scale).over(scale)
        })
    }

    fn sinh(&self) -> Self {
        let quick =
            |x: &Float, bits| by_exponential(x, bits, true, |m| (&m / (&m + 1.0) + m).scaled(-1));
        self.increasing_by(quick, Float::sinh_round, Mag::ONE, |y| {
            (y.mag() + Mag::ONE) * self.growth()
        })
    }

    fn cosh(&self) -> Self {
        let tanh = self.mag().min(Mag::ONE);
        let quick = |x: &Float, bits| {
            by_exponential(x, bits, false, |m| {
                (Self::one() / (&m + 1.0) + m + 1.0).scaled(-1)
            })
        };
        self.abs()
            .increasing_by(quick, Float::cosh_round, Mag::ONE, |y| {
                y.mag() * self.growth() * tanh
            })
    }

    fn tanh(&self) -> Self {
        // With q = e^|2x| − 1 it is q/(q + 2).
        let rule = |m: Self| {
            let q = (&m + 2.0) * m;
            &q / (&q + 2.0)
        };
        let quick = |x: &Float, bits| by_exponential(x, bits, true, rule);
        self.increasing_by(quick, Float::tanh_round, Mag::ONE, |y| {
            (y * y - 1.0).mag() * self.growth()
        })
    }

    fn asinh(&self) -> Self {
        if self.is_finite() && self.mag() > Mag::pow2(LARGEST_SQUARED) {
            let [lo, hi] = [self.lower(), self.upper()].map(Self::asinh_at);
            return lo.hull(&hi).with_precision(self.precision());
        }
        let scale = self.mig().max(Mag::ONE);
        self.increasing(asinh_round, scale, |_| Mag::ONE.over(scale))
    }
}
