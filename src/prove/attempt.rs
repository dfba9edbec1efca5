//! The proof for one choice of scale, α, β and d: two tails, a rectangle, and its top edge.

use super::edge::{Aim, Edge, Peak};
use super::field::{Field, Obstacle};
use super::shape::Shape;
use crate::arith::{Complex, Interval, Real};
use crate::formula::Failure;
use crate::tail::Budget;
use crate::tail::{Side, Tail};
use crate::theory::Map;

/// The boxes that the rectangle may take.
const COVER_LIMIT: usize = 60_000;
/// The cuts of the edge when K is to be found, and when a given one is to be decided.
const CUTS_TO_FIND: usize = 3000;
const CUTS_TO_DECIDE: usize = 200_000;

/// The constants other than K.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) scale: Real,
    pub(super) alpha: Real,
    pub(super) beta: Real,
    pub(super) d: Real,
}

/// Why an attempt failed.
#[derive(Clone, Debug)]
pub(super) enum Setback {
    /// A tail has no proof, however far out it starts.
    Tail(Side, Failure),
    /// The rectangle has no proof.
    Middle(Obstacle),
}

/// One proof.
pub(super) struct Attempt<'a> {
    pub(super) shape: &'a Shape<'a>,
    pub(super) map: Map,
    pub(super) choice: &'a Choice,
    pub(super) budget: &'a Budget,
}

/// The values of |Re ζ| at which a tail may start.
fn starts(side: Side) -> Vec<f64> {
    let near = [
        2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 96.0, 128.0, 192.0, 256.0,
    ];
    let far = (9..=12)
        .chain([14, 16, 18, 20, 22])
        .map(|power| f64::from(1 << power));
    near.into_iter()
        .chain(far.filter(|_| side == Side::Right))
        .collect()
}

impl Attempt<'_> {
    pub(super) fn field(&self) -> Field<'_> {
        Field::new(
            &self.shape.remainder,
            self.map,
            &self.choice.scale,
            self.budget,
        )
    }

    /// Where the tail starts, and its bound on log(|g|/weight). It moves outward while the bound
    /// is above `goal` and falls by more than `gain`.
    fn tail(&self, tail: &Tail, side: Side, goal: f64, gain: f64) -> Result<(f64, f64), Setback> {
        let Choice {
            scale,
            alpha,
            beta,
            d,
        } = self.choice;
        let bound = |x: f64| tail.ln_quotient(x, d.to_interval().hi(), scale, alpha, beta);
        let starts = starts(side);
        let last = starts[starts.len() - 1];
        let farthest = bound(last).map_err(|failure| Setback::Tail(side, failure))?;
        let mut best = (last, farthest);
        for x in starts {
            match bound(x) {
                Ok(value) if value <= goal || (value <= farthest + gain && x < last) => {
                    return Ok((x, value));
                }
                // Far out the boxes pay for each step, so a step must gain more.
                Ok(value) if best.0 < x && best.1 - value < gain * (x / 16.0).max(1.0) => break,
                Ok(value) => best = (x, value),
                Err(_) => {}
            }
        }
        Ok(best)
    }

    /// The largest |Re ζ| from which a tail that failed still fails, to within a factor of 2.
    pub(super) fn trouble_in(&self, side: Side) -> f64 {
        let Choice {
            scale,
            alpha,
            beta,
            d,
        } = self.choice;
        let tail = if side == Side::Left {
            &self.shape.left
        } else {
            &self.shape.right
        };
        let fails = |power: &i32| {
            tail.ln_quotient(2_f64.powi(*power), d.to_interval().hi(), scale, alpha, beta)
                .is_err()
        };
        let powers: Vec<i32> = (1..if side == Side::Left { 24 } else { 800 }).collect();
        let count = powers.partition_point(fails);
        if count == powers.len() {
            f64::INFINITY
        } else {
            2_f64.powi(count as i32)
        }
    }

    /// Proves g analytic on the whole strip, and bounds log(|g|/weight) on it. `expected` is an
    /// estimate of that, which says how tight the tails need to be.
    pub(super) fn run(&self, aim: Aim, expected: f64) -> Result<Peak, Setback> {
        let (goal, gain, cuts) = match aim {
            Aim::Near { slack, .. } => (expected + slack, slack / 2.0, CUTS_TO_FIND),
            Aim::Decide(ln_k) => (ln_k.lo(), 0.0, CUTS_TO_DECIDE),
        };
        let (x0, left) = self.tail(&self.shape.left, Side::Left, goal, gain)?;
        let (x1, right) = self.tail(&self.shape.right, Side::Right, goal, gain)?;
        let (field, x, d) = (
            self.field(),
            Interval::between(-x0, x1),
            self.choice.d.to_interval(),
        );
        // The axis comes first, since no other choice can avoid what lies on it.
        for height in [0.0, d.hi()] {
            field
                .cover(Complex::new(x, Interval::between(0.0, height)), COVER_LIMIT)
                .map_err(Setback::Middle)?;
        }
        let aim = match aim {
            Aim::Near { floor, slack } => Aim::Near {
                floor: floor.max(left).max(right),
                slack,
            },
            Aim::Decide(_) => aim,
        };
        // By the maximum principle and symmetry, the top edge and the tails bound the rectangle.
        let edge = Edge {
            field: &field,
            alpha: &self.choice.alpha,
            beta: &self.choice.beta,
            d,
        };
        let peak = edge.refine(x, aim, cuts, || !self.budget.is_spent());
        Ok(Peak {
            upper: peak.upper.max(left).max(right),
            ..peak
        })
    }
}
