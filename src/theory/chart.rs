//! A map laid on an interval: t = origin + unit·map(x).

use std::f64::consts::LOG2_E;
use std::sync::Arc;

use super::domain::Domain;
use super::map::{Approach, Extent, Image, Map};
use crate::arith::{Ball, Complex, Enclosure, Interval, Real};
use crate::error::Result;
use crate::formula::{Endpoint, Expr};
use crate::tail::Side;

/// The most bits that are added so that a point can be told from an end.
const MOST_LOST_BITS: f64 = 500_000.0;

/// The two ends, as indices: where x → −∞, and where x → +∞.
pub(crate) const SIDES: [usize; 2] = [0, 1];

/// The whole change of variable from x to t.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chart(Arc<Parts>);

#[derive(Debug, PartialEq)]
struct Parts {
    map: Map,
    domain: Domain,
    /// c. It is 1 on a finite interval.
    scale: Real,
    /// The finite end of a half-line, the lower end of a finite interval, or the line's shift.
    origin: Real,
    /// c, −c for a half-line that ends on the right, or the length of a finite interval.
    unit: Real,
}

/// A real point in each of the variables.
pub(crate) struct Locus {
    pub(crate) t: Ball,
    pub(crate) u: Ball,
    /// 1 − u, on a finite interval. It keeps its digits near the upper end.
    pub(crate) rest: Option<Ball>,
    /// It reaches ±∞ at an end. The paper's maps do not need it, and leave it indeterminate.
    pub(crate) y: Interval,
}

/// An end as the tails see it: s = `scale`·e⁻ʷ on their left side, and `scale`·w on their right.
pub(crate) struct Local {
    /// t as a formula in s.
    pub(crate) t: Expr,
    pub(crate) side: Side,
    pub(crate) scale: Real,
}

impl Local {
    /// The formula as a function of s.
    pub(crate) fn view(&self, f: &Expr) -> Expr {
        if self.t.size() == 1 {
            f.clone()
        } else {
            f.substituted(&self.t)
        }
    }
}

impl From<Map> for Chart {
    /// The map on its standard interval.
    fn from(map: Map) -> Self {
        Self::laid(map, Domain::of(map), 1.into(), 0.into())
    }
}

impl Chart {
    /// The map on `domain`, with scale 1.
    pub(crate) fn new(map: Map, domain: &Domain) -> Result<Self> {
        domain.require(map)?;
        Ok(Self::laid(map, domain.clone(), 1.into(), 0.into()))
    }

    fn laid(map: Map, domain: Domain, scale: Real, shift: Real) -> Self {
        let (origin, unit) = match (domain.from().finite(), domain.to().finite()) {
            (Some(a), Some(b)) => (a.clone(), b - a),
            (Some(a), None) => (a.clone(), scale.clone()),
            (None, Some(b)) => (b.clone(), -&scale),
            (None, None) => (shift, scale.clone()),
        };
        Self(Arc::new(Parts {
            map,
            domain,
            scale,
            origin,
            unit,
        }))
    }

    /// The same with another scale, which must be 1 on a finite interval.
    pub(crate) fn scaled(&self, scale: &Real) -> Self {
        let (domain, origin) = (self.domain().clone(), self.origin().clone());
        Self::laid(self.map(), domain, scale.clone(), origin)
    }

    /// The same with another origin, if the interval is the whole line.
    pub(crate) fn shifted(&self, shift: Real) -> Self {
        let (domain, scale) = (self.domain().clone(), self.scale().clone());
        Self::laid(self.map(), domain, scale, shift)
    }

    pub(crate) fn map(&self) -> Map {
        self.0.map
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.0.domain
    }

    pub(crate) fn scale(&self) -> &Real {
        &self.0.scale
    }

    pub(crate) fn origin(&self) -> &Real {
        &self.0.origin
    }

    pub(crate) fn unit(&self) -> &Real {
        &self.0.unit
    }

    /// The end of the interval on one of the [`SIDES`].
    pub(crate) fn end(&self, side: usize) -> &Endpoint {
        let (from, to) = (self.domain().from(), self.domain().to());
        let is_reflected = from.finite().is_none() && to.finite().is_some();
        if (side == 0) == is_reflected {
            to
        } else {
            from
        }
    }

