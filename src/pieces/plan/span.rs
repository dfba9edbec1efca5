//! A finite interval with exact ends, and its enclosures.

use rug::Float;

use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};

#[derive(Clone, Debug)]
pub(super) struct Span {
    pub(super) from: Real,
    pub(super) to: Real,
    pub(super) centre: Ball,
    pub(super) radius: Ball,
}

/// The bits that tell apart numbers of this size which differ by `gap`.
pub(super) fn bits_between(size: Mag, gap: Mag) -> u32 {
    (size.log2() - gap.log2()).clamp(0.0, 1e6) as u32
}

impl Span {
    /// `from` must lie below `to`.
    pub(super) fn new(from: Real, to: Real) -> Self {
        let length = &to - &from;
        let depth = bits_between(from.to_ball(64).mag(), length.to_ball(64).mag());
        let bits = (depth + 40).next_multiple_of(64);
        let radius = length.to_ball(bits).scaled(-1);
        Self {
            centre: from.to_ball(bits) + &radius,
            radius,
            from,
            to,
        }
    }

    /// How many leading bits its points share.
    pub(super) fn depth(&self) -> u32 {
        bits_between(self.centre.mag(), self.radius.mag())
    }

    /// At least its length.
    pub(super) fn length(&self) -> Mag {
        self.radius.mag().scaled(1)
    }

    /// Holds all of it.
    pub(super) fn to_ball(&self) -> Ball {
        self.centre.clone().widened(self.radius.mag())
    }

    /// Holds all of it, in binary64 if that tells its points apart.
    pub(super) fn to_interval(&self) -> Option<Interval> {
        let all = self.from.to_interval().hull(&self.to.to_interval());
        (self.depth() < 30 && all.is_finite() && all.mag() > 1e-290).then_some(all)
    }

    /// Its centre and its radius, as a line in the plane.
    pub(super) fn line(&self) -> [Complex<Ball>; 2] {
        [&self.centre, &self.radius].map(|x| Complex::real(x.clone()))
    }

    /// Whether `t` certainly lies inside.
    pub(super) fn holds(&self, t: &Real) -> bool {
        (t - &self.from).is_positive() && (&self.to - t).is_positive()
    }

    /// A short number near its middle, which is taken in the logarithm if the ends differ widely.
    pub(super) fn middle(&self) -> Option<Real> {
        let [a, b] = [&self.from, &self.to].map(|end| end.to_ball(64).midpoint().clone());
        let is_wide = a
            .get_exp()
            .zip(b.get_exp())
            .is_some_and(|(a, b)| a.abs_diff(b) > 3);
        let point = if is_wide && a.is_sign_positive() == b.is_sign_positive() {
            Float::with_val(4, (a.clone().abs().sqrt() * b.abs().sqrt()).copysign(&a))
        } else {
            Float::with_val(self.depth() + 8, self.centre.midpoint())
        };
        Real::from_float(&point).filter(|t| self.holds(t))
    }

    /// The parts below and above a point inside.
    pub(super) fn split(&self, t: &Real) -> [Self; 2] {
        [
            Self::new(self.from.clone(), t.clone()),
            Self::new(t.clone(), self.to.clone()),
        ]
    }
}
