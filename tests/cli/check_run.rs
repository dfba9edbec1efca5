//! `check --run`, on the C example and on commands that misbehave.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use crate::check::verdict;
use crate::support::{BINARY, Run};

fn check(folder: &Path, text: &str, flags: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(["check", "f2", "-n", "21", "--format", "json", "--run", text]);
    command.args(flags.split_whitespace()).current_dir(folder);
    command
}

fn run_in(folder: &Path, text: &str, flags: &str) -> Run {
    let output = check(folder, text, flags).output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Builds the example as `my code`, with one piece of its text replaced.
fn compile(folder: &Path, old: &str, new: &str) {
    let source = include_str!("../../examples/sinc.c");
    assert!(source.contains(old));
    fs::write(folder.join("code.c"), source.replace(old, new)).unwrap();
    let mut cc = Command::new("cc");
    cc.args(["-O2", "-o", "my code", "code.c", "-lm"]);
    assert!(cc.current_dir(folder).status().unwrap().success());
}

/// Whether the process that wrote its number to the file `pid` still runs.
fn is_alive(folder: &Path) -> bool {
    let pid = fs::read_to_string(folder.join("pid")).unwrap();
    let mut probe = Command::new("sh");
    probe.args(["-c", &format!("kill -0 {}", pid.trim())]);
    probe.stderr(Stdio::null()).status().unwrap().success()
}

#[test]
fn the_c_example_passes() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    compile(folder, "", "");
    let result = verdict(run_in(folder, "tee asked | './my code' 21; echo", ""));
    let asked = fs::read_to_string(folder.join("asked")).unwrap();
    let asked: Vec<f64> = asked.lines().map(|t| t.parse().unwrap()).collect();
    assert!(result["verdict"] == "pass" && result["rows"] == asked.len());
    assert!((-50..=50).all(|i| asked.contains(&2f64.powi(i))));

    // Its output is more than the pipes hold, and it talks on standard error.
    let points: String = (1..=5000).map(|i| format!("{i}e-3\n")).collect();
    fs::write(folder.join("points"), points).unwrap();
    let text = "yes busy | head -n 100000 >&2; './my code' 21";
    let result = verdict(run_in(folder, text, "--points points"));
    assert!(result["verdict"] == "pass" && result["rows"] == 5000);
}

#[test]
fn bugs_in_the_c_example_are_named() {
    let folder = tempfile::tempdir().unwrap();
    for (old, new, diagnosis) in [
        ("k <= N", "k < N", "limit-off-by-one"),
        ("ceil(mu / BETA", "floor(mu / BETA", "limit-off-by-one"),
        ("t + log(-expm1(-t))", "log(expm1(t))", "non-finite"),
        ("y == 0 ? 1 : ", "", "non-finite"),
        ("double s =", "float s =", "single-precision"),
        ("(mu * n)", "n", "wrong-step"),
        ("PI = 3.14159265358979323846", "PI = 3.14159", "wrong-sinc"),
    ] {
        compile(folder.path(), old, new);
        let result = verdict(run_in(folder.path(), "'./my code' 21", ""));
        assert_eq!(
            result["diagnosis"], diagnosis,
            "{new}: {}",
            result["explanation"]
        );
    }
}

#[test]
fn a_command_that_answers_nonsense_fails() {
    for (answer, diagnosis) in [("0", "wrong-output"), ("$t", "unknown"), ("", "non-finite")] {
        let text = format!("while read t; do echo {answer}; done");
        let result = verdict(run_in(Path::new("."), &text, ""));
        assert_eq!(result["diagnosis"], diagnosis);
    }
}

#[test]
fn a_command_that_misbehaves_gets_a_clear_message() {
    for (text, code, phrase) in [
        ("no-such-command-here", 2, "not found"),
        (
            "ulimit -c 0; head -n 3; kill -SEGV $$",
            2,
            "SIGSEGV, after 3 of",
        ),
        (
            "cat; echo the reason >&2; exit 4",
            2,
            "exit code 4, after all",
        ),
        ("echo the reason >&2; exit 4", 2, "\n  the reason"),
        ("head -n 5", 2, "stopped early, after 5 of"),
        ("true", 2, "stopped early, after 0 of"),
        ("yes 0.5", 2, "more lines than"),
        ("yes ''", 2, "more lines than"),
        ("cat; echo 1", 2, "more lines than"),
        ("yes | tr -d '\\n'", 2, "is longer than"),
        ("echo Welcome; cat", 2, "`Welcome`, and not a number"),
        ("printf '\\377\\033[2J\\n'", 2, "not a number"),
    ] {
        run_in(Path::new("."), text, "").fails(code, phrase);
    }
    for text in [
        "sleep 600",
        "cat; sleep 600",
        "exec >&-; sleep 600",
        "yes >&2",
    ] {
        run_in(Path::new("."), text, "--timeout 0.3").fails(3, "timed out");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_outlives_the_check() {
    let escaped =
        "setsid sh -c 'sleep 600 & echo $! > pid; wait' & until [ -s pid ]; do sleep 0.01; done";
    for (text, code) in [
        ("trap '' TERM; sleep 600 & echo $! > pid; wait", 3),
        ("sleep 600 & echo $! > pid; cat", 1),
        ("sleep 600 & echo $! > pid", 2),
        ("sleep 600 & echo $! > pid; yes", 2),
        (&format!("{escaped}; cat"), 1),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let flags = if code == 3 { "--timeout 2" } else { "" };
        let run = run_in(folder.path(), text, flags);
        assert!(
            run.code == code && !is_alive(folder.path()),
            "{text}: {}",
            run.err
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_ends_the_command_too() {
    use std::os::unix::process::ExitStatusExt;

    let folder = tempfile::tempdir().unwrap();
    let text = "sleep 600 & echo $! > new; mv new pid; wait";
    let mut child = check(folder.path(), text, "").spawn().unwrap();
    while !folder.path().join("pid").exists() {
        assert!(child.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(10));
    }
    assert!(is_alive(folder.path()));
    let kill = format!("kill -TERM {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(!is_alive(folder.path()));
}
