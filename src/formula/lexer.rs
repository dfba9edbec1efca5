//! Cuts the text of a formula into tokens.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Parameters;
use super::names::{self, Name, PREFIXES, advice};
use super::syntax::{Fault, Operator};

/// The largest size of the exponent in a number such as `1e-300`.
const MAX_EXPONENT: u32 = 100_000;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    /// A raised whole exponent, as in `t²`.
    Superscript(Integer),
    Name(Name),
    Operator(Operator),
    /// An opening bracket, with the one that must close it.
    Open(char),
    Close(char),
    Comma,
    End,
}

/// A token, and the characters `start..end` that it covers.
#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// All the tokens of `text`, of which the last is [`Kind::End`], and the name of the variable.
pub(super) fn tokens(
    text: &[char],
    parameters: &Parameters,
) -> Result<(Vec<Token>, Option<String>), Fault> {
    let mut lexer = Lexer {
        text,
        position: 0,
        parameters,
        variable: None,
        fortran_exponents: Vec::new(),
    };
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let start = lexer.position;
        let kind = lexer.token()?;
        let (end, is_last) = (lexer.position, kind == Kind::End);
        tokens.push(Token { kind, start, end });
        if is_last {
            lexer.check_fortran_exponents()?;
            return Ok((tokens, lexer.variable));
        }
    }
}

struct Lexer<'a> {
    text: &'a [char],
    position: usize,
    parameters: &'a Parameters,
    variable: Option<String>,
    /// The places of each `d` that was read as in `2d-1`.
    fortran_exponents: Vec<usize>,
}

