//! From a formula as it was typed to its tree, with the constant parts folded into exact numbers.

use super::names::Function;
use super::syntax::{Operator, Syntax};
use super::{Expr, Node, Parameters, parser};
use crate::arith::{Elementary, Real};
use crate::error::{Error, Result};

/// The most nodes of a formula, or of a constant, once every function is written out.
const MOST_NODES: usize = 20_000;

/// The tree of `syntax`, in which the variable stands for `variable`.
pub(super) fn fold(syntax: &Syntax, variable: &Expr) -> Result<Expr> {
    let of = |part: &Syntax| fold(part, variable);
    let expr = match syntax {
        Syntax::Number(x) => Real::from(x.clone()).into(),
        Syntax::Pi => Real::pi().into(),
        Syntax::E => Real::e().into(),
        Syntax::Parameter(x) => x.clone().into(),
        Syntax::Variable => variable.clone(),
        Syntax::Neg(a) => negated(of(a)?),
        Syntax::Binary(operator, a, b) => binary(*operator, of(a)?, of(b)?)?,
        Syntax::Call(function, arguments) => apply(
            *function,
            &arguments.iter().map(of).collect::<Result<Vec<_>>>()?,
        )?,
    };
    if expr.as_constant().map_or(expr.size(), Real::size) > MOST_NODES {
        return Err(Error::Limit(format!(
            "with its functions written out, the formula has more than {MOST_NODES} parts; nest \
             them less deeply"
        )));
    }
    Ok(expr)
}

/// The parser has checked the number of arguments.
fn apply(function: Function, arguments: &[Expr]) -> Result<Expr> {
    let first = &arguments[0];
    match function {
        Function::Elementary(function) => call(function, first.clone()),
        Function::Defined { name, definition } => {
            let (syntax, _) = parser::parse(definition, &Parameters::new())?;
            fold(&syntax, first).map_err(|error| match (error, first.as_constant()) {
                (Error::Constant(_), Some(_)) => undefined(&format!("{name}({})", first.excerpt())),
                (other, _) => other,
            })
        }
        Function::Pow => binary(Operator::Pow, first.clone(), arguments[1].clone()),
        Function::Max => largest(arguments),
        Function::Min => {
            let opposites: Vec<Expr> = arguments.iter().cloned().map(negated).collect();
            largest(&opposites).map(negated)
        }
    }
}

fn negated(a: Expr) -> Expr {
    a.as_constant()
        .map_or_else(|| Node::Neg(a.clone()).into(), |x| (-x).into())
}

/// The maximum, as a balanced tree.
fn largest(arguments: &[Expr]) -> Result<Expr> {
    if let [only] = arguments {
        return Ok(only.clone());
    }
    let (left, right) = arguments.split_at(arguments.len() / 2);
    Ok(largest(left)?.max(&largest(right)?))
}

fn call(function: Elementary, a: Expr) -> Result<Expr> {
    let value = a.as_constant().map(|x| x.call(function));
    folded(Node::Call(function, a), value)
}

fn binary(operator: Operator, a: Expr, b: Expr) -> Result<Expr> {
    let constants = a.as_constant().zip(b.as_constant());
    let value = constants.map(|(x, y)| match operator {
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
        (Operator::Div, Some(y)) if y.is_zero() => return folded(Node::Div(a, b), Some(None)),
        (Operator::Div, _) => Node::Div(a, b),
        (Operator::Pow, Some(y)) => Node::Power(a, y.clone()),
        (Operator::Pow, None) => {
            let log = call(Elementary::Log, a)?;
            let exponent = log.as_constant().map_or_else(
                || Node::Mul(b.clone(), log.clone()).into(),
                |x| b.clone().times(x),
            );
            Node::Call(Elementary::Exp, exponent)
        }
    };
    folded(node, value)
}

/// The node if it is not constant (`None`), and otherwise its value, which must exist.
fn folded(node: Node, value: Option<Option<Real>>) -> Result<Expr> {
    match (value, node) {
        (None, node) => Ok(node.into()),
        (Some(Some(x)), _) => Ok(x.into()),
        (Some(None), node @ Node::Call(Elementary::Sign | Elementary::Floor, _)) => {
            Err(Error::Constant(format!(
                "the argument of {} is too large, or too near a jump to tell its side; write the \
                 value itself",
                Expr::from(node).excerpt()
            )))
        }
        (Some(None), node) => Err(undefined(&Expr::from(node).excerpt())),
    }
}

fn undefined(text: &str) -> Error {
    Error::Constant(format!(
        "{text} is undefined or too large: a constant must be a real number below 10^(3*10^8) in \
         size, and no divisor may be 0"
    ))
}
