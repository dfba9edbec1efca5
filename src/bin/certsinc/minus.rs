//! Formulas and numbers that begin with a minus sign.

use std::ffi::OsString;

/// Puts a space before each argument like `-t*exp(-t)` or `-1/2`, so that clap takes it for a value.
///
/// clap's own setting for this would let `--at` swallow the flags that follow it.
pub fn shield(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    const TAKE_NO_FORMULA: [&str; 6] =
        ["-o", "--output", "--plot", "--points", "--samples", "--run"];
    let mut shielded: Vec<OsString> = Vec::new();
    let mut flags_ended = false;
    for argument in arguments {
        let draws = shielded
            .iter()
            .any(|word| word == "plot" || word == "domain");
        let previous = shielded.last().and_then(|previous| previous.to_str());
        let verbatim = flags_ended || previous.is_some_and(|p| TAKE_NO_FORMULA.contains(&p));
        // `--to -h` is a limit, where `h` is a parameter.
        let is_value = matches!(previous, Some("--from" | "--to")) && argument.len() == 2;
        flags_ended |= argument == "--";
        shielded.push(match argument.to_str() {
            Some(text) if !verbatim && (is_value || is_negated(text, draws)) => {
                format!(" {text}").into()
            }
            _ => argument,
        });
    }
    shielded
}

/// Whether text that begins with `-o` is `-oo`, or has a name such as `omega` or `o` in a formula.
fn is_formula(text: &str) -> bool {
    text == "-oo" || text.starts_with("-omega") || text.contains(['(', '*', '^'])
}

/// `draws` says whether the subcommand may have the flag `-o`.
fn is_negated(text: &str, draws: bool) -> bool {
    match text.as_bytes() {
        [b'-'] | [b'-', b'n' | b'o' | b'h' | b'V'] => false,
        // A short flag may have its value attached, as in `-n20` and `-oplot.svg`.
        [b'-', b'n', b'=' | b'0'..=b'9', ..] => false,
        [b'-', b'o', ..] if draws => !text.contains('.') && is_formula(text),
        [b'-', b'-', rest @ ..] => {
            let name = rest.split(|&b| b == b'=').next().unwrap_or_default();
            name == b"t" || !name.iter().all(|b| b.is_ascii_alphabetic() || *b == b'-')
        }
        [b'-', ..] => true,
        _ => false,
    }
}
