//! Numbers, grids and hypotheses as they are reported.

use certsinc::rug::Float;
use certsinc::rug::float::Round;
use certsinc::{Domain, Grid, Hypotheses, Real, Status, decimal};
use serde_json::{Value, json};

use crate::failure;
use crate::output::Format;
pub use crate::output::line;

/// The digits of a constant that has no finite decimal, in JSON and CSV.
pub const LONG: usize = 30;

/// `x` as a decimal: exact if it displays as one, and otherwise rounded to `digits`.
pub fn number(x: &Real, digits: usize, round: Round) -> String {
    if let Some(exact) = x.to_rational().map(|_| x.to_string())
        && !exact.contains(['/', '^'])
    {
        return exact;
    }
    rounded(x, digits, round)
}

/// `x` rounded to `digits`.
pub fn rounded(x: &Real, digits: usize, round: Round) -> String {
    let ball = x.to_ball(4 * digits as u32 + 32);
    match round {
        Round::Up => decimal(&ball.upper(), digits, round),
        Round::Down => decimal(&ball.lower(), digits, round),
        _ => point(ball.midpoint(), digits),
    }
}

/// `x` to the nearest `digits`. A bound may give way to 0, but a point must not be taken for it.
pub fn point(x: &Float, digits: usize) -> String {
    match decimal(x, digits, Round::Nearest) {
        zero if zero == "0" && !x.is_zero() => x.to_string_radix(10, Some(digits)),
        text => text,
    }
}

/// An error bound for JSON and CSV.
pub fn bound(x: &Float) -> String {
    decimal(x, 10, Round::Up)
}

/// An error bound for people.
pub fn short_bound(x: &Float) -> String {
    decimal(x, 3, Round::Up)
}

/// The object `hypotheses`.
pub fn hypotheses_json(hypotheses: &Hypotheses) -> Value {
    let near = |x: &Real| number(x, LONG, Round::Nearest);
    let ends = hypotheses.ends().map(|ends| {
        json!({
            "formula": ends.formula().to_string(),
            "at_zero": near(ends.at_zero()),
            "at_infinity": near(ends.at_infinity()),
            "rate": near(ends.rate()),
        })
    });
    let [k, alpha, beta, d] = hypotheses.to_decimals(LONG);
    json!({
        "status": hypotheses.status().to_string(),
        "K": number(&k, LONG, Round::Up),
        "alpha": number(&alpha, LONG, Round::Down),
        "beta": number(&beta, LONG, Round::Down),
        "d": number(&d, LONG, Round::Down),
        "scale": near(hypotheses.scale()),
        "ends": ends,
    })
}

/// The fields `from`, `to` and `origin`, which are exact constant formulas.
pub fn interval_json(domain: &Domain, origin: Option<&Real>) -> Value {
    json!({
        "from": domain.from().to_string(),
        "to": domain.to().to_string(),
        "origin": origin.map(Real::to_string),
    })
}

/// The same for the interval of the hypotheses.
pub fn place_json(hypotheses: &Hypotheses) -> Value {
    interval_json(hypotheses.domain(), Some(hypotheses.origin()))
}

/// A line that names the interval, unless that is (0, ∞).
pub fn interval_text(domain: &Domain) -> String {
    if *domain == Domain::default() {
        return String::new();
    }
    line("interval", domain)
}

/// Lines that say what a result rests on.
pub fn hypotheses_text(hypotheses: &Hypotheses) -> String {
    hypotheses_text_for(hypotheses, &format!("f({})", hypotheses.variable()))
}

/// The same, for constants that describe the function of t written as `subject`.
pub fn hypotheses_text_for(hypotheses: &Hypotheses, subject: &str) -> String {
    let mut k = hypotheses.k().to_string();
    if k.len() > 12 {
        k = rounded(hypotheses.k(), 7, Round::Up);
    }
    let mut text = line(
        "constants",
        format_args!(
            "{}: K = {k}, alpha = {}, beta = {}, d = {}, map {}",
            hypotheses.status(),
            hypotheses.alpha(),
            hypotheses.beta(),
            hypotheses.d(),
            hypotheses.map(),
        ),
    );
    let rest = match hypotheses.ends() {
        Some(ends) => format!("{subject} - ({})", ends.formula()),
        None => subject.to_owned(),
    };
    let t = hypotheses.variable();
    let u = if t == "u" { "v" } else { "u" };
    let point = hypotheses.point_formula(u);
    if point != u {
        text += &line("", format!("for g({u}) = {rest} at {t} = {point}"));
    } else if rest != format!("f({t})") {
        text += &line("", format!("for g({t}) = {rest}"));
    }
    if hypotheses.status() == Status::Asserted {
        text += &line("", CONDITIONAL);
    }
    text
}

const CONDITIONAL: &str = "The result is conditional: it holds only if the asserted constants do.";

/// CSV has no place for what a result rests on, so a condition goes to standard error.
pub fn warn_if_conditional(format: Format, hypotheses: &Hypotheses) {
    if format == Format::Csv && hypotheses.status() == Status::Asserted {
        failure::note(CONDITIONAL);
    }
}

/// The fields `map`, `hypotheses`, `n`, `M`, `N`, `samples` and `h`.
pub fn grid_json(hypotheses: &Hypotheses, grid: &Grid, digits: usize) -> Value {
    any_grid_json(Some(hypotheses), grid, digits)
}

/// The same for a grid that may have no hypotheses.
pub fn any_grid_json(hypotheses: Option<&Hypotheses>, grid: &Grid, digits: usize) -> Value {
    json!({
        "map": grid.map().to_string(),
        "hypotheses": hypotheses.map(hypotheses_json),
        "n": grid.n(),
        "M": grid.left(),
        "N": grid.right(),
        "samples": grid.samples(),
        "h": number(grid.step(), digits.max(LONG), Round::Nearest),
    })
}

/// A line that describes the grid.
pub fn grid_text(grid: &Grid) -> String {
    let n = grid.n().map_or(String::new(), |n| format!("n = {n}, "));
    let (left, right) = (grid.left(), grid.right());
    let h = number(grid.step(), 7, Round::Nearest);
    let samples = grid.samples();
    line(
        "grid",
        format!("{samples} samples: {n}M = {left}, N = {right}, h = {h}"),
    )
}

/// The fields of all the objects, in order.
pub fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let fields = objects.into_iter().filter_map(|object| match object {
        Value::Object(fields) => Some(fields),
        _ => None,
    });
    Value::Object(fields.flatten().collect())
}

/// The decimal digits that `bits` carry.
pub fn digits_of(bits: u32) -> usize {
    bits as usize * 31 / 100 + 3
}
