//! Columns by name, and where the rows begin.

use super::cell::{is_value, starts_like_number};
use super::lines::Line;
use super::split::{Separator, commonest};

/// A column that the caller wants.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub(super) names: &'static [&'static str],
    pub(super) required: bool,
}

impl Column {
    /// The points t, under their usual names.
    pub const T: Self = Self::required(&["t", "t_k", "tk", "time", "point", "points", "node", "x"]);
    /// A function's values, under their usual names.
    pub const VALUE: Self = Self::required(&["value", "values", "val", "f(t)", "f(x)", "f", "y"]);

    /// The values of an approximation, which may stand beside those of the function itself.
    pub const APPROXIMATION: Self = Self::required(&[
        "value",
        "values",
        "val",
        "approx",
        "approximation",
        "approximant",
        "sinc",
        "f_approx",
        "fapprox",
        "computed",
        "result",
        "f(t)",
        "f(x)",
        "f",
        "y",
    ]);

    /// A column that must be there. Its `names` are in lower case, the most fitting first.
    pub const fn required(names: &'static [&'static str]) -> Self {
        Self {
            names,
            required: true,
        }
    }

    /// A column that may be absent. Optional columns come after the required ones.
    pub const fn optional(names: &'static [&'static str]) -> Self {
        Self {
            names,
            required: false,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        self.names.first().copied().unwrap_or_default()
    }

    /// The places in `header` of the most fitting name that it has.
    pub(super) fn places(&self, header: &[String]) -> Vec<usize> {
        let mut found = self.names.iter().map(|name| places_of(name, header));
        found.find(|found| !found.is_empty()).unwrap_or_default()
    }
}

/// The places of a name in `header`.
pub(super) fn places_of(name: &str, header: &[String]) -> Vec<usize> {
    let fits = |cell: &str| cell == name || without_unit(cell) == name;
    (0..header.len()).filter(|&i| fits(&header[i])).collect()
}

/// The columns that the caller wants, and the names or numbers that the user gave for them.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    pub(super) columns: &'a [Column],
    pub(super) chosen: &'a [String],
}

/// Whether the cells are 0, 1, 2, …, as pandas names columns that have no names.
fn numbers_columns(cells: &[&str]) -> bool {
    !cells.is_empty()
        && cells
            .iter()
            .zip(0_u32..)
            .all(|(cell, i)| *cell == i.to_string())
}

/// Whether the first row may be such names, above numbers that are printed otherwise.
pub(super) fn is_numbering(rows: &[Vec<&str>]) -> bool {
    let is_float = |cell: &&str| cell.contains(['.', 'e']);
    rows[0].len() > 1 && numbers_columns(&rows[0]) && rows[1..].iter().flatten().all(is_float)
}

/// `t` for `t [s]` and `t (s)`.
fn without_unit(cell: &str) -> &str {
    match cell.rfind(['[', '(']) {
        Some(at) if cell.ends_with([']', ')']) => cell[..at].trim_end(),
        _ => cell,
    }
}

/// The line that names the columns.
pub(super) struct Header {
    pub(super) line: Line,
    /// The cells in lower case.
    pub(super) names: Vec<String>,
}

impl Header {
    fn of(line: &Line, separator: Separator) -> Self {
        let mut cells = separator.split(&line.text);
        // A comment may name the columns with a separator of its own.
        if line.is_comment {
            let splits = [Separator::Mark(','), Separator::Blanks].map(|s| s.split(&line.text));
            if let Some(split) = splits.into_iter().find(|s| cells.len() == 1 && s.len() > 1) {
                cells = split;
            } else if separator == Separator::Blanks && line.text.contains(',') {
                cells = Separator::Mark(',').split(&line.text);
            }
        }
        if separator == Separator::Blanks {
            cells.retain(|cell| !is_unit(cell));
        }
        Self {
            line: line.clone(),
            names: cells.iter().map(|cell| cell.to_lowercase()).collect(),
        }
    }

    /// How many of the columns it names.
    pub(super) fn hits(&self, wanted: Wanted) -> usize {
        let named = |column: &&Column| !column.places(&self.names).is_empty();
        let chosen = |name: &&String| !places_of(&name.to_lowercase(), &self.names).is_empty();
        let usual = wanted.columns.iter().filter(named).count();
        usual.max(wanted.chosen.iter().filter(chosen).count())
    }
}

