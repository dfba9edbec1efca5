//! The prover's interface, and its answers in words.

use rug::float::Round;

use super::OUT_OF_BUDGET;
use super::attempt::{Attempt, Choice, Setback};
use super::field::{Cell, Field, point};
use super::refute::Refuter;
use super::request::Request;
use super::search::{MOST_SAMPLES, Outcome, Search};
use super::shape::Shape;
use crate::arith::{Interval, Mag, Real, decimal};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, ToReal};
use crate::tail::Budget;
use crate::tail::Side;
use crate::theory::{Hypotheses, Map, Purpose, Status, Weight, check_constant};

/// The work that a proof may take, which is a few seconds, and that a refutation may take after it.
const PROOF_WORK: usize = 14_000_000;
const REFUTATION_WORK: usize = 4_000_000;

/// Proves the hypotheses of the theorem for a formula, and finds the constants that are not given.
///
/// Without α, β and d, it may also choose a time scale and take out the limits at both ends.
///
/// ```
/// use certsinc::{ErrorKind, Formula, Prover, Status};
///
/// let f = Formula::parse("sqrt(expm1(t))*exp(-3*t/2)")?;
/// assert_eq!(Prover::new(&f).prove()?.status(), Status::Proved);
///
/// let given = || Prover::new(&f).alpha("1/2").beta(1).d(3);
/// assert!(given().prove()?.k().to_f64() < 2.5);
/// assert_eq!(given().k("2.2").prove().unwrap_err().kind(), ErrorKind::Refuted);
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Prover<'a> {
    formula: &'a Formula,
    request: Result<Request>,
}

impl<'a> Prover<'a> {
    /// A prover for `formula` under `log1p`, with no constant given.
    pub fn new(formula: &'a Formula) -> Self {
        Self {
            formula,
            request: Ok(Request::new(Map::default(), Purpose::Values)),
        }
    }

    fn with(self, change: impl FnOnce(Request) -> Result<Request>) -> Self {
        Self {
            request: self.request.and_then(change),
            ..self
        }
    }

    /// The map.
    pub fn map(self, map: Map) -> Self {
        self.with(|request| Ok(Request { map, ..request }))
    }

    /// Gives K.
    pub fn k(self, k: impl ToReal) -> Self {
        self.with(|request| {
            Ok(Request {
                k: Some(k.to_real()?),
                ..request
            })
        })
    }

    /// Gives α.
    pub fn alpha(self, alpha: impl ToReal) -> Self {
        self.with(|request| {
            Ok(Request {
                alpha: Some(alpha.to_real()?),
                ..request
            })
        })
    }

    /// Gives β.
    pub fn beta(self, beta: impl ToReal) -> Self {
        self.with(|request| {
            Ok(Request {
                beta: Some(beta.to_real()?),
                ..request
            })
        })
    }

    /// Gives d.
    pub fn d(self, d: impl ToReal) -> Self {
        self.with(|request| {
            Ok(Request {
                d: Some(d.to_real()?),
                ..request
            })
        })
    }

    /// Prefers constants that make the theorem's bound small at this n. By default it prefers
    /// those that need few samples for a tolerance.
    pub fn for_n(self, n: u64) -> Self {
        self.with(|request| {
            Ok(Request {
                n: Some(n),
                ..request
            })
        })
    }

    /// Seeks constants for an [`Integral`](crate::Integral): any α > −1 will do, and nothing is
    /// taken out.
    pub fn for_integral(self) -> Self {
        self.with(|request| {
            Ok(Request {
                purpose: Purpose::Integral,
                ..request
            })
        })
    }

    /// Proves the hypotheses, within a budget of work that takes a few seconds at most.
    ///
    /// # Errors
    /// [`Error::Refuted`] with a witness if the constants given are false, [`Error::Unproved`]
    /// with the place and the cause if no proof is found, and others if a constant is out of range.
    pub fn prove(self) -> Result<Hypotheses> {
        prove(self.formula.expr(), &self.request?)
    }

    /// Like [`prove`](Self::prove), but if all four constants are given and can be neither proved
    /// nor refuted, they are taken as asserted.
    ///
    /// # Errors
    /// As for `prove`.
    pub fn prove_or_assert(self) -> Result<Hypotheses> {
        let request = self.request?;
        match (prove(self.formula.expr(), &request), &request) {
            (
                Err(Error::Unproved(_)),
                Request {
                    map,
                    k: Some(k),
                    alpha: Some(alpha),
                    beta: Some(beta),
                    d: Some(d),
                    ..
                },
            ) => Hypotheses::assert(*map, k, alpha, beta, d),
            (outcome, _) => outcome,
        }
    }
}

