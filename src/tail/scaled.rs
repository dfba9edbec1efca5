//! Complex boxes with a separate exponent, for remainders far outside the range of binary64.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};

/// Exponents stay below this, so that they convert to `f64` exactly.
const LARGEST: i64 = 1 << 50;

/// The box `unit`·2^`twos`. It is indeterminate if `unit` is not finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scaled {
    unit: Complex<Interval>,
    twos: i64,
}

/// Encloses 2^`twos`.
fn power_of_two(twos: i64) -> Interval {
    match twos {
        ..-1000 => Interval::between(0.0, Mag::pow2(-1000).to_f64()),
        -1000..=1000 => Interval::point(Mag::pow2(twos).to_f64()),
        _ => Interval::INDETERMINATE,
    }
}

impl Scaled {
    fn new(unit: Complex<Interval>, twos: i64) -> Self {
        let size = unit.re.mag().max(unit.im.mag());
        if !unit.is_finite() || twos > LARGEST {
            return Self {
                unit: Complex::real(Interval::INDETERMINATE),
                twos: 0,
            };
        }
        if size == 0.0 {
            return Self {
                unit,
                twos: -LARGEST,
            };
        }
        if twos < -LARGEST {
            return Self::new(unit.scale(&power_of_two(twos + LARGEST)), -LARGEST);
        }
        let shift = (size.log2() as i64).clamp(-1000, 1000).max(-LARGEST - twos);
        Self {
            unit: unit.scale(&power_of_two(-shift)),
            twos: twos + shift,
        }
    }

    pub(super) fn zero() -> Self {
        Complex::real(Interval::point(0.0)).into()
    }

    /// Holds every r·e^(iφ) with 0 ≤ r ≤ e^`ln_radius` and |φ| ≤ `angle`.
    pub(super) fn sector(ln_radius: f64, angle: f64) -> Self {
        let ln_radius = if ln_radius < -1e14 { -1e14 } else { ln_radius };
        let twos = (ln_radius / LN_2).round().min(2.0 * LARGEST as f64);
        let radius = (Interval::point(ln_radius) - Interval::ln_2() * twos).exp()
            * Interval::between(0.0, 1.0);
        let angles = Interval::between(-angle.min(4.0), angle.min(4.0));
        Self::new(
            Complex::new(angles.cos(), angles.sin()).scale(&radius),
            twos as i64,
        )
    }

    pub(super) fn is_finite(&self) -> bool {
        self.unit.is_finite()
    }

    /// The same set as a plain box, which is not finite if it is too large.
    pub(super) fn to_box(self) -> Complex<Interval> {
        self.in_units_of(0)
    }

    /// The set over 2^`twos`.
    fn in_units_of(self, twos: i64) -> Complex<Interval> {
        self.unit.scale(&power_of_two(self.twos - twos))
    }

    /// The box up to a positive factor, which keeps signs, zeros and cuts.
    pub(super) fn direction(&self) -> &Complex<Interval> {
        &self.unit
    }

    /// At least the logarithm of the modulus.
    pub(super) fn ln_size(&self) -> f64 {
        let size = self.unit.abs().bounds().1.max(f64::MIN_POSITIVE);
        (Interval::point(size).ln() + Interval::ln_2() * self.twos as f64)
            .bounds()
            .1
    }

    /// The principal logarithm.
    pub(super) fn ln(&self) -> Complex<Interval> {
        self.unit.ln() + &Complex::real(Interval::ln_2() * self.twos as f64)
    }

    pub(super) fn exp(z: Complex<Interval>) -> Self {
        let twos = (z.re.bounds().1 / LN_2)
            .round()
            .clamp(-LARGEST as f64, 2.0 * LARGEST as f64);
        Self::new(
            (z - &Complex::real(Interval::ln_2() * twos)).exp(),
            twos as i64,
        )
    }

    /// The absolute values of the real members.
    pub(super) fn abs_of_real(&self) -> Self {
        Self::new(Complex::real(self.unit.re.abs()), self.twos)
    }

    pub(super) fn powi(&self, n: u32) -> Self {
        match n {
            0 => Complex::real(Interval::point(1.0)).into(),
            1 => *self,
            _ if n % 2 == 1 => self.powi(n - 1) * *self,
            _ => Self::new(self.unit.sqr(), 2 * self.twos).powi(n / 2),
        }
    }

    pub(super) fn inv(&self) -> Self {
        Self::new(self.unit.inv(), -self.twos)
    }
}

impl From<Complex<Interval>> for Scaled {
    fn from(z: Complex<Interval>) -> Self {
        Self::new(z, 0)
    }
}

impl From<&Real> for Scaled {
    fn from(x: &Real) -> Self {
        let short = x.to_interval();
        if (1e-200..1e200).contains(&short.mag()) {
            return Complex::real(short).into();
        }
        let ball = x.to_ball(64);
        let twos = ball.mag().log2().clamp(-1e9, 1e9) as i64;
        Self::new(
            Complex::real(Interval::from_ball(&(ball * Ball::from(Mag::pow2(-twos))))),
            twos,
        )
    }
}

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let twos = self.twos.max(other.twos);
        Self::new(self.in_units_of(twos) + &other.in_units_of(twos), twos)
    }
}

impl Mul for Scaled {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.unit * &other.unit, self.twos + other.twos)
    }
}
