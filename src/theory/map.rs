//! The two conformal maps from the strip to a neighbourhood of (0, ∞).

use std::fmt;
use std::str::FromStr;

use crate::arith::{Complex, Enclosure, Real};
use crate::error::Error;

/// The change of variable t = map(x) from the real line onto (0, ∞).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Map {
    /// φ(x) = log(1 + eˣ), the map of Okayama, Shintaku and Katsuura. It allows d < π.
    #[default]
    Log1p,
    /// ψ(x) = arcsinh(eˣ), Stenger's map. It allows d ≤ π/2.
    Asinh,
}

impl Map {
    /// Encloses t = map(x).
    pub fn apply<E: Enclosure>(self, x: &E) -> E {
        if x.is_positive() {
            self.on_right(x, &(-x.clone()).exp())
        } else {
            self.on_left(&x.exp())
        }
    }

    /// Encloses map(x), given eˣ.
    pub(super) fn on_left<E: Enclosure>(self, growth: &E) -> E {
        match self {
            Self::Log1p => growth.ln_1p(),
            Self::Asinh => growth.asinh(),
        }
    }

    /// Encloses map(x), given e⁻ˣ.
    pub(super) fn on_right<E: Enclosure>(self, x: &E, decay: &E) -> E {
        match self {
            Self::Log1p => decay.ln_1p() + x,
            Self::Asinh => (decay.sqr() + 1.0).sqrt().ln_1p() + x,
        }
    }

    /// Encloses x = map⁻¹(t) for t > 0, in a form that neither overflows nor cancels.
    ///
    /// ```
    /// use certsinc::{Ball, Enclosure, Map};
    ///
    /// let t = Ball::from_f64(1e300, 100);
    /// assert!(Map::Log1p.apply(&Map::Log1p.inverse(&t)).contains(&t));
    /// ```
    pub fn inverse<E: Enclosure>(self, t: &E) -> E {
        match self {
            Self::Log1p => (-(-t.clone()).exp_m1()).ln() + t,
            Self::Asinh => ((t.clone() * -2.0).exp_m1() * -0.5).ln() + t,
        }
    }

    /// Encloses map′(x), given t = map(x).
    pub(crate) fn slope_at<E: Enclosure>(self, t: &E) -> E {
        match self {
            Self::Log1p => -(-t.clone()).exp_m1(),
            Self::Asinh => t.tanh(),
        }
    }

    /// The half-width of the widest strip on which the map is analytic.
    pub(crate) fn widest(self) -> Real {
        match self {
            Self::Log1p => Real::pi(),
            Self::Asinh => &Real::pi() * &Real::ratio(1, 2),
        }
    }

    /// Encloses map(ζ) for the points ζ of the box that lie in the upper half of the widest strip.
    pub(crate) fn on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Complex<E> {
        let z = match (self, (zeta.re.clone() - 0.5).is_positive()) {
            (Self::Log1p, false) => zeta.exp().ln_1p(),
            (Self::Log1p, true) => (-zeta.clone()).exp().ln_1p() + zeta,
            (Self::Asinh, false) => zeta.exp().asinh(),
            (Self::Asinh, true) => ((zeta.clone() * -2.0).exp() + 1.0).sqrt().ln_1p() + zeta,
        };
        if z.is_finite() || self == Self::Log1p {
            return z;
        }
        // Beside the branch point iπ/2, where 1 + e^(2ζ) stays in the upper half-plane.
        (((zeta.clone() * 2.0).exp() + 1.0).sqrt_from_above() + &zeta.exp()).ln()
    }

    /// Encloses map′(ζ) for the points of the box inside the widest strip.
    pub(crate) fn slope_on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Complex<E> {
        let right = zeta.re.is_positive();
        let small = if right {
            (-zeta.clone()).exp()
        } else {
            zeta.exp()
        };
        let below = match self {
            Self::Log1p => small.clone() + 1.0,
            Self::Asinh => (small.sqr() + 1.0).sqrt(),
        };
        if right { below.inv() } else { small / &below }
    }
}

impl fmt::Display for Map {
    /// `log1p` or `asinh`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Log1p => "log1p",
            Self::Asinh => "asinh",
        })
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let known = [Self::Log1p, Self::Asinh]
            .into_iter()
            .find(|map| text.eq_ignore_ascii_case(&map.to_string()));
        known.ok_or_else(|| Error::out_of_range("the map", text, "log1p or asinh"))
    }
}
