//! Reports for people.

use std::fmt::{self, Display, Formatter};

use rug::float::Round;

use super::report::{Explanation, Finding, Report, TableFinding, TableReport};
use crate::arith::{Mag, decimal};
use crate::error::excerpt;
use crate::theory::{Domain, Hypotheses, Status};

/// How many of the rows that failed are shown.
const SHOWN: usize = 8;
const WIDTH: usize = 96;

fn rounded(x: Mag, digits: usize) -> String {
    match x.log2() {
        -7.0..10.0 | f64::NEG_INFINITY => decimal(&x.to_float(), digits, Round::Nearest),
        _ => format!("{:.digits$e}", x.to_float()),
    }
}

/// A size, to three digits.
pub(super) fn short(x: Mag) -> String {
    rounded(x, 3)
}

/// The least and the greatest of some points, to three digits.
pub(super) fn span(points: impl Iterator<Item = f64> + Clone) -> (String, String) {
    let signed = |t: f64| {
        format!(
            "{}{}",
            if t < 0.0 { "-" } else { "" },
            short(Mag::from_f64(t.abs()))
        )
    };
    let least = points.clone().fold(f64::INFINITY, f64::min);
    (
        signed(least),
        signed(points.fold(f64::NEG_INFINITY, f64::max)),
    )
}

pub(super) fn ascending(sizes: impl Iterator<Item = Mag>) -> Vec<Mag> {
    let mut sizes: Vec<Mag> = sizes.collect();
    sizes.sort_by(|a, b| a.log2().total_cmp(&b.log2()));
    sizes
}

/// `1 row`, `2 rows`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Begins a new line, and breaks the text between words.
fn paragraph(f: &mut Formatter, text: &str) -> fmt::Result {
    let mut used = WIDTH;
    // An equation stays on one line.
    for word in text.replace(" = ", "\0=\0").split(' ') {
        let length = word.chars().count();
        let fits = used + 1 + length <= WIDTH;
        used = if fits { used + 1 + length } else { length };
        write!(
            f,
            "{}{}",
            if fits { ' ' } else { '\n' },
            word.replace('\0', " ")
        )?;
    }
    Ok(())
}

/// Rows of cells in aligned columns.
fn columns(f: &mut Formatter, rows: &[Vec<String>]) -> fmt::Result {
    let width = |i: usize| rows.iter().map(|row| row[i].chars().count()).max();
    for row in rows {
        let cell = |(i, cell): (usize, &String)| format!("  {cell:0$}", width(i).unwrap_or(0));
        let line: String = row.iter().enumerate().map(cell).collect();
        write!(f, "\n{}", line.trim_end())?;
    }
    Ok(())
}

fn verdict(f: &mut Formatter, failed: usize, rows: usize) -> fmt::Result {
    match failed {
        0 => write!(f, "PASS: {}, none failed.", count(rows, "row")),
        _ => write!(f, "FAIL: {failed} of {} failed.", count(rows, "row")),
    }
}

fn constants(f: &mut Formatter, hypotheses: &Hypotheses) -> fmt::Result {
    let (alpha, beta, d) = (hypotheses.alpha(), hypotheses.beta(), hypotheses.d());
    let exact = Some(hypotheses.k().to_string()).filter(|k| k.len() <= 12);
    let k = exact.unwrap_or_else(|| decimal(&hypotheses.k().to_ball(64).upper(), 7, Round::Up));
    let status = match hypotheses.status() {
        Status::Asserted => "asserted, so the bound is conditional".to_owned(),
        status => status.to_string(),
    };
    write!(
        f,
        "\nConstants:  K = {k}, alpha = {alpha}, beta = {beta}, d = {d} ({status})"
    )
}

/// The largest of the rows' allowances, and the median if that is far smaller.
fn allowance(f: &mut Formatter, all: impl Iterator<Item = Mag>, bits: Option<u32>) -> fmt::Result {
    let all = ascending(all);
    let Some((&largest, &median)) = all.last().zip(all.get(all.len() / 2)) else {
        return Ok(());
    };
    let mut size = short(largest);
    if largest > median.scaled(7) {
        size = format!("{size}, and {} in half of the rows", short(median));
    }
    match bits {
        Some(bits) => write!(f, "\nAllowance:  up to {size}, for rounding at {bits} bits"),
        None => write!(f, "\nAllowance:  {size}, as given"),
    }
}

