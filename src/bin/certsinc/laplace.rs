//! `certsinc laplace`.

use certsinc::rug::float::Round;
use certsinc::{Ball, ComplexPoint, Enclosure, Integrator, Laplace, Quadrature, Real, Transformed};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::output::{Format, Listing};
use crate::quadrature::{self, Job, Settings, Solved};
use crate::{at, report, scope, subject};

/// Enclose the Laplace transform, the integral of f(t) exp(-st), at real or complex s
#[derive(clap::Args)]
#[command(override_usage = "certsinc laplace <FUNCTION> --at <S>... [OPTIONS]")]
#[command(
    after_help = "At an imaginary s it is a Fourier transform. Constants that are given describe f, \
and serve for s > -beta.

Examples:
  certsinc laplace 'sin(t)' --at 1 2 3 --digits 30
  certsinc laplace '1/sqrt(t)' --at 1+2i 1e6i
  certsinc laplace '1/(1+t^2)' --from -inf --at 3i"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: Option<String>,
    /// The points, such as 2, 1+2i, 1,2,3 or first:last:step
    #[arg(long, value_name = "S", num_args = 1.., required = true)]
    at: Vec<String>,
    #[command(flatten)]
    settings: Settings,
}

struct Points(Vec<ComplexPoint>);

impl Points {
    fn are_real(&self) -> bool {
        self.0.iter().all(ComplexPoint::is_real)
    }
}

impl Job for Points {
    type OnGrid = Laplace;
    type InPieces = Vec<Transformed>;

    fn needs_pieces(&self) -> Option<&'static str> {
        (!self.are_real()).then_some("a complex point")
    }

    fn on_grid(&self, request: Quadrature) -> certsinc::Result<Laplace> {
        let points: Vec<Real> = self.0.iter().map(|s| s.re().clone()).collect();
        request.laplace(&points)
    }

    fn in_pieces(&self, request: Integrator) -> certsinc::Result<Vec<Transformed>> {
        request.laplace(&self.0)
    }

    fn values(solved: &Solved<Laplace, Vec<Transformed>>) -> Vec<&Ball> {
        match solved {
            Solved::OnGrid(transform) => transform.values().iter().collect(),
            Solved::InPieces(values) => values.iter().map(Transformed::enclosure).collect(),
        }
    }
}

fn point(text: &str) -> certsinc::Result<ComplexPoint> {
    ComplexPoint::parse(text.trim(), scope::parameters())
}

/// The text and the fields that say what a transform on one grid rests on.
fn grid_facts(transform: &Laplace, name: &str) -> (String, Value) {
    let (hypotheses, grid, least) = (
        transform.hypotheses(),
        transform.grid(),
        transform.least_point(),
    );
    let reach = if transform.serves_larger_points() {
        "; they serve every s ≥ s0"
    } else {
        ""
    };
    let text = [
        report::hypotheses_text_for(hypotheses, &format!("f({name})*exp(-s0*{name})")),
        report::line("", format!("with s0 = {least}{reach}")),
        report::grid_text(grid),
    ];
    let own = json!({
        // Where this rounds, the constants serve every larger s.
    "s0": report::number(least, report::LONG, Round::Up),
        "status": hypotheses.status().to_string(),
    });
    (
        text.concat(),
        report::merged([report::grid_json(hypotheses, grid, 0), own]),
    )
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (subject, texts) = subject::beside_points(args.function.as_ref(), &args.at)?;
    let texts = at::expand(texts)?;
    let read = |text: &String| point(text).map_err(|error| Failure::from(error).within("--at"));
    let points = Points(texts.iter().map(read).collect::<Outcome<_>>()?);
    let (solved, limits) = (
        args.settings.solve(&subject, &points)?,
        &args.settings.limits,
    );

    let (method, fields) = match &solved {
        Solved::OnGrid(transform) => {
            report::warn_if_conditional(format, transform.hypotheses());
            grid_facts(transform, subject.formula().variable())
        }
        Solved::InPieces(values) => {
            let samples: usize = values.iter().map(Transformed::samples).sum();
            let own = json!({ "s0": null, "status": "proved", "samples": samples });
            let method = report::line("method", format!("proved: pieces, {samples} samples"));
            (
                limits.text()? + &method,
                report::merged([quadrature::no_grid(), own]),
            )
        }
    };
    let is_real = points.are_real();
    let listing = Listing {
        format,
        key: "points",
        columns: &["s", "lo", "hi", "im_lo", "im_hi"][..if is_real { 3 } else { 5 }],
    };
    let zero = Ball::from_f64(0.0, 53);
    let row = |(i, re): (usize, &Ball)| {
        let (text, s) = (texts[i].trim(), &points.0[i]);
        let im = match &solved {
            Solved::InPieces(values) => values[i].imaginary(),
            Solved::OnGrid(_) => None,
        };
        let cells = || {
            let digits = report::digits_of(re.precision()) + report::LONG;
            let s = if is_real {
                report::number(s.re(), digits, Round::Nearest)
            } else {
                text.to_owned()
            };
            let ((lo, hi), (im_lo, im_hi)) = (re.to_decimals(), im.unwrap_or(&zero).to_decimals());
            [s, lo, hi, im_lo, im_hi]
                .into_iter()
                .take(listing.columns.len())
                .map(Value::from)
                .collect()
        };
        let imaginary = || im.map_or_else(String::new, |im| format!(" + {im}i"));
        listing.row(|| format!("L({text}) = {re}{}", imaginary()), cells)
    };
    let preamble = report::line("function", subject.definition()) + &method;
    let facts = report::merged([
        json!({ "function": subject.name() }),
        fields,
        limits.json()?,
    ]);
    listing.print(
        &preamble,
        &facts,
        Points::values(&solved).into_iter().enumerate().map(row),
    )
}
