//! Formulas in `t`: their syntax, and their values over any kind of number.

mod constant;
mod evaluate;
mod expr;
mod lexer;
mod names;
mod parser;
mod syntax;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub use constant::ToReal;
pub(crate) use evaluate::{Algebra, Failure, Fault};
pub(crate) use expr::{Expr, Node};

use crate::arith::Enclosure;
use crate::error::{Error, Result};

/// A function of `t`, given as text. Its constants are exact: `0.1` is 1/10.
///
/// It may use `+ - * / ^`, `pi`, `e`, and `exp expm1 log log1p sqrt sin cos tan sinh cosh tanh
/// atan asinh abs`.
///
/// ```
/// use certsinc::{Ball, Enclosure, Formula};
///
/// let f = Formula::parse("t^3/expm1(t)")?;
/// let value = f.eval(&Ball::from_f64(1.5, 128));
/// assert!(value.to_string().starts_with("[0.96935709416243032463663793558"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    text: Arc<str>,
    expr: Expr,
}

impl Formula {
    /// Reads a formula.
    ///
    /// # Errors
    /// If the syntax is wrong, or a constant part is undefined or too large.
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self {
            expr: Expr::fold(&parser::parse(text)?)?,
            text: text.trim().into(),
        })
    }

    /// Encloses the values on `t`, at the precision of `t`. The result is indeterminate where the
    /// formula is undefined, overflows, or cancels too much to tell.
    pub fn eval<E: Enclosure>(&self, t: &E) -> E {
        self.expr
            .at(t)
            .unwrap_or_else(|_| E::from_f64(f64::NAN, t.precision()))
    }

    pub(crate) fn expr(&self) -> &Expr {
        &self.expr
    }
}

impl From<Expr> for Formula {
    fn from(expr: Expr) -> Self {
        Self {
            text: expr.to_string().into(),
            expr,
        }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

impl fmt::Display for Formula {
    /// The text as it was given.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}
