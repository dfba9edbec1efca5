//! The shape of a table, inferred from its first lines.

use super::cell::{Cell, is_number, is_value};
use super::header::{self, Column, Header};
use super::lines::Line;
use super::split::{Separator, commonest};
use super::{Error, error::excerpt};

/// Where the wanted cells of each row are.
pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The index of the first row among the lines that were inspected.
    pub(super) first_row: usize,
    /// For each wanted column, its place in a row.
    pub(super) places: Vec<Option<usize>>,
    header: Option<Header>,
    width: usize,
    /// How many cells a row needs to reach its last number.
    numeric_width: usize,
}

impl Layout {
    pub(super) fn infer(lines: &[Line], columns: &[Column]) -> Result<Self, Error> {
        let required = columns.iter().filter(|column| column.required).count();
        let separator = separator(lines, columns, required);
        let (header, first_row) = header::find(lines, separator, columns);
        let data = || lines[first_row..].iter().filter(|line| !line.is_comment);
        let mut rows: Vec<Vec<&str>> = data().map(|line| separator.split(&line.text)).collect();
        rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
        let line = data().next().filter(|_| !rows.is_empty());
        let line = line.ok_or(Error::NoRows)?.number;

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
            width,
            line: header.as_ref().map_or(line, |header| header.line.number),
        };
        let names = header.as_ref().map_or(&[][..], |header| &header.names);
        let places = table.places(names, columns, separator)?;
        Ok(Self {
            separator,
            first_row,
            places,
            header,
            width,
            numeric_width,
        })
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
fn separator(lines: &[Line], columns: &[Column], required: usize) -> Separator {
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
        let (header, first_row) = header::find(lines, detected, columns);
        let mut rows = lines[first_row..].iter().filter(|line| !line.is_comment);
        if header.is_none_or(|header| header.names.len() == 1)
            && rows.all(|line| !line.text.contains(',') || is_number(line.text.trim()))
        {
            return Separator::Blanks;
        }
    }
    detected
}

fn is_whole(cell: &str) -> bool {
    matches!(Cell::parse(cell, 0), Ok(Cell::Number(number)) if number.to_f64().fract() == 0.0)
}

/// The first rows, split into cells.
struct Table<'a> {
    rows: Vec<Vec<&'a str>>,
    width: usize,
    /// The line that a message about the whole table names.
    line: u64,
}

impl Table<'_> {
    fn column(&self, place: usize) -> impl Iterator<Item = &str> {
        let cells = self.rows.iter().filter_map(move |row| row.get(place));
        cells.copied().filter(|cell| !cell.is_empty())
    }

    fn is_empty(&self, place: usize) -> bool {
        self.column(place).next().is_none()
    }

    fn is_numeric(&self, place: usize) -> bool {
        self.column(place).any(is_value)
    }

    /// Whether the first column is the index k of the nodes: whole numbers, some negative.
    fn opens_with_index(&self) -> bool {
        self.rows.len() > 1
            && self.column(0).all(is_whole)
            && self.column(0).any(|cell| cell.starts_with('-'))
    }

    fn ambiguous(&self, cause: String) -> Error {
        let line = self.line;
        Error::Ambiguous { line, cause }
    }

    /// Places the columns by name, and the rest by position.
    fn places(
        &self,
        names: &[String],
        columns: &[Column],
        separator: Separator,
    ) -> Result<Vec<Option<usize>>, Error> {
        let mut places = Vec::new();
        for column in columns {
            let mut found = column.places(names);
            found.retain(|place| !places.contains(&Some(*place)));
            if found.iter().any(|&place| !self.is_empty(place)) || !column.required {
                found.retain(|&place| !self.is_empty(place));
            }
            if found.len() > 1 && !self.is_empty(found[0]) {
                let name = excerpt(&names[found[0]]);
                return Err(self.ambiguous(format!("two columns are named `{name}`")));
            }
            places.push(found.first().copied());
        }
        let required = columns.iter().filter(|column| column.required).count();
        if places[..required].iter().all(Option::is_some) {
            return Ok(places);
        }
        if places.iter().all(Option::is_none) {
            self.check_positions(required, separator)?;
        }

        let mut free: Vec<usize> = (0..self.width).collect();
        // Margins, alignment, labels and an index are not among the columns that count.
        let margin = (0..self.width).take_while(|&p| !self.is_numeric(p)).count();
        let aligned = separator == Separator::Mark('\t');
        let counts = |&p: &usize| p >= margin && !(aligned && self.is_empty(p));
        if free.iter().filter(|p| counts(p)).count() >= required {
            free.retain(counts);
        }
        let named_index = names
            .first()
            .is_some_and(|n| ["", "k", "i"].contains(&&n[..]));
        if named_index || free.len() > required && self.opens_with_index() {
            free.retain(|&place| place != 0);
        }
        free.retain(|place| !places.contains(&Some(*place)));
        let mut previous = None;
        for (column, place) in columns.iter().zip(&mut places) {
            if place.is_none() {
                let next = free.iter().position(|&free| Some(free) > previous);
                let next = next.or((column.required && !free.is_empty()).then_some(0));
                *place = next.map(|at| free.remove(at));
                *place = place.filter(|&place| column.required || self.is_numeric(place));
            }
            if column.required && place.is_none() {
                let (line, name) = (self.line, column.name());
                return Err(Error::MissingColumn { line, name });
            }
            previous = place.or(previous);
        }
        Ok(places)
    }

    /// Refuses a table without names whose first columns may not be what they seem.
    fn check_positions(&self, required: usize, separator: Separator) -> Result<(), Error> {
        let numeric = (0..self.width).filter(|&p| self.is_numeric(p)).count();
        let has_point = self.rows.iter().flatten().any(|cell| cell.contains('.'));
        if separator == Separator::Mark(',') && !has_point && numeric >= 2 * required {
            return Err(self.ambiguous(
                "the commas may be decimal commas or separators; add a header, \
                 or separate the columns by semicolons"
                    .into(),
            ));
        }
        if self.rows.len() == 1 && numeric > 2 * required - 1 {
            let cause = format!("{numeric} numbers stand in one row; put one row on each line");
            return Err(self.ambiguous(cause));
        }
        Ok(())
    }
}
