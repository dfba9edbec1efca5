//! One function on one grid: what a code is compared with.

use std::f64::consts::LN_2;

use num_traits::Zero;
use rayon::prelude::*;

use super::recipe::Recipe;
use super::settings::Settings;
use crate::approx::{Approximant, Sum};
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result};
use crate::theory::{Bound, Chart, Grid, Hypotheses, place};

/// Our own arithmetic has at least this many bits more than the code's.
const GUARD_BITS: u32 = 60;

/// A check on one grid.
pub(super) struct Case<'a> {
    pub(super) settings: &'a Settings<'a>,
    pub(super) grid: Grid,
    /// Without them the first question is skipped.
    pub(super) hypotheses: Option<Hypotheses>,
    /// On the distance between f and the exact sum. It is infinite without hypotheses.
    pub(super) bound: Mag,
    /// From k = −M on.
    pub(super) samples: Vec<Ball>,
    pub(super) precision: u32,
    /// The largest sample.
    pub(super) size: Mag,
    /// The right way to form the sum.
    pub(super) recipe: Recipe,
    /// No sample is taken where |y| is larger than this.
    reach: f64,
}

impl<'a> Case<'a> {
    /// The theorem's grid for `n`.
    pub(super) fn for_n(settings: &'a Settings<'a>, n: u64) -> Result<Self> {
        let hypotheses = settings.constants(n)?;
        Self::new(settings, Grid::theorem(&hypotheses, n)?, Some(hypotheses))
    }

    pub(super) fn new(
        settings: &'a Settings<'a>,
        grid: Grid,
        hypotheses: Option<Hypotheses>,
    ) -> Result<Self> {
        let precision = (settings.bits + GUARD_BITS).next_multiple_of(64);
        let furthest = grid.x(grid.left().max(grid.right()) as i64, 64);
        let mut case = Self {
            recipe: Recipe::of(&grid, precision),
            reach: 4.0 * grid.map().inner().apply(&furthest).mag().to_f64().min(1e5) + 1000.0,
            hypotheses: None,
            bound: Mag::INFINITY,
            samples: Vec::new(),
            size: Mag::pow2(-1_000_000),
            settings,
            grid,
            precision,
        };
        if let Some(hypotheses) = hypotheses {
            let builder = Approximant::builder(settings.function).hypotheses(hypotheses);
            let (builder, bound) = match case.grid.n() {
                Some(n) => (builder.n(n), Bound::Theorem),
                None => (builder.grid(case.grid.clone()), Bound::Sharp),
            };
            let approximant = builder
                .bound(settings.bound.unwrap_or(bound))
                .precision(precision)
                .build()?;
            case.hypotheses = Some(approximant.hypotheses().clone());
            case.bound = Mag::of(&approximant.bound());
            case.samples = approximant.samples().to_vec();
        } else {
            // The samples near the middle tell how narrow the others need be.
            let middle = case.grid.indices().filter(|k| k.abs() < 3);
            case.size = middle
                .map(|k| case.f(&case.grid.node(k, precision)).mig())
                .fold(case.size, Mag::max);
            case.samples = case
                .grid
                .indices()
                .into_par_iter()
                .map(|k| case.unaided(k))
                .collect::<Result<_>>()?;
        }
        case.size = case.samples.iter().map(Ball::mag).fold(case.size, Mag::max);
        Ok(case)
    }

    /// The sample at a node, where no envelope helps.
    fn unaided(&self, k: i64) -> Result<Ball> {
        let value = self.f(&self.grid.node(k, self.precision));
        let is_narrow = value.rad()
            <= self
                .size
                .max(value.mig())
                .scaled(-i64::from(self.settings.bits));
        (value.is_finite() && is_narrow).then_some(value).ok_or_else(|| {
            Error::Limit(format!(
                "f could not be evaluated at the node k = {k} (t = {}); look at the formula and the interval, or take a shorter grid",
                place(&self.grid, k)
            ))
        })
    }

