//! The conformal maps u = outer(y), with y = x or y = λ·sinh x, from a strip to a neighbourhood of
//! a standard interval.
//!
//! Each outer function is one file. `docs/proofs/maps.md` derives what they state.

mod asinh;
mod exp;
mod inner;
mod linear;
mod log1p;
mod outer;
mod sinh;
mod tanh;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

pub(crate) use inner::Inner;
use outer::Outer;
pub(crate) use outer::{Approach, Extent, Facts, small};

use crate::arith::{Complex, Enclosure, Interval, Real};
use crate::error::Error;
use crate::formula::Expr;

/// A change of variable from the real line onto (0, ∞), (0, 1) or ℝ. Every other interval is a
/// shift, a reflection or a stretch of one of those.
///
/// A single-exponential map needs samples in proportion to the square of the digits, and a
/// double-exponential one little more than in proportion to the digits. The second kind asks more
/// of the function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Map {
    /// φ(x) = log(1 + eˣ), the map of Okayama, Shintaku and Katsuura. It allows d < π.
    #[default]
    Log1p,
    /// ψ(x) = arcsinh(eˣ), Stenger's map. It allows d ≤ π/2.
    Asinh,
    /// eˣ, for decay like a power on a half-line.
    Exp,
    /// 1/(1 + e⁻ˣ), for a finite interval.
    Tanh,
    /// sinh x, for decay like a power on the whole line.
    Sinh,
    /// x, for exponential decay on the whole line.
    Linear,
    /// log(1 + eʸ) with y = π·sinh x.
    DeLog1p,
    /// eʸ with y = (π/2)·sinh x.
    DeExp,
    /// 1/(1 + e⁻ʸ) with y = π·sinh x.
    DeTanh,
    /// sinh y with y = (π/2)·sinh x.
    DeSinh,
}

/// Names an item of the map's outer function.
macro_rules! outer {
    ($map:expr, $($item:tt)+) => {
        match $map {
            Map::Log1p | Map::DeLog1p => log1p::Log1p::$($item)+,
            Map::Asinh => asinh::Asinh::$($item)+,
            Map::Exp | Map::DeExp => exp::Exp::$($item)+,
            Map::Tanh | Map::DeTanh => tanh::Tanh::$($item)+,
            Map::Sinh | Map::DeSinh => sinh::Sinh::$($item)+,
            Map::Linear => linear::Linear::$($item)+,
        }
    };
}

/// A box of ζ, carried through the inner part of a map.
pub(crate) struct Image<E> {
    pub(crate) y: Complex<E>,
    /// Which form of the outer function serves. The box of ζ has a point on that side of Re ζ = 0,
    /// or lies in a strip on which both forms agree.
    pub(crate) right: bool,
}

impl Map {
    /// Every map.
    pub const ALL: &[Self] = &[
        Self::Log1p,
        Self::Asinh,
        Self::Exp,
        Self::Tanh,
        Self::Sinh,
        Self::Linear,
        Self::DeLog1p,
        Self::DeExp,
        Self::DeTanh,
        Self::DeSinh,
    ];

    const fn parts(self) -> (&'static str, Inner) {
        match self {
            Self::Log1p => ("log1p", Inner::Single),
            Self::Asinh => ("asinh", Inner::Single),
            Self::Exp => ("exp", Inner::Single),
            Self::Tanh => ("tanh", Inner::Single),
            Self::Sinh => ("sinh", Inner::Single),
            Self::Linear => ("linear", Inner::Single),
            Self::DeLog1p => ("de-log1p", Inner::Double(1.0)),
            Self::DeExp => ("de-exp", Inner::Double(0.5)),
            Self::DeTanh => ("de-tanh", Inner::Double(1.0)),
            Self::DeSinh => ("de-sinh", Inner::Double(0.5)),
        }
    }

