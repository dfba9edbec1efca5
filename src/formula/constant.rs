//! The ways to write an exact number.

use std::str::FromStr;

use rug::Rational;

use super::Parameters;
use crate::arith::Real;
use crate::error::{Error, Result};

impl FromStr for Real {
    type Err = Error;

    /// Reads a constant formula, such as `0.1`, `pi/2` or `2^(-50)`.
    fn from_str(text: &str) -> Result<Self> {
        Parameters::new().real(text)
    }
}

/// What can stand for an exact number: a [`Real`], a constant formula as text, an integer, a
/// rational, or an `f64`, which means exactly its binary value.
pub trait ToReal {
    /// The number.
    ///
    /// # Errors
    /// If the text is no constant formula, or the `f64` is not finite.
    fn to_real(&self) -> Result<Real>;

    /// The number, where text may use these parameters.
    ///
    /// # Errors
    /// As for [`to_real`](Self::to_real).
    fn to_real_with(&self, _parameters: &Parameters) -> Result<Real> {
        self.to_real()
    }
}

impl ToReal for Real {
    fn to_real(&self) -> Result<Real> {
        Ok(self.clone())
    }
}

impl ToReal for str {
    fn to_real(&self) -> Result<Real> {
        self.parse()
    }

    fn to_real_with(&self, parameters: &Parameters) -> Result<Real> {
        parameters.real(self)
    }
}

impl ToReal for String {
    fn to_real(&self) -> Result<Real> {
        self.parse()
    }

    fn to_real_with(&self, parameters: &Parameters) -> Result<Real> {
        parameters.real(self)
    }
}

impl ToReal for i32 {
    fn to_real(&self) -> Result<Real> {
        Ok((*self).into())
    }
}

impl ToReal for Rational {
    fn to_real(&self) -> Result<Real> {
        Ok(self.clone().into())
    }
}

impl ToReal for f64 {
    fn to_real(&self) -> Result<Real> {
        Real::from_f64(*self)
            .ok_or_else(|| Error::Constant(format!("{self} is not a finite number")))
    }
}

impl<T: ToReal + ?Sized> ToReal for &T {
    fn to_real(&self) -> Result<Real> {
        (**self).to_real()
    }

    fn to_real_with(&self, parameters: &Parameters) -> Result<Real> {
        (**self).to_real_with(parameters)
    }
}
