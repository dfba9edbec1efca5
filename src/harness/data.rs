//! A code's output, with the rounding that printing did to it.

use std::io::Read;

use rayon::prelude::*;

use super::case::Case;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result, excerpt};
use crate::rows::{Cell, Format, Number, Reader, Row};
use crate::theory::Domain;

/// The most rows that one check takes.
const MOST_ROWS: usize = 1_000_000;
/// Among points that look chosen, those with no more digits than this are exact.
const CHOSEN_DIGITS: u32 = 3;

/// One row of output.
pub(super) struct Entry {
    /// Its line in the file, or its place among the points, from 1.
    pub(super) line: u64,
    pub(super) t: String,
    pub(super) value: String,
    /// `None` unless both are finite.
    pub(super) datum: Option<Datum>,
}

/// A point and a value. The code's own numbers lie within the radii of these.
#[derive(Clone)]
pub(super) struct Datum {
    pub(super) t: Ball,
    pub(super) t_radius: Mag,
    pub(super) value: Ball,
    pub(super) value_radius: Mag,
}

/// How the entries of a column were rounded. `None` if they were not.
pub(super) struct Printing(Option<Format>);

impl Printing {
    /// For results. A column of one-digit whole numbers comes from a code that answers 0 or 1, and
    /// not from one that prints no decimals.
    pub(super) fn of_values<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let format: Format = cells.filter_map(Cell::number).collect();
        Self(Some(format).filter(|f| f.decimals() != Some(0) || f.digits() > 1))
    }

    /// Half a unit in the last place. Only 0 itself prints as 0 with an exponent.
    pub(super) fn radius(&self, number: &Number) -> Mag {
        if number.has_exponent() && number.digits() == Some(0) {
            return Mag::ZERO;
        }
        let half = |format: &Format| Ball::rounded(&format.unit(number), 53).mag().scaled(-1);
        self.0.as_ref().map_or(Mag::ZERO, half)
    }
}

pub(super) fn enclose(number: &Number, precision: u32) -> Ball {
    Ball::rounded(&number.to_rational(), precision)
}

/// All rows of a table.
pub(super) fn collect(reader: &mut Reader<impl Read>) -> Result<Vec<Row>> {
    let rows: Vec<Row> = reader.take(MOST_ROWS + 1).collect::<Result<_, _>>()?;
    check_count(rows.len())?;
    Ok(rows)
}

fn check_count(rows: usize) -> Result<()> {
    match rows {
        0 => Err(crate::rows::Error::NoRows.into()),
        1..=MOST_ROWS => Ok(()),
        _ => Err(Error::Limit(format!(
            "a check takes at most {MOST_ROWS} rows; check them in parts"
        ))),
    }
}

/// A file of t and value.
pub(super) struct File {
    rows: Vec<Row>,
    points: Printing,
    /// Whether the points look chosen. `%.5g` may still have rounded the few that are long.
    looks_chosen: bool,
    values: Printing,
}

impl File {
    pub(super) fn read(reader: &mut Reader<impl Read>) -> Result<Self> {
        let rows = collect(reader)?;
        let column = |at: usize| rows.iter().map(move |row| &row.cells[at]);
        let points: Format = column(0).filter_map(Cell::number).collect();
        Ok(Self {
            looks_chosen: points.is_exact(),
            points: Printing(Some(points)),
            values: Printing::of_values(column(1)),
            rows,
        })
    }

    /// Whether t looks rounded, but the values have enough digits to show that it is not.
    pub(super) fn can_show_exact_points(&self) -> bool {
        let formats = self.points.0.as_ref().zip(self.values.0.as_ref());
        formats.is_some_and(|(t, values)| t.digits() <= 10 && values.digits() >= t.digits() + 6)
    }

