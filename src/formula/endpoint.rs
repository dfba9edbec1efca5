//! The ends of an interval.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::{Parameters, ToReal, names};
use crate::arith::Real;
use crate::error::{Error, Result};

/// An end of an interval of the real line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Endpoint {
    /// −∞.
    MinusInfinity,
    /// An exact number.
    Finite(Real),
    /// +∞.
    Infinity,
}

impl Endpoint {
    /// The number, if it is finite.
    pub fn finite(&self) -> Option<&Real> {
        match self {
            Self::Finite(x) => Some(x),
            _ => None,
        }
    }

    /// How it compares with another, or `None` if enclosures cannot tell.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        let rank = |end: &Self| match end {
            Self::MinusInfinity => -1,
            Self::Finite(_) => 0,
            Self::Infinity => 1,
        };
        match (self, other) {
            (Self::Finite(x), Self::Finite(y)) => x.compare(y),
            _ => Some(rank(self).cmp(&rank(other))),
        }
    }

    /// A nearby `f64`. It is no enclosure.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::MinusInfinity => f64::NEG_INFINITY,
            Self::Finite(x) => x.to_f64(),
            Self::Infinity => f64::INFINITY,
        }
    }
}

/// The infinity that `text` names, if it names one.
pub(super) fn infinity(text: &str) -> Option<Endpoint> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let word = names::without_prefix(unsigned.trim_start()).to_lowercase();
    let is_negative = text.starts_with(['-', '−']);
    match word.as_str() {
        "inf" | "infinity" | "oo" | "∞" if is_negative => Some(Endpoint::MinusInfinity),
        "inf" | "infinity" | "oo" | "∞" => Some(Endpoint::Infinity),
        _ => None,
    }
}

impl From<Real> for Endpoint {
    fn from(x: Real) -> Self {
        Self::Finite(x)
    }
}

impl FromStr for Endpoint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Parameters::new().endpoint(text)
    }
}

impl fmt::Display for Endpoint {
    /// A constant formula, `inf` or `-inf`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => f.pad("-inf"),
            Self::Finite(x) => x.fmt(f),
            Self::Infinity => f.pad("inf"),
        }
    }
}

/// What can stand for an end of an interval: all that is [`ToReal`], and the infinities as text or
/// as `f64`.
pub trait ToEndpoint {
    /// The end.
    ///
    /// # Errors
    /// If the text is no constant formula, or the `f64` is NaN.
    fn to_endpoint(&self) -> Result<Endpoint>;
}

impl ToEndpoint for Endpoint {
    fn to_endpoint(&self) -> Result<Endpoint> {
        Ok(self.clone())
    }
}

impl ToEndpoint for f64 {
    fn to_endpoint(&self) -> Result<Endpoint> {
        match *self {
            f64::INFINITY => Ok(Endpoint::Infinity),
            f64::NEG_INFINITY => Ok(Endpoint::MinusInfinity),
            x => x.to_real().map(Endpoint::Finite),
        }
    }
}

macro_rules! endpoints {
    ($read:expr; $($kind:ty),*) => {$(
        impl ToEndpoint for $kind {
            fn to_endpoint(&self) -> Result<Endpoint> {
                $read(self)
            }
        }
    )*};
}

endpoints!(Endpoint::from_str; str, String);
endpoints!(|x: &Self| x.to_real().map(Endpoint::Finite); Real, i32, Rational);

impl<T: ToEndpoint + ?Sized> ToEndpoint for &T {
    fn to_endpoint(&self) -> Result<Endpoint> {
        (**self).to_endpoint()
    }
}
