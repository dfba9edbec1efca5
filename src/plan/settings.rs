//! The settings of a Sinc sum, and its plan: hypotheses, a grid and an error bound.

use std::f64::consts::LN_2;

use super::memory::Memory;
use crate::arith::{Mag, Real};
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::prove::{FormulaProbe, Setup, Usage};
use crate::theory::{
    Bound, Function, Grid, Hypotheses, Probe, Progress, Purpose, Sampler, Sizes, Strip, Tolerance,
    check_precision, plan_reach, plan_step,
};

/// What a caller has asked for.
pub(crate) struct Settings<'a> {
    pub(crate) function: &'a dyn Function,
    pub(crate) purpose: Purpose,
    pub(crate) setup: Setup,
    pub(crate) hypotheses: Option<Hypotheses>,
    pub(crate) grid: Option<Grid>,
    pub(crate) n: Option<u64>,
    pub(crate) bound: Option<Bound>,
    pub(crate) tolerance: Option<Tolerance>,
    /// Why the last tolerance was refused.
    fault: Option<Error>,
    pub(crate) precision: Option<u32>,
    pub(crate) memory: Memory,
    pub(crate) progress: Option<Progress<'a>>,
}

/// Where to sample, and what the exact sum of those samples errs by at most.
pub(crate) struct Plan {
    pub(crate) hypotheses: Hypotheses,
    pub(crate) grid: Grid,
    pub(crate) error: Mag,
}

impl<'a> Settings<'a> {
    pub(crate) fn new(function: &'a dyn Function, purpose: Purpose) -> Self {
        Self {
            function,
            purpose,
            setup: Setup::new(),
            hypotheses: None,
            grid: None,
            n: None,
            bound: None,
            tolerance: None,
            fault: None,
            precision: None,
            memory: Memory::DEFAULT,
            progress: None,
        }
    }

    pub(crate) fn set_digits(&mut self, digits: u32) {
        self.ask(Tolerance::digits(digits));
    }

    pub(crate) fn set_tolerance(&mut self, tolerance: impl ToReal) {
        self.ask(tolerance.to_real().and_then(|x: Real| Tolerance::new(&x)));
    }

    fn ask(&mut self, tolerance: Result<Tolerance>) {
        self.tolerance = tolerance.as_ref().ok().copied();
        self.fault = tolerance.err();
    }

    /// Whether the grid is given, outright or by its n.
    pub(crate) fn fixes_the_grid(&self) -> bool {
        self.n.is_some() || self.grid.is_some()
    }

