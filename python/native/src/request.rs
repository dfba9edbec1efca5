//! What Python asks for, and the text in which it is answered.

use certsinc::{Ball, Domain, Endpoint, Formula, Integrator, Parameters, Real, Result, Setup};
use pyo3::prelude::*;

/// The ends of an enclosure as decimals, rounded outward, and the enclosure as it prints.
pub type Text = (String, String, String);

pub fn text(ball: &Ball) -> Text {
    let (lo, hi) = ball.to_decimals();
    (lo, hi, ball.to_string())
}

/// The attributes of `certsinc._request.Request`. Each number is a constant formula.
#[derive(FromPyObject)]
pub struct Request {
    formula: String,
    params: Vec<(String, String)>,
    a: String,
    b: String,
    tol: Option<String>,
    rtol: Option<String>,
    map: Option<String>,
}

/// A request that has been read.
pub struct Problem {
    pub formula: Formula,
    pub parameters: Parameters,
    pub tol: Option<Real>,
    pub rtol: Option<Real>,
    ends: [Endpoint; 2],
    map: Option<String>,
}

impl Request {
    pub fn read(&self) -> Result<Problem> {
        let define = |all: Parameters, (name, value): &(String, String)| all.with(name, value);
        let parameters = self.params.iter().try_fold(Parameters::new(), define)?;
        Ok(Problem {
            formula: parameters.formula(&self.formula)?,
            tol: optional(&parameters, &self.tol)?,
            rtol: optional(&parameters, &self.rtol)?,
            ends: [parameters.endpoint(&self.a)?, parameters.endpoint(&self.b)?],
            map: self.map.clone(),
            parameters,
        })
    }
}

fn optional(parameters: &Parameters, text: &Option<String>) -> Result<Option<Real>> {
    text.as_ref().map(|text| parameters.real(text)).transpose()
}

impl Problem {
    pub fn real(&self, text: &Option<String>) -> Result<Option<Real>> {
        optional(&self.parameters, text)
    }

    pub fn reals(&self, texts: &[String]) -> Result<Vec<Real>> {
        texts.iter().map(|x| self.parameters.real(x)).collect()
    }

    /// The variable, and roughly the ends of the interval.
    pub fn outline(&self) -> (String, f64, f64) {
        let [from, to] = self.ends.each_ref().map(Endpoint::to_f64);
        (self.formula.variable().to_owned(), from, to)
    }

    pub fn integrator(&self) -> Integrator<'_> {
        let integrator = Integrator::new(&self.formula).over(&self.ends[0], &self.ends[1]);
        let integrator = self.tol.iter().fold(integrator, Integrator::tolerance);
        (self.rtol.iter()).fold(integrator, Integrator::relative_tolerance)
    }

    /// The interval and the map. With no map named, the library chooses as the command does.
    pub fn setup(&self) -> Result<Setup> {
        let domain = Domain::new(&self.ends[0], &self.ends[1])?;
        let setup = match domain == Domain::default() {
            true => Setup::new(),
            false => Setup::new().domain(domain),
        };
        Ok(match self.map.as_deref() {
            None => setup,
            Some("auto") => setup.cheapest_map(),
            Some(name) => setup.map(name.parse()?),
        })
    }
}