    /// Encloses the exact truncated sum at each point. At an end of the interval it is 0.
    pub(super) fn exact_sums(&self) -> impl Fn(&[&Ball]) -> Vec<Ball> + '_ {
        let sum = Sum::new(
            self.samples.clone(),
            *self.grid.indices().start(),
            self.precision,
            self.negligible(),
        );
        move |points| {
            let position = |t: &&Ball| self.grid.position(t).with_precision(self.precision);
            let positions: Vec<Ball> = points.par_iter().map(position).collect();
            let sums = sum
                .at_many(&positions, self.precision)
                .into_iter()
                .zip(points);
            sums.map(|(sum, t)| if self.is_at_end(t) { Ball::zero() } else { sum })
                .collect()
        }
    }

    /// Whether the point is exactly an end of the interval.
    pub(super) fn is_at_end(&self, t: &Ball) -> bool {
        let chart = self.grid.chart();
        chart
            .gaps(&chart.locate(t.clone()))
            .any(|gap| gap.mag().is_zero())
    }

    /// Whether all of the ball lies inside the interval.
    pub(super) fn is_inside(&self, t: &Ball) -> bool {
        let chart = self.grid.chart();
        chart.gaps(&chart.locate(t.clone())).all(Ball::is_positive)
    }

    /// The precision for which the allowance is derived, unless the caller gave one.
    pub(super) fn derived_for(&self) -> Option<u32> {
        self.settings
            .allowance
            .is_none()
            .then_some(self.settings.bits)
    }

    /// The midpoint, in units of the largest sample.
    pub(super) fn relative(&self, x: &Ball) -> f64 {
        (x.midpoint().clone() / self.size.to_float()).to_f64()
    }

    /// An error in f that no check at the code's precision can notice.
    fn negligible(&self) -> Mag {
        self.size.scaled(-i64::from(self.settings.bits + 40))
    }

    /// Whether F(x) under this chart counts as 0: it is far beyond the grid, or negligible by the
    /// envelopes K·e^(αy) and K·e^(−βy).
    pub(super) fn vanishes_at(&self, chart: &Chart, x: f64) -> bool {
        let map = chart.map();
        let y = map
            .inner()
            .apply(&Ball::from_f64(x, 53))
            .midpoint()
            .to_f64();
        let by_envelope = |hypotheses: &Hypotheses| {
            let weight = hypotheses.weight();
            let decay = (weight.alpha.mid() * y).min(-weight.beta.mid() * y);
            let applies =
                map == hypotheses.map() || map.has_theorem() && hypotheses.map().has_theorem();
            applies && hypotheses.ln_k().hi() + decay < self.negligible().log2() * LN_2
        };
        !(..self.reach).contains(&y.abs()) || self.hypotheses.as_ref().is_some_and(by_envelope)
    }

    /// About F(x) = f(map(x)) under any chart, and 0 where f has no value.
    pub(super) fn sample(&self, chart: &Chart, x: &Ball) -> Ball {
        let is_taken = !self.vanishes_at(chart, x.midpoint().to_f64());
        let value = is_taken.then(|| self.f(&chart.at(x).t));
        value.filter(Ball::is_finite).unwrap_or_else(Ball::zero)
    }

    /// |dt/dx| at x.
    pub(super) fn slope(&self, x: &Ball) -> Mag {
        let (map, x) = (self.grid.map(), x.with_precision(64));
        (map.slope(&x, &map.apply(&x)) * self.grid.chart().unit().to_ball(64)).mag()
    }

    /// Encloses f at the midpoint of `t`, with more bits where its formula cancels.
    pub(super) fn f(&self, t: &Ball) -> Ball {
        let t = Ball::from(t.midpoint().clone());
        let mut best = match &self.hypotheses {
            Some(_) if !self.is_inside(&t) => return Ball::around_zero(Mag::ZERO, self.precision),
            Some(hypotheses) => Ball::around_zero(hypotheses.allowed_at(&t), self.precision),
            None => Ball::indeterminate(self.precision),
        };
        for precision in
            [0, 1, 3, 15].map(|more| more * self.precision + self.precision.max(t.precision()))
        {
            if best.rad() <= self.negligible() {
                break;
            }
            match self.settings.function.sample(&t.with_precision(precision)) {
                Ok(value) if value.rad() < best.rad() => best = value,
                _ => {}
            }
        }
        best
    }

    /// At least |f(t′) − f(t)| for t′ in the interval and within `radius` of t, where `value` holds
    /// f(t).
    pub(super) fn variation(&self, t: &Ball, radius: Mag, value: &Ball) -> Mag {
        let range = t.clone().widened(radius);
        let allowed = self
            .hypotheses
            .as_ref()
            .map_or(Mag::INFINITY, |given| given.allowed_at(&range));
        let values = self
            .is_inside(&range)
            .then(|| self.settings.function.sample(&range).ok());
        let variation = values
            .flatten()
            .map_or(Mag::INFINITY, |values| (values - value).mag());
        variation.min(allowed + value.mag())
    }

    /// About how far f moves when t moves by `reach`, and to 0 where t reaches an end.
    pub(super) fn change_within(&self, t: &Ball, reach: Mag) -> Mag {
        let value = self.f(t);
        let change = |moved: Ball| {
            if self.is_inside(&moved) {
                (self.f(&moved) - &value).mig()
            } else {
                value.mig()
            }
        };
        change(t + Ball::from(reach)).max(change(t - Ball::from(reach)))
    }
}
