//! The search for a point of the domain at which given constants fail.

use rug::float::Round;

use super::field::{Cell, Field, point};
use crate::arith::{Ball, Complex, Enclosure, Interval, decimal};
use crate::theory::Weight;

/// The boxes that the path from the axis to a witness may take.
const PATH_LIMIT: usize = 400;

/// Constants to refute. With `d` = 0 only the real axis counts.
pub(super) struct Refuter<'a> {
    pub(super) field: Field<'a>,
    pub(super) weight: Weight,
    pub(super) ln_k: Interval,
    /// At most the d of the claim.
    pub(super) d: f64,
}

impl Refuter<'_> {
    /// The statement that the inequality fails at ζ = x + iy, if that can be proved. Unless it
    /// `is_thorough`, it gives up where the principal value passes.
    fn witness(&self, x: f64, y: f64, is_thorough: bool) -> Option<String> {
        if y != 0.0 && !(0.0..self.d).contains(&y) {
            return None;
        }
        // Far out a formula may cancel, at a cost in bits that grows with |x|.
        let (place, depth) = (point(x, y), self.field.depth(&point(x, y)).abs());
        let bits = if depth < 8.0 {
            53
        } else {
            64 + (3.0 * depth).min(1500.0) as u32
        };
        let excess = || {
            let quotient = self.field.ln_quotient(&place, Some(&self.weight), bits);
            Some(quotient.ok()?.lo()).filter(|lower| *lower > self.ln_k.hi())
        };
        self.field.forget(place.re);
        // Off the axis that is the principal value. A path from the axis gives the continuation.
        if y > 0.0 {
            (is_thorough || excess().is_some()).then_some(())?;
            let path = Complex::new(place.re, Interval::between(0.0, y));
            self.field.cover(path, PATH_LIMIT).ok()?;
        }
        let lower = excess()?;
        let name = if self.field.is_the_papers_z() {
            "z"
        } else {
            self.field.variable()
        };
        let needed = Ball::from_f64(lower.min(1e8), 53).exp().lower();
        // Enough digits to set it apart from the K that it refutes.
        let digits = (2.5 - (lower - self.ln_k.hi()).log10()).clamp(6.0, 18.0);
        Some(format!(
            "at {name} = {} in the domain, to the digits shown, the inequality needs K to be at least {}",
            self.field.describe(&point(x, y)),
            decimal(&needed, digits as usize, Round::Down)
        ))
    }

    /// Looks at the cell's middle, and ever closer beside and below it.
    pub(super) fn near(&self, cell: &Cell) -> Option<String> {
        let (x, y) = (cell.re.mid(), cell.im.mid());
        let beside = (1..40)
            .map(|k| 0.5_f64.powi(k))
            .flat_map(|step| [(x, (y - step).max(0.0)), (x - step, y), (x + step, y)]);
        std::iter::once((x, y))
            .chain(beside)
            .find_map(|(x, y)| self.witness(x, y, true))
    }

    /// Looks along the axis and along lines above it, far into both tails.
    pub(super) fn scan(&self, go_on: impl Fn() -> bool) -> Option<String> {
        let growing = std::iter::successors(Some(8.0_f64), |x| {
            Some(x * if *x < 100.0 { 1.125 } else { 2.0 })
        });
        let distances: Vec<f64> = (0..64)
            .map(|i| f64::from(i) / 8.0)
            .chain(growing.take_while(|x| *x < 1e8))
            .collect();
        let heights = [0.0, 0.999, 0.75, 0.5]
            .into_iter()
            .take(if self.d > 0.0 { 4 } else { 1 });
        let places = heights.flat_map(|height| {
            distances
                .iter()
                .flat_map(move |x| [(*x, height * self.d), (-x, height * self.d)])
        });
        let inner = self.weight.map.inner();
        places
            .map(|(x, y)| (inner.reaching(x, y), y))
            .take_while(|_| go_on())
            .find_map(|(x, y)| self.witness(x, y, false))
    }
}
