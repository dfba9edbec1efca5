//! Numbers, grids and hypotheses as they are reported.

use certsinc::rug::Float;
use certsinc::rug::float::Round;
use certsinc::{Grid, Hypotheses, Real, Status, decimal};
use serde_json::{Value, json};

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
    let end = match round {
        Round::Up => ball.upper(),
        Round::Down => ball.lower(),
        _ => ball.midpoint().clone(),
    };
    match decimal(&end, digits, round) {
        // A bound may give way to 0, but a point or a constant must not be taken for it.
        zero if zero == "0" && round == Round::Nearest && !end.is_zero() => {
            end.to_string_radix(10, Some(digits))
        }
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

/// A labelled line of the text above the results.
pub fn line(label: &str, text: impl std::fmt::Display) -> String {
    format!("{label:<10} {text}\n")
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
    json!({
        "status": hypotheses.status().to_string(),
        "K": number(hypotheses.k(), LONG, Round::Up),
        // An exponent that is the largest possible would be false, for every K, if rounded up.
        "alpha": number(hypotheses.alpha(), LONG, Round::Down),
        "beta": number(hypotheses.beta(), LONG, Round::Down),
        "d": number(hypotheses.d(), LONG, Round::Down),
        "scale": near(hypotheses.scale()),
        "ends": ends,
    })
}

/// Lines that say what a result rests on.
pub fn hypotheses_text(hypotheses: &Hypotheses) -> String {
    hypotheses_text_for(hypotheses, PLAIN)
}

const PLAIN: &str = "f(t)";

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
    let scale = hypotheses.scale();
    if *scale != 1.into() {
        text += &line("", format!("for g(u) = {rest} at t = {scale}*u"));
    } else if rest != PLAIN {
        text += &line("", format!("for g(t) = {rest}"));
    }
    if hypotheses.status() == Status::Asserted {
        text += &line("", CONDITIONAL);
    }
    text
}

const CONDITIONAL: &str = "The result is conditional: it holds only if the asserted constants do.";

/// CSV has no place for what a result rests on, so a condition goes to standard error.
pub fn warn_if_conditional(format: crate::output::Format, hypotheses: &Hypotheses) {
    if format == crate::output::Format::Csv && hypotheses.status() == Status::Asserted {
        crate::failure::note(CONDITIONAL);
    }
}

/// The fields `map`, `hypotheses`, `n`, `M`, `N`, `samples` and `h`.
pub fn grid_json(hypotheses: &Hypotheses, grid: &Grid, digits: usize) -> Value {
    json!({
        "map": grid.map().to_string(),
        "hypotheses": hypotheses_json(hypotheses),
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
