//! `certsinc check`.

mod picture;
mod process;
mod results;
mod run;
mod setting;

use std::path::{Path, PathBuf};
use std::time::Duration;

use certsinc::harness::{Check, Report, Trial};
use certsinc::{Bound, Domain, Hypotheses};

use crate::failure::{Failure, Outcome};
use crate::files::{Columns, Table};
use crate::options::{self};
use crate::output::Format;
use crate::points::{Points, Span};
use crate::progress::Progress;
use crate::subject::{self, Subject};
use crate::svg;

/// The most points of `--points`.
const MOST_POINTS: usize = 1_000_000;

/// Check another code's Sinc approximation, and name its likely bug
#[derive(clap::Args)]
#[command(
    after_help = "Each value must lie within the bound of f(t), and be the Sinc sum up to rounding. \
Give the code's grid with --h, --M and --N, or with -n and the --alpha, --beta and --d that it uses.

Examples:
  certsinc check f2 output.csv -n 53 --plot deviation.svg
  certsinc check 't*exp(-t)' --alpha 1 --beta 1/2 --d 3 -n 40 --run './sinc 40'
  certsinc check 'sqrt(1-x^2)' out.txt --from -1 --to 1 --map tanh --h 0.5 --M 40 --N 40
  certsinc check f1 errors.dat --table --map asinh"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    /// The code's output, with the columns t and value; - is standard input
    #[arg(required_unless_present = "run")]
    file: Option<PathBuf>,
    /// FILE has the columns n, observed error and, optionally, the bound
    #[arg(long, conflicts_with_all = ["n", "step", "run", "exact_t"])]
    table: bool,
    /// A shell command that reads one t a line and writes one value a line
    #[arg(long, value_name = "CMD", conflicts_with = "file")]
    run: Option<String>,
    /// Give CMD the points in this file, in place of the paper's and the hard ones
    #[arg(long, value_name = "FILE", requires = "run", conflicts_with = "file")]
    points: Option<PathBuf>,
    #[command(flatten)]
    columns: Columns,
    /// Stop CMD after this long
    #[arg(long, value_name = "SECONDS", default_value = "60")]
    timeout: String,
    /// The precision of the code's arithmetic: 24 for binary32, 113 for binary128
    #[arg(long, default_value_t = 53)]
    bits: u32,
    /// Allow this absolute rounding error, in place of the derived allowance
    #[arg(long, value_name = "E")]
    allow: Option<String>,
    /// Take each t in FILE as exact, even if its format suggests rounding
    #[arg(long)]
    exact_t: bool,
    /// The bound on the error [default: theorem, and sharp on a grid given outright]
    #[arg(long)]
    #[arg(value_parser = options::one_of(&[("theorem", Bound::Theorem), ("sharp", Bound::Sharp)]))]
    bound: Option<Bound>,
    /// Also draw the deviations, the allowance and the bound as SVG, or as PNG if FILE ends in .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    setting: setting::Flags,
}

/// A report on values, which may have done without constants.
type Found = Report<Option<Hypotheses>>;

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    args.columns
        .check(args.points.is_some(), args.file.is_some())?;
    let mut check = Check::new(subject.function())
        .bits(args.bits)
        .exact_points(args.exact_t);
    check = args.bound.into_iter().fold(check, Check::bound);
    if let Some(allowance) = options::optional_real("--allow", args.allow.as_ref())? {
        check = check.allow(allowance)?;
    }
    let (passed, printed) = match args.table {
        true => args.check_table(&subject, check, format)?,
        false => args.check_values(&subject, check, format)?,
    };
    // A closed pipe must not turn a failure into exit code 0.
    if passed {
        printed
    } else {
        Err(Failure::no(""))
    }
}

/// Each check draws and prints its report. It gives the verdict, and how the printing went.
impl Args {
    fn open(&self, columns: &[certsinc::rows::Column]) -> Outcome<Table> {
        let path = self
            .file
            .as_ref()
            .expect("clap requires a file or a command");
        Table::open(path, columns, &self.columns.for_values())
    }

    fn check_table(
        &self,
        subject: &Subject,
        check: Check,
        format: Format,
    ) -> Outcome<(bool, Outcome)> {
        let (hypotheses, unknown_k) = self.setting.for_table(subject)?;
        let check = check.hypotheses(hypotheses).unknown_k(unknown_k);
        let report = self
            .open(&Check::TABLE_COLUMNS)?
            .read(|rows| checking(|| check.table_rows(rows)))?;
        if let Some(path) = &self.plot {
            svg::save(path, &[picture::of_table(subject, &report)])?;
        }
        Ok((
            report.passed(),
            results::print_table(subject, &report, format),
        ))
    }

    fn check_values(
        &self,
        subject: &Subject,
        check: Check,
        format: Format,
    ) -> Outcome<(bool, Outcome)> {
        let timeout = timeout(&self.timeout)?;
        let (grid, proof) = self.setting.for_values(subject)?;
        let check = proof.iter().cloned().fold(check, Check::hypotheses);
        let trial = checking(|| check.on(grid.clone()))?;
        let report = match &self.run {
            Some(command) => self.try_command(&trial, grid.domain(), command, timeout)?,
            None => self
                .open(&Check::COLUMNS)?
                .read(|rows| checking(|| trial.rows(rows)))?,
        };
        if let Some(path) = &self.plot {
            svg::save(path, &[picture::of_values(subject, &report)])?;
        }
        Ok((
            report.passed(),
            results::print(subject, &report, proof.err(), format),
        ))
    }

    fn try_command(
        &self,
        trial: &Trial,
        domain: &Domain,
        command: &str,
        timeout: Duration,
    ) -> Outcome<Found> {
        let points = match &self.points {
            Some(path) => read_points(path, &self.columns, domain)?,
            None => trial.points(),
        };
        let _progress = Progress::spinner("Checking");
        let values = run::ask(command, &points, self.bits, timeout)?;
        let pairs: Vec<_> = points.into_iter().zip(values).collect();
        Ok(trial.printed(&pairs)?)
    }
}

fn timeout(text: &str) -> Outcome<Duration> {
    let seconds = options::real("--timeout", text)?.to_f64();
    if seconds > 0.0 {
        return Ok(Duration::from_secs_f64(seconds.min(1e9)));
    }
    Err(Failure::bad_input("give a number of seconds above 0").within("--timeout"))
}

fn checking<T>(work: impl FnOnce() -> T) -> T {
    let _progress = Progress::spinner("Checking");
    work()
}

/// The points of a file, each rounded to binary64.
fn read_points(path: &Path, columns: &Columns, domain: &Domain) -> Outcome<Vec<f64>> {
    let mut file = Points::open(
        path,
        columns,
        Span::new(
            domain.from().finite().cloned(),
            domain.to().finite().cloned(),
        ),
    )?;
    let mut points = Vec::new();
    while let Some(chunk) = file.next()? {
        if let Some(t) = chunk.iter().find(|t| !t.to_f64().is_finite()) {
            let message = format!("t = {:.60} is beyond binary64; give a smaller one", t.text);
            return Err(Failure::bad_input(message).within(path.display()));
        }
        points.extend(chunk.iter().map(|t| t.to_f64()));
        if points.len() > MOST_POINTS {
            let message = format!("the limit is {MOST_POINTS} points; check them in parts");
            return Err(Failure::undecided(message).within(path.display()));
        }
    }
    Ok(points)
}
