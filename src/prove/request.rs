//! What the prover is asked.

use std::f64::consts::LN_10;

use crate::arith::{Enclosure, Interval, Real};
use crate::theory::{Domain, Grid, Map, Purpose};

/// What the constants will be used for. It guides their choice.
#[derive(Clone, Debug)]
pub(crate) struct Usage {
    pub(crate) purpose: Purpose,
    /// The tolerance is about e to minus this power.
    pub(crate) depth: f64,
    /// The n at which the theorem's bound should be small, if the grid will be the theorem's.
    pub(crate) n: Option<u64>,
    /// The grid, if it is given outright.
    pub(crate) grid: Option<Grid>,
    /// Whether the constants must describe f itself, at scale 1.
    pub(crate) is_plain: bool,
    /// Whether only a map with the theorem will do.
    pub(crate) needs_theorem: bool,
    /// Whether a request that names no map and no interval may go on from `log1p` to other maps.
    pub(crate) may_roam: bool,
    /// Whether the domain must stay in Re z ≥ 0, which under the paper's maps means d ≤ π/2.
    pub(crate) keeps_right: bool,
}

impl Usage {
    pub(crate) fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            depth: 12.0 * LN_10,
            n: None,
            grid: None,
            is_plain: false,
            needs_theorem: false,
            may_roam: false,
            keeps_right: false,
        }
    }
}

/// The map, the interval, the use of the constants, and those that are given.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) map: Map,
    pub(super) domain: Domain,
    pub(super) usage: Usage,
    pub(super) k: Option<Real>,
    pub(super) alpha: Option<Real>,
    pub(super) beta: Option<Real>,
    pub(super) d: Option<Real>,
    /// Whether its cost will be compared with that under other maps.
    pub(super) has_rivals: bool,
}

impl Request {
    /// For the map's standard interval, with no constant given.
    pub(super) fn new(map: Map, purpose: Purpose) -> Self {
        Self {
            map,
            domain: Domain::of(map),
            usage: Usage::new(purpose),
            k: None,
            alpha: None,
            beta: None,
            d: None,
            has_rivals: false,
        }
    }

    /// α or β, if it is given.
    pub(super) fn exponent(&self, side: usize) -> Option<&Real> {
        [&self.alpha, &self.beta][side].as_ref()
    }

    /// Whether α, β or d is given.
    pub(super) fn has_shape(&self) -> bool {
        self.alpha.is_some() || self.beta.is_some() || self.d.is_some()
    }

    /// Whether α, β, d or the grid is given, so that the scale is 1 and nothing is taken out.
    pub(super) fn fixes_the_grid(&self) -> bool {
        self.has_shape() || self.usage.grid.is_some() || self.usage.is_plain
    }

    /// Whether the scale and the origin may be chosen.
    pub(super) fn may_move(&self) -> bool {
        !self.fixes_the_grid() && self.k.is_none()
    }

    /// Whether α, β and d are all given.
    pub(super) fn is_complete(&self) -> bool {
        self.alpha.is_some() && self.beta.is_some() && self.d.is_some()
    }

    /// What the terms of the sum add to the exponent on one side.
    pub(super) fn gain(&self, side: usize) -> Real {
        self.usage.purpose.gain(self.map, side).into()
    }

    /// Encloses the logarithm of a given K.
    pub(super) fn ln_k(&self) -> Option<Interval> {
        self.k
            .as_ref()
            .map(|k| Interval::from_ball(&k.to_ball(64).ln()))
    }
}
