//! The functions that a formula may name.

use rug::Float;

use super::{Ball, Enclosure};

/// An elementary function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Elementary {
    Exp,
    Expm1,
    Log,
    Log1p,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Atan,
    Asinh,
    Abs,
    Sign,
    Floor,
}

impl Elementary {
    /// Every function.
    pub(crate) const ALL: [Self; 16] = [
        Self::Exp,
        Self::Expm1,
        Self::Log,
        Self::Log1p,
        Self::Sqrt,
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Sinh,
        Self::Cosh,
        Self::Tanh,
        Self::Atan,
        Self::Asinh,
        Self::Abs,
        Self::Sign,
        Self::Floor,
    ];

    /// Its name in a formula.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Expm1 => "expm1",
            Self::Log => "log",
            Self::Log1p => "log1p",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Atan => "atan",
            Self::Asinh => "asinh",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Floor => "floor",
        }
    }

    /// Encloses its values on `x`.
    pub(crate) fn of<E: Enclosure>(self, x: &E) -> E {
        match self {
            Self::Exp => x.exp(),
            Self::Expm1 => x.exp_m1(),
            Self::Log => x.ln(),
            Self::Log1p => x.ln_1p(),
            Self::Sqrt => x.sqrt(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Atan => x.atan(),
            Self::Asinh => x.asinh(),
            Self::Abs => x.abs(),
            Self::Sign => stepped(x, |end| if end.is_zero() { end } else { end.signum() }),
            Self::Floor => stepped(x, Float::floor),
        }
    }
}

/// The ends of `x`, with no rounding where they are binary64 numbers.
fn ends<E: Enclosure>(x: &E) -> [Float; 2] {
    let (ball, (lo, hi)) = (x.to_ball(), x.bounds());
    let (lower, upper) = (ball.lower(), ball.upper());
    [
        if lower < lo {
            Float::with_val(53, lo)
        } else {
            lower
        },
        if upper > hi {
            Float::with_val(53, hi)
        } else {
            upper
        },
    ]
}

/// The image under a function that never falls, and whose values MPFR gives exactly.
fn stepped<E: Enclosure>(x: &E, step: fn(Float) -> Float) -> E {
    if !x.is_finite() {
        return E::from_f64(f64::NAN, x.precision());
    }
    let [lo, hi] = ends(x).map(step);
    E::from_ball(&Ball::spanning(&lo, &hi, x.precision()))
}

/// Encloses max(a, b).
pub(crate) fn larger<E: Enclosure>(a: E, b: E) -> E {
    let gap = a.clone() - &b;
    if gap.is_positive() {
        return a;
    }
    if gap.is_negative() {
        return b;
    }
    if !gap.is_finite() {
        return a.hull(&b);
    }
    let ([p, q], [r, s]) = (ends(&a), ends(&b));
    let (lo, hi) = (if p < r { r } else { p }, if q < s { s } else { q });
    E::from_ball(&Ball::spanning(&lo, &hi, gap.precision()))
}

/// Encloses xʸ, where x may reach down to 0 if y is positive.
pub(crate) fn power<E: Enclosure>(x: &E, y: &E) -> E {
    if x.is_positive() || !x.is_finite() || !y.is_positive() {
        return x.pow(y);
    }
    let zero = E::from_f64(0.0, x.precision());
    match ends(x) {
        [lo, hi] if lo.is_zero() && hi.is_zero() => zero,
        [lo, hi] if lo >= 0 => E::from_ball(&hi.into()).pow(y).hull(&zero),
        _ => x.pow(y),
    }
}
