//! How a column was printed, and so how far its entries were rounded.

use rug::Rational;

use super::Number;
use super::cell::power;

/// The format of a column, inferred from all its entries.
///
/// `%.10f` rounds at a fixed place. `%.4e` rounds to a fixed number of digits, and so does `%g`,
/// which then drops trailing zeros. The inference covers all three at once: the column shows its
/// finest place and its most digits, and an entry was rounded at the coarser of the two.
///
/// ```
/// use certsinc::rows::{Cell, Format};
///
/// let cells = ["0.5", "1.23457e-05"].map(|text| Cell::parse(text, 1).unwrap());
/// let format: Format = cells.iter().filter_map(Cell::number).collect();
/// // The column has six digits, so 0.5 stands for 0.500000.
/// assert_eq!(format.unit(cells[0].number().unwrap()).to_string(), "1/1000000");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Format {
    decimal: Option<Extent>,
    binary: Option<Extent>,
    /// The decimal entries without an exponent, and with one. A spreadsheet fills a cell's width,
    /// and so gives the two kinds different numbers of digits.
    notations: [Option<Extent>; 2],
}

/// This many entries in one notation show that notation's format by themselves.
const TELLING_ENTRIES: u64 = 5;

/// What the entries in one radix show.
#[derive(Clone, Debug)]
struct Extent {
    entries: u64,
    with_exponent: u64,
    finest_place: i32,
    coarsest_place: i32,
    most_digits: u32,
    /// Zeros do not count here.
    fewest_digits: u32,
    /// The most digits without the trailing zeros of whole numbers, and how many entries have them.
    longest: (u32, u64),
    /// The finest and the coarsest last place among those entries.
    longest_places: (i32, i32),
}

impl Extent {
    fn observe(slot: &mut Option<Self>, number: &Number) {
        let extent = slot.get_or_insert(Self {
            entries: 0,
            with_exponent: 0,
            finest_place: i32::MAX,
            coarsest_place: i32::MIN,
            most_digits: 0,
            fewest_digits: u32::MAX,
            longest: (0, 0),
            longest_places: (0, 0),
        });
        extent.entries += 1;
        extent.with_exponent += u64::from(number.has_exponent);
        extent.finest_place = extent.finest_place.min(number.last_place);
        extent.coarsest_place = extent.coarsest_place.max(number.last_place);
        extent.most_digits = extent.most_digits.max(number.digits);
        if number.digits == 0 {
            return;
        }
        extent.fewest_digits = extent.fewest_digits.min(number.digits);
        let length = if number.has_exponent || !number.mantissa.is_divisible_u(10) {
            number.digits
        } else {
            number.digits - number.mantissa.clone().remove_factor(&10.into()).1
        };
        if length > extent.longest.0 {
            extent.longest = (length, 0);
            extent.longest_places = (i32::MAX, i32::MIN);
        }
        if length == extent.longest.0 {
            let (finest, coarsest) = extent.longest_places;
            extent.longest.1 += 1;
            extent.longest_places = (
                finest.min(number.last_place),
                coarsest.max(number.last_place),
            );
        }
    }
}

impl Format {
    /// Takes one more entry into account.
    pub fn observe(&mut self, number: &Number) {
        if number.radix == 10 {
            Extent::observe(&mut self.decimal, number);
            Extent::observe(
                &mut self.notations[usize::from(number.has_exponent)],
                number,
            );
        } else {
            Extent::observe(&mut self.binary, number);
        }
    }

    /// One unit in the last place that the column prints, at the size of `number`, or in the last
    /// that its mark of precision vouches for.
    pub fn unit(&self, number: &Number) -> Rational {
        let marked = number.marked_place.unwrap_or(i32::MIN);
        power(number.radix, self.place(number).max(marked))
    }

    /// How many zeros a decimal entry other than 0 must have lost, if it has this format.
    pub(crate) fn lost_zeros(&self, number: &Number) -> u32 {
        match number.digits() {
            None | Some(0) => 0,
            Some(_) => (number.last_place - self.place(number)).max(0) as u32,
        }
    }

    fn place(&self, number: &Number) -> i32 {
        let notation = &self.notations[usize::from(number.has_exponent)];
        let telling = |extent: &Extent| extent.entries >= TELLING_ENTRIES;
        let extent = match number.radix {
            10 if number.digits > 0 && notation.as_ref().is_some_and(telling) => notation,
            10 => &self.decimal,
            _ => &self.binary,
        };
        extent.as_ref().map_or(number.last_place, |extent| {
            if number.digits == 0 {
                return extent.finest_place;
            }
            let dropped = extent.most_digits.saturating_sub(number.digits);
            (number.last_place - dropped as i32).max(extent.finest_place)
        })
    }

    /// The most significant digits that a decimal entry has.
    pub fn digits(&self) -> u32 {
        self.decimal.as_ref().map_or(0, |extent| extent.most_digits)
    }

    /// The number of decimals, if every entry has that many and no exponent, as under `%.10f`.
    pub fn decimals(&self) -> Option<u32> {
        let extent = self.decimal.as_ref()?;
        (extent.with_exponent == 0 && extent.finest_place == extent.coarsest_place)
            .then_some(extent.finest_place.unsigned_abs())
    }

    /// Whether the entries look chosen rather than rounded: hexadecimal floats, or short entries
    /// in no fixed format, such as `0.001`, `0.5`, `2`, `7.25`.
    ///
    /// Short means five digits at most, unless most entries have just as many as the longest, as
    /// under `%.4g`. With three, that takes 20 such entries, and not all of one size.
    pub fn is_exact(&self) -> bool {
        let Some(extent) = &self.decimal else {
            return true;
        };
        let fixed = self.decimals().is_some_and(|decimals| decimals > 0);
        let scientific = extent.with_exponent == extent.entries
            && extent.fewest_digits == extent.most_digits
            && extent.most_digits > 1;
        let (length, count) = extent.longest;
        let (finest, coarsest) = extent.longest_places;
        let telling = length > 3 || length == 3 && count >= 20 && finest < coarsest;
        let short = length <= 5 && !(telling && 2 * count > extent.entries);
        short && !fixed && !scientific
    }
}

impl<'a> FromIterator<&'a Number> for Format {
    fn from_iter<I: IntoIterator<Item = &'a Number>>(numbers: I) -> Self {
        let mut format = Self::default();
        numbers.into_iter().for_each(|n| format.observe(n));
        format
    }
}
