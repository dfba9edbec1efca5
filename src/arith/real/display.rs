//! Exact constants as formulas that parse back to the same number.

use std::fmt;

use rug::float::Round;
use rug::{Float, Rational};

use super::{Atom, Monomial, Real};
use crate::arith::{Elementary, decimal};

/// The rational as a decimal, if it has a finite one.
fn finite_decimal(x: &Rational) -> Option<String> {
    let (rest, twos) = x.denom().clone().remove_factor(&2.into());
    let (rest, fives) = rest.remove_factor(&5.into());
    if rest != 1 {
        return None;
    }
    // It has at most this many digits, so the nearest decimal of that length is the number itself.
    let digits = x.numer().significant_bits() / 3 + twos.abs_diff(fives) + 2;
    let near = Float::with_val(digits * 4 + 16, x);
    let text = decimal(&near, digits as usize, Round::Nearest);
    match text.split_once('e') {
        // A formula's numbers have no such exponents.
        Some((figures, exponent)) if exponent.trim_start_matches('-').len() > 5 => {
            Some(format!("({figures}*10^{exponent})"))
        }
        _ => Some(text).filter(|text| text != "0" || *x == 0),
    }
}

fn atom_text(atom: &Atom) -> String {
    match atom {
        Atom::Pi => "pi".to_owned(),
        Atom::Opaque(x) => x.name().to_owned(),
        Atom::Call(Elementary::Exp, x) if x.0 == 1.into() => "e".to_owned(),
        Atom::Call(function, x) => format!("{}({})", function.name(), x.0),
        Atom::Power(base, y) if y.0 == Real::ratio(1, 2) => format!("sqrt({})", base.0),
        Atom::Power(base, y) => format!("({}^{})", base.0.operand(), y.0.operand()),
        Atom::Group(x) => format!("({})", x.0),
    }
}

/// The term `size`·`monomial`, for a positive size.
fn term_text(monomial: &Monomial, size: &Rational) -> String {
    let short = size.denom().significant_bits() <= 10;
    let (mut above, mut below) =
        match finite_decimal(size).filter(|_| monomial.is_empty() || !short) {
            Some(text) => (vec![text], vec![]),
            None => (
                vec![size.numer().to_string()],
                vec![size.denom().to_string()],
            ),
        };
    above.retain(|text| text != "1");
    below.retain(|text| text != "1");
    for (atom, power) in monomial {
        let side = if *power > 0 { &mut above } else { &mut below };
        side.push(match power.unsigned_abs() {
            1 => atom_text(atom),
            n => format!("{}^{n}", atom_text(atom)),
        });
    }
    let numerator = if above.is_empty() {
        "1".to_owned()
    } else {
        above.join("*")
    };
    below
        .iter()
        .fold(numerator, |text, divisor| format!("{text}/{divisor}"))
}

impl Real {
    /// The text, in brackets unless it is a single number or name.
    pub(crate) fn operand(&self) -> String {
        let text = self.to_string();
        if text.contains(['+', '-', '*', '/', '^']) {
            format!("({text})")
        } else {
            text
        }
    }
}

impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (monomial, coefficient) in &self.0.terms {
            text += if *coefficient < 0 {
                "-"
            } else if text.is_empty() {
                ""
            } else {
                "+"
            };
            text += &term_text(monomial, &coefficient.clone().abs());
        }
        f.pad(if text.is_empty() { "0" } else { &text })
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
