//! The shape of a table, inferred from its first lines.

use super::cell::{is_number, is_value};
use super::header::{self, Column, Header, Wanted};
use super::lines::Line;
use super::places::{Table, counts_rows};
use super::split::{Separator, commonest};
use super::{Error, Options, error::excerpt};

/// Where the wanted cells of each row are.
pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The index of the first row among the lines that were inspected.
    pub(super) first_row: usize,
    /// For each wanted column, its place in a row.
    pub(super) places: Vec<Option<usize>>,
    /// What the user should be told of the choices that were made.
    pub(super) remarks: Vec<String>,
    header: Option<Header>,
    width: usize,
    /// How many cells a row needs to reach its last number.
    numeric_width: usize,
}

impl Layout {
    pub(super) fn infer(
        lines: &[Line],
        columns: &[Column],
        options: &Options,
    ) -> Result<Self, Error> {
        let lines = &masked(lines, options)[..];
        let required = columns.iter().filter(|column| column.required).count();
        let wanted = Wanted {
            columns,
            chosen: &options.chosen,
        };
        let separator = separator(lines, wanted, required);
        let (mut header, first_row) = header::find(lines, separator, wanted);
        let data = || lines[first_row..].iter().filter(|line| !line.is_comment);
        if let Some(header) = &mut header
            && header.names.len() >= required
            && has_row_names(header, &data().collect::<Vec<_>>(), separator)
        {
            header.names.insert(0, String::new());
        }
        let mut rows: Vec<Vec<&str>> = data().map(|line| separator.split(&line.text)).collect();
        rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
        let line = data().next().filter(|_| !rows.is_empty());
        let line = line.ok_or(Error::NoRows)?.number;

        if let Some(cell) = rows[0].iter().find(|cell| opens_a_list(cell)) {
            let cause = format!(
                "`{}` opens a list; write one row on each line, without brackets",
                excerpt(cell)
            );
            return Err(Error::Ambiguous { line, cause });
        }

        let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
        let width = match &header {
            Some(header) => header.names.len(),
            None => commonest(rows.iter().map(Vec::len)).max(required.min(widest)),
        };
        if header.is_none()
            && rows[0]
                .iter()
                .skip(width)
                .any(|c| !c.is_empty() && !is_value(c))
        {
            let cause = "this may be a row or a title; begin a title or a remark with #".into();
            return Err(Error::Ambiguous { line, cause });
        }
        let reach = |row: &Vec<&str>| row.iter().rposition(|c| is_value(c)).map_or(0, |i| i + 1);
        let numeric_width = commonest(rows.iter().map(reach));
        let table = Table {
            rows,
            names: header.as_ref().map_or(&[][..], |header| &header.names),
            separator,
            width,
            line: header.as_ref().map_or(line, |header| header.line.number),
        };
        let known = header
            .as_ref()
            .filter(|header| width > 1 || header.hits(wanted) > 0);
        let known = known.map(|header| header.line.number);
        let mut remarks = Vec::from_iter(skipped(&lines[..first_row], known));
        let places = if options.chosen.is_empty() {
            let places = table.places(columns)?;
            remarks.extend(table.choice(columns, &places));
            places
        } else {
            table.chosen(columns, &options.chosen)?
        };
        if header.is_none() && header::is_numbering(&table.rows) {
            remarks.push(format!(
                "line {line} is read as a row; if it only numbers the columns, remove it"
            ));
        }
        let is_bare = header.is_none() && options.chosen.is_empty();
        if is_bare && width == 1 && has_index_before_commas(&table.rows) {
            let remark = "the commas are read as decimal commas; if the first digits only count \
                          the rows, give --columns 2";
            remarks.push(remark.to_owned());
        }
        Ok(Self {
            separator,
            first_row,
            places,
            remarks,
            header,
            width,
            numeric_width,
        })
    }

    /// The cells of a row, or `None` if it is an empty row of a wider table.
    pub(super) fn cells<'a>(&self, line: &'a Line, options: &Options) -> Option<Vec<&'a str>> {
        if self.width == 1
            && let Some(text) = lone_cell(&line.text, options)
        {
            return Some(vec![text]);
        }
        let cells = self.separator.split(&line.text);
        cells.iter().any(|cell| !cell.is_empty()).then_some(cells)
    }

    /// Whether the line is the header again, as where files were joined.
    pub(super) fn repeats_header(&self, line: &Line) -> bool {
        let header = self.header.as_ref();
        header.is_some_and(|header| header.line.text.trim() == line.text.trim())
    }

    /// Refuses a row whose cells may have slipped into other columns.
    pub(super) fn check_width(&self, cells: &[&str], line: u64) -> Result<(), Error> {
        let blanks = self.separator == Separator::Blanks;
        let surplus = cells.get(self.width..).unwrap_or_default();
        let long = surplus.iter().any(|cell| {
            if blanks {
                is_value(cell)
            } else {
                !cell.is_empty()
            }
        });
        // Blanks do not show which cell is missing, unless a wanted one is.
        let short = blanks
            && cells.len() < self.numeric_width
            && self.places.iter().flatten().all(|&at| at < cells.len());
        if !long && !short {
            return Ok(());
        }
        let advice = match self.separator {
            Separator::Mark(',') => "; with decimal commas, separate the columns by semicolons",
            _ => "",
        };
        let (found, width) = (cells.len(), self.width);
        Err(Error::Ambiguous {
            line,
            cause: format!("this row has {found} cells where the table has {width}{advice}"),
        })
    }
}

