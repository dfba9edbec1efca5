//! The largest quotient |F|/weight on the top edge of the rectangle, by branch and bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::field::{Cell, Field, halves, point};
use crate::arith::{Complex, Enclosure, Interval, Real};
use crate::theory::Weight;

/// The precision that sees through a cancellation, near the middle and at most.
const CAREFUL_BITS: f64 = 192.0;
const MOST_BITS: f64 = 2048.0;

/// When the refinement may stop. All values are logarithms.
#[derive(Clone, Copy, Debug)]
pub(super) enum Aim {
    /// At `floor`, or within `slack` of a value that is reached.
    Near { floor: f64, slack: f64 },
    /// Below this enclosure of log K, or at a point above it.
    Decide(Interval),
}

/// What the refinement found.
pub(super) struct Peak {
    /// At least log(|F|/weight) on the whole edge.
    pub(super) upper: f64,
    /// At most its value at `place`.
    pub(super) lower: f64,
    /// A point just inside the strip.
    pub(super) place: Cell,
}

/// A piece of the edge, ordered by its bound.
struct Piece {
    upper: f64,
    cell: Cell,
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Piece {}

impl PartialOrd for Piece {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Piece {
    fn cmp(&self, other: &Self) -> Ordering {
        self.upper.total_cmp(&other.upper)
    }
}

/// The edge Im ζ = d of a rectangle on which the formula is proved analytic.
pub(super) struct Edge<'a> {
    pub(super) field: &'a Field<'a>,
    pub(super) alpha: &'a Real,
    pub(super) beta: &'a Real,
    pub(super) d: Interval,
}

impl Edge<'_> {
    /// Bounds the quotient over `x`, cutting at most `limit` pieces while `go_on` allows.
    pub(super) fn refine(
        &self,
        x: Interval,
        aim: Aim,
        limit: usize,
        go_on: impl Fn() -> bool,
    ) -> Peak {
        let weight = Weight::new(self.field.map(), self.alpha, self.beta);
        let inside = self.d.lo() * (1.0 - 1e-9);
        let enclose = |cell: &Cell, bits: u32| {
            let enclosure = self.field.ln_quotient(cell, Some(&weight), bits);
            enclosure.map_or((f64::NEG_INFINITY, f64::INFINITY), |x| x.bounds())
        };
        let mut peak = Peak {
            upper: f64::INFINITY,
            lower: f64::NEG_INFINITY,
            place: point(x.mid(), inside),
        };
        let mut pieces = BinaryHeap::from([Piece {
            upper: f64::INFINITY,
            cell: Complex::new(x, self.d),
        }]);
        for _ in 0..limit {
            let Some(worst) = pieces.pop() else { break };
            peak.upper = worst.upper;
            let (goal, beaten) = match aim {
                Aim::Near { floor, slack } => (
                    floor.max(peak.lower + slack + 0.01 * (peak.lower - floor - 10.0).max(0.0)),
                    false,
                ),
                Aim::Decide(ln_k) => (ln_k.lo(), peak.lower > ln_k.hi()),
            };
            let Some(parts) =
                halves(&worst.cell).filter(|_| worst.upper > goal && !beaten && go_on())
            else {
                break;
            };
            let place = point(worst.cell.re.mid(), inside);
            let (mut bits, mut value) = (53, enclose(&place, 53));
            if value.1 > goal && value.1 - value.0 > 0.01 {
                // What cancels must be resolved down to the weight.
                let x = self.field.depth(&place);
                let decay = if x < 0.0 {
                    -x * weight.alpha.mag()
                } else {
                    x * weight.beta.mag()
                };
                bits = (CAREFUL_BITS + 1.5 * decay).min(MOST_BITS) as u32;
                value = enclose(&place, bits);
            }
            if value.0 > peak.lower {
                (peak.lower, peak.place) = (value.0, place);
            }
            for cell in parts {
                let mut upper = enclose(&cell, bits).1.min(worst.upper);
                if upper > goal && cell.re.width() <= 1.0 {
                    upper = self
                        .field
                        .ln_quotient_centred(&cell, Some((self.alpha, self.beta)))
                        .map_or(upper, |top| top.min(upper));
                }
                pieces.push(Piece { upper, cell });
            }
        }
        peak
    }
}
