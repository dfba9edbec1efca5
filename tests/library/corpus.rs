//! The tables of functions and of traps in `tests/data`.

use certsinc::{Ball, Enclosure, Formula, Real};

/// The rows of a table, without its header.
fn rows(table: &'static str) -> impl Iterator<Item = (Formula, Vec<&'static str>)> {
    let cells = table
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>());
    cells.map(|cells| (Formula::parse(cells[0]).unwrap(), cells))
}

/// Columns: formula, use, f(0.001), f(1.5), f(7.25), integral.
pub fn functions() -> impl Iterator<Item = (Formula, Vec<&'static str>)> {
    rows(include_str!("../data/functions.tsv"))
}

/// Columns: formula, t, `refuse` or `either`, f(t).
pub fn traps() -> impl Iterator<Item = (Formula, Vec<&'static str>)> {
    rows(include_str!("../data/traps.tsv"))
}

/// Checks an enclosure against a constant formula that is right to `known` significant digits.
#[track_caller]
pub fn assert_encloses(ball: &Ball, value: &str, known: i32, digits: u32, what: &Formula) {
    let unit = |digits: i32| Ball::from_f64(10.0, 400).powi(-digits);
    let value = value.parse::<Real>().unwrap().to_ball(400);
    let listed = Ball::new(
        value.midpoint().clone(),
        &(&value * unit(known - 1)).abs().upper(),
    );
    assert!(ball.overlaps(&listed), "{what}: {ball} misses {value}");
    assert!(
        ball.radius() <= unit(digits as i32).lower(),
        "{what}: {ball} is too wide"
    );
}
