//! The Sinc approximant: samples and an error bound, evaluated anywhere.

use num_traits::Zero;
use rayon::prelude::*;
use rug::Float;

use super::sum::sinc_sum;
use super::{Builder, Point, Value};
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::error::{Error, Result};
use crate::theory::{Bound, Function, Grid, Hypotheses, Purpose, Strip, Tolerance, admit};

/// The bits that the sum may lose to rounding, as a guide in choosing the precision.
const LOST_BITS: f64 = 7.0;

/// A certified stand-in for a function on (0, ∞).
///
/// It keeps the samples and never calls the function again.
///
/// ```
/// use certsinc::{Approximant, Example};
///
/// let f2 = Approximant::builder(&Example::F2).digits(30).build()?;
/// let value = f2.eval("1.5")?;
/// assert!(value.to_string().starts_with("[0.1966674142546793044686542053"));
/// assert!(value.enclosure().radius() <= 1e-30);
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Approximant {
    hypotheses: Hypotheses,
    grid: Grid,
    /// g at the nodes, from k = −M on.
    samples: Vec<Ball>,
    /// The same in binary64, when that is the working precision.
    short_samples: Vec<Interval>,
    bound: Mag,
    precision: u32,
    /// Whether the caller fixed the precision, so that it may not be raised.
    fixed_precision: bool,
    tolerance: Option<Tolerance>,
}

