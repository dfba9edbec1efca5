//! Named constants that formulas may use.

use super::constant::ToReal;
use super::endpoint::{Endpoint, infinity};
use super::{Formula, names};
use crate::arith::Real;
use crate::error::{Error, Result, excerpt};

/// Names for constants, as the command's `--let` gives them.
///
/// ```
/// use certsinc::Parameters;
///
/// let parameters = Parameters::new().with("a", "1/3")?.with("b", "2*a")?;
/// assert_eq!(parameters.formula("x^a*exp(-b*x)")?.variable(), "x");
/// assert_eq!(parameters.real("a+b")?, 1.into());
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    values: Vec<(String, Real)>,
    /// Whether the formula is one of the library's own, and may name its helper functions.
    pub(super) is_internal: bool,
}

impl Parameters {
    /// No parameters.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one. A value given as text may use the parameters before it.
    ///
    /// # Errors
    /// If the name is no word, is built in or is taken, or the value is no constant.
    pub fn with(mut self, name: &str, value: impl ToReal) -> Result<Self> {
        let fault = match () {
            () if !names::is_word(name) => "a name is a letter, then letters, digits or `_`",
            () if names::is_reserved(name) || infinity(name).is_some() => "it is built in",
            () if self.get(name).is_some() => "it is defined already",
            () => {
                let value = value.to_real_with(&self)?;
                self.values.push((name.to_owned(), value));
                return Ok(self);
            }
        };
        Err(Error::Invalid(format!(
            "{:?} cannot name a parameter: {fault}; choose another name",
            excerpt(name)
        )))
    }

    /// The parameters of a formula in a special function's facts.
    pub(crate) fn of_orders(orders: &[Real]) -> Self {
        let names: &[&str] = if orders.len() == 1 {
            &["n"]
        } else {
            &["a", "b"]
        };
        let names = names.iter().map(|&name| name.to_owned());
        Self {
            values: names.zip(orders.iter().cloned()).collect(),
            is_internal: true,
        }
    }

    /// The names and their values, in the order given.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Real)> {
        self.values
            .iter()
            .map(|(name, value)| (name.as_str(), value))
    }

    pub(super) fn get(&self, name: &str) -> Option<&Real> {
        self.iter().find(|(own, _)| *own == name).map(|x| x.1)
    }

    /// Reads a formula.
    ///
    /// # Errors
    /// As for [`Formula::parse`].
    pub fn formula(&self, text: &str) -> Result<Formula> {
        Formula::parse_with(text, self)
    }

    /// Reads a constant formula.
    ///
    /// # Errors
    /// If it is no formula, or has a variable.
    pub fn real(&self, text: &str) -> Result<Real> {
        let formula = self.formula(text)?;
        formula.expr().as_constant().cloned().ok_or_else(|| {
            Error::Constant(format!(
                "{} depends on {}, but a constant is needed here",
                excerpt(text),
                formula.variable()
            ))
        })
    }

    /// Reads an end of an interval: a constant formula, or `inf`, `oo` or `∞` with any sign.
    ///
    /// # Errors
    /// If it is neither.
    pub fn endpoint(&self, text: &str) -> Result<Endpoint> {
        infinity(text).map_or_else(|| self.real(text).map(Endpoint::Finite), Ok)
    }
}
