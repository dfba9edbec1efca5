//! A formula's tree.

use std::fmt;
use std::sync::Arc;

use crate::arith::{Elementary, Real};
use crate::error::excerpt;
use crate::special::Special;

/// A subformula, with its number of nodes. Cloning shares it.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Expr(Arc<Node>, usize);

/// The root of a subformula. A power with a variable exponent is written with `exp` and `log`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Constant(Real),
    /// The variable, and how it is printed.
    Variable(Arc<str>),
    Neg(Expr),
    Add(Expr, Expr),
    Sub(Expr, Expr),
    Mul(Expr, Expr),
    Div(Expr, Expr),
    Max(Expr, Expr),
    Power(Expr, Real),
    Call(Elementary, Expr),
    Special(Special, Expr),
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.1 == other.1 && self.0 == other.0)
    }
}

impl From<Node> for Expr {
    fn from(node: Node) -> Self {
        let mut expr = Self(Arc::new(node), 1);
        let sizes = expr.children().into_iter().map(Self::size);
        expr.1 = sizes.fold(1, usize::saturating_add);
        expr
    }
}

impl From<Real> for Expr {
    fn from(x: Real) -> Self {
        Node::Constant(x).into()
    }
}

impl From<i32> for Expr {
    fn from(x: i32) -> Self {
        Real::from(x).into()
    }
}

impl Expr {
    /// The variable, to be printed as `name`.
    pub(crate) fn variable(name: &str) -> Self {
        Node::Variable(name.into()).into()
    }

    pub(crate) fn node(&self) -> &Node {
        &self.0
    }

    pub(crate) fn as_constant(&self) -> Option<&Real> {
        match self.node() {
            Node::Constant(x) => Some(x),
            _ => None,
        }
    }

    /// Whether it is written as 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Real::is_zero)
    }

    /// How the variable is printed. It is `t` in a formula that has none.
    pub(crate) fn variable_name(&self) -> &str {
        let found = self.find(&|part| matches!(part.node(), Node::Variable(_)));
        match found.map(Self::node) {
            Some(Node::Variable(name)) => name,
            _ => "t",
        }
    }

    /// An innermost subformula that is `wanted`.
    pub(crate) fn find(&self, wanted: &impl Fn(&Self) -> bool) -> Option<&Self> {
        let mut children = self.children().into_iter();
        let inner = children.find_map(|child| child.find(wanted));
        inner.or_else(|| wanted(self).then_some(self))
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
            Node::Constant(_) | Node::Variable(_) => vec![],
            Node::Neg(a) | Node::Power(a, _) | Node::Call(_, a) | Node::Special(_, a) => vec![a],
            Node::Add(a, b)
            | Node::Sub(a, b)
            | Node::Mul(a, b)
            | Node::Div(a, b)
            | Node::Max(a, b) => vec![a, b],
        }
    }

    /// The number of nodes.
    pub(crate) fn size(&self) -> usize {
        self.1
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
            Node::Variable(_) | Node::Call(..) | Node::Special(..) | Node::Max(..) => 3,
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
            Node::Variable(name) => write!(f, "{name}"),
            Node::Max(a, b) => write!(f, "max({a},{b})"),
            Node::Neg(a) => write!(f, "-{}", a.term()),
            Node::Add(a, b) => write!(f, "{a}+{}", b.term()),
            Node::Sub(a, b) => write!(f, "{a}-{}", b.term()),
            Node::Mul(a, b) => write!(f, "{}*{}", a.leading(), b.operand(2)),
            Node::Div(a, b) => write!(f, "{}/{}", a.leading(), b.operand(2)),
            Node::Power(a, y) => write!(f, "{}^{}", a.operand(3), y.operand()),
            Node::Call(function, a) => write!(f, "{}({a})", function.name()),
            Node::Special(function, a) => f.write_str(&function.text(a)),
        }
    }
}
