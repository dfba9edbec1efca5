//! The rows of a samples file.

use std::io::Read;

use super::printing::size;
use crate::arith::Mag;
use crate::error::{Error, Result, excerpt};
use crate::rows::{Column, Number, Reader, Row};

const MOST_ROWS: usize = 2_000_000;

pub(super) const RADIUS: Column = Column::optional(&[
    "radius",
    "radii",
    "rad",
    "r",
    "error",
    "err",
    "uncertainty",
    "±",
    "+/-",
    "+-",
]);

/// One row of the file.
pub(super) struct Entry {
    pub(super) line: u64,
    pub(super) t: Number,
    pub(super) value: Number,
    pub(super) radius: Option<Mag>,
}

/// Reads every row. There is at least one.
pub(super) fn read(reader: &mut Reader<impl Read>) -> Result<Vec<Entry>> {
    let has_radii = reader.has(2);
    let mut entries = Vec::new();
    for row in reader {
        if entries.len() == MOST_ROWS {
            return Err(Error::Limit(format!(
                "a samples file may have at most {MOST_ROWS} rows; use a coarser grid"
            )));
        }
        entries.push(Entry::of(&row?, has_radii)?);
    }
    Ok(entries)
}

impl Entry {
    fn of(row: &Row, has_radius: bool) -> Result<Self> {
        let fault = |column: usize, need: &str| {
            let [cell, t] = [column, 0].map(|at| excerpt(&row.cells[at].to_string()));
            let name = ["t", "the value", "the radius"][column];
            let place = if column == 0 {
                String::new()
            } else {
                format!(" at t = {t}")
            };
            Error::Invalid(format!(
                "line {}: {name}{place} is {cell}; {need}",
                row.line
            ))
        };
        let number = |at: usize| {
            row.cells[at]
                .number()
                .ok_or_else(|| fault(at, "give a finite number"))
        };
        let (t, value) = (number(0)?.clone(), number(1)?.clone());
        let radius = has_radius
            .then(|| number(2))
            .transpose()?
            .map(Number::to_rational);
        if radius.as_ref().is_some_and(|radius| *radius < 0) {
            return Err(fault(2, "it must be at least 0"));
        }
        Ok(Self {
            line: row.line,
            t,
            value,
            radius: radius.as_ref().map(size),
        })
    }
}
