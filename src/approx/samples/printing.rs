//! What the digits of a column say of its accuracy.

use rug::Rational;

use crate::arith::{Ball, Mag};
use crate::rows::{Format, Number};

/// This many entries that are not binary64 numbers show that their column is finer.
const WITNESSES: usize = 8;
/// With no more digits than this, an entry may be a round number.
const ROUND_DIGITS: u32 = 3;

/// At least |x|.
pub(super) fn size(x: &Rational) -> Mag {
    Ball::rounded(x, 64).mag()
}

/// One unit in the last place of the number as it stands, whatever its column.
pub(super) fn own_unit(number: &Number) -> Rational {
    Format::default().unit(number)
}

/// At least the spacing of binary64 numbers at this size.
pub(super) fn spacing(size: Mag) -> Mag {
    size.scaled(-52).max(Mag::pow2(-1074))
}

/// How a column was printed.
pub(super) struct Printing {
    format: Format,
    /// Whether the entries may be binary64 numbers.
    pub(super) is_binary64: bool,
    /// Whether a short entry may have lost zeros. If not, it was rounded where it ends.
    drops_zeros: bool,
    /// Chance does not end any entry of the column in this many zeros.
    too_many_zeros: u32,
    /// The finest last place among the entries that stand apart, where a 0 may have been rounded.
    coarser_place: Mag,
}

impl Printing {
    pub(super) fn of<'a>(column: impl ExactSizeIterator<Item = &'a Number> + Clone) -> Self {
        let is_double = |number: &&Number| {
            Rational::from_f64(number.to_f64())
                .is_some_and(|double| (double - number.to_rational()).abs() <= own_unit(number))
        };
        // Any 17 digits may have come from binary64, or be read into it.
        let is_long = |number: &&Number| number.digits().is_none_or(|digits| digits > 17);
        let witnesses = column.clone().filter(|n| is_long(n) && !is_double(n));
        let enough = WITNESSES.min(column.len().div_ceil(2));
        let format: Format = column.clone().collect();
        // By chance one entry in 10ⁿ ends in n zeros, and ten times as many in binary64's shortest form.
        let are_common = |zeros: u32, one_in: usize| {
            let short = column.clone().filter(|n| format.lost_zeros(n) >= zeros);
            short.count() >= (column.len() / one_in).max(WITNESSES)
        };
        let keeps_zeros = column.clone().any(Number::keeps_a_zero);
        let printing = Self {
            is_binary64: witnesses.take(enough).count() < enough,
            drops_zeros: !(keeps_zeros || are_common(2, 2) || are_common(3, 20)),
            too_many_zeros: 4 + column.len().max(1).ilog10(),
            coarser_place: Mag::ZERO,
            format,
        };
        let apart = column.filter(|number| printing.stands_apart(number));
        let places = apart.map(|number| size(&own_unit(number)));
        Self {
            coarser_place: places.reduce(Mag::min).unwrap_or(Mag::ZERO),
            ..printing
        }
    }

    /// Whether the entry was printed more coarsely than the rest of its column, as where the rows
    /// of two runs were joined.
    fn stands_apart(&self, number: &Number) -> bool {
        let lost = self.format.lost_zeros(number);
        let may_be_exact = || {
            number.digits() <= Some(ROUND_DIGITS) || number.to_rational().denom().is_power_of_two()
        };
        lost > 0 && (!self.drops_zeros || lost >= self.too_many_zeros && !may_be_exact())
    }

    /// The radius that a value has when none is given: one unit in the column's last place, or in
    /// its own if it stands apart, and no less than binary64 can hold if the column prints that.
    pub(super) fn value_radius(&self, value: &Number) -> Mag {
        let is_zero = value.digits() == Some(0);
        let unit = if self.stands_apart(value) || is_zero && value.keeps_a_zero() {
            size(&own_unit(value))
        } else if is_zero {
            size(&self.format.unit(value)).max(self.coarser_place)
        } else {
            size(&self.format.unit(value))
        };
        if self.is_binary64 {
            unit.max(spacing(size(&value.to_rational())))
        } else {
            unit
        }
    }

    /// One unit in the column's last place, at the size of this entry.
    pub(super) fn column_unit(&self, number: &Number) -> Mag {
        size(&self.format.unit(number))
    }

    /// The unit to which a node was rounded. A spreadsheet may cut one entry shorter than the rest
    /// of its column, but a very short entry is no rounded node.
    pub(super) fn node_unit(&self, t: &Number) -> Mag {
        const FEWEST_DIGITS: u32 = 5;
        size(
            &if t.digits().is_some_and(|digits| digits >= FEWEST_DIGITS) {
                own_unit(t)
            } else {
                self.format.unit(t)
            },
        )
    }
}

/// Encloses the number, far more finely than it was printed.
pub(super) fn enclose(number: &Number) -> Ball {
    let exact = number.to_rational();
    let printed = size(&exact).log2() - size(&own_unit(number)).log2();
    Ball::rounded(&exact, printed.max(64.0) as u32 + 64)
}
