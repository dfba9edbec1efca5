//! `certsinc plot`.

use std::path::PathBuf;

use certsinc::{Approximant, Ball, Enclosure, Real, Value};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::options::{self, Method};
use crate::output::{self, Format};
use crate::report;
use crate::subject::{self, Subject};
use crate::svg::{self, Axis, Panel, Style};

/// The points of a curve: about one a pixel.
const POINTS: u32 = 700;
/// The most nodes that are marked.
const MOST_MARKS: usize = 2000;

/// Draw a function with its nodes and its certified band
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certsinc plot f2 -n 20 --bound sharp -o f2.svg
  certsinc plot 'exp(-t)*sin(5*t)' --range 0:2*pi -o wave.png")]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    /// The stretch of t, on a logarithmic axis if B > 1000 A > 0 [default: until f has settled]
    #[arg(long, value_name = "A:B")]
    range: Option<String>,
    #[arg(short, long, value_name = "FILE", help = svg::HELP)]
    output: PathBuf,
    #[command(flatten)]
    method: Method,
}

/// A stretch of t.
#[derive(Clone, Copy)]
struct Range(f64, f64);

impl Range {
    fn parse(text: &str) -> Outcome<Self> {
        let wrong = || {
            let message = format!("`{text:.60}` is not A:B with 0 ≤ A < B < 1e300, such as 0:10");
            Failure::bad_input(message).within("--range")
        };
        let (a, b) = text.split_once(':').ok_or_else(wrong)?;
        let [a, b] = [a, b].map(|end| options::real("--range", end).map(|x| x.to_f64()));
        let (a, b) = (a?, b?);
        (0.0 <= a && a < b && b < 1e300)
            .then_some(Self(a, b))
            .ok_or_else(wrong)
    }

    /// From 0 to where the samples and the part taken out have fallen to a thousandth.
    fn settling(approximant: &Approximant) -> Self {
        let sizes: Vec<f64> = approximant
            .samples()
            .iter()
            .map(|g| svg::log10(g.midpoint()))
            .collect();
        let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
        let last = sizes.iter().rposition(|size| *size >= largest - 3.0);
        let grid = approximant.grid();
        let k = grid.indices().start() + last.map_or(grid.left() as usize, |last| last + 1) as i64;
        let ends = approximant.hypotheses().ends();
        let rest = ends.map_or(0.0, |ends| 1000_f64.ln() / ends.rate().to_f64());
        Self(
            0.0,
            grid.node(k, 64)
                .midpoint()
                .to_f64()
                .max(rest)
                .clamp(1e-290, 1e300),
        )
    }

    fn is_logarithmic(self) -> bool {
        self.0 > 0.0 && self.1 > 1000.0 * self.0
    }

    fn coordinate(self, t: f64) -> f64 {
        if self.is_logarithmic() { t.log10() } else { t }
    }

    fn axis(self) -> Axis {
        let kind = if self.is_logarithmic() {
            Axis::log
        } else {
            Axis::linear
        };
        kind("t").spanning(self.coordinate(self.0), self.coordinate(self.1))
    }

    fn points(self) -> Vec<f64> {
        let (a, b) = (self.coordinate(self.0), self.coordinate(self.1));
        let coordinates = (0..=POINTS).map(|i| a + (b - a) * (f64::from(i) / f64::from(POINTS)));
        let point = |x: f64| {
            if self.is_logarithmic() {
                10_f64.powf(x)
            } else {
                x
            }
        };
        coordinates.map(point).collect()
    }
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let range = args
        .range
        .as_deref()
        .map(|text| Range::parse(text.trim()))
        .transpose()?;
    let hypotheses = subject.hypotheses(
        args.method.map.map,
        &args.method.constants,
        args.method.accuracy.n,
    )?;
    let approximant = args.method.accuracy.build(subject.builder(hypotheses))?;
    let range = range.unwrap_or_else(|| Range::settling(&approximant));
    let ts = range.points();
    let curve: Vec<(f64, Value)> = ts
        .iter()
        .copied()
        .zip(approximant.eval_many(&ts)?)
        .collect();
    let panels = [
        overview(&subject, &approximant, range, &curve)?,
        magnified(&subject, &approximant, range, &curve)?,
    ];
    svg::save(&args.output, &panels)?;

