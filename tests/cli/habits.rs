//! What every subcommand owes its user: help, limits, and quiet on pipes.

use std::process::{Command, Stdio};

use crate::support::{BINARY, run};

#[test]
fn every_subcommand_has_examples_in_its_help() {
    let help = run("--help").text();
    let list = help.split("Commands:\n").nth(1).unwrap().lines();
    let names = list
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    let names: Vec<_> = names
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(names.contains(&"eval") && names.contains(&"completions"));
    let script = run("completions bash").text();
    for name in names.into_iter().filter(|name| *name != "help") {
        let help = run(&format!("{name} --help")).text();
        assert!(help.contains("Examples:"), "{name}");
        assert!(script.contains(name));
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for line in [
        "nodes f2 -n 5000",
        "eval f2 --at 1",
        "completions zsh",
        "domain -o -",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(BINARY);
        command
            .args(line.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{line}"
        );
    }
}

#[test]
fn requests_beyond_the_limits_are_refused() {
    let nested = format!("{}t{}", "(".repeat(50_000), ")".repeat(50_000));
    for formula in ["10^10^10", "sin(10^10^9)", &nested] {
        let outcome = run(&format!("eval {formula} --at 1"));
        assert!(
            matches!(outcome.code, 2 | 3) && outcome.err.len() < 500,
            "{formula:.20}"
        );
    }
    run("eval f2 --at 1 --digits 1000000").fails(3, "digits");
    run("eval f2 --at 1 --digits 5000").fails(3, "fewer digits");
    run("eval f2 --at 1 -n 1000000000000").fails(3, "smaller n");
    run("eval f2 --at 1 --prec 4000000000").fails(3, "bits");
    run("nodes f2 -n 90000000").fails(3, "smaller n");
}

#[test]
fn bad_settings_are_named() {
    run("eval exp(-at) --at 1").fails(2, "^");
    run("eval f2 --at 1 --tol 0").fails(2, "tolerance");
    run("eval f2 --at 1 -n 0").fails(2, "at least 1");
    run("eval f2 --at 1 --K 5 --d pi").fails(2, "below pi");
    run("eval f2 --at 1 --K -1").fails(2, "above 0");
    run("eval f2 --at 1 --digits 3 --tol 1").fails(2, "--tol");
    run("eval f2 --at 1 --digits 30 --prec 53").fails(3, "53 bits");
    run("eval f2").fails(2, "--at");
}
