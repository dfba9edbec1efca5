//! `--let`: the parameters of every formula on the command line.

use std::sync::OnceLock;

use certsinc::{Endpoint, Formula, Parameters, Real};

use crate::failure::{Failure, Outcome};

static PARAMETERS: OnceLock<Parameters> = OnceLock::new();

/// `--let`.
#[derive(clap::Args)]
pub struct Definitions {
    /// Give a name to a constant, for use in formulas, limits and points; may be repeated
    #[arg(long = "let", global = true, value_name = "NAME=VALUE")]
    texts: Vec<String>,
}

impl Definitions {
    /// Makes the parameters known to all that is read afterwards.
    pub fn install(&self) -> Outcome {
        let mut parameters = Parameters::new();
        for text in &self.texts {
            let (name, value) = text.split_once('=').ok_or_else(|| {
                Failure::bad_input(format!(
                    "--let {text:?} has no value; write it as in --let a=2"
                ))
            })?;
            let defined = parameters.with(name.trim(), value.trim());
            parameters = defined.map_err(|error| Failure::from(error).within("--let"))?;
        }
        PARAMETERS.get_or_init(|| parameters);
        Ok(())
    }
}

/// The parameters that were given.
pub fn parameters() -> &'static Parameters {
    PARAMETERS.get_or_init(Parameters::new)
}

pub fn formula(text: &str) -> certsinc::Result<Formula> {
    parameters().formula(text.trim())
}

pub fn real(text: &str) -> certsinc::Result<Real> {
    parameters().real(text.trim())
}

/// Reads an end of an interval. An error names `flag`.
pub fn endpoint(flag: &str, text: &str) -> Outcome<Endpoint> {
    let read = parameters().endpoint(text.trim());
    read.map_err(|error| Failure::from(error).within(flag))
}

/// `name(x) = formula`, with the values of the parameters.
pub fn definition(name: &str, formula: &Formula) -> String {
    let values = parameters()
        .iter()
        .map(|(name, value)| format!(", {name} = {value}"));
    format!(
        "{name}({}) = {formula}{}",
        formula.variable(),
        values.collect::<String>()
    )
}
