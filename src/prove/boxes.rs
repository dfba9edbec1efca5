//! Formulas on complex boxes. A result proves the formula analytic on the box.

use crate::arith::{Complex, Elementary, Enclosure, Real};
use crate::formula::{Algebra, Fault};
use crate::special::Special;

/// Beyond this and its inverse, squares leave the range of binary64.
const LARGE: f64 = 1e140;

/// Complex boxes, with this value of t.
pub(super) struct Boxes<E>(pub(super) Complex<E>);

/// The result, if the back end can go on with it.
fn in_range<E: Enclosure>(z: Complex<E>) -> Result<Complex<E>, Fault> {
    let fits = |z: &Complex<E>| {
        let ((a, b), (c, d)) = (z.re.bounds(), z.im.bounds());
        let size = (-a).max(b).max(-c).max(d);
        size == 0.0 || (1.0 / LARGE..=LARGE).contains(&size)
    };
    if z.is_finite() && (z.re.precision() > 53 || fits(&z)) {
        Ok(z)
    } else {
        Err(Fault::Overflow)
    }
}

fn require(condition: bool, fault: Fault) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(fault) }
}

impl<E: Enclosure> Algebra for Boxes<E> {
    type Value = Complex<E>;

    fn constant(&self, x: &Real) -> Complex<E> {
        Complex::real(x.to(self.0.re.precision()))
    }

    fn variable(&self) -> Complex<E> {
        self.0.clone()
    }

    fn neg(&self, a: Complex<E>) -> Complex<E> {
        -a
    }

    fn add(&self, a: Complex<E>, b: Complex<E>) -> Result<Complex<E>, Fault> {
        in_range(a + &b)
    }

    fn mul(&self, a: Complex<E>, b: Complex<E>) -> Result<Complex<E>, Fault> {
        in_range(a * &b)
    }

    fn div(&self, a: Complex<E>, b: Complex<E>) -> Result<Complex<E>, Fault> {
        self.mul(a, self.powi(b, -1)?)
    }

    fn powi(&self, a: Complex<E>, n: i32) -> Result<Complex<E>, Fault> {
        let a = in_range(a)?;
        require(n >= 0 || a.avoids_zero(), Fault::Pole)?;
        let power = a.powi(n);
        // A box too wide for its inverse to be finite is as good as one that holds 0.
        require(n != -1 || power.is_finite(), Fault::Pole)?;
        in_range(power)
    }

    fn pow(&self, a: Complex<E>, y: &Real) -> Result<Complex<E>, Fault> {
        let a = in_range(a)?;
        require(a.avoids_cut(), Fault::Cut)?;
        in_range(a.pow(&y.to(self.0.re.precision())))
    }

    fn call(&self, function: Elementary, a: Complex<E>) -> Result<Complex<E>, Fault> {
        use Elementary::{Abs, Asinh, Atan, Floor, Log, Log1p, Sign, Sqrt, Tan, Tanh};
        let value = in_range(a)?.call(function);
        match function {
            Log | Log1p | Sqrt | Atan | Asinh | Abs | Sign | Floor => {
                require(value.is_finite(), Fault::Cut)?
            }
            Tan | Tanh => require(value.is_finite(), Fault::Pole)?,
            _ => {}
        }
        in_range(value)
    }

    fn special(&self, f: &Special, a: Complex<E>) -> Result<Complex<E>, Fault> {
        in_range(f.on(&a).map_err(Fault::of)?)
    }
}
