//! `certsinc plot`.

use std::path::PathBuf;

use certsinc::{Approximant, Ball, Domain, Enclosure, Real, Value};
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
  certsinc plot 'sqrt(1-x^2)' --from -1 --to 1 --digits 4 -o circle.svg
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
    fn parse(text: &str, domain: &Domain) -> Outcome<Self> {
        let wrong = || {
            let end =
                |end: Option<&Real>, far: &str| end.map_or(far.to_owned(), |x| format!("{x} ≤"));
            let lower = end(domain.from().finite(), "-1e300 <");
            let upper = domain
                .to()
                .finite()
                .map_or("< 1e300".to_owned(), |x| format!("≤ {x}"));
            let message = format!("`{text:.60}` is not A:B with {lower} A < B {upper}");
            Failure::bad_input(message).within("--range")
        };
        let (a, b) = text.split_once(':').ok_or_else(wrong)?;
        let (a, b) = (options::real("--range", a)?, options::real("--range", b)?);
        let is_inside = [&a, &b].iter().all(|t| domain.admit(t, "").is_ok());
        let range = Self(a.to_f64(), b.to_f64()).within(domain);
        (is_inside && -1e300 < range.0 && range.0 < range.1 && range.1 < 1e300)
            .then_some(range)
            .ok_or_else(wrong)
    }

    /// Its part that certainly lies in the interval or at an end.
    fn within(self, domain: &Domain) -> Self {
        let bounds = |end: Option<&Real>| end.map(|x| x.to_ball(128).bounds());
        Self(
            bounds(domain.from().finite()).map_or(self.0, |a| self.0.max(a.1)),
            bounds(domain.to().finite()).map_or(self.1, |b| self.1.min(b.0)),
        )
    }

    /// Out to the finite ends, and otherwise to where the samples and the part taken out have
    /// fallen to a thousandth, or to a tenth if they fall only like a power.
    fn settling(approximant: &Approximant) -> Self {
        let (grid, hypotheses) = (approximant.grid(), approximant.hypotheses());
        let (decades, settled) = match grid.map().needs_exponential_decay() {
            true => (3.0, 1000_f64.ln()),
            false => (1.0, 10.0),
        };
        let samples = approximant.samples().iter();
        let sizes: Vec<f64> = samples.map(|g| svg::log10(g.midpoint())).collect();
        let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
        let is_large = |size: &f64| *size >= largest - decades;
        let middle = grid.left() as i64;
        let first = sizes.iter().position(is_large).map_or(middle, |i| i as i64) - 1;
        let last = sizes
            .iter()
            .rposition(is_large)
            .map_or(middle - 1, |i| i as i64)
            + 1;
        // Under a double-exponential map, a whole step would lead far beyond.
        let back = if grid.map().is_double() { 0.7 } else { 0.0 };
        let steps = [
            (first - middle) as f64 + back,
            (last - middle) as f64 - back,
        ];
        let [first, last] = steps.map(|s| middle_of(&grid.point(&Ball::from_f64(s, 64))));
        let rest = hypotheses
            .ends()
            .map_or(0.0, |ends| settled / ends.rate().to_f64());
        let (origin, domain) = (hypotheses.origin().to_f64(), grid.domain());
        let reach = |end: f64, own: f64| {
            if end.is_finite() {
                end
            } else {
                own.clamp(-1e299, 1e299)
            }
        };
        let lo = reach(domain.from().to_f64(), first.min(last).min(origin - rest));
        let hi = reach(domain.to().to_f64(), first.max(last).max(origin + rest));
        Self(lo, hi.max(lo + 1e-290)).within(domain)
    }

    fn is_logarithmic(self) -> bool {
        self.0 > 0.0 && self.1 > 1000.0 * self.0
    }

    fn coordinate(self, t: f64) -> f64 {
        if self.is_logarithmic() { t.log10() } else { t }
    }

    fn axis(self, variable: &str) -> Axis {
        let kind = if self.is_logarithmic() {
            Axis::log
        } else {
            Axis::linear
        };
        kind(variable).spanning(self.coordinate(self.0), self.coordinate(self.1))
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
        coordinates
            .map(|x| point(x).clamp(self.0, self.1))
            .collect()
    }
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let domain = args.method.setup()?.interval();
    let range = args
        .range
        .as_deref()
        .map(|text| Range::parse(text.trim(), &domain))
        .transpose()?;
    let approximant = args
        .method
        .build(Approximant::builder(subject.function()))?;
    let range = range.unwrap_or_else(|| Range::settling(&approximant));
    let mut ts = range.points();
    // An end at which the formula jumps has no value, and the curve does without it.
    let outermost = [ts[0], ts[ts.len() - 1]];
    let is_refused = |t: &f64| matches!(approximant.eval(t), Err(certsinc::Error::Point(_)));
    ts.retain(|t| !(outermost.contains(t) && is_refused(t)));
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
        json!({ "bound": report::bound(&approximant.bound()), "file": null }),
        report::place_json(hypotheses),
    ]);
    let text = report::interval_text(&domain)
        + &report::hypotheses_text(hypotheses)
        + &report::grid_text(grid);
    output::print_written(format, &args.output, &text, facts)
}

fn middle_of(ball: &Ball) -> f64 {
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
        .map(|k| middle_of(&grid.node(k, 64)));
    let nodes: Vec<f64> = nodes.filter(|t| (range.0..=range.1).contains(t)).collect();
    let at_nodes = approximant.eval_many(&nodes)?;
    let point = |t: f64, value: &Value| (range.coordinate(t), middle_of(sum(value)));

    let title = subject.title(std::slice::from_ref(approximant.hypotheses()));
    let name = subject.formula().variable();
    let mut panel = Panel::new(title, range.axis(name), Axis::linear(format!("f({name})")));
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
    let name = subject.formula().variable();
    let mut panel = Panel::new(
        title,
        range.axis(name),
        Axis::linear("distance from the sum"),
    );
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
        let error = subject.error_of(approximant, &exact, value)?;
        errors.push((range.coordinate(*t), middle_of(&error)));
    }
    panel.add(
        format!("f({name}) from the formula"),
        Style::Solid,
        svg::GREEN,
        errors,
    );
    Ok(panel)
}
