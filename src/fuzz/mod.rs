//! Seeded fuzzing of the two readers of users' text. `make fuzz` runs it at length.

mod formulas;
mod tables;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// One of the `seeds`, after a few edits that insert `words`, arbitrary bytes or its own parts.
fn damaged(
    seeds: impl Strategy<Value = Vec<u8>>,
    words: &'static [&'static str],
) -> impl Strategy<Value = Vec<u8>> {
    let edit = (0..10_u8, any::<[Index; 2]>(), select(words), any::<u8>());
    (seeds, vec(edit, 0..5)).prop_map(|(mut text, edits)| {
        for (kind, [first, second], word, byte) in edits {
            let at = first.index(text.len() + 1);
            let end = at + second.index((text.len() - at).min(12) + 1);
            let (removed, inserted) = match kind {
                0..4 => (at..at, word.into()),
                4..6 => (at..end, word.into()),
                6 => (at..end, Vec::new()),
                7 => (at..at, vec![byte]),
                8 => (at..at, text[at..end].to_vec()),
                _ => (at..at, word.repeat(byte.into()).into()),
            };
            text.splice(removed, inserted);
        }
        text
    })
}

/// Whether a message can go to a terminal as it is.
fn is_plain(message: &str) -> bool {
    message.len() < 2000 && !message.contains(|c: char| c.is_control() && c != '\n')
}
