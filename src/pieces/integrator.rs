//! The request for an integral in pieces, or for a transform.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::antiderivative::{Antiderivative, Problem, Values};
use super::goal::Goal;
use super::plan::Transform;
use super::point::{ComplexPoint, ToComplexPoint};
use super::results::{PiecewiseIntegral, Transformed};
use super::rule::Progress;
use super::solve::{Solver, WORK};
use crate::arith::{Elementary, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr, Formula, ToEndpoint, ToReal};
use crate::tail::Budget;
use crate::theory::Tolerance;

/// Proved integrals of a formula over any interval, its Laplace transform, and the inverse of a
/// transform. It needs no hint: it finds singular points, kinks and the behaviour at each end.
///
/// By default the interval is (0, ∞), and a result has a radius of at most 10⁻¹², and 12
/// significant digits where those can be had.
///
/// ```
/// use certsinc::{Formula, Integrator};
///
/// let f = Formula::parse("log(cos(x))")?;
/// let integral = Integrator::new(&f).over(0, "pi/2").digits(30).integral()?;
/// assert!(integral.to_string().starts_with("[-1.088793045151801065250344449118"));
///
/// let transform = Formula::parse("1/sqrt(s^2+1)")?;
/// let bessel = Integrator::new(&transform).digits(20).inverse_laplace([1])?;
/// assert!(bessel[0].to_string().starts_with("[0.7651976865579665514"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[must_use]
pub struct Integrator<'a> {
    formula: &'a Formula,
    ends: [Endpoint; 2],
    absolute: Option<Mag>,
    relative: Option<Mag>,
    progress: Option<Progress<'a>>,
    /// The first setting that was wrong.
    error: Option<Error>,
}

impl<'a> Integrator<'a> {
    /// Starts a request for `formula`.
    pub fn new(formula: &'a Formula) -> Self {
        Self {
            formula,
            ends: [Real::from(0).into(), Endpoint::Infinity],
            absolute: None,
            relative: None,
            progress: None,
            error: None,
        }
    }

    fn with<T>(mut self, setting: Result<T>, set: impl FnOnce(&mut Self, T)) -> Self {
        match setting {
            Ok(value) => set(&mut self, value),
            Err(error) => self.error = self.error.or(Some(error)),
        }
        self
    }

    /// The limits. If `from` lies above `to`, the integral changes its sign.
    pub fn over(self, from: impl ToEndpoint, to: impl ToEndpoint) -> Self {
        let ends = from
            .to_endpoint()
            .and_then(|from| Ok([from, to.to_endpoint()?]));
        self.with(ends, |request, ends| request.ends = ends)
    }

    /// Asks for a radius of at most 10^−`digits`, everything included.
    pub fn digits(self, digits: u32) -> Self {
        self.with(Tolerance::digits(digits), |request, x| {
            request.absolute = Some(x.radius())
        })
    }

    /// Asks for a radius of at most `tolerance`, everything included.
    pub fn tolerance(self, tolerance: impl ToReal) -> Self {
        let tolerance = tolerance.to_real().and_then(|x| Tolerance::new(&x));
        self.with(tolerance, |request, x| request.absolute = Some(x.radius()))
    }

    /// Asks for a radius of at most `share` times the size of the true value. If an absolute
    /// tolerance is given too, meeting either is enough.
    pub fn relative_tolerance(self, share: impl ToReal) -> Self {
        let share = share.to_real().and_then(|x| Tolerance::new(&x));
        self.with(share, |request, x| {
            request.relative = Some(x.radius().min(Mag::pow2(-1)))
        })
    }

    /// Calls `report(done, total)` as the work goes on, from any thread. The counts start again
    /// with each round that a tolerance takes.
    pub fn progress(mut self, report: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        self.progress = Some(report);
        self
    }

