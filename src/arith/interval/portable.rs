//! The basic operations where inari is absent: round to nearest, and let the sign of the exact
//! residual say whether to step outward. Operands are determinate.

use super::Interval;
use super::estimate::{add_down, add_up, power_of_two};

/// A residual of numbers above this size cannot underflow to 0.
const SAFE: f64 = power_of_two(-960);

#[inline]
pub(super) fn add(x: Interval, y: Interval) -> Interval {
    Interval::between(add_down(x.lo, y.lo), add_up(x.hi, y.hi))
}

#[inline]
pub(super) fn mul(x: Interval, y: Interval) -> Interval {
    let mul_down = |a: f64, b| -mul_up(-a, b);
    let (x, y) = if x.hi <= 0.0 { (-x, -y) } else { (x, y) };
    if x.lo >= 0.0 {
        Interval::between(
            mul_down(if y.lo >= 0.0 { x.lo } else { x.hi }, y.lo),
            mul_up(if y.hi >= 0.0 { x.hi } else { x.lo }, y.hi),
        )
    } else {
        Interval::between(
            mul_down(x.lo, y.hi).min(mul_down(x.hi, y.lo)),
            mul_up(x.lo, y.lo).max(mul_up(x.hi, y.hi)),
        )
    }
}

/// For `y` clear of 0.
#[inline]
pub(super) fn div(x: Interval, y: Interval) -> Interval {
    let (x, y) = if y.hi < 0.0 { (-x, -y) } else { (x, y) };
    Interval::between(
        -div_up(-x.lo, if x.lo >= 0.0 { y.hi } else { y.lo }),
        div_up(x.hi, if x.hi >= 0.0 { y.lo } else { y.hi }),
    )
}

/// For `x` ≥ 0.
#[inline]
pub(super) fn sqrt(x: Interval) -> Interval {
    let (lo, hi) = (x.lo.sqrt(), x.hi.sqrt());
    let lo_is_safe = mul_up(lo, lo) <= x.lo;
    let hi_is_safe = mul_up(-hi, hi) <= -x.hi;
    Interval::between(
        if lo_is_safe { lo } else { lo.next_down() },
        if hi_is_safe { hi } else { hi.next_up() },
    )
}

/// An upper bound of ab, with 0·∞ = 0.
#[inline]
fn mul_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    let product = a * b;
    let is_sure = product.abs() >= SAFE || a.abs() == 1.0 || b.abs() == 1.0;
    step_up(product, a.mul_add(b, -product), is_sure)
}

/// An upper bound of a/b, for b > 0 and at most one infinite operand.
#[inline]
fn div_up(a: f64, b: f64) -> f64 {
    if a == 0.0 || b.is_infinite() {
        return 0.0;
    }
    let quotient = a / b;
    let is_sure = a.abs() >= SAFE || b == 1.0;
    step_up(quotient, (-quotient).mul_add(b, a), is_sure)
}

/// Turns the nearest value of a nonzero result into an upper bound. `residual` has the sign of
/// exact − nearest, except that it may have underflowed to 0 unless `is_sure`. It is NaN for an
/// infinite operand, and infinite, with the right sign, after an overflow.
#[inline]
fn step_up(nearest: f64, residual: f64, is_sure: bool) -> f64 {
    let is_negative_zero = nearest == 0.0 && nearest.is_sign_negative();
    if residual > 0.0 || (residual == 0.0 && !is_sure && !is_negative_zero) {
        nearest.next_up()
    } else {
        nearest
    }
}
