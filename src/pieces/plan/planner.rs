//! What the planning of one integral keeps track of, and what it makes.

use std::fmt;

use rug::float::Round;

use super::coordinate::Local;
use crate::arith::{Mag, Real, decimal};
use crate::error::Error;
use crate::formula::Endpoint;
use crate::pieces::rule::Stretch;
use crate::tail::Budget;

/// A message rounds a point whose exact text is longer than this.
const LONGEST_PLACE: usize = 16;

/// How a piece of an integral is enclosed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Gauss–Legendre, where the integrand is analytic.
    Gauss,
    /// Gauss–Legendre in a variable that takes a singular or infinite end to ∞, under the bound
    /// that the integrand's expansion there gives.
    End,
    /// Gauss–Legendre on paths into the complex plane, along which an oscillation decays.
    Turned,
    /// No samples: a bound on the integrand shows the piece to be negligible.
    Bound,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gauss => "gauss",
            Self::End => "end",
            Self::Turned => "turned",
            Self::Bound => "bound",
        })
    }
}

/// The integral from `from` to `to` lies within `error` of the sum over the stretches.
#[derive(Debug)]
pub(crate) struct Part {
    pub(crate) from: Endpoint,
    pub(crate) to: Endpoint,
    pub(crate) rule: Rule,
    pub(crate) stretches: Vec<Stretch>,
    /// At least the integral of |f| over what no stretch covers, unless the rule is `Turned`.
    pub(crate) error: Mag,
    /// The coordinate of the stretches, if the rule is `End`.
    pub(crate) local: Option<Local>,
}

impl Part {
    /// One with no stretches and no error yet.
    pub(super) fn new(from: impl Into<Endpoint>, to: impl Into<Endpoint>, rule: Rule) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            rule,
            stretches: Vec::new(),
            error: Mag::ZERO,
            local: None,
        }
    }

    /// Adds the integrals of `others` to this one.
    pub(super) fn absorb(&mut self, others: impl IntoIterator<Item = Self>) {
        for other in others {
            self.stretches.extend(other.stretches);
            self.error += other.error;
        }
    }
}

/// Where the path may leave the real axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turning {
    Always,
    /// Only at ends.
    Tails,
    /// Only away from the ends, as in what is left of an end that has been turned.
    Spans,
    Never,
}

/// The state of one plan.
pub(crate) struct Planner<'a> {
    pub(super) budget: &'a Budget,
    /// How the variable is printed.
    pub(super) variable: &'a str,
    /// The radius that the whole integral may have.
    pub(crate) tolerance: Mag,
    /// The tolerance rises to this share of any part of the integral that is seen.
    pub(super) relative: Mag,
    /// A guess at the integral of |f| over what has been planned.
    pub(crate) size: Mag,
    pub(crate) turning: Turning,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(
        budget: &'a Budget,
        variable: &'a str,
        tolerance: Mag,
        relative: Mag,
    ) -> Self {
        Self {
            budget,
            variable,
            tolerance,
            relative,
            size: Mag::ZERO,
            turning: Turning::Always,
        }
    }

    /// The error that one stretch is planned for.
    pub(super) fn share(&self) -> Mag {
        self.tolerance.scaled(-6)
    }

    /// What may be left out at one place.
    pub(super) fn negligible(&self) -> Mag {
        self.tolerance.scaled(-10)
    }

    /// Takes note that some part of the integral is about this large.
    pub(super) fn see(&mut self, size: Mag) {
        if size.is_finite() {
            self.tolerance = self.tolerance.max((size * self.relative).scaled(-6));
        }
    }

    /// A point, for a message.
    pub(super) fn place(&self, t: &Real) -> String {
        let (exact, variable) = (t.to_string(), self.variable);
        if exact.len() <= LONGEST_PLACE {
            return format!("{variable} = {exact}");
        }
        let rounded = decimal(t.to_ball(64).midpoint(), 10, Round::Nearest);
        format!("{variable} ≈ {rounded}")
    }

    /// The refusal that follows when no work is left, at this point.
    pub(super) fn exhausted(&self, t: &Real) -> Error {
        Error::Limit(format!(
            "the limit on the work was reached near {}: the integrand may have too many \
             oscillations, jumps or narrow features, or large parts that cancel; ask for fewer digits, or split the interval",
            self.place(t)
        ))
    }
}
