//! `certsinc integrate`.

use serde_json::json;

use crate::failure::Outcome;
use crate::output::{self, Format};
use crate::quadrature::Settings;
use crate::report;
use crate::subject::{self, Subject};

/// Enclose the integral of f(t) over (0, ∞)
#[derive(clap::Args)]
#[command(after_help = "f may be unbounded at 0: any alpha above -1 will do.

Examples:
  certsinc integrate 't^3/expm1(t)' --digits 50
  certsinc integrate 't^(-0.95)*exp(-t)' --format json")]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let integral = args.settings.run(&subject, |request| request.integral())?;
    let (hypotheses, grid) = (integral.hypotheses(), integral.grid());
    let text = [
        report::line("function", subject.definition()),
        report::hypotheses_text(hypotheses),
        report::grid_text(grid),
        format!("\nintegral = {integral}"),
    ];
    let (lo, hi) = integral.enclosure().to_decimals();
    let fields = report::merged([
        json!({ "lo": lo, "hi": hi, "function": subject.name() }),
        report::grid_json(hypotheses, grid, 0),
    ]);
    report::warn_if_conditional(format, hypotheses);
    output::print_record(format, &text.concat(), &fields)
}
