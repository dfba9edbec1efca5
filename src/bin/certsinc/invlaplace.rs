//! `certsinc invlaplace`.

use std::path::{Path, PathBuf};

use certsinc::rug::float::Round;
use certsinc::{Enclosure, Formula, Integrator, Real, Transformed};
use serde_json::json;

use crate::failure::Outcome;
use crate::output::{Format, Listing};
use crate::quadrature::Tolerances;
use crate::svg::{self, Axis, Panel, Style};
use crate::{at, options, report, scope, subject};

/// The points of the curve in a picture.
const CURVE: u32 = 240;

/// Enclose the inverse Laplace transform f(t) of a formula F(s)
#[derive(clap::Args)]
#[command(override_usage = "certsinc invlaplace <TRANSFORM> --at <T>... [OPTIONS]")]
#[command(
    after_help = "F may have poles, roots, logarithms and delays exp(-a*s). Far out it must be analytic \
and fall like a power of s, in a sector wider than the right half-plane.

Examples:
  certsinc invlaplace '1/sqrt(s^2+1)' --at 1 5 25 --digits 30
  certsinc invlaplace 'exp(-2*s)/(s+1)' --at 0.5:6:1 --plot delay.png"
)]
pub struct Args {
    /// A formula in s
    transform: Option<String>,
    /// The times, above 0, such as 2, 1,2,3 or first:last:step
    #[arg(long, value_name = "T", num_args = 1.., required = true)]
    at: Vec<String>,
    /// Draw the inverse up to the last time, as SVG or PNG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    tolerances: Tolerances,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (subject, texts) = subject::beside_points(args.transform.as_ref(), &args.at)?;
    let (transform, texts) = (subject.formula(), at::expand(texts)?);
    let times = texts.iter().map(|text| options::real("--at", text));
    let times: Vec<Real> = times.collect::<Outcome<_>>()?;
    let values = args
        .tolerances
        .run(transform, |request| request.inverse_laplace(&times))?;
    if let Some(path) = &args.plot {
        draw(path, transform, &times, &values)?;
        if path.as_os_str() == "-" {
            return Ok(());
        }
    }

    let samples: usize = values.iter().map(Transformed::samples).sum();
    let preamble = report::line("transform", scope::definition("F", transform))
        + &report::line(
            "method",
            format!("proved: a turned path, {samples} samples"),
        );
    let facts = json!({ "function": subject.name(), "status": "proved", "samples": samples });
    let listing = Listing {
        format,
        key: "points",
        columns: &["t", "lo", "hi"],
    };
    let row = |((text, t), value): ((&String, &Real), &Transformed)| {
        let cells = || {
            let digits = report::digits_of(value.enclosure().precision()) + report::LONG;
            let (lo, hi) = value.enclosure().to_decimals();
            vec![
                report::number(t, digits, Round::Nearest).into(),
                lo.into(),
                hi.into(),
            ]
        };
        listing.row(|| format!("f({}) = {value}", text.trim()), cells)
    };
    listing.print(
        &preamble,
        &facts,
        texts.iter().zip(&times).zip(&values).map(row),
    )
}

/// The values that were asked for, on a curve through many coarser ones.
fn draw(path: &Path, transform: &Formula, times: &[Real], values: &[Transformed]) -> Outcome {
    let points = |times: &[f64], values: &[Transformed]| -> Vec<(f64, f64)> {
        let heights = values
            .iter()
            .map(|value| value.enclosure().midpoint().to_f64());
        times.iter().copied().zip(heights).collect()
    };
    let asked = points(&times.iter().map(Real::to_f64).collect::<Vec<_>>(), values);
    let (last, size) = asked.iter().fold((0.0_f64, 0.0_f64), |(t, y), p| {
        (t.max(p.0), y.max(p.1.abs()))
    });
    // The offset keeps the curve's points off the ends of delays.
    let dense: Vec<f64> = (1..=CURVE)
        .map(|i| last * (f64::from(i) - 1e-3_f64.sqrt()) / f64::from(CURVE))
        .collect();
    let request = Integrator::new(transform)
        .relative_tolerance(1e-5)
        .tolerance((size * 1e-5).clamp(1e-300, 1e-5));
    let mut panel = Panel::new(
        format!("The inverse of {}", scope::definition("F", transform)),
        Axis::linear("t"),
        Axis::linear("f(t)"),
    );
    panel.add(
        "f(t)",
        Style::Solid,
        svg::BLUE,
        points(&dense, &request.inverse_laplace(&dense)?),
    );
    panel.add("the times asked for", Style::Marks, svg::RED, asked);
    svg::save(path, &[panel])
}
