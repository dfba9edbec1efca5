//! The points of `eval`: from the command line, or streamed from a file.

use std::path::Path;

use certsinc::rows::{Cell, Column};
use certsinc::rug::Rational;
use certsinc::rug::float::Round;
use certsinc::{Ball, Enclosure, Point, Real};

use crate::failure::{Failure, Outcome};
use crate::files::Table;
use crate::{options, report};

/// A chunk ends at this many points, or when they take about this much memory.
const CHUNK_POINTS: usize = 1 << 14;
const CHUNK_BYTES: usize = 1 << 25;

/// A point, and the text that gave it.
pub struct Given {
    pub text: String,
    value: Exact,
}

enum Exact {
    Constant(Real),
    /// From a file, whose text is then its decimal.
    Decimal(Rational),
}

impl Given {
    /// A nearby `f64`.
    pub fn to_f64(&self) -> f64 {
        match &self.value {
            Exact::Constant(x) => x.to_f64(),
            Exact::Decimal(_) => self.text.parse().unwrap_or(f64::NAN),
        }
    }

    /// The point as a decimal, rounded to `digits` only if it has no finite one.
    pub fn decimal(&self, digits: usize) -> String {
        match &self.value {
            Exact::Constant(x) => report::number(x, digits, Round::Nearest),
            Exact::Decimal(_) => self.text.clone(),
        }
    }
}

impl Point for Given {
    fn enclose(&self, precision: u32) -> certsinc::Result<Ball> {
        match &self.value {
            Exact::Constant(x) => x.enclose(precision),
            Exact::Decimal(x) => x.enclose(precision),
        }
    }
}

/// The points, a chunk at a time. There is at least one.
pub struct Points {
    /// The first chunk is read before any work is done, so that most bad input is found early.
    first: Option<Vec<Given>>,
    table: Option<Table>,
}

fn negative(text: &str) -> Failure {
    Failure::bad_input(format!(
        "t = {text:.60} is negative; give points with t ≥ 0"
    ))
}

impl Points {
    /// The points that follow `--at`.
    pub fn listed(texts: &[String]) -> Outcome<Self> {
        let read = |text: &String| {
            let (x, text) = (options::real("--at", text)?, text.trim().to_owned());
            if x.to_ball(64).is_negative() {
                return Err(negative(&text).within("--at"));
            }
            let value = Exact::Constant(x);
            Ok(Given { text, value })
        };
        Ok(Self {
            first: Some(texts.iter().map(read).collect::<Outcome<_>>()?),
            table: None,
        })
    }

    /// The points of a file.
    pub fn open(path: &Path) -> Outcome<Self> {
        let mut table = Table::open(path, &[Column::T])?;
        Ok(Self {
            first: Some(read_chunk(&mut table)?),
            table: Some(table),
        })
    }

    /// Whether they come from a file that has at least `count`, which must fit in a chunk.
    pub fn file_has(&self, count: usize) -> bool {
        self.table.is_some()
            && self
                .first
                .as_ref()
                .is_some_and(|first| first.len() >= count)
    }

    /// The next chunk, or `None` at the end.
    pub fn next(&mut self) -> Outcome<Option<Vec<Given>>> {
        let chunk = match (self.first.take(), &mut self.table) {
            (Some(first), _) => first,
            (None, Some(table)) => read_chunk(table)?,
            (None, None) => Vec::new(),
        };
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }
}

fn read_chunk(table: &mut Table) -> Outcome<Vec<Given>> {
    let (mut chunk, mut bytes) = (Vec::new(), 0);
    while chunk.len() < CHUNK_POINTS && bytes < CHUNK_BYTES {
        let Some(row) = table.next().transpose()? else {
            break;
        };
        let place = || format!("{}: line {}", table.name, row.line);
        let text = row.cells[0].to_string();
        let Cell::Number(number) = &row.cells[0] else {
            let message = format!("t is {text}; give a finite number");
            return Err(Failure::bad_input(message).within(place()));
        };
        let t = number.to_rational();
        if t < 0 {
            return Err(negative(&text).within(place()));
        }
        bytes += 2 * text.len() + (t.numer().capacity() + t.denom().capacity()) / 8;
        let value = Exact::Decimal(t);
        chunk.push(Given { text, value });
    }
    Ok(chunk)
}
