//! The trapezoidal rule in x for ∫ f dt = c·∫ G dx, with G = g(map(x))·map′(x).
//!
//! `docs/proofs/quadrature.md` derives the error.

use rayon::prelude::*;

use crate::arith::{Ball, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::plan::{Plan, Settings};
use crate::theory::{Function, Hypotheses, Sample, Sampler, Tolerance};

/// Terms are added up in runs of this length, so that the threads do not change the order.
const RUN: usize = 64;

/// A term c·h·G(kh) of the rule, and its node t.
struct Term {
    t: Ball,
    value: Ball,
}

/// The terms of a rule, and a bound on its error.
pub(super) struct Rule {
    pub(super) plan: Plan,
    precision: u32,
    terms: Vec<Term>,
    tolerance: Tolerance,
}

impl Rule {
    /// Plans a grid for the tolerance and takes the samples.
    pub(super) fn new(
        function: &dyn Function,
        hypotheses: Hypotheses,
        settings: &Settings,
    ) -> Result<Self> {
        if hypotheses.ends().is_some() {
            return Err(Error::Invalid(
                "these hypotheses take out the limits of f; prove them for an integral".to_owned(),
            ));
        }
        let aim = settings.tolerance.map_or(Mag::ONE, Tolerance::for_method);
        let plan = settings.plan(function, hypotheses, aim)?;
        // On a grid that is given, the samples should add little to the method's error.
        let tolerance = settings
            .tolerance
            .map_or_else(|| Tolerance::of(plan.error.scaled(1)), Ok)?;
        let (grid, unit) = (&plan.grid, plan.hypotheses.chart().unit());
        // The radii of all terms together take a small part of what the method leaves.
        let length = unit.to_ball(64).mag() * grid.step().to_ball(64).mag();
        let share = tolerance.for_method().scaled(-10);
        let share = share.over(length * Mag::from_f64(grid.samples() as f64));
        let sampler = Sampler::new(function, &plan.hypotheses, grid);
        let term = |k: i64| {
            let Sample { node, value } = sampler.sample(k, share.over(grid.slope_bound(k)))?;
            let bits = node.u.precision();
            let slope = grid.map().slope(&grid.x(k, bits), &node.u);
            let value = value * slope * grid.step().to_ball(bits) * unit.to_ball(bits).abs();
            if !value.is_finite() {
                return Err(Error::Limit(format!(
                    "the map overflows at node {k}, since the integrand decays so slowly; ask for fewer digits"
                )));
            }
            Ok(Term { t: node.t, value })
        };
        let terms = grid.at_each_node(settings.progress, term)?;
        let total = terms
            .iter()
            .map(|term| term.value.mag())
            .fold(Mag::TINY, |a, b| a + b);
        let needed =
            total.log2() - tolerance.radius().log2() + f64::from(grid.samples().ilog2()) + 12.0;
        let precision = settings
            .precision
            .unwrap_or((needed.clamp(1.0, 1e6) as u32).next_multiple_of(64));
        Ok(Self {
            plan,
            precision,
            terms,
            tolerance,
        })
    }

    /// Encloses the integral of f(t)·e^(−σt), for σ = 0 or, where the domain lies in Re t ≥ 0, for any σ ≥ 0.
    pub(super) fn integrate(&self, sigma: Option<&Real>) -> Result<Ball> {
        let sigma = sigma.map(|sigma| sigma.to_ball(self.precision + 64));
        let negligible = self
            .tolerance
            .radius()
            .scaled(-10)
            .over(Mag::from_f64(self.terms.len() as f64));
        let damped = |term: &Term| {
            let Some(sigma) = &sigma else {
                return term.value.clone();
            };
            // A term needs only the bits by which it exceeds what is negligible.
            let exponent = -(term.t.clone() * sigma);
            let size = term.value.mag() * Mag::exp(Enclosure::from_ball(&exponent));
            if size <= negligible {
                return Ball::around_zero(size, 53);
            }
            let bits = size.log2() - negligible.log2() + exponent.mag().log2().max(0.0) + 4.0;
            exponent
                .with_precision((bits as u32).next_multiple_of(64))
                .exp()
                * &term.value
        };
        let add = |sum: Ball, term: Ball| (sum + term).with_precision(self.precision);
        let zero = || Ball::from_f64(0.0, self.precision);
        let runs: Vec<Ball> = self
            .terms
            .par_chunks(RUN)
            .map(|run| run.iter().map(damped).fold(zero(), add))
            .collect();
        let integral = runs.into_iter().fold(zero(), add).widened(self.plan.error);
        if integral.rad() > self.tolerance.radius() {
            return Err(Error::Tolerance(format!(
                "the integral is {integral}, which misses the tolerance {}: the samples are too wide, or {} bits are too few; ask for fewer digits",
                self.tolerance, self.precision
            )));
        }
        Ok(integral)
    }
}

#[cfg(test)]
mod tests;
