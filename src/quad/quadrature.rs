//! The request for an integral, and its result.

use std::fmt;

use super::rule::{Rule, Settings};
use crate::approx::Memory;
use crate::arith::Ball;
use crate::error::Result;
use crate::formula::ToReal;
use crate::prove;
use crate::theory::{
    Function, Grid, Hypotheses, Map, Progress, Purpose, Tolerance, check_precision,
};

/// The settings for an [`Integral`] or a [`Laplace`](crate::Laplace) transform. With none, a
/// result has 12 digits under `log1p`.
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
    pub(super) function: &'a dyn Function,
    pub(super) map: Option<Map>,
    pub(super) hypotheses: Option<Hypotheses>,
    tolerance: Option<Result<Tolerance>>,
    precision: Option<u32>,
    memory: Memory,
    progress: Option<Progress<'a>>,
}

impl<'a> Quadrature<'a> {
    /// Starts a request for `function`.
    pub fn new(function: &'a dyn Function) -> Self {
        Self {
            function,
            map: None,
            hypotheses: None,
            tolerance: None,
            precision: None,
            memory: Memory::DEFAULT,
            progress: None,
        }
    }

    /// The map. Hypotheses that are given bring their own.
    pub fn map(mut self, map: Map) -> Self {
        self.map = Some(map);
        self
    }

    /// The constants of the function, in which any α > −1 will do. Without them, an example uses
    /// its published ones and a formula is proved.
    pub fn hypotheses(mut self, hypotheses: Hypotheses) -> Self {
        self.hypotheses = Some(hypotheses);
        self
    }

    /// Asks for a radius of at most 10^−`digits`, everything included.
    pub fn digits(mut self, digits: u32) -> Self {
        self.tolerance = Some(Tolerance::digits(digits));
        self
    }

    /// Asks for a radius of at most `tolerance`, everything included.
    pub fn tolerance(mut self, tolerance: impl ToReal) -> Self {
        self.tolerance = Some(tolerance.to_real().and_then(|x| Tolerance::new(&x)));
        self
    }

    /// Fixes the precision at which the terms are added. By default it is chosen.
    pub fn precision(mut self, bits: u32) -> Self {
        self.precision = Some(bits);
        self
    }

    /// Refuses samples that would take more than `bytes`. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.memory = Memory(bytes);
        self
    }

    /// Calls `report(done, total)` after each sample, from any thread.
    pub fn progress(mut self, report: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        self.progress = Some(report);
        self
    }

    /// The checked settings.
    pub(super) fn settings(&mut self) -> Result<Settings<'a>> {
        Ok(Settings {
            tolerance: self
                .tolerance
                .take()
                .unwrap_or_else(|| Tolerance::digits(Tolerance::DEFAULT_DIGITS))?,
            precision: self.precision.map(check_precision).transpose()?,
            memory: self.memory,
            progress: self.progress,
        })
    }

    /// Encloses ∫₀^∞ f(t) dt.
    ///
    /// # Errors
    /// If a setting is out of range, no proof is found (as for every divergent integral), a sample
    /// fails or contradicts the constants, or the tolerance or the memory limit cannot be kept.
    pub fn integral(mut self) -> Result<Integral> {
        let settings = self.settings()?;
        let hypotheses = prove::settle(
            self.function,
            self.map,
            self.hypotheses,
            Purpose::Integral,
            None,
        )?;
        let rule = Rule::new(self.function, &hypotheses, &settings)?;
        Ok(Integral {
            enclosure: rule.integrate(None)?,
            grid: rule.grid,
            hypotheses,
        })
    }
}

/// An enclosure of ∫₀^∞ f(t) dt, and what it rests on. It prints as its enclosure.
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
