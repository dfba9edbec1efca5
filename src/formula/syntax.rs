//! A formula as it was typed, and what can be wrong with its text.

use rug::Rational;

use super::names::Function;
use crate::arith::Real;

/// The tree of a formula. The parser bounds its depth, so it is safe to recurse on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// A decimal, which means exactly itself.
    Number(Rational),
    Pi,
    E,
    /// Euler's constant γ.
    Euler,
    Parameter(Real),
    Variable,
    Neg(Box<Syntax>),
    Binary(Operator, Box<Syntax>, Box<Syntax>),
    Call(Function, Vec<Syntax>),
}

/// An operation on two subformulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

/// What is wrong, at which character, before the text is attached.
pub(super) struct Fault {
    pub(super) position: usize,
    pub(super) message: String,
}

impl Fault {
    pub(super) fn at(position: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { position, message }
    }
}
