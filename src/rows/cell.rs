//! One cell: an exact number with the way it was printed, or the lack of one.

use std::borrow::Cow;
use std::fmt;

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::error::excerpt;
use super::{Error, MAX_EXPONENT};

/// What a cell holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// A finite number.
    Number(Number),
    /// NaN, an infinity or a mark of failure, as it was spelled: `-nan`, `1.#INF`, `********`.
    NonFinite(String),
    /// Nothing.
    Empty,
    /// Text that passed the test of [`Options::formulas`](super::Options::formulas).
    Formula(String),
}

impl Cell {
    /// Reads the text of one cell, in which a comma is a decimal comma. An error names `line`.
    ///
    /// ```
    /// use certsinc::rows::Cell;
    ///
    /// assert_eq!(Cell::parse("2.5D-1", 1)?.number().unwrap().to_f64(), 0.25);
    /// assert_eq!(Cell::parse("-nan", 2)?, Cell::NonFinite("-nan".into()));
    /// # Ok::<(), certsinc::rows::Error>(())
    /// ```
    pub fn parse(text: &str, line: u64) -> Result<Self, Error> {
        let text = text.trim();
        let plain = to_ascii(text);
        if let Some(parts) = Parts::of(&plain) {
            let number = parts.to_number().ok_or_else(|| Error::Exponent {
                line,
                text: excerpt(text),
            })?;
            Ok(Self::Number(number))
        } else if text.is_empty() {
            Ok(Self::Empty)
        } else if is_non_finite(&plain) {
            Ok(Self::NonFinite(excerpt(text)))
        } else {
            Err(Error::NotANumber {
                line,
                text: excerpt(text),
                hint: hint(&plain),
            })
        }
    }

    /// The number, if the cell holds one.
    pub fn number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::NonFinite(text) | Self::Formula(text) => f.write_str(text),
            Self::Empty => f.write_str("empty"),
        }
    }
}

/// A number with all its digits.
///
/// It displays as an exact decimal in the notation of JSON, whatever the file's notation was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// The value is `mantissa · radix^last_place`.
    pub(super) mantissa: Integer,
    pub(super) last_place: i32,
    /// 10, or 2 for a hexadecimal float.
    pub(super) radix: u32,
    /// How many digits in that radix the mantissa has; none for 0.
    pub(super) digits: u32,
    pub(super) has_exponent: bool,
    /// The last decimal place that a mark of precision vouches for, if there is one.
    pub(super) marked_place: Option<i32>,
}

impl Number {
    /// The exact value.
    pub fn to_rational(&self) -> Rational {
        power(self.radix, self.last_place) * &self.mantissa
    }

    /// The nearest `f64`, which may be 0 or infinite.
    pub fn to_f64(&self) -> f64 {
        self.to_string()
            .parse()
            .expect("a number displays in Rust's notation")
    }

    /// The value rounded to the nearest of `precision` bits.
    pub fn to_float(&self, precision: u32) -> Float {
        Float::with_val(precision, self.to_rational())
    }

    /// The significant decimal digits that were printed, trailing zeros included. A hexadecimal
    /// float gives `None`.
    pub fn digits(&self) -> Option<u32> {
        (self.radix == 10).then_some(self.digits)
    }

    /// Whether it was printed with an exponent.
    pub fn has_exponent(&self) -> bool {
        self.has_exponent
    }

    /// The same number with an exponent, and without the zeros at the end of a decimal.
    pub(crate) fn trimmed(&self) -> Self {
        let mut short = Self {
            has_exponent: true,
            ..self.clone()
        };
        if self.radix == 10 && self.digits > 0 {
            let zeros = short.mantissa.remove_factor_mut(&10.into());
            (short.last_place, short.digits) =
                (self.last_place + zeros as i32, self.digits - zeros);
        } else if self.radix == 10 {
            short.last_place = 0;
        }
        short
    }

