//! `certsinc completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Outcome;

/// Print a script that completes this command in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certsinc completions bash > ~/.local/share/bash-completion/completions/certsinc
  certsinc completions fish | source")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    let mut command = crate::Cli::command();
    clap_complete::generate(args.shell, &mut command, "certsinc", &mut script);
    crate::output::print(String::from_utf8_lossy(&script).trim_end())
}
