//! From a function and a request to an approximant.

use super::Approximant;
use super::memory::Memory;
use crate::arith::{Ball, Mag};
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::prove::{self, FormulaProbe};
use crate::theory::{
    Bound, Function, Grid, Hypotheses, Map, Probe, Progress, Purpose, Sampler, Sizes, Strip,
    Tolerance, check_precision, place, plan_reach, plan_step,
};

/// Interpolation magnifies the sum's error by less than 2 to this power.
const TABLE_BITS: i64 = 3;

/// The settings for an [`Approximant`]. With none, it has 12 digits under `log1p`.
#[must_use]
pub struct Builder<'a> {
    function: &'a dyn Function,
    map: Option<Map>,
    hypotheses: Option<Hypotheses>,
    n: Option<u64>,
    tolerance: Option<Result<Tolerance>>,
    precision: Option<u32>,
    bound: Option<Bound>,
    memory: Memory,
    room_for_table: bool,
    progress: Option<Progress<'a>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(function: &'a dyn Function) -> Self {
        Self {
            function,
            map: None,
            hypotheses: None,
            n: None,
            tolerance: None,
            precision: None,
            bound: None,
            memory: Memory::DEFAULT,
            room_for_table: false,
            progress: None,
        }
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(self, map: Map) -> Self {
        Self {
            map: Some(map),
            ..self
        }
    }

    /// The constants. Without them, an example uses its published ones and a formula is proved.
    pub fn hypotheses(self, hypotheses: Hypotheses) -> Self {
        Self {
            hypotheses: Some(hypotheses),
            ..self
        }
    }

    /// Uses the theorem's grid for this n.
    pub fn n(self, n: u64) -> Self {
        Self { n: Some(n), ..self }
    }

    /// Asks for a radius of at most 10^−`digits` at every point, everything included.
    pub fn digits(self, digits: u32) -> Self {
        Self {
            tolerance: Some(Tolerance::digits(digits)),
            ..self
        }
    }

    /// Asks for a radius of at most `tolerance` at every point, everything included.
    pub fn tolerance(self, tolerance: impl ToReal) -> Self {
        Self {
            tolerance: Some(tolerance.to_real().and_then(|x| Tolerance::new(&x))),
            ..self
        }
    }

    /// Fixes the working precision. Up to 53 bits means binary64. By default it is chosen, and
    /// raised for a point that needs it.
    pub fn precision(self, bits: u32) -> Self {
        Self {
            precision: Some(bits),
            ..self
        }
    }

    /// The error bound: by default the theorem's if n is given, and otherwise the sharp one.
    pub fn bound(self, bound: Bound) -> Self {
        Self {
            bound: Some(bound),
            ..self
        }
    }

    /// Leaves room in the tolerance for a [`table`](Approximant::table), by planning for an eighth
    /// of it. At 12 digits that takes about 13% more samples, and at 100 digits 2%.
    pub fn room_for_table(self) -> Self {
        Self {
            room_for_table: true,
            ..self
        }
    }

    /// Refuses samples, or a table, that would take more than `bytes`. The default is 1 GiB.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self {
            memory: Memory(bytes),
            ..self
        }
    }

    /// Calls `report(done, total)` after each sample, from any thread.
    pub fn progress(self, report: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        Self {
            progress: Some(report),
            ..self
        }
    }

    /// Proves what is missing, chooses the grid and takes the samples.
    ///
    /// # Errors
    /// If a setting is out of range, no proof is found, a sample fails or contradicts the
    /// constants, the tolerance cannot be met as asked, or the memory limit would be passed.
    pub fn build(mut self) -> Result<Approximant> {
        let tolerance = match (self.tolerance.take(), self.n) {
            (None, None) => Some(Tolerance::digits(Tolerance::DEFAULT_DIGITS)?),
            (tolerance, _) => tolerance.transpose()?,
        };
        let precision = self.precision.map(check_precision).transpose()?;
        let hypotheses = prove::settle(
            self.function,
            self.map,
            self.hypotheses.take(),
            Purpose::Values,
            self.n,
        )?;
        hypotheses.require_vanishing()?;
        let room = if self.room_for_table { TABLE_BITS } else { 0 };
        let planned = tolerance.map(|tolerance| tolerance.scaled(-room));
        let (grid, bound) = self.grid(&hypotheses, planned)?;
        if !bound.is_finite() {
            return Err(Error::Limit(
                "the error bound overflows; use smaller constants".to_owned(),
            ));
        }
        let slack = planned.map(|tolerance| tolerance.radius().sub_lower(bound));
        if let (Some(tolerance), Some(Mag::ZERO)) = (tolerance, slack) {
            let part = if self.room_for_table {
                "what a table leaves of "
            } else {
                ""
            };
            return Err(Error::Tolerance(format!(
                "the error bound at this n exceeds {part}the tolerance {tolerance}; raise n, or leave it out"
            )));
        }
        let size = Mag::exp(hypotheses.ln_k());
        let unit = size
            .min(Mag::ONE)
            .scaled(-i64::from(precision.unwrap_or(53)) - 5);
        let target = match (slack, precision) {
            (Some(slack), None) => slack.scaled(-8),
            (Some(slack), Some(_)) => slack.scaled(-8).min(unit),
            (None, Some(_)) => unit,
            (None, None) => bound.scaled(-36).min(unit),
        };
        self.check_memory(&grid, size.log2() - target.log2())?;
        let samples = self.samples(&hypotheses, &grid, target, slack)?;
        Approximant::assemble(hypotheses, grid, samples, bound, precision, tolerance)
            .map(|approximant| approximant.limited_to(self.memory))
    }

    /// The grid and its error bound.
    fn grid(&self, hypotheses: &Hypotheses, tolerance: Option<Tolerance>) -> Result<(Grid, Mag)> {
        let kind = self.bound.unwrap_or(if self.n.is_some() {
            Bound::Theorem
        } else {
            Bound::Sharp
        });
        let target = tolerance.map_or(Mag::ONE, Tolerance::for_method);
        if kind == Bound::Theorem {
            let grid = Grid::theorem(
                hypotheses,
                self.n.map_or_else(|| hypotheses.least_n(target), Ok)?,
            )?;
            return grid.theorem_error(hypotheses).map(|bound| (grid, bound));
        }
        let probe = self
            .function
            .formula()
            .map(|formula| FormulaProbe::new(formula, hypotheses));
        let strip = Strip::measure(
            hypotheses,
            Purpose::Values,
            probe.as_ref().map(|probe| probe as &dyn Probe),
        );
        let grid = match self.n {
            Some(n) => Grid::theorem(hypotheses, n)?,
            None => plan_step(hypotheses, Purpose::Values, &strip, target)?,
        };
        // Only a formula is cheap enough to look at where it will not be used.
        let sampler = Sampler::new(self.function, hypotheses, &grid);
        let size = |k: i64| sampler.size(k);
        let sizes = probe.is_some().then_some(&size as Sizes);
        if self.n.is_some() {
            self.check_memory(&grid, 64.0)?;
            return Ok((grid.clone(), grid.sharp_error(hypotheses, &strip, sizes)?));
        }
        let (longest, _) = plan_reach(hypotheses, Purpose::Values, &strip, &grid, target, None)?;
        self.check_memory(&longest, -target.log2())?;
        plan_reach(hypotheses, Purpose::Values, &strip, &grid, target, sizes)
    }

    fn check_memory(&self, grid: &Grid, bits: f64) -> Result<()> {
        // A ball, and the copies that the sum keeps.
        let bytes = grid.samples() as f64 * 2.0 * Memory::of_ball(bits as u32);
        let what = format_args!("{} samples", grid.samples());
        self.memory
            .check(bytes, what, "ask for fewer digits or a smaller n")
    }

    /// All samples, with radii near `target`. One that takes much of the `slack` is an error.
    fn samples(
        &self,
        hypotheses: &Hypotheses,
        grid: &Grid,
        target: Mag,
        slack: Option<Mag>,
    ) -> Result<Vec<Ball>> {
        let sampler = Sampler::new(self.function, hypotheses, grid);
        let take = |k: i64| {
            let value = sampler.sample(k, target)?.value;
            if slack.is_some_and(|slack| value.rad() > slack.scaled(-4)) {
                return Err(Error::Tolerance(format!(
                    "the sample at node {k} (t = {}) stays too wide for the tolerance: {value}; ask for fewer digits",
                    place(grid, k)
                )));
            }
            Ok(value)
        };
        grid.at_each_node(self.progress, take)
    }
}
