//! Intervals with binary64 ends.

mod circular;
mod estimate;
mod exponential;
#[cfg(has_inari)]
mod hardware;
mod operators;
#[cfg(any(test, not(has_inari)))]
mod portable;
#[cfg(test)]
mod tests;

use std::fmt;

use rug::Float;
use rug::float::Round;

use super::enclosure::Sealed;
use super::{Ball, Enclosure, Real, decimal};
use estimate::add_up;
#[cfg(has_inari)]
use hardware as basic;
#[cfg(not(has_inari))]
use portable as basic;

/// A closed interval with binary64 ends: the fast [`Enclosure`].
///
/// An end that overflows becomes infinite, and the interval still holds real numbers only. That
/// differs from an *indeterminate* interval, which comes from a point outside an operation's domain.
///
/// ```
/// use certsinc::{Enclosure, Interval};
///
/// let third = Interval::from(1.0) / 3.0;
/// assert_eq!(third.to_string(), "[0.33333333333333331, 0.33333333333333338]");
///
/// let huge = Interval::from(1000.0).exp();
/// assert!((Interval::from(1.0) / huge).hi() < 1e-308);
/// assert!(!(Interval::from(-1.0).sqrt() * 0.0).is_finite());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    // Either both are NaN, or lo ≤ hi, lo < ∞ and hi > −∞.
    lo: f64,
    hi: f64,
}

impl Interval {
    /// The result of an operation outside its domain.
    pub(crate) const INDETERMINATE: Self = Self {
        lo: f64::NAN,
        hi: f64::NAN,
    };

    /// The real numbers from `lo` to `hi`, or `None` if there are none or an end is NaN.
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Option<Self> {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Some(Self { lo, hi })
        } else {
            None
        }
    }

    /// As [`new`](Self::new), but indeterminate in place of `None`.
    #[inline]
    pub(crate) const fn between(lo: f64, hi: f64) -> Self {
        match Self::new(lo, hi) {
            Some(interval) => interval,
            None => Self::INDETERMINATE,
        }
    }

    /// Exactly `x`. Indeterminate unless `x` is finite.
    #[inline]
    pub(crate) const fn point(x: f64) -> Self {
        Self::between(x, x)
    }

    /// From `mid` − `radius` to `mid` + `radius`, each rounded to nearest. Neither may overflow, and
    /// the radius may not be negative. A NaN gives an indeterminate interval.
    #[inline]
    pub(crate) fn around(mid: f64, radius: f64) -> Self {
        Self {
            lo: mid - radius,
            hi: mid + radius,
        }
    }

    /// The lower end, or −∞ if the interval is indeterminate.
    #[inline]
    pub fn lo(&self) -> f64 {
        self.lo.max(f64::NEG_INFINITY)
    }

    /// The upper end, or ∞ if the interval is indeterminate.
    #[inline]
    pub fn hi(&self) -> f64 {
        self.hi.min(f64::INFINITY)
    }

    #[inline]
    pub(crate) fn is_indeterminate(&self) -> bool {
        self.lo.is_nan()
    }

    /// A finite member near the middle, or 0 if indeterminate.
    #[inline]
    pub(crate) fn mid(&self) -> f64 {
        self.lo.max(f64::MIN).midpoint(self.hi.min(f64::MAX))
    }

    /// The largest |x|, or ∞ if indeterminate.
    #[inline]
    pub(crate) fn mag(&self) -> f64 {
        self.lo().abs().max(self.hi().abs())
    }

    /// The least |x|, or 0 if indeterminate.
    #[inline]
    pub(crate) fn mig(&self) -> f64 {
        self.lo.max(-self.hi).max(0.0)
    }

    /// An upper bound of hi − lo, or ∞ if indeterminate.
    #[inline]
    pub(crate) fn width(&self) -> f64 {
        add_up(self.hi(), -self.lo())
    }

    /// Whether 0 may be a member: true if indeterminate.
    #[inline]
    pub(crate) fn contains_zero(&self) -> bool {
        !(self.is_positive() || self.is_negative())
    }

    /// The common part, or `None` if there is none. Indeterminate if either interval is.
    #[inline]
    pub(crate) fn intersect(&self, other: &Self) -> Option<Self> {
        if self.is_indeterminate() || other.is_indeterminate() {
            return Some(Self::INDETERMINATE);
        }
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    /// The range of an increasing function, from enclosures of its values or limits at the ends.
    #[inline]
    fn increasing(self, f: impl Fn(f64) -> Self) -> Self {
        if self.is_indeterminate() {
            self
        } else if self.lo == self.hi {
            f(self.lo)
        } else {
            Self::between(f(self.lo).lo, f(self.hi).hi)
        }
    }

    /// As [`increasing`](Self::increasing), for an odd function that is given on x ≥ 0.
    #[inline]
    fn odd_increasing(self, f: impl Fn(f64) -> Self) -> Self {
        self.increasing(|x| if x < 0.0 { -f(-x) } else { f(x) })
    }

    /// Cuts an enclosure down to the range that its value is known to lie in.
    #[inline]
    fn within(self, lo: f64, hi: f64) -> Self {
        Self::between(self.lo.clamp(lo, hi), self.hi.clamp(lo, hi))
    }
}

