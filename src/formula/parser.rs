//! Reads a formula by recursive descent.
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed | signed)*
//! signed  = ("+" | "-") signed | atom ("^" signed | superscript)?
//! atom    = number | name | "(" sum ")" | function "(" sum ("," sum)* ")"
//! ```
//!
//! A product may leave its `*` out only where readers agree on the meaning.

use super::Parameters;
use super::lexer::{Kind, Token, tokens};
use super::names::{Function, Name};
use super::syntax::{Fault, Operator, Syntax};
use crate::error::SyntaxError;

/// The most characters in a formula.
const MAX_LENGTH: usize = 10_000;
/// The most levels of nesting, both in the text and in the tree.
const MAX_DEPTH: usize = 200;
/// Sums and products with more operands than this are split in halves, to keep the tree shallow.
const MAX_CHAIN: usize = 16;

/// The tree of `text`, at most [`MAX_DEPTH`] deep, and the name of its variable.
pub(crate) fn parse(
    text: &str,
    parameters: &Parameters,
) -> Result<(Syntax, Option<String>), SyntaxError> {
    let characters: Vec<char> = text.chars().take(MAX_LENGTH + 1).collect();
    read(&characters, parameters)
        .map_err(|fault| SyntaxError::new(text, fault.position, fault.message))
}

fn read(text: &[char], parameters: &Parameters) -> Result<(Syntax, Option<String>), Fault> {
    if text.len() > MAX_LENGTH {
        let message = format!("the formula is longer than the limit of {MAX_LENGTH} characters");
        return Err(Fault::at(MAX_LENGTH, message));
    }
    let (tokens, variable) = tokens(text, parameters)?;
    let mut parser = Parser {
        text,
        tokens,
        next: 0,
        nesting: 0,
    };
    let tree = parser.sum()?;
    match parser.peek().kind {
        Kind::End => Ok((tree.syntax, variable)),
        Kind::Comma => Err(parser.stray_comma("give one formula")),
        Kind::Close(bracket) => Err(parser.fault(format!("this `{bracket}` closes no bracket"))),
        _ => Err(parser.fault("expected an operator: add brackets to say what is meant")),
    }
}

/// A subformula and its depth.
struct Tree {
    syntax: Syntax,
    depth: usize,
}

impl Tree {
    fn leaf(syntax: Syntax) -> Self {
        Self { syntax, depth: 1 }
    }

    fn wrap(self, node: impl FnOnce(Box<Syntax>) -> Syntax) -> Self {
        Self {
            syntax: node(Box::new(self.syntax)),
            depth: self.depth + 1,
        }
    }

    fn join(self, operator: Operator, right: Self) -> Self {
        Self {
            syntax: Syntax::Binary(operator, Box::new(self.syntax), Box::new(right.syntax)),
            depth: self.depth.max(right.depth) + 1,
        }
    }

    /// A sum or a product. It groups to the left unless it is long.
    fn chain(self, mut rest: Vec<(Operator, Self)>) -> Self {
        if rest.len() < MAX_CHAIN {
            let join = |left: Self, (operator, right)| left.join(operator, right);
            return rest.into_iter().fold(self, join);
        }
        let mut right = rest.split_off(rest.len() / 2);
        let (operator, first) = match right.remove(0) {
            (Operator::Sub, term) => (Operator::Add, term.wrap(Syntax::Neg)),
            (Operator::Div, factor) => {
                let one = Self::leaf(Syntax::Number(1.into()));
                (Operator::Mul, one.join(Operator::Div, factor))
            }
            other => other,
        };
        self.chain(rest).join(operator, first.chain(right))
    }
}

