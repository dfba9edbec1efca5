//! The flags that several subcommands share.

use certsinc::{Approximant, Bound, Builder, Hypotheses, Map, Real};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::failure::{Failure, Outcome};
use crate::progress::Progress;

/// Reads a constant formula. An error names `flag`.
pub fn real(flag: &str, text: &str) -> Outcome<Real> {
    let parsed = crate::scope::real(text);
    parsed.map_err(|error| Failure::from(error).within(flag))
}

/// Reads a flag that may be absent.
pub fn optional_real(flag: &str, text: Option<&String>) -> Outcome<Option<Real>> {
    text.map(|text| real(flag, text)).transpose()
}

/// Reads a flag whose values are the names in `choices`.
pub fn one_of<T: Clone + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).map(|given| {
        let choice = choices.iter().find(|(name, _)| *name == given);
        choice.expect("clap admits only these names").1.clone()
    })
}

/// `--map`.
#[derive(clap::Args)]
pub struct OneMap {
    /// The change of variable: t = log(1+exp(x)) or t = asinh(exp(x))
    #[arg(long, default_value = "log1p")]
    #[arg(value_parser = one_of(&[("log1p", Map::Log1p), ("asinh", Map::Asinh)]))]
    pub map: Map,
}

type Maps = &'static [Map];
const MAPS: &[(&str, Maps)] = &[
    ("log1p", &[Map::Log1p]),
    ("asinh", &[Map::Asinh]),
    ("both", &[Map::Log1p, Map::Asinh]),
];

/// `--map`, where it may be `both`.
#[derive(clap::Args)]
pub struct SomeMaps {
    /// The change of variable: t = log(1+exp(x)), t = asinh(exp(x)), or each in turn
    #[arg(long = "map", value_name = "MAP", default_value = "log1p", value_parser = one_of(MAPS))]
    pub maps: Maps,
}

/// `--K`, `--alpha`, `--beta` and `--d`, as they were typed.
#[derive(clap::Args)]
#[command(next_help_heading = "Constants, for |f(z)| ≤ K |z/(1+z)|^alpha |exp(-z)|^beta")]
pub struct Constants {
    /// The factor
    #[arg(long = "K", alias = "k", value_name = "K")]
    k: Option<String>,
    /// The power of t at 0
    #[arg(long)]
    alpha: Option<String>,
    /// The rate of decay
    #[arg(long)]
    beta: Option<String>,
    /// The half-width of the strip whose image is the domain of z
    #[arg(long)]
    d: Option<String>,
}

impl Constants {
    pub const FLAGS: [&str; 4] = ["--K", "--alpha", "--beta", "--d"];

    /// K, α, β and d, where they were given.
    pub fn read(&self) -> Outcome<[Option<Real>; 4]> {
        let texts = [&self.k, &self.alpha, &self.beta, &self.d];
        let mut read = [None, None, None, None];
        for ((slot, flag), text) in read.iter_mut().zip(Self::FLAGS).zip(texts) {
            *slot = optional_real(flag, text.as_ref())?;
        }
        Ok(read)
    }
}

/// Takes K, α, β and d on the user's word. `need` says why none may be left out.
pub fn assert_all(map: Map, constants: [Option<Real>; 4], need: &str) -> Outcome<Hypotheses> {
    if let [Some(k), Some(alpha), Some(beta), Some(d)] = &constants {
        return Ok(Hypotheses::assert(map, k, alpha, beta, d)?);
    }
    let flags = Constants::FLAGS.into_iter().zip(constants);
    let missing: Vec<_> = flags.filter(|(_, x)| x.is_none()).map(|f| f.0).collect();
    Err(Failure::bad_input(format!(
        "{need}; give {}",
        missing.join(", ")
    )))
}

/// `--digits`, `--tol` and `--prec`.
#[derive(clap::Args)]
#[command(next_help_heading = "Accuracy")]
pub struct Goal {
    /// Keep each radius within 10^-D, everything included [default: 12]
    #[arg(long, value_name = "D")]
    digits: Option<u32>,
    /// Keep each radius within E, everything included
    #[arg(long, value_name = "E", conflicts_with = "digits")]
    tol: Option<String>,
    /// The working precision; by default it is chosen, and raised as needed
    #[arg(long, value_name = "BITS")]
    pub prec: Option<u32>,
}

impl Goal {
    /// The tolerance, if one was given.
    pub fn tolerance(&self) -> Outcome<Option<Real>> {
        // The library states its own limit, which lies far below this one.
        let digits = self
            .digits
            .map(|digits| format!("1e-{}", digits.min(99_999)));
        optional_real("--tol", self.tol.as_ref().or(digits.as_ref()))
    }
}

/// The flags that choose a grid and its bound.
#[derive(clap::Args)]
pub struct Accuracy {
    #[command(flatten)]
    pub goal: Goal,
    /// Use the theorem's grid for this n, which fixes M, N and h
    #[arg(short, long = "n", value_name = "N", help_heading = "Accuracy")]
    pub n: Option<u64>,
    /// The error bound [default: theorem with -n, and otherwise sharp]
    #[arg(long, help_heading = "Accuracy")]
    #[arg(value_parser = one_of(&[("theorem", Bound::Theorem), ("sharp", Bound::Sharp)]))]
    bound: Option<Bound>,
}

impl Accuracy {
    /// The bound that applies.
    pub fn bound(&self) -> Bound {
        let default = self.n.map_or(Bound::Sharp, |_| Bound::Theorem);
        self.bound.unwrap_or(default)
    }

    /// Builds the approximant that the flags ask for.
    pub fn build(&self, builder: Builder) -> Outcome<Approximant> {
        let progress = Progress::counter("Sampling", None);
        let report = |_, total: usize| progress.advance_towards(total as u64);
        let mut builder = builder.bound(self.bound()).progress(&report);
        if let Some(n) = self.n {
            builder = builder.n(n);
        }
        if let Some(tolerance) = self.goal.tolerance()? {
            builder = builder.tolerance(tolerance);
        }
        if let Some(bits) = self.goal.prec {
            builder = builder.precision(bits);
        }
        Ok(builder.build()?)
    }
}

/// All the flags that describe an approximant.
#[derive(clap::Args)]
pub struct Method {
    #[command(flatten)]
    pub map: OneMap,
    #[command(flatten)]
    pub constants: Constants,
    #[command(flatten)]
    pub accuracy: Accuracy,
}
