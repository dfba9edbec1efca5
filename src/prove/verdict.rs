//! From a request to proved constants, a witness against them, or the reason for neither.

use rug::float::Round;

use super::attempt::{Attempt, Choice, Setback};
use super::field::{Cell, Field, point};
use super::order::place_of;
use super::refute::Refuter;
use super::request::Request;
use super::search::{MOST_SAMPLES, Search, race};
use super::shape::{OUT_OF_BUDGET, Shape, traced};
use crate::arith::{Interval, Mag, Real, decimal};
use crate::error::{Error, Result, excerpt};
use crate::formula::{Expr, Fault};
use crate::tail::Budget;
use crate::theory::{
    Chart, EXPONENTS, Hypotheses, SIDES, Status, Weight, check_constant, check_decay,
};

/// The work that a proof may take, which is a few seconds, and that a refutation may take after it.
const PROOF_WORK: usize = 14_000_000;
const REFUTATION_WORK: usize = 4_000_000;
/// Terms that decay at less than this rate are named as the cause of too many samples.
const SLOW: f64 = 0.01;

/// Proves the cheapest of the requests, which differ only in their maps.
pub(super) fn prove(f: &Expr, requests: &[Request]) -> Result<Hypotheses> {
    requests.iter().try_for_each(check_ranges)?;
    let share = |_| Budget::new(PROOF_WORK / requests.len());
    let budgets: Vec<Budget> = requests.iter().map(share).collect();
    let (mut shapes, mut refusals) = (Vec::new(), Vec::new());
    for (request, budget) in requests.iter().zip(&budgets) {
        match Shape::of(f, request, budget) {
            Ok(shape) => shapes.push((shape, request, budget)),
            Err(error) => refusals.push((request, refutation(f, request, None).unwrap_or(error))),
        }
    }
    let start = |(shape, request, budget)| Search::new(shape, request, budget);
    let parts = shapes.iter().map(|(a, b, c)| (a, *b, *c));
    let mut searches: Vec<Search> = parts.map(start).collect();
    if let Some(winner) = race(&mut searches) {
        return established(f, &searches[winner]);
    }
    // A map that lacked only work gets it all, the double-exponential ones first.
    let starved = |search: &&Search| requests.len() > 1 && search.budget.is_spent();
    let alone = |search: &Search| prove(f, std::slice::from_ref(search.request)).ok();
    let mut starved: Vec<&Search> = searches.iter().filter(starved).collect();
    starved.sort_by_key(|search| !search.request.map.is_double());
    if let Some(proof) = starved.into_iter().find_map(alone) {
        return Ok(proof);
    }
    // What stops a single-exponential map stops the others too, so its reason says most.
    let furthest = searches
        .iter()
        .min_by_key(|search| search.request.map.is_double());
    let Some(search) = furthest else {
        // So does the reason of a map that asks only for decay like a power.
        let weakest = refusals
            .into_iter()
            .min_by_key(|(request, _)| request.map.needs_exponential_decay());
        return Err(weakest.map_or_else(|| Error::Unproved("no map was tried".to_owned()), |x| x.1));
    };
    let suspect = match (&search.outcome.too_large, &search.outcome.setback) {
        (Some((_, peak)), _) => Some(&peak.place),
        (_, Some((_, Setback::Middle(obstacle)))) => Some(&obstacle.cell),
        _ => None,
    };
    Err(refutation(f, search.request, suspect).unwrap_or_else(|| Error::Unproved(reason(search))))
}

fn check_ranges(request: &Request) -> Result<()> {
    for (name, given) in [
        ("K", &request.k),
        ("alpha", &request.alpha),
        ("beta", &request.beta),
        ("d", &request.d),
    ] {
        given
            .as_ref()
            .map_or(Ok(()), |x| check_constant(name, x, request.map))?;
    }
    SIDES.into_iter().try_for_each(|side| {
        let check = |x| check_decay(x, request.map, side, request.usage.purpose);
        request.exponent(side).map_or(Ok(()), check)
    })
}

/// The constants that a search has proved.
fn established(f: &Expr, search: &Search) -> Result<Hypotheses> {
    let constants = search.outcome.proof.as_ref().and_then(|(choice, ln_k)| {
        // A K just above the bound leaves room for printing the exponents in decimals.
        let bound = Mag::exp(Interval::point(ln_k.max(-2e5)) + 1e-9);
        let found = || Real::short(&bound.to_float(), 3, Round::Up);
        let (k, [alpha, beta]) = (search.request.k.clone().or_else(found)?, &choice.exponents);
        let constants = Hypotheses::assert(search.request.map, k, alpha, beta, &choice.d).ok()?;
        let constants = constants.transformed(choice.chart.clone(), search.shape.ends.clone());
        Some(constants.established(Status::Proved, f).proved_from(*ln_k))
    });
    constants.ok_or_else(|| {
        Error::Unproved(
            "the constants that were found lie outside the range 1e-30 to 1e30".to_owned(),
        )
    })
}

