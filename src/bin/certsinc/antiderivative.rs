//! `certsinc antiderivative`.

use std::path::{Path, PathBuf};

use certsinc::rug::float::Round;
use certsinc::{Ball, Enclosure, Endpoint, Formula, Integrator, Real, Values};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::options;
use crate::output::{Format, Listing};
use crate::points::{Given, Span, Where};
use crate::quadrature::{Limits, Tolerances};
use crate::subject::{self, Subject};
use crate::svg::{self, Axis, Panel, Style};
use crate::{at, report};

/// A file with this many points is streamed through one table of the whole interval.
const MANY: usize = 1 << 14;
/// The points of the curve in a picture.
const CURVE: u32 = 600;

/// Enclose the integral from A up to given points, or the quantiles of a density
#[derive(clap::Args)]
#[command(
    override_usage = "certsinc antiderivative <FUNCTION> <--at <T>...|--points <FILE>|--quantile <P>...> [OPTIONS]"
)]
#[command(mut_group("where", |group| group.arg("quantile")))]
#[command(
    after_help = "The integral need not converge at B if the points stay short of it.

Examples:
  certsinc antiderivative 'exp(-x^2)' --from -inf --at -3:3:0.5 --digits 30
  certsinc antiderivative 'sqrt(t)*exp(-t)' --points grid.txt --format csv
  certsinc antiderivative '1/(1+x^4)' --from -inf --quantile 0.025 0.975"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: Option<String>,
    #[command(flatten)]
    points: Where,
    /// Enclose the points at which these shares of the whole integral are reached
    #[arg(long, value_name = "P", num_args = 1..)]
    quantile: Vec<String>,
    /// Draw the antiderivative, as SVG or PNG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    tolerances: Tolerances,
}

impl Args {
    fn run<T>(
        &self,
        subject: &Subject,
        work: impl FnOnce(Integrator) -> certsinc::Result<T>,
    ) -> Outcome<T> {
        let [from, to] = self.limits.read()?;
        self.tolerances
            .run(subject.formula(), |request| work(request.over(from, to)))
    }

    /// The text and the fields above the rows.
    fn heading(&self, subject: &Subject, samples: usize) -> Outcome<(String, Value)> {
        let text = report::line("function", subject.definition())
            + &self.limits.text()?
            + &report::line("method", format!("proved: pieces, {samples} samples"));
        let own = json!({ "status": "proved", "samples": samples });
        Ok((
            text,
            report::merged([
                json!({ "function": subject.name() }),
                self.limits.json()?,
                own,
            ]),
        ))
    }

    /// Draws the picture, if one is wanted. It says whether that took standard output.
    fn draw(&self, subject: &Subject, marked: impl Iterator<Item = f64>) -> Outcome<bool> {
        let Some(path) = &self.plot else {
            return Ok(false);
        };
        let panel = panel(
            subject.formula(),
            &subject.definition(),
            &self.limits.read()?,
            marked.collect(),
        )?;
        svg::save(path, &[panel])?;
        Ok(path == Path::new("-"))
    }
}

fn cells(point: impl FnOnce(usize) -> String, value: &Ball) -> Vec<Value> {
    let (lo, hi) = value.to_decimals();
    vec![
        point(report::digits_of(value.precision()) + report::LONG).into(),
        lo.into(),
        hi.into(),
    ]
}

