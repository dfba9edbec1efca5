//! Midpoint-radius balls over MPFR: making them and reading them.

mod circular;
mod exponential;
mod functions;
mod long;
mod operators;

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;
use rug::ops::AssignRound;

use super::Mag;

/// The real numbers within a radius of a midpoint of any precision.
///
/// Its arithmetic is that of [`Enclosure`](super::Enclosure). A result has the larger precision of
/// its operands, and no ball has fewer than 53 bits.
///
/// ```
/// use certsinc::{Ball, Enclosure};
///
/// let root = Ball::from_f64(2.0, 200).sqrt();
/// assert!(root.sqr().contains(&Ball::from_f64(2.0, 53)));
/// assert!(root.radius() < 1e-59);
/// ```
#[derive(Clone, Debug)]
pub struct Ball {
    /// Always finite.
    mid: Float,
    /// ∞ marks an indeterminate ball.
    rad: Mag,
}

/// The precision that a ball takes when `bits` are asked for.
fn usable(bits: u32) -> u32 {
    bits.clamp(53, 1 << 26)
}

/// The two in order. `Float::min` and `Float::max` would round to the precision of the first.
fn ascending(a: Float, b: Float) -> [Float; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

impl Ball {
    /// The numbers within |`radius`| of `midpoint`. If either is not finite, it is indeterminate.
    pub fn new(midpoint: Float, radius: &Float) -> Self {
        Self::from_parts(midpoint, Mag::of(radius))
    }

    pub(crate) fn from_parts(mut mid: Float, rad: Mag) -> Self {
        if !mid.is_finite() || !rad.is_finite() {
            return Self::indeterminate(mid.prec());
        }
        if mid.prec() < 53 {
            mid.set_prec(53);
        }
        Self { mid, rad }
    }

    /// A ball that says nothing.
    pub(crate) fn indeterminate(precision: u32) -> Self {
        Self {
            mid: Float::new(usable(precision)),
            rad: Mag::INFINITY,
        }
    }

    /// The numbers within `rad` of 0.
    pub(crate) fn around_zero(rad: Mag, precision: u32) -> Self {
        Self::from_parts(Float::new(usable(precision)), rad)
    }

    /// Encloses anything that MPFR can round correctly: a rational, a constant, one operation.
    pub(crate) fn rounded<T>(value: T, precision: u32) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (mid, outcome) = Float::with_val_round(usable(precision), value, Round::Nearest);
        let rad = Mag::rounding(&mid, outcome);
        Self::from_parts(mid, rad)
    }

    /// Encloses [`lo`, `hi`], with 53 bits.
    pub(crate) fn from_bounds(lo: f64, hi: f64) -> Self {
        Self::spanning(&Float::with_val(53, lo), &Float::with_val(53, hi), 53)
    }

    /// Encloses [`lo`, `hi`]. It does not cross 0 unless they do.
    pub(crate) fn spanning(lo: &Float, hi: &Float, precision: u32) -> Self {
        if !(lo.is_finite() && hi.is_finite() && lo <= hi) {
            return Self::indeterminate(precision);
        }
        let mid = Float::with_val(usable(precision), lo + hi) >> 1u32;
        let above = Float::with_val_round(53, hi - &mid, Round::AwayZero).0;
        let below = Float::with_val_round(53, &mid - lo, Round::AwayZero).0;
        let rad = Mag::of(&above).max(Mag::of(&below));
        if (*lo >= 0 || *hi <= 0) && Mag::lower_of(&mid) < rad {
            let half = Mag::of(lo).max(Mag::of(hi)).scaled(-1);
            let mid = Float::with_val(usable(precision), half.to_float());
            return Self::from_parts(if *lo >= 0 { mid } else { -mid }, half);
        }
        Self::from_parts(mid, rad)
    }

    /// The midpoint.
    pub fn midpoint(&self) -> &Float {
        &self.mid
    }

    /// The radius, which is ∞ for an indeterminate ball.
    pub fn radius(&self) -> Float {
        self.rad.to_float()
    }

    /// The lower end, rounded down.
    pub fn lower(&self) -> Float {
        Float::with_val_round(self.mid.prec() + 8, &self.mid - &self.radius(), Round::Down).0
    }

    /// The upper end, rounded up.
    pub fn upper(&self) -> Float {
        Float::with_val_round(self.mid.prec() + 8, &self.mid + &self.radius(), Round::Up).0
    }

    /// Whether this ball is finite and certainly holds all of `other`.
    pub fn contains(&self, other: &Self) -> bool {
        let gap = Float::with_val_round(64, &self.mid - &other.mid, Round::AwayZero)
            .0
            .abs();
        let reach = Float::with_val_round(64, &gap + &other.radius(), Round::Up).0;
        self.rad.is_finite() && reach <= self.radius()
    }

    /// Whether the two may share a point. If not, they certainly differ.
    pub fn overlaps(&self, other: &Self) -> bool {
        let gap = Float::with_val_round(64, &self.mid - &other.mid, Round::Zero)
            .0
            .abs();
        gap <= Float::with_val_round(64, &self.radius() + &other.radius(), Round::Up).0
    }

    /// Encloses this ball at another precision.
    #[must_use]
    pub fn with_precision(&self, bits: u32) -> Self {
        Self::rounded(&self.mid, bits).widened(self.rad)
    }

    pub(crate) fn rad(&self) -> Mag {
        self.rad
    }

    /// At least the largest |x| in the ball.
    pub(crate) fn mag(&self) -> Mag {
        Mag::of(&self.mid) + self.rad
    }

    /// At most the least |x| in the ball.
    pub(crate) fn mig(&self) -> Mag {
        Mag::lower_of(&self.mid).sub_lower(self.rad)
    }

    /// The ball with `error` added to its radius.
    #[must_use]
    pub(crate) fn widened(self, error: Mag) -> Self {
        Self::from_parts(self.mid, self.rad + error)
    }

    /// Encloses this ball times 2^`shift`.
    #[must_use]
    pub(crate) fn scaled(mut self, shift: i64) -> Self {
        let exponent = self.mid.get_exp().map_or(0, |e| i64::from(e) + shift);
        match i32::try_from(shift) {
            Ok(shift) if exponent.abs() < (1 << 30) - 2 => self.mid <<= shift,
            _ => return Self::around_zero(self.mag().scaled(shift), self.mid.prec()),
        }
        Self::from_parts(self.mid, self.rad.scaled(shift))
    }

    /// Encloses the points common to both, with a radius no larger than either's. `None` if there
    /// certainly are none.
    pub(crate) fn intersect(&self, other: &Self) -> Option<Self> {
        if !self.overlaps(other) {
            return None;
        }
        let (narrow, wide) = if self.rad <= other.rad {
            (self, other)
        } else {
            (other, self)
        };
        if !wide.rad.is_finite() || wide.contains(narrow) {
            return Some(narrow.clone());
        }
        let [_, lo] = ascending(self.lower(), other.lower());
        let [hi, _] = ascending(self.upper(), other.upper());
        let common = Self::spanning(&lo, &hi, self.mid.prec().max(other.mid.prec()));
        Some(if common.rad < narrow.rad {
            common
        } else {
            narrow.clone()
        })
    }
}

impl From<Float> for Ball {
    /// Exactly that number.
    fn from(x: Float) -> Self {
        Self::from_parts(x, Mag::ZERO)
    }
}

impl From<Mag> for Ball {
    fn from(x: Mag) -> Self {
        x.to_float().into()
    }
}