/// A witness against the constants, if enough of them are given and one is found.
fn refutation(f: &Expr, request: &Request, suspect: Option<&Cell>) -> Option<Error> {
    let budget = Budget::new(REFUTATION_WORK);
    let chart = Chart::new(request.map, &request.domain).ok()?;
    let refuter = Refuter {
        field: Field::new(f, &chart, &budget),
        weight: Weight::new(request.map, request.alpha.as_ref()?, request.beta.as_ref()?),
        ln_k: request.ln_k()?,
        d: request.d.as_ref().map_or(0.0, |d| d.to_interval().lo()),
    };
    suspect
        .and_then(|cell| refuter.near(cell))
        .or_else(|| refuter.scan(|| !budget.is_spent()))
        .map(Error::Refuted)
}

/// That no affordable strip was found, and which end is to blame if one is.
fn too_costly(Search { shape, request, .. }: &Search) -> String {
    let slow = SIDES.into_iter().find_map(|side| {
        let (end, gain) = (&shape.sides[side], request.gain(side));
        let best = end.exponents.first().filter(|_| !end.is_exponential)?;
        ((best + &gain).to_f64() < SLOW).then(|| {
            let (place, name) = (place_of(shape.chart.end(side)), EXPONENTS[side]);
            format!(
                "; at {place} the exponent {name} is not known to exceed {}, which is near {}",
                excerpt(&best.to_string()),
                -&gain
            )
        })
    });
    format!(
        "no strip was found that needs at most {MOST_SAMPLES} samples for 12 digits{}",
        slow.unwrap_or_default()
    )
}

/// Where and why the search failed. It says what could not be proved, never that it is false.
fn reason(search: &Search) -> String {
    let Search {
        shape,
        request,
        budget,
        outcome,
        ..
    } = search;
    let t = shape.remainder.variable_name();
    let place = |choice: &Choice, cell: &Cell| {
        let place = Field::new(&shape.remainder, &choice.chart, budget).describe(cell);
        format!("{t} = {place}")
    };
    match (&outcome.too_large, &outcome.setback) {
        (Some((_, peak)), _) if request.k.is_some() && peak.upper < 1e5 => {
            let k = Mag::exp(Interval::point(peak.upper)).to_float();
            let k = decimal(&k, 6, Round::Up);
            format!("the inequality could be proved only for K = {k}; raise K, or leave it out")
        }
        (Some((choice, peak)), _) if !request.may_move() => format!(
            "no usable K was found: the bound on f is too large near {}; lower d, alpha or beta",
            place(choice, &peak.place)
        ),
        (Some((choice, peak)), _) => format!(
            "{}; the bound on f is largest off the axis near {}",
            too_costly(search),
            place(choice, &point(peak.place.re.mid(), 0.0))
        ),
        (_, Some((choice, Setback::Middle(obstacle)))) if obstacle.is_crowded => format!(
            "the boxes ran out near {} before {} was proved analytic there",
            place(choice, &obstacle.cell),
            obstacle.failure.at.excerpt()
        ),
        (_, Some((choice, Setback::Middle(obstacle)))) => {
            let advice = match (obstacle.cell.im.lo() > 0.0, &request.d) {
                (false, _) => "",
                (true, Some(_)) => ", in the domain or on its edge; lower d",
                (true, None) => ", too near the axis for any strip that was tried",
            };
            let place = place(choice, &obstacle.cell);
            format!("{} near {place}{advice}", obstacle.failure)
        }
        _ if budget.is_spent() => OUT_OF_BUDGET.to_owned(),
        (_, Some((choice, Setback::Tail(side, failure)))) => {
            let attempt = Attempt {
                shape,
                choice,
                budget,
            };
            let mut failure = traced(failure, &shape.remainder, &choice.chart, *side);
            if failure.fault == Fault::NotReal {
                failure.fault = Fault::Cut;
            }
            let end = choice.chart.end(*side);
            if let Some(x) = attempt.trouble_in(*side) {
                let word = if end == choice.chart.domain().from() {
                    "below"
                } else {
                    "beyond"
                };
                let place = place(choice, &point([-x, x][*side], 0.0));
                return format!("{failure} somewhere {word} {place}");
            }
            let advice = match (request.has_shape(), request.map.is_double()) {
                (true, _) => "; lower d, alpha or beta",
                (_, true) => "; a single-exponential map asks less",
                _ => "",
            };
            format!(
                "{failure} off the axis as {t} tends to {}{advice}",
                place_of(end)
            )
        }
        _ if request.k.is_some() => {
            "no constants were found for this K; raise it, or leave it out".to_owned()
        }
        _ if request.fixes_the_grid() => {
            "no usable K was found in this domain; lower d, alpha or beta".to_owned()
        }
        _ => too_costly(search),
    }
}
