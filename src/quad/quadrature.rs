//! The request for an integral, and its result.

use std::fmt;

use super::rule::Rule;
use crate::arith::Ball;
use crate::error::Result;
use crate::formula::ToReal;
use crate::plan::{Memory, Settings};
use crate::prove::Setup;
use crate::theory::{Domain, Function, Grid, Hypotheses, Map, Purpose};

/// The settings for an [`Integral`] or a [`Laplace`](crate::Laplace) transform. With none, a
/// result has 12 digits on (0, ∞), under `log1p`.
///
/// ```
/// use certsinc::{Formula, Quadrature};
///
/// let f = Formula::parse("t^(-0.95)*exp(-t)")?;
/// let integral = Quadrature::new(&f).digits(30).integral()?;
/// assert!(integral.to_string().starts_with("[19.4700853112555128640473209677"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[must_use]
pub struct Quadrature<'a> {
    pub(super) settings: Settings<'a>,
}

impl<'a> Quadrature<'a> {
    /// Starts a request for `function`.
    pub fn new(function: &'a dyn Function) -> Self {
        let settings = Settings::new(function, Purpose::Integral);
        Self { settings }
    }

    /// The interval, the map and any constants at once, in place of those given so far.
    pub fn setup(mut self, setup: Setup) -> Self {
        self.settings.setup = setup;
        self
    }

    /// The interval. Unless a map is named, the cheapest is used.
    pub fn domain(mut self, domain: Domain) -> Self {
        self.settings.setup = self.settings.setup.domain(domain);
        self
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(mut self, map: Map) -> Self {
        self.settings.setup = self.settings.setup.map(map);
        self
    }

    /// Uses this grid, with its map and its interval. No tolerance applies unless one is set.
    pub fn grid(mut self, grid: Grid) -> Self {
        self.settings.grid = Some(grid);
        self
    }

    /// The constants of the function, in which any α > −1 will do. Without them, an example uses
    /// its published ones and a formula is proved.
    pub fn hypotheses(mut self, hypotheses: Hypotheses) -> Self {
        self.settings.hypotheses = Some(hypotheses);
        self
    }

    /// Asks for a radius of at most 10^−`digits`, everything included.
    pub fn digits(mut self, digits: u32) -> Self {
        self.settings.set_digits(digits);
        self
    }

    /// Asks for a radius of at most `tolerance`, everything included.
    pub fn tolerance(mut self, tolerance: impl ToReal) -> Self {
        self.settings.set_tolerance(tolerance);
        self
    }

    /// Fixes the precision at which the terms are added. By default it is chosen.
    pub fn precision(mut self, bits: u32) -> Self {
        self.settings.precision = Some(bits);
        self
    }

    /// Refuses samples that would take more than `bytes`. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.settings.memory = Memory(bytes);
        self
    }

    /// Calls `report(done, total)` after each sample, from any thread.
    pub fn progress(mut self, report: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        self.settings.progress = Some(report);
        self
    }

    /// Encloses the integral of f over the interval.
    ///
    /// # Errors
    /// If a setting is out of range, no proof is found (as for every divergent integral), a sample
    /// fails or contradicts the constants, or the tolerance or the memory limit cannot be kept.
    pub fn integral(mut self) -> Result<Integral> {
        self.settings.check()?;
        let rule = Rule::new(
            self.settings.function,
            self.settings.settle()?,
            &self.settings,
        )?;
        Ok(Integral {
            enclosure: rule.integrate(None)?,
            grid: rule.plan.grid,
            hypotheses: rule.plan.hypotheses,
        })
    }
}

/// An enclosure of an integral, and what it rests on. It prints as its enclosure.
///
/// [`Quadrature::integral`] makes one.
#[derive(Clone, Debug)]
pub struct Integral {
    enclosure: Ball,
    hypotheses: Hypotheses,
    grid: Grid,
}

impl Integral {
    /// Holds the integral.
    pub fn enclosure(&self) -> &Ball {
        &self.enclosure
    }

    /// The constants, and what they rest on.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.hypotheses
    }

    /// The nodes at which f was sampled.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }
}

impl fmt::Display for Integral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.enclosure.fmt(f)
    }
}
