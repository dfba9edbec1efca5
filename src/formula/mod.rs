//! Formulas: their syntax, and their values over any kind of number.

mod branch;
mod build;
mod constant;
mod endpoint;
mod evaluate;
mod expr;
mod fold;
mod lexer;
mod names;
mod parameters;
mod parser;
mod special;
mod syntax;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub use constant::ToReal;
pub use endpoint::{Endpoint, ToEndpoint};
pub(crate) use evaluate::{Algebra, Failure, Fault};
pub(crate) use expr::{Expr, Node};
pub use parameters::Parameters;

use crate::arith::Enclosure;
use crate::error::{Error, Result};

/// A function of one variable, given as text. Its constants are exact: `0.1` is 1/10.
///
/// It may use `+ - * / ^`, `pi`, `e`, the elementary functions and their inverses, and
/// `abs sign floor ceil heaviside min max`. The feature `special` adds `gamma`, `erf`, `besselj` and
/// their kin. The variable is one letter, perhaps with a subscript, or a Greek letter's name.
/// [`Parameters`] gives names to constants.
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
        Self::parse_with(text, &Parameters::new())
    }

    fn parse_with(text: &str, parameters: &Parameters) -> Result<Self> {
        let (syntax, name) = parser::parse(text, parameters)?;
        Ok(Self {
            expr: fold::fold(&syntax, &Expr::variable(name.as_deref().unwrap_or("t")))?,
            text: text.trim().into(),
        })
    }

    /// The name of the variable. It is `t` in a formula that has none.
    pub fn variable(&self) -> &str {
        self.expr.variable_name()
    }

    /// Encloses the values on `t`, at the precision of `t`. The result is indeterminate where the
    /// formula is undefined, overflows, or cancels too much to tell.
    pub fn eval<E: Enclosure>(&self, t: &E) -> E {
        self.expr
            .at(t)
            .unwrap_or_else(|_| E::from_f64(f64::NAN, t.precision()))
    }

    /// Whether it has no variable, and a capital `E` that may have been meant for one.
    pub(crate) fn may_mean_e_as_variable(&self) -> bool {
        let mut words = self.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        self.expr.as_constant().is_some() && words.any(|word| word == "E")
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