pub fn run(args: &Args, format: Format) -> Outcome {
    if !args.quantile.is_empty() {
        return quantiles(args, format);
    }
    let (subject, at) = subject::beside_points(args.function.as_ref(), &args.points.at)?;
    let [from, to] = args.limits.read()?;
    if from.compare(&to).is_some_and(|order| order.is_gt()) {
        return Err(Failure::bad_input("--from lies above --to; exchange them"));
    }
    let span = Span::new(from.finite().cloned(), to.finite().cloned());
    let mut points = args
        .points
        .open(at, span.named(subject.formula().variable()), None)?;
    let (mut table, mut known) = (None, None::<Values>);
    if points.file_has(MANY) && args.plot.is_none() {
        table = Some(args.run(&subject, |request| request.antiderivative())?);
    } else {
        let all = points.gather(64 * MANY)?;
        let all = all.ok_or_else(|| {
            Failure::undecided("the points are too many to draw; leave out --plot")
        })?;
        known = Some(args.run(&subject, |request| {
            request.antiderivative_at(all.iter().map(Given::to_real))
        })?);
        if args.draw(&subject, all.iter().map(Given::to_f64))? {
            return Ok(());
        }
    }
    let samples = table
        .as_ref()
        .map(|table| table.samples())
        .or(known.as_ref().map(Values::samples));
    let (preamble, facts) = args.heading(&subject, samples.unwrap_or(0))?;
    let listing = Listing {
        format,
        key: "points",
        columns: &["t", "lo", "hi"],
    };
    let row = |(t, value): (&Given, &Ball)| {
        listing.row(
            || format!("F({}) = {value}", t.text),
            || cells(|digits| t.decimal(digits), value),
        )
    };
    points.print(
        &listing,
        (&preamble, &facts),
        || (),
        |chunk| {
            let found = table
                .as_ref()
                .map(|table| table.eval_many(chunk))
                .transpose()?;
            let values = found.as_deref().or(known.as_ref().map(Values::enclosures));
            Ok(chunk
                .par_iter()
                .zip(values.unwrap_or_default())
                .map(row)
                .collect())
        },
    )
}

fn quantiles(args: &Args, format: Format) -> Outcome {
    let (subject, texts) = subject::beside_points(args.function.as_ref(), &args.quantile)?;
    let texts = at::expand(texts)?;
    let shares = texts.iter().map(|text| options::real("--quantile", text));
    let shares: Vec<Real> = shares.collect::<Outcome<_>>()?;
    let found = args.run(&subject, |request| request.quantiles(&shares))?;
    if args.draw(
        &subject,
        found.enclosures().iter().map(|t| t.midpoint().to_f64()),
    )? {
        return Ok(());
    }
    let listing = Listing {
        format,
        key: "quantiles",
        columns: &["p", "lo", "hi"],
    };
    let row = |((text, p), t): ((&String, &Real), &Ball)| {
        let share = |digits| report::number(p, digits, Round::Nearest);
        listing.row(|| format!("Q({}) = {t}", text.trim()), || cells(share, t))
    };
    let (preamble, facts) = args.heading(&subject, found.samples())?;
    listing.print(
        &preamble,
        &facts,
        texts.iter().zip(&shares).zip(found.enclosures()).map(row),
    )
}

/// The antiderivative up to the last marked point, from the first limit or from before the first point.
fn panel(
    formula: &Formula,
    definition: &str,
    [from, to]: &[Endpoint; 2],
    mut marked: Vec<f64>,
) -> Outcome<Panel> {
    let (first, last) = marked
        .iter()
        .fold((f64::MAX, f64::MIN), |(lo, hi), t| (lo.min(*t), hi.max(*t)));
    let room = if last > first {
        (last - first) / 4.0
    } else {
        first.abs().max(3.0)
    };
    let first = from.finite().map_or(first - room, Real::to_f64);
    let dense = (1..CURVE).map(|i| first + (last - first) * f64::from(i) / f64::from(CURVE));
    // A rounded point may lie just outside the interval.
    let is_inside = |t: &f64| from.to_f64() < *t && *t < to.to_f64();
    marked.retain(is_inside);
    marked = marked
        .iter()
        .copied()
        .step_by(marked.len() / 200 + 1)
        .collect();
    let all: Vec<f64> = marked
        .iter()
        .copied()
        .chain(dense.filter(is_inside))
        .collect();
    let request = Integrator::new(formula)
        .over(from, to)
        .relative_tolerance(1e-4)
        .digits(200);
    let values = request.antiderivative_at(&all)?;
    let mut points = all
        .iter()
        .copied()
        .zip(values.enclosures().iter().map(|y| y.midpoint().to_f64()));
    let marks: Vec<_> = points.by_ref().take(marked.len()).collect();
    let name = formula.variable();
    let title = format!("The integral from {from} of {definition}");
    let mut panel = Panel::new(
        title,
        Axis::linear(name),
        Axis::linear(format!("F({name})")),
    );
    panel.add(format!("F({name})"), Style::Solid, svg::BLUE, points);
    panel.add("the points of the result", Style::Marks, svg::RED, marks);
    Ok(panel)
}
