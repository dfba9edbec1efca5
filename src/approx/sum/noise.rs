//! What the samples' radii add to the sum. `docs/proofs/evaluation.md` derives the bounds.

use super::short::Short;
use crate::arith::{Ball, Enclosure, Interval, Mag};

/// Bounds on Σ rad(c_k)/|s − k| over k ≠ j.
#[derive(Debug)]
pub(super) struct Noise {
    /// It holds at every s.
    everywhere: Mag,
    /// Σ rad(c_k).
    total: Mag,
    widest: Mag,
    /// The radii over the widest, where they matter enough to be summed at each point.
    radii: Option<Short>,
}

impl Noise {
    /// A bound below `negligible` is not refined.
    pub(super) fn new(samples: &[Ball], negligible: Mag) -> Self {
        let radii = || samples.iter().map(Ball::rad);
        let widest = radii().fold(Mag::ZERO, Mag::max);
        let harmonic = (Interval::point(samples.len() as f64).ln() + 2.0) * 2.0;
        let norm = radii().map(|r| r * r).sum::<Mag>().sqrt();
        let everywhere = (widest * Mag::from_f64(harmonic.hi())).min(norm * Mag::from_f64(2.5));
        let scaled = || {
            let ratios: Vec<f64> = radii()
                .map(|r| r.over(widest).min(Mag::ONE).to_f64())
                .collect();
            Short::new(&ratios)
        };
        Self {
            everywhere,
            total: radii().sum(),
            widest,
            radii: (everywhere > negligible).then(scaled),
        }
    }

    /// At least Σ rad(c_k)·|sinc(s − k)| at every s.
    pub(super) fn most(&self) -> Mag {
        self.widest + self.everywhere.over(Mag::from_f64(3.0))
    }

    /// The bound at s = `nearest` + r, counted from the first node. Every node but the nearest
    /// is at least `distance` away.
    pub(super) fn at(&self, nearest: i64, r: f64, distance: Mag) -> Mag {
        let coarse = self.everywhere.min(self.total.over(distance));
        match &self.radii {
            Some(radii) if nearest.abs() < 1 << 52 => {
                coarse.min(radii.at(nearest, r).size * self.widest)
            }
            _ => coarse,
        }
    }
}
