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
        let previous = shielded.last().and_then(|previous| previous.to_str());
        let verbatim = flags_ended || previous.is_some_and(|p| TAKE_NO_FORMULA.contains(&p));
        flags_ended |= argument == "--";
        shielded.push(match argument.to_str() {
            Some(text) if !verbatim && is_negated(text) => format!(" {text}").into(),
            _ => argument,
        });
    }
    shielded
}

fn is_negated(text: &str) -> bool {
    match text.as_bytes() {
        // No name in a formula begins with the letter of a short flag.
        [b'-'] | [b'-', b'n' | b'o' | b'h' | b'V', ..] => false,
        [b'-', b'-', rest @ ..] => {
            let name = rest.split(|&b| b == b'=').next().unwrap_or_default();
            name == b"t" || !name.iter().all(|b| b.is_ascii_alphabetic() || *b == b'-')
        }
        [b'-', letter] if letter.is_ascii_alphabetic() => matches!(letter, b't' | b'e' | b'x'),
        [b'-', ..] => true,
        _ => false,
    }
}
