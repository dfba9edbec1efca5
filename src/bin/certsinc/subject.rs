//! The FUNCTION argument, and the constants that go with it.

use certsinc::{
    Approximant, Ball, Example, Formula, Function, Hypotheses, Prover, Real, Setup, Status, Value,
};

use crate::failure::{Failure, Outcome};
use crate::options::Constants;
use crate::progress::Progress;
use crate::scope;

/// The help for a FUNCTION argument.
pub const HELP: &str = "A formula in one variable, or one of the paper's examples f1, f2, f3";

/// The function that a command is about.
pub enum Subject {
    Example(Example),
    Formula(Formula),
}

impl Subject {
    pub fn parse(text: &str) -> Outcome<Self> {
        Ok(match text.parse() {
            Ok(example) => Self::Example(example),
            Err(_) => Self::Formula(scope::formula(text)?),
        })
    }

    /// What the user called it.
    pub fn name(&self) -> String {
        match self {
            Self::Example(example) => example.to_string(),
            Self::Formula(formula) => formula.to_string(),
        }
    }

    /// `f(t) = …`.
    pub fn definition(&self) -> String {
        scope::definition("f", self.formula())
    }

    /// The title of a picture that rests on these hypotheses.
    pub fn title(&self, hypotheses: &[Hypotheses]) -> String {
        let asserted = hypotheses.iter().any(|h| h.status() == Status::Asserted);
        let condition = if asserted {
            "With asserted constants: "
        } else {
            ""
        };
        format!("{condition}{}", self.definition())
    }

    /// Encloses f(t) less the sum in the `value` that the approximant gave at `t`.
    pub fn error_of(&self, approximant: &Approximant, t: &Real, value: &Value) -> Outcome<Ball> {
        let (enclosure, direct) = (
            value.enclosure(),
            approximant.confirm(self.formula(), t, value)?,
        );
        // Where the formula overflows or is 0/0, the enclosure is tight by itself.
        let exact = if direct.radius() < enclosure.radius() {
            &direct
        } else {
            enclosure
        };
        Ok(exact - value.sum().unwrap_or(enclosure))
    }

    pub fn formula(&self) -> &Formula {
        match self {
            Self::Example(example) => example.to_formula(),
            Self::Formula(formula) => formula,
        }
    }

    pub fn function(&self) -> &dyn Function {
        match self {
            Self::Example(example) => example,
            Self::Formula(formula) => formula,
        }
    }

    /// A prover that has been told the interval, the map and the constants.
    pub fn prover(&self, setup: &Setup) -> Prover<'_> {
        Prover::of(self.function()).setup(setup.clone())
    }
}

/// FUNCTION and the values of `--at`, which swallows a FUNCTION that comes after it.
pub fn beside_points<'a>(
    function: Option<&'a String>,
    at: &'a [String],
) -> Outcome<(Subject, &'a [String])> {
    match (function, at) {
        (Some(function), _) => Ok((Subject::parse(function)?, at)),
        (None, [points @ .., last]) if !points.is_empty() && scope::real(last).is_err() => {
            Ok((Subject::parse(last)?, points))
        }
        _ => Err(Failure::bad_input(
            "FUNCTION is missing; give a formula, or f1, f2 or f3",
        )),
    }
}

/// The hypotheses for a function known only by samples. If FUNCTION names it, they are its published
/// constants, or under a map that has none, proved ones.
pub fn sampled(function: Option<&String>, setup: &Setup) -> Outcome<Hypotheses> {
    let (subject, map) = (
        function.map(|text| Subject::parse(text)).transpose()?,
        setup.one_map()?,
    );
    let function = subject.as_ref().map(Subject::function);
    let given = setup.given(function);
    let missing = Constants::FLAGS
        .into_iter()
        .zip(given)
        .filter(|(_, x)| x.is_none());
    let missing: Vec<_> = missing.map(|(flag, _)| flag).collect();
    match &subject {
        _ if missing.is_empty() || function.is_some_and(|f| setup.published(f).is_some()) => {
            Ok(setup.assumed(function)?)
        }
        Some(subject) if !map.has_theorem() => {
            let _progress = Progress::spinner("Proving");
            Ok(subject
                .prover(&setup.clone().map(map))
                .for_samples()
                .prove()?)
        }
        _ => Err(Failure::bad_input(format!(
            "a function known only by samples needs all its constants; give {}",
            missing.join(", ")
        ))),
    }
}
