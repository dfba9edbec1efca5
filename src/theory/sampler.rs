//! Enclosing a function at the nodes, each with the precision that it needs.

use std::f64::consts::LOG2_E;

use rug::float::Round;

use super::nodes::Nodes;
use super::{Function, Grid, Hypotheses, Status};
use crate::arith::{Ball, Enclosure, Mag, decimal};
use crate::error::{Error, Result};

/// No sample is tried at a higher precision.
const MOST_BITS: u32 = 1 << 19;

/// A few digits of a node, for a message.
pub(crate) fn place(grid: &Grid, k: i64) -> String {
    decimal(grid.node(k, 64).midpoint(), 7, Round::Nearest)
}

/// The sample, narrowed to what the hypothesis allows at its node.
///
/// # Errors
/// If it lies outside that, or is not finite.
pub(crate) fn admit(grid: &Grid, k: i64, sample: &Ball, allowed: Mag) -> Result<Ball> {
    if !sample.is_finite() {
        return Err(Error::NonFiniteSample {
            k,
            t: place(grid, k),
        });
    }
    if sample.mag() <= allowed {
        return Ok(sample.clone());
    }
    sample
        .intersect(&Ball::around_zero(allowed, 53))
        .ok_or_else(|| Error::Contradiction {
            k,
            t: place(grid, k),
            size: decimal(&sample.mig().to_float(), 7, Round::Down),
            allowed: decimal(&allowed.to_float(), 7, Round::Up),
        })
}

/// A function, and the nodes at which its scaled remainder g is wanted.
pub(crate) struct Sampler<'a> {
    function: &'a dyn Function,
    hypotheses: &'a Hypotheses,
    grid: &'a Grid,
    nodes: Nodes<'a>,
    step: f64,
}

/// A node u = map(kh), and g there.
pub(crate) struct Sample {
    pub(crate) u: Ball,
    pub(crate) value: Ball,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(
        function: &'a dyn Function,
        hypotheses: &'a Hypotheses,
        grid: &'a Grid,
    ) -> Self {
        Self {
            function,
            hypotheses,
            grid,
            nodes: Nodes::new(grid),
            step: grid.step().to_f64(),
        }
    }

    /// The precision that should give a radius of `target` at node `k`, if nothing cancels.
    fn first_precision(&self, k: i64, target: Mag) -> u32 {
        let (x, weight) = (k as f64 * self.step, self.hypotheses.weight());
        let decay = if x < 0.0 {
            weight.alpha.mid() * x
        } else {
            -weight.beta.mid() * x
        };
        let mut size = (self.hypotheses.ln_k().mid() + decay) * LOG2_E;
        if let Some(ends) = self.hypotheses.ends() {
            size = size.max(
                if x < 0.0 {
                    ends.at_zero()
                } else {
                    ends.at_infinity()
                }
                .to_ball(53)
                .mag()
                .log2(),
            );
        }
        let bits = size - target.log2() + (decay.abs() + 2.0).log2() + 8.0;
        (bits.clamp(1.0, MOST_BITS.into()) as u32).next_multiple_of(64)
    }

    fn attempt(&self, k: i64, precision: u32) -> Result<Sample> {
        let u = self.nodes.at(k, precision);
        let t = self.hypotheses.scaled(&u);
        let value = self.function.sample(&t).map_err(|source| Error::Function {
            k,
            t: place(self.grid, k),
            source,
        })?;
        let value = match self.hypotheses.ends() {
            Some(ends) => value - ends.at(&t),
            None => value,
        };
        Ok(Sample { u, value })
    }

    /// Whether plain floats put the sample below the envelope. Then the enclosed envelope, which
    /// costs more, would neither narrow nor refute it. The sample is an enclosure either way.
    fn is_well_inside(&self, u: &Ball, value: &Ball) -> bool {
        let (weight, ln_u) = (self.hypotheses.weight(), u.mag().log2() / LOG2_E);
        let u = ln_u.exp();
        let terms = [
            self.hypotheses.ln_k().mid(),
            weight.alpha.mid() * ln_u,
            -weight.alpha.mid() * u.ln_1p(),
            -weight.beta.mid() * u,
        ];
        let margin = 1e-9 * terms.iter().fold(1.0, |sum, term| sum + term.abs());
        value.mag().log2() / LOG2_E < terms.iter().sum::<f64>() - margin
    }

    /// At least |g| at node `k`, and not much more.
    pub(crate) fn size(&self, k: i64) -> Result<Mag> {
        let allowed = self.hypotheses.envelope(&self.nodes.at(k, 64));
        Ok(self.sample(k, allowed.scaled(-40))?.value.mag())
    }

    /// Encloses g at node `k`, raising the precision while that brings the radius nearer `target`.
    pub(crate) fn sample(&self, k: i64, target: Mag) -> Result<Sample> {
        let is_formula = self.function.formula().is_some();
        let mut precision = self.first_precision(k, target);
        // At the node x, a cancellation of order m costs 1.44·m·|x| bits.
        let most = (4.0 * f64::from(precision) + 24.0 * (k as f64 * self.step).abs() + 2048.0)
            .min(MOST_BITS.into()) as u32;
        let (mut narrowest, mut patience) = (Mag::INFINITY, if is_formula { 3 } else { 1 });
        loop {
            let Sample { u, value } = self.attempt(k, precision)?;
            if value.rad() <= target && self.is_well_inside(&u, &value) {
                return Ok(Sample { u, value });
            }
            let (allowed, radius) = (self.hypotheses.envelope(&u), value.rad());
            if is_formula && !value.is_finite() && allowed <= target {
                // The formula overflows or cancels where the hypothesis says enough.
                return Ok(Sample {
                    u,
                    value: Ball::around_zero(allowed, 53),
                });
            }
            if !value.is_finite() && precision >= most && self.hypotheses.status() == Status::Proved
            {
                // The function is known to be finite, so the arithmetic is at fault.
                return Err(Error::Limit(format!(
                    "a part of the formula overflows or cancels at node {k} (t = {}), though the whole is finite; \
                     rewrite it so that no part passes 10^(3*10^8), or ask for fewer digits",
                    place(self.grid, k)
                )));
            }
            if value.is_finite() && radius.scaled(2) > narrowest {
                patience -= 1;
            }
            if radius <= target
                || (value.is_finite() && allowed <= target)
                || patience == 0
                || precision >= most
            {
                return Ok(Sample {
                    value: admit(self.grid, k, &value, allowed)?,
                    u,
                });
            }
            narrowest = narrowest.min(radius);
            let missing = (radius.log2() - target.log2() + 8.0).min(precision.into());
            precision = (precision + (missing as u32).max(precision / 4)).next_multiple_of(64);
        }
    }
}