    /// The upper end of a finite interval, from which the points near it are measured.
    fn far_end(&self) -> Option<&Real> {
        self.end(1).finite()
    }

    /// u as a formula in t.
    pub(crate) fn standard(&self, t: &Expr) -> Expr {
        &(t - &self.origin().clone().into()) / &self.unit().clone().into()
    }

    /// The scale of the [`local`](Self::local) variable.
    pub(crate) fn local_scale(&self, side: usize) -> Real {
        let size = self.far_end().map_or(self.scale(), |_| self.unit());
        match self.map().facts().approaches[side] {
            Approach::Power(factor) => Real::from(factor).over(size).expect("a scale is above 0"),
            _ => size.clone(),
        }
    }

    /// One of the [`SIDES`] in its local variable, which is printed as `name`.
    pub(crate) fn local(&self, side: usize, name: &str) -> Local {
        let (s, approach) = (Expr::variable(name), self.map().facts().approaches[side]);
        let (distance, tail) = match approach {
            Approach::Finite => (s, Side::Left),
            Approach::Exponential => (s, Side::Right),
            Approach::Power(_) => (&Expr::from(1) / &s, Side::Left),
        };
        let base = Expr::from(self.end(side).finite().unwrap_or(self.origin()).clone());
        let is_upper = self.end(side) == self.domain().to();
        let t = if is_upper == (approach == Approach::Finite) {
            &base - &distance
        } else {
            &base + &distance
        };
        Local {
            t,
            side: tail,
            scale: self.local_scale(side),
        }
    }

    /// Whether the origin or a finite end is not 0.
    pub(crate) fn may_lose_bits(&self) -> bool {
        !self.origin().is_zero() || self.far_end().is_some()
    }

    /// About how many more bits t needs than u, so that its distance from a finite end keeps its
    /// digits where Re y is `y`.
    pub(crate) fn lost_bits(&self, y: f64) -> u32 {
        let end = self.end(usize::from(y > 0.0)).finite();
        let base = end.unwrap_or(self.origin());
        if base.is_zero() {
            return 0;
        }
        let offset = base.to_ball(53).mag().log2() - self.unit().to_ball(53).mag().log2();
        let depth = end.map_or(0.0, |_| y.abs() * LOG2_E);
        (offset + depth).clamp(0.0, MOST_LOST_BITS) as u32
    }

    /// Encloses `base` + unit·`u`, with `extra` more bits than u has.
    fn moved(&self, base: &Real, u: &Ball, extra: u32) -> Ball {
        let stretched = if self.unit().is_one() {
            u.clone()
        } else {
            u * self.unit().to_ball(u.precision())
        };
        if base.is_zero() {
            return stretched;
        }
        base.to_ball((u.precision() + extra).next_multiple_of(64)) + stretched
    }

    /// The point with this x.
    pub(crate) fn at(&self, x: &Ball) -> Locus {
        let y = self.map().inner().apply(x);
        let u = self.map().outer(&y);
        self.with_value(&y, u)
    }

    /// The point with this y, given u.
    pub(super) fn with_value(&self, y: &Ball, u: Ball) -> Locus {
        let extra = self.lost_bits(y.midpoint().to_f64());
        let rest = self.far_end().map(|_| self.map().outer(&-y));
        let t = match self.far_end().zip(rest.as_ref()) {
            Some((end, rest)) if y.is_positive() => self.moved(end, &-rest, extra),
            _ => self.moved(self.origin(), &u, extra),
        };
        let y = Interval::from_ball(y);
        Locus { t, u, rest, y }
    }

    /// Encloses `distance`/unit.
    fn in_units(&self, distance: Ball) -> Ball {
        if self.unit().is_one() {
            return distance;
        }
        let unit = self.unit().to_ball(distance.precision());
        distance / unit
    }

