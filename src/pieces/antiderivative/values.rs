//! Values of an antiderivative at given points, by whichever way is cheapest.

use rayon::prelude::*;

use super::curve::Curve;
use crate::arith::{Ball, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr};
use crate::pieces::goal::Goal;
use crate::pieces::plan::{Planner, Turning};
use crate::pieces::rule::Progress;
use crate::pieces::solve::{Solver, WORK};
use crate::tail::Budget;

/// The work that planning a curve may take, before integrals between these points are cheaper.
fn work_for(points: &[Real]) -> usize {
    WORK.min(500_000 + 3000 * points.len())
}

/// The integral of a formula from a fixed limit, and how well it is wanted.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) f: Expr,
    pub(crate) variable: String,
    pub(crate) ends: [Endpoint; 2],
    pub(crate) goal: Goal,
}

impl Problem {
    fn solver<'a>(&'a self, goal: Goal, progress: Option<Progress<'a>>) -> Solver<'a> {
        let variable = &self.variable;
        Solver {
            goal,
            variable,
            progress,
        }
    }

    /// An error unless `t` lies in the closed interval.
    pub(super) fn admit(&self, t: &Real) -> Result<()> {
        let ([from, to], point) = (&self.ends, Endpoint::from(t.clone()));
        let is_in_order = |a: &Endpoint, b| a.compare(b).is_some_and(|order| order.is_le());
        if is_in_order(from, &point) && is_in_order(&point, to) {
            return Ok(());
        }
        Err(Error::Point(format!(
            "{} = {t:.60} is not known to lie in the interval; give points from {from} to {to}",
            self.variable
        )))
    }

    /// The integral between two points, and its samples.
    pub(super) fn between(
        &self,
        goal: Goal,
        from: &Endpoint,
        to: &Endpoint,
    ) -> Result<(Ball, usize)> {
        let solver = self.solver(goal, None);
        let integral = solver
            .integrals(std::slice::from_ref(&self.f), &[from.clone(), to.clone()])?
            .remove(0);
        Ok((integral.enclosure().clone(), integral.samples()))
    }

    /// What a curve is made for: a relative tolerance then holds down to a small share of the whole.
    pub(super) fn curve_goal(&self) -> Goal {
        let relative = self.goal.relative.filter(|_| !self.goal.is_default);
        Goal {
            relative: relative.map(|share| share.scaled(-24)),
            is_default: false,
            ..self.goal
        }
    }

    /// The curve from `from`, where it is `start`, to `to`.
    pub(super) fn curve(
        &self,
        goal: Goal,
        [from, to]: [&Endpoint; 2],
        start: &Ball,
        turning: Turning,
        work: usize,
    ) -> Result<Curve> {
        let plan = |planner: &mut Planner| {
            planner.turning = turning;
            planner.interval(&self.f, from, to)
        };
        let (parts, tolerance) = self
            .solver(goal, None)
            .plan(&plan, None, &Budget::new(work))?;
        Curve::new(&parts, start, tolerance.scaled(-1))
    }

    /// Whether a value is as narrow as every one must be.
    pub(super) fn accepts(&self, value: &Ball) -> bool {
        let is_enough = self.goal.is_default
            && self
                .goal
                .absolute
                .is_some_and(|limit| value.rad().scaled(1) <= limit);
        is_enough || value.rad() <= self.goal.allowed(value.mig())
    }

    /// Up to this many points are cheaper by integrals between them than by a curve.
    fn few(&self) -> usize {
        let tolerance = self
            .goal
            .absolute
            .into_iter()
            .chain(self.goal.relative)
            .fold(Mag::ONE, Mag::min);
        12 + (-tolerance.log2() / 12.0) as usize
    }

