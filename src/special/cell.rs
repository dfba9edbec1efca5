//! A function on a box: its value at the centre, and a bound on how far it strays from that.

use super::flint::Routine;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};

/// The bits of a value that only enters a bound.
const ROUGH: u32 = 16;

/// A finite box in a function's domain.
pub(super) struct Cell<'a> {
    pub(super) z: &'a Complex<Ball>,
    /// A point of the box.
    pub(super) centre: Complex<Ball>,
    /// At least the distance from the centre to any point of the box.
    pub(super) reach: Mag,
    pub(super) bits: u32,
}

/// The values of a function on a box.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub(crate) values: Complex<Ball>,
    /// At most the modulus.
    pub(crate) least: Mag,
    /// At least the modulus.
    pub(crate) most: Mag,
}

fn hypot(x: Mag, y: Mag) -> Mag {
    (x * x + y * y).sqrt().min(x + y)
}

/// At least |z|.
pub(super) fn most(z: &Complex<Ball>) -> Mag {
    hypot(z.re.mag(), z.im.mag())
}

/// At most |z|.
pub(super) fn least(z: &Complex<Ball>) -> Mag {
    let (x, y) = (z.re.mig(), z.im.mig());
    if x.is_zero() || y.is_zero() {
        return x.max(y);
    }
    let diagonal = Complex::new(Ball::from(x), Ball::from(y)).abs().mig();
    diagonal.max(x).max(y)
}

/// At least eˣ.
pub(super) fn exp(x: &Ball) -> Mag {
    let top = x.bounds().1;
    match top < 1e10 {
        true => Mag::exp(Interval::point(top.max(-1e10))),
        false => Mag::INFINITY,
    }
}

/// At least (eˣ − 1)/x.
pub(super) fn exprel(x: Mag) -> Mag {
    if x <= Mag::ONE {
        Mag::ONE + x
    } else {
        exp(&x.into()).over(x)
    }
}

/// At least |x|.
pub(super) fn size(x: &Real) -> Mag {
    x.to_ball(53).mag()
}

impl Image {
    /// The points within `spread` of `value`.
    pub(super) fn around(value: Complex<Ball>, spread: Mag) -> Self {
        Self {
            least: least(&value).sub_lower(spread),
            most: most(&value) + spread,
            values: Complex::new(value.re.widened(spread), value.im.widened(spread)),
        }
    }

    /// The products of these values with the points of a box.
    pub(super) fn times(self, z: &Complex<Ball>) -> Self {
        Self::around(self.values * z, Mag::ZERO).within(Mag::ZERO, self.most * most(z))
    }

    /// The same, where the modulus is also known to lie from `least` to `most`.
    pub(super) fn within(self, least: Mag, most: Mag) -> Self {
        let clip = |x: Ball| {
            let disc = Ball::around_zero(most, x.precision());
            x.intersect(&disc).unwrap_or(x)
        };
        Self {
            values: Complex::new(clip(self.values.re), clip(self.values.im)),
            least: self.least.max(least),
            most: self.most.min(most),
        }
    }
}

impl<'a> Cell<'a> {
    pub(super) fn new(z: &'a Complex<Ball>) -> Self {
        let middle = |x: &Ball| Ball::from(x.midpoint().clone());
        Self {
            z,
            centre: Complex::new(middle(&z.re), middle(&z.im)),
            reach: hypot(z.re.rad(), z.im.rad()),
            bits: z.re.precision().max(z.im.precision()),
        }
    }

    /// The value at the centre.
    pub(super) fn value(&self, routine: Routine, orders: &[Real]) -> Complex<Ball> {
        routine.on(orders, &self.centre, self.bits)
    }

    /// The bits that a value needs, for a function that varies in proportion to itself.
    pub(super) fn useful_bits(&self) -> u32 {
        let scale = most(&self.centre).min(Mag::ONE);
        let narrowness = (scale.log2() - self.reach.log2()).clamp(0.0, 1e9);
        match self.reach.is_zero() {
            true => self.bits,
            false => self.bits.min(ROUGH + narrowness as u32),
        }
    }

    /// The value at the centre, with a few bits.
    pub(super) fn rough(&self, routine: Routine, orders: &[Real]) -> Complex<Ball> {
        routine.on(orders, &self.centre, ROUGH)
    }

    /// The image of f, from its `value` at the centre and a bound on |f′| on the box.
    pub(super) fn with_slope(&self, value: Complex<Ball>, slope: impl FnOnce() -> Mag) -> Image {
        let is_needed = !self.reach.is_zero() && value.is_finite();
        let spread = if is_needed {
            self.reach * slope()
        } else {
            Mag::ZERO
        };
        Image::around(value, spread)
    }

    /// For a solution of y″ = p·y′ + q·y, bounds on the means of |y′| and |y″| along any segment
    /// from the centre. It takes bounds on |p| and |q| on the box, and on |y| and |y′| at the centre.
    pub(super) fn slopes(&self, [p, q]: [Mag; 2], [y, slope]: [Mag; 2]) -> [Mag; 2] {
        let half = p.scaled(-1);
        let rate = half + (half * half + q).sqrt();
        let mean = (rate * y).max(slope) * exprel(rate * self.reach);
        [mean, mean * rate]
    }
}
