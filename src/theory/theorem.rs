//! The paper's error bound C√n·e^(−√(πdμn)): Theorem 2.1 for ψ and Theorem 2.2 for φ.

use std::cmp::Ordering;

use num_traits::Inv;

use super::grid::{Grid, require_theorem, too_many_nodes};
use super::hypotheses::Hypotheses;
use super::map::Map;
use super::truncation::least;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::Result;

const BITS: u32 = 128;

/// The two constants of the bound.
struct Theorem {
    /// C.
    factor: Ball,
    /// √(πdμ).
    rate: Ball,
}

impl Theorem {
    fn new(hypotheses: &Hypotheses) -> Self {
        let [k, alpha, beta, d] = [
            hypotheses.k(),
            hypotheses.alpha(),
            hypotheses.beta(),
            hypotheses.d(),
        ]
        .map(|x| x.to_ball(BITS));
        let mu = match hypotheses.alpha().compare(hypotheses.beta()) {
            Some(Ordering::Greater) => beta.clone(),
            Some(_) => alpha.clone(),
            None => alpha.hull(&beta),
        };
        let both = alpha + beta;
        let a = match hypotheses.map() {
            Map::Asinh => Ball::from_f64(2.0, BITS).pow(&(&both * 0.5)),
            // e/(e − 1) = 1/(1 − 1/e).
            _ => (-Ball::from_f64(-1.0, BITS).exp_m1())
                .inv()
                .pow(&(&mu * 0.5)),
        };
        let rate = (Ball::pi(BITS) * &d * mu).sqrt();
        let below = &rate * -(&rate * -2.0).exp_m1() * (d * 0.5).cos().pow(&both);
        Self {
            factor: k * 2.0 / &rate * (a * 2.0 / below + 1.0),
            rate,
        }
    }

    fn at(&self, n: u64) -> Ball {
        let root = Ball::rounded(n, BITS).sqrt();
        (-&self.rate * &root).exp() * root * &self.factor
    }
}

impl Hypotheses {
    /// Encloses the theorem's bound C√n·e^(−√(πdμn)) on the error at every t > 0.
    ///
    /// # Errors
    /// If `n` is 0 or above 10⁸, α ≤ 0, or the map is not one of the paper's.
    pub fn theorem_bound(&self, n: u64) -> Result<Ball> {
        Grid::theorem(self, n)?;
        Ok(Theorem::new(self).at(n))
    }

    /// The least n at which the theorem's bound is at most `target`.
    pub(crate) fn least_n(&self, target: Mag) -> Result<u64> {
        require_theorem(self.map())?;
        self.require_vanishing()?;
        let theorem = Theorem::new(self);
        // The bound rises and then falls, so if n = 1 fails, those that meet it form one run.
        least(|n| n > 0 && theorem.at(n).mag() <= target).ok_or_else(too_many_nodes)
    }
}
