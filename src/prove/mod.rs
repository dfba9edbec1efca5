//! The prover: from a formula to the constants of the theorem.

mod boxes;
mod centred;
mod field;
mod probe;

pub(crate) use probe::FormulaProbe;

use crate::error::{Error, Result};
use crate::theory::{Function, Hypotheses, Map, Purpose};

/// The hypotheses that a build works with: those given, those that come with the function, or
/// proved ones.
pub(crate) fn settle(
    function: &dyn Function,
    map: Option<Map>,
    given: Option<Hypotheses>,
    _purpose: Purpose,
) -> Result<Hypotheses> {
    let Some(hypotheses) = given.or_else(|| function.known_hypotheses(map.unwrap_or_default()))
    else {
        return Err(Error::Invalid(
            "only a formula can be proved; give the hypotheses of this function".to_owned(),
        ));
    };
    if let Some(map) = map.filter(|map| *map != hypotheses.map()) {
        let other = hypotheses.map();
        return Err(Error::Invalid(format!(
            "the map is {map}, and the hypotheses are for {other}; leave the map out"
        )));
    }
    Ok(hypotheses.applied_to(function.formula()))
}