/// The separator that the file declares, or else the one that fits its rows.
fn separator(lines: &[Line], wanted: Wanted, required: usize) -> Separator {
    let declared = lines.first().and_then(|line| {
        let mut mark = line.text.trim_matches('"').strip_prefix("sep=")?.chars();
        mark.next().filter(|_| mark.next().is_none())
    });
    if let Some(mark) = declared {
        return Separator::Mark(mark);
    }
    let texts = lines.iter().filter(|line| !line.is_comment);
    let texts: Vec<&str> = texts.map(|line| line.text.as_str()).collect();
    let detected = Separator::detect(&texts);
    if detected == Separator::Mark(',') && required == 1 {
        // Where one column is enough, `0,5` is one number, unless a header names two.
        let (header, first_row) = header::find(lines, detected, wanted);
        let mut rows = lines[first_row..].iter().filter(|line| !line.is_comment);
        if header.is_none_or(|header| header.names.len() == 1)
            && wanted.chosen.iter().all(|name| name != "2")
            && rows.all(|line| !line.text.contains(',') || is_number(line.text.trim()))
        {
            return Separator::Blanks;
        }
    }
    detected
}

/// Whether the cell is a number after a bracket that it does not close, as in `[0.5` and `c(0.5`.
fn opens_a_list(cell: &str) -> bool {
    cell.rsplit_once(['[', '(', '{'])
        .is_some_and(|(_, rest)| is_number(rest.trim()))
}

/// Whether rows such as `0,5` and `1,25` may as well be an index and a whole number.
fn has_index_before_commas(rows: &[Vec<&str>]) -> bool {
    let heads = rows.iter().map(|row| Some(row[0].split_once(',')?.0));
    let heads: Option<Vec<&str>> = heads.collect();
    heads.is_some_and(|heads| heads.len() > 1 && counts_rows(heads.into_iter()))
}

/// Whether each row opens with a label that the header has no name for, as R and pandas write.
fn has_row_names(header: &Header, lines: &[&Line], separator: Separator) -> bool {
    let rows: Vec<_> = lines
        .iter()
        .map(|line| separator.split(&line.text))
        .collect();
    let quoted = lines
        .iter()
        .all(|line| line.text.trim_start().starts_with('"'));
    // Under a header of two, `1,5,2` may have a decimal comma.
    let has_point = lines.iter().any(|line| line.text.contains('.'));
    let counted = separator != Separator::Mark(',') || has_point;
    rows.iter()
        .all(|row| row.len() == header.names.len() + 1 && !row[row.len() - 1].is_empty())
        && (quoted || counted && rows.len() > 1 && counts_rows(rows.iter().map(|row| row[0])))
}

/// The lines as the inference sees them: a formula alone on its line, and the empty text that
/// stands for a missing number, have the look of values.
fn masked(lines: &[Line], options: &Options) -> Vec<Line> {
    let mut lines = lines.to_vec();
    let mut above_text = false;
    for line in lines.iter_mut().rev().filter(|line| !line.is_comment) {
        match lone_cell(&line.text, options) {
            // Above a heading, it is a spreadsheet's empty row.
            Some("") if above_text => continue,
            Some(_) => line.text = "0.5".into(),
            None => {}
        }
        above_text = line
            .text
            .trim_start_matches(['"', ' '])
            .starts_with(char::is_alphabetic)
            && !is_value(line.text.trim());
    }
    lines
}

/// The text of a line that is one formula, or one empty cell in quotes.
fn lone_cell<'a>(line: &'a str, options: &Options) -> Option<&'a str> {
    let line = line.trim();
    let bare = line
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    let text = bare.unwrap_or(line).trim();
    // `1 -2` is two numbers.
    let numbers = || Separator::Blanks.split(text).into_iter().all(is_value);
    (text.is_empty() || !numbers() && options.is_formula(text)).then_some(text)
}

/// Says which lines above the rows were passed over, other than comments and a known header.
fn skipped(above: &[Line], known: Option<u64>) -> Option<String> {
    let is_rule =
        |line: &Line| !line.text.chars().any(char::is_alphanumeric) && line.text.len() > 2;
    let is_text = |line: &&Line| {
        !line.is_comment
            && Some(line.number) != known
            && !is_rule(line)
            && !line.text.contains("sep=")
    };
    let mut lines = above.iter().filter(is_text);
    let first = lines.next()?;
    let (number, text) = (first.number, excerpt(first.text.trim()));
    Some(match lines.count() {
        0 => format!("line {number} (`{text}`) is taken for a heading, not a row"),
        more => {
            format!("line {number} (`{text}`) and {more} more are taken for headings, not rows")
        }
    })
}
