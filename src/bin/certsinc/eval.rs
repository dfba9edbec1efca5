//! `certsinc eval`.

use std::path::{Path, PathBuf};

use certsinc::rug::float::Round;
use certsinc::{Approximant, Samples, Status, Value, decimal};
use rayon::prelude::*;
use serde_json::json;

use crate::failure::{self, Failure, Outcome};
use crate::lookup::{self, Lookup};
use crate::options::{self, Accuracy, Method};
use crate::output::{Format, Listing};
use crate::points::{Given, Points};
use crate::progress::Progress;
use crate::subject::{self, Subject};
use crate::{files, report};

/// Enclose f(t) at given points
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("where").required(true))]
#[command(
    override_usage = "certsinc eval <FUNCTION> <--at <T>...|--points <FILE>> [OPTIONS]
       certsinc eval --samples <FILE> <--at <T>...|--points <FILE>> <CONSTANTS> [OPTIONS]"
)]
#[command(after_help = "Examples:
  certsinc eval f2 --at 0.5 2 --digits 40
  certsinc eval 'sqrt(t)/(exp(t-2)+1)' --points grid.txt --format csv
  certsinc eval 't^(pi/4)*exp(-t)' --K 3.77 --alpha pi/4 --beta 7/8 --d 3 -n 100 --at 1
  certsinc eval --samples filled.csv --K 2 --alpha 1 --beta 1 --d pi/2 --at 1.5")]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: Option<String>,
    /// The points
    #[arg(long, value_name = "T", num_args = 1.., group = "where")]
    at: Vec<String>,
    /// A file with one t a row, or - for standard input
    #[arg(long, value_name = "FILE", group = "where")]
    points: Option<PathBuf>,
    /// A file with the columns t, value and perhaps radius, at the points that `nodes` gives
    #[arg(long, value_name = "FILE")]
    samples: Option<PathBuf>,
    /// The radius of every sample [default: one unit in the last place of its column]
    #[arg(long, value_name = "E", requires = "samples")]
    sample_error: Option<String>,
    /// Evaluate every point by the sum, however many there are
    #[arg(long)]
    no_table: bool,
    #[command(flatten)]
    method: Method,
}

/// An approximant, and what the report says of its origin.
struct Source {
    approximant: Approximant,
    text: String,
    facts: serde_json::Value,
    /// The formula, if its constants are only asserted. Each value is then compared with it.
    unproved: Option<Subject>,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let stdin = Some(Path::new("-"));
    if args.points.as_deref() == stdin && args.samples.as_deref() == stdin {
        return Err(Failure::bad_input(
            "standard input can hold the points or the samples, not both; name a file for one",
        ));
    }
    let points = |at: &[String]| match &args.points {
        Some(path) => Points::open(path),
        None => Points::listed(at),
    };
    let (points, source) = if let Some(path) = &args.samples {
        (points(&args.at)?, from_samples(args, path, format)?)
    } else {
        let (subject, at) = subject::beside_points(args.function.as_ref(), &args.at)?;
        let points = points(at)?;
        let source = from_function(args, subject, args.may_tabulate(&points)?)?;
        (points, source)
    };
    print(&source, args, points, format)
}

impl Args {
    /// Whether the points are many, and a tolerance allows the wider radii of a table.
    fn may_tabulate(&self, points: &Points) -> Outcome<bool> {
        let Accuracy { goal, n, .. } = &self.method.accuracy;
        let planned = n.is_none() && self.samples.is_none();
        let has_tolerance = planned || goal.tolerance()?.is_some();
        Ok(has_tolerance && goal.prec.is_none() && !self.no_table && points.file_has(lookup::MANY))
    }
}

fn from_function(args: &Args, subject: Subject, may_tabulate: bool) -> Outcome<Source> {
    let hypotheses = subject.hypotheses(
        args.method.map.map,
        &args.method.constants,
        args.method.accuracy.n,
    )?;
    let asserted = hypotheses.status() == Status::Asserted;
    let mut builder = subject.builder(hypotheses);
    if may_tabulate && args.method.accuracy.n.is_none() {
        builder = builder.room_for_table();
    }
    Ok(Source {
        approximant: args.method.accuracy.build(builder)?,
        text: report::line("function", subject.definition()),
        facts: json!({ "function": subject.name() }),
        unproved: asserted.then_some(subject),
    })
}

