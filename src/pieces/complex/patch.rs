//! The values of an analytic function on a box: a complex box, and a ring about 0.
//!
//! Either may say nothing. An operation fails only where it may not be analytic.

use super::ring::Ring;
use super::sheets::{follow, turned};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::formula::Fault;
use crate::special::Special;

/// What patches need of a back end.
pub(super) trait Scalar: Enclosure {
    /// At most the least and at least the largest |x|.
    fn sizes(&self) -> (Mag, Mag);
    /// A narrow enclosure of one member, which lies inside this one.
    fn centre(&self) -> Self;
    /// Encloses the members that lie in `other` too.
    fn within(self, other: &Self) -> Self;
    /// Encloses the members that are at most `size` in size.
    fn clipped(self, size: Mag) -> Self;

    fn to_interval(&self) -> Interval {
        let (lo, hi) = self.bounds();
        Interval::between(lo, hi)
    }
}

impl Scalar for Interval {
    fn sizes(&self) -> (Mag, Mag) {
        (Mag::from_f64(self.mig()), Mag::from_f64(self.mag()))
    }

    fn centre(&self) -> Self {
        Self::point(self.mid())
    }

    fn within(self, other: &Self) -> Self {
        Self::between(self.lo().max(other.lo()), self.hi().min(other.hi()))
    }

    fn clipped(self, size: Mag) -> Self {
        if Mag::from_f64(self.mag()) <= size {
            return self;
        }
        self.within(&Self::between(-size.to_f64(), size.to_f64()))
    }
}

impl Scalar for Ball {
    fn sizes(&self) -> (Mag, Mag) {
        (self.mig(), self.mag())
    }

    fn centre(&self) -> Self {
        self.midpoint().clone().into()
    }

    fn within(self, other: &Self) -> Self {
        self.intersect(other).unwrap_or(self)
    }

