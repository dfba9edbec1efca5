//! `certsinc check`.

mod picture;
mod process;
mod results;
mod run;

use std::path::{Path, PathBuf};
use std::time::Duration;

use certsinc::harness::{Check, Report};
use certsinc::rows::Column;
use certsinc::{Bound, Error, Hypotheses};

use crate::failure::{Failure, Outcome};
use crate::files::{self, Table};
use crate::options::{self, Constants, OneMap};
use crate::output::Format;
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
    /// Also draw the deviations, the allowance and the bound as an SVG file
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    constants: Constants,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let timeout = timeout(&args.timeout)?;
    let check = args.check(&subject)?;
    let (passed, printed) = match (args.n, &args.run, &args.file) {
        (Some(n), Some(command), _) => {
            let report = args.try_command(&check, n, command, timeout)?;
            args.conclude(&subject, &report, format)?
        }
        (Some(n), None, Some(path)) => {
            let report = read(path, |input| check.file(n, input))?;
            args.conclude(&subject, &report, format)?
        }
        (None, _, Some(path)) => {
            let report = read(path, |input| check.table(input))?;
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
            .unknown_k(!k_was_given && subject.published(self.map.map, &self.constants)?.is_none())
            .bound(self.bound)
            .bits(self.bits)
            .exact_points(self.exact_t);
        Ok(match allowance {
            Some(allowance) => check.allow(allowance)?,
            None => check,
        })
    }

    fn hypotheses(&self, subject: &Subject) -> Outcome<Hypotheses> {
        let given = subject.given(self.map.map, &self.constants)?;
        let flags = Constants::FLAGS.into_iter().zip(given).skip(1);
        let missing: Vec<_> = flags.filter(|(_, x)| x.is_none()).map(|f| f.0).collect();
        if !missing.is_empty() {
            return Err(Failure::bad_input(format!(
                "alpha, beta and d fix the grid of the code under test; give {}",
                missing.join(", ")
            )));
        }
        subject.hypotheses(self.map.map, &self.constants, None)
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
        let points = self.points.as_deref().map_or(Ok(hard), read_points)?;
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

/// Checks a file. An error in its contents names it.
fn read<T>(
    path: &Path,
    check: impl FnOnce(Box<dyn std::io::Read>) -> certsinc::Result<T>,
) -> Outcome<T> {
    let (name, input) = files::open(path)?;
    let _progress = Progress::spinner("Checking");
    check(input).map_err(|error| match error {
        Error::Rows(_) | Error::Point(_) | Error::Invalid(_) => Failure::from(error).within(name),
        _ => error.into(),
    })
}

/// The points of a file, each rounded to binary64.
fn read_points(path: &Path) -> Outcome<Vec<f64>> {
    let table = Table::open(path, &[Column::T])?;
    let name = table.name.clone();
    let mut points = Vec::new();
    for row in table {
        let row = row?;
        let t = row.cells[0].number().map(|t| t.to_f64());
        let Some(t) = t.filter(|t| (0.0..f64::INFINITY).contains(t)) else {
            let message = format!("line {}: give a finite t ≥ 0", row.line);
            return Err(Failure::bad_input(message).within(name));
        };
        if points.len() == MOST_POINTS {
            let message = format!("the limit is {MOST_POINTS} points; check them in parts");
            return Err(Failure::undecided(message).within(name));
        }
        points.push(t);
    }
    Ok(points)
}
