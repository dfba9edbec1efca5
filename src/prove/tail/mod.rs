//! The proof in the two unbounded ends of the strip.

mod germ;
mod monomial;
mod order;
mod region;
mod scaled;
mod series;
mod taylor;
#[cfg(test)]
mod tests;

use monomial::Monomial;
pub(super) use order::Order;
use region::Region;
pub(super) use region::Side;

use super::budget::Budget;
use crate::arith::{Elementary, Enclosure, Interval, Real};
use crate::formula::{Expr, Failure, Fault};
use crate::theory::Weight;

/// So far out that only the form of an expansion matters.
const FAR: f64 = 1e250;
/// The lengths of series that are tried, for more and more cancellation.
const LENGTHS: [usize; 3] = [3, 6, 12];

/// A formula at one end, and the length of series that it needs there.
pub(super) struct Tail<'a> {
    expr: Expr,
    side: Side,
    terms: usize,
    budget: &'a Budget,
}

impl<'a> Tail<'a> {
    /// Finds how the formula behaves at the end. The order guides choices, and where it is
    /// `sharp` it is proved.
    pub(super) fn survey(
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
                .region(FAR, 1e-60, &1.into(), reach)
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

    fn failure(&self, fault: Fault) -> Failure {
        Failure {
            fault,
            at: self.expr.clone(),
        }
    }

    fn region(
        &self,
        start: f64,
        height: f64,
        scale: &Real,
        reach: Real,
    ) -> Result<Region<'a>, Fault> {
        let ln_scale = scale.call(Elementary::Log).ok_or(Fault::Overflow)?;
        Ok(Region {
            side: self.side,
            start,
            height,
            scale: scale.clone(),
            ln_scale,
            terms: self.terms,
            reach,
            budget: self.budget,
        })
    }

    /// Proves that g(z) = f(cz) continues analytically to z = map(ζ) for |Im ζ| ≤ `d` and
    /// |Re ζ| ≥ `x` ≥ 1 on this side, under either map. Gives an upper bound on log(|g|/weight).
    pub(super) fn ln_quotient(
        &self,
        x: f64,
        d: f64,
        scale: &Real,
        alpha: &Real,
        beta: &Real,
    ) -> Result<f64, Failure> {
        let weight = Weight::new(alpha, beta);
        // ρ = −log(1 − e^(−x)) ≤ e^(−x)/(1 − e^(−x)).
        let shift = (-Interval::point(-x).exp()).ln_1p();
        let (start, rate, ln_rest) = match self.side {
            Side::Left => {
                let start = if x < 30.0 { -(-shift).ln() } else { shift + x }.lo();
                let z = Interval::point(-start).exp() * Interval::between(-1.0, 1.0);
                // The weight over t^α.
                let ln_rest = -(z.ln_1p() + Interval::from_ball(&scale.to_ball(64).ln()))
                    * weight.alpha
                    - z * weight.beta;
                (start, Some(alpha.clone()), ln_rest)
            }
            Side::Right => {
                let start = (shift + x).lo();
                (
                    start,
                    beta.over(scale),
                    weight.ln_in_right_tail(Interval::point(start)),
                )
            }
        };
        let rate = rate.ok_or_else(|| self.failure(Fault::Overflow))?;
        let mut reach = if rate.is_positive() {
            rate.clone()
        } else {
            Real::ratio(1, 4)
        };
        let mut outcome = Err(self.failure(Fault::NoRule));
        // A later factor may use up some of the rate that a steep decay was given.
        for _ in 0..3 {
            let region = self
                .region(start, d, scale, reach.clone())
                .map_err(|fault| self.failure(fault))?;
            let g = self.expr.evaluate(&region)?;
            outcome = region
                .ln_ratio(&g, &Monomial::decay(rate.clone()))
                .map_err(|fault| self.failure(fault));
            let missing = &rate - &g.factor.lead().a;
            if outcome.is_ok()
                || !g.exponent.is_zero()
                || missing.sign().is_none_or(|sign| sign.is_lt())
            {
                break;
            }
            reach = &(&reach * &2.into()) + &(&missing * &2.into());
        }
        Ok((Interval::point(outcome?.max(-1e300)) - ln_rest).bounds().1)
    }
}
