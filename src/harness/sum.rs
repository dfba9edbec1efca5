//! The sum as a code might form it, rightly or wrongly.
//!
//! These sums only name a mistake. The verdict rests on the approximant's enclosure.

use num_traits::Zero;
use rayon::prelude::*;
use rug::Float;

use super::case::Case;
use crate::arith::{Ball, Enclosure, Mag};
use crate::theory::{Grid, Map};

/// A map and a step: the index k stands for t = map(k·step).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Axis {
    pub(super) map: Map,
    pub(super) step: Float,
}

/// sin(π^`above`·y)/(π^`below`·y).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kernel {
    pub(super) above: i32,
    pub(super) below: i32,
}

impl Kernel {
    pub(super) const SINC: Self = Self { above: 1, below: 1 };
}

/// A way to form Σ f(t_k)·kernel(s − k).
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recipe {
    /// Gives the nodes t_k.
    pub(super) nodes: Axis,
    /// Gives the position s of a point.
    pub(super) points: Axis,
    /// M and N.
    pub(super) left: i64,
    pub(super) right: i64,
    pub(super) kernel: Kernel,
    /// Whether the samples, and the points, pass through binary32.
    pub(super) single_samples: bool,
    pub(super) single_points: bool,
}

impl Recipe {
    /// The right sum on `grid`.
    pub(super) fn of(grid: &Grid, precision: u32) -> Self {
        let axis = Axis {
            map: grid.map(),
            step: grid.step().to_ball(precision).midpoint().clone(),
        };
        Self {
            nodes: axis.clone(),
            points: axis,
            left: grid.left() as i64,
            right: grid.right() as i64,
            kernel: Kernel::SINC,
            single_samples: false,
            single_points: false,
        }
    }

    /// s = map⁻¹(t)/h, which is indeterminate at t = 0.
    pub(super) fn position<E: Enclosure>(&self, t: &Ball) -> E {
        let t = match self.single_points {
            true => E::from_ball(&to_single(t)),
            false => E::from_ball(t),
        };
        self.points.map.inverse(&t) / E::from_ball(&self.points.step.clone().into())
    }

    /// Roughly s, kept far inside the range of binary64.
    pub(super) fn place(&self, t: &Ball) -> f64 {
        const FAR: f64 = 1e150;
        let s: Ball = self.position(t);
        match s.is_finite() {
            true => s.midpoint().to_f64().clamp(-FAR, FAR),
            false => -FAR,
        }
    }
}

/// The midpoint, rounded to binary32.
pub(super) fn to_single(x: &Ball) -> Ball {
    Ball::from_f64(x.midpoint().to_f32().into(), x.precision())
}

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
            let value = sample(case, recipe.nodes.map, &(step.clone() * k as f64));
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
pub(super) fn sample<E: Enclosure>(case: &Case, map: Map, x: &E) -> E {
    if case.vanishes_at(x.bounds().0) {
        return E::zero();
    }
    let t = map.apply(x);
    if t.precision() > 53 {
        return E::from_ball(&case.f(&t.to_ball()));
    }
    let quick = case.check.function.formula().map(|f| f.eval(&t));
    let narrow = |value: &E| {
        let (lo, hi) = value.bounds();
        Mag::from_f64(hi - lo) <= case.size.scaled(-44)
    };
    let careful = || {
        let x = Ball::from(x.to_ball().midpoint().clone()).with_precision(case.precision);
        E::from_ball(&case.f(&map.apply(&x)))
    };
    quick.filter(narrow).unwrap_or_else(careful)
}
