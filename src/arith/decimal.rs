//! Decimal output, rounded outward.

use std::f64::consts::LOG10_2;
use std::fmt;

use num_traits::Zero;
use rug::Float;
use rug::float::Round;

use super::{Ball, Enclosure, Mag};

/// Numbers nearer 0 than 10 to this power print as that bound or as 0, so that any reader that
/// expands a decimal exactly can take them.
const LEAST_EXPONENT: i32 = -100_000;

/// `x` to at most `digits` significant digits, rounded in the given direction.
///
/// The text is a JSON number, or `inf`, `-inf` or `nan`.
///
/// ```
/// use certsinc::rug::{Float, float::Round};
///
/// let third = Float::with_val(100, 1) / 3;
/// assert_eq!(certsinc::decimal(&third, 4, Round::Up), "0.3334");
/// ```
pub fn decimal(x: &Float, digits: usize, round: Round) -> String {
    let (negative, figures, exponent) = x.to_sign_string_exp_round(10, Some(digits.max(1)), round);
    let sign = if negative { "-" } else { "" };
    let Some(exponent) = exponent else {
        return if x.is_zero() {
            "0".to_owned()
        } else {
            format!("{sign}{}", figures.to_lowercase())
        };
    };
    if exponent <= LEAST_EXPONENT {
        let away = matches!(
            (round, negative),
            (Round::AwayZero, _) | (Round::Up, false) | (Round::Down, true)
        );
        return if away {
            format!("{sign}1e{LEAST_EXPONENT}")
        } else {
            "0".to_owned()
        };
    }
    format!(
        "{sign}{}",
        lay_out(figures.trim_end_matches('0'), exponent, figures.len())
    )
}

/// 0.`figures`·10^`exponent`, without an exponent where that needs few zeros beyond `known` digits.
fn lay_out(figures: &str, exponent: i32, known: usize) -> String {
    let whole = exponent.unsigned_abs() as usize;
    if (-4..=0).contains(&exponent) {
        format!("0.{}{figures}", "0".repeat(whole))
    } else if exponent > 0 && whole < figures.len() {
        format!("{}.{}", &figures[..whole], &figures[whole..])
    } else if exponent > 0 && whole <= known.min(figures.len() + 15) {
        format!("{figures}{}", "0".repeat(whole - figures.len()))
    } else {
        let (first, rest) = figures.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        format!("{first}{point}{rest}e{}", exponent - 1)
    }
}

/// The number of decimal digits that loses nothing of `bits` binary ones.
fn digits_for(bits: u32) -> usize {
    (f64::from(bits) * LOG10_2) as usize + 3
}

/// The exponent e with 10^(e−1) ≤ |x| < 10^e, for a finite x ≠ 0.
fn decade(x: &Float) -> i64 {
    x.to_sign_string_exp_round(10, Some(1), Round::Zero)
        .2
        .map_or(0, i64::from)
}

impl Ball {
    /// The ends as decimals, rounded outward, with the digits of the working precision.
    pub fn to_decimals(&self) -> (String, String) {
        let digits = digits_for(self.precision());
        (
            decimal(&self.lower(), digits, Round::Down),
            decimal(&self.upper(), digits, Round::Up),
        )
    }

    /// A decimal near the midpoint, one place finer than the radius, and a radius about it.
    fn shortened(&self) -> (String, Mag) {
        let mid = self.midpoint();
        let most = digits_for(self.precision()) as i64;
        let digits = if self.rad().is_zero() {
            most
        } else {
            decade(mid) - decade(&self.radius()) + 2
        };
        if mid.is_zero() || digits < 1 || decade(mid) <= i64::from(LEAST_EXPONENT) {
            return ("0".to_owned(), self.mag());
        }
        let (negative, figures, exponent) =
            mid.to_sign_string_exp(10, Some(digits.min(most) as usize));
        let shown = if self.rad().is_zero() {
            figures.trim_end_matches('0')
        } else {
            &figures
        };
        let sign = if negative { "-" } else { "" };
        let text = format!(
            "{sign}{}",
            lay_out(shown, exponent.unwrap_or(0), figures.len())
        );
        let error = Float::parse(&text).map_or(Mag::INFINITY, |parsed| {
            (Self::rounded(parsed, self.precision() + 32) - self).mag()
        });
        (text, error)
    }
}

impl fmt::Display for Ball {
    /// `[midpoint ± radius]`, with no meaningless digits. The printed ball holds this one.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return f.pad("[0 ± inf]");
        }
        let (mid, rad) = if self.is_zero() {
            ("0".to_owned(), Mag::ZERO)
        } else {
            self.shortened()
        };
        f.pad(&format!(
            "[{mid} ± {}]",
            decimal(&rad.to_float(), 2, Round::Up)
        ))
    }
}