    fn solver(&mut self) -> Result<Solver<'a>> {
        self.error.take().map_or(Ok(()), Err)?;
        if self.formula.may_mean_e_as_variable() {
            return Err(Error::Invalid(
                "`E` is Euler's number, so this formula has no variable; use another letter for \
                 the variable, or write `e` for the number"
                    .to_owned(),
            ));
        }
        let is_default = self.absolute.is_none() && self.relative.is_none();
        let default = is_default
            .then(|| Tolerance::digits(Tolerance::DEFAULT_DIGITS))
            .transpose()?;
        let default = default.map(Tolerance::radius);
        Ok(Solver {
            goal: Goal {
                absolute: self.absolute.or(default),
                relative: self.relative.or(default),
                is_default,
                has_special: self.formula.expr().has_special(),
            },
            variable: self.formula.variable(),
            progress: self.progress,
        })
    }

    /// Encloses the integral. Where it is improper, each side of each singular point must converge.
    ///
    /// # Errors
    /// If a setting is out of range, the integral is proved to diverge, no proof is found, or the
    /// tolerance cannot be met. The message then gives the best enclosure, if there is one.
    pub fn integral(mut self) -> Result<PiecewiseIntegral> {
        let (solver, f) = (self.solver()?, self.formula.expr().normalised());
        Ok(solver.integrals(&[f], &self.ends)?.remove(0))
    }

    fn problem(mut self) -> Result<Problem> {
        let Solver { goal, variable, .. } = self.solver()?;
        let [from, to] = &self.ends;
        if from.compare(to).is_none_or(|order| order.is_ge()) {
            return Err(Error::Invalid(format!(
                "an antiderivative needs its first limit below its second, and they are {from} and {to}"
            )));
        }
        Ok(Problem {
            f: self.formula.expr().normalised(),
            variable: variable.to_owned(),
            ends: self.ends,
            goal,
        })
    }

    /// Makes the integral from the first limit as a function of its upper one, to be evaluated at
    /// many points. It need not converge at the second limit.
    ///
    /// # Errors
    /// If a setting is out of range, or the integral is not found even near the first limit.
    pub fn antiderivative(self) -> Result<Antiderivative> {
        Antiderivative::new(self.problem()?)
    }

    /// Encloses the integral from the first limit up to each point, by the cheapest way. Nothing
    /// beyond the last point is looked at.
    ///
    /// # Errors
    /// If a point lies outside the interval, or as for [`integral`](Self::integral).
    pub fn antiderivative_at<P: ToReal>(
        self,
        points: impl IntoIterator<Item = P>,
    ) -> Result<Values> {
        Ok(Values::new(self.problem()?.values(&reals(points)?, false)?))
    }

    /// Encloses the points at which the antiderivative reaches each share of the whole integral.
    /// The tolerances are for those points.
    ///
    /// # Errors
    /// If a share is not between 0 and 1, the integrand is not proved to be nowhere negative, or as
    /// for [`integral`](Self::integral).
    pub fn quantiles<P: ToReal>(self, shares: impl IntoIterator<Item = P>) -> Result<Values> {
        Ok(Values::new(self.problem()?.quantiles(&reals(shares)?)?))
    }

    /// Encloses the integral of f(t)·e^(−st) at each point s, which may be complex. At an imaginary
    /// point, over the whole line, that is the Fourier transform.
    ///
    /// # Errors
    /// As for [`integral`](Self::integral), at the first point that fails.
    pub fn laplace<P: ToComplexPoint>(
        mut self,
        points: impl IntoIterator<Item = P>,
    ) -> Result<Vec<Transformed>> {
        let (solver, f) = (self.solver()?, self.formula.expr().normalised());
        let points = points
            .into_iter()
            .map(|s| s.to_complex_point())
            .collect::<Result<Vec<_>>>()?;
        let (t, ends) = (Expr::variable(solver.variable), &self.ends);
        each(solver, "s", &points, |solver, s: &ComplexPoint| {
            let [decay, angle] = [s.re(), s.im()].map(|x| &t * &(-x).into());
            let damped = &f * &decay.call(Elementary::Exp);
            let waves = [Elementary::Cos, Elementary::Sin].map(|wave| &damped * &angle.call(wave));
            solver.integrals(&waves[..if s.is_real() { 1 } else { 2 }], ends)
        })
    }

    /// Takes the formula for a Laplace transform, and encloses its inverse at each time t > 0. All
    /// times share one proof. The limits play no part.
    ///
    /// # Errors
    /// If a time is not positive, the transform is not proved to lie in the method's class, or the
    /// tolerance cannot be met.
    pub fn inverse_laplace<P: ToReal>(
        mut self,
        times: impl IntoIterator<Item = P>,
    ) -> Result<Vec<Transformed>> {
        let solver = self.solver()?;
        let times = reals(times)?;
        if let Some(t) = times.iter().find(|t| !t.is_positive()) {
            return Err(Error::out_of_range("the time", t, "above 0"));
        }
        let latest = times.iter().map(Real::to_f64).fold(0.0, f64::max);
        let transform = Transform::new(
            &self.formula.expr().normalised(),
            latest,
            &Budget::new(WORK),
        )?;
        each(solver, "t", &times, |solver, t| {
            solver.solve(&[&|planner| transform.plan(planner, t)])
        })
    }
}

fn reals<P: ToReal>(points: impl IntoIterator<Item = P>) -> Result<Vec<Real>> {
    points.into_iter().map(|point| point.to_real()).collect()
}

/// The values at all points, on all cores. An error names the first point that fails.
fn each<P: Sync + std::fmt::Display>(
    solver: Solver,
    name: &str,
    points: &[P],
    value: impl Fn(&Solver, &P) -> Result<Vec<PiecewiseIntegral>> + Sync,
) -> Result<Vec<Transformed>> {
    if let [only] = points {
        return Ok(vec![Transformed::new(&value(&solver, only)?)]);
    }
    let quiet = Solver {
        progress: None,
        ..solver
    };
    let (done, failed) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
    let at = |(i, point): (usize, &P)| {
        let outcome = (i < failed.load(Relaxed)).then(|| value(&quiet, point))?;
        if outcome.is_err() {
            failed.fetch_min(i, Relaxed);
        }
        solver
            .progress
            .inspect(|report| report(done.fetch_add(1, Relaxed) + 1, points.len()));
        Some(
            outcome
                .map(|parts| Transformed::new(&parts))
                .map_err(|error| error.at(name, point)),
        )
    };
    let outcomes: Vec<_> = points.par_iter().enumerate().filter_map(at).collect();
    outcomes.into_iter().collect()
}
