//! A rough picture of a function on the real axis. It guides the search and proves nothing.

use crate::arith::{Ball, Enclosure, Interval};
use crate::formula::Expr;
use crate::tail::{Budget, price_of_constants};
use crate::theory::Purpose;

/// The search weighs its choices for an error of e to minus this power, relative to the peak.
pub(super) const DEPTH: f64 = 50.0;
/// The picture spans this many octaves on each side of 1.
const OCTAVES: i32 = 90;

/// Where a function matters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profile {
    /// The logarithm of the largest |f|, or of the largest t·|f| for an integral.
    pub(super) ln_size: f64,
    /// Where that lies.
    pub(super) peak: f64,
    /// Beyond this t it is negligible.
    pub(super) reach: f64,
}

impl Profile {
    pub(super) fn of(f: &Expr, purpose: Purpose, budget: &Budget) -> Self {
        let (cost, surcharge) = (f.size(), price_of_constants(f));
        // Lower bounds leave out what is only rounding noise.
        let height = |t: f64| {
            budget.spend(cost);
            let quick = f.at(&Interval::point(t)).map_or(0.0, |value| {
                if value.is_finite() { value.mig() } else { 0.0 }
            });
            let ln_size = if quick > 1e-300 {
                quick.ln()
            } else if budget.is_spent() {
                f64::NEG_INFINITY
            } else {
                budget.spend(surcharge.saturating_add(8 * cost));
                f.at(&Ball::from_f64(t, 64))
                    .map_or(f64::NEG_INFINITY, |value| {
                        value.mig().log2() * std::f64::consts::LN_2
                    })
            };
            (
                t,
                if purpose == Purpose::Integral {
                    ln_size + t.ln()
                } else {
                    ln_size
                },
            )
        };
        let mut points: Vec<(f64, f64)> = (-2 * OCTAVES..=2 * OCTAVES)
            .map(|i| height((f64::from(i) / 2.0 + 0.01).exp2()))
            .collect();
        let highest = |points: &[(f64, f64)]| {
            points
                .iter()
                .copied()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap_or((1.0, 0.0))
        };
        for zoom in 1..=7 {
            let (t, step) = (highest(&points).0, 0.5 / 4_f64.powi(zoom));
            points.extend([-3, -2, -1, 1, 2, 3].map(|i| height(t * (f64::from(i) * step).exp2())));
        }
        let (peak, ln_size) = highest(&points);
        if !ln_size.is_finite() {
            return Self {
                ln_size: 0.0,
                peak: 1.0,
                reach: DEPTH,
            };
        }
        let reach = points
            .iter()
            .filter(|(_, value)| *value > ln_size - DEPTH)
            .map(|(t, _)| *t)
            .fold(peak, f64::max)
            * 1.2;
        Self {
            ln_size,
            peak: peak.max(reach * 1e-12),
            reach,
        }
    }
}
