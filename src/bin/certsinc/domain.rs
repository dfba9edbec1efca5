//! `certsinc domain`.

use std::path::PathBuf;

use certsinc::rug::float::Round;
use certsinc::{Hypotheses, Map, Real};
use num_complex::Complex64;
use serde_json::json;

use crate::failure::Outcome;
use crate::options::{self, SomeMaps};
use crate::output::{self, Format};
use crate::report;
use crate::svg::{self, Axis, Panel, Style};

/// The picture ends at this real part.
const RIGHT: f64 = 6.0;

/// Draw the complex domain on which f must be analytic
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certsinc domain --map both -o domains.svg
  certsinc domain --d 3 -o wide.svg")]
pub struct Args {
    #[command(flatten)]
    maps: SomeMaps,
    /// The half-width of the strip whose image is drawn
    #[arg(long, default_value = "1")]
    d: String,
    /// The SVG file, or - for standard output
    #[arg(short, long, value_name = "OUT.svg")]
    output: PathBuf,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let d = options::real("--d", &args.d)?;
    let mut panels = Vec::new();
    for &map in args.maps.maps {
        // Only the range of d is of interest here.
        Hypotheses::assert(map, 1, 1, 1, &d)?;
        panels.push(panel(map, &d));
    }
    svg::save(&args.output, &panels)?;
    let facts = json!({ "d": report::number(&d, report::LONG, Round::Nearest) });
    output::print_written(format, &args.output, "", facts)
}

/// The image of the line Im ζ = d, from 0 to the right edge of the picture.
fn upper_edge(map: Map, d: f64) -> Vec<(f64, f64)> {
    // Just inside the strip, the principal branches are the right ones.
    let height = d * (1.0 - 1e-9);
    let image = |x: f64| {
        let w = Complex64::new(x, height).exp();
        match map {
            Map::Asinh => (w + (w * w + 1.0).sqrt()).ln(),
            _ => (w + 1.0).ln(),
        }
    };
    // The points crowd round x = 0, where the edge turns sharply if d is near its limit.
    let xs = (-600..=600).map(|i| 12.0 * (f64::from(i) / 600.0).powi(5));
    let mut edge = vec![(0.0, 0.0)];
    edge.extend(
        xs.map(image)
            .take_while(|z| z.re < RIGHT)
            .map(|z| (z.re, z.im)),
    );
    edge.extend(edge.last().map(|&(_, y)| (RIGHT, y)));
    edge
}

fn panel(map: Map, d: &Real) -> Panel {
    let upper = upper_edge(map, d.to_f64());
    let lower = upper.iter().rev().map(|&(x, y)| (x, -y));
    let outline: Vec<_> = lower.chain(upper.iter().copied()).collect();
    let left = upper.iter().map(|point| point.0).fold(0.0, f64::min) - 1.0;
    let top = 1.5 * d.to_f64();
    let formula = match map {
        Map::Asinh => "asinh(exp(w))",
        _ => "log(1+exp(w))",
    };
    let mut panel = Panel::new(
        format!("The map {map}: z = {formula} for |Im w| < {d}"),
        Axis::linear("Re z").spanning(left, RIGHT),
        Axis::linear("Im z").spanning(-top, top),
    );
    let colour = svg::colour_of(map);
    panel.add("domain", Style::Region, colour, outline.clone());
    panel.add("boundary", Style::Solid, colour, outline);
    panel.add(
        "(0, ∞)",
        Style::Dashed,
        svg::GREEN,
        [(0.0, 0.0), (RIGHT, 0.0)],
    );
    panel
}
