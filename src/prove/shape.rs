//! What the two ends of a formula allow: the part to take out, and the exponents worth trying.

use std::cmp::Ordering;

use super::profile::{DEPTH, Profile};
use super::request::Request;
use crate::arith::Real;
use crate::error::{Error, Result, excerpt};
use crate::formula::{Expr, Node};
use crate::tail::Budget;
use crate::tail::{Order, Side, Tail};
use crate::theory::{Ends, Purpose};

/// A larger α saves few samples, and makes K hard to bound.
const HIGHEST_ALPHA: i32 = 8;
/// An exponent with a longer text than this is replaced by a short decimal.
const LONGEST_EXPONENT: usize = 32;

/// A formula made ready for the search.
pub(super) struct Shape<'a> {
    /// f less its ends, as a formula in t.
    pub(super) remainder: Expr,
    pub(super) ends: Option<Ends>,
    pub(super) left: Tail<'a>,
    pub(super) right: Tail<'a>,
    /// Values for α.
    pub(super) alphas: Vec<Real>,
    /// Values for β/c, the largest first.
    pub(super) rates: Vec<Real>,
    pub(super) profile: Profile,
}

fn survey<'a>(f: &Expr, side: Side, budget: &'a Budget) -> Result<(Tail<'a>, Order)> {
    Tail::survey(f, side, budget).map_err(|failure| {
        Error::Unproved(if budget.is_spent() {
            super::OUT_OF_BUDGET.to_owned()
        } else {
            format!("{failure} as t tends to {side}")
        })
    })
}

/// Refutes a given exponent that exceeds what the first term of the expansion allows.
fn check_given(given: Option<&Real>, order: &Order, side: Side) -> Result<()> {
    let Some((given, rate)) = given.zip(order.rate.as_ref()) else {
        return Ok(());
    };
    if !order.sharp || given.compare(rate) != Some(Ordering::Greater) {
        return Ok(());
    }
    let rate = excerpt(&rate.operand());
    let (name, like) = if side == Side::Left {
        ("alpha", format!("t^{rate}"))
    } else {
        ("beta", format!("exp(-{rate}*t)"))
    };
    Err(Error::Refuted(format!(
        "as t tends to {side}, f behaves like {like} up to slower factors, so no K will do for {name} above {rate}"
    )))
}

/// The verb for a growth that is certain only if the order is sharp.
fn grows(order: &Order) -> &'static str {
    if order.sharp { "grows" } else { "may grow" }
}

/// Why the behaviour at ∞ rules the method out, if it does.
fn fault_at_infinity(order: &Order, request: &Request, has_limit: bool) -> Option<String> {
    let sign = order
        .rate
        .as_ref()
        .map_or(Some(Ordering::Greater), Real::sign);
    let verb = if has_limit {
        "approaches its limit"
    } else {
        "decays"
    };
    Some(match (&order.limit, sign) {
        _ if order.explodes => format!("it {} faster than exponentially", grows(order)),
        (_, Some(Ordering::Greater)) => return None,
        (_, Some(Ordering::Less)) if order.sharp => "it grows exponentially".to_owned(),
        (Some(limit), _) if request.purpose == Purpose::Integral && order.sharp => {
            format!(
                "it tends to {} at infinity, so its integral diverges",
                excerpt(&limit.to_string())
            )
        }
        (Some(_), _) if order.sharp => format!("it does not tend to 0 at infinity; {LEAVE_OUT}"),
        _ if order.fades_like_power => format!("it {verb} like a power, not exponentially"),
        _ if order.sharp && order.attained => format!("it {verb} more slowly than any exponential"),
        _ if order.sharp => "it does not decay exponentially at infinity".to_owned(),
        _ => "it is not known to decay exponentially at infinity".to_owned(),
    })
}

const LEAVE_OUT: &str = "leave out alpha, beta and d, so that its limit can be taken out";

/// Why the behaviour at 0 rules the method out, if it does.
fn fault_at_zero(order: &Order, request: &Request) -> Option<String> {
    let sign = order.rate.as_ref().map_or(Some(Ordering::Greater), |rate| {
        (rate + &request.shift()).sign()
    });
    // Whether |f|·t^shift is known to stay away from 0.
    let stays = order.sharp
        && (sign == Some(Ordering::Less) || (sign == Some(Ordering::Equal) && order.persists));
    Some(match (request.purpose, sign) {
        _ if order.explodes => format!("it {} faster than any power of 1/t at 0", grows(order)),
        (_, Some(Ordering::Greater)) => return None,
        (Purpose::Integral, _) if stays => {
            "it grows like 1/t or faster at 0, so its integral diverges".to_owned()
        }
        (Purpose::Integral, _) => "at 0 it is not known to be below t^alpha for any alpha above -1".to_owned(),
        _ if order.limit.is_some() => format!("it does not tend to 0 at t = 0; {LEAVE_OUT}"),
        _ if stays && (sign == Some(Ordering::Less) || !order.attained) => {
            "it is unbounded at 0, so it cannot be approximated there; its integral may still be found".to_owned()
        }
        _ => "it is not known to approach a limit at 0 as fast as a power of t".to_owned(),
    })
}

