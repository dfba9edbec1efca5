//! A check's report as text, JSON or CSV.

use std::fmt::Display;

use certsinc::decimal;
use certsinc::harness::{Coefficient, Diagnosis, Finding, TableFinding, TableReport};
use certsinc::rug::Float;
use certsinc::rug::float::Round;
use serde_json::{Value, json};

use super::Found;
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

/// `skipped` says why there are no constants, if there are none.
pub fn print(
    subject: &Subject,
    report: &Found,
    skipped: Option<String>,
    format: Format,
) -> Outcome {
    let rows = report.rows();
    let count = |test: fn(&Finding) -> bool| rows.iter().filter(|row| test(row)).count();
    let is_asked = skipped.is_none();
    let coefficient = |c: &Coefficient| json!({ "k": c.k, "found": format!("{:e}", c.found), "expected": format!("{:e}", c.expected) });
    let why = report.diagnosis().zip(report.explanation());
    let facts = report::merged([
        summary(subject, [rows.len(), report.failed()], why),
        grid_json(report),
        json!({
            "fitted_h": report.fitted_step().map(|h| h.to_string()),
            "fitted_limits": report.fitted_limits(),
        "coefficients": report.coefficients().iter().map(coefficient).collect::<Vec<_>>(),
        "skipped": skipped,
        "bound": is_asked.then(|| report::bound(&report.bound())),
            "allowance": report::bound(&report.allowance()),
            "non_finite": count(|row| !row.is_finite()),
            "outside_bound": is_asked.then(|| count(|row| row.is_finite() && !row.is_within_bound())),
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
            json!(is_asked.then(|| row.is_within_bound())),
            json!(row.is_the_sum()),
            json!(verdict(row.passed())),
        ]
    };
    let why = skipped.map(|why| format!("\nThe first question was skipped: {why}"));
    // The diagnosis stays last.
    let text = report
        .to_string()
        .replacen("\n\n", &format!("{}\n\n", why.unwrap_or_default()), 1);
    write(format, &text, &facts, &columns, rows.iter().map(cells))
}

fn grid_json(report: &Found) -> Value {
    let grid = report.grid();
    match report.hypotheses() {
        Some(hypotheses) => report::grid_json(hypotheses, grid, 17),
        None => json!({
            "map": grid.map().to_string(),
            "hypotheses": null,
            "n": grid.n(),
            "M": grid.left(),
            "N": grid.right(),
            "samples": grid.samples(),
            "h": report::number(grid.step(), report::LONG, Round::Nearest),
        }),
    }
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
