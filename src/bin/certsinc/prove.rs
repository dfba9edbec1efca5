//! `certsinc prove`.

use certsinc::rug::float::Round;
use certsinc::{Error, ErrorKind, Hypotheses, Real};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::options::{AnyMap, Constants, Interval};
use crate::output::{self, Format};
use crate::progress::Progress;
use crate::report;
use crate::subject::{self, Subject};

/// Prove the theorem's hypotheses for a function, and find the constants that are not given
#[derive(clap::Args)]
#[command(
    after_help = "The status is proved (exit code 0), refuted (1) or unknown (3).

Examples:
  certsinc prove 'sqrt(t)/(exp(t-2)+1)'
  certsinc prove '1/(1+x^2)' --from -inf --to inf
  certsinc prove f2 --alpha 1/2 --beta 1 --d 3
  certsinc prove 't*exp(-t)' --K 2 --alpha 1 --beta 1/2 --d 1 --format json"
)]
pub struct Args {
    #[arg(help = subject::HELP)]
    function: String,
    /// Seek the constants that `integrate` uses: alpha may be above -1, and nothing is taken out
    #[arg(long)]
    integral: bool,
    #[command(flatten)]
    interval: Interval,
    #[command(flatten)]
    map: AnyMap,
    #[command(flatten)]
    constants: Constants,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let subject = Subject::parse(&args.function)?;
    let setup = args.map.apply(args.interval.setup(&args.constants)?);
    let (given, domain) = (setup.given(Some(subject.function())), setup.interval());
    let outcome = {
        let _progress = Progress::spinner("Proving");
        let prover = subject.prover(&setup);
        if args.integral {
            prover.for_integral().prove()
        } else {
            prover.prove()
        }
    };
    let name = |map: &str| json!({ "function": subject.name(), "map": map });
    let heading = report::line("function", subject.definition()) + &report::interval_text(&domain);
    match outcome {
        Ok(hypotheses) => {
            let text = heading + &proof_text(&hypotheses);
            let words = json!({ "reason": null, "statement": hypotheses.statement() });
            let fields = report::merged([
                name(hypotheses.map().name()),
                report::hypotheses_json(&hypotheses),
                words,
                report::place_json(&hypotheses),
            ]);
            output::print_record(format, &text, &fields)
        }
        Err(error) if error.kind() == ErrorKind::BadInput => Err(error.into()),
        Err(error) => {
            let status = match error.kind() {
                ErrorKind::Refuted => "refuted",
                _ => "unknown",
            };
            let map = if setup.is_open() {
                "auto"
            } else {
                setup.one_map()?.name()
            };
            let text = heading + &failure_text(status, map, &given);
            let fields = report::merged([
                name(map),
                failure_json(status, &given, &error),
                report::interval_json(&domain, None),
            ]);
            // A closed pipe must not turn this answer into exit code 0.
            let _ = output::print_record(format, text.trim_end(), &fields);
            Err(error.into())
        }
    }
}

fn proof_text(hypotheses: &Hypotheses) -> String {
    format!(
        "{}\n{}",
        report::hypotheses_text(hypotheses),
        hypotheses.statement()
    )
}

const NAMES: [&str; 4] = ["K", "alpha", "beta", "d"];

fn failure_text(status: &str, map: &str, given: &[Option<Real>; 4]) -> String {
    let show = |(name, x): (&&str, &Option<Real>)| Some(format!("{name} = {}, ", x.as_ref()?));
    let constants: String = NAMES.iter().zip(given).filter_map(show).collect();
    report::line("constants", format!("{status}: {constants}map {map}"))
}

/// The fields of `hypotheses`, with null for what is not known.
fn failure_json(status: &str, given: &[Option<Real>; 4], error: &Error) -> Value {
    let mut fields = json!({ "status": status });
    for (name, x) in NAMES.iter().zip(given) {
        fields[name] = json!(
            x.as_ref()
                .map(|x| report::number(x, report::LONG, Round::Nearest))
        );
    }
    fields["scale"] = json!(given[1..].iter().any(Option::is_some).then_some("1"));
    let reason = match error {
        Error::Refuted(reason) | Error::Unproved(reason) => reason.clone(),
        other => other.to_string(),
    };
    report::merged([
        fields,
        json!({ "ends": null, "reason": reason, "statement": null }),
    ])
}
