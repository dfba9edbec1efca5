//! How finely a column's numbers were known before they were printed.
//!
//! Digits may claim too much: a binary32 number, or one rounded to six decimals, prints to 19
//! digits as well as any other.

use rug::Rational;

use super::narrow::Narrow;
use super::printing::{Printing, size};
use crate::arith::Mag;
use crate::rows::{Cell, Number};

/// What a column shows of its numbers.
pub(super) struct Resolution {
    pub(super) printing: Printing,
    pub(super) narrow: Option<Narrow>,
    /// The printing of the same numbers in their fewest digits.
    unpadded: Printing,
}

/// The number in the fewest digits that give it back, in the format that it has passed through.
fn unpadded(number: &Number, printing: &Printing, narrow: Option<Narrow>) -> Number {
    let x = number.to_f64();
    let text = if !printing.is_binary64 || !x.is_normal() {
        return number.trimmed();
    } else if narrow.is_some_and(|narrow| narrow.is_shown) && (x as f32).is_normal() {
        format!("{:e}", x as f32)
    } else {
        // Rounding by way of a power of ten may leave a number a little off its short decimal.
        let short = format!("{x:.12e}");
        match short.parse::<f64>() {
            Ok(near) if (near / x - 1.0).abs() <= 2.0 * f64::EPSILON => short,
            _ => format!("{x:e}"),
        }
    };
    match Cell::parse(&text, 0) {
        Ok(Cell::Number(short)) => short.trimmed(),
        _ => number.trimmed(),
    }
}

impl Resolution {
    pub(super) fn of<'a>(column: impl ExactSizeIterator<Item = &'a Number> + Clone) -> Self {
        let printing = Printing::of(column.clone());
        let short = |narrow| -> Vec<Number> {
            (column.clone().map(|x| unpadded(x, &printing, narrow))).collect()
        };
        // Padding hides a narrow format whose numbers had been printed short.
        let found = [Narrow::of(column.clone()), Narrow::of(short(None).iter())];
        let narrow = found.into_iter().flatten().min_by_key(|x| !x.is_shown);
        Self {
            unpadded: Printing::of(short(narrow).iter()),
            printing,
            narrow,
        }
    }

    /// The narrow format that the digits show.
    pub(super) fn shown(&self) -> Option<Narrow> {
        self.narrow.filter(|narrow| narrow.is_shown)
    }

    /// One unit in the last place of the printed digits, of the narrow format, and of the digits
    /// without their padding.
    pub(super) fn units(&self, number: &Number) -> [Mag; 3] {
        let exact: Rational = number.to_rational();
        let short = unpadded(number, &self.printing, self.narrow);
        [
            self.printing.value_radius(number),
            self.narrow
                .map_or(Mag::ZERO, |narrow| narrow.spacing(size(&exact))),
            // The fewest digits of binary32 numbers vary too much to tell rows apart by them.
            match self.shown() {
                Some(_) => self.unpadded.column_unit(&short),
                None => self.unpadded.value_radius(&short),
            },
        ]
    }

    /// The units to which a node was rounded, in print and before.
    pub(super) fn node_unit(&self, t: &Number) -> Mag {
        self.printing.node_unit(t) + self.hidden_unit(t)
    }

    /// The unit to which a node was rounded before it was printed, if the column shows one.
    fn hidden_unit(&self, t: &Number) -> Mag {
        let [printed, narrow, _] = self.units(t);
        let narrow = self.shown().map_or(Mag::ZERO, |_| narrow);
        let padded = self
            .unpadded
            .column_unit(&unpadded(t, &self.printing, self.narrow));
        Some(padded)
            .filter(|unit| *unit > printed.scaled(2))
            .map_or(narrow, |unit| unit.max(narrow))
    }

    /// Why the radii of these values are what they are.
    pub(super) fn reason<'a>(&self, values: impl Iterator<Item = &'a Number>) -> String {
        let larger = |a: [Mag; 3], b: [Mag; 3]| [0, 1, 2].map(|i| a[i].max(b[i]));
        let [printed, narrow, padded] = values.map(|x| self.units(x)).fold([Mag::ZERO; 3], larger);
        match self.narrow {
            _ if padded > printed.max(narrow).scaled(2) => {
                "assumed: the values are shorter decimals, padded; one unit in their last place"
                    .into()
            }
            Some(Narrow { name, is_shown, .. }) if narrow > printed => format!(
                "assumed: the values {} {name} numbers; one unit in their last bit",
                if is_shown { "are" } else { "may be" }
            ),
            _ => "assumed: one unit in the last place".into(),
        }
    }
}
