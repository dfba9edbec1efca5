//! Cuts the text of a formula into tokens.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::names::{Name, advice};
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
    End,
}

/// A token, and the characters `start..end` that it covers.
#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// All the tokens of `text`. The last is [`Kind::End`].
pub(super) fn tokens(text: &[char]) -> Result<Vec<Token>, Fault> {
    let mut lexer = Lexer { text, position: 0 };
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let start = lexer.position;
        let kind = lexer.token()?;
        let (end, is_last) = (lexer.position, kind == Kind::End);
        tokens.push(Token { kind, start, end });
        if is_last {
            return Ok(tokens);
        }
    }
}

struct Lexer<'a> {
    text: &'a [char],
    position: usize,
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
        self.position += 1;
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
        let start = self.position;
        let is_symbol = |c| matches!(c, 'π' | '√');
        if !self.take_if(is_symbol) {
            self.take_while(|c| {
                (c.is_alphabetic() || c.is_ascii_digit() || c == '_') && !is_symbol(c)
            });
        }
        let word: String = self.text[start..self.position].iter().collect();
        Name::find(&word).map(Kind::Name).ok_or_else(|| {
            let shown: String = word.chars().take(30).collect();
            Fault::at(start, format!("unknown name `{shown}`: {}", advice(&word)))
        })
    }

    fn stray(&self, character: char) -> Fault {
        let advice = match (character, self.rest().get(1)) {
            (',', Some('0'..='9')) => {
                ": write decimals with a point, as in `0.5`, and no separator between thousands"
            }
            (',', _) => ": each function takes one argument",
            ('|', _) => ": write `abs(t)`",
            ('=', _) => ": give only the right-hand side",
            ('\\', _) => ": write names without a backslash, and fractions as `(a)/(b)`",
            ('\'' | '"', _) => ": leave the quotes out",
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
