//! The inner part of a map: y = x, or y = λ·sinh x.
//!
//! `docs/proofs/maps.md` derives the bounds in the tails.

use crate::arith::{Complex, Enclosure, Interval};
use crate::tail::Sector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Inner {
    Single,
    /// With λ = π times this number, which is at most 1.
    Double(f64),
}

/// The stretches |Re ζ| ≥ x of a strip, in terms of v = ±y with Re v > 0.
pub(crate) struct Far {
    /// Holds every v.
    pub(crate) sector: Sector,
    /// At most |dRe v/dx| on the strip's edge.
    pub(crate) pace: Interval,
    /// At least |y′| over |dRe v/dx| there.
    pub(crate) lean: Interval,
}

impl Inner {
    pub(crate) fn lambda<E: Enclosure>(self, precision: u32) -> Option<E> {
        match self {
            Self::Single => None,
            Self::Double(part) => Some(E::pi(precision) * part),
        }
    }

    pub(crate) fn apply<E: Enclosure>(self, x: &E) -> E {
        let lambda = self.lambda::<E>(x.precision());
        lambda.map_or_else(|| x.clone(), |lambda| x.sinh() * lambda)
    }

    pub(crate) fn inverse<E: Enclosure>(self, y: E) -> E {
        match self.lambda::<E>(y.precision()) {
            None => y,
            Some(lambda) => (y / lambda).asinh(),
        }
    }

    pub(crate) fn slope<E: Enclosure>(self, x: &E) -> E {
        let lambda = self.lambda::<E>(x.precision());
        lambda.map_or_else(E::one, |lambda| x.cosh() * lambda)
    }

    pub(crate) fn on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Complex<E> {
        let lambda = self.lambda::<E>(zeta.re.precision());
        lambda.map_or_else(|| zeta.clone(), |lambda| zeta.sinh().scale(&lambda))
    }

    /// Encloses y′(ζ), unless that is 1.
    pub(crate) fn slope_on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Option<Complex<E>> {
        let lambda = self.lambda::<E>(zeta.re.precision());
        lambda.map(|lambda| zeta.cosh().scale(&lambda))
    }

    /// Whether the box of y certainly lies in the image of |Im ζ| < `d`.
    pub(crate) fn admits(self, y: &Complex<Interval>, d: f64) -> bool {
        let d = Interval::point(d);
        match self.lambda::<Interval>(53) {
            None => (d - y.im.abs()).is_positive(),
            // The edges are the two branches of a hyperbola.
            Some(lambda) => {
                let gap = (y.re / d.cos()).sqr() + lambda.sqr() - (y.im / d.sin()).sqr();
                gap.is_positive()
            }
        }
    }

    /// The stretches beyond `x` > 0 of the strip |Im ζ| ≤ `d`.
    pub(crate) fn far(self, x: f64, d: f64) -> Far {
        let (x, d, one) = (Interval::point(x), Interval::point(d), Interval::point(1.0));
        let (start, height, slope, pace, lean) = match self.lambda::<Interval>(53) {
            None => (x, d, 0.0, one, one),
            Some(lambda) => (
                lambda * x.sinh() * d.cos(),
                lambda * (-x).exp() * d.sin(),
                d.tan().hi(),
                lambda * x.cosh() * d.cos(),
                one / d.cos(),
            ),
        };
        let sector = Sector {
            start: start.lo(),
            height: height.hi(),
            slope,
        };
        Far { sector, pace, lean }
    }

    /// Roughly the x at which Re y is `r` on the line Im ζ = `d`.
    pub(crate) fn reaching(self, r: f64, d: f64) -> f64 {
        match self {
            Self::Single => r,
            Self::Double(part) => (r / (std::f64::consts::PI * part * d.cos())).asinh(),
        }
    }
}
