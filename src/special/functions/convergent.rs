//! Hypergeometric series near 0, in which the other functions are written there.
//!
//! `hypPfQ(a…, b…, x)` is Σ cₖ·xᵏ with cₖ = Π(aᵢ)ₖ/Π(bⱼ)ₖ, where a last b = 1 is understood. It
//! stops before a denominator that is 0. `shiftedPfQ` has the derivatives of the cₖ under a shift of
//! all those parameters, which multiply the logarithmic solutions.

use super::numbers::LONGEST;
use crate::arith::{Enclosure, Interval, Mag, Real};
use crate::special::cell::size;
use crate::special::facts::{Extent, Facts, Truncation};

pub(super) static HYP_0F1: Facts = facts::<0, false>("hyp0f1", 1);
pub(super) static HYP_1F1: Facts = facts::<1, false>("hyp1f1", 2);
pub(super) static HYP_1F2: Facts = facts::<1, false>("hyp1f2", 3);
pub(super) static HYP_2F1: Facts = facts::<2, false>("hyp2f1", 3);
pub(super) static HYP_2F2: Facts = facts::<2, false>("hyp2f2", 4);
pub(super) static HYP_2F3: Facts = facts::<2, false>("hyp2f3", 5);
pub(super) static SHIFTED_0F1: Facts = facts::<0, true>("shifted0f1", 1);
pub(super) static SHIFTED_2F1: Facts = facts::<2, true>("shifted2f1", 3);

const fn facts<const P: usize, const SHIFTED: bool>(name: &'static str, orders: usize) -> Facts {
    Facts {
        name,
        orders,
        series_at_zero: Some(|orders, extent| {
            let (above, below) = orders.split_at(P);
            series(above, &[below, &[1.into()]].concat(), SHIFTED, extent)
        }),
        ..Facts::BLANK
    }
}

/// Bounds on |cₖ₊₁/cₖ| and on |Hₖ₊₁ − Hₖ| for all k ≥ `n`, if every parameter exceeds −`n`.
fn steps(above: &[Real], below: &[Real], n: usize) -> Option<(Mag, Mag)> {
    let moved = |x: &Real| Some(x.to_interval() + n as f64).filter(Interval::is_positive);
    let (mut ratio, mut step) = (Interval::point(1.0), Interval::point(0.0));
    for (j, b) in below.iter().enumerate() {
        let inverse = Interval::point(1.0) / moved(b)?;
        step = step + inverse;
        ratio = match above.get(j) {
            // (a + k)/(b + k) moves towards 1.
            Some(a) => {
                step = step + Interval::point(1.0) / moved(a)?;
                ratio * (moved(a)? * inverse).hi().max(1.0)
            }
            None => ratio * inverse,
        };
    }
    Some((Mag::from_f64(ratio.hi()), Mag::from_f64(step.hi())))
}

fn series(above: &[Real], below: &[Real], shifted: bool, extent: Extent) -> Option<Truncation> {
    // cₙ, and Hₙ, the derivative of its logarithm under the shift.
    let (mut c, mut h) = (Real::from(1), Real::from(0));
    let mut coefficients = Vec::new();
    for n in 0..LONGEST {
        if let Some((ratio, step)) = steps(above, below, n).filter(|_| n >= extent.terms) {
            let gap = Mag::ONE.sub_lower(ratio * extent.radius);
            let weight = match shifted {
                true => size(&h) + step.over(gap),
                false => Mag::ONE,
            };
            let bound = (size(&c) * weight).over(gap);
            // More terms lower the ratio only if the series is entire, and help only near its end.
            if bound.is_finite() || above.len() == below.len() || n >= extent.terms + 16 {
                return Some(Truncation {
                    coefficients,
                    bound,
                });
            }
        }
        coefficients.push(if shifted { &c * &h } else { c.clone() });
        let moved = |x: &Real| x + &Real::ratio(n as i64, 1);
        if above.iter().chain(below).any(|x| moved(x).is_zero()) {
            return (!shifted).then_some(Truncation {
                coefficients,
                bound: Mag::ZERO,
            });
        }
        for a in above.iter().map(moved) {
            c = &c * &a;
            h = if shifted { &h + &a.recip()? } else { h };
        }
        for b in below.iter().map(moved) {
            let inverse = b.recip()?;
            c = &c * &inverse;
            h = if shifted { &h - &inverse } else { h };
        }
    }
    None
}
