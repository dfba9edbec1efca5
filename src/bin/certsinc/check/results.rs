//! A check's report as text, JSON or CSV.

use std::fmt::Display;

use certsinc::decimal;
use certsinc::harness::{Diagnosis, Finding, Report, TableFinding, TableReport};
use certsinc::rug::Float;
use certsinc::rug::float::Round;
use serde_json::{Value, json};

use crate::failure::{self, Outcome};
use crate::output::{self, Format, Listing};
use crate::report;
use crate::subject::Subject;

fn verdict(passed: bool) -> &'static str {
    if passed { "pass" } else { "fail" }
}

/// The fields that both kinds of check have.
fn summary(subject: &Subject, counts: [usize; 2], why: Option<(Diagnosis, &str)>) -> Value {
    json!({
        "verdict": verdict(why.is_none()),
        "rows": counts[0],
        "failed": counts[1],
        "diagnosis": why.map(|why| why.0.to_string()),
        "explanation": why.map(|why| why.1),
        "function": subject.name(),
    })
}

fn distance(x: &Float) -> String {
    decimal(x, 7, Round::Nearest)
}

pub fn print(subject: &Subject, report: &Report, format: Format) -> Outcome {
    let rows = report.rows();
    let count = |test: fn(&Finding) -> bool| rows.iter().filter(|row| test(row)).count();
    let why = report.diagnosis().zip(report.explanation());
    let facts = report::merged([
        summary(subject, [rows.len(), report.failed()], why),
        report::grid_json(report.hypotheses(), report.grid(), 17),
        json!({
            "fitted_h": report.fitted_step().map(|h| h.to_string()),
            "bound": report::bound(&report.bound()),
            "allowance": report::bound(&report.allowance()),
            "non_finite": count(|row| !row.is_finite()),
            "outside_bound": count(|row| row.is_finite() && !row.is_within_bound()),
            "not_the_sum": count(|row| row.is_finite() && !row.is_the_sum()),
            "caveats": report.caveats(),
        }),
    ]);
    let columns = [
        "line",
        "t",
        "value",
        "error",
        "deviation",
        "allowance",
        "within_bound",
        "is_the_sum",
        "verdict",
    ];
    let cells = |row: &Finding| {
        vec![
            json!(row.line()),
            json!(row.t()),
            json!(row.value()),
            json!(row.error().as_ref().map(distance)),
            json!(row.deviation().as_ref().map(distance)),
            json!(row.allowance().as_ref().map(report::bound)),
            json!(row.is_within_bound()),
            json!(row.is_the_sum()),
            json!(verdict(row.passed())),
        ]
    };
    write(format, report, &facts, &columns, rows.iter().map(cells))
}

pub fn print_table(subject: &Subject, report: &TableReport, format: Format) -> Outcome {
    let rows = report.rows();
    let small = rows.iter().filter(|row| row.is_too_small());
    let why = report.diagnosis().zip(report.explanation());
    let facts = report::merged([
        summary(subject, [rows.len(), report.failed()], why),
        json!({
            "map": report.hypotheses().map().to_string(),
            "hypotheses": report::hypotheses_json(report.hypotheses()),
            "too_small": small.map(TableFinding::n).collect::<Vec<_>>(),
        }),
    ]);
    let columns = [
        "line",
        "n",
        "observed",
        "expected_observed",
        "allowance",
        "bound",
        "expected_bound",
        "too_small",
        "verdict",
    ];
    let cells = |row: &TableFinding| {
        vec![
            json!(row.line()),
            json!(row.n()),
            json!(row.observed()),
            json!(distance(&row.expected_error())),
            json!(report::bound(&row.allowance())),
            json!(row.bound()),
            json!(report::bound(&row.expected_bound())),
            json!(row.is_too_small()),
            json!(verdict(row.passed())),
        ]
    };
    write(format, report, &facts, &columns, rows.iter().map(cells))
}

fn write(
    format: Format,
    text: &dyn Display,
    facts: &Value,
    columns: &[&str],
    rows: impl Iterator<Item = Vec<Value>>,
) -> Outcome {
    match format {
        Format::Text => return output::print(text),
        // CSV has no place for the verdict and what it rests on.
        Format::Csv => failure::note(text),
        Format::Json => {}
    }
    let listing = Listing {
        format,
        key: "details",
        columns,
    };
    let rows = rows.map(|cells| listing.row(String::new, || cells));
    listing.print("", facts, rows)
}
