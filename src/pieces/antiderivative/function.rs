//! The public face of an antiderivative.

use rayon::prelude::*;

use super::curve::Curve;
use super::values::Problem;
use crate::approx::Point;
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, ToReal};
use crate::pieces::goal::Goal;
use crate::pieces::plan::Turning;
use crate::pieces::solve::WORK;
use crate::theory::Status;

/// Enclosures at several points, in their order.
#[derive(Clone, Debug)]
pub struct Values {
    enclosures: Vec<Ball>,
    samples: usize,
}

impl Values {
    pub(crate) fn new((enclosures, samples): (Vec<Ball>, usize)) -> Self {
        Self {
            enclosures,
            samples,
        }
    }

    /// One for each point.
    pub fn enclosures(&self) -> &[Ball] {
        &self.enclosures
    }

    /// The values of the integrand that they took.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// What they rest on. Pieces take nothing on trust.
    pub fn status(&self) -> Status {
        Status::Proved
    }
}

/// The integral of a formula from its first limit up to any point, made by
/// [`Integrator::antiderivative`](crate::Integrator::antiderivative).
///
/// It is a table of short polynomials, so a value takes a look-up and a few products. A point that
/// no polynomial covers, as in an oscillating tail, takes an integral of its own.
///
/// ```
/// use certsinc::{Formula, Integrator};
///
/// let density = Formula::parse("exp(-x^2/2)/sqrt(2*pi)")?;
/// let normal = Integrator::new(&density).over("-inf", "inf").digits(20).antiderivative()?;
/// assert!(normal.eval("1.96")?.to_string().starts_with("[0.9750021048517795658"));
/// assert!(normal.quantiles(["0.975"])?[0].to_string().starts_with("[1.959963984540054235"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Antiderivative {
    problem: Problem,
    /// `None` if the integral over the whole interval was not found.
    curve: Option<Curve>,
}

impl Antiderivative {
    pub(crate) fn new(problem: Problem) -> Result<Self> {
        let zero = Ball::from_f64(0.0, 53);
        let curve = problem.curve(
            problem.curve_goal(),
            problem.ends.each_ref(),
            &zero,
            Turning::Tails,
            WORK,
        );
        if curve.is_err() {
            // Only the first limit must be one at which the integral converges.
            let near = match problem.ends.each_ref().map(Endpoint::finite) {
                [Some(a), Some(b)] => a + &(&(b - a) * &Real::ratio(1, 1 << 20)),
                [Some(a), None] => a + &Real::ratio(1, 1 << 20),
                [None, b] => &b.cloned().unwrap_or_else(|| 0.into()) - &(1 << 10).into(),
            };
            let rough = Goal {
                absolute: Some(Mag::ONE),
                ..Goal::relative(Mag::pow2(-4))
            };
            problem.between(rough, &problem.ends[0], &near.into())?;
        }
        Ok(Self {
            curve: curve.ok(),
            problem,
        })
    }

    /// The first limit, at which it is 0.
    pub fn from(&self) -> &Endpoint {
        &self.problem.ends[0]
    }

    /// The end of its interval.
    pub fn to(&self) -> &Endpoint {
        &self.problem.ends[1]
    }

    /// Holds the integral over the whole interval. It is `None` if that was not proved to exist.
    pub fn total(&self) -> Option<&Ball> {
        self.curve.as_ref().map(|curve| &curve.total)
    }

    /// The values of the integrand that its polynomials took.
    pub fn samples(&self) -> usize {
        self.curve.as_ref().map_or(0, |curve| curve.samples)
    }

    /// What its values rest on. Pieces take nothing on trust.
    pub fn status(&self) -> Status {
        Status::Proved
    }

