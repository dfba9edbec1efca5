//! An antiderivative on one segment of its interval.

use rug::Float;

use crate::approx::{Point, Row};
use crate::arith::polynomial::{Packed, Polynomial};
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::pieces::plan::Local;

/// What is known of the antiderivative on a segment.
#[derive(Clone, Debug)]
pub(super) enum Body {
    /// It lies in this ball.
    Flat(Ball),
    Curved(Box<Polynomials>),
    /// Nothing: only the integral over all of it was computed.
    Unknown,
}

/// Polynomials on 2ᵈ equal parts of [−1, 1], in u = (x − `centre`)·`scale`.
#[derive(Clone, Debug)]
pub(super) struct Polynomials {
    centre: Ball,
    scale: Ball,
    /// Each with a bound on its derivative in its own variable.
    parts: Vec<(Packed, Mag)>,
    /// The same in binary64.
    pub(super) rows: Vec<Row>,
    /// Holds the centre and the scale times 2ᵈ⁻¹.
    pub(super) short: [Interval; 2],
    /// At least the change of the function over one part's length, at any place.
    steepness: f64,
}

impl Polynomials {
    /// For x from `from` to `to`. `size` bounds the function's derivative in x.
    pub(super) fn new(
        [from, to]: [&Real; 2],
        parts: Vec<Polynomial>,
        size: Mag,
        bits: u32,
    ) -> Self {
        let length = to - from;
        let depth = (from.to_ball(64).mag().log2() - length.to_ball(64).mig().log2()).max(0.0);
        let bits = bits + depth as u32 + parts.len().ilog2() + 8;
        let radius = length.to_ball(bits).scaled(-1);
        let (centre, scale) = (
            from.to_ball(bits) + &radius,
            Ball::from_f64(1.0, bits) / radius,
        );
        let half = parts.len() as f64 / 2.0;
        let short = [&centre, &(&scale * half)].map(Interval::from_ball);
        let steepness = size.over(Mag::from_f64(short[1].mig()));
        let drift = Self::drift(short, half) * steepness;
        let row = |part: &Polynomial| {
            let error = part.error + drift;
            Row::new(&Polynomial {
                error,
                ..part.clone()
            })
        };
        Self {
            centre,
            scale,
            rows: parts.iter().map(row).collect(),
            parts: parts
                .iter()
                .map(|part| (part.packed(), part.slope()))
                .collect(),
            short,
            steepness: steepness.to_f64(),
        }
    }

    /// At least the error of the place (x − c)·k + `half`, which lies from 0 to 2·`half`, if it is
    /// computed in binary64 from the lower ends of c and k.
    fn drift([centre, scale]: [Interval; 2], half: f64) -> Mag {
        let relative = Interval::point(scale.width()) / scale + 3.0 * f64::EPSILON;
        Mag::from_f64((scale * centre.width() * 2.0 + relative * half).mag())
    }

    /// Encloses the values for u from `lo` to `hi`, which lie in [−1, 1].
    fn between(&self, lo: &Float, hi: &Float, bits: u32) -> Ball {
        let count = self.parts.len();
        let place = |u: &Float| ((u.to_f64() + 1.0) / 2.0 * count as f64) as usize;
        let u = Ball::spanning(lo, hi, lo.prec().max(hi.prec()));
        let near = place(lo).saturating_sub(1)..=(place(hi) + 1).min(count - 1);
        let values = near.filter_map(|i| {
            let x = self
                .own(&u, i)
                .intersect(&Ball::around_zero(Mag::ONE, 53))?;
            let centre = x.midpoint().clone().clamp(&-1, &1);
            let (polynomial, slope) = &self.parts[i];
            Some(polynomial.at(&centre, bits).widened(*slope * x.rad()))
        });
        values
            .reduce(|a, b| a.hull(&b))
            .unwrap_or_else(|| Ball::indeterminate(bits))
    }

    /// The variable of the i-th part.
    fn own(&self, u: &Ball, i: usize) -> Ball {
        let count = self.parts.len();
        u.clone().scaled(count.ilog2().into()) + (count as f64 - (2 * i + 1) as f64)
    }

    /// The value, if `x` certainly lies in one part.
    fn inside(&self, x: &Ball, bits: u32) -> Option<Ball> {
        let u = (x - &self.centre) * &self.scale;
        let i = ((u.midpoint().to_f64() + 1.0) / 2.0 * self.parts.len() as f64) as usize;
        let ((polynomial, slope), x) = (self.parts.get(i)?, self.own(&u, i));
        (x.mag() <= Mag::ONE).then(|| polynomial.at(x.midpoint(), bits).widened(*slope * x.rad()))
    }
}

