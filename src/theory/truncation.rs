//! The error of leaving out the nodes beyond −M and N.
//!
//! It is the ℓ² norm of the omitted samples for values, and h times their ℓ¹ norm for an integral.
//! `docs/proofs/sharp.md` derives the envelopes.

use super::grid::{MOST_NODES, too_many_nodes};
use super::hypotheses::{Hypotheses, Purpose};
use super::map::Inner;
use crate::arith::{Enclosure, Interval, Mag, Real};
use crate::error::Result;

/// At least the size of the term with a given index: |F(kh)| or |G(kh)|.
pub(crate) type Sizes<'a> = &'a dyn Fn(i64) -> Result<Mag>;

/// The most omitted terms that are looked at on each side.
const MOST_PROBES: u64 = 20_000;

/// The terms on one side of 0: that at ±x is at most e^(`ln_factor` − `rate`·y), times y′ for an
/// integral.
struct Side {
    sign: i64,
    ln_factor: Interval,
    rate: Interval,
}

/// The omitted terms of a grid with a given step.
pub(crate) struct Truncation<'a> {
    purpose: Purpose,
    inner: Inner,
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
        let ln_factor = hypotheses.ln_k() + hypotheses.weight().ln_excess_on_axis();
        let side = |(side, sign)| Side {
            sign,
            ln_factor,
            rate: hypotheses.rate(side, purpose),
        };
        Self {
            purpose,
            inner: hypotheses.map().inner(),
            step: step.to(64),
            sides: [(0, -1), (1, 1)].map(side),
            sizes,
        }
    }

    /// Encloses the logarithm of the bound on the term with index ±`j`, and something below the
    /// rate at which that logarithm falls for each index from there on.
    fn envelope(&self, side: &Side, j: u64) -> (Interval, Interval) {
        // Beyond this, sinh overflows, and nothing is left of any term.
        let cap = if self.inner == Inner::Single {
            f64::MAX
        } else {
            600.0
        };
        let x = self.step * j as f64;
        let x = Interval::between(x.lo().min(cap), x.hi().min(cap));
        let slope = self.inner.slope(&x);
        let (size, fall) = (
            side.ln_factor - side.rate * self.inner.apply(&x),
            side.rate * slope,
        );
        if self.purpose == Purpose::Integral && self.inner != Inner::Single {
            // The logarithm of y′ rises more slowly than x.
            return (size + slope.ln(), (fall - 1.0) * self.step);
        }
        (size, fall * self.step)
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
        let (first, fall) = self.envelope(side, kept + 1);
        if !fall.is_positive() {
            return Mag::INFINITY;
        }
        Mag::exp(first * self.power() - (-(fall * -self.power()).exp_m1()).ln())
    }

    /// At least what the term with index ±`j` adds.
    fn term(&self, sizes: Sizes, side: &Side, j: u64) -> Result<Mag> {
        let size = sizes(side.sign * j as i64)?.min(Mag::exp(self.envelope(side, j).0));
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
                let all = Some(self.beyond(side, kept)).filter(|all| all.is_finite());
                let negligible =
                    all.map_or(Mag::ZERO, |all| all.scaled(-80).max(Mag::pow2(-(1 << 24))));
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
        let share = (right.rate.mid() / (left.rate.mid() + right.rate.mid())).clamp(0.1, 0.9);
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
        let mut kept = least(|kept| self.beyond(side, kept) <= outer).ok_or_else(too_many_nodes)?;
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

/// A count up to [`MOST_NODES`] that `suffices`. It is the least, if all larger ones suffice too.
pub(super) fn least(suffices: impl Fn(u64) -> bool) -> Option<u64> {
    let (mut first, mut good) = (0, 0);
    while !suffices(good) {
        if good >= MOST_NODES {
            return None;
        }
        (first, good) = (good + 1, (2 * good + 1).min(MOST_NODES));
    }
    while first < good {
        let middle = first.midpoint(good);
        if suffices(middle) {
            good = middle;
        } else {
            first = middle + 1;
        }
    }
    Some(good)
}
