//! `certsinc check`.

mod picture;
mod process;
mod results;
mod run;

use std::path::{Path, PathBuf};
use std::time::Duration;

use certsinc::harness::{Check, Report};
use certsinc::{Bound, Hypotheses};

use crate::failure::{Failure, Outcome};
use crate::files::{Columns, Table};
use crate::options::{self, Constants, OneMap};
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
A formula needs --alpha, --beta and --d, since they fix the code's grid.

Examples:
  certsinc check f2 output.csv -n 53 --plot deviation.svg
  certsinc check 't*exp(-t)' --alpha 1 --beta 1/2 --d 3 -n 40 --run './sinc 40'
  certsinc check f1 errors.dat --table --map asinh"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    /// The code's output, with the columns t and value; - is standard input
    #[arg(required_unless_present = "run")]
    file: Option<PathBuf>,
    /// The theorem's n, which fixes the code's M, N and h
    #[arg(short, long = "n", value_name = "N", required_unless_present = "table")]
    n: Option<u64>,
    #[command(flatten)]
    map: OneMap,
    /// FILE has the columns n, observed error and, optionally, the bound
    #[arg(long, conflicts_with_all = ["n", "run", "exact_t"])]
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
    /// The bound on the error
    #[arg(long, default_value = "theorem")]
    #[arg(value_parser = options::one_of(&[("theorem", Bound::Theorem), ("sharp", Bound::Sharp)]))]
    bound: Bound,
    /// Also draw the deviations, the allowance and the bound as SVG, or as PNG if FILE ends in .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    constants: Constants,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let timeout = timeout(&args.timeout)?;
    args.columns
        .check(args.points.is_some(), args.file.is_some())?;
    let check = args.check(&subject)?;
    let open = |path, columns| Table::open(path, columns, &args.columns.for_values());
    let (passed, printed) = match (args.n, &args.run, &args.file) {
        (Some(n), Some(command), _) => {
            let report = args.try_command(&check, n, command, timeout)?;
            args.conclude(&subject, &report, format)?
        }
        (Some(n), None, Some(path)) => {
            let report =
                open(path, &Check::COLUMNS)?.read(|rows| checking(|| check.rows(n, rows)))?;
            args.conclude(&subject, &report, format)?
        }
        (None, _, Some(path)) => {
            let report = open(path, &Check::TABLE_COLUMNS)?
                .read(|rows| checking(|| check.table_rows(rows)))?;
            if let Some(path) = &args.plot {
                svg::save(path, &[picture::of_table(&subject, &report)])?;
            }
            let printed = results::print_table(&subject, &report, format);
            (report.passed(), printed)
        }
        _ => unreachable!("clap requires a file or a command"),
    };
    // A closed pipe must not turn a failure into exit code 0.
    if passed {
        printed
    } else {
        Err(Failure::no(""))
    }
}

impl Args {
    fn check<'a>(&self, subject: &'a Subject) -> Outcome<Check<'a>> {
        let allowance = options::optional_real("--allow", self.allow.as_ref())?;
        let k_was_given = self.constants.read()?[0].is_some();
        let check = Check::new(subject.function())
            .hypotheses(self.hypotheses(subject)?)
            .unknown_k(!k_was_given && self.setup()?.published(subject.function()).is_none())
            .bound(self.bound)
            .bits(self.bits)
            .exact_points(self.exact_t);
        Ok(match allowance {
            Some(allowance) => check.allow(allowance)?,
            None => check,
        })
    }

    fn hypotheses(&self, subject: &Subject) -> Outcome<Hypotheses> {
        let given = self.setup()?.given(Some(subject.function()));
        let flags = Constants::FLAGS.into_iter().zip(given).skip(1);
        let missing: Vec<_> = flags.filter(|(_, x)| x.is_none()).map(|f| f.0).collect();
        if !missing.is_empty() {
            return Err(Failure::bad_input(format!(
                "alpha, beta and d fix the grid of the code under test; give {}",
                missing.join(", ")
            )));
        }
        Ok(subject.prover(&self.setup()?).settle()?)
    }

    fn setup(&self) -> Outcome<certsinc::Setup> {
        Ok(certsinc::Setup::new()
            .map(self.map.map)
            .constants(self.constants.read()?))
    }

    fn try_command(
        &self,
        check: &Check,
        n: u64,
        command: &str,
        timeout: Duration,
    ) -> Outcome<Report> {
        // This also checks the settings, before the command takes its time.
        let hard = check.points(n)?;
        let points = self
            .points
            .as_deref()
            .map_or(Ok(hard), |path| read_points(path, &self.columns))?;
        let _progress = Progress::spinner("Checking");
        let values = run::ask(command, &points, self.bits, timeout)?;
        let pairs: Vec<_> = points.into_iter().zip(values).collect();
        Ok(check.printed(n, &pairs)?)
    }

    /// Draws and prints the report. Gives the verdict, and how the printing went.
    fn conclude(
        &self,
        subject: &Subject,
        report: &Report,
        format: Format,
    ) -> Outcome<(bool, Outcome)> {
        if let Some(path) = &self.plot {
            svg::save(path, &[picture::of_values(subject, report)])?;
        }
        Ok((report.passed(), results::print(subject, report, format)))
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
fn read_points(path: &Path, columns: &Columns) -> Outcome<Vec<f64>> {
    let mut file = Points::open(path, columns, Span::new(Some(0.into()), None))?;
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
