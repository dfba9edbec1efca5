//! The trapezoidal rule in x for ∫ f dt = c·∫ G dx, with G = g(map(x))·map′(x).
//!
//! `docs/integrals.md` derives the error.

use rayon::prelude::*;

use crate::approx::Memory;
use crate::arith::{Ball, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::prove::FormulaProbe;
use crate::theory::{
    Function, Grid, Hypotheses, Probe, Progress, Purpose, Sample, Sampler, Sizes, Strip, Tolerance,
    plan_reach, plan_step,
};

/// Terms are added up in runs of this length, so that the threads do not change the order.
const RUN: usize = 64;

/// What is asked of a rule.
pub(super) struct Settings<'a> {
    pub(super) tolerance: Tolerance,
    pub(super) precision: Option<u32>,
    pub(super) memory: Memory,
    pub(super) progress: Option<Progress<'a>>,
}

/// A term c·h·G(kh) of the rule, and its node t.
struct Term {
    t: Ball,
    value: Ball,
}

/// The terms of a rule, and a bound on its error.
pub(super) struct Rule {
    pub(super) grid: Grid,
    precision: u32,
    terms: Vec<Term>,
    error: Mag,
    tolerance: Tolerance,
}

/// At least map′(kh), which is at most min(1, e^(kh)).
fn slope_bound(grid: &Grid, k: i64) -> Mag {
    Mag::exp(grid.step().to_interval() * k.min(0) as f64)
}

impl Rule {
    /// Plans a grid for the tolerance and takes the samples.
    pub(super) fn new(
        function: &dyn Function,
        hypotheses: &Hypotheses,
        settings: &Settings,
    ) -> Result<Self> {
        let tolerance = settings.tolerance;
        if hypotheses.ends().is_some() {
            return Err(Error::Invalid(
                "these hypotheses take out the limits of f; prove them for an integral".to_owned(),
            ));
        }
        let scale = hypotheses.scale().to_ball(64).mag();
        let target = tolerance.for_method().over(scale);
        let probe = function
            .formula()
            .map(|formula| FormulaProbe::new(formula, hypotheses));
        let strip = Strip::measure(
            hypotheses,
            Purpose::Integral,
            probe.as_ref().map(|probe| probe as &dyn Probe),
        );
        let bare = plan_step(hypotheses, Purpose::Integral, &strip, target)?;
        let (longest, _) = plan_reach(hypotheses, Purpose::Integral, &strip, &bare, target, None)?;
        let bytes = longest.samples() as f64 * 3.0 * Memory::of_ball(-target.log2() as u32);
        settings.memory.check(
            bytes,
            format_args!("{} samples", longest.samples()),
            "ask for fewer digits",
        )?;
        let sampler = Sampler::new(function, hypotheses, &bare);
        let size = |k: i64| Ok(sampler.size(k)? * slope_bound(&bare, k));
        let sizes = probe.is_some().then_some(&size as Sizes);
        let (grid, error) =
            plan_reach(hypotheses, Purpose::Integral, &strip, &bare, target, sizes)?;
        // The radii of all terms together take a small part of what the method leaves.
        let share = target
            .scaled(-10)
            .over(grid.step().to_ball(64).mag() * Mag::from_f64(grid.samples() as f64));
        let term = |k: i64| {
            let Sample { u, value } = sampler.sample(k, share.over(slope_bound(&grid, k)))?;
            let scale = hypotheses.scale().to_ball(u.precision());
            let value =
                value * hypotheses.map().slope_at(&u) * grid.step().to_ball(u.precision()) * &scale;
            Ok(Term {
                t: u * scale,
                value,
            })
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
            error: error * scale,
            grid,
            precision,
            terms,
            tolerance,
        })
    }

    /// Encloses the integral of f(t)·e^(−σt), for σ = 0 or, where d ≤ π/2, for any σ ≥ 0.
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
        let integral = runs.into_iter().fold(zero(), add).widened(self.error);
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