    let (hypotheses, grid) = (approximant.hypotheses(), approximant.grid());
    let facts = report::merged([
        json!({ "function": subject.name() }),
        report::grid_json(hypotheses, grid, 0),
        json!({ "bound": report::bound(&approximant.bound()) }),
    ]);
    let text = report::hypotheses_text(hypotheses) + &report::grid_text(grid);
    output::print_written(format, &args.output, &text, facts)
}

fn middle(ball: &Ball) -> f64 {
    ball.midpoint().to_f64()
}

/// The outline of the band between the ends of the balls.
fn band(range: Range, balls: impl Iterator<Item = (f64, Ball)>) -> Vec<(f64, f64)> {
    let ends: Vec<_> = balls
        .map(|(t, ball)| (range.coordinate(t), ball.bounds()))
        .collect();
    let upper = ends.iter().map(|&(x, (_, hi))| (x, hi));
    upper
        .chain(ends.iter().rev().map(|&(x, (lo, _))| (x, lo)))
        .collect()
}

fn sum(value: &Value) -> &Ball {
    value.sum().unwrap_or(value.enclosure())
}

fn overview(
    subject: &Subject,
    approximant: &Approximant,
    range: Range,
    curve: &[(f64, Value)],
) -> Outcome<Panel> {
    let grid = approximant.grid();
    let stride = grid.samples().div_ceil(MOST_MARKS);
    let nodes = grid
        .indices()
        .step_by(stride)
        .map(|k| middle(&grid.node(k, 64)));
    let nodes: Vec<f64> = nodes.filter(|t| (range.0..=range.1).contains(t)).collect();
    let at_nodes = approximant.eval_many(&nodes)?;
    let point = |t: f64, value: &Value| (range.coordinate(t), middle(sum(value)));

    let title = subject.title(std::slice::from_ref(approximant.hypotheses()));
    let mut panel = Panel::new(title, range.axis(), Axis::linear("f(t)"));
    let enclosures = curve
        .iter()
        .map(|(t, value)| (*t, value.enclosure().clone()));
    panel.add(
        "certified band",
        Style::Region,
        svg::BLUE,
        band(range, enclosures),
    );
    let sums = curve.iter().map(|(t, value)| point(*t, value));
    panel.add("Sinc sum", Style::Solid, svg::BLUE, sums);
    let marks = nodes
        .iter()
        .zip(&at_nodes)
        .map(|(t, value)| point(*t, value));
    let label = match stride {
        1 => "nodes".to_owned(),
        _ => format!("one node in {stride}"),
    };
    panel.add(label, Style::Marks, svg::RED, marks);
    Ok(panel)
}

/// The band is often thinner than a line, so a second panel shows it with the sum taken away.
fn magnified(
    subject: &Subject,
    approximant: &Approximant,
    range: Range,
    curve: &[(f64, Value)],
) -> Outcome<Panel> {
    let (samples, map) = (approximant.grid().samples(), approximant.grid().map());
    let bound = report::short_bound(&approximant.bound());
    let title = format!("The band, magnified: {samples} samples, map {map}, bound {bound}");
    let mut panel = Panel::new(title, range.axis(), Axis::linear("distance from the sum"));
    let offsets = curve
        .iter()
        .map(|(t, value)| (*t, value.enclosure() - sum(value)));
    panel.add(
        "certified band",
        Style::Region,
        svg::BLUE,
        band(range, offsets),
    );
    let mut errors = Vec::new();
    for (t, value) in curve {
        let exact = Real::from_f64(*t).expect("the range is finite");
        let error = subject.error_of(value, &exact, approximant.precision())?;
        errors.push((range.coordinate(*t), middle(&error)));
    }
    panel.add("f(t) from the formula", Style::Solid, svg::GREEN, errors);
    Ok(panel)
}
