//! `certsinc laplace`.

use certsinc::rug::float::Round;
use certsinc::{Ball, Enclosure, Real};
use serde_json::json;

use crate::failure::Outcome;
use crate::output::{Format, Listing};
use crate::quadrature::Settings;
use crate::{options, report, subject};

/// Enclose the Laplace transform, the integral of f(t) exp(-st), at real s
#[derive(clap::Args)]
#[command(override_usage = "certsinc laplace <FUNCTION> --at <S>... [OPTIONS]")]
#[command(
    after_help = "The product must decay exponentially, but f itself need not. Constants that \
are given describe f, and serve for s > -beta.

Examples:
  certsinc laplace 'sin(t)' --at 1 2 3 --digits 30
  certsinc laplace 't*exp(-t)' --at -1/2"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: Option<String>,
    /// The points
    #[arg(long, value_name = "S", num_args = 1.., required = true)]
    at: Vec<String>,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (subject, texts) = subject::beside_points(args.function.as_ref(), &args.at)?;
    let points = texts.iter().map(|text| options::real("--at", text));
    let points: Vec<Real> = points.collect::<Outcome<_>>()?;
    let transform = args
        .settings
        .run(&subject, |request| request.laplace(&points))?;
    let (hypotheses, grid, least) = (
        transform.hypotheses(),
        transform.grid(),
        transform.least_point(),
    );

    let preamble = [
        report::line("function", subject.definition()),
        report::hypotheses_text_for(hypotheses, "f(t)*exp(-s0*t)"),
        report::line("", format!("with s0 = {least}; they serve every s ≥ s0")),
        report::grid_text(grid),
    ];
    let facts = report::merged([
        json!({ "function": subject.name() }),
        report::grid_json(hypotheses, grid, 0),
        json!({ "s0": report::number(least, report::LONG, Round::Nearest) }),
    ]);
    let listing = Listing {
        format,
        key: "points",
        columns: &["s", "lo", "hi"],
    };
    let row = |((text, s), value): ((&String, &Real), &Ball)| {
        let cells = || {
            let digits = report::digits_of(value.precision()) + report::LONG;
            let (lo, hi) = value.to_decimals();
            vec![
                report::number(s, digits, Round::Nearest).into(),
                lo.into(),
                hi.into(),
            ]
        };
        listing.row(|| format!("L({}) = {value}", text.trim()), cells)
    };
    report::warn_if_conditional(format, hypotheses);
    let rows = texts.iter().zip(&points).zip(transform.values()).map(row);
    listing.print(&preamble.concat(), &facts, rows)
}