    /// Whether it ends in a zero that a format which drops zeros would not print. Those do print
    /// `120`, `12.0` and `1.0e-5`. The zeros of `0.000e0` say nothing of its size, and do not count.
    pub(crate) fn keeps_a_zero(&self) -> bool {
        let shows_it = if self.has_exponent {
            self.digits > 2
        } else {
            self.last_place < -1
        };
        self.radix == 10 && shows_it && self.mantissa.is_divisible_u(10)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = self.mantissa.as_abs();
        let shift = self.last_place.unsigned_abs();
        let (digits, place) = match (self.radix, self.last_place) {
            (10, place) => (magnitude.to_string(), place),
            (_, 0..) => (Integer::from(&*magnitude << shift).to_string(), 0),
            // m·2^−s = (m·5^s)·10^−s, once m is odd or s is 0.
            _ => {
                let spare = magnitude.find_one(0).map_or(shift, |low| low.min(shift));
                let odd = Integer::from(&*magnitude >> spare);
                let scaled = odd * Integer::from(5).pow(shift - spare);
                (scaled.to_string(), self.last_place + spare as i32)
            }
        };
        let sign = if self.mantissa < 0 { "-" } else { "" };
        let whole = digits.len() as i32 + place;
        let scientific = self.radix == 10 && self.has_exponent;
        let text = if self.mantissa == 0 {
            "0".to_owned()
        } else if scientific || whole < -20 {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{point}{rest}e{}", whole - 1)
        } else if place == 0 {
            format!("{sign}{digits}")
        } else if whole > 0 {
            let (left, right) = digits.split_at(whole as usize);
            format!("{sign}{left}.{right}")
        } else {
            format!("{sign}0.{}{digits}", "0".repeat(-whole as usize))
        };
        f.pad(&text)
    }
}

/// radix^exponent.
pub(super) fn power(radix: u32, exponent: i32) -> Rational {
    Rational::from(radix).pow(exponent)
}

/// Whether the text is a finite number, whatever its exponent.
pub(super) fn is_number(text: &str) -> bool {
    Parts::of(&to_ascii(text)).is_some()
}

/// Whether the text is what a program prints for a value, finite or not.
pub(super) fn is_value(text: &str) -> bool {
    is_number(text) || is_non_finite(&to_ascii(text))
}

