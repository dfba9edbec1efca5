//! A certified value.

use std::fmt;

use rug::Float;

use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::theory::Status;

/// An enclosure of f(t), with its parts and what it rests on. It prints as its enclosure.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) enclosure: Ball,
    pub(crate) sum: Option<Ball>,
    pub(crate) bound: Mag,
    pub(crate) status: Status,
}

impl Value {
    /// Holds f(t).
    pub fn enclosure(&self) -> &Ball {
        &self.enclosure
    }

    /// Holds the exact truncated Sinc sum, plus the part that was taken out of f. `None` if a
    /// table gave the value.
    pub fn sum(&self) -> Option<&Ball> {
        self.sum.as_ref()
    }

    /// A bound on the distance between f and the exact sum, at every t of the interval.
    pub fn bound(&self) -> Float {
        self.bound.to_float()
    }

    /// What the constants behind the enclosure rest on.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The ends of the enclosure, rounded outward.
    pub fn bounds(&self) -> (f64, f64) {
        self.enclosure.bounds()
    }

    /// The enclosure in binary64.
    pub fn to_interval(&self) -> Interval {
        Interval::from_ball(&self.enclosure)
    }

    /// The enclosure as another crate's interval, such as `inari::Interval`.
    ///
    /// # Errors
    /// If that type refuses the pair of ends.
    pub fn convert<I: TryFrom<(f64, f64)>>(&self) -> Result<I, I::Error> {
        self.bounds().try_into()
    }

    /// The ends of the enclosure as decimals, rounded outward.
    pub fn to_decimals(&self) -> (String, String) {
        self.enclosure.to_decimals()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.enclosure.fmt(f)
    }
}
