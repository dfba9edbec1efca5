//! `certsinc integrate`.

use std::path::PathBuf;

use certsinc::{Ball, Enclosure, Integral, Integrator, Piece, PiecewiseIntegral, Quadrature};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::{self, Format};
use crate::quadrature::{self, Job, Settings, Solved};
use crate::subject::{self, Subject};
use crate::{integrand, report, svg};

/// Enclose an integral over any interval
#[derive(clap::Args)]
#[command(
    after_help = "Singular points, kinks, jumps and oscillating tails need no hint.

Examples:
  certsinc integrate 'log(cos(x))' --from 0 --to pi/2 --digits 50
  certsinc integrate 'sin(x)/x' --from -inf --to inf
  certsinc integrate 'exp(-x^2)' --from 20 --rtol 1e-30"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    /// Draw the integrand with its pieces and their rules, as SVG or PNG
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

impl Job for Args {
    type OnGrid = Integral;
    type InPieces = PiecewiseIntegral;

    fn needs_pieces(&self) -> Option<&'static str> {
        self.plot.as_ref().map(|_| "--plot")
    }

    fn on_grid(&self, request: Quadrature) -> certsinc::Result<Integral> {
        request.integral()
    }

    fn in_pieces(&self, request: Integrator) -> certsinc::Result<PiecewiseIntegral> {
        request.integral()
    }

    fn values(solved: &Solved<Integral, PiecewiseIntegral>) -> Vec<&Ball> {
        vec![match solved {
            Solved::OnGrid(integral) => integral.enclosure(),
            Solved::InPieces(integral) => integral.enclosure(),
        }]
    }
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let (solved, limits) = (args.settings.solve(&subject, args)?, &args.settings.limits);
    let value = Args::values(&solved)[0];
    let (method, fields) = match &solved {
        Solved::OnGrid(integral) => {
            let (hypotheses, grid) = (integral.hypotheses(), integral.grid());
            report::warn_if_conditional(format, hypotheses);
            let mut fields =
                report::merged([report::grid_json(hypotheses, grid, 0), limits.json()?]);
            // In CSV the hypotheses have a column of that name.
            if format != Format::Csv {
                fields["status"] = hypotheses.status().to_string().into();
            }
            (
                report::hypotheses_text(hypotheses) + &report::grid_text(grid),
                fields,
            )
        }
        Solved::InPieces(integral) => {
            if let Some(path) = &args.plot {
                svg::save(
                    path,
                    &[integrand::panel(
                        subject.formula(),
                        &subject.definition(),
                        integral,
                    )],
                )?;
                if path.as_os_str() == "-" {
                    return Ok(());
                }
            }
            let own =
                json!({ "status": integral.status().to_string(), "samples": integral.samples() });
            let mut fields = report::merged([limits.json()?, own, quadrature::no_grid()]);
            if format == Format::Json {
                let digits = report::digits_of(value.precision()) + report::LONG;
                fields["pieces"] = integral
                    .pieces()
                    .iter()
                    .map(|piece| piece_json(piece, digits))
                    .collect();
            }
            let count = integral.pieces().len();
            let summary = format!(
                "{}: {count} piece{}, {} samples",
                integral.status(),
                if count == 1 { "" } else { "s" },
                integral.samples()
            );
            (limits.text()? + &report::line("method", summary), fields)
        }
    };
    let text = format!(
        "{}{method}\nintegral = {value}",
        report::line("function", subject.definition())
    );
    let (lo, hi) = value.to_decimals();
    let first = json!({ "lo": lo, "hi": hi, "function": subject.name() });
    output::print_record(format, &text, &report::merged([first, fields]))
}

fn piece_json(piece: &Piece, digits: usize) -> Value {
    let (lo, hi) = piece.enclosure().to_decimals();
    json!({
        "from": quadrature::endpoint_text(piece.from(), digits),
        "to": quadrature::endpoint_text(piece.to(), digits),
        "rule": piece.rule().to_string(),
        "samples": piece.samples(),
        "lo": lo,
        "hi": hi,
    })
}