/// Whether the cell is a unit in brackets, or a rule drawn under a name.
fn is_unit(cell: &str) -> bool {
    let bracketed = cell.starts_with(['[', '(']) && cell.ends_with([']', ')']);
    bracketed && !starts_like_number(&cell[1..]) || cell.chars().all(|c| "-=:+_".contains(c))
}

/// The header, if there is one, and the index of the first row in `lines`.
pub(super) fn find(
    lines: &[Line],
    separator: Separator,
    wanted: Wanted,
) -> (Option<Header>, usize) {
    // Above an index, pandas leaves a corner empty and numbers the other columns.
    let mut filled = (0..lines.len()).filter(|&at| !lines[at].is_comment);
    if let (Some(at), Some(next)) = (filled.next(), filled.next())
        && let ["", numbers @ ..] = &separator.split(&lines[at].text)[..]
        && numbers_columns(numbers)
        && separator
            .split(&lines[next].text)
            .first()
            .is_some_and(|cell| !cell.is_empty())
    {
        return (Some(Header::of(&lines[at], separator)), next);
    }
    let required = wanted
        .columns
        .iter()
        .filter(|column| column.required)
        .count();
    let cells = |line: &'_ Line| -> Vec<String> {
        let split = separator.split(&line.text).into_iter();
        let filled = split.filter(|cell| !line.is_comment && !cell.is_empty());
        filled.map(str::to_owned).collect()
    };
    let values = |cells: &[String]| cells.iter().filter(|cell| is_value(cell)).count();
    let first = |test: &dyn Fn(&[String]) -> bool| {
        let passes = |line| Some(cells(line)).is_some_and(|c| !c.is_empty() && test(&c));
        lines.iter().position(passes).unwrap_or(lines.len())
    };
    // Nothing from the first sure row on is a title. A likely row is one only above a header.
    let usual = commonest(
        lines
            .iter()
            .map(|line| cells(line).len())
            .filter(|&n| n > 0),
    );
    let sure = first(&|cells| {
        let regular = values(cells) == cells.len() || cells.len() == usual;
        is_value(&cells[0]) && values(cells) >= required && regular
    });
    let likely = first(&|cells| {
        let wordy = separator == Separator::Blanks && !is_value(&cells[0]) && sure < lines.len();
        is_value(&cells[0]) || starts_like_number(&cells[0]) || !wordy && values(cells) >= required
    });
    let width = |at: usize| lines.get(at).map(|line| separator.split(&line.text).len());
    let width = width(sure).or(width(likely)).unwrap_or(0);

    let plausible = |header: &Header| {
        // A title or a comment may use a column's name in a sentence.
        let prose = header.line.is_comment || separator == Separator::Blanks;
        let mostly_names = 2 * header.hits(wanted) > header.names.len();
        header.hits(wanted) > 0
            && !header.names.iter().any(|name| is_value(name))
            && (!prose || header.names.len() == width || mostly_names && !header.line.is_comment)
    };
    let named = (0..sure)
        .map(|at| (at, Header::of(&lines[at], separator)))
        .filter(|(at, header)| plausible(header) && (*at < likely || !header.line.is_comment))
        .filter(|(at, header)| *at < likely || header.hits(wanted) >= required)
        .max_by_key(|(at, header)| (!header.line.is_comment, header.hits(wanted), *at));
    match named {
        Some((at, header)) if !header.line.is_comment => {
            let rules = lines[at + 1..].iter();
            let skipped = rules.take_while(|line| cells(line).iter().all(|cell| is_unit(cell)));
            (Some(header), at + 1 + skipped.count())
        }
        Some((_, header)) => (Some(header), likely),
        None => {
            let above = lines[..likely].iter().rfind(|line| !cells(line).is_empty());
            let unknown = above.map(|line| Header::of(line, separator));
            // R puts names in quotes, and has none for its column of row names.
            let opens_quoted = |line: &Line| line.text.starts_with('"');
            let fits = |header: &Header| {
                let from_r =
                    opens_quoted(&header.line) && lines.get(likely).is_some_and(opens_quoted);
                header.names.len() == width || from_r && header.names.len() + 1 == width
            };
            (unknown.filter(fits), likely)
        }
    }
}
