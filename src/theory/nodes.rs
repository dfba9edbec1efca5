//! Many nodes of one grid, for a few products each in place of an exponential.

use std::sync::OnceLock;

use super::chart::Locus;
use super::grid::Grid;
use crate::arith::{Ball, Enclosure};

/// |k| is written with `PLACES` digits of `DIGIT_BITS` bits.
const DIGIT_BITS: usize = 5;
const PLACES: usize = 6;
/// Precisions of up to this many whole limbs have a table.
const MOST_LIMBS: usize = 64;

/// What the nodes at one precision share.
struct Shared {
    step: Ball,
    /// e^(−jh) for each j with one digit that is not 0. An entry depends on its place alone.
    powers: [[OnceLock<Ball>; 1 << DIGIT_BITS]; PLACES],
}

/// The nodes u = map(kh), for any k.
pub(super) struct Nodes<'a> {
    grid: &'a Grid,
    by_limbs: [OnceLock<Box<Shared>>; MOST_LIMBS + 1],
}

impl<'a> Nodes<'a> {
    pub(super) fn new(grid: &'a Grid) -> Self {
        let by_limbs = [const { OnceLock::new() }; _];
        Self { grid, by_limbs }
    }

    /// Encloses the node, with at least `precision` bits.
    pub(super) fn at(&self, k: i64, precision: u32) -> Locus {
        let limbs = precision.div_ceil(64);
        self.tabulated(k, limbs)
            .unwrap_or_else(|| self.grid.locus(k, precision))
    }

    fn tabulated(&self, k: i64, limbs: u32) -> Option<Locus> {
        let j = k.unsigned_abs();
        if j >> (DIGIT_BITS * PLACES) != 0 || !self.grid.map().has_theorem() {
            return None;
        }
        let Shared { step, powers } = &**self.by_limbs.get(limbs as usize)?.get_or_init(|| {
            Box::new(Shared {
                step: self.grid.step().to_ball(64 * limbs),
                powers: [const { [const { OnceLock::new() }; _] }; _],
            })
        });
        let mut factors = powers.iter().enumerate().filter_map(|(place, row)| {
            let shift = place * DIGIT_BITS;
            let digit = (j >> shift) as usize % row.len();
            let power = || (step * -((digit << shift) as f64)).exp();
            (digit != 0).then(|| row[digit].get_or_init(power))
        });
        let first = factors.next()?.clone();
        let decay = factors.fold(first, |product, factor| product * factor);
        // After an underflow, a product may reach below 0.
        if decay.mig().is_zero() {
            return None;
        }
        let y = step * k as f64;
        let u = self.grid.map().outer_from(&y, || decay, k > 0);
        Some(self.grid.chart().with_value(&y, u))
    }
}
