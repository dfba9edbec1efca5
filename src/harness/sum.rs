//! The sum as a code might form it, rightly or wrongly.
//!
//! These sums only name a mistake. The verdict rests on an enclosure of the exact sum.

use num_traits::Zero;
use rayon::prelude::*;

use super::case::Case;
use super::recipe::{Kernel, Recipe, to_single};
use crate::arith::{Ball, Enclosure, Mag};
use crate::theory::Chart;

/// A recipe with its samples, in either back end.
pub(super) struct Sum<E> {
    pub(super) recipe: Recipe,
    /// From k = −M on.
    pub(super) samples: Vec<E>,
}

impl<E: Enclosure> Sum<E> {
    pub(super) fn new(case: &Case, recipe: &Recipe) -> Self {
        let step = E::from_ball(&recipe.nodes.step.clone().into());
        let sample = |k: i64| {
            let value = sample(case, &recipe.nodes.chart, &(step.clone() * k as f64));
            match recipe.single_samples {
                true => E::from_ball(&to_single(&value.to_ball())),
                false => value,
            }
        };
        let indices = (-recipe.left..=recipe.right).into_par_iter();
        Self::with_samples(recipe, indices.map(sample).collect())
    }

    pub(super) fn with_samples(recipe: &Recipe, samples: Vec<E>) -> Self {
        let recipe = recipe.clone();
        Self { recipe, samples }
    }

    /// The sum at t, as an exact ball that is good to about the working precision.
    pub(super) fn at(&self, t: &Ball) -> Ball {
        let s: E = self.recipe.position(t);
        let precision = s.precision();
        if !s.is_finite() || s.to_ball().mag() > Mag::pow2(precision.into()) {
            return Ball::zero();
        }
        let s = E::from_ball(&s.to_ball().midpoint().clone().into());
        let Kernel { above, below } = self.recipe.kernel;
        let pi = E::pi(precision);
        let frequency = pi.powi(above);
        // Where the frequency is π, one sine serves all terms that are not near.
        let common = (above == 1).then(|| (s.clone() * &pi).sin());
        let place = s.bounds().0;
        let term = |(k, c): (i64, &E)| {
            let y = s.clone() - k as f64;
            let near = (place - k as f64).abs() < 1.0;
            match &common {
                _ if near && y.to_ball().mag().is_zero() => frequency.clone() * c,
                Some(sine) if !near && k % 2 == 0 => c.clone() / y * sine,
                Some(sine) if !near => -c.clone() / y * sine,
                _ => (y.clone() * &frequency).sin() / y * c,
            }
        };
        let terms = (-self.recipe.left..).zip(&self.samples).map(term);
        let sum = terms.fold(E::zero(), |sum, term| sum + term) / pi.powi(below);
        sum.to_ball().midpoint().clone().into()
    }
}

/// F(x) = f(map(x)).
fn sample<E: Enclosure>(case: &Case, chart: &Chart, x: &E) -> E {
    if x.precision() > 53 {
        return E::from_ball(&case.sample(chart, &x.to_ball()));
    }
    if case.vanishes_at(chart, x.bounds().0) {
        return E::zero();
    }
    let t = chart.map().apply(x) * chart.unit().to::<E>(53) + chart.origin().to::<E>(53);
    let quick = case.settings.function.formula().map(|f| f.eval(&t));
    let narrow = |value: &E| {
        let (lo, hi) = value.bounds();
        Mag::from_f64(hi - lo) <= case.size.scaled(-44)
    };
    let careful = || {
        let x = Ball::from(x.to_ball().midpoint().clone()).with_precision(case.precision);
        E::from_ball(&case.sample(chart, &x))
    };
    quick.filter(narrow).unwrap_or_else(careful)
}
