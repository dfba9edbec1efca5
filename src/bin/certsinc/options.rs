//! The flags that several subcommands share.

use std::sync::Once;

use certsinc::{Approximant, Bound, Builder, Domain, Endpoint, Grid, Map, Real, Setup};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::failure::{self, Failure, Outcome};
use crate::progress::Progress;
use crate::scope;

/// With more samples than this, a build takes seconds.
const SLOW: usize = 100_000;

/// Reads a constant formula. An error names `flag`.
pub fn real(flag: &str, text: &str) -> Outcome<Real> {
    let parsed = scope::real(text);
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

/// Reads the name of a map, or one of the `others`.
fn map_names(others: &'static [&'static str]) -> PossibleValuesParser {
    let maps = Map::ALL.iter().map(|map| map.name());
    PossibleValuesParser::new(maps.chain(others.iter().copied()))
}

const MAP_HELP: &str = "The change of variable; auto is the cheapest that can be proved \
[default: log1p, or auto with --from or --to]";

/// `--map`, where it must name one.
#[derive(clap::Args)]
pub struct OneMap {
    /// The change of variable
    #[arg(long, default_value = "log1p")]
    #[arg(value_parser = map_names(&[]).try_map(|name| name.parse::<Map>()))]
    pub map: Map,
}

/// `--map`, where it may be `auto` or absent.
#[derive(clap::Args)]
pub struct AnyMap {
    #[arg(long = "map", value_name = "MAP", value_parser = map_names(&["auto"]), help = MAP_HELP)]
    name: Option<String>,
}

fn with_map(setup: Setup, name: Option<&str>) -> Setup {
    match name.map(str::parse) {
        None => setup,
        Some(Ok(map)) => setup.map(map),
        Some(Err(_)) => setup.cheapest_map(),
    }
}

impl AnyMap {
    /// Adds what the flag says.
    pub fn apply(&self, setup: Setup) -> Setup {
        with_map(setup, self.name.as_deref())
    }
}

/// `--map`, where it may also be `both`.
#[derive(clap::Args)]
pub struct SomeMaps {
    /// The change of variable; both is log1p and then asinh [default: log1p, or auto with --from
    /// or --to]
    #[arg(long = "map", value_name = "MAP", value_parser = map_names(&["auto", "both"]))]
    name: Option<String>,
}

impl SomeMaps {
    /// One setup for each map that the flag names.
    pub fn apply(&self, setup: Setup) -> Vec<Setup> {
        match self.name.as_deref() {
            Some("both") => vec![setup.clone().map(Map::Log1p), setup.map(Map::Asinh)],
            name => vec![with_map(setup, name)],
        }
    }

    /// The map, if the flag names just one.
    pub fn named(&self) -> Option<Map> {
        self.name.as_ref()?.parse().ok()
    }
}

/// `--from` and `--to`.
#[derive(clap::Args)]
pub struct Interval {
    /// The lower end of the interval: a constant or -inf [default: 0]
    #[arg(long, value_name = "A")]
    from: Option<String>,
    /// The upper end: a constant or inf [default: inf]
    #[arg(long, value_name = "B")]
    to: Option<String>,
}

impl Interval {
    /// The interval, if either end is given.
    pub fn domain(&self) -> Outcome<Option<Domain>> {
        if self.from.is_none() && self.to.is_none() {
            return Ok(None);
        }
        let end = |flag, text: &Option<String>, default: Endpoint| {
            text.as_ref()
                .map_or(Ok(default), |text| scope::endpoint(flag, text))
        };
        let from = end("--from", &self.from, Endpoint::Finite(0.into()))?;
        Ok(Some(Domain::new(
            from,
            end("--to", &self.to, Endpoint::Infinity)?,
        )?))
    }

    /// The interval and the constants, with no map yet.
    pub fn setup(&self, constants: &Constants) -> Outcome<Setup> {
        let setup = Setup::new().constants(constants.read()?);
        Ok(self.domain()?.into_iter().fold(setup, Setup::domain))
    }
}

