//! Boxes that also keep bounds on the modulus.
//!
//! Where e^u turns about 0, its box holds 0 although |e^u| = e^(Re u) may be huge. The ring sees
//! that, and so clears a denominator such as e^(1/t) − 1. It also keeps the corners of boxes from
//! adding up in a product.

use super::boxes::Boxes;
use super::sheets::Principal;
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::formula::{Algebra, Fault};
use crate::special::Special;

/// The points of a box whose log-modulus lies in an interval.
#[derive(Clone)]
pub(super) struct Ring<E> {
    z: Complex<E>,
    pub(super) ln_size: Interval,
}

/// Encloses log |z|, or bounds it above where z may be 0.
pub(super) fn ln_size<E: Enclosure>(z: &Complex<E>) -> Interval {
    let norm = z.norm();
    let (lo, hi) = norm.ln().bounds();
    let top = if hi.is_finite() {
        hi
    } else {
        norm.to_ball().mag().max(Mag::TINY).ln().bounds().1
    };
    Interval::between(lo, top) * 0.5
}

impl<E: Enclosure> Ring<E> {
    /// The box, with what else is known of its log-modulus.
    fn new(z: Complex<E>, (lo, hi): (f64, f64)) -> Self {
        let own = ln_size(&z);
        Self {
            ln_size: own.intersect(&Interval::between(lo, hi)).unwrap_or(own),
            z,
        }
    }

    fn plain(z: Complex<E>) -> Self {
        Self {
            ln_size: ln_size(&z),
            z,
        }
    }
}

/// At most log |a + b|, from |a + b| ≥ |a| − |b|.
fn least_sum(a: Interval, b: Interval) -> f64 {
    let (low, high) = (a.bounds().0, b.bounds().1);
    if low <= high {
        return f64::NEG_INFINITY;
    }
    ((-(Interval::point(high) - low).exp()).ln_1p() + low)
        .bounds()
        .0
}

/// At least log |a + b|, from |a + b| ≤ |a| + |b|.
fn greatest_sum(a: Interval, b: Interval) -> f64 {
    let (x, y) = (a.bounds().1, b.bounds().1);
    ((Interval::point(x.min(y)) - x.max(y)).exp().ln_1p() + x.max(y))
        .bounds()
        .1
}

/// Rings, with this value of t.
pub(super) struct Rings<E>(pub(super) Boxes<E>);

impl<E: Enclosure> Principal for Rings<E> {
    type Part = E;

    fn range<'v>(&self, value: &'v Ring<E>) -> &'v Complex<E> {
        &value.z
    }

    fn lift(&self, z: Complex<E>) -> Ring<E> {
        Ring::plain(z)
    }
}

impl<E: Enclosure> Algebra for Rings<E> {
    type Value = Ring<E>;

    fn constant(&self, x: &Real) -> Ring<E> {
        Ring::plain(self.0.constant(x))
    }

    fn variable(&self) -> Ring<E> {
        Ring::plain(self.0.variable())
    }

    fn neg(&self, a: Ring<E>) -> Ring<E> {
        Ring { z: -a.z, ..a }
    }

    fn add(&self, a: Ring<E>, b: Ring<E>) -> Result<Ring<E>, Fault> {
        let (x, y) = (a.ln_size, b.ln_size);
        Ok(Ring::new(
            self.0.add(a.z, b.z)?,
            (least_sum(x, y).max(least_sum(y, x)), greatest_sum(x, y)),
        ))
    }

    fn mul(&self, a: Ring<E>, b: Ring<E>) -> Result<Ring<E>, Fault> {
        Ok(Ring {
            z: self.0.mul(a.z, b.z)?,
            ln_size: a.ln_size + b.ln_size,
        })
    }

    fn div(&self, a: Ring<E>, b: Ring<E>) -> Result<Ring<E>, Fault> {
        self.mul(a, self.powi(b, -1)?)
    }

    fn powi(&self, a: Ring<E>, n: i32) -> Result<Ring<E>, Fault> {
        let ln_size = a.ln_size * f64::from(n);
        let z = match self.0.powi(a.z, n) {
            Err(Fault::Pole) if ln_size.bounds().1.is_finite() => {
                let side = E::from_ball(&Ball::around_zero(Mag::exp(ln_size), 53))
                    + self.0.constant(&0.into()).re;
                self.0.powi(Complex::new(side.clone(), side), 1)?
            }
            outcome => outcome?,
        };
        Ok(Ring { z, ln_size })
    }

    fn pow(&self, a: Ring<E>, y: &Real) -> Result<Ring<E>, Fault> {
        Ok(Ring {
            z: self.0.pow(a.z, y)?,
            ln_size: a.ln_size * y.to_interval(),
        })
    }

    fn call(&self, function: Elementary, a: Ring<E>) -> Result<Ring<E>, Fault> {
        use Elementary::{Cos, Cosh, Exp, Expm1, Sin, Sinh, Sqrt};
        // The log-moduli of the exponentials that the function adds up.
        let (lo, hi) = if matches!(function, Sin | Cos) {
            a.z.im.bounds()
        } else {
            a.z.re.bounds()
        };
        let rising = Interval::between(lo, hi);
        let z = self.0.call(function, a.z)?;
        let (x, y) = match function {
            Exp => return Ok(Ring { z, ln_size: rising }),
            Sqrt => {
                return Ok(Ring {
                    z,
                    ln_size: a.ln_size * 0.5,
                });
            }
            Expm1 => (rising, Interval::point(0.0)),
            Sin | Cos | Sinh | Cosh => (rising - Interval::ln_2(), -rising - Interval::ln_2()),
            _ => return Ok(Ring::plain(z)),
        };
        Ok(Ring::new(
            z,
            (least_sum(x, y).max(least_sum(y, x)), greatest_sum(x, y)),
        ))
    }

    fn special(&self, f: &Special, a: Ring<E>) -> Result<Ring<E>, Fault> {
        self.0.special(f, a.z).map(Ring::plain)
    }
}
