//! What the subcommands that integrate share: their flags, and the choice between one grid and pieces.

use std::sync::Once;

use certsinc::{
    Ball, Domain, Endpoint, Error, ErrorKind, Formula, Integrator, Map, Quadrature, Real, Setup,
};
use serde_json::{Value, json};

use crate::failure::{self, Failure, Outcome};
use crate::options::{self, Constants};
use crate::progress::Progress;
use crate::subject::Subject;
use crate::{report, scope};

/// `--from` and `--to`.
#[derive(clap::Args)]
pub struct Limits {
    /// The lower limit: a constant formula, or -inf [default: 0]
    #[arg(long, value_name = "A")]
    from: Option<String>,
    /// The upper limit: a constant formula, or inf [default: inf]
    #[arg(long, value_name = "B")]
    to: Option<String>,
}

impl Limits {
    pub fn read(&self) -> Outcome<[Endpoint; 2]> {
        Ok([
            scope::endpoint("--from", self.from.as_deref().unwrap_or("0"))?,
            scope::endpoint("--to", self.to.as_deref().unwrap_or("inf"))?,
        ])
    }

    pub fn are_given(&self) -> bool {
        self.from.is_some() || self.to.is_some()
    }

    /// The fields `from` and `to`.
    pub fn json(&self) -> Outcome<Value> {
        let [from, to] = self.read()?.map(|end| endpoint_text(&end, report::LONG));
        Ok(json!({ "from": from, "to": to }))
    }

    /// The line that names the interval.
    pub fn text(&self) -> Outcome<String> {
        let [from, to] = self.read()?;
        Ok(report::line("interval", format!("from {from} to {to}")))
    }
}

/// A decimal, `inf` or `-inf`.
pub fn endpoint_text(end: &Endpoint, digits: usize) -> String {
    let decimal = |x| report::number(x, digits, certsinc::rug::float::Round::Nearest);
    end.finite().map_or_else(|| end.to_string(), decimal)
}

/// The fields of a single grid, which pieces do not have.
pub fn no_grid() -> Value {
    json!({ "map": null, "hypotheses": null, "n": null, "M": null, "N": null, "h": null })
}

/// `--digits`, `--tol` and `--rtol`.
#[derive(clap::Args)]
#[command(next_help_heading = "Accuracy")]
pub struct Tolerances {
    /// Keep each radius within 10^-D, everything included [default: 12]
    #[arg(long, value_name = "D")]
    digits: Option<u32>,
    /// Keep each radius within E, everything included
    #[arg(long, value_name = "E", conflicts_with = "digits")]
    tol: Option<String>,
    /// Keep each radius within R times the value; with --digits or --tol, either is enough
    #[arg(long, value_name = "R")]
    rtol: Option<String>,
}

impl Tolerances {
    fn absolute(&self) -> Outcome<Option<Real>> {
        // The library states its own limit, which lies far below this one.
        let digits = self
            .digits
            .map(|digits| format!("1e-{}", digits.min(99_999)));
        options::optional_real("--tol", self.tol.as_ref().or(digits.as_ref()))
    }

    /// Hands `work` a request with these tolerances, and shows its progress.
    pub fn run<T>(
        &self,
        formula: &Formula,
        work: impl FnOnce(Integrator) -> certsinc::Result<T>,
    ) -> Outcome<T> {
        let progress = Progress::spinner("Integrating");
        let report = |done: usize, total: usize| progress.show(done as u64, total as u64);
        let mut request = Integrator::new(formula).progress(&report);
        if let Some(tolerance) = self.absolute()? {
            request = request.tolerance(tolerance);
        }
        if let Some(share) = options::optional_real("--rtol", self.rtol.as_ref())? {
            request = request.relative_tolerance(share);
        }
        Ok(work(request)?)
    }
}

/// The flags of an integral.
#[derive(clap::Args)]
pub struct Settings {
    #[command(flatten)]
    pub limits: Limits,
    /// Use one Sinc grid under this change of variable, such as log1p; auto means pieces
    #[arg(long)]
    map: Option<String>,
    #[command(flatten)]
    constants: Constants,
    #[command(flatten)]
    tolerances: Tolerances,
    /// The working precision of one Sinc grid; by default it is chosen
    #[arg(long, value_name = "BITS", help_heading = "Accuracy")]
    prec: Option<u32>,
    /// Only the sharp bound serves, but scripts may pass the common flags.
    #[arg(long, hide = true, value_parser = ["theorem", "sharp"])]
    bound: Option<String>,
    #[arg(short, long = "n", hide = true)]
    n: Option<u64>,
}

/// A result, by the method that gave it.
pub enum Solved<G, P> {
    OnGrid(G),
    InPieces(P),
}

/// One job, as each of the two methods does it.
pub trait Job {
    type OnGrid;
    type InPieces;

    /// Why one grid cannot do it, if it cannot.
    fn needs_pieces(&self) -> Option<&'static str>;
    fn on_grid(&self, request: Quadrature) -> certsinc::Result<Self::OnGrid>;
    fn in_pieces(&self, request: Integrator) -> certsinc::Result<Self::InPieces>;
    fn values(solved: &Solved<Self::OnGrid, Self::InPieces>) -> Vec<&Ball>;
}

/// The least size of a member, as an `f64`.
fn least_size(value: &Ball) -> f64 {
    value.lower().to_f64().max(-value.upper().to_f64()).max(0.0)
}