    /// The values at points of the interval, and the samples that they took. With `has_tried`, a
    /// curve from the first limit has failed at these points.
    pub(crate) fn values(&self, points: &[Real], has_tried: bool) -> Result<(Vec<Ball>, usize)> {
        points.iter().try_for_each(|t| self.admit(t))?;
        let is_few = points.len() <= self.few();
        let (mut values, mut samples) = match is_few {
            true => self.stepwise(points)?,
            false => match self.by_curves(points, has_tried) {
                // Fast oscillation is dear for a curve, and cheap for an integral.
                Err(Error::Limit(_) | Error::NoEnclosure(_)) if work_for(points) < WORK => {
                    self.stepwise(points)?
                }
                outcome => outcome?,
            },
        };
        // What is left is small beside the whole, so it takes an integral of its own.
        let is_good = |value: &Ball| match is_few {
            true => value.rad() <= self.goal.allowed(value.mig()),
            false => self.accepts(value),
        };
        let again = |(t, value): (&Real, &mut Ball)| -> Result<usize> {
            if is_good(value) {
                return Ok(0);
            }
            let own = self.between(self.goal, &self.ends[0], &t.clone().into());
            let (better, count) = own.map_err(|error| error.at(&self.variable, t))?;
            *value = better;
            Ok(count)
        };
        let counts: Vec<Result<usize>> = points.par_iter().zip(&mut values).map(again).collect();
        for count in counts {
            samples += count?;
        }
        Ok((values, samples))
    }

    /// Adds up the integrals from each point to the next larger one.
    fn stepwise(&self, points: &[Real]) -> Result<(Vec<Ball>, usize)> {
        let mut values = vec![Ball::indeterminate(53); points.len()];
        let Some(tolerance) = self.goal.absolute else {
            return Ok((values, 0));
        };
        let share = Goal::absolute(tolerance.over(Mag::units(2 * points.len().max(1), 0)));
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.sort_by(|&i, &j| points[i].to_f64().total_cmp(&points[j].to_f64()));
        let (mut last, mut sum, mut samples) = (self.ends[0].clone(), Ball::from_f64(0.0, 53), 0);
        for i in order {
            let next = Endpoint::from(points[i].clone());
            let (step, count) = self.between(share, &last, &next)?;
            let bits = sum.precision().max(step.precision()) + 2;
            sum = sum.with_precision(bits) + step;
            (values[i], last, samples) = (sum.clone(), next, samples + count);
        }
        Ok((values, samples))
    }

    /// Takes the values from a curve up to the last point, and any that lie in an oscillating end
    /// from a second curve that starts at the first of those.
    fn by_curves(&self, points: &[Real], has_tried: bool) -> Result<(Vec<Ball>, usize)> {
        let (mut values, mut samples) = (vec![Ball::indeterminate(53); points.len()], 0);
        for turning in [Turning::Tails, Turning::Never]
            .into_iter()
            .skip(has_tried.into())
        {
            let open = || {
                points
                    .iter()
                    .zip(&values)
                    .filter(|(_, value)| !value.is_finite())
                    .map(|x| x.0)
            };
            let is_below = |a: &Real, b: &Real| a.compare(b).is_some_and(|order| order.is_lt());
            let first = open()
                .filter(|t| Some(*t) != self.ends[0].finite())
                .reduce(|a, b| if is_below(b, a) { b } else { a });
            let last = open().reduce(|a, b| if is_below(a, b) { b } else { a });
            let Some((first, last)) = first
                .zip(last)
                .filter(|(first, last)| is_below(first, last))
            else {
                break;
            };
            let ([first, last], goal) = (
                [first, last].map(|t| Endpoint::from(t.clone())),
                self.curve_goal(),
            );
            let (from, (start, count)) = match turning {
                Turning::Never => (
                    &first,
                    self.between(goal.scaled(-3), &self.ends[0], &first)?,
                ),
                _ => (&self.ends[0], (Ball::from_f64(0.0, 53), 0)),
            };
            let curve = self.curve(goal, [from, &last], &start, turning, work_for(points))?;
            samples += count + curve.samples;
            let is_covered = |t: &Real| {
                let is_in_order =
                    |a: &Endpoint, b: &Endpoint| a.compare(b).is_some_and(|order| order.is_le());
                is_in_order(from, &t.clone().into()) && is_in_order(&t.clone().into(), &last)
            };
            points
                .par_iter()
                .zip(&mut values)
                .filter(|(_, value)| !value.is_finite())
                .try_for_each(|(t, value)| {
                    match curve
                        .inside(&t.to_ball(curve.bits + 16))
                        .filter(|value| self.accepts(value))
                    {
                        Some(found) => *value = found,
                        None if is_covered(t) => *value = curve.over(t)?,
                        None => {}
                    }
                    Ok::<(), Error>(())
                })?;
        }
        Ok((values, samples))
    }
}
