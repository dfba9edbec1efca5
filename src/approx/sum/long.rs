//! The Cauchy sum Σ w_k/(s − k) in fixed point, where a small weight has few limbs.
//!
//! `docs/proofs/evaluation.md` derives the rounding errors.

use std::ops::Range;

use super::Position;
use crate::arith::limbs::{self, Limb};
use crate::arith::{Ball, Mag};

/// The weights w_k = (−1)^k·c_k, cut to whole multiples of 2^`unit`.
#[derive(Debug)]
pub(super) struct Long {
    /// The sizes, one after another, without leading zeros.
    words: Vec<Limb>,
    /// Where each size starts, and where the last ends.
    starts: Vec<usize>,
    negative: Vec<bool>,
    pub(super) nodes: Range<i64>,
    pub(super) unit: i64,
    /// No weight has more bits.
    pub(super) bits: u32,
}

impl Long {
    /// For midpoints below 2^`top`, from k = `first` on.
    pub(super) fn new(samples: &[Ball], first: i64, top: i64, bits: u32) -> Self {
        let unit = top - i64::from(bits);
        let (mut words, mut starts) = (Vec::new(), vec![0]);
        let mut size = vec![0; limbs::count(bits)];
        for c in samples {
            limbs::set_floor(&mut size, c.midpoint(), -unit);
            words.extend_from_slice(&size[..limbs::significant(&size)]);
            starts.push(words.len());
        }
        let sign = |(k, c): (i64, &Ball)| c.midpoint().is_sign_negative() != (k % 2 != 0);
        Self {
            words,
            starts,
            negative: (first..).zip(samples).map(sign).collect(),
            nodes: first..first + samples.len() as i64,
            unit,
            bits,
        }
    }

    /// The limbs that hold any signed sum of terms.
    pub(super) fn width(&self) -> usize {
        limbs::count(self.bits) + 1
    }

    /// |w_k|, and whether w_k is negative.
    #[inline]
    pub(super) fn weight(&self, k: i64) -> (&[Limb], bool) {
        let i = (k - self.nodes.start) as usize;
        (
            &self.words[self.starts[i]..self.starts[i + 1]],
            self.negative[i],
        )
    }

    /// Encloses the sum over the `nodes` k ≠ j, for the midpoints before they were cut.
    pub(super) fn at(
        &self,
        &Position { j, ref r }: &Position,
        nodes: Range<i64>,
        precision: u32,
    ) -> Ball {
        let width = self.width();
        let mut scratch = vec![0; 5 * width];
        let (total, rest) = scratch.split_at_mut(width);
        let (distance, rest) = rest.split_at_mut(width);
        let (quotient, dividend) = rest.split_at_mut(width);
        let count = (nodes.end - nodes.start).max(0) as usize;
        let sides = [
            (nodes.start..nodes.end.min(j), false),
            (nodes.start.max(j + 1)..nodes.end, true),
        ];
        for (side, above) in sides {
            // |s − k| is |j − k| + |r| on one side, and |j − k| − 1 + (1 − |r|) on the other.
            let closer = above != r.is_sign_negative();
            let fraction = &mut distance[..width - 1];
            limbs::set_floor(fraction, r, 64 * fraction.len() as i64);
            if closer {
                fraction.iter_mut().for_each(|limb| *limb = !*limb);
            }
            for k in side {
                let (weight, negative) = self.weight(k);
                let n = weight.len();
                if n == 0 {
                    continue;
                }
                let whole = j.abs_diff(k) - Limb::from(closer);
                distance[width - 1] = whole;
                let divisor = &distance[width - 1 - n..];
                let quotient = &mut quotient[..n + usize::from(whole == 0)];
                if whole == 0 {
                    dividend[..n].fill(0);
                    dividend[n..2 * n].copy_from_slice(weight);
                    limbs::divide(quotient, &mut dividend[..2 * n], &divisor[..n]);
                } else {
                    limbs::divide_shifted(quotient, weight, divisor, dividend);
                }
                limbs::accumulate(total, quotient, negative != above);
            }
        }
        // A floor a term, Σ 1/|s − k| for the cut weights, and Σ 1/(s − k)² for the cut divisors.
        let error = Mag::units(count + (count + 2) + 6, self.unit);
        limbs::to_ball(total, self.unit, error, precision)
    }
}