/// Whether the text begins as a number does.
pub(super) fn starts_like_number(text: &str) -> bool {
    to_ascii(text)
        .trim_start_matches(['+', '-', '.'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Whether the text begins with one of the error values of spreadsheets.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let name = rest.trim_start_matches(|c: char| c.is_uppercase() || matches!(c, '/' | '0'));
    let known = name.len() + 3 <= rest.len() && name.starts_with(['!', '?']);
    // A column that is too narrow shows a run of `#`.
    let too_narrow = rest.starts_with("##") && rest.trim_start_matches('#').starts_with([',', ';']);
    known || too_narrow || rest.starts_with("N/A") || rest.starts_with("NV")
}

/// The pieces of a number's text.
struct Parts<'a> {
    negative: bool,
    hexadecimal: bool,
    whole: &'a str,
    fraction: &'a str,
    /// What follows Mathematica's backquote: a precision, or another backquote and an accuracy.
    mark: &'a str,
    exponent: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let negative = text.starts_with('-');
        let text = text.strip_prefix(['+', '-']).unwrap_or(text);
        let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
        let radix = if hex.is_some() { 16 } else { 10 };
        let digits = |text: &'a str| {
            text.split_at(
                text.find(|c: char| !c.is_digit(radix))
                    .unwrap_or(text.len()),
            )
        };
        let (whole, rest) = digits(hex.unwrap_or(text));
        let after_mark = rest.strip_prefix(['.', ',']);
        let (fraction, rest) = after_mark.map_or(("", rest), digits);
        // `1,` and `,5` are what is left of a row that was split at the wrong places.
        let bare_comma = text.contains(',') && (whole.is_empty() || fraction.is_empty());
        if bare_comma || whole.is_empty() && fraction.is_empty() {
            return None;
        }
        // Mathematica writes 1.5*^-7, and may put a precision after a backquote: 1.5`20.*^-7.
        let is_precision = |c: char| c.is_ascii_digit() || matches!(c, '.' | '`');
        let (mark, rest) = rest.strip_prefix('`').map_or(("", rest), |rest| {
            rest.split_at(rest.find(|c| !is_precision(c)).unwrap_or(rest.len()))
        });
        let exponent = if rest.is_empty() {
            None
        } else if let Some(exponent) = rest.strip_prefix("*^").filter(|_| hex.is_none()) {
            Some(exponent)
        } else if hex.is_some() {
            Some(rest.strip_prefix(['p', 'P'])?)
        } else if after_mark.is_some() && rest.starts_with(['+', '-']) && rest.len() >= 4 {
            // Fortran drops the letter to make room for a third digit.
            Some(rest)
        } else {
            Some(rest.strip_prefix(['e', 'E', 'd', 'D', 'q', 'Q'])?)
        };
        let well_formed = exponent.is_none_or(|exponent| {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())
        });
        well_formed.then_some(Self {
            negative,
            hexadecimal: hex.is_some(),
            whole,
            fraction,
            mark,
            exponent,
        })
    }

    /// The number, unless its exponent is beyond the limit.
    fn to_number(&self) -> Option<Number> {
        let exponent: i32 = self.exponent.map_or(Some(0), |e| e.parse().ok())?;
        if exponent.unsigned_abs() > MAX_EXPONENT {
            return None;
        }
        let text = [self.whole, self.fraction].concat();
        let (base, radix, places) = if self.hexadecimal {
            (16, 2, 4)
        } else {
            (10, 10, 1)
        };
        let magnitude = Integer::from_str_radix(&text, base).ok()?;
        let digits = if self.hexadecimal {
            magnitude.significant_bits()
        } else {
            text.trim_start_matches('0').len() as u32
        };
        let fraction = i32::try_from(self.fraction.len()).ok()?;
        let last_place = exponent.checked_sub(fraction.checked_mul(places)?)?;
        // A precision counts from the first digit, and an accuracy from the point.
        let (mark, start) = match self.mark.strip_prefix('`') {
            Some(accuracy) => (accuracy, exponent.max(0)),
            None => (self.mark, last_place + digits as i32),
        };
        let vouched = mark.parse::<f64>().ok().filter(|_| !self.hexadecimal);
        Some(Number {
            mantissa: if self.negative { -magnitude } else { magnitude },
            last_place,
            radix,
            digits,
            has_exponent: self.exponent.is_some(),
            marked_place: vouched.map(|count| start - count.min(MAX_EXPONENT.into()) as i32),
        })
    }
}

/// Replaces typographic minus signs and full-width characters.
fn to_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let plain = |c: char| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    text.chars().map(plain).collect()
}

fn is_non_finite(text: &str) -> bool {
    const WORDS: [&str; 20] = [
        "inf",
        "infinity",
        "infinite",
        "∞",
        "qnan",
        "snan",
        "nanq",
        "nans",
        "na",
        "n/a",
        "<na>",
        "null",
        "none",
        "nil",
        "missing",
        "undefined",
        "overflow",
        "indeterminate",
        "complexinfinity",
        "?",
    ];
    let word = text.trim_start_matches(['+', '-']).to_lowercase();
    let word = word.trim_matches('@');
    WORDS.contains(&word)
        || word
            .strip_prefix("nan")
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', '+', '-']))
        || word.starts_with("1.#")
        || word.starts_with("1,#")
        || word.starts_with('*') && word.bytes().all(|b| b == b'*')
        || word.starts_with("##") && word.bytes().all(|b| b == b'#')
        || is_spreadsheet_error(text)
}

/// The likely reason why the text is not a number.
fn hint(text: &str) -> &'static str {
    let marks = |c: char| matches!(c, '.' | ',' | '\'' | '_') || c.is_whitespace();
    if is_number(&text.replace(marks, "")) {
        "; remove any thousands separators, and use one separator between all columns"
    } else if is_number(text.trim_matches(['(', ')', '-'])) {
        "; write a negative number with a leading minus sign"
    } else if !starts_like_number(text) {
        "; begin a remark with #"
    } else {
        ""
    }
}
