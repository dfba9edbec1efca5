//! From a function and a request to an approximant.

use super::approximant::Approximant;
use crate::arith::{Ball, Mag};
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::plan::{Memory, Plan, Settings};
use crate::prove::Setup;
use crate::theory::{
    Bound, Domain, Function, Grid, Hypotheses, Map, Purpose, Sampler, Tolerance, place,
};

/// Interpolation magnifies the sum's error by less than 2 to this power.
const TABLE_BITS: i64 = 3;

/// Below 2 to minus this power, which is about 3,000 digits, any map takes minutes. A request is then
/// not passed on to another map unasked.
const MOST_ROAMING_BITS: i64 = 10_000;

/// The settings for an [`Approximant`]. With none, it has 12 digits on (0, ∞), under `log1p` if that
/// can be had and otherwise under the cheapest map.
#[must_use]
pub struct Builder<'a> {
    pub(super) settings: Settings<'a>,
    room_for_table: bool,
}

impl Approximant {
    /// Starts building one for `function`.
    pub fn builder(function: &dyn Function) -> Builder<'_> {
        Builder {
            settings: Settings::new(function, Purpose::Values),
            room_for_table: false,
        }
    }
}

impl<'a> Builder<'a> {
    /// The interval, the map and any constants at once, in place of those given so far.
    pub fn setup(mut self, setup: Setup) -> Self {
        self.settings.setup = setup;
        self
    }

    /// The interval. Unless a map is named, the cheapest is used. Hypotheses that are given bring
    /// their own.
    pub fn domain(mut self, domain: Domain) -> Self {
        self.settings.setup = self.settings.setup.domain(domain);
        self
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(mut self, map: Map) -> Self {
        self.settings.setup = self.settings.setup.map(map);
        self
    }

    /// The constants. Without them, an example uses its published ones and a formula is proved.
    pub fn hypotheses(mut self, hypotheses: Hypotheses) -> Self {
        self.settings.hypotheses = Some(hypotheses);
        self
    }

    /// Uses the theorem's grid for this n.
    pub fn n(mut self, n: u64) -> Self {
        self.settings.n = Some(n);
        self
    }

    /// Uses this grid, with its map and its interval. No tolerance applies unless one is set, and
    /// constants that have to be proved are for f itself at scale 1.
    pub fn grid(mut self, grid: Grid) -> Self {
        self.settings.grid = Some(grid);
        self
    }

    /// Asks for a radius of at most 10^−`digits` at every point, everything included.
    pub fn digits(mut self, digits: u32) -> Self {
        self.settings.set_digits(digits);
        self
    }

    /// Asks for a radius of at most `tolerance` at every point, everything included.
    pub fn tolerance(mut self, tolerance: impl ToReal) -> Self {
        self.settings.set_tolerance(tolerance);
        self
    }

    /// Fixes the working precision. Up to 53 bits means binary64. By default it is chosen, and
    /// raised for a point that needs it.
    pub fn precision(mut self, bits: u32) -> Self {
        self.settings.precision = Some(bits);
        self
    }

    /// The error bound: by default the theorem's if n is given, and otherwise the sharp one.
    pub fn bound(mut self, bound: Bound) -> Self {
        self.settings.bound = Some(bound);
        self
    }

    /// Leaves room in the tolerance for a [`table`](Approximant::table), by planning for an eighth
    /// of it. At 12 digits that takes about 13% more samples, and at 100 digits 2%.
    pub fn room_for_table(mut self) -> Self {
        self.room_for_table = true;
        self
    }

    /// Refuses samples, or a table, that would take more than `bytes`. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.settings.memory = Memory(bytes);
        self
    }

    /// Calls `report(done, total)` after each sample, from any thread.
    pub fn progress(mut self, report: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        self.settings.progress = Some(report);
        self
    }

    /// Proves what is missing, chooses the grid and takes the samples.
    ///
    /// # Errors
    /// If a setting is out of range, no proof is found, a sample fails or contradicts the
    /// constants, the tolerance cannot be met as asked, or the memory limit would be passed.
    pub fn build(mut self) -> Result<Approximant> {
        self.settings.check()?;
        let Settings {
            function,
            hypotheses,
            setup,
            ..
        } = &self.settings;
        let is_free = hypotheses.is_none() && function.formula().is_some();
        match self.built() {
            Err(Error::Limit(limit)) if is_free && setup.may_roam(&self.settings.usage()) => {
                let radius = self.settings.tolerance.map_or(Mag::ONE, Tolerance::radius);
                if radius < Mag::pow2(-MOST_ROAMING_BITS) {
                    return Err(Error::Limit(format!(
                        "{limit}, or for the cheapest map (auto), which may take minutes"
                    )));
                }
                self.settings.setup = Setup::new().cheapest_map();
                self.built().map_err(|_| Error::Limit(limit))
            }
            outcome => outcome,
        }
    }

    /// The approximant for settings that have been checked.
    pub(super) fn built(&self) -> Result<Approximant> {
        let settings = &self.settings;
        let (tolerance, precision) = (settings.tolerance, settings.precision);
        let room = if self.room_for_table { TABLE_BITS } else { 0 };
        let planned = tolerance.map(|tolerance| tolerance.scaled(-room));
        let aim = planned.map_or(Mag::ONE, Tolerance::for_method);
        let plan = settings.plan(settings.function, settings.settle()?, aim)?;
        let slack = planned.map(|tolerance| tolerance.radius().sub_lower(plan.error));
        if let (Some(tolerance), Some(Mag::ZERO)) = (tolerance, slack) {
            let part = if self.room_for_table {
                "what a table leaves of "
            } else {
                ""
            };
            let (place, advice) = match settings.grid {
                Some(_) => ("on this grid", "use a finer one"),
                None => ("at this n", "raise n"),
            };
            return Err(Error::Tolerance(format!(
                "the error bound {place} exceeds {part}the tolerance {tolerance}; {advice}, or leave it out"
            )));
        }
        let size = Mag::exp(plan.hypotheses.ln_k());
        let unit = size
            .min(Mag::ONE)
            .scaled(-i64::from(precision.unwrap_or(53)) - 5);
        let target = match (slack, precision) {
            (Some(slack), None) => slack.scaled(-8),
            (Some(slack), Some(_)) => slack.scaled(-8).min(unit),
            (None, Some(_)) => unit,
            (None, None) => plan.error.scaled(-36).min(unit),
        };
        settings.check_memory(&plan.grid, size.log2() - target.log2())?;
        let samples = self.samples(&plan, target, slack)?;
        Approximant::assemble(
            plan.hypotheses,
            plan.grid,
            samples,
            plan.error,
            precision,
            tolerance,
        )
        .map(|approximant| approximant.built_with(settings))
    }

    /// All samples, with radii near `target`. One that takes much of the `slack` is an error.
    fn samples(&self, plan: &Plan, target: Mag, slack: Option<Mag>) -> Result<Vec<Ball>> {
        let sampler = Sampler::new(self.settings.function, &plan.hypotheses, &plan.grid);
        let take = |k: i64| {
            let value = sampler.sample(k, target)?.value;
            if slack.is_some_and(|slack| value.rad() > slack.scaled(-4)) {
                return Err(Error::Tolerance(format!(
                    "the sample at node {k} ({} = {}) stays too wide for the tolerance: {value}; ask for fewer digits",
                    plan.hypotheses.variable(),
                    place(&plan.grid, k)
                )));
            }
            Ok(value)
        };
        plan.grid.at_each_node(self.settings.progress, take)
    }
}