    pub(super) fn entries(&self, exact_points: bool, case: &Case) -> Result<Vec<Entry>> {
        let precision = case.precision;
        let radius = |t: &Number| {
            let is_chosen = self.looks_chosen && t.trimmed().digits() <= Some(CHOSEN_DIGITS);
            match exact_points || is_chosen {
                true => Mag::ZERO,
                false => self.points.radius(t),
            }
        };
        let entry = |Row { line, cells }: &Row| {
            let datum = cells[0].number().zip(cells[1].number()).map(|(t, value)| {
                Datum::printed(enclose(t, precision), radius(t), value, &self.values)
            });
            Entry::new(*line, cells[0].to_string(), cells[1].to_string(), datum)
        };
        checked(self.rows.par_iter().map(entry).collect(), case)
    }
}

pub(super) fn from_answers(pairs: &[(f64, Cell)], case: &Case) -> Result<Vec<Entry>> {
    let precision = case.precision;
    let values = Printing::of_values(pairs.iter().map(|(_, cell)| cell));
    let entry = |(line, (t, cell)): (u64, &(f64, Cell))| {
        let value = cell.number().filter(|_| t.is_finite());
        let point = Ball::from_f64(*t, precision);
        let datum = value.map(|value| Datum::printed(point, Mag::ZERO, value, &values));
        Entry::new(line, format!("{t:?}"), cell.to_string(), datum)
    };
    checked((1..).zip(pairs).map(entry).collect(), case)
}

pub(super) fn from_floats(
    pairs: impl IntoIterator<Item = (f64, f64)>,
    case: &Case,
) -> Result<Vec<Entry>> {
    let precision = case.precision;
    let entry = |(line, (t, value)): (u64, (f64, f64))| {
        let [point, number] = [t, value].map(|x| Ball::from_f64(x, precision));
        let datum = (t.is_finite() && value.is_finite()).then(|| Datum::exact(point, number));
        Entry::new(line, format!("{t:?}"), format!("{value:?}"), datum)
    };
    checked(
        (1..).zip(pairs).take(MOST_ROWS + 1).map(entry).collect(),
        case,
    )
}

/// Refuses points outside the interval, and moves those that were rounded onto an end inside it.
fn checked(mut entries: Vec<Entry>, case: &Case) -> Result<Vec<Entry>> {
    check_count(entries.len())?;
    let domain = case.grid.domain();
    for (end, inward) in [(domain.from(), 1.0), (domain.to(), -1.0)] {
        let Some(end) = end.finite().map(|end| end.to_ball(case.precision)) else {
            continue;
        };
        let rounding = end.mag().scaled(-i64::from(case.settings.bits.min(53)));
        for Entry { line, t, datum, .. } in &mut entries {
            let Some(datum) = datum else { continue };
            let gap = (&datum.t - &end) * inward;
            if gap.is_positive() || gap.mag().is_zero() && datum.t_radius.is_zero() {
                continue;
            }
            // Rounding gives no number the wrong sign.
            if gap.mig() > datum.t_radius + rounding || gap.is_negative() && end.mag().is_zero() {
                let fault = match *domain == Domain::default() {
                    true => "negative".to_owned(),
                    false => format!("outside the interval {domain}"),
                };
                return Err(Error::Point(format!(
                    "line {line}: t = {} is {fault}; the first column must be t, and not x = map⁻¹(t)",
                    excerpt(t)
                )));
            }
            datum.t_radius = (datum.t_radius + rounding).scaled(-1);
            datum.t = Ball::from(datum.t_radius).with_precision(case.precision) * inward + &end;
        }
    }
    Ok(entries)
}

impl Entry {
    fn new(line: u64, t: String, value: String, datum: Option<Datum>) -> Self {
        Self {
            line,
            t,
            value,
            datum,
        }
    }
}

impl Datum {
    pub(super) fn exact(t: Ball, value: Ball) -> Self {
        Self {
            t,
            t_radius: Mag::ZERO,
            value,
            value_radius: Mag::ZERO,
        }
    }

    fn printed(t: Ball, t_radius: Mag, value: &Number, values: &Printing) -> Self {
        let precision = t.precision();
        Self {
            t,
            t_radius,
            value: enclose(value, precision),
            value_radius: values.radius(value),
        }
    }
}