fn from_samples(args: &Args, path: &Path, format: Format) -> Outcome<Source> {
    let hypotheses = subject::sampled(
        args.function.as_ref(),
        args.method.map.map,
        &args.method.constants,
    )?;
    let radius = options::optional_real("--sample-error", args.sample_error.as_ref())?;
    let tolerance = args.method.accuracy.goal.tolerance()?;
    let (name, input) = files::open(path)?;
    let in_file = |error| Failure::from(error).within(&name);
    let _progress = Progress::spinner("Reading the samples");
    let mut samples = Samples::read(input).map_err(in_file)?;
    let origin = match (samples.has_radii(), &radius) {
        (true, None) => "from the radius column",
        (true, Some(_)) => "the larger of the radius column and --sample-error",
        (false, Some(_)) => "from --sample-error",
        (false, None) => "assumed: one unit in the last place",
    };
    samples = samples.bound(args.method.accuracy.bound());
    if let Some(radius) = radius {
        samples = samples.radius(radius);
    }
    if let Some(n) = args.method.accuracy.n {
        samples = samples.n(n);
    }
    if let Some(tolerance) = tolerance {
        samples = samples.tolerance(tolerance);
    }
    if let Some(bits) = args.method.accuracy.goal.prec {
        samples = samples.precision(bits);
    }
    let (approximant, radii) = samples.build(hypotheses).map_err(in_file)?;
    let [values, nodes] = [&radii.values, &radii.nodes].map(|x| decimal(x, 3, Round::Nearest));
    let assumed = report::line("samples", format!("radius up to {values}, {origin}"))
        + &report::line("", format!("and up to {nodes} more for the rounding of t"));
    if format == Format::Csv {
        failure::note(assumed.trim_end());
    }
    Ok(Source {
        approximant,
        text: report::line("function", format!("sampled in {name}")) + &assumed,
        facts: json!({
            "function": args.function.as_deref().map(str::trim),
            "sample_radius": report::bound(&radii.values),
            "node_radius": report::bound(&radii.nodes),
        }),
        unproved: None,
    })
}

fn print(source: &Source, args: &Args, mut points: Points, format: Format) -> Outcome {
    let approximant = &source.approximant;
    let (hypotheses, grid) = (approximant.hypotheses(), approximant.grid());
    let digits = report::digits_of(approximant.precision());
    let (bound, kind) = (approximant.bound(), args.method.accuracy.bound());
    let preamble = [
        source.text.clone(),
        report::hypotheses_text(hypotheses),
        report::grid_text(grid),
        report::line("bound", format!("{} ({kind})", report::short_bound(&bound))),
    ];
    let facts = report::merged([
        source.facts.clone(),
        report::grid_json(hypotheses, grid, digits),
        json!({ "precision": approximant.precision(), "bound": report::bound(&bound) }),
    ]);
    let listing = Listing {
        format,
        key: "points",
        columns: &["t", "lo", "hi", "sum_lo", "sum_hi"],
    };
    let row = |(t, value): (&Given, &Value)| {
        let cells = || {
            let (lo, hi) = value.to_decimals();
            let (sum_lo, sum_hi) = value.sum().map(|sum| sum.to_decimals()).unzip();
            let t = t.decimal(digits + report::LONG);
            vec![t.into(), lo.into(), hi.into(), sum_lo.into(), sum_hi.into()]
        };
        listing.row(|| format!("f({}) = {value}", t.text), cells)
    };
    let progress = Progress::counter("Points", None);
    let mut lookup = Lookup::new(approximant, args.may_tabulate(&points)?);
    let mut next_rows = || -> Outcome<Option<Vec<String>>> {
        let Some(chunk) = points.next()? else {
            return Ok(None);
        };
        let values = lookup.eval(&chunk)?;
        if let Some(subject) = &source.unproved {
            let confirm = |(t, value): (&Given, &Value)| {
                subject.confirm(value, t, approximant.precision()).err()
            };
            chunk
                .par_iter()
                .zip(&values)
                .find_map_first(confirm)
                .map_or(Ok(()), Err)?;
        }
        progress.advance(chunk.len() as u64);
        Ok(Some(chunk.par_iter().zip(&values).map(row).collect()))
    };
    // Nothing is written until the first chunk has succeeded.
    let mut rows = next_rows()?;
    progress.suspend(|| report::warn_if_conditional(format, hypotheses));
    let mut out = listing.begin(&preamble.concat(), &facts)?;
    while let Some(ready) = rows {
        progress.suspend(|| out.write(ready))?;
        rows = next_rows()?;
    }
    drop(progress);
    out.finish()
}