fn diagnosis(f: &mut Formatter, explanation: Option<&Explanation>) -> fmt::Result {
    explanation.map_or(Ok(()), |explanation| {
        write!(f, "\n\nDiagnosis: {}", explanation.diagnosis)?;
        paragraph(f, &explanation.text)
    })
}

impl<H> Report<H> {
    /// The answer to one question, with the largest distance.
    fn answer(&self, passes: fn(&Finding) -> bool, distance: &str, largest: Mag) -> String {
        let finite = self.findings.iter().filter(|row| row.is_finite());
        let answer = match finite.clone().filter(|row| !passes(row)).count() {
            0 if finite.count() == 0 => return "no row is finite".to_owned(),
            0 if self.findings.iter().all(Finding::is_finite) => "yes".to_owned(),
            0 => "yes, where finite".to_owned(),
            failed => format!("no, in {}", count(failed, "row")),
        };
        format!("{answer} (largest {distance} {})", short(largest))
    }

    fn wrong_coefficients(&self, f: &mut Formatter) -> fmt::Result {
        let mut wrong = self.coefficients().to_vec();
        if wrong.is_empty() {
            return Ok(());
        }
        wrong.sort_by(|a, b| {
            (b.found - b.expected)
                .abs()
                .total_cmp(&(a.found - a.expected).abs())
        });
        wrong.truncate(SHOWN);
        wrong.sort_by_key(|c| c.k);
        let mut rows = vec![
            ["k", "the code's", "f's sample", "difference"]
                .map(String::from)
                .to_vec(),
        ];
        rows.extend(wrong.iter().map(|c| {
            vec![
                c.k.to_string(),
                format!("{:.6e}", c.found),
                format!("{:.6e}", c.expected),
                format!("{:.2e}", c.found - c.expected),
            ]
        }));
        write!(f, "\n\nWorst coefficients:")?;
        columns(f, &rows)
    }

    fn worst_rows(&self, f: &mut Formatter) -> fmt::Result {
        let (mut finite, missing): (Vec<&Finding>, Vec<&Finding>) = (self.findings.iter())
            .filter(|row| !row.passed())
            .partition(|row| row.is_finite());
        let excess = |row: &Finding| row.measures.map_or(0.0, |measures| measures.excess());
        finite.sort_by(|a, b| excess(b).total_cmp(&excess(a)));
        let room = SHOWN - finite.len().min(SHOWN / 2);
        let head = ["line", "t", "value", "deviation", "allowed", "error"];
        let mut rows = vec![head.map(String::from).to_vec()];
        for row in missing.iter().take(room).chain(&finite).take(SHOWN) {
            let mut cells = vec![row.line.to_string(), excerpt(&row.t), excerpt(&row.value)];
            let sizes = row
                .measures
                .map(|m| [m.deviation, m.slack.total(), m.error]);
            cells.extend(sizes.map_or(["-"; 3].map(String::from), |sizes| sizes.map(short)));
            rows.push(cells);
        }
        write!(f, "\n\nWorst rows:")?;
        columns(f, &rows)
    }
}

impl<H: Clone + Into<Option<Hypotheses>>> Display for Report<H> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        verdict(f, self.failed(), self.findings.len())?;
        let grid = &self.grid;
        let n = grid.n().map_or(String::new(), |n| format!(" n = {n},"));
        let on = Some(grid.domain()).filter(|domain| **domain != Domain::default());
        write!(
            f,
            "\n\nGrid:       map {}{},{n} M = {}, N = {}, h = {}",
            grid.map(),
            on.map_or(String::new(), |domain| format!(" on {domain}")),
            grid.left(),
            grid.right(),
            decimal(grid.step().to_ball(64).midpoint(), 10, Round::Nearest)
        )?;
        let hypotheses: Option<Hypotheses> = self.hypotheses.clone().into();
        if let Some(hypotheses) = &hypotheses {
            constants(f, hypotheses)?;
            write!(f, "\nBound:      {}", decimal(&self.bound(), 7, Round::Up))?;
        }
        let measures = self.findings.iter().filter_map(|row| row.measures);
        allowance(f, measures.map(|m| m.slack.arithmetic), self.bits)?;
        let (value, point) = (
            self.largest(|m| m.slack.value),
            self.largest(|m| m.slack.point),
        );
        if !(value + point).is_zero() {
            write!(
                f,
                "\nPrinting:   adds up to {} through the value",
                short(value)
            )?;
            match point.is_zero() {
                true => write!(f, "; t is taken as exact")?,
                false => write!(f, ", and {} through t", short(point))?,
            }
        }
        let (error, deviation) = (self.largest(|m| m.error), self.largest(|m| m.deviation));
        write!(
            f,
            "\n\n1. Within the bound of f(t)?      {}\n2. The Sinc sum, up to rounding?  {}",
            match hypotheses {
                Some(_) => self.answer(Finding::is_within_bound, "error", error),
                None if error.is_zero() => "skipped, for want of constants".to_owned(),
                None => format!(
                    "skipped, for want of constants (largest error {})",
                    short(error)
                ),
            },
            self.answer(Finding::is_the_sum, "deviation", deviation),
        )?;
        if !self.passed() {
            self.worst_rows(f)?;
            self.wrong_coefficients(f)?;
        }
        diagnosis(f, self.explanation.as_ref())?;
        self.caveats.iter().try_for_each(|caveat| {
            writeln!(f)?;
            paragraph(f, caveat)
        })
    }
}

