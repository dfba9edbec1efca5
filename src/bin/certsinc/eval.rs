//! `certsinc eval`.

use certsinc::{Approximant, Status, Value};
use rayon::prelude::*;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::lookup::{self, Lookup};
use crate::options::{self, Method};
use crate::output::{Format, Listing};
use crate::points::{Given, Points, Span, Where};
use crate::report;
use crate::sampled::SampleFile;
use crate::subject::{self, Subject};

/// The most points that one relative tolerance may cover, since they are all held at once.
const MOST_RELATIVE: usize = 1 << 20;

/// Enclose f(t) at given points
#[derive(clap::Args)]
#[command(
    override_usage = "certsinc eval <FUNCTION> <--at <T>...|--points <FILE>> [OPTIONS]
       certsinc eval --samples <FILE> <--at <T>...|--points <FILE>> <CONSTANTS> [OPTIONS]"
)]
#[command(after_help = "Examples:
  certsinc eval f2 --at 0.5 2 --digits 40
  certsinc eval 'asin(x)' --from -1 --to 1 --at 1-1e-18 --digits 30
  certsinc eval '1/(1+x^2)' --from -inf --at 1e30 --rtol 1e-15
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
    /// Keep each radius within R times |f|; with --digits or --tol, meeting either is enough
    #[arg(
        long,
        value_name = "R",
        conflicts_with = "samples",
        help_heading = "Accuracy"
    )]
    rtol: Option<String>,
}

/// An approximant, and what the report says of its origin.
struct Source {
    approximant: Approximant,
    text: String,
    facts: serde_json::Value,
    /// The formula, if its constants are only asserted. Each value is then compared with it.
    unproved: Option<Subject>,
    /// The values at all points, if the build needed them.
    values: Option<Vec<Value>>,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (function, given) = (args.function.as_ref(), &args.points);
    let domain = args.method.setup()?.interval();
    let span = Span::new(
        domain.from().finite().cloned(),
        domain.to().finite().cloned(),
    );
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
            values: None,
        };
        (points, source)
    } else {
        let (subject, at) = subject::beside_points(function, &given.at)?;
        let mut points = given.open(at, span.named(subject.formula().variable()), None)?;
        let source = from_function(args, subject, &mut points)?;
        (points, source)
    };
    print(source, args, points, format)
}

impl Args {
    /// Whether the points are many, and a tolerance allows the wider radii of a table.
    fn may_tabulate(&self, points: &Points) -> Outcome<bool> {
        let goal = &self.method.accuracy.goal;
        let planned = !self.method.fixes_the_grid() && self.samples.path().is_none();
        let has_tolerance = planned || goal.tolerance()?.is_some();
        Ok(has_tolerance && goal.prec.is_none() && !self.no_table && points.file_has(lookup::MANY))
    }
}

fn from_function(args: &Args, subject: Subject, points: &mut Points) -> Outcome<Source> {
    let (method, mut builder) = (&args.method, Approximant::builder(subject.function()));
    let (approximant, values) = match options::optional_real("--rtol", args.rtol.as_ref())? {
        Some(relative) => {
            let all = points.gather(MOST_RELATIVE)?.ok_or_else(|| {
                Failure::undecided(format!(
                    "--rtol serves at most {MOST_RELATIVE} points; split the file, or use --tol"
                ))
            })?;
            let built = method.with(builder, |builder| builder.build_relative(relative, all))?;
            (built.0, Some(built.1))
        }
        None => {
            if args.may_tabulate(points)? && !method.fixes_the_grid() {
                builder = builder.room_for_table();
            }
            (method.build(builder)?, None)
        }
    };
    let asserted = approximant.hypotheses().status() == Status::Asserted;
    Ok(Source {
        approximant,
        text: report::line("function", subject.definition()),
        facts: json!({ "function": subject.name() }),
        unproved: asserted.then_some(subject),
        values,
    })
}

fn print(mut source: Source, args: &Args, points: Points, format: Format) -> Outcome {
    let (approximant, mut known) = (&source.approximant, source.values.take());
    let (hypotheses, grid) = (approximant.hypotheses(), approximant.grid());
    let digits = report::digits_of(approximant.precision());
    let (bound, kind) = (approximant.bound(), args.method.accuracy.bound());
    let preamble = [
        source.text.clone(),
        report::interval_text(hypotheses.domain()),
        report::hypotheses_text(hypotheses),
        report::grid_text(grid),
        report::line("bound", format!("{} ({kind})", report::short_bound(&bound))),
    ];
    let facts = report::merged([
        source.facts.clone(),
        report::grid_json(hypotheses, grid, digits),
        json!({ "precision": approximant.precision(), "bound": report::bound(&bound) }),
        report::place_json(hypotheses),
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
        let values = known.take().map_or_else(|| lookup.eval(chunk), Ok)?;
        if let Some(subject) = &source.unproved {
            let confirm = |(t, value): (&Given, &Value)| {
                approximant
                    .confirm(subject.formula(), t, value)
                    .err()
                    .map(Failure::from)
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
