//! The error for a formula that cannot be read.

use std::fmt;

/// A formula that cannot be read. It prints the cause, the likely meaning, and the place:
///
/// ```text
/// unknown name `at`: did you mean `a*t`?
///   exp(-at)
///        ^
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct SyntaxError {
    message: String,
    position: usize,
    excerpt: String,
    caret: usize,
}

/// How many characters an error shows on each side of its place.
const WINDOW: usize = 36;

impl SyntaxError {
    pub(crate) fn new(text: &str, position: usize, message: String) -> Self {
        let skipped = position.saturating_sub(WINDOW);
        let shown = position - skipped + WINDOW;
        let lead = if skipped > 0 { "..." } else { "" };
        let mut rest = text.chars().skip(skipped);
        let mut excerpt = String::from(lead);
        excerpt.extend(rest.by_ref().take(shown).map(printable));
        if rest.next().is_some() {
            excerpt.push_str("...");
        }
        Self {
            message,
            position,
            excerpt,
            caret: lead.len() + position - skipped,
        }
    }

    /// The number of characters that precede the fault.
    pub fn position(&self) -> usize {
        self.position
    }
}

/// Keeps the caret aligned, and escape sequences away from the terminal.
fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() => ' ',
        '\\' | '\'' | '"' => character,
        _ if character.escape_debug().len() > 1 => '?',
        _ => character,
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indent = " ".repeat(self.caret);
        write!(f, "{}\n  {}\n  {indent}^", self.message, self.excerpt)
    }
}
