//! Enclosing a function at the nodes, each with the precision that it needs.

use std::f64::consts::LOG2_E;

use rug::float::Round;

use super::chart::Locus;
use super::function::Function;
use super::grid::Grid;
use super::hypotheses::{Hypotheses, Status};
use super::map::Approach;
use super::nodes::Nodes;
use crate::arith::{Ball, Enclosure, Interval, Mag, decimal};
use crate::error::{Error, Result};
use crate::formula::Expr;
use crate::tail::{Budget, Tail};

/// No sample is tried at a higher precision.
const MOST_BITS: u32 = 1 << 19;
/// Beyond this |y|, under a map without the theorem, a node at a power end may be out of reach.
const FAR: f64 = 4000.0;
const FAR_OUT: f64 = 1e6;
/// The work that the series for such a node may take.
const SERIES_WORK: usize = 200_000;

/// A few digits of a node, for a message.
pub(crate) fn place(grid: &Grid, k: i64) -> String {
    let lost = grid.chart().lost_bits(grid.locus(k, 64).y.mid());
    let digits = 7 + (lost as usize * 3 / 10).min(40);
    decimal(grid.node(k, 64).midpoint(), digits, Round::Nearest)
}

/// The sample, narrowed to what the hypothesis allows at its node.
///
/// # Errors
/// If it lies outside that, or is not finite.
pub(crate) fn admit(grid: &Grid, k: i64, sample: &Ball, allowed: Mag) -> Result<Ball> {
    if !sample.is_finite() {
        return Err(Error::NonFiniteSample {
            k,
            variable: "t".to_owned(),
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
            variable: "t".to_owned(),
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

/// A node, and g there.
pub(crate) struct Sample {
    pub(crate) node: Locus,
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

    /// Roughly y at node `k`.
    fn y(&self, k: i64) -> f64 {
        let (x, inner) = (k as f64 * self.step, self.grid.map().inner());
        inner.apply(&Interval::point(x)).mid()
    }

    /// The precision that should give a radius of `target` at node `k`, if nothing cancels.
    fn first_precision(&self, k: i64, target: Mag) -> u32 {
        let (x, weight) = (self.y(k), self.hypotheses.weight());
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
        let node = self.nodes.at(k, precision);
        let value = self.function.sample(&node.t);
        let value = value.map_err(|source| Error::Function {
            k,
            variable: self.hypotheses.variable().to_owned(),
            t: place(self.grid, k),
            source,
        })?;
        let value = match self.hypotheses.ends() {
            Some(ends) => value - ends.at(&node.t),
            None => value,
        };
        Ok(Sample { node, value })
    }

    /// g within `target` at a node towards a power end, from a series there.
    fn by_series(&self, k: i64, node: &Locus, target: Mag) -> Option<Ball> {
        let (map, side) = (self.grid.map(), usize::from(k > 0));
        let formula = self.function.formula().filter(|_| !map.has_theorem())?;
        let w = match map.facts().approaches[side] {
            Approach::Exponential => return None,
            // Out here u may leave the range, and w is within 2e^(−|y|) of |y|.
            _ if node.y.mig() > FAR_OUT => {
                let v = map
                    .inner()
                    .apply(&self.grid.x(k, node.u.precision() + 64))
                    .abs();
                v.widened(Mag::exp(-node.y.abs()).scaled(1))
            }
            Approach::Finite => -self.grid.chart().gaps(node).nth(side)?.ln(),
            Approach::Power(factor) => (node.u.abs() * f64::from(factor)).ln(),
        };
        let (local, budget) = (self.grid.chart().local(side, "s"), Budget::new(SERIES_WORK));
        let series = |f: &Expr| {
            let (tail, _) = Tail::survey(&local.view(f), local.side, &budget).ok()?;
            (w.bounds().0 > 2.0).then(|| tail.at(&w, &local.scale))?
        };
        let is_narrow = |value: &Ball| value.rad() <= target;
        let Some(ends) = self.hypotheses.ends() else {
            return series(formula.expr()).filter(is_narrow);
        };
        // A series may be too short for the part taken out, which needs none unless t is out of range.
        let apart = series(formula.expr()).map(|value| value - ends.at(&node.t));
        let together = || series(&ends.taken_from(formula.expr(), side));
        apart.filter(is_narrow).or_else(together).filter(is_narrow)
    }

    /// g within `target` at a node so near an end that t cancels or leaves the range: from the
    /// hypothesis if that says enough, and otherwise from the series.
    fn far_sample(&self, k: i64, target: Mag, precision: u32) -> Option<Sample> {
        if self.grid.map().has_theorem() || self.y(k).abs() < FAR {
            return None;
        }
        let node = self.nodes.at(k, precision);
        let allowed = Ball::around_zero(self.hypotheses.allowed(&node), 53);
        let value = Some(allowed).filter(|allowed| allowed.rad() <= target);
        let value = value.or_else(|| self.by_series(k, &node, target))?;
        Some(Sample { node, value })
    }

    /// Whether plain floats put the sample below the envelope. Then the enclosed envelope, which
    /// costs more, would neither narrow nor refute it. The sample is an enclosure either way.
    fn is_well_inside(&self, u: &Ball, value: &Ball) -> bool {
        if !self.grid.map().has_theorem() {
            return false;
        }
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
        let allowed = self.hypotheses.allowed(&self.nodes.at(k, 64));
        if !self.grid.map().has_theorem() && allowed < Mag::pow2(-(1 << 16)) {
            return Ok(allowed);
        }
        Ok(self.sample(k, allowed.scaled(-40))?.value.mag())
    }

    /// Encloses g at node `k`, raising the precision while that brings the radius nearer `target`.
    pub(crate) fn sample(&self, k: i64, target: Mag) -> Result<Sample> {
        let is_formula = self.function.formula().is_some();
        let mut precision = self.first_precision(k, target);
        if let Some(sample) = self.far_sample(k, target, precision) {
            return Ok(sample);
        }
        // A cancellation of order m costs 1.44·m·|y| bits.
        let most = (4.0 * f64::from(precision) + 24.0 * self.y(k).abs() + 2048.0)
            .min(MOST_BITS.into()) as u32;
        let (mut narrowest, mut patience) = (Mag::INFINITY, if is_formula { 3 } else { 1 });
        loop {
            let Sample { node, value } = self.attempt(k, precision)?;
            if value.rad() <= target && self.is_well_inside(&node.u, &value) {
                return Ok(Sample { node, value });
            }
            let (allowed, radius) = (self.hypotheses.allowed(&node), value.rad());
            if is_formula && !value.is_finite() && allowed <= target {
                // The formula overflows or cancels where the hypothesis says enough.
                return Ok(Sample {
                    node,
                    value: Ball::around_zero(allowed, 53),
                });
            }
            if !value.is_finite()
                && let Some(value) = self.by_series(k, &node, target)
            {
                return Ok(Sample { node, value });
            }
            if !value.is_finite() && precision >= most && self.hypotheses.status() == Status::Proved
            {
                if !node.t.is_finite() || !node.u.is_finite() {
                    return Err(Error::Limit(format!(
                        "node {k} lies beyond the range of numbers; lower h, M or N"
                    )));
                }
                // The function is known to be finite, so the arithmetic is at fault.
                return Err(Error::Limit(format!(
                    "a part of the formula overflows or cancels at node {k} ({} = {}), though the whole is finite; \
                     rewrite it so that no part passes 10^(3*10^8), or ask for fewer digits",
                    self.hypotheses.variable(),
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
                    value: admit(self.grid, k, &value, allowed)
                        .map_err(|error| error.in_variable(self.hypotheses.variable()))?,
                    node,
                });
            }
            narrowest = narrowest.min(radius);
            let missing = (radius.log2() - target.log2() + 8.0).min(precision.into());
            precision = (precision + (missing as u32).max(precision / 4)).next_multiple_of(64);
        }
    }
}
