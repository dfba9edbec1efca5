//! Which columns of a table are the wanted ones.

use super::cell::{Cell, is_value};
use super::header::Column;
use super::split::Separator;
use super::{Error, error::excerpt};

/// The first rows, split into cells.
pub(super) struct Table<'a> {
    pub(super) rows: Vec<Vec<&'a str>>,
    /// The header's cells in lower case, if there is one.
    pub(super) names: &'a [String],
    pub(super) separator: Separator,
    pub(super) width: usize,
    /// The line that a message about the whole table names.
    pub(super) line: u64,
}

fn to_f64(cell: &str) -> Option<f64> {
    Some(Cell::parse(cell, 0).ok()?.number()?.to_f64())
}

/// Whether the cells count the rows, from 0 or from 1.
pub(super) fn counts_rows<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let offsets: Vec<_> = cells
        .zip(0..)
        .map(|(cell, i)| Some(to_f64(cell)? - f64::from(i)))
        .collect();
    [0.0, 1.0]
        .iter()
        .any(|&first| offsets.iter().all(|offset| *offset == Some(first)))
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

    fn has_named_index(&self) -> bool {
        const NAMES: [&str; 8] = ["", "k", "i", "j", "index", "idx", "id", "unnamed: 0"];
        self.width > 1 && self.names.first().is_some_and(|n| NAMES.contains(&&n[..]))
    }

    /// Whether the first column is the index k of the nodes, or counts rows that go on to give t.
    fn opens_with_index(&self, required: usize) -> bool {
        const MANY_ROWS: usize = 20;
        let is_whole = |cell| to_f64(cell).is_some_and(|x| x.fract() == 0.0);
        let nodes = self.column(0).all(is_whole) && self.column(0).any(|c| c.starts_with('-'));
        let rises = self.column(1).map(to_f64).is_sorted();
        // Beside one more column, the points 1, 2, 3 are as likely as an index.
        let counter = required > 1 && (rises || self.rows.len() >= MANY_ROWS);
        self.rows.len() > 1 && (nodes || counter && counts_rows(self.column(0)))
    }

    fn ambiguous(&self, cause: String) -> Error {
        let line = self.line;
        Error::Ambiguous { line, cause }
    }

    /// `column 2`, with its name if it has one.
    fn describe(&self, place: usize) -> String {
        match self.names.get(place).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {} (`{}`)", place + 1, excerpt(name)),
            None => format!("column {}", place + 1),
        }
    }

    /// Says which columns are read, if another one could have been.
    pub(super) fn choice(&self, columns: &[Column], places: &[Option<usize>]) -> Option<String> {
        let labels = |p: usize| p == 0 && self.names.first().is_some_and(|name| name == "k");
        let mut spare = (0..self.width).filter(|&p| !places.contains(&Some(p)) && !labels(p));
        let guessed_optional = columns.iter().zip(places).any(|(column, place)| {
            !column.required && place.is_some_and(|p| !column.places(self.names).contains(&p))
        });
        let other = spare.rfind(|&place| self.is_numeric(place));
        if other.is_none() && !guessed_optional {
            return None;
        }
        let read = columns.iter().zip(places).filter_map(|(column, place)| {
            Some(format!(
                "{} from {}",
                column.name(),
                self.describe((*place)?)
            ))
        });
        let mut example: Vec<usize> = places.iter().flatten().copied().collect();
        if other.is_none_or(|other| other > 0 || example.len() == 1) {
            example.pop();
            example.extend(other);
        }
        let example: Vec<_> = example.iter().map(|p| (p + 1).to_string()).collect();
        Some(format!(
            "read {}, of {} columns; to choose, name them, as in --columns {}",
            read.collect::<Vec<_>>().join(" and "),
            self.width,
            example.join(",")
        ))
    }

    /// Places the columns that the caller has chosen.
    pub(super) fn chosen(
        &self,
        columns: &[Column],
        chosen: &[String],
    ) -> Result<Vec<Option<usize>>, Error> {
        let required = columns.iter().filter(|column| column.required).count();
        if !(required..=columns.len()).contains(&chosen.len()) {
            let names = columns.iter().map(|column| match column.required {
                true => column.name().to_owned(),
                false => format!("perhaps {}", column.name()),
            });
            let names = names.collect::<Vec<_>>().join(", ");
            return Err(Error::Choice(format!(
                "choose one column for each of: {names}"
            )));
        }
        let mut places = Vec::new();
        for name in chosen {
            let place = Some(self.find(name)?);
            if places.contains(&place) {
                return Err(Error::Choice(format!(
                    "`{}` is chosen twice",
                    excerpt(name)
                )));
            }
            places.push(place);
        }
        places.resize(columns.len(), None);
        Ok(places)
    }

    /// The place of a column given by number or by name. A number is never taken for a name.
    fn find(&self, name: &str) -> Result<usize, Error> {
        let found = match name.parse::<usize>() {
            Ok(number) => (0..self.width).filter(|p| p + 1 == number).collect(),
            Err(_) => super::header::places_of(&name.to_lowercase(), self.names),
        };
        let (name, width) = (excerpt(name), self.width);
        match found[..] {
            [place] => Ok(place),
            [] => {
                let names = self.names.iter().take(12).filter(|name| !name.is_empty());
                let names: String = names.map(|n| format!("`{}`, ", excerpt(n))).collect();
                let or = if names.is_empty() { "" } else { "or " };
                Err(Error::Choice(format!(
                    "there is no column `{name}`; choose {names}{or}a number from 1 to {width}"
                )))
            }
            _ => Err(self.ambiguous(format!("two columns are named `{name}`; give a number"))),
        }
    }

    /// Places the columns by name, and the rest by position.
    pub(super) fn places(&self, columns: &[Column]) -> Result<Vec<Option<usize>>, Error> {
        let (names, separator) = (self.names, self.separator);
        let mut places = Vec::new();
        for column in columns {
            let mut found = column.places(names);
            found.retain(|place| !places.contains(&Some(*place)));
            if found.iter().any(|&place| !self.is_empty(place)) || !column.required {
                found.retain(|&place| !self.is_empty(place));
            }
            if found.len() > 1 && !self.is_empty(found[0]) {
                let name = excerpt(&names[found[0]]);
                return Err(self.ambiguous(format!(
                    "two columns are named `{name}`; choose with --columns"
                )));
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
        if self.has_named_index() || free.len() > required && self.opens_with_index(required) {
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
        if self.names.is_empty()
            && required > 1
            && (2..=3).contains(&self.rows.len())
            && numeric >= 8
        {
            return Err(self.ambiguous(format!(
                "there are {} rows of {numeric} numbers, so the table seems to be transposed, with \
                 a row for each column; write each point on a line of its own",
                self.rows.len()
            )));
        }
        if self.rows.len() == 1 && numeric > 2 * required - 1 {
            let cause = format!("{numeric} numbers stand in one row; put one row on each line");
            return Err(self.ambiguous(cause));
        }
        Ok(())
    }
}
