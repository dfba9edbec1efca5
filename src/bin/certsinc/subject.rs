//! The FUNCTION argument, and the constants that go with it.

use certsinc::{
    Approximant, Ball, Builder, Example, Formula, Function, Hypotheses, Map, Point, Prover, Real,
    Status, Value,
};

use crate::failure::{Failure, Outcome};
use crate::options::{self, Constants};
use crate::progress::Progress;
use crate::scope;

/// The help for a FUNCTION argument.
pub const HELP: &str = "A formula in t, or one of the paper's examples f1, f2, f3";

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

    /// Encloses f(t) from the formula itself. If that misses `value`, which was computed with
    /// `bits`, the constants are false.
    pub fn confirm(&self, value: &Value, t: &dyn Point, bits: u32) -> Outcome<Ball> {
        let (enclosure, t) = (value.enclosure(), t.enclose(2 * bits + 256)?);
        let direct = self.formula().eval(&t);
        if !direct.overlaps(enclosure) {
            return Err(Failure::no(format!(
                "the constants are refuted: at t = {:e} they give {enclosure}, but f is {}",
                t.midpoint().to_f64(),
                direct.with_precision(bits)
            )));
        }
        Ok(direct)
    }

    /// Encloses f(t) less the sum in `value`, which was computed with `bits`.
    pub fn error_of(&self, value: &Value, t: &Real, bits: u32) -> Outcome<Ball> {
        let (enclosure, direct) = (value.enclosure(), self.confirm(value, t, bits)?);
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

    /// The constants that were given. An example fills in its published α, β and d.
    pub fn given(&self, map: Map, constants: &Constants) -> Outcome<[Option<Real>; 4]> {
        let mut given = constants.read()?;
        if let Self::Example(example) = self {
            let published = example.hypotheses(map);
            let shape = [published.alpha(), published.beta(), published.d()];
            for (slot, value) in given[1..].iter_mut().zip(shape) {
                slot.get_or_insert_with(|| value.clone());
            }
        }
        Ok(given)
    }

    /// The paper's constants, if this is an example and the flags do not depart from them.
    pub fn published(&self, map: Map, constants: &Constants) -> Outcome<Option<Hypotheses>> {
        let given = constants.read()?;
        Ok(self.function().known_hypotheses(map).filter(|known| {
            let values = [known.k(), known.alpha(), known.beta(), known.d()];
            let agrees = |(x, y): (&Option<Real>, &Real)| x.as_ref().is_none_or(|x| x == y);
            given.iter().zip(values).all(agrees)
        }))
    }

    /// The hypotheses for approximating the function: published, proved, or else asserted. Those
    /// that the prover chooses suit the theorem's grid for `n`, if that is given.
    pub fn hypotheses(
        &self,
        map: Map,
        constants: &Constants,
        n: Option<u64>,
    ) -> Outcome<Hypotheses> {
        if let Some(published) = self.published(map, constants)? {
            return Ok(published);
        }
        let _progress = Progress::spinner("Proving");
        let prover = self.prover(map, &self.given(map, constants)?);
        Ok(n.into_iter()
            .fold(prover, Prover::for_n)
            .prove_or_assert()?)
    }

    /// A prover that has been told K, α, β and d, where they are known.
    pub fn prover<'a>(&'a self, map: Map, constants: &[Option<Real>; 4]) -> Prover<'a> {
        let setters: [fn(Prover<'a>, Real) -> Prover<'a>; 4] =
            [Prover::k, Prover::alpha, Prover::beta, Prover::d];
        let mut prover = Prover::new(self.formula()).map(map);
        for (set, constant) in setters.into_iter().zip(constants) {
            if let Some(constant) = constant {
                prover = set(prover, constant.clone());
            }
        }
        prover
    }

    /// Starts an approximant under these hypotheses.
    pub fn builder(&self, hypotheses: Hypotheses) -> Builder<'_> {
        Approximant::builder(self.function()).hypotheses(hypotheses)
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
            "FUNCTION is missing; give a formula in t, or f1, f2 or f3",
        )),
    }
}

/// The hypotheses for a function known only by samples, which may be named as an example.
pub fn sampled(example: Option<&String>, map: Map, constants: &Constants) -> Outcome<Hypotheses> {
    const NEED: &str = "a function known only by samples needs all its constants";
    match example.map(|text| Subject::parse(text)).transpose()? {
        None => options::assert_all(map, constants.read()?, NEED),
        Some(subject) => match subject.published(map, constants)? {
            Some(published) => Ok(published),
            None => options::assert_all(map, subject.given(map, constants)?, NEED),
        },
    }
}
