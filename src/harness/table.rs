//! Checking a table of n, observed error and bound, as papers publish them.

use std::io::Read;

use rayon::prelude::*;

use super::allowance::Rounding;
use super::case::Case;
use super::data::{self, Datum, Printing, enclose};
use super::mistake::Mistake;
use super::points;
use super::report::{Diagnosis, Explanation, TableFinding, TableReport};
use super::settings::Settings;
use super::sum::Sum;
use super::text::count;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result, excerpt};
use crate::rows::{Cell, Column, Reader, Row};

pub(super) const COLUMNS: [Column; 3] = [
    Column::required(&["n"]),
    Column::required(&[
        "observed",
        "observed error",
        "observed_error",
        "max error",
        "max_error",
        "maximum error",
        "error",
        "err",
    ]),
    Column::optional(&["bound", "error bound", "error_bound", "estimate", "theorem"]),
];

/// Each row costs an approximant.
const MOST_ROWS: usize = 10_000;

/// A printed number, which was rounded to the nearest or up.
struct Figure {
    value: Ball,
    /// Half a unit in its last place.
    radius: Mag,
}

impl Figure {
    fn of(cell: &Cell, printing: &Printing) -> Option<Self> {
        cell.number().map(|number| Self {
            value: enclose(number, 256),
            radius: printing.radius(number),
        })
    }

    /// The numbers that print so.
    fn range(&self) -> Ball {
        (&self.value - Ball::from(self.radius.scaled(-1)))
            .widened(self.radius + self.radius.scaled(-1))
    }
}

/// The largest error on the paper's points.
struct Observed {
    /// That of the exact sum.
    exact: Mag,
    /// Holds what a right code may observe.
    range: Ball,
}

impl Observed {
    fn new(case: &Case, rounding: &Rounding, sums: Vec<Ball>, data: &[Datum]) -> Self {
        let at = |(datum, sum): (&Datum, Ball)| {
            let error = sum - &datum.value;
            // The code's own f(t) is rounded too.
            let own = datum.value.mag().scaled(4 - i64::from(case.settings.bits));
            let slack = rounding.slack(datum).total() + own;
            [
                error.mig().sub_lower(slack),
                error.mig(),
                error.mag() + slack,
            ]
        };
        let larger = |a: [Mag; 3], b: [Mag; 3]| [0, 1, 2].map(|i| a[i].max(b[i]));
        let errors = data.par_iter().zip(sums).map(at);
        let [lo, exact, hi] = errors.reduce(|| [Mag::ZERO; 3], larger);
        let range = Ball::spanning(&lo.to_float(), &hi.to_float(), 64);
        Self { exact, range }
    }
}

/// The paper's points, with f as their values.
fn truth(case: &Case) -> Vec<Datum> {
    let datum = |t: f64| {
        let t = Ball::from_f64(t, case.precision);
        Datum::exact(t.clone(), case.f(&t))
    };
    points::of_the_paper().into_par_iter().map(datum).collect()
}

/// One row as it was printed.
struct Claim {
    row: Row,
    n: u64,
    observed: Option<Figure>,
    bound: Option<Figure>,
}

fn read(reader: &mut Reader<impl Read>) -> Result<(Vec<Claim>, bool)> {
    let has_bounds = reader.has(2);
    let rows = data::collect(reader)?;
    if rows.len() > MOST_ROWS {
        let message = format!("a table has at most {MOST_ROWS} rows; check it in parts");
        return Err(Error::Limit(message));
    }
    let [errors, bounds] = [1, 2].map(|i| Printing::of_values(rows.iter().map(|r| &r.cells[i])));
    let claim = |row: Row| {
        let n = row.cells[0].number().map(|n| n.to_rational());
        let n = n
            .filter(|n| n.is_integer())
            .and_then(|n| n.numer().to_u64());
        let n = n.filter(|n| *n > 0).ok_or_else(|| {
            Error::Invalid(format!(
                "line {}: n is {}, but it must be a whole number above 0; a table has the \
                 columns n, observed error and, optionally, the bound",
                row.line,
                excerpt(&row.cells[0].to_string()),
            ))
        })?;
        Ok(Claim {
            n,
            observed: Figure::of(&row.cells[1], &errors),
            bound: Figure::of(&row.cells[2], &bounds),
            row,
        })
    };
    let claims = rows.into_iter().map(claim).collect::<Result<_>>()?;
    Ok((claims, has_bounds))
}

pub(super) fn check(check: &Settings, input: &mut Reader<impl Read>) -> Result<TableReport> {
    let (claims, has_bounds) = read(input)?;
    let first = Case::for_n(check, claims[0].n)?;
    let hypotheses = first
        .hypotheses
        .clone()
        .expect("the theorem's grid came from them");
    let data = truth(&first);
    let finding = |claim: &Claim| finding(check, claim, has_bounds, &data);
    let mut findings = claims.iter().map(finding).collect::<Result<Vec<_>>>()?;
    let factor = (check.unknown_k).then(|| common_factor(&claims, &findings));
    let factor = factor.flatten();
    for (claim, finding) in claims.iter().zip(&mut findings) {
        if let Some(bound) = &claim.bound {
            let ours = computed_bound(check, finding.true_bound);
            let ours = factor.as_ref().map_or(ours.clone(), |factor| ours * factor);
            finding.bound_agrees = bound.range().overlaps(&ours);
            // Whatever K it rests on, a bound is no smaller than the error.
            finding.bound_agrees &= finding.true_error <= bound.range().mag();
        }
    }
    if let Some(factor) = &factor {
        (findings.iter_mut())
            .for_each(|row| row.true_bound = row.true_bound * Mag::of(factor.midpoint()));
    }
    let k = |factor: Ball| Mag::of((factor * hypotheses.k().to_ball(64)).midpoint());
    Ok(TableReport {
        explanation: explain(&first, &claims, &findings, &data),
        hypotheses: hypotheses.clone(),
        bits: first.derived_for(),
        fitted_k: factor.map(k),
        findings,
    })
}

