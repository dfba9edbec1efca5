//! From a formula as it was typed to its tree, with the constant parts folded into exact numbers.

use super::names::Function;
use super::syntax::{Operator, Syntax};
use super::{Expr, Node, Parameters, parser};
use crate::arith::{Elementary, Real};
use crate::error::{Error, Result};
use crate::special::Kind;

/// The most nodes of a formula, or of a constant, once every function is written out.
const MOST_NODES: usize = 20_000;

/// The tree of `syntax`, in which the variable stands for `variable`.
pub(super) fn fold(syntax: &Syntax, variable: &Expr) -> Result<Expr> {
    let of = |part: &Syntax| fold(part, variable);
    let expr = match syntax {
        Syntax::Number(x) => Real::from(x.clone()).into(),
        Syntax::Pi => Real::pi().into(),
        Syntax::E => Real::e().into(),
        Syntax::Euler => negated(named("digamma", 1.into())?),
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
        Function::Special(kind) => special(kind, arguments),
        Function::Beta => beta(first, &arguments[1]),
        Function::Pow => binary(Operator::Pow, first.clone(), arguments[1].clone()),
        Function::Max => largest(arguments),
        Function::Min => {
            let opposites: Vec<Expr> = arguments.iter().cloned().map(negated).collect();
            largest(&opposites).map(negated)
        }
    }
}

/// A special function of its orders and its argument.
fn special(kind: Kind, arguments: &[Expr]) -> Result<Expr> {
    if !cfg!(feature = "special") {
        return Err(Error::Invalid(format!(
            "this build has no special functions, such as `{}`; to install the full build, tools \
             included, run `make install-special` in certsinc's source folder (about 15 minutes)",
            kind.name()
        )));
    }
    let order = |x: &Expr| {
        let objection = match x.as_constant() {
            Some(x) => kind.objection(x).map_or(Ok(x.clone()), Err),
            None => Err("a constant, and come before the argument".to_owned()),
        };
        objection.map_err(|rule| {
            let (name, x) = (kind.name(), x.excerpt());
            Error::Invalid(format!("the order of {name} is {x}, but it must be {rule}"))
        })
    };
    let (orders, a) = (&arguments[..kind.orders()], &arguments[kind.orders()]);
    let function = kind.with(&orders.iter().map(order).collect::<Result<Vec<_>>>()?);
    let value = a.as_constant().map(|x| function.at(x));
    folded(Node::Special(function, a.clone()), value)
}

/// The function of one argument that has this name.
fn named(name: &str, a: Expr) -> Result<Expr> {
    apply(Function::find(name).expect("the name is known"), &[a])
}

/// Γ(a)·Γ(b)/Γ(a + b), through logarithms where the constant factors are too large.
fn beta(a: &Expr, b: &Expr) -> Result<Expr> {
    let joined = |name, [times, over]: [Operator; 2]| {
        let above = binary(times, named(name, a.clone())?, named(name, b.clone())?)?;
        let sum = binary(Operator::Add, a.clone(), b.clone())?;
        binary(over, above, named(name, sum)?)
    };
    joined("gamma", [Operator::Mul, Operator::Div]).or_else(|error| {
        let logarithm = joined("loggamma", [Operator::Add, Operator::Sub]);
        call(Elementary::Exp, logarithm.or(Err(error))?)
    })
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
        "{text} could not be enclosed, and may be undefined or too large: a constant and each part \
         of its definition must be a real number below 10^(3*10^8) in size, and no divisor may be 0"
    ))
}
