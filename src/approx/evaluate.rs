//! Values of an approximant, singly and in batches.

use num_traits::Zero;
use rayon::prelude::*;
use rug::float::Round;

use super::approximant::{Approximant, too_few_bits};
use super::point::Point;
use super::sum::BEYOND_BINARY64;
use super::value::Value;
use crate::arith::{Ball, Enclosure, Mag, Real, decimal};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula};
use crate::theory::Locus;

/// With this many samples and this many points, fast summation beats the sum in binary64.
const MANY_FOR_BINARY64: usize = 1 << 15;

/// The bits that a point has beyond the working precision, where it is measured from an end.
const SPARE_BITS: u32 = 64;

impl Approximant {
    /// Encloses f(t), by the direct sum. At a finite end it gives the limit.
    ///
    /// # Errors
    /// If t is outside the interval, not a number, or an end at which the formula may jump; or if a
    /// precision that was fixed misses the tolerance.
    pub fn eval(&self, t: impl Point) -> Result<Value> {
        let mut precision = self.precision();
        loop {
            let place = self.place(&t, precision)?;
            let value = self.completed(&place, self.direct_sum(&place, precision))?;
            let Some(tolerance) = self.tolerance().filter(|_| !self.is_narrow(&t, &value)) else {
                return Ok(value);
            };
            if self.fixed_precision || precision > 4 * self.precision() {
                return Err(too_few_bits(precision, tolerance, precision + 32));
            }
            precision += self.precision().max(75);
        }
    }

    /// Encloses f at each point, on all cores, and by fast summation where that pays.
    ///
    /// The same points give the same enclosures, in any order and on any number of threads. Their
    /// last bits may differ from those of [`eval`](Self::eval).
    ///
    /// ```
    /// use certsinc::{Approximant, Example};
    ///
    /// let f1 = Approximant::builder(&Example::F1).digits(20).build()?;
    /// let points: Vec<f64> = (1..=500).map(|i| f64::from(i) / 100.0).collect();
    /// let values = f1.eval_many(&points)?;
    /// assert!(values.iter().all(|y| y.enclosure().radius() <= 1e-20));
    /// # Ok::<(), certsinc::Error>(())
    /// ```
    ///
    /// # Errors
    /// That of the first point at which [`eval`](Self::eval) fails.
    pub fn eval_many<P: Point>(&self, points: &[P]) -> Result<Vec<Value>> {
        let is_large = points.len().min(self.grid().samples()) >= MANY_FOR_BINARY64;
        let precision = match self.precision() {
            53 if is_large && !self.fixed_precision => BEYOND_BINARY64,
            bits => bits,
        };
        let values: Vec<Result<Value>> = if precision == 53 {
            points.par_iter().map(|t| self.eval(t)).collect()
        } else {
            let settled = |(value, t): (Result<Value>, &P)| match value {
                Ok(value) if !self.is_narrow(t, &value) => self.eval(t),
                outcome => outcome,
            };
            let first = self.batch(points, precision);
            (first, points).into_par_iter().map(settled).collect()
        };
        values.into_iter().collect()
    }

    /// The values at a precision above 53 bits, whatever their radii.
    pub(super) fn batch<P: Point>(&self, points: &[P], precision: u32) -> Vec<Result<Value>> {
        let locate = |t: &P| {
            let place = self.place(t, precision);
            let s = place.as_ref().map_or_else(
                |_| Ball::indeterminate(precision),
                |place| self.grid().position_of(place),
            );
            (place, s)
        };
        let (places, positions): (Vec<_>, Vec<_>) = points.par_iter().map(locate).unzip();
        (places, self.sum.at_many(&positions, precision))
            .into_par_iter()
            .map(|(place, sum)| self.completed(&place?, sum))
            .collect()
    }

    fn place(&self, t: &impl Point, precision: u32) -> Result<Locus> {
        crate::Interrupt::checkpoint();
        let chart = self.hypotheses().chart();
        let mut place = if chart.may_lose_bits() {
            let place = chart.locate(t.enclose(precision + SPARE_BITS)?);
            let is_blurred = |gap: &Ball| gap.rad().scaled(precision.into()) > gap.mig();
            let mut parts = std::iter::once(&place.u).chain(&place.rest);
            let exact = parts.any(is_blurred).then(|| t.exact()).flatten();
            exact.map_or(place, |t| chart.locate_exactly(&t, precision))
        } else {
            chart.locate(t.enclose(precision)?)
        };
        let is_outside = |gap: &Ball| {
            (gap.mig().is_zero() || gap.midpoint().is_sign_negative()) && gap.lower() < 0
        };
        if chart.gaps(&place).any(is_outside) {
            let (is_exact, t) = (t.is_exact(), place.t.with_precision(precision));
            if is_exact && !chart.gaps(&place).any(|gap| gap.upper() < 0) {
                return Err(Error::Point(format!(
                    "{t} cannot be told from an end of the interval; write it as that end, or give a point inside"
                )));
            }
            return Err(chart.domain().outside(t, self.hypotheses().variable()));
        }
        if chart.may_lose_bits() {
            place.u = place.u.with_precision(precision);
            place.rest = place.rest.map(|rest| rest.with_precision(precision));
        }
        Ok(place)
    }

