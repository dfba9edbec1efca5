//! A formula's tree, with its constant parts folded into exact numbers.

use std::fmt;
use std::sync::Arc;

use super::syntax::{Operator, Syntax};
use crate::arith::{Elementary, Real};
use crate::error::{Error, Result, excerpt};

/// A subformula. Cloning shares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr(Arc<Node>);

/// The root of a subformula. A power with a variable exponent is written with `exp` and `log`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Constant(Real),
    Variable,
    Neg(Expr),
    Add(Expr, Expr),
    Sub(Expr, Expr),
    Mul(Expr, Expr),
    Div(Expr, Expr),
    Power(Expr, Real),
    Call(Elementary, Expr),
}

impl From<Node> for Expr {
    fn from(node: Node) -> Self {
        Self(Arc::new(node))
    }
}

impl From<Real> for Expr {
    fn from(x: Real) -> Self {
        Node::Constant(x).into()
    }
}

impl Expr {
    pub(crate) fn node(&self) -> &Node {
        &self.0
    }

    pub(crate) fn as_constant(&self) -> Option<&Real> {
        match self.node() {
            Node::Constant(x) => Some(x),
            _ => None,
        }
    }

    /// `factor` times this, written without a factor of 1 or −1.
    pub(crate) fn times(self, factor: &Real) -> Self {
        match factor.to_i32() {
            Some(1) => self,
            Some(-1) => Node::Neg(self).into(),
            _ => Node::Mul(factor.clone().into(), self).into(),
        }
    }

    /// The subformulas directly below the root.
    pub(crate) fn children(&self) -> Vec<&Self> {
        match self.node() {
            Node::Constant(_) | Node::Variable => vec![],
            Node::Neg(a) | Node::Power(a, _) | Node::Call(_, a) => vec![a],
            Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) | Node::Div(a, b) => vec![a, b],
        }
    }

    /// The number of nodes.
    pub(crate) fn size(&self) -> usize {
        1 + self.children().into_iter().map(Self::size).sum::<usize>()
    }

    pub(super) fn fold(syntax: &Syntax) -> Result<Self> {
        Ok(match syntax {
            Syntax::Number(x) => Real::from(x.clone()).into(),
            Syntax::Pi => Real::pi().into(),
            Syntax::E => Real::e().into(),
            Syntax::Variable => Node::Variable.into(),
            Syntax::Neg(a) => {
                let a = Self::fold(a)?;
                a.as_constant()
                    .map_or_else(|| Node::Neg(a.clone()).into(), |x| (-x).into())
            }
            Syntax::Call(function, a) => Self::call(*function, Self::fold(a)?)?,
            Syntax::Binary(operator, a, b) => {
                Self::binary(*operator, Self::fold(a)?, Self::fold(b)?)?
            }
        })
    }

    fn call(function: Elementary, a: Self) -> Result<Self> {
        let value = a.as_constant().map(|x| x.call(function));
        Self::from(Node::Call(function, a)).folded(value)
    }

    fn binary(operator: Operator, a: Self, b: Self) -> Result<Self> {
        let value = a
            .as_constant()
            .zip(b.as_constant())
            .map(|(x, y)| match operator {
                Operator::Add => Some(x + y),
                Operator::Sub => Some(x - y),
                Operator::Mul => (x * y).in_range(),
                Operator::Div => x.over(y)?.in_range(),
                Operator::Pow => x.pow(y),
            });
        let node = match (operator, b.as_constant()) {
            (Operator::Add, _) => Node::Add(a, b),
            (Operator::Sub, _) => Node::Sub(a, b),
            (Operator::Mul, _) => Node::Mul(a, b),
            (Operator::Div, Some(y)) if y.is_zero() => {
                return Self::from(Node::Div(a, b)).folded(Some(None));
            }
            (Operator::Div, _) => Node::Div(a, b),
            (Operator::Pow, Some(y)) => Node::Power(a, y.clone()),
            (Operator::Pow, None) => {
                let log = Self::call(Elementary::Log, a)?;
                let exponent = log.as_constant().map_or_else(
                    || Node::Mul(b.clone(), log.clone()).into(),
                    |x| b.clone().times(x),
                );
                Node::Call(Elementary::Exp, exponent)
            }
        };
        Self::from(node).folded(value)
    }

    /// This if it is not constant (`None`), and otherwise its value, which must exist.
    fn folded(self, value: Option<Option<Real>>) -> Result<Self> {
        match value {
            None => Ok(self),
            Some(Some(x)) => Ok(x.into()),
            Some(None) => Err(Error::Constant(format!(
                "{} is undefined or too large: a constant must be a real number below 10^(3*10^8) \
                 in size, and no divisor may be 0",
                self.excerpt()
            ))),
        }
    }

    /// The text, short enough for a message.
    pub(crate) fn excerpt(&self) -> String {
        excerpt(&self.to_string())
    }

    /// The text, in brackets if the root binds less tightly than `level`.
    fn operand(&self, level: u8) -> String {
        let own = match self.node() {
            Node::Constant(x) => return x.operand(),
            Node::Add(..) | Node::Sub(..) | Node::Neg(_) => 0,
            Node::Mul(..) | Node::Div(..) => 1,
            Node::Power(..) => 2,
            Node::Variable | Node::Call(..) => 3,
        };
        if own < level {
            format!("({self})")
        } else {
            self.to_string()
        }
    }

    /// The text as the first factor of a product, where a leading sign needs no brackets.
    fn leading(&self) -> String {
        match self.node() {
            Node::Neg(_) => self.to_string(),
            Node::Constant(x) if x.to_rational().is_some() => x.to_string(),
            _ => self.operand(1),
        }
    }

    /// The text as a later term of a sum.
    fn term(&self) -> String {
        let text = self.operand(1);
        if text.starts_with('-') {
            format!("({text})")
        } else {
            text
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.node() {
            Node::Constant(x) => write!(f, "{x}"),
            Node::Variable => write!(f, "t"),
            Node::Neg(a) => write!(f, "-{}", a.term()),
            Node::Add(a, b) => write!(f, "{a}+{}", b.term()),
            Node::Sub(a, b) => write!(f, "{a}-{}", b.term()),
            Node::Mul(a, b) => write!(f, "{}*{}", a.leading(), b.operand(2)),
            Node::Div(a, b) => write!(f, "{}/{}", a.leading(), b.operand(2)),
            Node::Power(a, y) => write!(f, "{}^{}", a.operand(3), y.operand()),
            Node::Call(function, a) => write!(f, "{}({a})", function.name()),
        }
    }
}
