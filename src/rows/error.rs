//! Why a table could not be read.

use super::{MAX_EXPONENT, MAX_LINE_BYTES};

/// Why a table could not be read. Lines count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The input is a workbook, an archive or other binary data.
    #[error("line {line}: this is not a text file; save the table as CSV or plain text")]
    NotText {
        /// The first line that is not text.
        line: u64,
    },
    /// A line is longer than [`MAX_LINE_BYTES`].
    #[error(
        "line {line} is longer than the limit of {MAX_LINE_BYTES} bytes; put one row on a line"
    )]
    LongLine {
        /// The line.
        line: u64,
    },
    /// The input has no rows of data.
    #[error("there are no rows of numbers")]
    NoRows,
    /// A required column is absent.
    #[error("line {line}: the column `{name}` is missing")]
    MissingColumn {
        /// The header's line, or else the first row's.
        line: u64,
        /// The column's name.
        name: &'static str,
    },
    /// The columns that were chosen do not fit the table.
    #[error("--columns: {0}")]
    Choice(String),
    /// A cell holds something other than a number.
    #[error("line {line}: `{text}` is not a number{hint}")]
    NotANumber {
        /// The line.
        line: u64,
        /// The start of the cell.
        text: String,
        /// The likely cause, or nothing.
        hint: &'static str,
    },
    /// An exponent is beyond [`MAX_EXPONENT`].
    #[error("line {line}: the exponent of `{text}` is beyond the limit of ±{MAX_EXPONENT}")]
    Exponent {
        /// The line.
        line: u64,
        /// The start of the cell.
        text: String,
    },
    /// The table can be read in more than one way.
    #[error("line {line}: {cause}")]
    Ambiguous {
        /// The line.
        line: u64,
        /// The two readings, and how to settle the matter.
        cause: String,
    },
}

/// The start of `text`, fit to stand in a message.
pub(super) fn excerpt(text: &str) -> String {
    const SHOWN: usize = 48;
    let mut start: String = text
        .chars()
        .take(SHOWN)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    if text.chars().nth(SHOWN).is_some() {
        start.push('…');
    }
    start
}
