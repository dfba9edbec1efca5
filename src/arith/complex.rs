//! Complex boxes over either back end.
//!
//! Each function takes its principal value. Its result is indeterminate unless the function is
//! analytic on a neighbourhood of the whole box. `docs/proofs/arithmetic.md` gives the formulas.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Elementary, Enclosure};

/// The numbers x + iy with x in `re` and y in `im`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Complex<E> {
    pub(crate) re: E,
    pub(crate) im: E,
}

impl<E: Enclosure> Complex<E> {
    pub(crate) fn new(re: E, im: E) -> Self {
        Self { re, im }
    }

    pub(crate) fn real(re: E) -> Self {
        Self { re, im: E::zero() }
    }

    fn indeterminate() -> Self {
        Self::new(E::from_f64(f64::NAN, 53), E::from_f64(f64::NAN, 53))
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// Whether the box certainly leaves out 0.
    pub(crate) fn avoids_zero(&self) -> bool {
        self.avoids_cut() || self.re.is_negative()
    }

    /// Whether the box certainly leaves out (−∞, 0].
    pub(crate) fn avoids_cut(&self) -> bool {
        self.re.is_positive() || self.im.is_positive() || self.im.is_negative()
    }

    /// Whether both parts lie in (−¼, ¼), where the forms that avoid cancellation are the tighter.
    fn is_small(&self) -> bool {
        (self.re.abs() - 0.25).is_negative() && (self.im.abs() - 0.25).is_negative()
    }

    /// The box times a real factor.
    pub(crate) fn scale(self, factor: &E) -> Self {
        Self::new(self.re * factor, self.im * factor)
    }

    /// iz.
    pub(crate) fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }

    /// |z|².
    pub(crate) fn norm(&self) -> E {
        // The sum of two balls that end at 0 may reach below it.
        (self.re.sqr() + self.im.sqr()).abs()
    }

    /// |z|.
    pub(crate) fn abs(&self) -> E {
        self.norm().sqrt()
    }

    /// log |z|, for z ≠ 0.
    pub(crate) fn ln_abs(&self) -> E {
        self.norm().ln() * 0.5
    }

    /// arg z, off the cut.
    pub(crate) fn arg(&self) -> E {
        if self.re.is_positive() {
            return (self.im.clone() / &self.re).atan();
        }
        // The quotient is indeterminate where the box meets the real axis.
        let quarter = E::pi(self.re.precision()) * if self.im.is_negative() { -0.5 } else { 0.5 };
        quarter - (self.re.clone() / &self.im).atan()
    }

    pub(crate) fn sqr(&self) -> Self {
        Self::new(
            self.re.sqr() - self.im.sqr(),
            self.re.clone() * &self.im * 2.0,
        )
    }

    pub(crate) fn inv(&self) -> Self {
        Self::new(self.re.clone(), -self.im.clone()).scale(&self.norm().inv())
    }

    /// zⁿ, with 0⁰ = 1.
    pub(crate) fn powi(&self, n: i32) -> Self {
        match n {
            0 => self.clone() * 0.0 + 1.0,
            1 => self.clone(),
            -1 => self.inv(),
            // Products of boxes grow with each turn, and the polar form does not.
            _ if n.unsigned_abs() > 4 && self.avoids_cut() => (self.ln() * f64::from(n)).exp(),
            _ if n % 2 == 0 => self.powi(n / 2).sqr(),
            _ => self.powi(n / 2).sqr() * &self.powi(n.signum()),
        }
    }

    /// zʸ, off the cut.
    pub(crate) fn pow(&self, y: &E) -> Self {
        self.ln().scale(y).exp()
    }

    pub(crate) fn exp(&self) -> Self {
        let (sine, cosine) = self.im.sin_cos();
        Self::new(cosine, sine).scale(&self.re.exp())
    }

    pub(crate) fn exp_m1(&self) -> Self {
        if !self.is_small() {
            return self.exp() + -1.0;
        }
        let versine = (self.im.clone() * 0.5).sin().sqr() * 2.0;
        Self::new(
            self.re.exp_m1() * self.im.cos() - versine,
            self.re.exp() * self.im.sin(),
        )
    }

    pub(crate) fn ln(&self) -> Self {
        Self::new(self.ln_abs(), self.arg())
    }

    pub(crate) fn ln_1p(&self) -> Self {
        let sum = self.clone() + 1.0;
        if !self.is_small() {
            return sum.ln();
        }
        Self::new(
            (self.norm() + self.re.clone() * 2.0).ln_1p() * 0.5,
            sum.arg(),
        )
    }

    pub(crate) fn sqrt(&self) -> Self {
        let angle = self.arg() * 0.5;
        Self::new(angle.cos(), angle.sin()).scale(&self.abs().sqrt())
    }

