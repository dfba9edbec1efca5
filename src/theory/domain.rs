//! The interval on which a function lives.

use std::cmp::Ordering;
use std::fmt;

use super::map::{Extent, Map, names};
use crate::arith::Real;
use crate::error::{Error, Result, excerpt};
use crate::formula::{Endpoint, ToEndpoint};

/// An open interval of the real line, with exact ends. The default is (0, ∞).
///
/// ```
/// use certsinc::{Domain, Map};
///
/// let domain = Domain::new("-1", "pi/2")?;
/// assert_eq!(domain.to_string(), "(-1, pi/2)");
/// assert_eq!(domain.maps(), [Map::Tanh, Map::DeTanh]);
/// assert!(Domain::new(f64::INFINITY, 0).is_err());
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Domain {
    from: Endpoint,
    to: Endpoint,
}

impl Default for Domain {
    fn default() -> Self {
        Self::of(Map::default())
    }
}

impl Domain {
    /// The interval between two ends, each a constant or an infinity.
    ///
    /// # Errors
    /// Unless `from` is certainly below `to`.
    pub fn new(from: impl ToEndpoint, to: impl ToEndpoint) -> Result<Self> {
        let (from, to) = (from.to_endpoint()?, to.to_endpoint()?);
        let domain = Self { from, to };
        if domain.from.compare(&domain.to) == Some(Ordering::Less) {
            return Ok(domain);
        }
        Err(Error::Invalid(format!(
            "the interval {} must start below its end, by enough to tell them apart",
            excerpt(&domain.to_string())
        )))
    }

    /// The standard interval of a map: (0, ∞), (0, 1) or ℝ.
    pub fn of(map: Map) -> Self {
        let number = |x: i32| Endpoint::Finite(x.into());
        let (from, to) = match map.facts().extent {
            Extent::Finite => (number(0), number(1)),
            Extent::HalfLine => (number(0), Endpoint::Infinity),
            Extent::Line => (Endpoint::MinusInfinity, Endpoint::Infinity),
        };
        Self { from, to }
    }

    /// The lower end.
    pub fn from(&self) -> &Endpoint {
        &self.from
    }

    /// The upper end.
    pub fn to(&self) -> &Endpoint {
        &self.to
    }

    /// The maps that serve it.
    pub fn maps(&self) -> Vec<Map> {
        let all = Map::ALL.iter().copied();
        all.filter(|map| map.facts().extent == self.extent())
            .collect()
    }

    /// Refuses a point that certainly lies outside the interval and its ends.
    ///
    /// # Errors
    /// [`Error::Point`], which calls the point `variable`.
    pub fn admit(&self, t: &Real, variable: &str) -> Result<()> {
        let beyond = |end: &Endpoint, order| end.finite().and_then(|x| t.compare(x)) == Some(order);
        if beyond(&self.from, Ordering::Less) || beyond(&self.to, Ordering::Greater) {
            return Err(self.outside(t, variable));
        }
        Ok(())
    }

    /// The error for a point that is not in the interval or at an end.
    pub(crate) fn outside(&self, t: impl fmt::Display, variable: &str) -> Error {
        let lower = self.from.finite().map(|a| format!("{a} ≤ "));
        let range = match (lower, self.to.finite()) {
            (Some(_), None) => format!("{variable} ≥ {}", self.from),
            (lower, _) => format!("{}{variable} ≤ {}", lower.unwrap_or_default(), self.to),
        };
        let place = if *self == Self::default() {
            "below 0"
        } else {
            "outside the interval"
        };
        Error::Point(format!(
            "{variable} = {} reaches {place}; give a point with {}",
            excerpt(&t.to_string()),
            excerpt(&range)
        ))
    }

    pub(crate) fn extent(&self) -> Extent {
        match (self.from.finite(), self.to.finite()) {
            (Some(_), Some(_)) => Extent::Finite,
            (None, None) => Extent::Line,
            _ => Extent::HalfLine,
        }
    }

    /// The names of its maps, as `a, b or c`.
    pub(crate) fn map_names(&self) -> String {
        names(self.maps().into_iter())
    }

    /// Refuses a map for another kind of interval.
    pub(crate) fn require(&self, map: Map) -> Result<()> {
        let own = match map.facts().extent {
            extent if extent == self.extent() => return Ok(()),
            Extent::Finite => "a finite interval",
            Extent::HalfLine => "a half-line",
            Extent::Line => "the whole line",
        };
        Err(Error::Invalid(format!(
            "the map {map} is for {own}, and the interval is {}; give its ends, or use {}",
            excerpt(&self.to_string()),
            self.map_names()
        )))
    }
}

impl fmt::Display for Domain {
    /// Such as `(0, ∞)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |end: &Endpoint, infinity: &str| {
            end.finite().map_or(infinity.to_owned(), Real::to_string)
        };
        write!(f, "({}, {})", text(&self.from, "-∞"), text(&self.to, "∞"))
    }
}
