//! What the prover is asked.

use crate::arith::{Enclosure, Interval, Real};
use crate::theory::{Map, Purpose};

/// The map, the use of the constants, and those that are given.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) map: Map,
    pub(crate) purpose: Purpose,
    pub(crate) k: Option<Real>,
    pub(crate) alpha: Option<Real>,
    pub(crate) beta: Option<Real>,
    pub(crate) d: Option<Real>,
    /// The n at which the theorem's bound should be small, if the grid will be the theorem's.
    pub(crate) n: Option<u64>,
    /// Whether the domain must stay in Re z ≥ 0, which means d ≤ π/2.
    pub(crate) keeps_right: bool,
}

impl Request {
    pub(crate) fn new(map: Map, purpose: Purpose) -> Self {
        Self {
            map,
            purpose,
            k: None,
            alpha: None,
            beta: None,
            d: None,
            n: None,
            keeps_right: false,
        }
    }

    /// Whether α, β or d is given, so that the scale is 1 and nothing is taken out.
    pub(super) fn fixes_the_grid(&self) -> bool {
        self.alpha.is_some() || self.beta.is_some() || self.d.is_some()
    }

    /// Whether α, β and d are all given.
    pub(super) fn is_complete(&self) -> bool {
        self.alpha.is_some() && self.beta.is_some() && self.d.is_some()
    }

    /// The terms of the sum decay like e^((α + this)·x) on the left.
    pub(super) fn shift(&self) -> Real {
        i32::from(self.purpose == Purpose::Integral).into()
    }

    /// Encloses the logarithm of a given K.
    pub(super) fn ln_k(&self) -> Option<Interval> {
        self.k
            .as_ref()
            .map(|k| Interval::from_ball(&k.to_ball(64).ln()))
    }
}
