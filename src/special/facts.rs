//! What is known of a special function, and its values on constants, real balls and boxes.

use std::fmt;
use std::sync::Arc;

use super::cell::{Cell, Image};
use super::domain::{Domain, Obstacle, Singular};
use crate::arith::{Ball, Complex, Enclosure, Mag, Opaque, Real};

/// The largest size of an order. Beyond it, one value can take seconds.
const LARGEST_ORDER: f64 = 1000.0;
/// The most characters of an order, written out.
const LONGEST_ORDER: usize = 400;

/// Where an argument tends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place<'a> {
    Infinity,
    MinusInfinity,
    Near(&'a Real),
}

/// The values of x that a series must serve. It runs in v = x near 0, and in v = 1/x at ∞.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// How many coefficients are wanted.
    pub(crate) terms: usize,
    /// At least |v|.
    pub(crate) radius: Mag,
    /// At ∞, at least |arg x|, for the argument that is 0 on the positive axis.
    pub(crate) angle: f64,
}

/// f = Σ_{k<n} `coefficients`ₖ·vᵏ + vⁿ·G, where G is analytic and |G| ≤ `bound`.
#[derive(Clone, Debug)]
pub(crate) struct Truncation {
    pub(crate) coefficients: Vec<Real>,
    pub(crate) bound: Mag,
}

/// A rule that gives a series from the orders.
type Rule = fn(&[Real], Extent) -> Option<Truncation>;

/// All that is known of one function. Each entry takes the orders first.
///
/// Formulas name the argument `x`, one order `n`, and two orders `a` and `b`.
pub(super) struct Facts {
    pub(super) name: &'static str,
    /// How many constants come before the argument.
    pub(super) orders: usize,
    /// Whether those must be 0, 1, 2, …
    pub(super) has_whole_orders: bool,
    pub(super) domain: fn(&[Real]) -> Domain,
    /// The values on a box in the domain.
    pub(super) image: fn(&[Real], &Cell) -> Image,
    /// Values in closed form, so that they cancel, and those at the ends of cuts.
    pub(super) exact: fn(&[Real], &Real) -> Option<Real>,
    pub(super) derivative: &'static str,
    /// A formula whose parts can be expanded at the place. It equals the function at each real x
    /// where they can: for x > 0 at ∞, and for x < 0 at −∞.
    pub(super) form: fn(&[Real], Place) -> Option<&'static str>,
    pub(super) series_at_zero: Option<Rule>,
    pub(super) series_at_infinity: Option<Rule>,
}

impl Facts {
    /// An entire function of which nothing is known.
    pub(super) const BLANK: Self = Self {
        name: "",
        orders: 0,
        has_whole_orders: false,
        domain: |_| Domain::Entire,
        image: |_, cell| Image::around(cell.centre.clone(), Mag::INFINITY),
        exact: |_, _| None,
        derivative: "",
        form: |_, _| None,
        series_at_zero: None,
        series_at_infinity: None,
    };

    /// The value at `x` as a constant that has no other form, if it is defined and in range.
    pub(super) fn named(&'static self, orders: &[Real], x: &Real) -> Option<Real> {
        let (function, x) = (Kind(self).with(orders), x.clone());
        let name = function.text(&x);
        let enclose = move |bits| function.of(&x.enclose(bits));
        Real::opaque(Opaque::new(&name, enclose)).in_range()
    }
}

/// A special function, before its orders are chosen.
#[derive(Clone, Copy)]
pub(crate) struct Kind(pub(super) &'static Facts);

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Kind {}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        self.0.name
    }

    /// How many constants come before the argument.
    pub(crate) fn orders(self) -> usize {
        self.0.orders
    }

    /// What an order must be, if `x` will not do.
    pub(crate) fn objection(self, x: &Real) -> Option<String> {
        if self.0.has_whole_orders && x.to_i32().is_none_or(|n| n < 0) {
            return Some(format!("a whole number from 0 to {LARGEST_ORDER}"));
        }
        // The orders of helpers stem from one that has passed.
        let is_helper = self.0.derivative.is_empty() || self.orders() > 1;
        let fits = x.to_interval().mag() <= LARGEST_ORDER && x.to_string().len() <= LONGEST_ORDER;
        (!fits && !is_helper).then(|| {
            format!("at most {LARGEST_ORDER} in size, and at most {LONGEST_ORDER} characters long")
        })
    }

    /// The function with these orders, of which there must be the right number.
    pub(crate) fn with(self, orders: &[Real]) -> Special {
        Special {
            kind: self,
            orders: orders.into(),
        }
    }
}

