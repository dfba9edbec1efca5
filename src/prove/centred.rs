//! The mean-value form, which keeps cancellation from forcing tiny boxes.
//!
//! For F analytic on a box B with a point c, F(B) ⊂ F(c) + F′(B)·(B − c), since F(ζ) − F(c) is
//! (ζ − c) times a mean of F′ and a box is convex.

use super::boxes::Boxes;
use super::sheets::Principal;
use crate::arith::{Complex, Elementary, Interval, Real};
use crate::formula::{Algebra, Expr, Fault};
use crate::special::Special;

type Box = Complex<Interval>;

/// An analytic function on B.
#[derive(Clone, Copy)]
pub(super) struct Jet {
    /// Holds F(c).
    pub(super) centre: Box,
    /// Holds F(B).
    pub(super) range: Box,
    /// Holds F′(B), or is not finite.
    pub(super) slope: Box,
}

/// Jets on one box.
pub(super) struct Centred {
    /// B − c.
    pub(super) offset: Box,
    /// The variable t, as a function of ζ.
    pub(super) t: Jet,
}

impl Centred {
    fn plain(&self) -> Boxes<Interval> {
        Boxes(self.t.range)
    }

    /// The jet, with its range narrowed by the mean-value form.
    fn jet(&self, centre: Box, range: Box, slope: Box) -> Jet {
        let linear = slope * &self.offset + &centre;
        let narrowed = range
            .re
            .intersect(&linear.re)
            .zip(range.im.intersect(&linear.im));
        let range = narrowed
            .filter(|_| linear.is_finite())
            .map_or(range, |(re, im)| Complex::new(re, im));
        Jet {
            centre,
            range,
            slope,
        }
    }

    /// The chain rule: `outer` encloses a function, and `derivative` its derivative from the
    /// ranges of its argument and its value.
    fn compose(
        &self,
        a: Jet,
        outer: impl Fn(Box) -> Result<Box, Fault>,
        derivative: impl FnOnce(Box, Box) -> Box,
    ) -> Result<Jet, Fault> {
        let range = outer(a.range)?;
        Ok(self.jet(
            outer(a.centre)?,
            range,
            derivative(a.range, range) * &a.slope,
        ))
    }
}

impl Principal for Centred {
    type Part = Interval;

    fn range<'v>(&self, value: &'v Jet) -> &'v Box {
        &value.range
    }

    fn lift(&self, z: Box) -> Jet {
        Jet {
            centre: z,
            range: z,
            slope: Complex::real(Interval::point(0.0)),
        }
    }
}

impl Algebra for Centred {
    type Value = Jet;

    fn constant(&self, x: &Real) -> Jet {
        self.lift(self.plain().constant(x))
    }

    fn variable(&self) -> Jet {
        self.t
    }

    fn neg(&self, a: Jet) -> Jet {
        Jet {
            centre: -a.centre,
            range: -a.range,
            slope: -a.slope,
        }
    }

    fn add(&self, a: Jet, b: Jet) -> Result<Jet, Fault> {
        Ok(self.jet(
            a.centre + &b.centre,
            self.plain().add(a.range, b.range)?,
            a.slope + &b.slope,
        ))
    }

    fn mul(&self, a: Jet, b: Jet) -> Result<Jet, Fault> {
        let slope = a.slope * &b.range + &(b.slope * &a.range);
        Ok(self.jet(
            a.centre * &b.centre,
            self.plain().mul(a.range, b.range)?,
            slope,
        ))
    }

    fn div(&self, a: Jet, b: Jet) -> Result<Jet, Fault> {
        let range = self.plain().div(a.range, b.range)?;
        Ok(self.jet(
            a.centre / &b.centre,
            range,
            (a.slope - &(range * &b.slope)) / &b.range,
        ))
    }

    fn powi(&self, a: Jet, n: i32) -> Result<Jet, Fault> {
        let lower = n.checked_sub(1).ok_or(Fault::Overflow)?;
        self.compose(
            a,
            |z| self.plain().powi(z, n),
            |z, _| z.powi(lower) * f64::from(n),
        )
    }

    fn pow(&self, a: Jet, y: &Real) -> Result<Jet, Fault> {
        self.compose(
            a,
            |z| self.plain().pow(z, y),
            |z, value| (value / &z).scale(&y.to(53)),
        )
    }

    fn call(&self, function: Elementary, a: Jet) -> Result<Jet, Fault> {
        let one = Complex::real(Interval::point(1.0));
        let derivative = |z: Box, value: Box| match function {
            Elementary::Exp => value,
            Elementary::Expm1 => z.exp(),
            Elementary::Log => z.inv(),
            Elementary::Log1p => (z + 1.0).inv(),
            Elementary::Sqrt => value.inv() * 0.5,
            Elementary::Sin => z.call(Elementary::Cos),
            Elementary::Cos => -z.call(Elementary::Sin),
            Elementary::Tan => value.sqr() + 1.0,
            Elementary::Sinh => z.cosh(),
            Elementary::Cosh => z.sinh(),
            Elementary::Tanh => -value.sqr() + 1.0,
            Elementary::Atan => (z.sqr() + 1.0).inv(),
            Elementary::Asinh => value.cosh().inv(),
            Elementary::Abs if z.re.lo() > 0.0 => one,
            Elementary::Abs => -one,
            Elementary::Sign | Elementary::Floor => one * 0.0,
        };
        self.compose(a, |z| self.plain().call(function, z), derivative)
    }

    fn special(&self, f: &Special, a: Jet) -> Result<Jet, Fault> {
        let slope = |z, _| {
            Expr::slope_of(f)
                .evaluate(&Boxes(z))
                .unwrap_or(Complex::real(Interval::INDETERMINATE))
        };
        self.compose(a, |z| self.plain().special(f, z), slope)
    }
}
