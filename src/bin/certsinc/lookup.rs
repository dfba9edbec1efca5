//! Values for a stream of points: by the sum at first, and from a table once that pays.

use certsinc::{Approximant, Table, Value};

use crate::failure::Outcome;
use crate::points::Given;

/// With fewer points than this, no table is made.
pub const MANY: usize = 1 << 12;

/// About how many octaves a table has on both sides of 0. Most need few sums.
const AROUND_ZERO: f64 = 40.0;

/// Evaluates chunk after chunk.
pub struct Lookup<'a> {
    approximant: &'a Approximant,
    may_tabulate: bool,
    table: Option<Table>,
    /// The hull of the normal points so far.
    range: (f64, f64),
    /// The points that the table did not cover, since it was made.
    missed: usize,
}

impl<'a> Lookup<'a> {
    pub fn new(approximant: &'a Approximant, may_tabulate: bool) -> Self {
        Self {
            approximant,
            may_tabulate,
            table: None,
            range: (f64::MAX, f64::MIN),
            missed: 0,
        }
    }

    pub fn eval(&mut self, chunk: &[Given]) -> Outcome<Vec<Value>> {
        if self.may_tabulate {
            self.consider(chunk);
        }
        Ok(match &self.table {
            Some(table) => table.eval_many(chunk)?,
            None => self.approximant.eval_many(chunk)?,
        })
    }

    /// Makes a wider table when the sums that it would have saved have come to its cost.
    fn consider(&mut self, chunk: &[Given]) {
        let covered = self.table.as_ref().map(Table::range);
        for t in chunk.iter().map(Given::to_f64).filter(|t| t.is_normal()) {
            self.range = (self.range.0.min(t), self.range.1.max(t));
            self.missed += usize::from(!covered.as_ref().is_some_and(|range| range.contains(&t)));
        }
        // The margin serves the next chunks of a sorted file.
        let domain = self.approximant.grid().domain();
        let (from, to) = (domain.from().to_f64(), domain.to().to_f64());
        let widened = |t: f64, end: f64, outward: f64| {
            let free = if t * outward > 0.0 { 2.0 * t } else { t / 2.0 };
            let halfway = t.midpoint(end);
            let nearer = if (halfway - t).abs() < (free - t).abs() {
                halfway
            } else {
                free
            };
            nearer.clamp(from, to)
        };
        let (lo, hi) = (
            widened(self.range.0, from, -1.0),
            widened(self.range.1, to, 1.0),
        );
        if self.missed >= MANY && self.missed as f64 >= self.sums_for(lo, hi) {
            // Where there is no room for a table, in the tolerance or in memory, the sum serves.
            match self.approximant.table(lo..=hi) {
                Ok(table) => (self.table, self.missed) = (Some(table), 0),
                Err(_) => self.may_tabulate = false,
            }
        }
    }

    /// About how many sums a table of the range takes: one a bit for each piece, where a piece is
    /// an octave or as wide as the domain is high. Beyond the nodes a table needs none.
    fn sums_for(&self, lo: f64, hi: f64) -> f64 {
        let (grid, hypotheses) = (self.approximant.grid(), self.approximant.hypotheses());
        let node = |k: &i64| grid.node(*k, 64).midpoint().to_f64();
        let (first, last) = (node(grid.indices().start()), node(grid.indices().end()));
        let lo = lo.max(first.min(last));
        let hi = hi.min(first.max(last)).max(lo);
        let octaves = if lo * hi > 0.0 {
            (hi / lo).log2().abs()
        } else {
            AROUND_ZERO
        };
        let height = 2.0 * hypotheses.d().to_f64() * hypotheses.scale().to_f64();
        let is_half_strip = grid.map().needs_exponential_decay() && !grid.map().is_double();
        let pieces = octaves
            + if is_half_strip {
                (hi - lo) / height
            } else {
                octaves
            };
        pieces * f64::from(self.approximant.precision())
    }
}
