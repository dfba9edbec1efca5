//! The `certsinc` command: a thin layer over the library. `docs/command.md` is its manual.

mod antiderivative;
mod at;
mod check;
mod completions;
mod converge;
mod domain;
mod eval;
mod failure;
mod files;
mod integrand;
mod integrate;
mod invlaplace;
mod laplace;
mod lookup;
mod minus;
mod nodes;
mod options;
mod output;
mod plot;
mod points;
mod progress;
mod prove;
mod quadrature;
mod report;
mod sampled;
mod scope;
mod subject;
mod svg;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use output::Format;

/// Verified numerics: intervals that provably hold an integral, a transform or a value
#[derive(Parser)]
#[command(name = "certsinc", version, max_term_width = 100, after_help = HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How results are written; text is for people
    #[arg(long, global = true, value_enum, default_value_t, ignore_case = true)]
    #[arg(help_heading = "Output")]
    format: Format,
    #[command(flatten)]
    definitions: scope::Definitions,
}

const HELP: &str = "Examples:
  certsinc integrate 'log(cos(x))' --from 0 --to pi/2 --digits 50
  certsinc integrate 'sin(x)/x' --from -inf --to inf
  certsinc invlaplace '1/sqrt(s^2+1)' --at 5
  certsinc eval 'asin(x)' --from -1 --to 1 --at 0.5 --digits 100
  certsinc converge f2 --map both --plot f2.svg

Formulas have one variable, such as t or x, with + - * / ^, pi, e, and functions such as exp, log,
sqrt, sin and atan. Every real number may be a constant formula, such as pi/2. The interval is (0, ∞)
unless --from or --to says otherwise.

Exit codes: 0 done; 1 the answer is no; 2 bad input; 3 undecided, or a limit was reached.";

#[derive(Subcommand)]
enum Command {
    Eval(eval::Args),
    Integrate(integrate::Args),
    Antiderivative(antiderivative::Args),
    Laplace(laplace::Args),
    Invlaplace(invlaplace::Args),
    Prove(prove::Args),
    Nodes(nodes::Args),
    Converge(converge::Args),
    Plot(plot::Args),
    Domain(domain::Args),
    Check(check::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    run(std::env::args_os())
}

/// Runs the command line, whose first word is the program's name. The Python package calls it too.
pub fn run(arguments: impl Iterator<Item = OsString>) -> ExitCode {
    let Cli {
        command,
        format,
        definitions,
    } = Cli::parse_from(minus::shield(arguments));
    if let Err(failure) = definitions.install() {
        return failure.report();
    }
    let outcome = match command {
        Command::Eval(args) => eval::run(&args, format),
        Command::Integrate(args) => integrate::run(&args, format),
        Command::Antiderivative(args) => antiderivative::run(&args, format),
        Command::Laplace(args) => laplace::run(&args, format),
        Command::Invlaplace(args) => invlaplace::run(&args, format),
        Command::Prove(args) => prove::run(&args, format),
        Command::Nodes(args) => nodes::run(&args, format),
        Command::Converge(args) => converge::run(&args, format),
        Command::Plot(args) => plot::run(&args, format),
        Command::Domain(args) => domain::run(&args, format),
        Command::Check(args) => check::run(&args, format),
        Command::Completions(args) => completions::run(&args),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
