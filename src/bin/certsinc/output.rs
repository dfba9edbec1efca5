//! Results on standard output, as text, JSON or CSV.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use serde_json::{Map, Value};

use crate::failure::Outcome;

/// How results are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
}

/// A labelled line of the text above the results.
pub fn line(label: &str, text: impl Display) -> String {
    format!("{label:<10} {text}\n")
}

/// Writes `text` and a line end.
pub fn print(text: impl Display) -> Outcome {
    let mut out = io::stdout().lock();
    writeln!(out, "{text}")?;
    Ok(out.flush()?)
}

/// Writes a result that is one record: `text` for people, else `fields`.
///
/// CSV has a column for each field, and for each field of `hypotheses`.
pub fn print_record(format: Format, text: &str, fields: &Value) -> Outcome {
    match format {
        Format::Text => print(text),
        Format::Json => print(format_args!("{fields:#}")),
        Format::Csv => {
            let (mut names, mut cells) = (Vec::new(), Vec::new());
            for (name, value) in fields.as_object().into_iter().flatten() {
                let inner = value.as_object().filter(|_| name == "hypotheses");
                let alone = inner.is_none().then_some((name, value));
                for (name, value) in inner.into_iter().flatten().chain(alone) {
                    names.push(name.as_str());
                    cells.push(csv_cell(value));
                }
            }
            print(format_args!("{}\n{}", names.join(","), cells.join(",")))
        }
    }
}

/// Reports a file that was written, unless it went to standard output itself.
pub fn print_written(format: Format, path: &Path, text: &str, mut fields: Value) -> Outcome {
    if path == Path::new("-") {
        return Ok(());
    }
    fields["file"] = path.display().to_string().into();
    let text = format!("{text}wrote      {}", path.display());
    print_record(format, &text, &fields)
}

/// The form of a result that is a list of rows, with facts that hold for them all.
pub struct Listing<'a> {
    pub format: Format,
    /// JSON's field for the rows.
    pub key: &'a str,
    /// The fields of a row in JSON, and the columns in CSV.
    pub columns: &'a [&'a str],
}

impl Listing<'_> {
    /// One row in the chosen format. Only the closure for that format is called.
    pub fn row(&self, text: impl FnOnce() -> String, cells: impl FnOnce() -> Vec<Value>) -> String {
        match self.format {
            Format::Text => text(),
            Format::Csv => cells().iter().map(csv_cell).collect::<Vec<_>>().join(","),
            Format::Json => {
                let fields = self.columns.iter().zip(cells());
                let fields = fields.map(|(name, cell)| format!("\"{name}\": {cell}"));
                format!("    {{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// Writes what precedes the rows: `preamble` for people, `facts` in JSON, a header in CSV.
    pub fn begin(&self, preamble: &str, facts: &Value) -> Outcome<Rows> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match self.format {
            Format::Text => write!(out, "{preamble}")?,
            Format::Csv => write!(out, "{}", self.columns.join(","))?,
            Format::Json => {
                writeln!(out, "{{")?;
                for (name, value) in facts.as_object().unwrap_or(&Map::new()) {
                    let value = format!("{value:#}").replace('\n', "\n  ");
                    writeln!(out, "  \"{name}\": {value},")?;
                }
                write!(out, "  \"{}\": [", self.key)?;
            }
        }
        Ok(Rows {
            out,
            json: self.format == Format::Json,
            first: true,
        })
    }

    /// Writes the whole result.
    pub fn print(
        &self,
        preamble: &str,
        facts: &Value,
        rows: impl IntoIterator<Item = String>,
    ) -> Outcome {
        let mut out = self.begin(preamble, facts)?;
        out.write(rows)?;
        out.finish()
    }
}

/// A listing that has begun.
pub struct Rows {
    out: BufWriter<StdoutLock<'static>>,
    json: bool,
    first: bool,
}

impl Rows {
    /// Writes rows made by [`Listing::row`].
    pub fn write(&mut self, rows: impl IntoIterator<Item = String>) -> Outcome {
        for row in rows {
            let first = std::mem::take(&mut self.first);
            let comma = if self.json && !first { "," } else { "" };
            write!(self.out, "{comma}\n{row}")?;
        }
        Ok(self.out.flush()?)
    }

    /// Ends the listing.
    pub fn finish(mut self) -> Outcome {
        writeln!(self.out, "{}", if self.json { "\n  ]\n}" } else { "" })?;
        Ok(self.out.flush()?)
    }
}

/// A value as one cell of CSV.
fn csv_cell(value: &Value) -> Cow<'_, str> {
    let text: Cow<str> = match value {
        Value::Null => "".into(),
        // A spreadsheet would run text that begins like one of its formulas.
        Value::String(text)
            if text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err() =>
        {
            format!("'{text}").into()
        }
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
