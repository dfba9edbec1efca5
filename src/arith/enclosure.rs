//! The trait that both back ends share.

use std::fmt::{Debug, Display};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{Inv, One, Zero};

use super::{Ball, Interval, Real};

/// Keeps [`Enclosure`] closed to other crates, so that it can gain methods.
pub trait Sealed {
    /// Encloses an exact constant.
    fn from_real(x: &Real, precision: u32) -> Self;
    /// Encloses an interval.
    fn from_interval(x: Interval) -> Self;
    /// The sine and the cosine.
    fn sin_cos(&self) -> (Self, Self)
    where
        Self: Sized;
}

/// A set of real numbers with arithmetic that never loses a member.
///
/// **The contract:** the result of each operation holds the exact result for every point of its
/// inputs. If some point lies outside the operation's domain, the result is *indeterminate*: it
/// says nothing, [`is_finite`](Self::is_finite) is false, and all that is computed from it is
/// indeterminate too.
///
/// [`Interval`](super::Interval) works in binary64, and [`Ball`] at any precision. An `f64`
/// operand means exactly itself.
///
/// ```
/// use certsinc::{Ball, Enclosure, Interval};
///
/// fn planck<E: Enclosure>(t: &E) -> E {
///     t.powi(3) / t.exp_m1()
/// }
/// let coarse = planck(&Interval::from_f64(1.5, 53));
/// let fine = planck(&Ball::from_f64(1.5, 200));
/// assert!(coarse.to_ball().contains(&fine));
/// ```
pub trait Enclosure:
    Sealed
    + Clone
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Zero
    + One
    + Inv<Output = Self>
    + Neg<Output = Self>
    + Sub<Output = Self>
    + Div<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// Exactly `x`, to be worked on with `precision` bits where the back end has a choice.
    /// NaN and the infinities give an indeterminate value.
    fn from_f64(x: f64, precision: u32) -> Self;
    /// Encloses a ball.
    fn from_ball(ball: &Ball) -> Self;
    /// A ball that holds this set.
    fn to_ball(&self) -> Ball;
    /// Encloses π.
    fn pi(precision: u32) -> Self;
    /// The working precision in bits.
    fn precision(&self) -> u32;
    /// Whether the set is determinate and bounded.
    fn is_finite(&self) -> bool;
    /// The ends, rounded outward. An indeterminate value gives (−∞, ∞).
    fn bounds(&self) -> (f64, f64);
    /// Whether every member is above 0.
    fn is_positive(&self) -> bool;
    /// Whether every member is below 0.
    fn is_negative(&self) -> bool;
    /// Encloses both sets and all that lies between them.
    fn hull(&self, other: &Self) -> Self;
    /// |x|.
    fn abs(&self) -> Self;
    /// x².
    fn sqr(&self) -> Self;
    /// √x, for x ≥ 0.
    fn sqrt(&self) -> Self;
    /// eˣ.
    fn exp(&self) -> Self;
    /// eˣ − 1, accurate near 0.
    fn exp_m1(&self) -> Self;
    /// log x, for x > 0.
    fn ln(&self) -> Self;
    /// log(1 + x), for x > −1, accurate near 0.
    fn ln_1p(&self) -> Self;
    /// sin x.
    fn sin(&self) -> Self;
    /// cos x.
    fn cos(&self) -> Self;
    /// arctan x.
    fn atan(&self) -> Self;
    /// sinh x.
    fn sinh(&self) -> Self;
    /// cosh x.
    fn cosh(&self) -> Self;
    /// tanh x.
    fn tanh(&self) -> Self;
    /// arcsinh x.
    fn asinh(&self) -> Self;

    /// tan x, away from its poles.
    fn tan(&self) -> Self {
        let (sine, cosine) = self.sin_cos();
        sine / cosine
    }

    /// xⁿ, with 0⁰ = 1. A negative `n` needs x ≠ 0.
    fn powi(&self, n: i32) -> Self {
        if n == 0 {
            // Multiplying keeps an indeterminate value so.
            return self.clone() * 0.0 + 1.0;
        }
        let count = n.unsigned_abs();
        let mut power = self.clone();
        for bit in (0..count.ilog2()).rev() {
            power = power.sqr();
            if count >> bit & 1 == 1 {
                power = power * self;
            }
        }
        if n < 0 { power.inv() } else { power }
    }

    /// xʸ, for x > 0.
    fn pow(&self, y: &Self) -> Self {
        (self.ln() * y).exp()
    }
}
