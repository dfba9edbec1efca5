//! One function on one grid: what a code is compared with.

use std::f64::consts::LN_2;

use super::Check;
use super::allowance::Rounding;
use super::sum::{Recipe, Sum};
use crate::approx::Approximant;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::Result;
use crate::theory::Hypotheses;

/// Our own arithmetic has at least this many bits more than the code's.
const GUARD_BITS: u32 = 60;

/// A check for one n.
pub(super) struct Case<'a> {
    pub(super) check: &'a Check<'a>,
    pub(super) approximant: Approximant,
    pub(super) precision: u32,
    /// The largest sample.
    pub(super) size: Mag,
    /// The right way to form the sum.
    pub(super) recipe: Recipe,
}

impl<'a> Case<'a> {
    pub(super) fn new(check: &'a Check<'a>, n: u64) -> Result<Self> {
        let hypotheses = check.constants(n)?;
        let precision = (check.bits + GUARD_BITS).next_multiple_of(64);
        let mut builder = Approximant::builder(check.function).hypotheses(hypotheses);
        if let Some(map) = check.map {
            builder = builder.map(map);
        }
        let builder = builder.n(n).bound(check.bound).precision(precision);
        let approximant = builder.build()?;
        let sizes = approximant.samples().iter().map(Ball::mag);
        Ok(Self {
            size: sizes.fold(Mag::pow2(-1_000_000), Mag::max),
            recipe: Recipe::of(approximant.grid(), precision),
            check,
            approximant,
            precision,
        })
    }

    pub(super) fn hypotheses(&self) -> &Hypotheses {
        self.approximant.hypotheses()
    }

    /// The bound on the distance between f and the exact sum.
    pub(super) fn bound(&self) -> Mag {
        Mag::of(&self.approximant.bound())
    }

    /// The precision for which the allowance is derived, unless the caller gave one.
    pub(super) fn derived_for(&self) -> Option<u32> {
        self.check.allowance.is_none().then_some(self.check.bits)
    }

    /// What rounding can do to the right sum.
    pub(super) fn rounding(&self) -> Rounding {
        let sum = Sum::with_samples(&self.recipe, self.approximant.samples().to_vec());
        Rounding::new(self, &sum)
    }

    /// An error in f that no check at the code's precision can notice.
    fn negligible(&self) -> Mag {
        self.size.scaled(-i64::from(self.check.bits + 40))
    }

    /// Whether |F(x)| is negligible, by the envelopes K·e^(αx) and K·e^(−βx).
    pub(super) fn vanishes_at(&self, x: f64) -> bool {
        let weight = self.hypotheses().weight();
        let decay = (weight.alpha.mid() * x).min(-weight.beta.mid() * x);
        self.hypotheses().ln_k().hi() + decay < self.negligible().log2() * LN_2
    }

    /// Encloses f at the midpoint of `t`, with more bits where its formula cancels.
    pub(super) fn f(&self, t: &Ball) -> Ball {
        let t = Ball::from(t.midpoint().clone());
        if !t.is_positive() {
            return Ball::around_zero(Mag::ZERO, self.precision);
        }
        let mut best = Ball::around_zero(self.hypotheses().envelope(&t), self.precision);
        for precision in [1, 2, 4, 16].map(|times| times * self.precision) {
            if best.rad() <= self.negligible() {
                break;
            }
            match self.check.function.sample(&t.with_precision(precision)) {
                Ok(value) if value.rad() < best.rad() => best = value,
                _ => {}
            }
        }
        best
    }

    /// At least |f(t′) − f(t)| for t′ > 0 within `radius` of t, where `value` holds f(t).
    pub(super) fn variation(&self, t: &Ball, radius: Mag, value: &Ball) -> Mag {
        let range = t.with_precision(64).widened(radius);
        if !range.is_positive() {
            // Here |f| ≤ K·t^α, which rises with t.
            let power = Ball::from(range.mag()).pow(&self.hypotheses().alpha().to_ball(64));
            return (power * self.hypotheses().k().to_ball(64)).mag() + value.mag();
        }
        let values = self.check.function.sample(&range);
        let variation = values.map_or(Mag::INFINITY, |values| (values - value).mag());
        variation.min(self.hypotheses().envelope(&range) + value.mag())
    }
}