/// `--h`, `--M` and `--N`.
#[derive(clap::Args)]
#[command(next_help_heading = "A grid given outright, in the map's own variable")]
pub struct GivenGrid {
    /// The step
    #[arg(long = "h", id = "step", value_name = "H", requires_all = ["left", "right"])]
    #[arg(conflicts_with = "n")]
    step: Option<String>,
    /// The number of nodes below 0
    #[arg(long = "M", value_name = "M", requires = "step")]
    left: Option<u64>,
    /// The number of nodes above 0
    #[arg(long = "N", value_name = "N", requires = "step")]
    right: Option<u64>,
}

impl GivenGrid {
    pub fn is_given(&self) -> bool {
        self.step.is_some()
    }

    /// The grid under the map of `setup`, if the flags give one.
    pub fn grid(&self, setup: &Setup) -> Outcome<Option<Grid>> {
        let (Some(step), Some(left), Some(right)) = (&self.step, self.left, self.right) else {
            return Ok(None);
        };
        let (map, step) = (setup.one_map()?, real("--h", step)?);
        Ok(Some(Grid::new(map, &setup.interval(), step, left, right)?))
    }
}

/// `--K`, `--alpha`, `--beta` and `--d`, as they were typed.
#[derive(clap::Args)]
#[command(
    next_help_heading = "Constants, for |f(z)| ≤ K |z/(1+z)|^alpha |exp(-z)|^beta under log1p"
)]
pub struct Constants {
    /// The factor
    #[arg(long = "K", alias = "k", value_name = "K")]
    k: Option<String>,
    /// The exponent at the finite end of a half-line, or else at the lower end
    #[arg(long)]
    alpha: Option<String>,
    /// The exponent, or the rate of decay, at the other end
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
    #[arg(short, long = "n", value_name = "n", help_heading = "Accuracy")]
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
}

/// All the flags that describe an approximant.
#[derive(clap::Args)]
pub struct Method {
    #[command(flatten)]
    interval: Interval,
    #[command(flatten)]
    map: AnyMap,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    pub accuracy: Accuracy,
    #[command(flatten)]
    pub grid: GivenGrid,
}

impl Method {
    /// The interval, the map and the constants.
    pub fn setup(&self) -> Outcome<Setup> {
        Ok(self.map.apply(self.interval.setup(&self.constants)?))
    }

    /// Whether the grid is given, outright or by its n.
    pub fn fixes_the_grid(&self) -> bool {
        self.accuracy.n.is_some() || self.grid.is_given()
    }

    /// Hands `finish` the builder with all that the flags ask for.
    pub fn with<T>(
        &self,
        builder: Builder,
        finish: impl FnOnce(Builder) -> certsinc::Result<T>,
    ) -> Outcome<T> {
        let (setup, accuracy) = (self.setup()?, &self.accuracy);
        let is_free =
            setup.is_empty() && !self.fixes_the_grid() && accuracy.bound() == Bound::Sharp;
        let (progress, hint) = (Progress::spinner("Building"), Once::new());
        let report = |_, total: usize| {
            if is_free && total > SLOW {
                let note = || {
                    failure::note(format_args!(
                        "note: this takes {total} samples; --map auto may need far fewer"
                    ))
                };
                hint.call_once(|| progress.suspend(note));
            }
            progress.advance_towards(total as u64);
        };
        let mut builder = builder.bound(accuracy.bound()).progress(&report);
        builder = self
            .grid
            .grid(&setup)?
            .into_iter()
            .fold(builder, Builder::grid);
        builder = accuracy.n.into_iter().fold(builder, Builder::n);
        builder = accuracy
            .goal
            .tolerance()?
            .into_iter()
            .fold(builder, Builder::tolerance);
        builder = accuracy
            .goal
            .prec
            .into_iter()
            .fold(builder, Builder::precision);
        Ok(finish(builder.setup(setup))?)
    }

    /// Builds the approximant that the flags ask for.
    pub fn build(&self, builder: Builder) -> Outcome<Approximant> {
        self.with(builder, |builder| builder.build())
    }
}
