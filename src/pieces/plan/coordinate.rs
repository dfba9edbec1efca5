//! The coordinate in which an end's stretches lie, as a function of t.

use rug::Float;
use rug::float::Special;

use crate::arith::{Ball, Enclosure, Interval, Real};
use crate::formula::Endpoint;
use crate::tail::Side;

/// An end's variable w, which is −log d at a finite end and log d or d at an infinite one, where d
/// is the distance from the end or from 0. The coordinate x is w or −w, whichever rises with t.
#[derive(Clone, Debug)]
pub(crate) struct Local {
    pub(super) at: Endpoint,
    /// 1 if the interval lies above the end, and −1 if below.
    pub(super) inward: i32,
    /// `Right` if w is d itself.
    pub(super) side: Side,
}

impl Local {
    /// Whether x is −w.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.inward > 0
    }

    /// The sign of t − a at a finite end a, and of t at an infinite one.
    fn sign(&self) -> f64 {
        f64::from(if self.at.finite().is_some() {
            self.inward
        } else {
            -self.inward
        })
    }

    /// Encloses d.
    pub(crate) fn distance<E: Enclosure>(&self, t: &E) -> E {
        let offset = self
            .at
            .finite()
            .map_or_else(|| t.clone(), |a| t.clone() - a.to::<E>(t.precision()));
        offset * self.sign()
    }

    /// Encloses x, which is ± log d or ±d with that same sign.
    pub(crate) fn x_at<E: Enclosure>(&self, distance: &E) -> E {
        (if self.side == Side::Left {
            distance.ln()
        } else {
            distance.clone()
        }) * self.sign()
    }

    pub(crate) fn short_x(&self, t: f64) -> Interval {
        self.x_at(&self.distance(&Interval::point(t)))
    }

    /// Bounds on the x of those members of `t` that have d ≥ 0, or `None` if none has.
    pub(crate) fn x_range(&self, t: &Ball, exact: Option<&Real>) -> Option<[Float; 2]> {
        let distance = match (self.at.finite(), exact) {
            (Some(a), Some(exact)) => (exact - a).to_ball(t.precision()) * self.sign(),
            _ => self.distance(t),
        };
        let infinity = Float::with_val(53, Special::Infinity);
        let x = |d: Float| match self.x_at(&Ball::from(d)) {
            x if x.is_finite() => [x.lower(), x.upper()],
            _ => [
                -infinity.clone() * self.sign(),
                -infinity.clone() * self.sign(),
            ],
        };
        let ([a, b], [c, d]) = (x(distance.lower()), x(distance.upper()));
        (!distance.is_negative()).then(|| if self.sign() > 0.0 { [a, d] } else { [c, b] })
    }

    /// Bounds on the t that belongs to `x`, or to the end itself. `None` for an infinite end.
    pub(crate) fn t_at(&self, x: Option<Interval>) -> Option<(f64, f64)> {
        let origin = self.at.finite().map(Real::to_interval);
        let Some(x) = x else {
            return origin.map(|a| a.bounds());
        };
        let distance = if self.side == Side::Left {
            (x * self.sign()).exp()
        } else {
            x * self.sign()
        };
        Some((distance * self.sign() + origin.unwrap_or(Interval::point(0.0))).bounds())
    }
}
