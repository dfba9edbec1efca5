//! The prover: from a formula to the constants of the theorem. `docs/proofs/prover.md` has the method.

mod attempt;
mod boxes;
mod centred;
mod edge;
mod estimate;
mod field;
mod probe;
mod profile;
mod prover;
mod quotient;
mod refute;
mod request;
mod rings;
mod search;
mod shape;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use probe::FormulaProbe;
pub use prover::Prover;
pub(crate) use prover::prove;
pub(crate) use request::Request;

use crate::error::{Error, Result};
use crate::theory::{Function, Hypotheses, Map, Purpose};

const OUT_OF_BUDGET: &str =
    "the prover's budget of work ran out; simplify the formula, or give all four constants";

/// The hypotheses that a build works with: those given, those that come with the function, or
/// proved ones.
pub(crate) fn settle(
    function: &dyn Function,
    map: Option<Map>,
    given: Option<Hypotheses>,
    purpose: Purpose,
    n: Option<u64>,
) -> Result<Hypotheses> {
    let Some(hypotheses) = given.or_else(|| function.known_hypotheses(map.unwrap_or_default()))
    else {
        let formula = function.formula().ok_or_else(|| {
            Error::Invalid(
                "only a formula can be proved; give the hypotheses of this function".to_owned(),
            )
        })?;
        let request = Request {
            n,
            ..Request::new(map.unwrap_or_default(), purpose)
        };
        return prove(formula.expr(), &request);
    };
    if let Some(map) = map.filter(|map| *map != hypotheses.map()) {
        let other = hypotheses.map();
        return Err(Error::Invalid(format!(
            "the map is {map}, and the hypotheses are for {other}; leave the map out"
        )));
    }
    Ok(hypotheses.applied_to(function.formula()))
}