impl Settings {
    /// Does the job on one grid if the flags ask for that, and in pieces if they ask for what only
    /// pieces can do. With neither, pieces take over where the grid fails.
    pub fn solve<J: Job>(
        &self,
        subject: &Subject,
        job: &J,
    ) -> Outcome<Solved<J::OnGrid, J::InPieces>> {
        if self.n.is_some() || self.bound.as_deref() == Some("theorem") {
            return Err(Failure::bad_input(
                "the paper's theorem and its n are for values, and an integral plans its own grid; use --digits or --tol",
            ));
        }
        let [from, to] = self.limits.read()?;
        let in_pieces = || {
            let work = |request: Integrator| job.in_pieces(request.over(&from, &to));
            self.tolerances
                .run(subject.formula(), work)
                .map(Solved::InPieces)
        };
        let is_auto = self.map.as_deref() == Some("auto");
        let has_constants = self.constants.read()?.iter().any(Option::is_some);
        let insists = has_constants || (self.map.is_some() && !is_auto);
        let obstacle = job.needs_pieces();
        if let Some(obstacle) = obstacle.filter(|_| insists) {
            return Err(Failure::bad_input(format!(
                "{obstacle} needs pieces; leave out --map and the constants"
            )));
        }
        let is_relative = self.tolerances.rtol.is_some();
        if !insists && (is_auto || is_relative || obstacle.is_some() || self.limits.are_given()) {
            if self.prec.is_some() {
                failure::note(
                    "note: each piece chooses its own precision, so --prec has no effect",
                );
            }
            return in_pieces();
        }
        let on_grid = |tolerance| self.on_grid(subject, job, tolerance, !insists);
        let absolute = self.tolerances.absolute()?;
        let first = match on_grid(absolute.clone())? {
            Err(error) if !insists && is_passed_on(&error, self.prec) => return in_pieces(),
            outcome => Solved::OnGrid(outcome?),
        };
        let is_small = J::values(&first)
            .into_iter()
            .any(|value| least_size(value) < 0.1);
        if !is_relative && (absolute.is_some() || self.prec.is_some() || !is_small) {
            return Ok(first);
        }
        // Pieces tell how small the values are, and so what tolerance the grid needs.
        let sized = match in_pieces() {
            Ok(sized) => sized,
            Err(failure) => return if is_relative { Err(failure) } else { Ok(first) },
        };
        let share = options::optional_real("--rtol", self.tolerances.rtol.as_ref())?;
        let sizes = J::values(&sized).into_iter().map(least_size);
        let least = sizes
            .filter(|size| *size > 0.0 || is_relative)
            .fold(f64::INFINITY, f64::min);
        let needed = (0.99 * least * share.map_or(1e-12, |share| share.to_f64()))
            .max(absolute.map_or(0.0, |x| x.to_f64()));
        let is_zero = |value: &Ball| value.radius() > 1e-300 && least_size(value) == 0.0;
        if !is_relative
            && (needed >= 1e-12
                && J::values(&sized)
                    .into_iter()
                    .all(|v| is_zero(v) || least_size(v) > 0.0))
        {
            return Ok(first);
        }
        match Real::from_f64(needed)
            .filter(|_| needed > if insists { 0.0 } else { 1e-120 } && needed.is_finite())
        {
            Some(needed) => match on_grid(Some(needed))? {
                Ok(finer) => Ok(Solved::OnGrid(finer)),
                Err(error) if insists && is_relative => Err(error.into()),
                Err(_) => Ok(if insists { first } else { sized }),
            },
            None => Ok(if insists && !is_relative {
                first
            } else {
                sized
            }),
        }
    }

    /// The job on one grid. The inner error is the grid's own. With `advises`, a long sum names the
    /// quicker way.
    fn on_grid<J: Job>(
        &self,
        subject: &Subject,
        job: &J,
        tolerance: Option<Real>,
        advises: bool,
    ) -> Outcome<certsinc::Result<J::OnGrid>> {
        let map = self
            .map
            .as_deref()
            .filter(|name| *name != "auto")
            .map(str::parse::<Map>);
        let [from, to] = self.limits.read()?;
        let domain = Domain::new(from, to).map_err(|_| {
            Failure::bad_input(
                "one grid needs --from below --to; swap them, or leave out --map and the constants",
            )
        })?;
        let setup = Setup::new()
            .domain(domain)
            .constants(self.constants.read()?);
        let setup = setup.map(map.transpose()?.unwrap_or_default());
        let (progress, advice) = (Progress::spinner("Integrating"), Once::new());
        let digits = tolerance
            .as_ref()
            .map_or(12.0, |x| -crate::svg::log10(x.to_ball(53).midpoint()));
        let report = |_, total: usize| {
            if advises && total as f64 * (1.0 + (digits.max(0.0) / 100.0).powf(1.5)) > 6e5 {
                let note = "note: one grid takes seconds here; --from 0 integrates in pieces, which is quicker";
                advice.call_once(|| progress.suspend(|| failure::note(note)));
            }
            progress.advance_towards(total as u64);
        };
        let mut request = Quadrature::new(subject.function())
            .setup(setup)
            .progress(&report);
        if let Some(tolerance) = tolerance {
            request = request.tolerance(tolerance);
        }
        if let Some(bits) = self.prec {
            request = request.precision(bits);
        }
        Ok(job.on_grid(request))
    }
}

/// Whether pieces may succeed where one grid ended with this error.
fn is_passed_on(error: &Error, precision: Option<u32>) -> bool {
    match error {
        Error::Tolerance(_) => precision.is_none(),
        Error::NonFiniteSample { .. } => true,
        _ => error.kind() == ErrorKind::Undecided,
    }
}