/// The limit `best` if it may be used, and short decimals at these fractions of it.
fn ladder(best: &Real, attained: bool, fractions: &[f64]) -> Vec<Real> {
    let exact =
        (attained && best.size() < LONGEST_EXPONENT && best.to_string().len() <= LONGEST_EXPONENT)
            .then(|| best.clone());
    let lower = fractions
        .iter()
        .filter_map(|fraction| Real::short_below(best.to_f64() * fraction * (1.0 + 1e-12), 2));
    exact.into_iter().chain(lower).collect()
}

impl<'a> Shape<'a> {
    pub(super) fn of(f: &Expr, request: &Request, budget: &'a Budget) -> Result<Self> {
        let (mut left, mut at_zero) = survey(f, Side::Left, budget)?;
        let (mut right, mut at_infinity) = survey(f, Side::Right, budget)?;
        check_given(request.alpha.as_ref(), &at_zero, Side::Left)?;
        check_given(request.beta.as_ref(), &at_infinity, Side::Right)?;
        let may_take_out = request.purpose == Purpose::Values && !request.fixes_the_grid();
        let [first, last] =
            [&at_zero, &at_infinity].map(|order| order.limit.clone().filter(|_| may_take_out));
        let mut remainder = f.clone();
        if let Some(limit) = &last {
            remainder = Node::Sub(f.clone(), limit.clone().into()).into();
            (right, at_infinity) = survey(&remainder, Side::Right, budget)?;
        }
        fault_at_infinity(&at_infinity, request, last.is_some())
            .map_or(Ok(()), |reason| Err(Error::Unproved(reason)))?;
        let profile = Profile::of(&remainder, request.purpose, budget);
        // The rate at which an exponential becomes negligible where f does.
        let natural = Real::short_below(DEPTH / profile.reach, 1).unwrap_or_else(|| 1.into());
        let mut ends = None;
        if first.is_some() || last.is_some() {
            let own = at_infinity
                .rate
                .as_ref()
                .and_then(|rate| ladder(rate, true, &[1.0]).into_iter().next());
            let [f0, f1] = [first, last].map(|limit| limit.unwrap_or_else(|| 0.into()));
            let part = Ends {
                at_zero: f0,
                at_infinity: f1,
                rate: own.unwrap_or_else(|| natural.clone()),
            };
            remainder = Node::Sub(f.clone(), part.expr()).into();
            (left, at_zero) = survey(&remainder, Side::Left, budget)?;
            (right, at_infinity) = survey(&remainder, Side::Right, budget)?;
            // Where f and its ends cancel beyond this, boxes cannot follow.
            at_zero = at_zero.at_most(&2.into());
            at_infinity = at_infinity.at_most(&part.rate);
            ends = Some(part);
        }
        let fault = fault_at_zero(&at_zero, request)
            .or_else(|| fault_at_infinity(&at_infinity, request, false));
        fault.map_or(Ok(()), |reason| Err(Error::Unproved(reason)))?;
        let rates = match (&request.beta, &at_infinity.rate) {
            (Some(beta), _) => vec![beta.clone()],
            (None, Some(rate)) => ladder(
                rate,
                at_infinity.attained,
                &[0.94, 0.85, 0.7, 0.5, 0.25, 0.1, 0.03],
            ),
            (None, None) => ladder(&natural, false, &[4.0, 2.0, 1.0, 0.5, 0.25, 0.1]),
        };
        let alphas = request
            .alpha
            .clone()
            .map_or_else(|| alphas(&at_zero, &request.shift()), |alpha| vec![alpha]);
        Ok(Self {
            remainder,
            ends,
            left,
            right,
            alphas,
            rates,
            profile,
        })
    }
}

/// The values of α worth trying. What counts is α + `shift`.
fn alphas(order: &Order, shift: &Real) -> Vec<Real> {
    let own = order
        .rate
        .as_ref()
        .filter(|rate| rate.to_f64() <= f64::from(HIGHEST_ALPHA));
    let near = own.map_or_else(Vec::new, |rate| {
        ladder(&(rate + shift), order.attained, &[0.94, 0.85, 0.7, 0.5])
    });
    let below = own.map_or(f64::INFINITY, Real::to_f64);
    let whole = [HIGHEST_ALPHA, 4, 2, 1]
        .into_iter()
        .filter(|alpha| f64::from(*alpha) < below / 2.0);
    near.iter()
        .map(|x| x - shift)
        .chain(whole.map(Real::from))
        .collect()
}
