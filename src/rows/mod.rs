//! Tables of numbers, as people save them.
//!
//! A [`Reader`] streams the rows of a text table in bounded memory. It finds the encoding, the
//! separator and the header by itself, keeps every digit, and drops no row: a cell without a finite
//! number is handed on as such, and a table that can be read in two ways is an [`Error`] that names
//! the line. `docs/files.md` lists the forms that it takes.
//!
//! ```
//! use certsinc::rows::{Column, Reader};
//!
//! let file = "Run 7\n\nValue;T\n1,5D-3;0,25\nNaN;2\n";
//! let rows = Reader::new(file.as_bytes(), &[Column::T, Column::VALUE])?;
//! let rows = rows.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(rows[0].cells[1].to_string(), "1.5e-3");
//! assert_eq!((rows[1].line, rows[1].cells[1].number()), (5, None));
//! # Ok::<(), certsinc::rows::Error>(())
//! ```

mod cell;
mod error;
mod format;
mod header;
mod layout;
mod lines;
mod marks;
mod options;
mod places;
mod split;

use std::io::Read;

pub use cell::{Cell, Number};
pub use error::Error;
pub use format::Format;
pub use header::Column;
use layout::Layout;
use lines::{Line, Lines};
use marks::Marks;
pub use options::Options;

/// The longest line, in bytes.
pub const MAX_LINE_BYTES: usize = 1 << 18;
/// The largest exponent that a number may be written with, of either sign.
pub const MAX_EXPONENT: u32 = 100_000;

/// The layout is inferred from this many lines, or from as many as fill [`INSPECTED_BYTES`].
const INSPECTED_LINES: usize = 1000;
const INSPECTED_BYTES: usize = 1 << 21;

/// The labels of rows that sum a table up.
const SUMMARIES: [&str; 3] = ["total", "sum", "mean"];

/// One row of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Its line in the file, from 1.
    pub line: u64,
    /// A cell for each column that was asked for, in that order. An absent column gives empty cells.
    pub cells: Vec<Cell>,
}

/// The rows of a table, one at a time. It ends at the first error.
pub struct Reader<R> {
    inspected: std::vec::IntoIter<Line>,
    lines: Lines<R>,
    layout: Layout,
    marks: Marks,
    options: Options,
    /// The first row with separators but no cells, and how many there have been.
    empty_rows: Option<(u64, u64)>,
    failed: bool,
}

impl<R: Read> Reader<R> {
    /// Inspects the start of `input`, and finds the `columns` by header name or else by position.
    ///
    /// # Errors
    /// If the input fails or is not text, has no rows, lacks a required column, or is ambiguous.
    pub fn new(input: R, columns: &[Column]) -> Result<Self, Error> {
        Self::with_options(input, columns, Options::default())
    }

    /// The same, with settings.
    ///
    /// # Errors
    /// As for [`Reader::new`], or if the table lacks a column that was chosen.
    pub fn with_options(input: R, columns: &[Column], options: Options) -> Result<Self, Error> {
        let mut lines = Lines::new(input)?;
        let mut inspected = inspect(&mut lines)?;
        let layout = Layout::infer(&inspected, columns, &options)?;
        inspected.drain(..layout.first_row);
        let mut marks = Marks::new(columns.len());
        for line in inspected.iter().filter(|line| !line.is_comment) {
            let cells = layout.separator.split(&line.text);
            for (column, cell) in wanted(&layout, &cells).enumerate() {
                marks.observe(column, cell);
            }
        }
        Ok(Self {
            inspected: inspected.into_iter(),
            lines,
            layout,
            marks,
            options,
            empty_rows: None,
            failed: false,
        })
    }

    /// Whether the table has the column that was asked for at this index.
    pub fn has(&self, column: usize) -> bool {
        self.layout.places.get(column).is_some_and(Option::is_some)
    }

    /// What a user should be told and has not been yet: which columns are read if there was a
    /// choice, and which lines were passed over. Ask before the first row and after the last.
    pub fn take_remarks(&mut self) -> Vec<String> {
        let mut remarks = std::mem::take(&mut self.layout.remarks);
        remarks.extend(self.empty_rows.take().map(|(line, count)| match count {
            1 => format!("line {line} has only empty cells, and is skipped"),
            _ => format!(
                "line {line} and {} more have only empty cells, and are skipped",
                count - 1
            ),
        }));
        remarks
    }

    fn next_row(&mut self) -> Result<Option<Row>, Error> {
        loop {
            let line = match self.inspected.next() {
                Some(line) => line,
                None => match self.lines.next()? {
                    Some(line) => line,
                    None => return Ok(None),
                },
            };
            if line.is_comment || self.layout.repeats_header(&line) {
                continue;
            }
            let Some(texts) = self.layout.cells(&line, &self.options) else {
                self.empty_rows.get_or_insert((line.number, 0)).1 += 1;
                continue;
            };
            let line = line.number;
            self.layout.check_width(&texts, line)?;
            let is_summary = |word: &&str| texts[0].eq_ignore_ascii_case(word);
            if let Some(word) = SUMMARIES.into_iter().find(is_summary)
                && self.layout.remarks.len() < 8
            {
                let remark = format!("line {line} is read as a row; if it is a {word}, remove it");
                self.layout.remarks.push(remark);
            }
            let read = |(column, text)| {
                self.marks.observe(column, text);
                self.marks.check(column, text, line)?;
                match Cell::parse(text, line) {
                    Err(Error::NotANumber { .. }) if self.options.is_formula(text) => {
                        Ok(Cell::Formula(text.to_owned()))
                    }
                    cell => cell,
                }
            };
            let cells = wanted(&self.layout, &texts).enumerate().map(read);
            let cells = cells.collect::<Result<_, _>>()?;
            return Ok(Some(Row { line, cells }));
        }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Row, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let row = self.next_row();
        self.failed = row.is_err();
        row.transpose()
    }
}

/// The first lines. Of a run of comments only the last few are kept, since one may be the header.
fn inspect<R: Read>(lines: &mut Lines<R>) -> Result<Vec<Line>, Error> {
    const KEPT_COMMENTS: usize = 4;
    let mut kept: Vec<Line> = Vec::new();
    let mut bytes = 0;
    while kept.len() < INSPECTED_LINES && bytes < INSPECTED_BYTES {
        let Some(line) = lines.next()? else { break };
        bytes += line.text.len();
        kept.push(line);
        let run = kept.iter().rev().take_while(|line| line.is_comment).count();
        if run > KEPT_COMMENTS {
            bytes -= kept.remove(kept.len() - run).text.len();
        }
    }
    Ok(kept)
}

/// The texts of the wanted cells.
fn wanted<'a>(layout: &'a Layout, cells: &'a [&str]) -> impl Iterator<Item = &'a str> {
    let cell = |place: &Option<usize>| place.and_then(|at| cells.get(at).copied());
    layout.places.iter().map(move |p| cell(p).unwrap_or(""))
}
