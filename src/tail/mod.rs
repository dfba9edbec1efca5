//! Formulas at the end of an interval, as series with proved remainders.
//! `docs/proofs/tails.md` derives the rules.

mod budget;
mod expansion;
mod germ;
mod monomial;
mod order;
mod region;
mod scaled;
mod series;
mod special;
mod steps;
mod taylor;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_sectors;

pub(crate) use budget::{Budget, price_of_constants};
pub(crate) use expansion::{Expansion, Majorant};
use monomial::Monomial;
pub(crate) use order::Order;
use region::Region;
pub(crate) use region::{Sector, Side};

use crate::arith::{Ball, Elementary, Enclosure, Real};
use crate::formula::{Expr, Failure, Fault};

/// So far out that only the form of an expansion matters.
const FAR: f64 = 1e250;
/// The lengths of series that are tried, for more and more cancellation.
const LENGTHS: [usize; 3] = [3, 6, 12];

/// A formula at one end, and the length of series that it needs there.
pub(crate) struct Tail<'a> {
    expr: Expr,
    side: Side,
    terms: usize,
    budget: &'a Budget,
}

impl<'a> Tail<'a> {
    /// Finds how the formula behaves at the end. The order guides choices, and where it is
    /// `sharp` it is proved.
    pub(crate) fn survey(
        expr: &Expr,
        side: Side,
        budget: &'a Budget,
    ) -> Result<(Self, Order), Failure> {
        let attempt = |terms: usize| {
            let tail = Self {
                expr: expr.clone(),
                side,
                terms,
                budget,
            };
            let reach = Real::ratio(1 << 62, 1);
            let region = tail
                .region(
                    Sector {
                        start: FAR,
                        height: 1e-60,
                        slope: 0.0,
                    },
                    &1.into(),
                    reach,
                )
                .map_err(|fault| tail.failure(fault))?;
            let order = Order::of(&region, &expr.evaluate(&region)?)
                .map_err(|fault| tail.failure(fault))?;
            Ok((tail, order))
        };
        let mut best: Result<(Self, Order), Failure> = attempt(LENGTHS[0]);
        for terms in &LENGTHS[1..] {
            if best
                .as_ref()
                .is_ok_and(|(_, order)| order.sharp || order.rate.is_none())
            {
                break;
            }
            // A longer series serves only if it sees through more.
            match (attempt(*terms), &best) {
                (Ok((_, new)), Ok((_, old)))
                    if !new.sharp && new.rate == old.rate && new.attained == old.attained => {}
                (Err(_), Ok(_)) => break,
                (outcome, _) => best = outcome,
            }
        }
        best
    }

    pub(crate) fn side(&self) -> Side {
        self.side
    }

    pub(crate) fn failure(&self, fault: Fault) -> Failure {
        Failure {
            fault,
            at: self.expr.clone(),
        }
    }

    fn region(&self, sector: Sector, scale: &Real, reach: Real) -> Result<Region<'a>, Fault> {
        let ln_scale = scale.call(Elementary::Log).ok_or(Fault::Overflow)?;
        Ok(Region {
            side: self.side,
            sector,
            scale: scale.clone(),
            ln_scale,
            terms: self.terms,
            reach,
            budget: self.budget,
        })
    }

    /// Encloses the formula at a real `w` of the sector from its series, where t = ce⁻ʷ on the
    /// left and t = cw on the right. It serves where the formula itself cancels or overflows.
    pub(crate) fn at(&self, w: &Ball, scale: &Real) -> Option<Ball> {
        let axis = Sector::axis(w.bounds().0.min(FAR));
        // A steep decay outweighs a high power only far out.
        [1 << 20, 4].into_iter().find_map(|reach| {
            let region = self.region(axis, scale, reach.into()).ok()?;
            Some(region.value(&self.expr.evaluate(&region).ok()?, w)).filter(Ball::is_finite)
        })
    }

    /// Proves that f continues analytically to the sector, where t = ce⁻ʷ on the left and t = cw on
    /// the right. Gives an upper bound there on log |f/t^`rate`| or log |f·e^(`rate`·t)|.
    pub(crate) fn ln_sup(&self, sector: Sector, scale: &Real, rate: &Real) -> Result<f64, Failure> {
        let mut reach = if rate.is_positive() {
            rate.clone()
        } else {
            Real::ratio(1, 4)
        };
        let mut outcome = Err(self.failure(Fault::NoRule));
        // A later factor may use up some of the rate that a steep decay was given.
        for _ in 0..3 {
            let region = self
                .region(sector, scale, reach.clone())
                .map_err(|fault| self.failure(fault))?;
            let g = self.expr.evaluate(&region)?;
            outcome = region
                .ln_ratio(&g, &Monomial::decay(rate.clone()))
                .map_err(|fault| self.failure(fault));
            let missing = rate - &g.factor.lead().a;
            if outcome.is_ok()
                || !g.exponent.is_zero()
                || missing.sign().is_none_or(|sign| sign.is_lt())
            {
                break;
            }
            reach = &(&reach * &2.into()) + &(&missing * &2.into());
        }
        Ok(outcome?.max(-1e300))
    }
}