    fn clipped(self, size: Mag) -> Self {
        if self.rad() > size {
            Self::around_zero(size, self.precision())
        } else {
            self
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Patch<E> {
    z: Complex<E>,
    ring: Ring,
}

impl<E: Scalar> Patch<E> {
    pub(super) fn new(z: Complex<E>) -> Self {
        let (re, im) = (z.re.sizes(), z.im.sizes());
        let ring = Ring::of_box([re.0, im.0], [re.1, im.1]);
        Self { z, ring }
    }

    /// The box, with what else is known of the modulus.
    fn with(z: Complex<E>, ring: Ring) -> Self {
        let own = Self::new(z);
        let (ring, Complex { re, im }) = (own.ring.within(ring), own.z);
        let z = Complex::new(re.clipped(ring.size), im.clipped(ring.size));
        Self { z, ring }
    }

    pub(super) fn constant(x: &Real, precision: u32) -> Self {
        let z = Complex::real(x.to(precision));
        if x.is_zero() || (1e-300..1e300).contains(&x.to_interval().mag()) {
            return Self::new(z);
        }
        Self::with(z, Patch::new(Complex::real(x.to_ball(64))).ring)
    }

    /// At least the modulus.
    pub(super) fn size(&self) -> Mag {
        self.ring.size
    }

    pub(super) fn into_box(self) -> Complex<E> {
        self.z
    }

    /// The values that lie in `other` too.
    pub(super) fn within(self, other: &Self) -> Self {
        let z = Complex::new(self.z.re.within(&other.z.re), self.z.im.within(&other.z.im));
        Self::with(z, self.ring.within(other.ring))
    }

    /// This times iᵏ.
    pub(super) fn turned(&self, k: i32) -> Self {
        Self {
            z: turned(&self.z, k),
            ring: self.ring,
        }
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        Self::with(self.z.clone() + &other.z, self.ring.add(other.ring))
    }

    fn plus_one(&self) -> Self {
        Self::with(self.z.clone() + 1.0, self.ring.add(Ring::ONE))
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        Self::with(self.z.clone() * &other.z, self.ring.mul(other.ring))
    }

    fn sqr(&self) -> Self {
        Self::with(self.z.sqr(), self.ring.mul(self.ring))
    }

    pub(super) fn inv(&self) -> Result<Self, Fault> {
        if !self.ring.inverse.is_finite() {
            return Err(Fault::Pole);
        }
        Ok(Self::with(self.z.inv(), self.ring.inv()))
    }

    pub(super) fn powi(&self, n: i32) -> Result<Self, Fault> {
        Ok(match n {
            0 => Self::constant(&1.into(), self.z.re.precision()),
            1 => self.clone(),
            -1 => self.inv()?,
            _ if n % 2 == 0 => self.powi(n / 2)?.sqr(),
            _ => self.powi(n / 2)?.sqr().mul(&self.powi(n.signum())?),
        })
    }

    pub(super) fn exp(&self) -> Self {
        Self::with(self.z.exp(), Ring::exp(self.z.re.to_interval()))
    }

    /// The logarithm on the sheet that `quarter` leads to.
    pub(super) fn ln(&self, quarter: &mut i32) -> Result<Self, Fault> {
        let right = follow(&self.z, quarter)?;
        let half_pi = E::pi(right.re.precision()) * 0.5;
        let angle = right.arg().clipped(half_pi.sizes().1);
        let size = right.ln_abs().within(&E::from_interval(self.ring.ln()));
        Ok(Self::new(Complex::new(
            size,
            angle + half_pi * f64::from(*quarter),
        )))
    }

    /// The root on the sheet that `quarter` leads to.
    fn sqrt(&self, quarter: &mut i32) -> Result<Self, Fault> {
        let right = follow(&self.z, quarter)?;
        let re = ((right.abs() + &right.re) * 0.5).sqrt();
        let mut root = Complex::new(re.clone(), right.im / re * 0.5);
        if *quarter % 2 != 0 {
            let side = E::from_f64(0.5, root.re.precision()).sqrt();
            root = Complex::new(root.re.clone() - &root.im, root.re + root.im).scale(&side);
        }
        Ok(Self::with(
            turned(&root, quarter.div_euclid(2)),
            self.ring.sqrt(),
        ))
    }

    fn ln_1p(&self, quarter: &mut i32) -> Result<Self, Fault> {
        let sum = self.plus_one();
        follow(&sum.z, quarter)?;
        if *quarter == 0 && self.ring.size < Mag::pow2(-2) {
            return Ok(Self::new(self.z.ln_1p()));
        }
        sum.ln(quarter)
    }

    /// sinh or cosh, each half a sum of two exponentials.
    fn hyperbolic(&self, function: fn(&Complex<E>) -> Complex<E>) -> Self {
        let rising = Ring::exp(self.z.re.to_interval());
        Self::with(function(&self.z), rising.add(rising.inv()).halved())
    }

    fn tanh(&self) -> Result<Self, Fault> {
        let value = self.z.tanh();
        if value.is_finite() {
            return Ok(Self::new(value));
        }
        Ok(self
            .hyperbolic(Complex::sinh)
            .mul(&self.hyperbolic(Complex::cosh).inv()?))
    }

    /// (i/2)·(log(1 − iz) − log(1 + iz)).
    fn atan(&self, [first, second]: &mut [i32; 2]) -> Result<Self, Fault> {
        let (below, above) = (self.turned(-1).ln_1p(first)?, self.turned(1).ln_1p(second)?);
        Ok(Self::new((below.z - &above.z).times_i() * 0.5))
    }

    /// log(r + z) for r = √(1 + z²), where r + z = 1/(r − z).
    fn asinh(&self, [first, second]: &mut [i32; 2]) -> Result<Self, Fault> {
        let root = self.sqr().plus_one().sqrt(first)?;
        let sum = root.add(self);
        match root.add(&self.turned(2)).inv() {
            Ok(same) => sum.within(&same).ln(second),
            Err(_) => sum.ln(second),
        }
    }

    /// A special function has one sheet: the box must keep off its cuts.
    pub(super) fn special(&self, function: &Special) -> Result<Self, Fault> {
        let z = Complex::new(self.z.re.to_ball(), self.z.im.to_ball());
        let image = function.on_box(&z).map_err(Fault::of)?;
        let [re, im] = [&image.values.re, &image.values.im].map(E::from_ball);
        let (size, inverse) = (image.most, Mag::ONE.over(image.least));
        Ok(Self::with(Complex::new(re, im), Ring { size, inverse }))
    }

    pub(super) fn call(
        &self,
        function: Elementary,
        quarters: &mut [i32; 2],
    ) -> Result<Self, Fault> {
        Ok(match function {
            Elementary::Exp => self.exp(),
            Elementary::Expm1 => Self::with(
                self.z.exp_m1(),
                Ring::exp(self.z.re.to_interval()).add(Ring::ONE),
            ),
            Elementary::Log => self.ln(&mut quarters[0])?,
            Elementary::Log1p => self.ln_1p(&mut quarters[0])?,
            Elementary::Sqrt => self.sqrt(&mut quarters[0])?,
            Elementary::Sin => self.turned(1).hyperbolic(Complex::sinh).turned(-1),
            Elementary::Cos => self.turned(1).hyperbolic(Complex::cosh),
            Elementary::Tan => self.turned(1).tanh()?.turned(-1),
            Elementary::Sinh => self.hyperbolic(Complex::sinh),
            Elementary::Cosh => self.hyperbolic(Complex::cosh),
            Elementary::Tanh => self.tanh()?,
            Elementary::Atan => self.atan(quarters)?,
            Elementary::Asinh => self.asinh(quarters)?,
            Elementary::Abs | Elementary::Sign | Elementary::Floor => return Err(Fault::Cut),
        })
    }
}