    /// The value from the polynomials, or the exact point if they cannot give it.
    fn look_up(&self, point: &dyn Point) -> Result<Result<Ball, Real>> {
        let t = point.enclose(self.curve.as_ref().map_or(64, |curve| curve.bits + 8))?;
        let quick = self.curve.as_ref().and_then(|curve| curve.inside(&t));
        if let Some(value) = quick.filter(|value| self.problem.accepts(value)) {
            return Ok(Ok(value));
        }
        let exact = point.exact();
        let ends = [t.lower(), t.upper()].map(|x| Real::from_float(&x));
        for t in exact.as_ref().map_or_else(
            || ends.iter().map(Option::as_ref).collect(),
            |t| vec![Some(t)],
        ) {
            self.problem.admit(
                t.ok_or_else(|| Error::Point("the point is too large or too small".into()))?,
            )?;
        }
        if exact
            .as_ref()
            .is_some_and(|t| Some(t) == self.from().finite())
        {
            return Ok(Ok(Ball::from_f64(0.0, 53)));
        }
        let value = self
            .curve
            .as_ref()
            .map(|curve| curve.over(point))
            .transpose()?;
        match (value.filter(Ball::is_finite), exact) {
            (Some(value), exact) if exact.is_none() || self.problem.accepts(&value) => {
                Ok(Ok(value))
            }
            (_, Some(t)) => Ok(Err(t)),
            _ => Err(Error::Point(
                "no polynomial covers this interval of points; give single points".into(),
            )),
        }
    }

    /// Encloses the integral up to `t`.
    ///
    /// # Errors
    /// If `t` lies outside the interval, or the integral up to it is not found.
    pub fn eval(&self, t: impl Point) -> Result<Ball> {
        self.look_up(&t)?
            .or_else(|t| Ok(self.problem.values(&[t], true)?.0.remove(0)))
    }

    /// As [`eval`](Self::eval) at each point, on all cores.
    ///
    /// # Errors
    /// That of the first point that fails.
    pub fn eval_many<P: Point>(&self, points: &[P]) -> Result<Vec<Ball>> {
        let found: Vec<_> = points.par_iter().map(|t| self.look_up(t)).collect();
        let found = found.into_iter().collect::<Result<Vec<_>>>()?;
        let missing: Vec<Real> = found
            .iter()
            .filter_map(|value| value.as_ref().err().cloned())
            .collect();
        let mut others = self
            .problem
            .values(&missing, self.curve.is_some())?
            .0
            .into_iter();
        Ok(found
            .into_iter()
            .filter_map(|value| value.ok().or_else(|| others.next()))
            .collect())
    }

    /// Encloses the integral up to each of the `points` in binary64. Each radius meets the
    /// tolerance, or is a few units in the last place.
    ///
    /// # Errors
    /// If the lengths differ, or as [`eval`](Self::eval).
    pub fn eval_slice(&self, points: &[f64], values: &mut [Interval]) -> Result<()> {
        if points.len() != values.len() {
            let (points, values) = (points.len(), values.len());
            return Err(Error::Invalid(format!(
                "there are {points} points and {values} places for values; give one for each"
            )));
        }
        let goal = self.problem.goal;
        let absolute = goal.absolute.map_or(0.0, |x| 1.99 * x.to_f64());
        let relative = goal
            .relative
            .filter(|_| !goal.is_default)
            .map_or(0.0, |x| 1.99 * x.to_f64());
        let relative = relative.max(32.0 * f64::EPSILON);
        let mut missing = Vec::new();
        for (place, (t, value)) in points.iter().zip(values.iter_mut()).enumerate() {
            *value = self
                .curve
                .as_ref()
                .map_or(Interval::INDETERMINATE, |curve| curve.short(*t));
            let width = value.hi() - value.lo();
            if width > absolute && (width > relative * value.mig() || width == f64::INFINITY) {
                missing.push(place);
            }
        }
        for places in missing.chunks(1 << 16) {
            let others = self.eval_many(
                &places
                    .iter()
                    .map(|&place| points[place])
                    .collect::<Vec<_>>(),
            )?;
            for (&place, value) in places.iter().zip(&others) {
                values[place] = Interval::from_ball(value);
            }
        }
        Ok(())
    }

    /// As [`Integrator::quantiles`](crate::Integrator::quantiles), with this one's settings.
    ///
    /// # Errors
    /// As there.
    pub fn quantiles<P: ToReal>(&self, shares: impl IntoIterator<Item = P>) -> Result<Vec<Ball>> {
        let shares = shares
            .into_iter()
            .map(|p| p.to_real())
            .collect::<Result<Vec<_>>>()?;
        Ok(self.problem.quantiles(&shares)?.0)
    }
}
