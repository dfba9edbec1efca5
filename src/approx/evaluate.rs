//! Values of an approximant, singly and in batches.

use num_traits::Zero;
use rayon::prelude::*;

use super::approximant::too_few_bits;
use super::sum::BEYOND_BINARY64;
use super::{Approximant, Point, Value};
use crate::arith::{Ball, Enclosure, Interval, Mag};
use crate::error::{Error, Result};

/// With this many samples and this many points, fast summation beats the sum in binary64.
const MANY_FOR_BINARY64: usize = 1 << 15;

/// A point t ≥ 0, and u = t/c.
struct Place {
    t: Ball,
    u: Ball,
}

impl Approximant {
    /// Encloses f(t), by the direct sum. At t = 0 it gives the limit.
    ///
    /// # Errors
    /// If t is negative or not a number, or a precision that was fixed misses the tolerance.
    pub fn eval(&self, t: impl Point) -> Result<Value> {
        let mut precision = self.precision();
        loop {
            let place = self.place(&t, precision)?;
            let value = self.completed(&place, self.direct_sum(&place.u, precision))?;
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
                |place| self.grid().position(&place.u),
            );
            (place, s)
        };
        let (places, positions): (Vec<_>, Vec<_>) = points.par_iter().map(locate).unzip();
        (places, self.sum.at_many(&positions, precision))
            .into_par_iter()
            .map(|(place, sum)| self.completed(&place?, sum))
            .collect()
    }

    fn place(&self, t: &impl Point, precision: u32) -> Result<Place> {
        let t = t.enclose(precision)?;
        if (t.mig().is_zero() || t.midpoint().is_sign_negative()) && t.lower() < 0 {
            return Err(Error::Point(format!(
                "t = {t} reaches below 0; give a point with t ≥ 0"
            )));
        }
        let u = self.hypotheses().unscaled(&t);
        Ok(Place { t, u })
    }

    /// Encloses the truncated sum at u.
    fn direct_sum(&self, u: &Ball, precision: u32) -> Ball {
        if precision == 53 && u.mig() > Mag::pow2(-1000) && u.mag() < Mag::pow2(900) {
            let s = self.grid().position(&Interval::from_ball(u));
            return self.sum.at_short(s);
        }
        self.sum.at(&self.grid().position(u))
    }

    /// The value of f, given the truncated sum of g.
    fn completed(&self, Place { t, u }: &Place, sum: Ball) -> Result<Value> {
        let (mut sum, mut enclosure) = (sum.clone(), sum.widened(self.bound));
        if t.is_zero() {
            (sum, enclosure) = (t.clone(), t.clone());
        } else {
            let allowed = self.hypotheses().envelope(u);
            if enclosure.mag() > allowed {
                enclosure = within(t, &enclosure, &Ball::around_zero(allowed, t.precision()))?;
            }
        }
        if let Some(ends) = self.hypotheses().ends() {
            let ends = ends.at(t);
            (sum, enclosure) = (sum + &ends, enclosure + &ends);
        }
        Ok(self.value(enclosure, Some(sum)))
    }

    /// The part of an `enclosure` of f(t) that the hypotheses allow.
    pub(super) fn narrowed(&self, t: &Ball, enclosure: Ball) -> Result<Ball> {
        let hypotheses = self.hypotheses();
        let ends = hypotheses.ends().map_or_else(Ball::zero, |ends| ends.at(t));
        let allowed = hypotheses.envelope(&hypotheses.unscaled(t));
        within(t, &enclosure, &ends.widened(allowed))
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

fn within(t: &Ball, enclosure: &Ball, allowed: &Ball) -> Result<Ball> {
    enclosure.intersect(allowed).ok_or_else(|| {
        Error::Refuted(format!(
            "at t = {t} the samples give a value that the constants do not allow"
        ))
    })
}