    /// The point with this t.
    pub(crate) fn locate(&self, t: Ball) -> Locus {
        let from = |end: &Real| {
            if end.is_zero() {
                t.clone()
            } else {
                &t - end.to_ball(t.precision())
            }
        };
        let u = self.in_units(from(self.origin()));
        let rest = self.far_end().map(|end| -self.in_units(from(end)));
        self.located(t, u, rest)
    }

    /// The same for an exact t, whose distances from the ends lose nothing.
    pub(crate) fn locate_exactly(&self, t: &Real, precision: u32) -> Locus {
        let part = |distance: Real| self.in_units(distance.to_ball(precision));
        let u = part(t - self.origin());
        let rest = self.far_end().map(|end| part(end - t));
        let extra = self.lost_bits(0.0);
        self.located(t.to_ball(precision + extra), u, rest)
    }

    fn located(&self, t: Ball, u: Ball, rest: Option<Ball>) -> Locus {
        let y = if self.map().has_theorem() {
            Interval::INDETERMINATE
        } else {
            self.y_of(&u, rest.as_ref())
        };
        Locus { t, u, rest, y }
    }

    /// Holds y for those points of the ball that lie in the interval.
    fn y_of(&self, u: &Ball, rest: Option<&Ball>) -> Interval {
        let (map, rest) = (self.map(), rest.cloned().unwrap_or_else(|| -u + 1.0));
        let quick = map.outer_inverse(&Interval::from_ball(u), || Interval::from_ball(&rest));
        if quick.is_finite() && quick.width() < 1e-3 {
            return quick;
        }
        // The inverse rises with u, and an end outside its domain gives an infinity.
        let y = |u: rug::Float, rest: rug::Float| {
            let short = |x: rug::Float| Ball::from(x).with_precision(64);
            map.outer_inverse(&short(u), || short(rest)).bounds()
        };
        Interval::between(y(u.lower(), rest.upper()).0, y(u.upper(), rest.lower()).1)
    }

    /// The point's distances from the finite ends, in units.
    pub(crate) fn gaps<'a>(&self, locus: &'a Locus) -> impl Iterator<Item = &'a Ball> {
        let first = (self.map().facts().extent != Extent::Line).then_some(&locus.u);
        first.into_iter().chain(&locus.rest)
    }

    /// Encloses x at the point, in either back end.
    pub(crate) fn x_of<E: Enclosure>(&self, locus: &Locus) -> E {
        let u = E::from_ball(&locus.u);
        let rest = || locus.rest.as_ref().map_or_else(E::zero, E::from_ball);
        let map = self.map();
        map.inner().inverse(map.outer_inverse(&u, rest))
    }

    /// Encloses t on a box, given u there.
    pub(crate) fn on_box<E: Enclosure>(&self, image: &Image<E>, u: &Complex<E>) -> Complex<E> {
        let precision = u.re.precision();
        let (base, offset) = match self.far_end().filter(|_| image.right) {
            Some(end) => {
                let (y, right) = (-image.y.clone(), false);
                (end, -self.map().outer_on_box(&Image { y, right }))
            }
            None => (self.origin(), u.clone()),
        };
        let t = offset.scale(&self.unit().to(precision));
        if base.is_zero() {
            return t;
        }
        t + &Complex::real(base.to(precision))
    }

    /// Encloses t at the points ζ of a box in the upper half of the widest strip.
    pub(crate) fn at_box<E: Enclosure>(&self, zeta: &Complex<E>) -> Complex<E> {
        let image = self.map().image(zeta);
        self.on_box(&image, &self.map().outer_on_box(&image))
    }

    /// Encloses y by principal values on the box t = `anchor` + `offset`.
    pub(crate) fn y_on_box<E: Enclosure>(&self, anchor: &Real, offset: &Complex<E>) -> Complex<E> {
        let precision = offset.re.precision();
        let per_unit = self.unit().to::<E>(precision).inv();
        let from = |end: &Real| {
            (offset.clone() + &Complex::real((anchor - end).to(precision))).scale(&per_unit)
        };
        let u = from(self.origin());
        let rest = self.far_end().map_or_else(|| u.clone(), |end| -from(end));
        self.map().outer_inverse_on_box(&u, &rest)
    }
}
