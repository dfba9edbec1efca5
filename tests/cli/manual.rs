//! Runs every `console` block of the README and of `docs/`, and compares what it prints.
//!
//! A line that begins with `$ ` is a command for `sh`, continued while it ends in `\`. The lines up
//! to the next command are its standard output and error, where a line `...` stands for any lines.
//! The commands of a page share a scratch folder, in which `examples` and `tests` are the
//! project's. `make manual` writes the real output into the pages.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::support::BINARY;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A shell that remembers the last exit code.
struct Shell {
    folder: tempfile::TempDir,
    code: i32,
}

impl Shell {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for name in ["examples", "tests"] {
            std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.path().join(name))
                .unwrap();
        }
        Self { folder, code: 0 }
    }

    fn run(&mut self, command: &str) -> String {
        let bin = Path::new(BINARY).parent().unwrap().display();
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; (exit {}); {command}", self.code)])
            .env("PATH", format!("{bin}:{}", env::var("PATH").unwrap()))
            .env("LC_ALL", "C")
            .current_dir(self.folder.path())
            .stdin(Stdio::null())
            .output()
            .unwrap();
        self.code = output.status.code().unwrap();
        String::from_utf8(output.stdout).unwrap()
    }
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skip| fits(rest, &printed[skip..])),
        Some((line, rest)) => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

/// The page with the real output of its commands, and a report of each that differs.
fn replay(page: &str) -> (String, Vec<String>) {
    let (mut shell, mut true_page, mut faults) = (Shell::new(), String::new(), Vec::new());
    let (mut lines, mut in_block) = (page.lines().peekable(), false);
    while let Some(line) = lines.next() {
        true_page += &format!("{line}\n");
        if line.starts_with("```") {
            in_block = line == "```console";
        }
        let Some(mut command) = line
            .strip_prefix("$ ")
            .filter(|_| in_block)
            .map(str::to_owned)
        else {
            continue;
        };
        while command.ends_with('\\') {
            let more = lines.next().unwrap();
            true_page += &format!("{more}\n");
            command += &format!("\n{more}");
        }
        let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
        let shown: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let output = shell.run(&command);
        let printed: Vec<&str> = output.lines().map(str::trim_end).collect();
        let same = fits(&shown, &printed);
        if !same {
            faults.push(format!("$ {command}\n{output}"));
        }
        for line in if same { shown } else { printed } {
            true_page += &format!("{line}\n");
        }
    }
    (true_page, faults)
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let folder = |name| fs::read_dir(Path::new(ROOT).join(name)).unwrap();
    let docs = folder("docs").chain(folder("docs/proofs"));
    let mut pages: Vec<PathBuf> = docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(Path::new(ROOT).join("README.md"));
    let mut report = String::new();
    for path in pages {
        let (true_page, faults) = replay(&fs::read_to_string(&path).unwrap());
        if !faults.is_empty() && env::var_os("UPDATE_MANUAL").is_some() {
            fs::write(&path, true_page).unwrap();
            continue;
        }
        for fault in faults {
            report += &format!("{} does not show this:\n{fault}\n", path.display());
        }
    }
    assert!(
        report.is_empty(),
        "{report}If that is right, run `make manual`."
    );
}

#[test]
fn a_wrong_page_is_noticed() {
    let page = |shown: &str| {
        format!("```console\n$ echo a; \\\n  echo b; false\n{shown}$ echo $?\n1\n```\n")
    };
    for shown in ["a\nb\n", "...\nb\n"] {
        assert_eq!(replay(&page(shown)), (page(shown), vec![]));
    }
    let (mended, faults) = replay(&page("...\na\n"));
    assert_eq!((mended, faults.len()), (page("a\nb\n"), 1));
}