impl From<f64> for Interval {
    /// Exactly `x`. NaN and the infinities give an indeterminate interval.
    #[inline]
    fn from(x: f64) -> Self {
        Self::point(x)
    }
}

impl Sealed for Interval {
    fn from_real(x: &Real, _precision: u32) -> Self {
        x.to_interval()
    }

    fn from_interval(x: Self) -> Self {
        x
    }

    fn sin_cos(&self) -> (Self, Self) {
        (self.sin(), self.cos())
    }
}

impl Enclosure for Interval {
    #[inline]
    fn from_f64(x: f64, _precision: u32) -> Self {
        Self::point(x)
    }

    fn from_ball(ball: &Ball) -> Self {
        if !ball.is_finite() {
            return Self::INDETERMINATE;
        }
        let (lo, hi) = ball.bounds();
        Self::between(lo, hi)
    }

    fn to_ball(&self) -> Ball {
        Ball::from_bounds(self.lo(), self.hi())
    }

    #[inline]
    fn pi(_precision: u32) -> Self {
        Self::between(std::f64::consts::PI, std::f64::consts::PI.next_up())
    }

    #[inline]
    fn precision(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    #[inline]
    fn bounds(&self) -> (f64, f64) {
        (self.lo(), self.hi())
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.lo > 0.0
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.hi < 0.0
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        if self.is_indeterminate() || other.is_indeterminate() {
            return Self::INDETERMINATE;
        }
        Self::between(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    #[inline]
    fn abs(&self) -> Self {
        if self.is_indeterminate() {
            return *self;
        }
        Self::between(self.mig(), self.mag())
    }

    #[inline]
    fn sqr(&self) -> Self {
        let size = self.abs();
        size * size
    }

    #[inline]
    fn sqrt(&self) -> Self {
        if self.lo >= 0.0 {
            basic::sqrt(*self)
        } else {
            Self::INDETERMINATE
        }
    }

    fn exp(&self) -> Self {
        self.increasing(exponential::exp)
    }

    fn exp_m1(&self) -> Self {
        self.increasing(exponential::exp_m1)
    }

    fn ln(&self) -> Self {
        if self.lo > 0.0 {
            self.increasing(exponential::ln)
        } else {
            Self::INDETERMINATE
        }
    }

    fn ln_1p(&self) -> Self {
        if self.lo > -1.0 {
            self.increasing(exponential::ln_1p)
        } else {
            Self::INDETERMINATE
        }
    }

    fn sin(&self) -> Self {
        circular::shifted_sin(*self, 0)
    }

    fn cos(&self) -> Self {
        circular::shifted_sin(*self, 1)
    }

    fn atan(&self) -> Self {
        self.odd_increasing(circular::atan)
    }

    fn sinh(&self) -> Self {
        self.odd_increasing(exponential::sinh)
    }

    fn cosh(&self) -> Self {
        self.abs().increasing(exponential::cosh)
    }

    fn tanh(&self) -> Self {
        self.odd_increasing(exponential::tanh)
    }

    fn asinh(&self) -> Self {
        self.odd_increasing(exponential::asinh)
    }
}

impl fmt::Display for Interval {
    /// `[lo, hi]`, rounded outward to 17 significant digits.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_indeterminate() {
            return f.pad("[indeterminate]");
        }
        let end = |x: f64, round| decimal(&Float::with_val(53, x), 17, round);
        let (lo, hi) = (end(self.lo, Round::Down), end(self.hi, Round::Up));
        f.pad(&format!("[{lo}, {hi}]"))
    }
}
