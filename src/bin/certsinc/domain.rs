//! `certsinc domain`.

use std::f64::consts::PI;
use std::path::PathBuf;

use certsinc::rug::float::Round;
use certsinc::{Domain, Hypotheses, Map, Setup};
use serde_json::json;

use crate::failure::Outcome;
use crate::options::{self, Interval, SomeMaps};
use crate::output::{self, Format};
use crate::report;
use crate::svg::{self, Axis, Panel, Style};

/// The picture of an unbounded interval ends at this |Re u|.
const FAR: f64 = 6.0;
/// The points of a curve on each side of x = 0.
const POINTS: i32 = 1500;

/// Draw the complex domain on which f must be analytic
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certsinc domain --map both -o domains.svg
  certsinc domain --d 3 -o wide.svg
  certsinc domain --from -1 --to 1 --map de-tanh --d 0.5 -o spirals.png")]
pub struct Args {
    #[command(flatten)]
    interval: Interval,
    #[command(flatten)]
    maps: SomeMaps,
    /// The half-width of the strip whose image is drawn
    #[arg(long, default_value = "1")]
    d: String,
    #[arg(short, long, value_name = "FILE", help = svg::HELP)]
    output: PathBuf,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let d = options::real("--d", &args.d)?;
    let mut panels = Vec::new();
    // With no ends given, a map is drawn on its own interval.
    let domain = args
        .interval
        .domain()?
        .or(args.maps.named().map(Domain::of));
    for setup in args
        .maps
        .apply(domain.into_iter().fold(Setup::new(), Setup::domain))
    {
        let maps = if setup.is_open() {
            setup.interval().maps()
        } else {
            vec![setup.one_map()?]
        };
        for map in maps {
            // Only d and the interval are of interest here.
            panels.push(panel(
                &Hypotheses::assert(map, 1, 1, 1, &d)?.on(&setup.interval())?,
            ));
        }
    }
    svg::save(&args.output, &panels)?;
    let facts = json!({ "d": report::number(&d, report::LONG, Round::Nearest) });
    output::print_written(format, &args.output, "", facts)
}

type Point = (f64, f64);

/// The image of the line Im ζ = `height` under the standard map.
fn curve(map: Map, height: f64) -> impl DoubleEndedIterator<Item = Point> + Clone {
    // It ends where |Re y| is 12. The points crowd round x = 0, where it may turn sharply.
    let (end, power) = match map.is_double() {
        true => ((12.0 / (PI / 2.0 * height.cos())).asinh(), 1),
        false => (12.0, 5),
    };
    let xs = (-POINTS..=POINTS).map(move |i| end * (f64::from(i) / f64::from(POINTS)).powi(power));
    xs.map(move |x| map.sketch(x, height))
}

/// The left, right and top of the picture, in the standard variable.
fn window(map: Map, d: f64, edge: impl Iterator<Item = Point>) -> [f64; 3] {
    let own = Domain::of(map);
    let (from, to) = (own.from().to_f64(), own.to().to_f64());
    let (left, top) = edge.fold((0.0, 0.0), |(left, top): Point, (x, y)| {
        (left.min(x), top.max(y))
    });
    match (from.is_finite(), to.is_finite()) {
        (true, true) => {
            let margin = (0.25 - left).min(1.5);
            [-margin, 1.0 + margin, (1.3 * top).clamp(0.35, 2.0)]
        }
        (true, false) if map.needs_exponential_decay() && !map.is_double() => {
            [left - 1.0, FAR, 1.5 * d]
        }
        (true, false) => [(left - 1.0).max(-FAR / 2.0), FAR, 0.6 * FAR],
        _ => [-FAR, FAR, (1.5 * top).min(0.7 * FAR)],
    }
}

fn panel(hypotheses: &Hypotheses) -> Panel {
    let (map, d, domain) = (hypotheses.map(), hypotheses.d(), hypotheses.domain());
    // Just inside the strip, the map is analytic.
    let height = d.to_f64() * (1.0 - 1e-9);
    let [left, right, top] = window(map, height, curve(map, height));
    let (from, to, origin) = (
        domain.from().to_f64(),
        domain.to().to_f64(),
        hypotheses.origin().to_f64(),
    );
    let unit = match (from.is_finite(), to.is_finite()) {
        (true, true) => to - from,
        (false, true) => -1.0,
        _ => 1.0,
    };
    let moved = move |(x, y): Point| (origin + unit * x, unit * y);
    // Out along the upper line, and back along the lower.
    let outline = |height: f64| {
        let lines = curve(map, height).chain([(f64::NAN, f64::NAN)]);
        lines.chain(curve(map, -height).rev())
    };
    let [a, b] = [left, right].map(|x| origin + unit * x);
    let mut panel = Panel::new(
        format!(
            "The map {map}: z = {} for |Im w| < {d}",
            hypotheses.point_formula(&map.formula("w"))
        ),
        Axis::linear("Re z").spanning(a.min(b), a.max(b)),
        Axis::linear("Im z").spanning(-top * unit.abs(), top * unit.abs()),
    );
    let colour = svg::colour_of(map);
    if map.is_double() {
        // The domain winds and covers itself, so lines inside show it better than a filling.
        for (label, part) in [("|Im w| = d/4, d/2, 3d/4", 0.25), ("", 0.5), ("", 0.75)] {
            panel.add(
                label,
                Style::Dotted,
                colour,
                outline(part * height).map(moved),
            );
        }
    } else {
        // The image of a long rectangle, pressed into the picture.
        let side = |x: f64| {
            (-32..=32).map(move |i| map.sketch(x, x.signum() * height * f64::from(-i) / 32.0))
        };
        let rim = curve(map, height)
            .chain(side(12.0))
            .chain(curve(map, -height).rev())
            .chain(side(-12.0));
        let pressed = rim.filter(|(x, _)| x.is_finite()).map(|(x, y)| {
            let excess = (y.abs() / top).max(x / right).max(x / left).max(1.0);
            let is_flat = map.needs_exponential_decay();
            if is_flat {
                (x.clamp(left, right), y)
            } else {
                (x / excess, y / excess)
            }
        });
        panel.add("domain", Style::Region, colour, pressed.map(moved));
    }
    let is_shown = |(x, y): Point| (left..=right).contains(&x) && y.abs() <= top;
    let shown = outline(height).map(|z| {
        if is_shown(z) {
            moved(z)
        } else {
            (f64::NAN, f64::NAN)
        }
    });
    panel.add("boundary", Style::Solid, colour, shown);
    let axis = [(a.min(b).max(from), 0.0), (a.max(b).min(to), 0.0)];
    panel.add(domain.to_string(), Style::Dashed, svg::GREEN, axis);
    panel
}
