//! Recognising a column of binary32 numbers, or of narrower ones, however it was printed.

use super::printing::own_unit;
use crate::arith::Mag;
use crate::rows::Number;

/// Chance would make a column look so less often than 2 to this power.
const CHANCE: f64 = -20.0;
/// In a column that is only partly narrow, this many entries must each show it clearly.
const WITNESSES: usize = 8;

/// A binary format: its name, its bits, and the exponent of what it may lose to underflow.
type Binary = (&'static str, i32, i64);
const BINARY32: Binary = ("binary32", 24, -126);
const FORMATS: [Binary; 3] = [("bfloat16", 8, -126), ("binary16", 11, -24), BINARY32];

/// A format narrower than binary64 that a column's numbers have passed through, or may have.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    pub(super) name: &'static str,
    pub(super) bits: i32,
    /// Whether the digits show it. If not, they are too few to rule it out.
    pub(super) is_shown: bool,
    /// No entry was resolved more finely than this.
    floor: Mag,
}

/// A printed number other than 0, and how far the number that was printed may lie from it.
struct Printed {
    x: f64,
    reach: f64,
}

impl Printed {
    /// The nearest number of `bits` bits as a multiple of its spacing, and that spacing.
    fn nearest(&self, bits: i32) -> (f64, f64) {
        let spacing = (self.x.log2().floor() + f64::from(1 - bits)).exp2();
        ((self.x / spacing).round(), spacing)
    }

    /// Whether a number of `bits` bits prints so, and the chance of that for any other number.
    fn test(&self, bits: i32) -> (bool, f64) {
        let (multiple, spacing) = self.nearest(bits);
        let fits = (multiple * spacing - self.x).abs() <= self.reach;
        (fits, (2.0 * self.reach / spacing).min(1.0))
    }

    /// The place of the last bit that is set.
    fn last_bit(&self, bits: i32) -> f64 {
        let (multiple, spacing) = self.nearest(bits);
        spacing * f64::from((multiple as u64).trailing_zeros()).exp2()
    }
}

impl Narrow {
    pub(super) fn of<'a>(column: impl Iterator<Item = &'a Number>) -> Option<Self> {
        let printed = |number: &Number| {
            let x = number.to_f64().abs();
            // The digits of a hexadecimal float are not rounded.
            let unit = number.digits().map_or(0.0, |_| own_unit(number).to_f64());
            let reach = unit / 2.0 + x * f64::EPSILON;
            (x != 0.0).then_some(Printed { x, reach })
        };
        let column: Vec<Printed> = column.filter_map(printed).collect();
        let largest = column.iter().map(|entry| entry.x).fold(0.0, f64::max);
        let found = |(name, bits, underflow): Binary| {
            let tests = || column.iter().map(|entry| entry.test(bits));
            let all_fit = tests().all(|(fits, _)| fits);
            // Small differences of binary64 numbers have few bits too, and have lost no more.
            let large = column.iter().filter(|entry| entry.x > largest * 1e-7);
            let clear = large
                .map(|entry| entry.test(bits))
                .filter(|&(_, chance)| chance * (column.len() as f64) < 0.1);
            let is_shown = match all_fit {
                true => tests().map(|(_, chance)| chance.log2()).sum::<f64>() < CHANCE,
                false if bits < BINARY32.1 => false,
                false => clear.filter(|&(fits, _)| fits).count() >= WITNESSES,
            };
            // A difference of such numbers has lost its last bits, however small it is.
            let finest = column.iter().map(|entry| entry.last_bit(bits));
            let finest = finest.reduce(f64::min).filter(|_| is_shown && all_fit);
            (is_shown || all_fit && bits == BINARY32.1).then(|| Self {
                name,
                bits,
                is_shown,
                floor: match is_shown {
                    true => Mag::pow2(underflow).max(Mag::from_f64(finest.unwrap_or(0.0))),
                    false => Mag::ZERO,
                },
            })
        };
        FORMATS.into_iter().find_map(found)
    }

    /// At least the spacing of the column's numbers at this size.
    pub(super) fn spacing(self, size: Mag) -> Mag {
        size.scaled(i64::from(1 - self.bits)).max(self.floor)
    }
}
