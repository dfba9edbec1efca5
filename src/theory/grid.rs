//! The nodes kh, for −M ≤ k ≤ N.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use rug::Rational;

use super::{Hypotheses, Map};
use crate::arith::{Ball, Elementary, Enclosure, Real};
use crate::error::{Error, Result};

/// The most nodes that a grid may have on either side of 0.
pub(crate) const MOST_NODES: u64 = 100_000_000;

/// The points at which a function is sampled: t = c·map(kh) for −M ≤ k ≤ N, with the scale c.
///
/// ```
/// use certsinc::{Example, Grid, Map};
///
/// let grid = Grid::theorem(&Example::F2.hypotheses(Map::Log1p), 53)?;
/// assert_eq!((grid.left(), grid.right(), grid.samples()), (53, 27, 81));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    map: Map,
    scale: Real,
    n: Option<u64>,
    left: u64,
    right: u64,
    step: Real,
}

pub(crate) fn too_many_nodes() -> Error {
    Error::Limit(format!(
        "the grid would have more than {MOST_NODES} nodes on one side; ask for fewer digits or a smaller n"
    ))
}

impl Grid {
    /// The theorem's grid: with μ = min(α, β), h = √(πd/(μn)), M = ⌈μn/α⌉ and N = ⌈μn/β⌉.
    ///
    /// # Errors
    /// If `n` is 0 or above 10⁸, or α ≤ 0.
    pub fn theorem(hypotheses: &Hypotheses, n: u64) -> Result<Self> {
        hypotheses.require_vanishing()?;
        if n == 0 {
            return Err(Error::out_of_range("n", n, "at least 1"));
        }
        let (alpha, beta) = (hypotheses.alpha(), hypotheses.beta());
        let mu = if alpha.compare(beta) == Some(Ordering::Greater) {
            beta
        } else {
            alpha
        };
        let count = Real::from(Rational::from(n));
        let reach = |rate: &Real| (&mu.over(rate)? * &count).ceiling()?.to_u64();
        let step = (&Real::pi() * hypotheses.d())
            .over(&(mu * &count))
            .and_then(|x| x.call(Elementary::Sqrt));
        let ((left, right), step) = reach(alpha)
            .zip(reach(beta))
            .zip(step)
            .ok_or_else(too_many_nodes)?;
        Ok(Self {
            n: Some(n),
            ..Self::with_step(hypotheses, step, left, right)?
        })
    }

    /// Any grid, for a step h > 0.
    pub(crate) fn with_step(
        hypotheses: &Hypotheses,
        step: Real,
        left: u64,
        right: u64,
    ) -> Result<Self> {
        if left.max(right) > MOST_NODES {
            return Err(too_many_nodes());
        }
        Ok(Self {
            map: hypotheses.map(),
            scale: hypotheses.scale().clone(),
            n: None,
            left,
            right,
            step,
        })
    }

    /// The map.
    pub fn map(&self) -> Map {
        self.map
    }

    /// The theorem's n, or `None` for a grid that was planned freely.
    pub fn n(&self) -> Option<u64> {
        self.n
    }

    /// M, the number of nodes with k < 0.
    pub fn left(&self) -> u64 {
        self.left
    }

    /// N, the number of nodes with k > 0.
    pub fn right(&self) -> u64 {
        self.right
    }

    /// The step h.
    pub fn step(&self) -> &Real {
        &self.step
    }

    /// M + N + 1.
    pub fn samples(&self) -> usize {
        (self.left + self.right + 1) as usize
    }

    /// −M…N.
    pub fn indices(&self) -> RangeInclusive<i64> {
        -(self.left as i64)..=self.right as i64
    }

    /// Encloses the node t with index `k`.
    pub fn node(&self, k: i64, precision: u32) -> Ball {
        self.unscaled_node(k, precision) * self.scale.to_ball(precision)
    }

    /// Encloses u = map(kh).
    pub(crate) fn unscaled_node(&self, k: i64, precision: u32) -> Ball {
        self.map
            .apply(&(self.step.to_ball(precision) * Ball::rounded(k, precision)))
    }

    /// Encloses s = map⁻¹(u)/h, which is k at the node with index k.
    pub(crate) fn position<E: Enclosure>(&self, u: &E) -> E {
        self.map.inverse(u) / self.step.to::<E>(u.precision())
    }

    /// Whether the grid was made for the same map and scale.
    pub(crate) fn suits(&self, hypotheses: &Hypotheses) -> bool {
        self.map == hypotheses.map() && self.scale == *hypotheses.scale()
    }
}
