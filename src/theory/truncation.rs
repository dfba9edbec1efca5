//! The error of leaving out the nodes beyond −M and N.
//!
//! It is the ℓ² norm of the omitted samples for values, and h times their ℓ¹ norm for an integral.
//! `docs/proofs/sharp.md` derives the envelopes.

use std::f64::consts::LN_2;

use super::grid::{MOST_NODES, too_many_nodes};
use super::{Hypotheses, Purpose};
use crate::arith::{Enclosure, Interval, Mag, Real};
use crate::error::Result;

/// At least the size of the term with a given index: |F(kh)| or |G(kh)|.
pub(crate) type Sizes<'a> = &'a dyn Fn(i64) -> Result<Mag>;

/// The most omitted terms that are looked at on each side.
const MOST_PROBES: u64 = 20_000;

/// The terms on one side of 0: that with index ±j is at most e^(`ln_factor` − `decay`·j).
struct Side {
    sign: i64,
    ln_factor: Interval,
    decay: Interval,
}

/// The omitted terms of a grid with a given step.
pub(crate) struct Truncation<'a> {
    purpose: Purpose,
    step: Interval,
    sides: [Side; 2],
    sizes: Option<Sizes<'a>>,
}

impl<'a> Truncation<'a> {
    pub(crate) fn new(
        hypotheses: &Hypotheses,
        purpose: Purpose,
        step: &Real,
        sizes: Option<Sizes<'a>>,
    ) -> Self {
        let (weight, step) = (hypotheses.weight(), step.to::<Interval>(64));
        let left_rate = match purpose {
            Purpose::Values => weight.alpha,
            Purpose::Integral => (hypotheses.alpha() + &1.into()).to(64),
        };
        // For α < 0 the power is at most (2 + e^(−x))^|α| ≤ 3·max(1, e^(αx)).
        let ln_factor = hypotheses.ln_k()
            + Interval::point(if weight.alpha.lo() < 0.0 { 3.0 } else { 1.0 }).ln();
        let side = |sign: i64, rate: Interval| Side {
            sign,
            ln_factor,
            decay: rate * step,
        };
        Self {
            purpose,
            step,
            sides: [side(-1, left_rate), side(1, weight.beta)],
            sizes,
        }
    }

    /// The power in which terms add up.
    fn power(&self) -> f64 {
        if self.purpose == Purpose::Values {
            2.0
        } else {
            1.0
        }
    }

    /// At least what the hypothesis allows the terms beyond `kept` to add up to.
    fn beyond(&self, side: &Side, kept: u64) -> Mag {
        let first = (side.ln_factor - side.decay * (kept + 1) as f64) * self.power();
        Mag::exp(first - (-(side.decay * -self.power()).exp_m1()).ln())
    }

    /// At least what the term with index ±`j` adds.
    fn term(&self, sizes: Sizes, side: &Side, j: u64) -> Result<Mag> {
        let size =
            sizes(side.sign * j as i64)?.min(Mag::exp(side.ln_factor - side.decay * j as f64));
        Ok(if self.purpose == Purpose::Values {
            size * size
        } else {
            size
        })
    }

    fn error_from(&self, total: Mag) -> Mag {
        match self.purpose {
            Purpose::Values => total.sqrt(),
            Purpose::Integral => total * Mag::from_f64(self.step.hi()),
        }
    }

    /// At least the error of keeping `left` and `right` nodes.
    pub(crate) fn error(&self, left: u64, right: u64) -> Result<Mag> {
        let mut total = Mag::ZERO;
        for (side, kept) in self.sides.iter().zip([left, right]) {
            let (mut probed, mut last) = (Mag::ZERO, kept);
            if let Some(sizes) = self.sizes {
                let negligible = self.beyond(side, kept).scaled(-80);
                while self.beyond(side, last) > probed.scaled(-5).max(negligible)
                    && last < kept + MOST_PROBES
                {
                    last += 1;
                    probed += self.term(sizes, side, last)?;
                }
            }
            total += (probed + self.beyond(side, last)).min(self.beyond(side, kept));
        }
        Ok(self.error_from(total))
    }

    /// The fewest nodes on each side whose error is about `target` or less, and that error.
    pub(crate) fn plan(&self, target: Mag) -> Result<(u64, u64, Mag)> {
        let budget = match self.purpose {
            Purpose::Values => target * target,
            Purpose::Integral => target.over(Mag::from_f64(self.step.hi())),
        };
        // The slower side costs more nodes for each digit, so it gets the larger share.
        let [left, right] = &self.sides;
        let share = (right.decay.mid() / (left.decay.mid() + right.decay.mid())).clamp(0.1, 0.9);
        let (m, a) = self.trim(left, budget * Mag::from_f64(share * 0.999))?;
        let (n, b) = self.trim(right, (budget * Mag::from_f64(0.999)).sub_lower(a))?;
        Ok((m, n, self.error_from(a + b)))
    }

    /// The fewest nodes on one side that leave out at most `budget`, and what they leave out.
    fn trim(&self, side: &Side, budget: Mag) -> Result<(u64, Mag)> {
        let outer = if self.sizes.is_some() {
            budget.scaled(-4)
        } else {
            budget
        };
        let excess = (self.beyond(side, 0).log2() - outer.log2()) * LN_2;
        let guess = (excess / (side.decay.lo() * self.power())).max(0.0).floor();
        let candidates = (guess as u64..=MOST_NODES).take(1000);
        let mut kept = candidates
            .into_iter()
            .find(|&kept| self.beyond(side, kept) <= outer)
            .ok_or_else(too_many_nodes)?;
        let mut omitted = self.beyond(side, kept);
        if let Some(sizes) = self.sizes {
            for j in (1..=kept).rev().take(MOST_PROBES as usize) {
                let more = omitted + self.term(sizes, side, j)?;
                if more > budget {
                    break;
                }
                (kept, omitted) = (j - 1, more);
            }
        }
        Ok((kept, omitted))
    }
}
