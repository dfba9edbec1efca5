//! What each map must say about itself.

use crate::arith::{Complex, Enclosure, Real};
use crate::formula::Expr;

/// The kinds of interval, by their standard forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// (0, 1).
    Finite,
    /// (0, ∞).
    HalfLine,
    /// ℝ.
    Line,
}

/// How u = outer(y) nears an end, where v = |y| is large. In each case w = v + δ, with
/// |δ| ≤ −log(1 − e^(−Re v)) for Re v ≥ 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Approach {
    /// The distance from a finite end is e⁻ʷ.
    Finite,
    /// |u| is eʷ over this number, which suits a function that decays like a power.
    Power(i32),
    /// |u| is w, which suits a function that decays exponentially.
    Exponential,
}

/// The constants of an outer function. Pairs are for y → −∞ and y → +∞.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) extent: Extent,
    pub(crate) approaches: [Approach; 2],
    /// The σ for which |outer′| ≤ e^(−σ·Re v) on the axis, and that over (1 − e^(−Re v))² off it.
    pub(crate) slope_rates: [i32; 2],
    /// The strip |Im y| < d may be this many half turns wide.
    pub(crate) widest: (i64, i64),
    /// outer(y), as a formula.
    pub(crate) text: &'static str,
}

/// An increasing function u = outer(y) from ℝ onto a standard interval.
///
/// Where a method takes `right`, it may use a form that suits large y if that is set, and one that
/// suits large −y if not. On a box, the form must be analytic and equal to the continuation in that
/// half of the plane.
pub(super) trait Outer {
    const FACTS: Facts;

    /// Encloses outer(y). `small` gives e⁻ʸ on the right, and eʸ on the left.
    fn value<E: Enclosure>(y: &E, small: impl FnOnce() -> E, right: bool) -> E;
    /// Encloses y, given u and `rest` = 1 − u.
    fn inverse<E: Enclosure>(u: &E, rest: impl FnOnce() -> E) -> E;
    /// Encloses outer′(y), given u = outer(y).
    fn slope<E: Enclosure>(y: &E, u: &E) -> E;

    fn on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E>;
    fn slope_on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E>;
    /// The inverse, by principal values. It is finite only where it is analytic.
    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, rest: &Complex<E>) -> Complex<E>;

    /// A formula that falls from 1 to 0 as u crosses the interval, and nears each limit as fast as
    /// the map needs.
    fn step(u: &Expr) -> Expr;
}

/// e⁻ʸ on the right, and eʸ on the left.
pub(crate) fn small<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
    if right { (-y.clone()).exp() } else { y.exp() }
}

/// (1 − `odd`)/2.
pub(super) fn falling(odd: &Expr) -> Expr {
    &Expr::from(Real::ratio(1, 2)) * &(&Expr::from(1) - odd)
}