    /// Encloses √z for those z of the box that have Im z ≥ 0, taking the cut from above.
    pub(crate) fn sqrt_from_above(&self) -> Self {
        let half = |x: E| (x * 0.5).abs().sqrt();
        Self::new(half(self.abs() + &self.re), half(self.abs() - &self.re))
    }

    pub(crate) fn sinh(&self) -> Self {
        let (sine, cosine) = self.im.sin_cos();
        Self::new(self.re.sinh() * cosine, self.re.cosh() * sine)
    }

    pub(crate) fn cosh(&self) -> Self {
        let (sine, cosine) = self.im.sin_cos();
        Self::new(self.re.cosh() * cosine, self.re.sinh() * sine)
    }

    pub(crate) fn tanh(&self) -> Self {
        if (self.re.clone() + 0.25).is_negative() {
            -(-self.clone()).tanh()
        } else if (self.re.clone() - 0.25).is_positive() {
            ((self.clone() * -2.0).exp() + 1.0).inv() * 2.0 + -1.0
        } else {
            self.sinh() / &self.cosh()
        }
    }

    pub(crate) fn atan(&self) -> Self {
        let turned = self.clone().times_i();
        ((-turned.clone()).ln_1p() - &turned.ln_1p()).times_i() * 0.5
    }

    pub(crate) fn asinh(&self) -> Self {
        if self.re.is_negative() {
            return -(-self.clone()).asinh();
        }
        let turned = self.clone().times_i();
        let root = (turned.clone() + 1.0).sqrt() * &(-turned + 1.0).sqrt();
        if self.is_small() {
            (self.sqr() / &(root + 1.0) + self).ln_1p()
        } else {
            (root + self).ln()
        }
    }

    /// Encloses `function` on the box. `abs` means ±z, where Re z keeps one sign, and a step
    /// function means its value at Re z, where that meets no jump.
    pub(crate) fn call(&self, function: Elementary) -> Self {
        let turned = || self.clone().times_i();
        match function {
            Elementary::Exp => self.exp(),
            Elementary::Expm1 => self.exp_m1(),
            Elementary::Log => self.ln(),
            Elementary::Log1p => self.ln_1p(),
            Elementary::Sqrt => self.sqrt(),
            Elementary::Sin => -turned().sinh().times_i(),
            Elementary::Cos => turned().cosh(),
            Elementary::Tan => -turned().tanh().times_i(),
            Elementary::Sinh => self.sinh(),
            Elementary::Cosh => self.cosh(),
            Elementary::Tanh => self.tanh(),
            Elementary::Atan => self.atan(),
            Elementary::Asinh => self.asinh(),
            Elementary::Abs if self.re.is_positive() => self.clone(),
            Elementary::Abs if self.re.is_negative() => -self.clone(),
            Elementary::Abs => Self::indeterminate(),
            Elementary::Sign | Elementary::Floor => {
                let step = function.of(&self.re);
                let above = self.re.clone() - &step;
                let is_clear = match function {
                    Elementary::Sign => self.re.is_positive() || self.re.is_negative(),
                    _ => above.is_positive() && (above - 1.0).is_negative(),
                };
                if is_clear && self.im.is_finite() {
                    Self::real(step)
                } else {
                    Self::indeterminate()
                }
            }
        }
    }
}

impl<E: Enclosure> Neg for Complex<E> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.re, -self.im)
    }
}

impl<E: Enclosure> Add<&Self> for Complex<E> {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        Self::new(self.re + &other.re, self.im + &other.im)
    }
}

impl<E: Enclosure> Sub<&Self> for Complex<E> {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        Self::new(self.re - &other.re, self.im - &other.im)
    }
}

impl<E: Enclosure> Mul<&Self> for Complex<E> {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        if other.im.is_zero() {
            return self.scale(&other.re);
        }
        if self.im.is_zero() {
            return other.clone().scale(&self.re);
        }
        let re = self.re.clone() * &other.re - self.im.clone() * &other.im;
        Self::new(re, self.re * &other.im + self.im * &other.re)
    }
}

impl<E: Enclosure> Div<&Self> for Complex<E> {
    type Output = Self;

    #[expect(
        clippy::suspicious_arithmetic_impl,
        reason = "a quotient is a product with the inverse"
    )]
    fn div(self, other: &Self) -> Self {
        self * &other.inv()
    }
}

impl<E: Enclosure> Add<f64> for Complex<E> {
    type Output = Self;

    fn add(self, x: f64) -> Self {
        Self::new(self.re + x, self.im)
    }
}

impl<E: Enclosure> Mul<f64> for Complex<E> {
    type Output = Self;

    fn mul(self, x: f64) -> Self {
        Self::new(self.re * x, self.im * x)
    }
}