    /// Refuses settings that are out of range or do not fit together, and fills in the defaults.
    pub(crate) fn check(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)?;
        if self.tolerance.is_none() && !self.fixes_the_grid() {
            self.tolerance = Some(Tolerance::digits(Tolerance::DEFAULT_DIGITS)?);
        }
        self.precision = self.precision.map(check_precision).transpose()?;
        let Some(grid) = &self.grid else {
            return Ok(());
        };
        if self.n.is_some() {
            let clash = "a grid is given, and n would fix another; leave one out";
            return Err(Error::Invalid(clash.to_owned()));
        }
        self.setup
            .require(grid.map(), grid.domain(), "the grid is")?;
        self.setup = self
            .setup
            .clone()
            .map(grid.map())
            .domain(grid.domain().clone());
        Ok(())
    }

    fn kind(&self) -> Bound {
        let default = self.n.map_or(Bound::Sharp, |_| Bound::Theorem);
        self.bound.unwrap_or(default)
    }

    /// What the constants will be used for.
    pub(crate) fn usage(&self) -> Usage {
        let usage = Usage::new(self.purpose);
        let depth = |tolerance: Tolerance| -tolerance.radius().log2() * LN_2;
        Usage {
            depth: self.tolerance.map_or(usage.depth, depth),
            n: self.n,
            grid: self.grid.clone(),
            needs_theorem: self.n.is_some() || self.kind() == Bound::Theorem,
            // An integral has other methods to go on to.
            may_roam: self.purpose == Purpose::Values,
            ..usage
        }
    }

    /// The hypotheses that were given, or else published, proved or asserted ones.
    pub(crate) fn settle(&self) -> Result<Hypotheses> {
        let Some(given) = &self.hypotheses else {
            return self.setup.settle(self.function, &self.usage());
        };
        self.setup
            .require(given.map(), given.domain(), "the hypotheses are")?;
        Ok(given.clone().applied_to(self.function.formula()))
    }

    /// The plan whose error is at most `target`, unless the grid is fixed.
    pub(crate) fn plan(
        &self,
        function: &dyn Function,
        hypotheses: Hypotheses,
        target: Mag,
    ) -> Result<Plan> {
        hypotheses.require_decay(self.purpose)?;
        // An integral in t is that in u times the unit.
        let unit = match self.purpose {
            Purpose::Values => None,
            Purpose::Integral => Some(hypotheses.chart().unit().to_ball(64).mag()),
        };
        let target = unit.map_or(target, |unit| target.over(unit));
        let (grid, error) = self.lay_out(function, &hypotheses, target)?;
        if !error.is_finite() {
            return Err(Error::Limit(
                "the error bound overflows; use smaller constants".to_owned(),
            ));
        }
        Ok(Plan {
            hypotheses,
            grid,
            error: unit.map_or(error, |unit| error * unit),
        })
    }

    fn lay_out(
        &self,
        function: &dyn Function,
        hypotheses: &Hypotheses,
        target: Mag,
    ) -> Result<(Grid, Mag)> {
        let fixed = match (&self.grid, self.n, self.kind()) {
            (Some(grid), ..) => Some(grid.clone()),
            (_, Some(n), _) => Some(Grid::theorem(hypotheses, n)?),
            (.., Bound::Theorem) => Some(Grid::theorem(hypotheses, hypotheses.least_n(target)?)?),
            _ => None,
        };
        if let Some(grid) = &fixed {
            grid.require(hypotheses)?;
            if self.kind() == Bound::Theorem {
                return Ok((grid.clone(), grid.theorem_error(hypotheses)?));
            }
            self.check_memory(grid, 64.0)?;
        }
        // Only a formula is cheap enough to look at where it will not be used.
        let probe = function.formula().map(|f| FormulaProbe::new(f, hypotheses));
        let on_edge = probe.as_ref().map(|probe| probe as &dyn Probe);
        let strip = Strip::measure(hypotheses, self.purpose, on_edge);
        let grid = fixed.map_or_else(|| plan_step(hypotheses, &strip, target), Ok)?;
        let sampler = Sampler::new(function, hypotheses, &grid);
        let size = |k: i64| match self.purpose {
            Purpose::Values => sampler.size(k),
            Purpose::Integral => Ok(sampler.size(k)? * grid.slope_bound(k)),
        };
        let sizes = probe.is_some().then_some(&size as Sizes);
        if self.fixes_the_grid() {
            return Ok((grid.clone(), grid.sharp_error(hypotheses, &strip, sizes)?));
        }
        let (longest, _) = plan_reach(hypotheses, &strip, &grid, target, None)?;
        self.check_memory(&longest, -target.log2())?;
        plan_reach(hypotheses, &strip, &grid, target, sizes)
    }

    /// Refuses a grid whose samples, at this many bits, would pass the memory limit.
    pub(crate) fn check_memory(&self, grid: &Grid, bits: f64) -> Result<()> {
        // A sample and the copies that a sum keeps, or a term, its node and their product.
        let (copies, advice) = match self.purpose {
            Purpose::Values => (2.0, "ask for fewer digits or a smaller n"),
            Purpose::Integral => (3.0, "ask for fewer digits"),
        };
        let bytes = grid.samples() as f64 * copies * Memory::of_ball(bits as u32);
        let what = format_args!("{} samples", grid.samples());
        self.memory.check(bytes, what, advice)
    }
}
