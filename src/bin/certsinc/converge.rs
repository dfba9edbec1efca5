//! `certsinc converge`.

use std::f64::consts::{LOG2_E, PI};
use std::path::PathBuf;

use certsinc::rug::Float;
use certsinc::rug::float::Round;
use certsinc::{Approximant, Bound, ErrorKind, Example, Grid, Hypotheses, Map, Setup, decimal};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::options::{self, Constants, Interval, SomeMaps};
use crate::output::{Format, Listing};
use crate::progress::Progress;
use crate::report;
use crate::subject::{self, Subject};
use crate::svg::{self, Axis, Panel, Style};

const MOST_ROWS: u64 = 10_000;

type Bounds = &'static [Bound];
const BOUNDS: &[(&str, Bounds)] = &[
    ("theorem", &[Bound::Theorem]),
    ("sharp", &[Bound::Sharp]),
    ("both", &[Bound::Theorem, Bound::Sharp]),
];

/// Tabulate the observed error and its bound against n
#[derive(clap::Args)]
#[command(
    after_help = "The observed error is the largest on the paper's 201 points \
2^-50, 2^-49.5, ..., 2^50, moved onto the interval. Under other maps than the paper's, n fixes \
the customary grid, and the bound is the sharp one.

Examples:
  certsinc converge f2 --map both --plot f2.svg
  certsinc converge '1/(1+x^2)' --from -inf --map de-sinh --ns 5:60:5
  certsinc converge 't*exp(-t)' --ns 10:100:10 --bound both --format csv"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    #[command(flatten)]
    interval: Interval,
    #[command(flatten)]
    maps: SomeMaps,
    /// The values of n
    #[arg(
        long,
        short = 'n',
        value_name = "FIRST:LAST:STEP",
        default_value = "2:197:5"
    )]
    ns: String,
    /// The error bound [default: theorem under the paper's maps, and otherwise sharp]
    #[arg(long, value_parser = options::one_of(BOUNDS))]
    bound: Option<Bounds>,
    /// The working precision; by default enough for seven digits of the observed error
    #[arg(long, value_name = "BITS")]
    prec: Option<u32>,
    #[arg(long, value_name = "FILE", help = svg::HELP)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    constants: Constants,
}

struct Row {
    map: Map,
    n: u64,
    observed: Float,
    /// One for each kind that was asked for.
    bounds: Vec<Float>,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let ns = parse_ns(args.ns.trim()).map_err(|failure| failure.within("--ns"))?;
    let setups = args.maps.apply(args.interval.setup(&args.constants)?);
    let settle = |setup: &Setup| settle(&subject, setup, ns[ns.len() / 2], args.bound);
    let settled: Vec<Hypotheses> = setups.iter().map(settle).collect::<Outcome<_>>()?;
    let default: Bounds = if settled[0].map().has_theorem() {
        &[Bound::Theorem]
    } else {
        &[Bound::Sharp]
    };
    let kinds = args.bound.unwrap_or(default);

    let progress = Progress::counter("Rows", Some((ns.len() * settled.len()) as u64));
    let mut rows = Vec::new();
    for hypotheses in &settled {
        // The largest n comes first, so that a limit is met before any work is done.
        let start = rows.len();
        for &n in ns.iter().rev() {
            rows.push(measure(&subject, hypotheses, n, kinds, args.prec)?);
            progress.advance(1);
        }
        rows[start..].reverse();
    }
    drop(progress);
    if let Some(path) = &args.plot {
        svg::save(path, &[panel(&subject, &settled, &rows, kinds)])?;
    }
    print(&subject, &settled, &rows, kinds, format)
}

/// The hypotheses, chosen to suit this n.
fn settle(subject: &Subject, setup: &Setup, n: u64, kinds: Option<Bounds>) -> Outcome<Hypotheses> {
    let _progress = Progress::spinner("Proving");
    let needs_theorem = kinds.is_some_and(|kinds| kinds.contains(&Bound::Theorem));
    let mut prover = subject.prover(setup).for_n(n);
    if let (true, Ok(map)) = (needs_theorem, setup.one_map()) {
        prover = prover.map(map);
    }
    match prover.settle() {
        Err(error)
            if error.kind() == ErrorKind::Undecided && setup.is_empty() && !needs_theorem =>
        {
            Ok(subject.prover(setup).settle()?)
        }
        outcome => Ok(outcome?),
    }
}

/// `first:last:step`, `first:last` or a single n.
fn parse_ns(text: &str) -> Outcome<Vec<u64>> {
    let parts: Result<Vec<u64>, _> = text.split(':').map(|part| part.trim().parse()).collect();
    let (first, last, step) = match parts.as_deref() {
        Ok(&[first, last, step]) => (first, last, step),
        Ok(&[first, last]) => (first, last, 1),
        Ok(&[only]) => (only, only, 1),
        _ => (0, 0, 0),
    };
    if first == 0 || first > last || step == 0 {
        return Err(Failure::bad_input(format!(
            "`{text:.60}` is not first:last:step with 1 ≤ first ≤ last and step ≥ 1, such as 2:197:5"
        )));
    }
    let steps = (last - first) / step;
    if steps >= MOST_ROWS {
        let message = format!("the limit is {MOST_ROWS} values of n; take a larger step");
        return Err(Failure::undecided(message));
    }
    Ok((0..=steps).map(|i| first + i * step).collect())
}