    /// Encloses the truncated sum.
    fn direct_sum(&self, place: &Locus, precision: u32) -> Ball {
        let mut gaps = self.hypotheses().chart().gaps(place);
        let is_normal = |gap: &Ball| gap.mig() > Mag::pow2(-1000);
        if precision == 53 && gaps.all(is_normal) && place.u.mag() < Mag::pow2(900) {
            return self.sum.at_short(self.grid().position_of(place));
        }
        self.sum.at(&self.grid().position_of(place))
    }

    /// The value of f, given the truncated sum of g.
    fn completed(&self, place: &Locus, sum: Ball) -> Result<Value> {
        let (mut sum, mut enclosure) = (sum.clone(), sum.widened(self.bound));
        let (hypotheses, t) = (self.hypotheses(), &place.t);
        let end = hypotheses.chart().gaps(place).find(|gap| gap.is_zero());
        if let Some(zero) = end {
            (sum, enclosure) = (zero.clone(), zero.clone());
        } else {
            let allowed = hypotheses.allowed(place);
            if enclosure.mag() > allowed {
                let allowed = Ball::around_zero(allowed, place.u.precision());
                enclosure = self.within(t, &enclosure, &allowed)?;
            }
        }
        if let Some(ends) = hypotheses.ends() {
            let ends = ends.at(t);
            (sum, enclosure) = (sum + &ends, enclosure + &ends);
        }
        if let Some(f) = &self.stepped {
            self.refuse_jump(f, place, &enclosure)?;
        }
        Ok(self.value(enclosure, Some(sum)))
    }

    /// Refuses a place that reaches an end, unless the exact value of `f` there is in `enclosure`.
    fn refuse_jump(&self, f: &Expr, place: &Locus, enclosure: &Ball) -> Result<()> {
        let chart = self.hypotheses().chart();
        let reached = (chart.gaps(place).enumerate()).filter(|(_, gap)| !gap.is_positive());
        for end in reached.filter_map(|(side, _)| chart.end(side).finite()) {
            let is_held = |own: &Real| enclosure.contains(&own.to_ball(4 * enclosure.precision()));
            if !(f.substituted(&end.clone().into()).as_constant()).is_some_and(is_held) {
                return Err(Error::Point(format!(
                    "the formula may jump at the end {} = {end}, beside which it is {enclosure}; give a point inside the interval",
                    f.variable_name()
                )));
            }
        }
        Ok(())
    }

    /// The part of an `enclosure` of f(t) that the hypotheses allow.
    pub(super) fn narrowed(&self, t: &Ball, enclosure: Ball) -> Result<Ball> {
        let hypotheses = self.hypotheses();
        let ends = hypotheses.ends().map_or_else(Ball::zero, |ends| ends.at(t));
        self.within(t, &enclosure, &ends.widened(hypotheses.allowed_at(t)))
    }

    fn within(&self, t: &Ball, enclosure: &Ball, allowed: &Ball) -> Result<Ball> {
        enclosure.intersect(allowed).ok_or_else(|| {
            Error::Refuted(format!(
                "at {} = {t} the samples give a value that the constants do not allow",
                self.hypotheses().variable()
            ))
        })
    }

    /// Encloses f(t) from its `formula`, and compares that with the `value` that this approximant
    /// gave there. Asserted constants should be put to this test at every point.
    ///
    /// # Errors
    /// [`Error::Refuted`] if the two differ, since the constants are then false.
    pub fn confirm(&self, formula: &Formula, t: impl Point, value: &Value) -> Result<Ball> {
        let (bits, enclosure) = (self.precision(), value.enclosure());
        if formula.expr().has_steps() {
            self.refuse_jump(formula.expr(), &self.place(&t, bits)?, enclosure)?;
        }
        let t = t.enclose(2 * bits + 256)?;
        let direct = formula.eval(&t);
        if direct.overlaps(enclosure) {
            return Ok(direct);
        }
        Err(Error::Refuted(format!(
            "at {} = {} they give {enclosure}, but f is {}",
            formula.variable(),
            decimal(t.midpoint(), 17, Round::Nearest),
            direct.with_precision(bits)
        )))
    }

    pub(super) fn value(&self, enclosure: Ball, sum: Option<Ball>) -> Value {
        Value {
            enclosure,
            sum,
            bound: self.bound,
            status: self.hypotheses().status(),
        }
    }

    /// Whether the `value` is as narrow as was promised at `t`.
    pub(super) fn is_narrow(&self, t: &impl Point, value: &Value) -> bool {
        self.tolerance()
            .is_none_or(|tolerance| value.enclosure.rad() <= tolerance.radius() || !t.is_exact())
    }
}
