//! The point at which a rising antiderivative reaches a share of its whole.

use rug::Float;

use super::curve::Curve;
use super::values::Problem;
use crate::arith::{Ball, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::Endpoint;
use crate::pieces::goal::Goal;
use crate::pieces::plan::{Turning, is_never_negative};
use crate::pieces::solve::WORK;
use crate::tail::Budget;

/// Each further curve is finer than the first by this many bits.
const FINER: [i64; 5] = [12, 48, 128, 400, 1100];
const MOST_STEPS: usize = 20_000;

/// A curve, and the goal that it was made for.
struct Attempt<'a> {
    problem: &'a Problem,
    goal: Goal,
    curve: Curve,
}

impl Attempt<'_> {
    fn value(&self, t: &Float) -> Result<Ball> {
        let point = Ball::from(t.clone());
        let quick = self
            .curve
            .inside(&point.with_precision(t.prec().max(self.curve.bits)));
        match (
            quick.map_or_else(|| self.curve.over(&point), Ok)?,
            Real::from_float(t),
        ) {
            (value, Some(t)) if !value.is_finite() => Ok(self
                .problem
                .between(self.goal, &self.problem.ends[0], &t.into())?
                .0),
            (value, _) => Ok(value),
        }
    }

    /// A point just inside an end, which lies beyond the quantile if `is_beyond` says so.
    fn outermost(
        &self,
        side: usize,
        is_beyond: &dyn Fn(&Float) -> Result<bool>,
    ) -> Result<Option<Float>> {
        let ends = &self.problem.ends;
        if let Some(end) = ends[side].finite() {
            let end = end.to_ball(2 * self.curve.bits + 64);
            return Ok(Some(if side == 0 { end.lower() } else { end.upper() }));
        }
        let other = ends[1 - side]
            .finite()
            .map_or(Mag::ZERO, |x| x.to_ball(64).mag());
        for doublings in (0..19).map(|i| 1 << i) {
            let size = (other + Mag::ONE).scaled(doublings).to_float();
            let t = if side == 0 { -size } else { size };
            if is_beyond(&t)? {
                return Ok(Some(t));
            }
        }
        Ok(None)
    }

    /// Encloses the points at which the antiderivative is `share` times the whole.
    fn quantile(&self, share: &Real) -> Result<Ball> {
        let level = share.to_ball(self.curve.bits + 16) * &self.curve.total;
        let is_inside =
            |t: &Float| Real::from_float(t).is_some_and(|t| self.problem.admit(&t).is_ok());
        let gap = |t: &Float| {
            Ok::<_, Error>(
                is_inside(t)
                    .then(|| self.value(t))
                    .transpose()?
                    .map(|x| x - &level),
            )
        };
        let is_below = |t: &Float| Ok(gap(t)?.is_some_and(|gap| gap.is_negative()));
        let is_above = |t: &Float| Ok(gap(t)?.is_some_and(|gap| gap.is_positive()));
        let (Some(mut lo), Some(mut hi)) =
            (self.outermost(0, &is_below)?, self.outermost(1, &is_above)?)
        else {
            return Ok(Ball::indeterminate(53));
        };
        // Each end moves in only as far as its side of the level is proved.
        let mut limit = hi.clone();
        self.approach(&mut lo, &mut limit, &is_below)?;
        limit.clone_from(&lo);
        self.approach(&mut hi, &mut limit, &is_above)?;
        Ok(Ball::spanning(&lo, &hi, lo.prec().max(hi.prec()) + 8))
    }

    /// Halves the way from `good`, which passes the test, to `other`.
    fn approach(
        &self,
        good: &mut Float,
        other: &mut Float,
        passes: &dyn Fn(&Float) -> Result<bool>,
    ) -> Result<()> {
        for _ in 0..MOST_STEPS {
            crate::Interrupt::checkpoint();
            let width = Mag::of(&Float::with_val(53, &*good - &*other));
            let (small, large) = (
                Mag::of(good).min(Mag::of(other)),
                Mag::of(good).max(Mag::of(other)),
            );
            let fine = self
                .problem
                .goal
                .allowed(small)
                .max(self.curve.total.rad().min(large).scaled(-1100));
            if width <= fine.scaled(-3) || width <= self.problem.goal.allowed(Mag::ZERO).scaled(-3)
            {
                break;
            }
            let bits = (large.log2() - width.log2()).max(0.0) as u32 + 64;
            let middle = if large > small.max(Mag::ONE).scaled(4) {
                let far = if Mag::of(good) > Mag::of(other) {
                    &*good
                } else {
                    &*other
                };
                (large * small.max(Mag::ONE))
                    .sqrt()
                    .to_float()
                    .copysign(far)
            } else {
                Float::with_val(bits, &*good + &*other) >> 1u32
            };
            *if passes(&middle)? {
                &mut *good
            } else {
                &mut *other
            } = middle.clone();
        }
        Ok(())
    }
}

impl Problem {
    /// Encloses each quantile, and counts the samples.
    pub(crate) fn quantiles(&self, shares: &[Real]) -> Result<(Vec<Ball>, usize)> {
        if let Some(p) = shares
            .iter()
            .find(|p| !p.is_positive() || !(&Real::from(1) - p).is_positive())
        {
            return Err(Error::out_of_range("the share", p, "between 0 and 1"));
        }
        let [from, to]: [&Endpoint; 2] = self.ends.each_ref();
        let whole = match self.between(Goal::relative(Mag::pow2(-8)), from, to) {
            Err(Error::Tolerance(_)) => None,
            outcome => Some(outcome?),
        };
        is_never_negative(&self.f, from, to, &Budget::new(WORK)).map_err(|near| {
            Error::NoEnclosure(format!(
                "quantiles need an integrand that is nowhere negative, and that could not be proved near {} = {near}",
                self.variable
            ))
        })?;
        let Some((whole, mut samples)) = whole.filter(|(whole, _)| !whole.mig().is_zero()) else {
            return Err(Error::NoEnclosure(
                "the whole integral cannot be told from 0, so no quantiles are found".to_owned(),
            ));
        };
        let mut found = vec![Ball::indeterminate(53); shares.len()];
        let is_good = |t: &Ball| t.is_finite() && t.rad() <= self.goal.allowed(t.mig());
        let tolerance = self
            .goal
            .absolute
            .into_iter()
            .chain(self.goal.relative)
            .fold(Mag::ONE, Mag::min);
        for (round, bits) in FINER.into_iter().enumerate() {
            let goal = Goal::absolute((tolerance * whole.mag()).scaled(-bits));
            let zero = Ball::from_f64(0.0, 53);
            let curve = self.curve(goal, [from, to], &zero, Turning::Tails, WORK)?;
            samples += curve.samples;
            let attempt = Attempt {
                problem: self,
                goal,
                curve,
            };
            // A quantile of 0 has no significant digits, which the default does not insist on.
            let is_done = |t: &Ball| is_good(t) || (round > 0 && t.is_finite() && self.accepts(t));
            for (share, t) in shares.iter().zip(&mut found).filter(|(_, t)| !is_done(t)) {
                *t = attempt.quantile(share)?;
            }
            if found.iter().all(is_done) {
                return Ok((found, samples));
            }
        }
        let (share, best) = shares
            .iter()
            .zip(&found)
            .find(|(_, t)| !self.accepts(t))
            .unwrap_or((&shares[0], &found[0]));
        Err(Error::Tolerance(format!(
            "the tolerance cannot be met for the share {share:.60}: it may be too near 0 or 1, the integrand \
             too small there, or the quantile 0. The best enclosure found is {best}"
        )))
    }
}