/// The t whose coordinate x, which rises with t, lies between two bounds. x is t itself, or ±w at an end.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub(super) local: Option<Local>,
    /// Enclosures of the bounds on x. `None` is infinite.
    pub(super) bounds: [Option<Ball>; 2],
    /// Holds every t of it.
    pub(super) outer: Interval,
    /// Every t from the first to the second certainly lies in it.
    pub(super) inner: [f64; 2],
    pub(super) body: Body,
}

impl Segment {
    pub(super) fn new(
        local: Option<&Local>,
        bounds: [Option<&Real>; 2],
        body: Body,
        bits: u32,
    ) -> Self {
        let t = |side: usize| {
            let far = if side == 0 {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            };
            let x = bounds[side].map(Real::to_interval);
            match (local, x) {
                (Some(local), x) => local.t_at(x).unwrap_or((far, far)),
                (None, x) => x.map_or((far, far), |x| x.bounds()),
            }
        };
        let (from, to) = (t(0), t(1));
        Self {
            local: local.cloned(),
            bounds: bounds.map(|x| x.map(|x| x.to_ball(bits + x.longest_rational().min(1 << 16)))),
            outer: Interval::between(from.0, to.1),
            inner: [from.1, to.0],
            body,
        }
    }

    /// The value at `t`, if that lies well inside.
    pub(super) fn inside(&self, t: &Ball, near: f64, bits: u32) -> Option<Ball> {
        match (&self.body, &self.local) {
            (Body::Curved(curve), None) => curve.inside(t, bits),
            (Body::Curved(curve), Some(local)) => {
                curve.inside(&local.x_at(&local.distance(t)), bits)
            }
            (Body::Flat(value), _) => {
                let is_narrow = t.rad() <= Mag::from_f64(near).scaled(-52) && near.is_normal();
                let room = near.abs() * 4.0 * f64::EPSILON;
                (is_narrow && self.inner[0] < near - room && near + room < self.inner[1])
                    .then(|| value.clone())
            }
            (Body::Unknown, _) => None,
        }
    }

    /// Encloses the values at those members of the point that lie in the segment. `None` if there
    /// certainly are none.
    pub(super) fn over(&self, point: &dyn Point, t: &Ball, bits: u32) -> Option<Ball> {
        let [mut lo, mut hi] = match &self.local {
            Some(local) => local.x_range(t, point.exact().as_ref())?,
            None => [t.lower(), t.upper()],
        };
        let [from, to] = &self.bounds;
        if from.as_ref().is_some_and(|from| hi < from.lower())
            || to.as_ref().is_some_and(|to| lo > to.upper())
        {
            return None;
        }
        match (&self.body, from.as_ref().zip(to.as_ref())) {
            (Body::Flat(value), _) => Some(value.clone()),
            (Body::Curved(curve), Some((from, to))) => {
                if lo < from.lower() {
                    lo = from.lower();
                }
                if hi > to.upper() {
                    hi = to.upper();
                }
                let u = |x: Float| (Ball::from(x) - &curve.centre) * &curve.scale;
                let [lo, hi] = [u(lo).lower(), u(hi).upper()].map(|u| u.clamp(&-1, &1));
                Some(curve.between(&lo, &hi, bits))
            }
            _ => Some(Ball::indeterminate(bits)),
        }
    }

    /// The value at a `t` between the inner bounds, in binary64. It may be wide or indeterminate.
    #[inline]
    pub(super) fn short(&self, t: f64) -> Interval {
        let Body::Curved(curve) = &self.body else {
            return Interval::INDETERMINATE;
        };
        let (count, [centre, scale]) = (curve.rows.len(), curve.short);
        let half = count as f64 / 2.0;
        let row_at = |place: f64| {
            let i = (place as usize).min(count - 1);
            (i, (2.0 * (place - i as f64) - 1.0).clamp(-1.0, 1.0))
        };
        let Some(local) = &self.local else {
            let place = (t - centre.lo()) * scale.lo() + half;
            let (i, x) = row_at(place);
            return curve.rows[i].at(if place.is_finite() { x } else { f64::NAN });
        };
        let place = (local.short_x(t) - centre) * scale + half;
        let (i, x) = row_at(place.mid());
        let shift = place - (Interval::point(x) + 1.0) * 0.5 - i as f64;
        curve.rows[i].at(x) + Interval::between(-1.0, 1.0) * shift.mag() * curve.steepness
    }
}