impl TableReport {
    fn failed_rows(&self, f: &mut Formatter) -> fmt::Result {
        let head = [
            "line", "n", "observed", "expected", "bound", "expected", "wrong",
        ];
        let mut rows = vec![head.map(String::from).to_vec()];
        for row in self.findings.iter().filter(|row| !row.passed()).take(SHOWN) {
            let wrong = match (row.observed_agrees, row.bound_agrees) {
                (false, false) => "both",
                (false, true) => "observed",
                (true, false) => "bound",
                (true, true) => "constants",
            };
            rows.push(vec![
                row.line.to_string(),
                row.n.to_string(),
                row.observed.clone(),
                rounded(row.true_error, 7),
                row.bound.clone().unwrap_or("-".to_owned()),
                rounded(row.true_bound, 7),
                wrong.to_owned(),
            ]);
        }
        let which = if self.failed() > SHOWN {
            "First rows"
        } else {
            "Rows"
        };
        write!(f, "\n\n{which} that failed:")?;
        columns(f, &rows)
    }

    /// Names the rows that pass `test`, if any do.
    fn list(&self, f: &mut Formatter, why: &str, test: fn(&TableFinding) -> bool) -> fmt::Result {
        let rows = self.findings.iter().filter(|row| test(row));
        let ns: Vec<String> = rows.map(|row| row.n.to_string()).collect();
        if ns.is_empty() {
            return Ok(());
        }
        writeln!(f)?;
        paragraph(f, &format!("{why}: n = {}.", ns.join(", ")))
    }
}

impl Display for TableReport {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        verdict(f, self.failed(), self.findings.len())?;
        write!(f, "\n\nMap:        {}", self.hypotheses.map())?;
        constants(f, &self.hypotheses)?;
        let allowances = self.findings.iter().map(|row| row.allowance);
        allowance(f, allowances, self.bits)?;
        let answer = |test: fn(&TableFinding) -> bool| match self
            .findings
            .iter()
            .filter(|row| !test(row))
            .count()
        {
            0 => "yes".to_owned(),
            failed => format!("no, in {}", count(failed, "row")),
        };
        let bounds = match (&self.findings[0].bound, self.fitted_k) {
            (None, _) => "the table has none".to_owned(),
            (_, None) => answer(|row| row.bound_agrees),
            (_, Some(k)) => format!(
                "{} (for the fitted K = {}, which was not checked)",
                answer(|row| row.bound_agrees),
                rounded(k, 6)
            ),
        };
        write!(
            f,
            "\n\n1. Errors within the bound?        {}\
             \n2. Errors those of the Sinc sum?   {}\
             \n3. Bounds right?                   {bounds}",
            answer(|row| row.within_bound),
            answer(|row| row.observed_agrees),
        )?;
        if !self.passed() {
            self.failed_rows(f)?;
        }
        diagnosis(f, self.explanation.as_ref())?;
        let small = "Errors too small to check to a tenth, being near rounding level";
        self.list(f, small, |row| row.too_small)?;
        let coarse = "Errors with too few digits to check to a tenth";
        self.list(f, coarse, |row| row.too_coarse && !row.too_small)
    }
}
