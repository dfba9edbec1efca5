//! The picture of a check.

use certsinc::harness::{Diagnosis, Finding, TableFinding, TableReport};
use certsinc::rug::Float;
use certsinc::{Ball, Domain, Enclosure};
use plotters::style::{BLACK, RGBColor};

use super::Found;
use crate::subject::Subject;
use crate::svg::{Axis, BLUE, GREEN, Panel, RED, Style, log10};

const GREY: RGBColor = RGBColor(170, 170, 170);
const PURPLE: RGBColor = RGBColor(204, 121, 167);

/// The coordinate of a printed number, or NaN.
fn coordinate(text: &str) -> f64 {
    Float::parse(text).map_or(f64::NAN, |x| log10(&Float::with_val(53, x)))
}

fn title(subject: &Subject, diagnosis: Option<Diagnosis>) -> String {
    let verdict = diagnosis.map_or("Pass".to_owned(), |why| format!("Fail ({why})"));
    format!("{verdict}: {}", subject.definition())
}

/// Adds marks, and keeps an empty series out of the legend.
fn mark(panel: &mut Panel, label: &str, colour: RGBColor, points: Vec<(f64, f64)>) {
    if !points.is_empty() {
        panel.add(label, Style::Marks, colour, points);
    }
}

pub fn of_values(subject: &Subject, report: &Found) -> Panel {
    // On (0, ∞) the axis is log t. Elsewhere it is the index of the nodes, a little beyond the grid.
    let grid = report.grid();
    let is_usual = *grid.domain() == Domain::default();
    let index = |text: &str| {
        let s = grid.position(&Float::with_val(256, Float::parse(text).ok()?).into());
        let s = Some(s).filter(Ball::is_finite)?.midpoint().to_f64();
        (s.abs() < 2.0 * grid.samples() as f64).then_some(s)
    };
    let place = |text: &str| {
        if is_usual {
            coordinate(text)
        } else {
            index(text).unwrap_or(f64::NAN)
        }
    };
    let variable = subject.formula().variable();
    let across = if is_usual {
        Axis::log(variable)
    } else {
        Axis::linear(format!(
            "position of {variable} in steps: the node k lies at k"
        ))
    };
    let placed = report.rows().iter().map(|row| (place(row.t()), row));
    let mut rows: Vec<(f64, &Finding)> = placed.filter(|(t, _)| t.is_finite()).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let series = |size: &dyn Fn(&Finding) -> Option<Float>| -> Vec<(f64, f64)> {
        let point = |(t, row): &(f64, &Finding)| Some((*t, log10(&size(row)?)));
        rows.iter().filter_map(point).collect()
    };
    let allowance = series(&Finding::allowance);
    // What lies far below the allowance, or is 0, is drawn on a floor.
    let lows = allowance.iter().map(|point| point.1);
    let floor = lows.filter(|y| y.is_finite()).reduce(f64::min);
    let floor = floor.map_or(f64::NEG_INFINITY, |y| y.floor() - 5.0);
    let raised = |points: Vec<(f64, f64)>| points.iter().map(|p| (p.0, p.1.max(floor))).collect();

    let title = title(subject, report.diagnosis());
    let mut panel = Panel::new(title, across, Axis::log("absolute distance"));
    mark(
        &mut panel,
        "error from f",
        GREY,
        raised(series(&Finding::error)),
    );
    let bound = series(&|_| Some(report.bound()).filter(Float::is_finite));
    panel.add(
        if bound.is_empty() {
            ""
        } else {
            "bound on the error"
        },
        Style::Dashed,
        BLACK,
        [bound.first(), bound.last()].into_iter().flatten().copied(),
    );
    for (label, colour, passed) in [
        ("deviation from the sum", BLUE, true),
        ("deviation, failed", RED, false),
    ] {
        let deviations = series(&|row| row.deviation().filter(|_| row.passed() == passed));
        mark(&mut panel, label, colour, raised(deviations));
    }
    panel.add("allowance", Style::Solid, GREEN, allowance);
    let missing = series(&|row| {
        (!row.is_finite()).then(|| {
            Some(report.bound())
                .filter(Float::is_finite)
                .unwrap_or_else(|| Float::with_val(53, 0.1))
                * 30
        })
    });
    mark(&mut panel, "not finite", PURPLE, missing);
    panel
}

pub fn of_table(subject: &Subject, report: &TableReport) -> Panel {
    let mut rows: Vec<&TableFinding> = report.rows().iter().collect();
    rows.sort_by_key(|row| row.n());
    let series = |size: &dyn Fn(&TableFinding) -> Option<f64>| -> Vec<(f64, f64)> {
        let point = |row: &&TableFinding| Some((row.n() as f64, size(row)?));
        rows.iter().filter_map(point).collect()
    };
    let title = title(subject, report.diagnosis());
    let mut panel = Panel::new(title, Axis::linear("n"), Axis::log("largest error"));
    let curve = |size: fn(&TableFinding) -> Float| series(&|row| Some(log10(&size(row))));
    panel.add(
        "bound",
        Style::Dashed,
        BLACK,
        curve(TableFinding::expected_bound),
    );
    panel.add(
        "error of the exact sum",
        Style::Solid,
        GREY,
        curve(TableFinding::expected_error),
    );
    panel.add(
        "allowance",
        Style::Solid,
        GREEN,
        curve(TableFinding::allowance),
    );
    for (label, colour, passed) in [("table", BLUE, true), ("table, failed", RED, false)] {
        let chosen = |row: &TableFinding| row.passed() == passed;
        let mut marks = series(&|row| chosen(row).then(|| coordinate(row.observed())));
        marks.extend(series(&|row| {
            row.bound().filter(|_| chosen(row)).map(coordinate)
        }));
        mark(&mut panel, label, colour, marks);
    }
    panel
}
