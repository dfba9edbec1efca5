//! Bytes to lines of text: encodings, line endings and comments.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::cell::is_spreadsheet_error;
use super::{Error, MAX_LINE_BYTES};

/// A line that is not blank.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) number: u64,
    /// For a comment, what follows its mark. Otherwise, what precedes any trailing comment.
    pub(super) text: String,
    pub(super) is_comment: bool,
}

type Decoded<R> = DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>;

/// The lines of an input.
pub(super) struct Lines<R> {
    input: BufReader<Decoded<R>>,
    count: u64,
    after_return: bool,
}

impl<R: Read> Lines<R> {
    pub(super) fn new(mut input: R) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(2).read_to_end(&mut start)?;
        // UTF-16 without a byte-order mark shows in the zero half of an ASCII character.
        let unmarked = match start[..] {
            [1..=127, 0] => Some(UTF_16LE),
            [0, 1..=127] => Some(UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .build(Cursor::new(start).chain(input));
        Ok(Self {
            input: BufReader::with_capacity(1 << 16, decoded),
            count: 0,
            after_return: false,
        })
    }

    /// The next line that is not blank.
    pub(super) fn next(&mut self) -> Result<Option<Line>, Error> {
        while let Some(bytes) = self.next_bytes()? {
            // Numbers are ASCII in every legacy code page, so the choice among them affects only
            // titles and remarks.
            let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                text.into_owned()
            });
            // Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
            text.retain(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\x1a'));
            if !text.trim().is_empty() {
                return Ok(Some(classify(self.count, text)));
            }
        }
        Ok(None)
    }

    fn next_bytes(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let line = self.count + 1;
        let mut bytes = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if buffer.is_empty() {
                if bytes.is_empty() {
                    return Ok(None);
                }
                break;
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|b| matches!(b, b'\n' | b'\r' | 0));
            let length = end.unwrap_or(buffer.len());
            let ending = end.map(|end| buffer[end]);
            if ending == Some(0) {
                return Err(Error::NotText { line });
            }
            if bytes.len() + length > MAX_LINE_BYTES {
                return Err(Error::LongLine { line });
            }
            bytes.extend_from_slice(&buffer[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            if let Some(ending) = ending {
                self.after_return = ending == b'\r';
                break;
            }
        }
        self.count = line;
        Ok(Some(bytes))
    }
}

/// Tells a comment from a row, and cuts a row's trailing comment.
fn classify(number: u64, mut text: String) -> Line {
    let trimmed = text.trim_start();
    // A spreadsheet puts quotes round a comment that holds its separator.
    let bare = trimmed.strip_prefix('"').unwrap_or(trimmed);
    let is_comment =
        opens_comment(bare) || ["%", "!", "//", "```"].iter().any(|m| bare.starts_with(m));
    if is_comment {
        text = bare.trim_start_matches(['#', '%', '!', '/']).to_owned();
    } else if let Some((at, _)) = text
        .match_indices('#')
        .find(|&(at, _)| text[..at].ends_with([' ', '\t']) && opens_comment(&text[at..]))
    {
        text.truncate(text[..at].trim_end().len());
    }
    Line {
        number,
        text,
        is_comment,
    }
}

/// Whether `text` begins with a `#` that is not part of a spreadsheet's error value.
fn opens_comment(text: &str) -> bool {
    text.starts_with('#') && !is_spreadsheet_error(text)
}