fn measure(
    subject: &Subject,
    hypotheses: &Hypotheses,
    n: u64,
    kinds: Bounds,
    precision: Option<u32>,
) -> Outcome<Row> {
    let grid = Grid::customary(hypotheses, n)?;
    // The true error can lie far below the bound, and seven digits of it are wanted.
    let fall = match hypotheses.theorem_bound(n) {
        Ok(bound) => (hypotheses.k().to_ball(64).upper() / bound.upper())
            .get_exp()
            .unwrap_or(0),
        Err(_) => (1.5 * PI * hypotheses.d().to_f64() / grid.step().to_f64() * LOG2_E) as i32,
    };
    let bits = precision.unwrap_or((fall.clamp(0, 1 << 15) as u32 + 80).next_multiple_of(64));
    let build = |&bound: &Bound| {
        let builder = Approximant::builder(subject.function()).hypotheses(hypotheses.clone());
        builder
            .grid(grid.clone())
            .bound(bound)
            .precision(bits)
            .build()
    };
    let approximants: Vec<_> = kinds.iter().map(build).collect::<Result<_, _>>()?;
    Ok(Row {
        map: hypotheses.map(),
        n,
        observed: observed_error(subject, &approximants[0])?,
        bounds: approximants.iter().map(Approximant::bound).collect(),
    })
}

/// The largest error on the paper's points.
fn observed_error(subject: &Subject, approximant: &Approximant) -> Outcome<Float> {
    let points = Example::points_on(approximant.grid().domain());
    let values = approximant.eval_many(&points)?;
    let mut largest = Float::new(64);
    for (t, value) in points.iter().zip(&values) {
        let error = subject.error_of(approximant, t, value)?;
        largest = largest.max(&error.midpoint().clone().abs());
    }
    Ok(largest)
}

fn print(
    subject: &Subject,
    settled: &[Hypotheses],
    rows: &[Row],
    kinds: Bounds,
    format: Format,
) -> Outcome {
    let mut preamble = report::line("function", subject.definition())
        + &report::interval_text(settled[0].domain());
    let width = settled[0].map().name().len().max(5) + 1;
    for hypotheses in settled {
        preamble += &report::hypotheses_text(hypotheses);
        report::warn_if_conditional(format, hypotheses);
    }
    let names: String = kinds
        .iter()
        .map(|kind| format!("{:>15}", format!("{kind} bound")))
        .collect();
    preamble += &format!("\n{:<width$}{:>6}{:>15}{names}", "map", "n", "observed");
    let by_map = settled
        .iter()
        .map(|h| (h.map().to_string(), report::hypotheses_json(h)));
    let facts = report::merged([
        json!({ "function": subject.name(), "hypotheses": Value::Object(by_map.collect()) }),
        report::place_json(&settled[0]),
    ]);
    let listing = Listing {
        format,
        key: "rows",
        columns: &["map", "n", "observed", "bound", "sharp"][..3 + kinds.len()],
    };
    let row = |row: &Row| {
        let Row {
            map, n, observed, ..
        } = row;
        let text = || {
            let cell = |x: &Float, round| format!("{:>15}", scientific(x, round));
            let bounds: String = row.bounds.iter().map(|x| cell(x, Round::Up)).collect();
            format!(
                "{map:<width$}{n:>6}{}{bounds}",
                cell(observed, Round::Nearest)
            )
        };
        let cells = || {
            let observed = decimal(observed, 10, Round::Nearest);
            let bounds = row.bounds.iter().map(|x| json!(report::bound(x)));
            let leading = [json!(map.to_string()), json!(n), json!(observed)];
            leading.into_iter().chain(bounds).collect()
        };
        listing.row(text, cells)
    };
    listing.print(&preamble, &facts, rows.iter().map(row))
}

/// Four digits and an exponent, so that a column lines up.
fn scientific(x: &Float, round: Round) -> String {
    match x.to_sign_string_exp_round(10, Some(4), round) {
        (_, digits, Some(exponent)) => {
            format!("{}.{}e{:+03}", &digits[..1], &digits[1..], exponent - 1)
        }
        (_, text, None) => text,
    }
}

fn panel(subject: &Subject, settled: &[Hypotheses], rows: &[Row], kinds: Bounds) -> Panel {
    let title = subject.title(settled);
    let mut panel = Panel::new(title, Axis::linear("n"), Axis::log("largest error"));
    for map in settled.iter().map(Hypotheses::map) {
        let colour = svg::colour_of(map);
        let curve = |pick: &dyn Fn(&Row) -> &Float| -> Vec<(f64, f64)> {
            let rows = rows.iter().filter(|row| row.map == map);
            rows.map(|row| (row.n as f64, svg::log10(pick(row))))
                .collect()
        };
        let observed = curve(&|row| &row.observed);
        panel.add(format!("observed, {map}"), Style::Solid, colour, observed);
        for (index, kind) in kinds.iter().enumerate() {
            let style = match kind {
                Bound::Theorem => Style::Dashed,
                _ => Style::Dotted,
            };
            let bounds = curve(&|row| &row.bounds[index]);
            panel.add(format!("{kind} bound, {map}"), style, colour, bounds);
        }
    }
    panel
}
