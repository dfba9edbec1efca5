//! The radius that a result may have.

use std::fmt;

use rug::float::Round;

use crate::arith::{Mag, Real, decimal};
use crate::error::{Error, Result};

/// The most digits that may be asked for.
const MOST_DIGITS: u32 = 10_000;
/// The highest working precision, in bits.
const MOST_BITS: u32 = 1 << 16;

/// An absolute tolerance, rounded down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance(Mag);

impl Tolerance {
    /// The tolerance of a request that names none.
    pub(crate) const DEFAULT_DIGITS: u32 = 12;

    pub(crate) fn new(tolerance: &Real) -> Result<Self> {
        if !tolerance.is_positive() {
            return Err(Error::out_of_range("the tolerance", tolerance, "above 0"));
        }
        Self::of(tolerance.to_ball(64).mig())
    }

    pub(crate) fn of(least: Mag) -> Result<Self> {
        if least.log2() < -f64::from(MOST_DIGITS + 1) * std::f64::consts::LOG2_10 {
            return Err(Self::too_fine());
        }
        Ok(Self(least.min(Mag::pow2(1 << 20))))
    }

    /// 10^−`digits`.
    pub(crate) fn digits(digits: u32) -> Result<Self> {
        let exponent = i32::try_from(digits).ok().filter(|_| digits <= MOST_DIGITS);
        let power = exponent.and_then(|n| Real::from(10).pow(&(-n).into()));
        Self::new(&power.ok_or_else(Self::too_fine)?)
    }

    fn too_fine() -> Error {
        Error::Limit(format!(
            "at most {MOST_DIGITS} digits may be asked for; ask for fewer"
        ))
    }

    /// The radius itself.
    pub(crate) fn radius(self) -> Mag {
        self.0
    }

    /// This times 2^`shift`.
    pub(crate) fn scaled(self, shift: i64) -> Self {
        Self(self.0.scaled(shift))
    }

    /// The part that the method's error may take. The rest is left for rounding and printing.
    pub(crate) fn for_method(self) -> Mag {
        self.0.sub_lower(self.0.scaled(-4))
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&decimal(&self.0.to_float(), 6, Round::Nearest))
    }
}

/// The precision that serves a request for `bits`, which is at least that of binary64.
pub(crate) fn check_precision(bits: u32) -> Result<u32> {
    match bits {
        0 | 1 => Err(Error::out_of_range(
            "the precision",
            bits,
            "at least 2 bits",
        )),
        2..=MOST_BITS => Ok(bits.max(53)),
        _ => Err(Error::Limit(format!(
            "the precision is at most {MOST_BITS} bits; ask for fewer"
        ))),
    }
}