impl Approximant {
    /// Starts building one for `function`.
    pub fn builder(function: &dyn Function) -> Builder<'_> {
        Builder::new(function)
    }

    /// Makes one from enclosures of f at the nodes of `grid`, from k = −M to N.
    ///
    /// # Errors
    /// If the grid does not suit the hypotheses or the bound, the count is wrong, or a sample is
    /// not finite or contradicts the constants.
    pub fn from_samples(
        hypotheses: Hypotheses,
        grid: Grid,
        samples: Vec<Ball>,
        bound: Bound,
    ) -> Result<Self> {
        let hypotheses = hypotheses.applied_to(None);
        hypotheses.require_vanishing()?;
        if !grid.suits(&hypotheses) {
            return Err(Error::Invalid(
                "the grid was made for another map or scale; make it from these hypotheses"
                    .to_owned(),
            ));
        }
        if samples.len() != grid.samples() {
            let (given, needed) = (samples.len(), grid.samples());
            return Err(Error::Invalid(format!(
                "there are {given} samples, and the grid has {needed} nodes; give one for each"
            )));
        }
        let error = match bound {
            Bound::Theorem => grid.theorem_error(&hypotheses)?,
            Bound::Sharp => grid.sharp_error(
                &hypotheses,
                &Strip::measure(&hypotheses, Purpose::Values, None),
                None,
            )?,
        };
        let remainder = |(k, mut sample): (i64, Ball)| {
            if let Some(ends) = hypotheses.ends() {
                sample = &sample - ends.at(&grid.node(k, sample.precision() + 16));
            }
            admit(
                &grid,
                k,
                &sample,
                hypotheses.envelope(&grid.unscaled_node(k, 64)),
            )
        };
        let samples = grid
            .indices()
            .zip(samples)
            .map(remainder)
            .collect::<Result<_>>()?;
        Self::assemble(hypotheses, grid, samples, error, None, None)
    }

    /// Chooses the working precision for checked samples of g, whose sum errs by at most `bound`.
    pub(super) fn assemble(
        hypotheses: Hypotheses,
        grid: Grid,
        samples: Vec<Ball>,
        bound: Mag,
        precision: Option<u32>,
        tolerance: Option<Tolerance>,
    ) -> Result<Self> {
        let ends = hypotheses
            .ends()
            .into_iter()
            .flat_map(|ends| [ends.at_zero(), ends.at_infinity()]);
        let sizes = samples
            .iter()
            .map(Ball::mag)
            .chain(ends.map(|x| x.to_ball(53).mag()));
        let largest = sizes.fold(Mag::TINY, Mag::max);
        let widest = samples.iter().map(Ball::rad).fold(Mag::ZERO, Mag::max);
        // Without a tolerance, rounding should stay well below the errors that are there already.
        let room = tolerance.map_or(bound.max(widest).scaled(-10), |tolerance| {
            tolerance.radius().sub_lower(bound)
        });
        let needed =
            (largest.log2() - room.max(Mag::TINY).log2() + LOST_BITS).clamp(0.0, 1e6) as u32;
        if let (Some(bits), Some(tolerance)) =
            (precision.filter(|bits| bits + 4 < needed), tolerance)
        {
            return Err(too_few_bits(bits, tolerance, needed + 8));
        }
        let fits_binary64 = needed <= 53 && largest.log2().abs() < 800.0;
        let guard = grid.samples().ilog2() + if tolerance.is_some() { 4 } else { 20 };
        let working = precision.unwrap_or(if fits_binary64 {
            53
        } else {
            (needed + guard).next_multiple_of(64)
        });
        let short_samples = samples
            .iter()
            .filter(|_| working == 53)
            .map(Interval::from_ball)
            .collect();
        Ok(Self {
            hypotheses,
            grid,
            samples,
            short_samples,
            bound,
            precision: working,
            fixed_precision: precision.is_some(),
            tolerance,
        })
    }

    /// The constants, and what they rest on.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.hypotheses
    }

    /// The nodes.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Enclosures of the scaled remainder g at the nodes, from k = −M to N.
    pub fn samples(&self) -> &[Ball] {
        &self.samples
    }

    /// A bound on the distance between f and the exact sum, at every t > 0.
    pub fn bound(&self) -> Float {
        self.bound.to_float()
    }

    /// The working precision in bits.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Encloses f(t). At t = 0 it gives the limit.
    ///
    /// # Errors
    /// If t is negative or not a number, or a precision that was fixed misses the tolerance.
    pub fn eval(&self, t: impl Point) -> Result<Value> {
        let mut precision = self.precision;
        loop {
            let value = self.at(&t.enclose(precision)?, precision)?;
            let Some(tolerance) = self
                .tolerance
                .filter(|tolerance| t.is_exact() && value.enclosure.rad() > tolerance.radius())
            else {
                return Ok(value);
            };
            if self.fixed_precision || precision > 4 * self.precision {
                return Err(too_few_bits(precision, tolerance, precision + 32));
            }
            precision += self.precision.max(75);
        }
    }

    /// Encloses f at each point, on all cores. The results do not depend on the number of threads.
    ///
    /// # Errors
    /// That of the first point at which [`eval`](Self::eval) fails.
    pub fn eval_many<P: Point>(&self, points: &[P]) -> Result<Vec<Value>> {
        points
            .par_iter()
            .map(|t| self.eval(t))
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }

    fn at(&self, t: &Ball, precision: u32) -> Result<Value> {
        if t.lower() < 0 {
            return Err(Error::Point(format!(
                "t = {t} reaches below 0; give a point with t ≥ 0"
            )));
        }
        let u = t / self.hypotheses.scale().to_ball(precision);
        let (sum, remainder) = if t.is_zero() {
            (t.clone(), t.clone())
        } else {
            let sum = self.sum(&u, precision);
            let allowed = Ball::around_zero(self.hypotheses.envelope(&u), precision);
            let remainder = sum
                .clone()
                .widened(self.bound)
                .intersect(&allowed)
                .ok_or_else(|| {
                    Error::Refuted(format!(
                        "at t = {t} the samples give a value that the constants do not allow"
                    ))
                })?;
            (sum, remainder)
        };
        let ends = self
            .hypotheses
            .ends()
            .map_or_else(Ball::zero, |ends| ends.at(t));
        let status = self.hypotheses.status();
        Ok(Value {
            enclosure: remainder + &ends,
            sum: Some(sum + ends),
            bound: self.bound,
            status,
        })
    }

    /// Encloses the truncated sum at u = t/c.
    fn sum(&self, u: &Ball, precision: u32) -> Ball {
        let first = *self.grid.indices().start();
        if precision == 53 && u.mig() > Mag::pow2(-1000) && u.mag() < Mag::pow2(900) {
            let s = self.grid.position(&Interval::from_ball(u));
            return sinc_sum(&self.short_samples, first, &s).to_ball();
        }
        sinc_sum(&self.samples, first, &self.grid.position(u))
    }
}

fn too_few_bits(bits: u32, tolerance: Tolerance, enough: u32) -> Error {
    Error::Tolerance(format!(
        "a precision of {bits} bits is too little for the tolerance {tolerance}; use {enough} bits, or let it be chosen"
    ))
}
