//! The proof for one choice of scale, α, β and d: two tails, a rectangle, and its top edge.

use super::edge::{Aim, Edge, Peak};
use super::field::{Field, Obstacle, point};
use super::shape::Shape;
use crate::arith::{Complex, Interval, Real};
use crate::formula::Failure;
use crate::tail::Budget;
use crate::theory::Chart;

/// The boxes that the rectangle may take. Where there is a choice, a narrower strip soon costs less
/// than more boxes would, and sooner under a double-exponential map.
const COVER_LIMIT: usize = 60_000;
const FREE_COVER_LIMITS: [usize; 2] = [20_000, 6000];
/// Nor may one of several strips take more than this part of the work that is left.
const FREE_SHARE: usize = 6;
/// The cuts of the edge when K is to be found, and when a given one is to be decided.
const CUTS_TO_FIND: usize = 3000;
const CUTS_TO_DECIDE: usize = 200_000;

/// The constants other than K.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// It has the scale.
    pub(super) chart: Chart,
    /// α and β.
    pub(super) exponents: [Real; 2],
    pub(super) d: Real,
}

/// Why an attempt failed.
#[derive(Clone, Debug)]
pub(super) enum Setback {
    /// The tail on one side has no proof, however far out it starts.
    Tail(usize, Failure),
    /// The rectangle has no proof.
    Middle(Obstacle),
}

/// One proof.
pub(super) struct Attempt<'a> {
    pub(super) shape: &'a Shape<'a>,
    pub(super) choice: &'a Choice,
    pub(super) budget: &'a Budget,
}

impl Attempt<'_> {
    pub(super) fn field(&self) -> Field<'_> {
        Field::new(&self.shape.remainder, &self.choice.chart, self.budget)
    }

    fn d(&self) -> f64 {
        self.choice.d.to_interval().hi()
    }

    /// The least |Re y| at which a tail may start. A rectangle that reaches far under a
    /// double-exponential map winds too often to be covered.
    fn starts(&self, side: usize) -> Vec<f64> {
        let near = [
            2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 96.0, 128.0, 192.0, 256.0,
        ];
        let far = (9..=12)
            .chain([14, 16, 18, 20, 22])
            .map(|power| f64::from(1 << power));
        let last = match self.choice.chart.map().is_double() {
            _ if self.shape.sides[side].is_exponential => f64::INFINITY,
            true => 32.0,
            false => 256.0,
        };
        near.into_iter().chain(far).filter(|r| *r <= last).collect()
    }

    /// The |Re ζ| from which |Re y| is about `r` or more.
    fn x(&self, r: f64) -> f64 {
        self.choice.chart.map().inner().reaching(r, self.d())
    }

    /// Proves F analytic beyond [`x`](Self::x) on one side, and bounds log(|F|/weight) there.
    fn beyond(&self, side: usize, r: f64) -> Result<f64, Failure> {
        let Choice {
            chart, exponents, ..
        } = self.choice;
        let (end, x, d) = (&self.shape.sides[side], self.x(r), self.d());
        if !chart.map().has_theorem() {
            return end.tail.ln_quotient_on(chart, side, (x, d), exponents);
        }
        let [alpha, beta] = exponents;
        let bound = end.tail.ln_quotient(x, d, chart.scale(), alpha, beta)?;
        let direct = end.quotient.as_ref().and_then(|quotient| {
            let sector = quotient.half_strip(x, d);
            quotient.ln_sup(sector, chart.scale(), &0.into()).ok()
        });
        Ok(direct.map_or(bound, |direct| direct.min(bound)))
    }

    /// The last start on one side, and the bound from there.
    pub(super) fn farthest(&self, side: usize) -> Result<(f64, f64), Setback> {
        let last = self.starts(side).pop().unwrap_or(2.0);
        let bound = self.beyond(side, last);
        Ok((last, bound.map_err(|failure| Setback::Tail(side, failure))?))
    }

    /// Where the tail starts, and its bound on log(|g|/weight). It moves outward while the bound
    /// is above `goal` and falls by more than `gain`.
    fn tail(&self, side: usize, goal: f64, gain: f64) -> Result<(f64, f64), Setback> {
        let (last, farthest) = self.farthest(side)?;
        let mut best = (last, farthest);
        // Far out the boxes pay for each step, so a step must gain more.
        let cheap = if self.choice.chart.map().is_double() {
            0.5
        } else {
            16.0
        };
        for r in self.starts(side) {
            match self.beyond(side, r) {
                Ok(value) if value <= goal || (value <= farthest + gain && r < last) => {
                    return Ok((r, value));
                }
                Ok(value) if best.0 < r && best.1 - value < gain * (r / cheap).max(1.0) => break,
                Ok(value) => best = (r, value),
                Err(_) => {}
            }
        }
        Ok(best)
    }

    /// The largest |Re ζ| from which a tail that failed still fails, to within a factor of 2 in y.
    pub(super) fn trouble_in(&self, side: usize) -> Option<f64> {
        let fails = |power: &i32| self.beyond(side, 2_f64.powi(*power)).is_err();
        let is_exponential = self.shape.sides[side].is_exponential;
        let powers: Vec<i32> = (1..if is_exponential { 800 } else { 24 }).collect();
        let count = powers.partition_point(fails);
        let inner = self.choice.chart.map().inner();
        (count < powers.len()).then(|| inner.reaching(2_f64.powi(count as i32), 0.0))
    }

    /// Proves g analytic on the whole strip, and bounds log(|g|/weight) on it. `expected` is an
    /// estimate of that, which says how tight the tails need to be.
    pub(super) fn run(&self, aim: Aim, expected: f64) -> Result<Peak, Setback> {
        let (goal, gain, cuts) = match aim {
            Aim::Near { slack, .. } => (expected + slack, slack / 2.0, CUTS_TO_FIND),
            Aim::Decide(ln_k) => (ln_k.lo(), 0.0, CUTS_TO_DECIDE),
        };
        let (r0, left) = self.tail(0, goal, gain)?;
        let (r1, right) = self.tail(1, goal, gain)?;
        let (field, d) = (self.field(), self.choice.d.to_interval());
        let x = Interval::between(-self.x(r0), self.x(r1));
        // The axis comes first, since no other choice can avoid what lies on it.
        let is_double = usize::from(self.choice.chart.map().is_double());
        let (limit, work) = match self.shape.is_free {
            true => (
                FREE_COVER_LIMITS[is_double],
                self.budget.left() / FREE_SHARE,
            ),
            false => (COVER_LIMIT, usize::MAX),
        };
        // The axis comes first, since no other choice can avoid what lies on it.
        let up_to = |height: f64| Complex::new(x, Interval::between(0.0, height));
        field
            .cover(up_to(0.0), COVER_LIMIT)
            .map_err(Setback::Middle)?;
        field
            .cover_within(up_to(d.hi()), limit, work)
            .map_err(Setback::Middle)?;
        if self.shape.vanishes {
            // F is analytic on the strip and 0 on a piece of the axis.
            return Ok(Peak {
                upper: f64::NEG_INFINITY,
                lower: f64::NEG_INFINITY,
                place: point(0.0, 0.0),
            });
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
            alpha: &self.choice.exponents[0],
            beta: &self.choice.exponents[1],
            d,
        };
        let peak = edge.refine(x, aim, cuts, || !self.budget.is_spent());
        Ok(Peak {
            upper: peak.upper.max(left).max(right),
            ..peak
        })
    }
}
