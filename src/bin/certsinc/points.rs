//! Points from the command line or streamed from a file, and the listing of their results.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use certsinc::rows::{Cell, Column, Row};
use certsinc::rug::Rational;
use certsinc::rug::float::Round;
use certsinc::{Ball, Point, Real};

use crate::failure::{Failure, Outcome};
use crate::files::{Columns, Table};
use crate::output::Listing;
use crate::progress::Progress;
use crate::{at, options, report};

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

    /// The exact point.
    pub fn to_real(&self) -> Real {
        match &self.value {
            Exact::Constant(x) => x.clone(),
            Exact::Decimal(x) => x.clone().into(),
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

    fn exact(&self) -> Option<Real> {
        Some(self.to_real())
    }
}

/// `--at`, `--points` and `--columns`.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("where").required(true))]
pub struct Where {
    #[arg(long, value_name = "T", num_args = 1.., group = "where", help = at::HELP)]
    pub at: Vec<String>,
    /// A file with one t a row, or - for standard input
    #[arg(long, value_name = "FILE", group = "where")]
    points: Option<PathBuf>,
    #[command(flatten)]
    pub columns: Columns,
}

impl Where {
    /// The points. `at` is `self.at`, less a function that stood last there. `values` is the
    /// call's other file, if it has one.
    pub fn open(&self, at: &[String], span: Span, values: Option<&Path>) -> Outcome<Points> {
        let stdin = Some(Path::new("-"));
        if self.points.as_deref() == stdin && values == stdin {
            return Err(Failure::bad_input(
                "standard input can hold the points or the samples, not both; name a file for one",
            ));
        }
        self.columns
            .check(self.points.is_some(), values.is_some())?;
        match &self.points {
            Some(path) => Points::open(path, &self.columns, span),
            None => Points::listed(at, span),
        }
    }
}

/// The closed interval in which the points must lie.
#[derive(Clone)]
pub struct Span {
    /// Each finite end, a nearby `f64`, and the side on which no point may lie.
    ends: Vec<(Real, f64, Ordering)>,
    variable: String,
}

impl Span {
    /// An end that is `None` is infinite.
    pub fn new(from: Option<Real>, to: Option<Real>) -> Self {
        let ends = [(from, Ordering::Less), (to, Ordering::Greater)].into_iter();
        let end = |(end, side): (Option<Real>, _)| end.map(|end| (end.clone(), end.to_f64(), side));
        Self {
            ends: ends.filter_map(end).collect(),
            variable: "t".to_owned(),
        }
    }

    /// The name of a point in messages.
    pub fn named(mut self, variable: &str) -> Self {
        variable.clone_into(&mut self.variable);
        self
    }

    fn admit(&self, t: Given) -> Outcome<Given> {
        let (near, name) = (t.to_f64(), &self.variable);
        for (end, end_near, outside) in &self.ends {
            let clear = (near - end_near).abs() > 1e-9 * end_near.abs() + 1e-300;
            if clear && near.partial_cmp(end_near) != Some(*outside)
                || t.to_real().compare(end) != Some(*outside)
            {
                continue;
            }
            let fault = match outside {
                Ordering::Less if *end == 0.into() => {
                    format!("negative; give points with {name} ≥ 0")
                }
                Ordering::Less => format!("outside the interval; give points with {name} ≥ {end}"),
                _ => format!("outside the interval; give points with {name} ≤ {end}"),
            };
            return Err(Failure::bad_input(format!(
                "{name} = {:.60} is {fault}",
                t.text
            )));
        }
        Ok(t)
    }

    fn read(&self, row: &Row) -> Outcome<Given> {
        let (text, place) = (row.cells[0].to_string(), || format!("line {}", row.line));
        let value = match &row.cells[0] {
            Cell::Number(number) => Exact::Decimal(number.to_rational()),
            Cell::Formula(text) => Exact::Constant(options::real(&place(), text)?),
            _ => {
                let message = format!("t is {text}; give a finite number");
                return Err(Failure::bad_input(message).within(place()));
            }
        };
        self.admit(Given { text, value })
            .map_err(|failure| failure.within(place()))
    }
}

/// The points, a chunk at a time. There is at least one.
pub struct Points {
    /// The first chunk is read before any work is done, so that even a pipe shows most faults early.
    first: Option<Vec<Given>>,
    table: Option<Table>,
    span: Span,
}

impl Points {
    /// The points that follow `--at`.
    fn listed(texts: &[String], span: Span) -> Outcome<Self> {
        let read = |text: String| {
            let value = Exact::Constant(options::real("--at", &text)?);
            span.admit(Given { text, value })
                .map_err(|failure| failure.within("--at"))
        };
        let first = at::expand(texts)?
            .into_iter()
            .map(read)
            .collect::<Outcome<_>>()?;
        Ok(Self {
            first: Some(first),
            table: None,
            span,
        })
    }

    /// The points of a file. If it can be read twice, all its rows are checked now.
    pub fn open(path: &Path, columns: &Columns, span: Span) -> Outcome<Self> {
        let options = columns
            .for_points()
            .formulas(|text| options::real("", text).is_ok());
        let check = |row: Row| span.read(&row).map(drop);
        let mut table = Table::open_checked(path, &[Column::T], &options, Some(&check))?;
        Ok(Self {
            first: Some(read_chunk(&mut table, &span)?),
            table: Some(table),
            span,
        })
    }

    /// Whether they come from a file that has at least `count`, which must fit in a chunk.
    pub fn file_has(&self, count: usize) -> bool {
        let first = self.first.as_ref();
        self.table.is_some() && first.is_some_and(|first| first.len() >= count)
    }

    /// Reads all the points into one chunk, unless there are more than `limit`.
    pub fn gather(&mut self, limit: usize) -> Outcome<Option<&[Given]>> {
        let mut all = Vec::new();
        while let Some(chunk) = self.next()? {
            all.extend(chunk);
            if all.len() > limit {
                return Ok(None);
            }
        }
        self.table = None;
        Ok(Some(self.first.insert(all)))
    }

    /// The next chunk, or `None` at the end.
    pub fn next(&mut self) -> Outcome<Option<Vec<Given>>> {
        let chunk = match (self.first.take(), &mut self.table) {
            (Some(first), _) => first,
            (None, Some(table)) => read_chunk(table, &self.span)?,
            (None, None) => Vec::new(),
        };
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }

    /// Writes the listing, whose rows `rows_of` makes for one chunk after another. Nothing is
    /// written until the first chunk has succeeded; then `warn` is called.
    pub fn print(
        mut self,
        listing: &Listing,
        (preamble, facts): (&str, &serde_json::Value),
        warn: impl FnOnce(),
        mut rows_of: impl FnMut(&[Given]) -> Outcome<Vec<String>>,
    ) -> Outcome {
        let progress = Progress::counter("Points", None);
        let mut next_rows = || -> Outcome<Option<Vec<String>>> {
            let rows = self.next()?.map(|chunk| rows_of(&chunk)).transpose()?;
            progress.advance(rows.as_ref().map_or(0, Vec::len) as u64);
            Ok(rows)
        };
        let mut rows = next_rows()?;
        progress.suspend(warn);
        let mut out = listing.begin(preamble, facts)?;
        while let Some(ready) = rows {
            progress.suspend(|| out.write(ready))?;
            rows = next_rows()?;
        }
        drop(progress);
        out.finish()
    }
}

fn read_chunk(table: &mut Table, span: &Span) -> Outcome<Vec<Given>> {
    let (mut chunk, mut bytes) = (Vec::new(), 0);
    while chunk.len() < CHUNK_POINTS && bytes < CHUNK_BYTES {
        let Some(row) = table.next().transpose()? else {
            break;
        };
        let t = span
            .read(&row)
            .map_err(|failure| failure.within(&table.name))?;
        bytes += 2 * t.text.len();
        if let Exact::Decimal(x) = &t.value {
            bytes += (x.numer().capacity() + x.denom().capacity()) / 8;
        }
        chunk.push(t);
    }
    Ok(chunk)
}
