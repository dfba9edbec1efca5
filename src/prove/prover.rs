//! The prover's interface.

use std::fmt;

use super::request::Usage;
use super::setup::Setup;
use crate::error::Result;
use crate::formula::{Formula, ToReal};
use crate::theory::{Domain, Function, Grid, Hypotheses, Map, Purpose};

/// Proves the hypotheses of the theorem for a formula, and finds the constants that are not given.
///
/// Without α, β and d, it may also choose a time scale and take out the limits at both ends.
///
/// ```
/// use certsinc::{ErrorKind, Formula, Prover, Status};
///
/// let f = Formula::parse("sqrt(expm1(t))*exp(-3*t/2)")?;
/// assert_eq!(Prover::new(&f).prove()?.status(), Status::Proved);
///
/// let given = || Prover::new(&f).alpha("1/2").beta(1).d(3);
/// assert!(given().prove()?.k().to_f64() < 2.5);
/// assert_eq!(given().k("2.2").prove().unwrap_err().kind(), ErrorKind::Refuted);
/// # Ok::<(), certsinc::Error>(())
/// ```
#[must_use]
pub struct Prover<'a> {
    function: &'a dyn Function,
    setup: Result<Setup>,
    usage: Usage,
}

impl fmt::Debug for Prover<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prover")
            .field("formula", &self.function.formula())
            .field("setup", &self.setup)
            .field("usage", &self.usage)
            .finish()
    }
}

impl<'a> Prover<'a> {
    /// A prover for `formula` on (0, ∞), with no constant given. It tries `log1p`, and then the
    /// other maps.
    pub fn new(formula: &'a Formula) -> Self {
        Self::of(formula)
    }

    /// The same for any function. One that brings constants fills in the α, β and d that are not
    /// given.
    pub fn of(function: &'a dyn Function) -> Self {
        Self {
            function,
            setup: Ok(Setup::new()),
            usage: Usage {
                may_roam: true,
                ..Usage::new(Purpose::Values)
            },
        }
    }

    fn with(mut self, change: impl FnOnce(Setup) -> Result<Setup>) -> Self {
        self.setup = self.setup.and_then(change);
        self
    }

    fn constant(self, index: usize, value: impl ToReal) -> Self {
        self.with(|setup| Ok(setup.constant(index, value.to_real()?)))
    }

    /// The interval, the map and the constants at once, in place of those given so far.
    pub fn setup(self, setup: Setup) -> Self {
        self.with(|_| Ok(setup))
    }

    /// The interval. Unless a map is named, the cheapest is used.
    pub fn domain(self, domain: Domain) -> Self {
        self.with(|setup| Ok(setup.domain(domain)))
    }

    /// The map.
    pub fn map(self, map: Map) -> Self {
        self.with(|setup| Ok(setup.map(map)))
    }

    /// Gives K.
    pub fn k(self, k: impl ToReal) -> Self {
        self.constant(0, k)
    }

    /// Gives α.
    pub fn alpha(self, alpha: impl ToReal) -> Self {
        self.constant(1, alpha)
    }

    /// Gives β.
    pub fn beta(self, beta: impl ToReal) -> Self {
        self.constant(2, beta)
    }

    /// Gives d.
    pub fn d(self, d: impl ToReal) -> Self {
        self.constant(3, d)
    }

    /// Prefers constants that make the theorem's bound small at this n. By default it prefers
    /// those that need few samples for a tolerance.
    pub fn for_n(mut self, n: u64) -> Self {
        (self.usage.n, self.usage.may_roam) = (Some(n), false);
        self
    }

    /// Prefers the map and the constants that need few samples for this many digits, not 12.
    pub fn for_digits(mut self, digits: u32) -> Self {
        self.usage.depth = f64::from(digits) * std::f64::consts::LN_10;
        self
    }

    /// Seeks constants for a [grid given outright](Grid::new), under its map and on its interval.
    /// The scale is 1, and nothing is taken out.
    pub fn for_grid(mut self, grid: &Grid) -> Self {
        self.usage.grid = Some(grid.clone());
        self.domain(grid.domain().clone()).map(grid.map())
    }

    /// Seeks constants for f itself at scale 1, as [`Samples`](crate::Samples) need.
    pub fn for_samples(mut self) -> Self {
        (self.usage.is_plain, self.usage.may_roam) = (true, false);
        self
    }

    /// Seeks constants for an [`Integral`](crate::Integral): at a finite end any exponent above −1
    /// will do, and nothing is taken out.
    pub fn for_integral(mut self) -> Self {
        self.usage.purpose = Purpose::Integral;
        self
    }

    /// Proves the hypotheses, within a budget of work that takes a few seconds at most.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted) with a witness if the constants given are false,
    /// [`Unproved`](crate::Error::Unproved) with the place and the cause if no proof is found, and
    /// others if a constant is out of range.
    pub fn prove(self) -> Result<Hypotheses> {
        self.setup?.prove(self.function, &self.usage)
    }

    /// Like [`prove`](Self::prove), but if all four constants are given and can be neither proved
    /// nor refuted, they are taken as asserted.
    ///
    /// # Errors
    /// As for `prove`.
    pub fn prove_or_assert(self) -> Result<Hypotheses> {
        self.setup?.prove_or_assert(self.function, &self.usage)
    }

    /// The hypotheses that a build would use: the published ones of an example, unless the
    /// constants given depart from them, and otherwise as [`prove_or_assert`](Self::prove_or_assert).
    ///
    /// # Errors
    /// As for `prove`.
    pub fn settle(self) -> Result<Hypotheses> {
        self.setup?.settle(self.function, &self.usage)
    }
}