impl Lexer<'_> {
    fn rest(&self) -> &[char] {
        &self.text[self.position..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let count = self.rest().iter().take_while(|&&c| wanted(c)).count();
        let taken = self.rest()[..count].iter().collect();
        self.position += count;
        taken
    }

    fn take_if(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        let found = self.rest().first().is_some_and(|&c| wanted(c));
        self.position += usize::from(found);
        found
    }

    fn token(&mut self) -> Result<Kind, Fault> {
        let (kind, length) = match *self.rest() {
            [] => (Kind::End, 0),
            ['0'..='9', ..] | ['.', '0'..='9', ..] => return self.number(),
            ['⁻', c, ..] | [c, ..] if SUPERSCRIPTS.contains(&c) => return Ok(self.superscript()),
            [c, ..] if c.is_alphabetic() || c == '√' => return self.name(),
            ['*', '*', ..] | ['.', '^', ..] => (Kind::Operator(Operator::Pow), 2),
            ['.', '*', ..] => (Kind::Operator(Operator::Mul), 2),
            ['.', '/', ..] => (Kind::Operator(Operator::Div), 2),
            ['^', ..] => (Kind::Operator(Operator::Pow), 1),
            ['*' | '·' | '⋅' | '×' | '∗', ..] => (Kind::Operator(Operator::Mul), 1),
            ['/' | '÷' | '∕', ..] => (Kind::Operator(Operator::Div), 1),
            ['+', ..] => (Kind::Operator(Operator::Add), 1),
            [c, ..] if is_minus(c) => (Kind::Operator(Operator::Sub), 1),
            ['(', ..] => (Kind::Open(')'), 1),
            ['[', ..] => (Kind::Open(']'), 1),
            ['{', ..] => (Kind::Open('}'), 1),
            [c @ (')' | ']' | '}'), ..] => (Kind::Close(c), 1),
            [',', ..] => (Kind::Comma, 1),
            [c, ..] => return Err(self.stray(c)),
        };
        self.position += length;
        Ok(kind)
    }

    fn number(&mut self) -> Result<Kind, Fault> {
        let mut digits = self.take_while(|c| c.is_ascii_digit());
        let whole_digits = digits.len();
        if self.take_if(|c| c == '.') {
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        // The limit on a formula's length keeps this count small.
        let scale = self.exponent()? - (digits.len() - whole_digits) as i32;
        let significand = whole_number(digits.bytes().map(|digit| digit - b'0'));
        Ok(Kind::Number(Rational::from(10).pow(scale) * significand))
    }

    /// The exponent that ends a number, or 0.
    fn exponent(&mut self) -> Result<i32, Fault> {
        let start = self.position;
        match *self.rest() {
            ['e' | 'E' | 'd' | 'D', '0'..='9', ..] => {}
            ['e' | 'E' | 'd' | 'D', sign, '0'..='9', ..] if sign == '+' || is_minus(sign) => {}
            ['e' | 'E', '^' | 'a'..='z' | 'A'..='Z', ..] | ['e' | 'E', '*', '*', ..] => {
                return Ok(0);
            }
            ['e' | 'E', ..] => {
                let message = "this exponent has no digits: write `2e-3` for 0.002, \
                               or `2*e` and `2*e^(-t)` for the constant e";
                return Err(Fault::at(start, message));
            }
            _ => return Ok(0),
        }
        if self.take_if(|c| matches!(c, 'd' | 'D')) {
            self.fortran_exponents.push(start);
        } else {
            self.position += 1;
        }
        let is_negative = !self.take_if(|c| c == '+') && self.take_if(is_minus);
        match self.take_while(|c| c.is_ascii_digit()).parse::<u32>() {
            Ok(size @ ..=MAX_EXPONENT) if is_negative => Ok(-(size as i32)),
            Ok(size @ ..=MAX_EXPONENT) => Ok(size as i32),
            _ => {
                let message = format!("this exponent is beyond the limit of ±{MAX_EXPONENT}");
                Err(Fault::at(start, message))
            }
        }
    }

    fn superscript(&mut self) -> Kind {
        let is_negative = self.take_if(|c| c == '⁻');
        let raised = self.take_while(|c| SUPERSCRIPTS.contains(&c));
        let digit = |c| (0..10).find(|&digit| SUPERSCRIPTS[usize::from(digit)] == c);
        let size = whole_number(raised.chars().filter_map(digit));
        Kind::Superscript(if is_negative { -size } else { size })
    }

    fn name(&mut self) -> Result<Kind, Fault> {
        let is_next = |prefix: &&str| {
            prefix
                .chars()
                .eq(self.rest().iter().copied().take(prefix.len()))
        };
        let prefix = PREFIXES.into_iter().find(is_next).unwrap_or_default();
        self.position += prefix.len();
        let start = self.position;
        if !self.take_if(|c| matches!(c, 'π' | '√')) {
            self.take_while(names::continues_word);
        }
        let word: String = self.text[start..self.position].iter().collect();
        let shown: String = word.chars().take(30).collect();
        let next = self.rest().iter().find(|c| !c.is_whitespace());
        let before_bracket = matches!(next, Some('(' | '[' | '{'));
        let name = Name::find(&word, before_bracket, self.parameters).filter(|name| {
            prefix.is_empty() || !matches!(name, Name::Variable | Name::Parameter(_))
        });
        let message = match (name, &self.variable) {
            (Some(Name::Variable), Some(first)) if *first != word => {
                let is_unit = |name: &str| ["i", "j", "I"].contains(&name);
                let real = if is_unit(first) || is_unit(&word) {
                    "; formulas are real, and have no imaginary unit"
                } else if first == "psi" || (word == "psi" && before_bracket) {
                    "; the function psi is `digamma`"
                } else {
                    ""
                };
                format!(
                    "a formula has one variable, but this has `{first:.30}` and `{shown}`: give one a \
                     value, as in `--let {first:.30}=2`{real}"
                )
            }
            (Some(name), _) => {
                if name == Name::Variable {
                    self.variable = Some(word);
                }
                return Ok(Kind::Name(name));
            }
            (None, _) => format!(
                "unknown name `{prefix}{shown}`: {}",
                advice(&word, self.parameters)
            ),
        };
        Err(Fault::at(start, message))
    }

    /// Refuses a number like `2d-1` where `d` is a name too.
    fn check_fortran_exponents(&self) -> Result<(), Fault> {
        for &place in &self.fortran_exponents {
            let d = self.text[place].to_string();
            if self.variable.as_ref() == Some(&d) || self.parameters.get(&d).is_some() {
                let message = format!(
                    "`{d}` is a name here, and may be Fortran's exponent too: write `2*{d}-1` for \
                     the name, or `2e-1` for 0.2"
                );
                return Err(Fault::at(place, message));
            }
        }
        Ok(())
    }

    fn stray(&self, character: char) -> Fault {
        let advice = match character {
            '|' => ": write `abs(t)`",
            '=' => ": give only the right-hand side",
            '\\' => ": write names without a backslash, and fractions as `(a)/(b)`",
            '\'' | '"' => ": leave the quotes out",
            _ => "",
        };
        let message = format!("unexpected character {character:?}{advice}");
        Fault::at(self.position, message)
    }
}

fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '–' | '‐' | '‑')
}

fn whole_number(digits: impl Iterator<Item = u8>) -> Integer {
    digits.fold(Integer::new(), |number, digit| number * 10 + digit)
}
