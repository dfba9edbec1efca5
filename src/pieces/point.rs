//! Exact complex points.

use std::fmt;
use std::str::FromStr;

use crate::arith::Real;
use crate::error::{Error, Result, excerpt};
use crate::formula::{Parameters, ToReal};

/// An exact complex number, at which a transform is wanted.
///
/// ```
/// let s: certsinc::ComplexPoint = "(1+2i)/4".parse()?;
/// assert_eq!(s.im().to_string(), "0.5");
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ComplexPoint {
    re: Real,
    im: Real,
}

impl ComplexPoint {
    /// The number `re` + i·`im`.
    ///
    /// # Errors
    /// If a part is no constant.
    pub fn new(re: impl ToReal, im: impl ToReal) -> Result<Self> {
        let (re, im) = (re.to_real()?, im.to_real()?);
        Ok(Self { re, im })
    }

    /// Reads a + b·i, where a and b are constant formulas and the unit is `i` or `j`.
    ///
    /// # Errors
    /// If the text has another form.
    pub fn parse(text: &str, parameters: &Parameters) -> Result<Self> {
        let formula = parameters.formula(text)?;
        let expr = formula.expr().normalised();
        match (expr.as_constant(), expr.as_affine()) {
            (Some(re), _) => Self::new(re, 0),
            (_, Some((re, im, _))) if ["i", "j"].contains(&formula.variable()) => Self::new(re, im),
            _ => Err(Error::Constant(format!(
                "{} is no point: write a constant, or a+b*i with constants a and b",
                excerpt(text)
            ))),
        }
    }

    /// The real part.
    pub fn re(&self) -> &Real {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &Real {
        &self.im
    }

    /// Whether the imaginary part is written as 0.
    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }
}

impl FromStr for ComplexPoint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &Parameters::new())
    }
}

impl fmt::Display for ComplexPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_real() {
            return self.re.fmt(f);
        }
        f.pad(&format!("{}+{}*i", self.re, self.im.operand()))
    }
}

/// What can stand for a complex point: text such as `1+2i`, or a real number.
pub trait ToComplexPoint {
    /// The point.
    ///
    /// # Errors
    /// If the text is no point, or the `f64` is not finite.
    fn to_complex_point(&self) -> Result<ComplexPoint>;
}

macro_rules! points {
    ($read:expr; $($kind:ty),*) => {$(
        impl ToComplexPoint for $kind {
            fn to_complex_point(&self) -> Result<ComplexPoint> {
                $read(self)
            }
        }
    )*};
}

points!(|point: &Self| Ok(point.clone()); ComplexPoint);
points!(ComplexPoint::from_str; str, String);
points!(|x| ComplexPoint::new(x, 0); Real, i32, f64, rug::Rational);

impl<T: ToComplexPoint + ?Sized> ToComplexPoint for &T {
    fn to_complex_point(&self) -> Result<ComplexPoint> {
        (**self).to_complex_point()
    }
}
