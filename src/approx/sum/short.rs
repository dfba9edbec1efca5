//! The Cauchy sum Σ w_k/(s − k) in binary64. `docs/proofs/evaluation.md` derives the rounding error.

use multiversion::multiversion;

use crate::arith::Mag;

/// The partial sums that run side by side. Their number fixes the order of the additions, so every
/// instruction set gives the same bits.
const LANES: usize = 16;

/// Weights of size at most 1, each rounded at most once.
#[derive(Debug)]
pub(super) struct Short {
    /// Padded with zeros.
    blocks: Vec<[f64; LANES]>,
}

/// A computed sum.
pub(super) struct Rounded {
    pub(super) value: f64,
    /// At least its distance from the exact sum.
    pub(super) error: Mag,
    /// At least Σ |w_k/(s − k)|.
    pub(super) size: Mag,
}

/// The sums of the terms and of their sizes, without the term whose index is `nearest`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+avx"))]
fn lanes(blocks: &[[f64; LANES]], nearest: f64, r: f64) -> [f64; 2] {
    let mut gaps: [f64; LANES] = std::array::from_fn(|lane| nearest - lane as f64);
    let (mut sums, mut sizes) = ([0.0; LANES], [0.0; LANES]);
    for block in blocks {
        for lane in 0..LANES {
            let gap = gaps[lane];
            let term = block[lane] / if gap == 0.0 { f64::INFINITY } else { gap + r };
            sums[lane] += term;
            sizes[lane] += term.abs();
            gaps[lane] = gap - LANES as f64;
        }
    }
    [sums, sizes].map(|mut parts| {
        for width in [8, 4, 2, 1] {
            for lane in 0..width {
                parts[lane] += parts[lane + width];
            }
        }
        parts[0]
    })
}

impl Short {
    pub(super) fn new(weights: &[f64]) -> Self {
        let pad = |chunk: &[f64]| std::array::from_fn(|i| chunk.get(i).copied().unwrap_or(0.0));
        Self {
            blocks: weights.chunks(LANES).map(pad).collect(),
        }
    }

    /// The sum over the indices i ≠ `nearest`, at s = `nearest` + r. It needs |`nearest`| < 2⁵²
    /// and |r| ≤ ½, and r may have been rounded once.
    pub(super) fn at(&self, nearest: i64, r: f64) -> Rounded {
        let [value, size] = lanes(&self.blocks, nearest as f64, r);
        // The weight, r, the gap and the quotient; then a lane's additions, and four to join them.
        let roundings = 4 + self.blocks.len() + 4;
        // γ_n/(1 − γ_n) ≤ (n + 1)·u while 2n(n + 1)·u ≤ 1, and a grid has under 2²⁸ nodes.
        let growth = Mag::units(roundings + 1, -53);
        let underflow = Mag::units(LANES * self.blocks.len(), -1072);
        let size = Mag::from_f64(size);
        let error = size * growth + underflow;
        Rounded {
            value,
            error,
            size: size + error,
        }
    }
}
