//! From plans to enclosures that meet a goal.

use std::cmp::Ordering;

use super::goal::{Goal, Parts, offer};
use super::plan::{Part, Planner};
use super::results::{Piece, PiecewiseIntegral};
use super::rule::{Progress, sums};
use crate::arith::{Ball, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr};
use crate::tail::Budget;

/// The work of planning one value, over all its rounds: a few seconds.
pub(super) const WORK: usize = 24_000_000;

/// How far a divergence is looked for where a tail has failed.
const NEAR: i32 = 64;

/// Makes the parts of one real number.
pub(super) type Plan<'a> = &'a dyn Fn(&mut Planner) -> Result<Vec<Part>>;

impl Parts for Vec<PiecewiseIntegral> {
    fn parts(&self) -> Vec<&Ball> {
        self.iter().map(PiecewiseIntegral::enclosure).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Solver<'a> {
    pub(super) goal: Goal,
    /// How the variable is printed.
    pub(super) variable: &'a str,
    pub(super) progress: Option<Progress<'a>>,
}

impl Solver<'_> {
    /// The integrals of the real and, if there is a second, the imaginary part of a function.
    pub(super) fn integrals(
        &self,
        parts: &[Expr],
        [from, to]: &[Endpoint; 2],
    ) -> Result<Vec<PiecewiseIntegral>> {
        let order = from.compare(to).ok_or_else(|| {
            Error::Invalid(format!(
                "the limits {from} and {to} are too close to tell which is the larger"
            ))
        })?;
        let (from, to) = if order.is_lt() {
            (from, to)
        } else {
            (to, from)
        };
        let plans: Vec<_> = (parts.iter())
            .map(|f| move |planner: &mut Planner| planner.interval(f, from, to))
            .collect();
        let solve = || {
            let solved = self.solve(&plans.iter().map(|plan| plan as _).collect::<Vec<_>>());
            solved.map_err(|error| match error {
                Error::NoEnclosure(_) => self.divergence(parts, from, to).unwrap_or(error),
                _ => error,
            })
        };
        match order {
            Ordering::Less => solve(),
            Ordering::Greater => Ok(solve()?
                .into_iter()
                .map(PiecewiseIntegral::reversed)
                .collect()),
            Ordering::Equal => Ok(vec![
                PiecewiseIntegral::new(
                    Ball::from_f64(0.0, 53),
                    Vec::new()
                );
                parts.len()
            ]),
        }
    }

    /// A divergence near the start of an infinite interval, whose ends are planned first: the poles
    /// of tan(t)·exp(−t) leave its tail without a bound, but one of them tells more.
    fn divergence(&self, parts: &[Expr], from: &Endpoint, to: &Endpoint) -> Option<Error> {
        let reach = Real::from(NEAR);
        let [from, to] = match (from.finite(), to.finite()) {
            (Some(_), Some(_)) => return None,
            (Some(a), None) => [a.clone(), a + &reach],
            (None, Some(b)) => [b - &reach, b.clone()],
            (None, None) => [-&reach, reach],
        }
        .map(Endpoint::from);
        let budget = Budget::new(WORK / 32);
        let mut planner = Planner::new(&budget, self.variable, Mag::ONE, Mag::ZERO);
        let mut errors = (parts.iter()).filter_map(|f| planner.interval(f, &from, &to).err());
        errors.find(|error| matches!(error, Error::Diverges(_)))
    }

    /// Encloses a number, or the real and imaginary parts of one.
    pub(super) fn solve(&self, plans: &[Plan]) -> Result<Vec<PiecewiseIntegral>> {
        let budget = Budget::new(WORK);
        let all = |tolerance, budget: &Budget| -> Result<Vec<_>> {
            plans
                .iter()
                .map(|plan| self.attempt(*plan, tolerance, budget))
                .collect()
        };
        match self.goal.reach(|tolerance| all(tolerance, &budget)) {
            Err(Error::Limit(cause) | Error::NoEnclosure(cause))
                if budget.is_spent() || cause.contains("converges") =>
            {
                let coarse = [-14, -3]
                    .into_iter()
                    .find_map(|bits| all(Some(Mag::pow2(bits)), &Budget::new(WORK / 8)).ok());
                let offer = coarse.map_or_else(String::new, |best| format!(". {}", offer(&best)));
                Err(Error::NoEnclosure(cause + &offer))
            }
            outcome => outcome,
        }
    }

    fn attempt(
        &self,
        plan: Plan,
        given: Option<Mag>,
        budget: &Budget,
    ) -> Result<PiecewiseIntegral> {
        let (parts, tolerance) = self.plan(plan, given, budget)?;
        self.sum(parts, tolerance)
    }

    /// The parts, and the tolerance that they serve. Without one, it is the goal's for the size that
    /// the plan suggests.
    pub(super) fn plan(
        &self,
        plan: Plan,
        given: Option<Mag>,
        budget: &Budget,
    ) -> Result<(Vec<Part>, Mag)> {
        let mut aim = given.unwrap_or_else(|| self.goal.allowed(Mag::pow2(-4)));
        let mut rising = given.map_or(self.goal.rising(), |_| Mag::ZERO);
        let mut tolerance = given;
        for round in 0.. {
            let mut planner = Planner::new(budget, self.variable, aim, rising);
            let parts = plan(&mut planner)?;
            let wanted = tolerance.unwrap_or_else(|| self.goal.allowed(planner.size.scaled(-5)));
            let dropped: Mag = parts.iter().map(|part| part.error).sum();
            // A plan for a far coarser tolerance would need too many nodes.
            let is_fit = dropped <= wanted.scaled(-1) && planner.tolerance <= wanted.scaled(16);
            if is_fit || round == 4 || wanted.is_zero() {
                let wanted = if is_fit { wanted } else { planner.tolerance };
                return Ok((parts, wanted));
            }
            aim = if planner.tolerance > wanted {
                wanted
            } else {
                planner.tolerance.scaled(-8)
            };
            // A size that only bounds suggested may fall again.
            if planner.size > dropped.scaled(8) {
                tolerance = Some(wanted);
            }
            rising = if tolerance.is_some() {
                Mag::ZERO
            } else {
                rising
            };
        }
        unreachable!("the last round returns")
    }

    fn sum(&self, parts: Vec<Part>, tolerance: Mag) -> Result<PiecewiseIntegral> {
        let stretches: Vec<_> = parts.iter().flat_map(|part| &part.stretches).collect();
        let share = tolerance.over(Mag::units(4 * stretches.len().max(1), 0));
        let mut sums = sums(&stretches, share, self.progress)?.into_iter();
        let piece = |part: Part| {
            let (mut enclosure, mut samples) = (Ball::around_zero(part.error, 53), 0);
            for (sum, count) in sums.by_ref().take(part.stretches.len()) {
                (enclosure, samples) = (exact_sum(enclosure, &sum), samples + count);
            }
            Piece::new([part.from, part.to], part.rule, samples, enclosure)
        };
        let pieces: Vec<Piece> = parts.into_iter().map(piece).collect();
        let bits = pieces
            .iter()
            .map(|piece| piece.enclosure().precision())
            .fold(53, u32::max);
        let zero = Ball::from_f64(0.0, bits + 4 + 2 * pieces.len().max(1).ilog2());
        let total = pieces
            .iter()
            .fold(zero, |sum, piece| sum + piece.enclosure());
        Ok(PiecewiseIntegral::new(total, pieces))
    }
}

/// The sum, with a bit more than the second term has if the first needs it.
fn exact_sum(sum: Ball, term: &Ball) -> Ball {
    sum.with_precision(sum.precision().max(term.precision() + 12)) + term
}