/// A special function of one argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Special {
    kind: Kind,
    orders: Arc<[Real]>,
}

impl Special {
    /// About the work of one value, in operations on short balls. A high order takes a long series
    /// at a high precision.
    pub(crate) fn cost(&self) -> usize {
        let order = self
            .orders
            .iter()
            .map(|n| n.to_f64().abs())
            .fold(0.0, f64::max);
        200 + (order.min(LARGEST_ORDER).powi(2) / 20.0) as usize
    }

    pub(crate) fn orders(&self) -> &[Real] {
        &self.orders
    }

    /// The call, as a formula has it.
    pub(crate) fn text(&self, argument: &impl fmt::Display) -> String {
        let orders: String = self.orders.iter().map(|x| format!("{x},")).collect();
        format!("{}({orders}{argument})", self.kind.name())
    }

    /// The value at a constant, if it is certainly defined and small enough to enclose.
    pub(crate) fn at(&self, x: &Real) -> Option<Real> {
        let facts = self.kind.0;
        (facts.exact)(&self.orders, x).or_else(|| facts.named(&self.orders, x))
    }

    /// Encloses the values on a box, and proves that the function is analytic on it.
    pub(crate) fn on_box(&self, z: &Complex<Ball>) -> Result<Image, Obstacle> {
        // An order that may be whole may make the function real beyond its cut.
        let is_known = |n: &Real| n.to_i32().is_some() || n.is_fractional();
        match (self.kind.0.domain)(&self.orders).clears(z) {
            Err(Obstacle::NotReal) if !self.orders.iter().all(is_known) => Err(Obstacle::Cut),
            outcome => outcome,
        }?;
        let mut image = (self.kind.0.image)(&self.orders, &Cell::new(z));
        if z.im.mag().is_zero() {
            image.values.im = z.im.clone();
        }
        Some(image)
            .filter(|image| image.values.is_finite())
            .ok_or(Obstacle::Overflow)
    }

    /// The same in either back end, with no bounds on the modulus.
    pub(crate) fn on<E: Enclosure>(&self, z: &Complex<E>) -> Result<Complex<E>, Obstacle> {
        let values = self
            .on_box(&Complex::new(z.re.to_ball(), z.im.to_ball()))?
            .values;
        let values = Complex::new(E::from_ball(&values.re), E::from_ball(&values.im));
        values
            .is_finite()
            .then_some(values)
            .ok_or(Obstacle::Overflow)
    }

    /// Encloses the values on a real ball. The end of a cut may have a value too.
    pub(crate) fn on_axis(&self, x: &Ball) -> Result<Ball, Obstacle> {
        match self.on_box(&Complex::real(x.clone())) {
            Ok(image) => Ok(image.values.re),
            Err(Obstacle::Cut) if x.rad().is_zero() => Real::from_float(x.midpoint())
                .and_then(|end| (self.kind.0.exact)(&self.orders, &end))
                .map(|value| value.to_ball(x.precision()))
                .ok_or(Obstacle::Cut),
            Err(obstacle) => Err(obstacle),
        }
    }

    /// The same, as a ball that is indeterminate where there is an obstacle.
    pub(crate) fn of(&self, x: &Ball) -> Ball {
        (self.on_axis(x)).unwrap_or_else(|_| Ball::indeterminate(x.precision()))
    }

    /// Whether it is an amplitude whose series at ∞ does not give `bits` bits at `x`, so that a value
    /// there takes many times longer.
    pub(crate) fn is_dear(&self, x: f64, bits: f64) -> bool {
        self.kind.0.series_at_infinity.is_some() && x < 0.72 * bits
    }

    /// Where on the real axis it is singular.
    pub(crate) fn singular(&self) -> Singular {
        (self.kind.0.domain)(&self.orders).singular()
    }

    /// The derivative, as a formula.
    pub(crate) fn derivative(&self) -> &'static str {
        self.kind.0.derivative
    }

    /// A formula for the function whose parts can be expanded at `place`.
    pub(crate) fn form(&self, place: Place) -> Option<&'static str> {
        (self.kind.0.form)(&self.orders, place)
    }

    /// The function's own series at `place`, if it has one. It may fail on a wide extent.
    pub(crate) fn series(&self, place: Place) -> Option<impl Fn(Extent) -> Option<Truncation>> {
        let rule = match place {
            Place::Infinity => self.kind.0.series_at_infinity,
            Place::Near(x) if x.is_zero() => self.kind.0.series_at_zero,
            _ => None,
        }?;
        Some(move |extent| rule(&self.orders, extent).filter(|series| series.bound.is_finite()))
    }
}