pub(crate) fn prove(f: &Expr, request: &Request) -> Result<Hypotheses> {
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
    if let Some(alpha) = request
        .alpha
        .as_ref()
        .filter(|alpha| !(*alpha + &request.shift()).is_positive())
    {
        return Err(Error::out_of_range(
            "alpha",
            alpha,
            "above 0 to approximate a function",
        ));
    }
    let budget = Budget::new(PROOF_WORK);
    let shape = match Shape::of(f, request, &budget) {
        Ok(shape) => shape,
        Err(error) => return Err(refutation(f, request, None).unwrap_or(error)),
    };
    let outcome = Search::new(&shape, request, &budget).run();
    let Some((
        Choice {
            scale,
            alpha,
            beta,
            d,
        },
        ln_k,
    )) = outcome.proof
    else {
        let suspect = match (&outcome.too_large, &outcome.setback) {
            (Some((_, peak)), _) => Some(&peak.place),
            (_, Some((_, Setback::Middle(obstacle)))) => Some(&obstacle.cell),
            _ => None,
        };
        let unproved = || Error::Unproved(reason(&shape, request, &outcome, &budget));
        return Err(refutation(f, request, suspect).unwrap_or_else(unproved));
    };
    let found = || {
        Real::short(
            &Mag::exp(Interval::point(ln_k.max(-2e5))).to_float(),
            3,
            Round::Up,
        )
    };
    let constants = request
        .k
        .clone()
        .or_else(found)
        .and_then(|k| Hypotheses::assert(request.map, k, alpha, beta, d).ok());
    let constants = constants.ok_or_else(|| {
        Error::Unproved("its constants lie outside the range 1e-30 to 1e30".to_owned())
    })?;
    Ok(constants
        .transformed(scale, shape.ends)
        .established(Status::Proved, f))
}

/// A witness against the constants, if enough of them are given and one is found.
fn refutation(f: &Expr, request: &Request, suspect: Option<&Cell>) -> Option<Error> {
    let (budget, scale) = (Budget::new(REFUTATION_WORK), Real::from(1));
    let refuter = Refuter {
        field: Field::new(f, request.map, &scale, &budget),
        weight: Weight::new(request.alpha.as_ref()?, request.beta.as_ref()?),
        ln_k: request.ln_k()?,
        d: request.d.as_ref().map_or(0.0, |d| d.to_interval().lo()),
    };
    suspect
        .and_then(|cell| refuter.near(cell))
        .or_else(|| refuter.scan(|| !budget.is_spent()))
        .map(Error::Refuted)
}

/// Where and why the search failed.
fn reason(shape: &Shape, request: &Request, outcome: &Outcome, budget: &Budget) -> String {
    let place = |choice: &Choice, cell: &Cell| {
        Field::new(&shape.remainder, request.map, &choice.scale, budget).describe(cell)
    };
    let too_costly = format!(
        "every strip that could be proved needs more than {MOST_SAMPLES} samples for 12 digits"
    );
    match (&outcome.too_large, &outcome.setback) {
        (Some((_, peak)), _) if request.k.is_some() && peak.upper < 1e5 => {
            let k = decimal(
                &Mag::exp(Interval::point(peak.upper)).to_float(),
                6,
                Round::Up,
            );
            format!("the inequality could be proved only for K = {k}; raise K, or leave it out")
        }
        (Some((choice, peak)), _) if request.fixes_the_grid() || request.k.is_some() => {
            format!(
                "no usable K was found: f is too large near t = {}; lower d or beta",
                place(choice, &peak.place)
            )
        }
        (Some((choice, peak)), _) => {
            format!(
                "it varies too fast near t = {}: {too_costly}",
                place(choice, &point(peak.place.re.mid(), 0.0))
            )
        }
        (_, Some((choice, Setback::Middle(obstacle)))) => {
            let advice = match (obstacle.cell.im.lo() > 0.0, &request.d) {
                (false, _) => "",
                (true, Some(_)) => ", in the domain or on its edge; lower d",
                (true, None) => ", too near the axis for any strip that was tried",
            };
            format!(
                "{} near t = {}{advice}",
                obstacle.failure,
                place(choice, &obstacle.cell)
            )
        }
        _ if budget.is_spent() => OUT_OF_BUDGET.to_owned(),
        (_, Some((choice, Setback::Tail(side, failure)))) => {
            let x = Attempt {
                shape,
                map: request.map,
                choice,
                budget,
            }
            .trouble_in(*side);
            let advice = if request.fixes_the_grid() {
                "; lower d, alpha or beta"
            } else {
                ""
            };
            match side {
                _ if x.is_infinite() => {
                    format!("{failure} off the axis as t tends to {side}{advice}")
                }
                Side::Left => format!(
                    "{failure} somewhere below t = {}",
                    place(choice, &point(-x, 0.0))
                ),
                Side::Right => format!(
                    "{failure} somewhere beyond t = {}",
                    place(choice, &point(x, 0.0))
                ),
            }
        }
        _ if request.k.is_some() => "no constants fit this K; raise it, or leave it out".to_owned(),
        _ if request.fixes_the_grid() => {
            "f is too large in this domain for any usable K; lower d or beta".to_owned()
        }
        _ => format!("it varies too fast: {too_costly}"),
    }
}
