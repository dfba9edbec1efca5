//! The basic operations through inari, which sets the processor's rounding mode.
//!
//! inari cuts an operand down to the operation's domain without a word, so callers check domains.

use super::Interval;

#[inline]
fn to_inari(x: Interval) -> inari::Interval {
    inari::Interval::try_from((x.lo, x.hi)).unwrap_or(inari::Interval::EMPTY)
}

/// The empty set has the ends (∞, −∞), and so becomes indeterminate.
#[inline]
fn from_inari(x: inari::Interval) -> Interval {
    Interval::between(x.inf(), x.sup())
}

#[inline]
pub(super) fn add(x: Interval, y: Interval) -> Interval {
    from_inari(to_inari(x) + to_inari(y))
}

#[inline]
pub(super) fn mul(x: Interval, y: Interval) -> Interval {
    from_inari(to_inari(x) * to_inari(y))
}

/// For `y` clear of 0.
#[inline]
pub(super) fn div(x: Interval, y: Interval) -> Interval {
    from_inari(to_inari(x) / to_inari(y))
}

/// For `x` ≥ 0.
#[inline]
pub(super) fn sqrt(x: Interval) -> Interval {
    from_inari(to_inari(x).sqrt())
}
