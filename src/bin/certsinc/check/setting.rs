//! The grid of the code under test, and the constants that go with it.

use certsinc::{Domain, ErrorKind, Grid, Hypotheses, Prover, Real, Setup};

use crate::failure::{Failure, Outcome};
use crate::options::{Constants, GivenGrid, Interval, OneMap};
use crate::progress::Progress;
use crate::subject::Subject;

#[derive(clap::Args)]
pub struct Flags {
    /// The theorem's n, which fixes the code's M, N and h
    #[arg(short, long = "n", value_name = "n", required_unless_present_any = ["table", "step"])]
    n: Option<u64>,
    #[command(flatten)]
    map: OneMap,
    #[command(flatten)]
    interval: Interval,
    #[command(flatten)]
    grid: GivenGrid,
    #[command(flatten)]
    constants: Constants,
}

/// The constants, or why there are none.
pub type Proof = Result<Hypotheses, String>;

impl Flags {
    /// With no interval given, a map has its standard one.
    fn setup(&self) -> Outcome<Setup> {
        let domain = self
            .interval
            .domain()?
            .unwrap_or_else(|| Domain::of(self.map.map));
        Ok(Setup::new()
            .constants(self.constants.read()?)
            .domain(domain)
            .map(self.map.map))
    }

    /// The α, β and d that fix the theorem's grids.
    fn shape(&self, subject: &Subject) -> Outcome<[Real; 3]> {
        let [_, shape @ ..] = self.setup()?.given(Some(subject.function()));
        if let [Some(alpha), Some(beta), Some(d)] = shape {
            return Ok([alpha, beta, d]);
        }
        let flags = Constants::FLAGS[1..].iter().zip(shape);
        let missing: Vec<_> = flags.filter(|(_, x)| x.is_none()).map(|f| *f.0).collect();
        Err(Failure::bad_input(format!(
            "alpha, beta and d fix the grid of the code under test; give {}, or give the grid with --h, --M and --N",
            missing.join(", ")
        )))
    }

    fn prover<'a>(&self, subject: &'a Subject) -> Outcome<Prover<'a>> {
        Ok(Prover::of(subject.function()).setup(self.setup()?))
    }

    /// The constants for a table of errors, and whether its K may be another.
    pub fn for_table(&self, subject: &Subject) -> Outcome<(Hypotheses, bool)> {
        self.shape(subject)?;
        let is_known = self.constants.read()?[0].is_some()
            || self.setup()?.published(subject.function()).is_some();
        let _progress = Progress::spinner("Proving");
        Ok((self.prover(subject)?.settle()?, !is_known))
    }

    /// The code's grid, and the constants for the first question.
    pub fn for_values(&self, subject: &Subject) -> Outcome<(Grid, Proof)> {
        let (setup, prover) = (self.setup()?, self.prover(subject)?);
        let (grid, prover) = match (self.grid.grid(&setup)?, self.n) {
            (Some(grid), _) => (grid.clone(), prover.for_grid(&grid)),
            (None, n) => {
                if !self.map.map.has_theorem() {
                    return Err(Failure::bad_input(
                        "-n is for the maps log1p and asinh; give the code's grid with --h, --M and --N",
                    ));
                }
                let [alpha, beta, d] = self.shape(subject)?;
                // K plays no part in the grid.
                let shape =
                    Hypotheses::assert(self.map.map, 1, alpha, beta, d)?.on(&setup.interval())?;
                let n = n.filter(|n| (1..=100_000).contains(n));
                let n =
                    n.ok_or_else(|| Failure::bad_input("n must be from 1 to 100000 in a check"))?;
                (Grid::theorem(&shape, n)?, prover)
            }
        };
        let _progress = Progress::spinner("Proving");
        let has_k = self.constants.read()?[0].is_some();
        match prover.settle() {
            Err(error)
                if error.kind() == ErrorKind::BadInput
                    || has_k && error.kind() == ErrorKind::Refuted =>
            {
                Err(error.into())
            }
            outcome => Ok((grid, outcome.map_err(|error| error.to_string()))),
        }
    }
}
