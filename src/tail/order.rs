//! How a formula behaves at an end, read from its expansion far out in the tail.

use std::cmp::Ordering;

use super::germ::{Germ, Pace};
use super::monomial::Monomial;
use super::region::Region;
use crate::arith::Real;
use crate::formula::Fault;

/// A rate above this stems from [`Region::reach`], and so is no limit.
const UNLIMITED: f64 = 1e16;

/// The decay of a function: like t^rate at 0, or like e^(−rate·t) at ∞.
#[derive(Clone, Debug)]
pub(crate) struct Order {
    /// `None` if it decays faster than that for every rate.
    pub(crate) rate: Option<Real>,
    /// Whether the rate itself will do, or only smaller ones, because of a slower factor.
    pub(crate) attained: bool,
    /// Whether no larger rate will do, as opposed to none being known.
    pub(crate) sharp: bool,
    /// The limit, if it is known and not written as 0.
    pub(crate) limit: Option<Real>,
    /// Whether a factor grows faster than at any rate. If it is `sharp`, so does the function.
    pub(crate) explodes: bool,
    /// Whether the slower factor tends to 0 like a power of t, or of log t at 0.
    pub(crate) fades_like_power: bool,
    /// Whether the slower factor is known to stay away from 0.
    pub(crate) persists: bool,
    /// Whether the function is exactly 0 near the end.
    pub(crate) vanishes: bool,
}

impl Order {
    /// The same with the rate lowered to `cap`, if it is above that.
    pub(crate) fn at_most(self, cap: &Real) -> Self {
        if self
            .rate
            .as_ref()
            .is_some_and(|rate| rate.compare(cap).is_none_or(Ordering::is_le))
        {
            return self;
        }
        Self {
            rate: Some(cap.clone()),
            attained: true,
            sharp: false,
            ..self
        }
    }

    pub(super) fn of(region: &Region, g: &Germ) -> Result<Self, Fault> {
        let lead = g.factor.lead();
        let mut order = Self {
            rate: None,
            attained: true,
            sharp: false,
            limit: None,
            explodes: false,
            fades_like_power: false,
            persists: false,
            vanishes: g.factor.is_zero(),
        };
        if g.factor.is_zero() {
            return Ok(order);
        }
        let slower = Monomial {
            a: 0.into(),
            ..lead.clone()
        }
        .trend()?;
        if g.exponent.is_zero() {
            order.attained = slower.is_le();
            order.fades_like_power = slower.is_lt();
            order.persists = slower.is_ge();
            order.limit = region
                .limit(&g.factor)?
                .map(|(limit, _)| limit)
                .filter(|limit| !limit.is_zero());
        } else {
            let pace = Pace::of(&g.exponent)?;
            if pace.steep {
                return Ok(Self {
                    explodes: !pace.decays,
                    sharp: !pace.decays && g.factor.principal().is_some(),
                    ..order
                });
            }
            order.attained = pace.decays && (pace.beats_powers || slower.is_le());
            order.persists = !pace.decays && (pace.beats_powers || slower.is_ge());
        }
        order.sharp = g.factor.principal().is_some();
        order.rate = Some(lead.a).filter(|rate| rate.to_f64() < UNLIMITED);
        Ok(order)
    }
}