fn finding(
    check: &Settings,
    claim: &Claim,
    has_bound: bool,
    data: &[Datum],
) -> Result<TableFinding> {
    let case = Case::for_n(check, claim.n)?;
    let points: Vec<&Ball> = data.iter().map(|datum| &datum.t).collect();
    let ours = Observed::new(
        &case,
        &Rounding::of(&case),
        case.exact_sums()(&points),
        data,
    );
    let printed = claim.observed.as_ref();
    let allowance = ours.range.mag().sub_lower(ours.exact);
    let blur = allowance + printed.map_or(Mag::ZERO, |figure| figure.radius);
    let text = |at: usize| excerpt(&claim.row.cells[at].to_string());
    let agrees =
        |figure: &Figure| !figure.value.is_negative() && figure.range().overlaps(&ours.range);
    Ok(TableFinding {
        line: claim.row.line,
        n: claim.n,
        observed: text(1),
        bound: has_bound.then(|| text(2)),
        finite: printed.is_some() && has_bound == claim.bound.is_some(),
        observed_agrees: printed.is_some_and(agrees),
        within_bound: printed.is_some_and(|figure| figure.range().mig() <= case.bound + allowance),
        bound_agrees: !has_bound,
        too_small: allowance * Mag::from_f64(10.0) > ours.exact,
        too_coarse: blur * Mag::from_f64(10.0) > ours.exact,
        true_error: ours.exact,
        true_bound: case.bound,
        allowance,
    })
}

/// Holds the bound as a code computes it. Its relative error grows with the exponent √(πdμn).
fn computed_bound(check: &Settings, bound: Mag) -> Ball {
    let units = Mag::from_f64(256.0 + 8.0 * bound.log2().abs());
    Ball::from(bound).widened((bound * units).scaled(-i64::from(check.bits.min(53))))
}

/// The ratio of the table's K to ours that suits the most rows.
fn common_factor(claims: &[Claim], findings: &[TableFinding]) -> Option<Ball> {
    let ratio = |(claim, finding): (&Claim, &TableFinding)| {
        let ratio = claim.bound.as_ref()?.range() / Ball::from(finding.true_bound);
        Some(ratio).filter(Ball::is_positive)
    };
    let ratios: Vec<Ball> = claims.iter().zip(findings).filter_map(ratio).collect();
    let support = |a: &&Ball| ratios.iter().filter(|b| a.overlaps(b)).count();
    let best = ratios.iter().rev().take(200).max_by_key(support)?.clone();
    let narrow = |common: Ball, ratio: &Ball| common.intersect(ratio).unwrap_or(common);
    Some(ratios.iter().fold(best, narrow))
}

fn explain(
    first: &Case,
    claims: &[Claim],
    findings: &[TableFinding],
    data: &[Datum],
) -> Option<Explanation> {
    let rows = |test: fn(&TableFinding) -> bool| findings.iter().filter(|row| test(row)).count();
    let unknown = |text: &str| Explanation::new(Diagnosis::Unknown, text);
    if let missing @ 1.. = rows(|row| !row.finite) {
        let text = format!("There is no finite number in {}.", count(missing, "row"));
        return Some(Explanation::new(Diagnosis::NonFinite, text));
    }
    if rows(|row| !row.observed_agrees) == 0 {
        return (rows(|row| !row.passed()) > 0).then(|| {
            unknown(
                "The observed errors are right, and the bounds do not fit them or the theorem. \
                 Look at K and at the formula for the bound.",
            )
        });
    }
    // Rows that fail with a small n rule a mistake out soonest.
    let mut order: Vec<_> = claims.iter().zip(findings).collect();
    order.sort_by_key(|(claim, finding)| (finding.observed_agrees, claim.n));
    let mut mistakes = Mistake::all(first);
    for (claim, finding) in order {
        if mistakes.is_empty() {
            break;
        }
        let (case, printed) = (
            Case::for_n(first.settings, claim.n).ok(),
            claim.observed.as_ref(),
        );
        mistakes.retain(|mistake| {
            let Some((case, printed)) = case.as_ref().zip(printed) else {
                return false;
            };
            mistake
                .recipe(case)
                .map_or(finding.observed_agrees, |recipe| {
                    let sum = Sum::<Ball>::new(case, &recipe);
                    let sums = data.par_iter().map(|datum| sum.at(&datum.t)).collect();
                    let theirs = Observed::new(case, &Rounding::new(case, &sum), sums, data);
                    printed.range().overlaps(&theirs.range)
                })
        });
    }
    // One row of few digits would match some mistake by chance.
    let telling = rows(|row| !row.observed_agrees) >= 3;
    let named = Mistake::explain(&mistakes, "The errors are", first.grid.map());
    Some(named.filter(|_| telling).unwrap_or_else(|| {
        unknown(
            "No known mistake is shown to give these errors. They must be the largest on the \
             paper's 201 points, t = 2^-50, 2^-49.5, …, 2^50.",
        )
    }))
}
