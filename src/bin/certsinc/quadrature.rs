//! What `integrate` and `laplace` share.

use certsinc::Quadrature;

use crate::failure::{Failure, Outcome};
use crate::options::{Constants, Goal, OneMap};
use crate::progress::Progress;
use crate::subject::Subject;

/// The flags of an integral.
#[derive(clap::Args)]
pub struct Settings {
    #[command(flatten)]
    map: OneMap,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    goal: Goal,
    /// Only the sharp bound serves, but scripts may pass the common flags.
    #[arg(long, hide = true, value_parser = ["theorem", "sharp"])]
    bound: Option<String>,
    #[arg(short, long = "n", hide = true)]
    n: Option<u64>,
}

impl Settings {
    /// Hands `work` the request that the flags describe.
    pub fn run<T>(
        &self,
        subject: &Subject,
        work: impl FnOnce(Quadrature) -> certsinc::Result<T>,
    ) -> Outcome<T> {
        if self.n.is_some() || self.bound.as_deref() == Some("theorem") {
            return Err(Failure::bad_input(
                "the paper's theorem and its n are for values, and an integral plans its own grid; use --digits or --tol",
            ));
        }
        let (map, constants) = (self.map.map, &self.constants);
        let progress = Progress::spinner("Integrating");
        let report = |_, total: usize| progress.advance_towards(total as u64);
        let mut request = Quadrature::new(subject.function())
            .map(map)
            .progress(&report);
        if let Some(tolerance) = self.goal.tolerance()? {
            request = request.tolerance(tolerance);
        }
        if let Some(bits) = self.goal.prec {
            request = request.precision(bits);
        }
        // With no constant given, the library proves whatever the integrand turns out to be.
        let any_given = constants.read()?.iter().any(Option::is_some);
        if any_given && subject.published(map, constants)?.is_none() {
            let prover = subject.prover(map, &subject.given(map, constants)?);
            request = request.hypotheses(prover.for_integral().prove_or_assert()?);
        }
        Ok(work(request)?)
    }
}