struct Parser<'a> {
    text: &'a [char],
    tokens: Vec<Token>,
    next: usize,
    nesting: usize,
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next]
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(self.peek().start, message)
    }

    fn too_deep(&self) -> Fault {
        self.fault(format!(
            "the formula is nested deeper than the limit of {MAX_DEPTH} levels"
        ))
    }

    /// The text of the tokens `first..=last`, shortened for a message.
    fn quote(&self, first: usize, last: usize) -> String {
        match &self.text[self.tokens[first].start..self.tokens[last].end] {
            long if long.len() > 30 => "(...)".into(),
            short => short.iter().filter(|c| !c.is_whitespace()).collect(),
        }
    }

    fn take_operator(&mut self, wanted: &[Operator]) -> Option<Operator> {
        match self.peek().kind {
            Kind::Operator(operator) if wanted.contains(&operator) => {
                self.next += 1;
                Some(operator)
            }
            _ => None,
        }
    }

    fn sum(&mut self) -> Result<Tree, Fault> {
        let first = self.product()?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take_operator(&[Operator::Add, Operator::Sub]) {
            rest.push((operator, self.product()?));
        }
        let tree = first.chain(rest);
        if tree.depth > MAX_DEPTH {
            return Err(self.too_deep());
        }
        Ok(tree)
    }

    fn product(&mut self) -> Result<Tree, Fault> {
        let mut start = self.next;
        let first = self.signed()?;
        let mut rest: Vec<(Operator, Tree)> = Vec::new();
        loop {
            let factor_start;
            if let Some(operator) = self.take_operator(&[Operator::Mul, Operator::Div]) {
                factor_start = self.next;
                rest.push((operator, self.signed()?));
            } else if let Kind::Name(_) | Kind::Open(_) | Kind::Number(_) = self.peek().kind {
                factor_start = self.next;
                let factor = self.signed()?;
                let divides = matches!(rest.last(), Some((Operator::Div, _)));
                self.check_juxtaposition(start, factor_start, divides)?;
                rest.push((Operator::Mul, factor));
            } else {
                return Ok(first.chain(rest));
            }
            start = factor_start;
        }
    }

    /// Refuses two factors side by side that can be read in two ways. They start at the tokens
    /// `left` and `right`, and the second has just been read.
    fn check_juxtaposition(&self, left: usize, right: usize, divides: bool) -> Result<(), Fault> {
        let (before, after) = (&self.tokens[right - 1], &self.tokens[right]);
        let (a, b) = (
            self.quote(left, right - 1),
            self.quote(right, self.next - 1),
        );
        // The last `^` of the left factor, if only signs and one token follow it.
        let bare_exponent = (left..right - 1)
            .rev()
            .map_while(|index| match self.tokens[index].kind {
                Kind::Operator(operator) => Some((index, operator)),
                _ => None,
            })
            .find(|&(_, operator)| operator == Operator::Pow);
        // As in `t^2 exp(-t)`.
        let is_set_apart = before.end < after.start
            && matches!(after.kind, Kind::Name(Name::Function(_) | Name::E));
        let message = match (&before.kind, &after.kind, bare_exponent) {
            (Kind::Number(_), Kind::Number(_), _) => {
                "two numbers in a row: write one number, or put an operator between them".into()
            }
            (_, Kind::Number(_), _) => format!("missing operator: write `{a}*{b}` or `{a}^{b}`"),
            _ if divides => format!("ambiguous divisor: write `/({a}*{b})` or `/{a}*{b}`"),
            (_, _, Some((caret, _))) if !is_set_apart => {
                let base = self.quote(left, caret - 1);
                let exponent = self.quote(caret + 1, right - 1);
                format!("ambiguous exponent: write `{base}^({exponent}*{b})` or `{a}*{b}`")
            }
            (Kind::Name(Name::E), Kind::Open(_), _) => {
                format!("`e` is not a function: write `exp{b}` or `e*{b}`")
            }
            _ => return Ok(()),
        };
        Err(Fault::at(after.start, message))
    }

    /// Every cycle of the grammar passes through here, so this bounds the recursion.
    fn signed(&mut self) -> Result<Tree, Fault> {
        if self.nesting == MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.nesting += 1;
        let tree = match self.take_operator(&[Operator::Add, Operator::Sub]) {
            Some(Operator::Sub) => self.signed()?.wrap(Syntax::Neg),
            Some(_) => self.signed()?,
            None => self.power()?,
        };
        self.nesting -= 1;
        Ok(tree)
    }

    fn power(&mut self) -> Result<Tree, Fault> {
        let base = self.atom()?;
        let exponent = if let Kind::Superscript(exponent) = &self.peek().kind {
            let exponent = Tree::leaf(Syntax::Number(exponent.into()));
            self.next += 1;
            exponent
        } else if self.take_operator(&[Operator::Pow]).is_some() {
            self.signed()?
        } else {
            return Ok(base);
        };
        Ok(base.join(Operator::Pow, exponent))
    }

    fn atom(&mut self) -> Result<Tree, Fault> {
        let leaf = match self.peek().kind {
            Kind::Number(ref value) => Syntax::Number(value.clone()),
            Kind::Name(Name::Variable) => Syntax::Variable,
            Kind::Name(Name::Pi) => Syntax::Pi,
            Kind::Name(Name::E) => Syntax::E,
            Kind::Name(Name::Euler) => Syntax::Euler,
            Kind::Name(Name::Parameter(ref value)) => Syntax::Parameter(value.clone()),
            Kind::Name(Name::Function(function)) => return self.call(function),
            Kind::Open(closer) => {
                let inside = self.bracketed(closer, 1, "only a function takes arguments");
                return Ok(inside?.remove(0));
            }
            _ => return Err(self.missing_operand()),
        };
        self.next += 1;
        Ok(Tree::leaf(leaf))
    }

    fn call(&mut self, function: Function) -> Result<Tree, Fault> {
        let (start, name, (least, most)) = (self.peek().start, function.name(), function.arity());
        self.next += 1;
        let Kind::Open(closer) = self.peek().kind else {
            return Err(self.missing_argument(name));
        };
        let takes = match (least, most) {
            (2, _) if matches!(function, Function::Special(_)) => {
                format!("`{name}` takes an order and then its argument, as in `{name}(1,t)`")
            }
            (1, _) => format!("`{name}` takes one argument"),
            (_, 2) => format!("`{name}` takes two arguments"),
            _ => format!("`{name}` takes two or more arguments"),
        };
        let arguments = self.bracketed(closer, most, &takes)?;
        if arguments.len() < least {
            return Err(Fault::at(start, takes));
        }
        let depth = arguments.iter().map(|tree| tree.depth).fold(0, usize::max);
        Ok(Tree {
            depth: depth + 1 + arguments.len().ilog2() as usize,
            syntax: Syntax::Call(function, arguments.into_iter().map(|x| x.syntax).collect()),
        })
    }

    fn stray_comma(&self, rule: &str) -> Fault {
        match self.text.get(self.peek().end) {
            Some('0'..='9') => self.fault(format!(
                "unexpected comma: {rule}; write decimals with a point, as in `0.5`, and no \
                 separator between thousands"
            )),
            _ => self.fault(format!("unexpected comma: {rule}")),
        }
    }

    /// From one to `most` sums, between commas. `rule` says why there may be no more.
    fn bracketed(&mut self, closer: char, most: usize, rule: &str) -> Result<Vec<Tree>, Fault> {
        let opened = self.peek().start;
        let mut inside = Vec::new();
        while inside.is_empty() || (self.peek().kind == Kind::Comma && inside.len() < most) {
            self.next += 1;
            inside.push(self.sum()?);
        }
        match self.peek().kind {
            Kind::Close(bracket) if bracket == closer => {
                self.next += 1;
                Ok(inside)
            }
            Kind::End => {
                let message = format!("this bracket is never closed: add a `{closer}`");
                Err(Fault::at(opened, message))
            }
            Kind::Comma => Err(self.stray_comma(rule)),
            _ => Err(self.fault(format!("expected `{closer}`"))),
        }
    }

    fn missing_argument(&self, name: &str) -> Fault {
        let advice = match self.peek().kind {
            Kind::Operator(Operator::Pow) if name == "exp" => "`exp(t)` or `e^t`".into(),
            Kind::Operator(Operator::Pow) | Kind::Superscript(_) => {
                format!("a power as `{name}(t)^2`")
            }
            _ => format!("`{name}(t)`"),
        };
        self.fault(format!(
            "`{name}` needs its argument in brackets: write {advice}"
        ))
    }

    fn missing_operand(&self) -> Fault {
        self.fault(match self.peek().kind {
            Kind::End if self.next == 0 => "the formula is empty: write one such as `t*exp(-t)`",
            Kind::End => "the formula ends too early: expected a number, a name or a function",
            _ => "expected a number, a name, a function or an opening bracket",
        })
    }
}

#[cfg(test)]
mod tests;
