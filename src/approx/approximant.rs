//! The Sinc approximant: samples and an error bound, evaluated anywhere.

use std::sync::Arc;

use rug::Float;

use super::sum::Sum;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula};
use crate::plan::{Memory, Settings};
use crate::theory::{Bound, Grid, Hypotheses, Purpose, Strip, Tolerance, admit};

/// The bits that the sum may lose to rounding, as a guide in choosing the precision.
const LOST_BITS: f64 = 7.0;

/// A certified stand-in for a function on an interval.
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
    /// The samples of g, which clones share.
    pub(super) sum: Arc<Sum>,
    pub(super) bound: Mag,
    /// At least the samples and the end values.
    size: Mag,
    precision: u32,
    /// Whether the caller fixed the precision, so that it may not be raised.
    pub(super) fixed_precision: bool,
    tolerance: Option<Tolerance>,
    memory: Memory,
    /// The formula, if it has steps, so that its value at an end need not be its limit.
    pub(super) stepped: Option<Expr>,
}

impl Approximant {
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
        grid.require(&hypotheses)?;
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
            admit(&grid, k, &sample, hypotheses.allowed(&grid.locus(k, 64)))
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
        let guard = grid.samples().ilog2() + if tolerance.is_some() { 4 } else { 20 };
        let working = precision.unwrap_or(if needed <= 53 {
            53
        } else {
            (needed + guard).next_multiple_of(64)
        });
        let first = *grid.indices().start();
        let negligible = tolerance.map_or(bound, |_| room).scaled(-3);
        let sum = Sum::new(samples, first, working, negligible);
        Ok(Self {
            hypotheses,
            grid,
            sum: Arc::new(sum),
            bound,
            size: largest,
            precision: working,
            fixed_precision: precision.is_some(),
            tolerance,
            memory: Memory::DEFAULT,
            stepped: None,
        })
    }

    /// Keeps what it must know of the settings that it was built with.
    pub(super) fn built_with(self, settings: &Settings) -> Self {
        let formula = settings.function.formula().map(Formula::expr);
        Self {
            memory: settings.memory,
            stepped: formula.filter(|f| f.has_steps()).cloned(),
            ..self
        }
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
        self.sum.samples()
    }

    /// A bound on the distance between f and the exact sum, at every t of the interval.
    pub fn bound(&self) -> Float {
        self.bound.to_float()
    }

    /// The working precision in bits.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    pub(super) fn tolerance(&self) -> Option<Tolerance> {
        self.tolerance
    }

    pub(super) fn memory(&self) -> Memory {
        self.memory
    }

    pub(super) fn size(&self) -> Mag {
        self.size
    }

    /// About the largest radius of a value, if rounding costs little.
    pub(super) fn radius(&self) -> Mag {
        let rounding = self.size.scaled(-i64::from(self.precision.max(64)));
        self.bound + self.sum.noise() + rounding
    }
}

pub(super) fn too_few_bits(bits: u32, tolerance: Tolerance, enough: u32) -> Error {
    Error::Tolerance(format!(
        "a precision of {bits} bits is too little for the tolerance {tolerance}; use {enough} bits, or let it be chosen"
    ))
}
