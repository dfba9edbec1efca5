//! `certsinc eval`.

use certsinc::{Approximant, Status, Value};
use rayon::prelude::*;
use serde_json::json;

use crate::failure::Outcome;
use crate::lookup::{self, Lookup};
use crate::options::{Accuracy, Method};
use crate::output::{Format, Listing};
use crate::points::{Given, Points, Span, Where};
use crate::report;
use crate::sampled::SampleFile;
use crate::subject::{self, Subject};

/// Enclose f(t) at given points
#[derive(clap::Args)]
#[command(
    override_usage = "certsinc eval <FUNCTION> <--at <T>...|--points <FILE>> [OPTIONS]
       certsinc eval --samples <FILE> <--at <T>...|--points <FILE>> <CONSTANTS> [OPTIONS]"
)]
#[command(after_help = "Examples:
  certsinc eval f2 --at 0.5 2 --digits 40
  certsinc eval f2 --at 0:10:0.5 --format csv
  certsinc eval 'sqrt(t)/(exp(t-2)+1)' --points grid.txt --format csv
  certsinc eval 't^(pi/4)*exp(-t)' --K 3.77 --alpha pi/4 --beta 7/8 --d 3 -n 100 --at 1
  certsinc eval --samples filled.csv --K 2 --alpha 1 --beta 1 --d pi/2 --at 1.5")]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: Option<String>,
    #[command(flatten)]
    points: Where,
    #[command(flatten)]
    samples: SampleFile,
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
    let (function, given) = (args.function.as_ref(), &args.points);
    let span = Span::new(Some(0.into()), None);
    let (points, source) = if let Some(path) = args.samples.path() {
        let points = given.open(&given.at, span, Some(path))?;
        let sampled = args
            .samples
            .build(path, function, &args.method, &given.columns, format)?;
        let source = Source {
            approximant: sampled.approximant,
            text: sampled.text,
            facts: sampled.facts,
            unproved: None,
        };
        (points, source)
    } else {
        let (subject, at) = subject::beside_points(function, &given.at)?;
        let points = given.open(at, span, None)?;
        let source = from_function(args, subject, args.may_tabulate(&points)?)?;
        (points, source)
    };
    print(&source, args, points, format)
}

impl Args {
    /// Whether the points are many, and a tolerance allows the wider radii of a table.
    fn may_tabulate(&self, points: &Points) -> Outcome<bool> {
        let Accuracy { goal, n, .. } = &self.method.accuracy;
        let planned = n.is_none() && self.samples.path().is_none();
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

fn print(source: &Source, args: &Args, points: Points, format: Format) -> Outcome {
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
    let mut lookup = Lookup::new(approximant, args.may_tabulate(&points)?);
    let rows_of = |chunk: &[Given]| {
        let values = lookup.eval(chunk)?;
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
        Ok(chunk.par_iter().zip(&values).map(row).collect())
    };
    let warn = || report::warn_if_conditional(format, hypotheses);
    points.print(&listing, (&preamble.concat(), &facts), warn, rows_of)
}