    /// Its name, such as `log1p` or `de-tanh`.
    pub const fn name(self) -> &'static str {
        self.parts().0
    }

    /// Whether it is one of the paper's two maps, which alone have its weight and its theorem.
    pub fn has_theorem(self) -> bool {
        matches!(self, Self::Log1p | Self::Asinh)
    }

    /// Whether it needs exponential decay at an infinite end.
    pub fn needs_exponential_decay(self) -> bool {
        self.facts().approaches.contains(&Approach::Exponential)
    }

    /// Whether it is double-exponential.
    pub fn is_double(self) -> bool {
        self.inner() != Inner::Single
    }

    /// The map as a formula in `variable`, which must be a name.
    pub fn formula(self, variable: &str) -> String {
        self.facts().text.replace('y', &self.inner_text(variable))
    }

    /// y as a formula in `variable`.
    pub(crate) fn inner_text(self, variable: &str) -> String {
        match self.inner() {
            Inner::Single => variable.to_owned(),
            Inner::Double(1.0) => format!("pi*sinh({variable})"),
            Inner::Double(part) => format!("pi/{}*sinh({variable})", 1.0 / part),
        }
    }

    pub(crate) fn inner(self) -> Inner {
        self.parts().1
    }

    pub(crate) fn facts(self) -> Facts {
        outer!(self, FACTS)
    }

    /// The half-width of the widest strip on which the map and its weight are analytic.
    pub(crate) fn widest(self) -> Real {
        let (above, below) = match self.inner() {
            Inner::Single => self.facts().widest,
            Inner::Double(_) => (1, 2),
        };
        &Real::pi() * &Real::ratio(above, below)
    }

    /// Encloses u = map(x), a point of (0, ∞), (0, 1) or ℝ.
    pub fn apply<E: Enclosure>(self, x: &E) -> E {
        self.outer(&self.inner().apply(x))
    }

    /// Encloses outer(y).
    pub(crate) fn outer<E: Enclosure>(self, y: &E) -> E {
        let right = y.is_positive();
        let small = || if right { (-y.clone()).exp() } else { y.exp() };
        self.outer_from(y, small, right)
    }

    /// The same, where `small` gives e⁻ʸ on the right and eʸ on the left.
    pub(super) fn outer_from<E: Enclosure>(
        self,
        y: &E,
        small: impl FnOnce() -> E,
        right: bool,
    ) -> E {
        outer!(self, value(y, small, right))
    }

    /// Encloses x = map⁻¹(u), in a form that neither overflows nor cancels.
    ///
    /// ```
    /// use certsinc::{Ball, Enclosure, Map};
    ///
    /// let t = Ball::from_f64(1e300, 100);
    /// assert!(Map::Log1p.apply(&Map::Log1p.inverse(&t)).contains(&t));
    /// ```
    pub fn inverse<E: Enclosure>(self, u: &E) -> E {
        let y = self.outer_inverse(u, || -u.clone() + 1.0);
        self.inner().inverse(y)
    }

    /// Encloses y, given u and `rest` = 1 − u.
    pub(crate) fn outer_inverse<E: Enclosure>(self, u: &E, rest: impl FnOnce() -> E) -> E {
        outer!(self, inverse(u, rest))
    }

    /// Encloses map′(x), given u = map(x).
    pub(crate) fn slope<E: Enclosure>(self, x: &E, u: &E) -> E {
        outer!(self, slope(&self.inner().apply(x), u)) * self.inner().slope(x)
    }

    /// Encloses y on a box in the widest strip.
    pub(crate) fn image<E: Enclosure>(self, zeta: &Complex<E>) -> Image<E> {
        let right = match self.inner() {
            Inner::Single => (zeta.re.clone() - 0.5).is_positive(),
            Inner::Double(_) => {
                let (lo, hi) = zeta.re.bounds();
                zeta.re.is_positive() || (!zeta.re.is_negative() && lo + hi > 0.0)
            }
        };
        let y = self.inner().on_box(zeta);
        Image { y, right }
    }

    /// Encloses outer(y) for the points that come from the upper half of the widest strip.
    pub(crate) fn outer_on_box<E: Enclosure>(self, image: &Image<E>) -> Complex<E> {
        outer!(self, on_box(&image.y, image.right))
    }

    /// Encloses map(ζ) for the points ζ of the box that lie in the upper half of the widest strip.
    pub(crate) fn on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Complex<E> {
        self.outer_on_box(&self.image(zeta))
    }

    /// Roughly map(`re` + i·`im`), as its real and imaginary parts, for a point of the widest strip.
    /// It is for pictures, and is no enclosure. It is NaN where the map overflows.
    pub fn sketch(self, re: f64, im: f64) -> (f64, f64) {
        let u = self.on_box(&Complex::new(
            Interval::point(re),
            Interval::point(im.abs()),
        ));
        if u.is_finite() {
            (u.re.mid(), u.im.mid() * im.signum())
        } else {
            (f64::NAN, f64::NAN)
        }
    }

    /// Encloses map′(ζ) for the points of the box inside the widest strip.
    pub(crate) fn slope_on_box<E: Enclosure>(self, zeta: &Complex<E>) -> Complex<E> {
        let Image { y, right } = self.image(zeta);
        let slope = outer!(self, slope_on_box(&y, right || zeta.re.is_positive()));
        match self.inner().slope_on_box(zeta) {
            Some(inner) => slope * &inner,
            None => slope,
        }
    }

    /// Encloses y by principal values, given u and `rest` = 1 − u. It is finite only where it is
    /// analytic.
    pub(crate) fn outer_inverse_on_box<E: Enclosure>(
        self,
        u: &Complex<E>,
        rest: &Complex<E>,
    ) -> Complex<E> {
        outer!(self, inverse_on_box(u, rest))
    }

    /// A formula that falls from 1 to 0 as u crosses the standard interval.
    pub(super) fn step(self, u: &Expr) -> Expr {
        outer!(self, step(u))
    }
}

impl fmt::Display for Map {
    /// Its [`name`](Self::name).
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// `a, b or c`.
pub(crate) fn names(maps: impl Iterator<Item = Map>) -> String {
    let names: Vec<_> = maps.map(Map::name).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let all = || Self::ALL.iter().copied();
        let known = all().find(|map| text.eq_ignore_ascii_case(map.name()));
        known.ok_or_else(|| Error::out_of_range("the map", text, names(all())))
    }
}
