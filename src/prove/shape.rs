//! What the two ends of a formula allow: the part to take out, and the exponents worth trying.

use super::order::{Judge, place_of};
use super::profile::{Bend, DEPTH, Profile};
use super::request::Request;
use crate::arith::{Elementary, Real};
use crate::error::{Error, Result};
use crate::formula::{Expr, Failure, Fault, Node};
use crate::tail::{Budget, Order, Tail};
use crate::theory::{Approach, Chart, Ends, Extent, Purpose, SIDES};

pub(super) const OUT_OF_BUDGET: &str =
    "the prover's budget of work ran out before it could tell; simplify the formula";
/// A larger exponent at a power end saves few samples, and makes K hard to bound.
const HIGHEST_POWER: i32 = 8;
/// An exponent with a longer text than this is replaced by a short decimal.
const LONGEST_EXPONENT: usize = 32;

/// One end of a formula.
pub(super) struct End<'a> {
    pub(super) tail: Tail<'a>,
    /// The same for the formula over the paper's weight, if all constants of that are given.
    pub(super) quotient: Option<Tail<'a>>,
    /// Values for the exponent, the largest first. At an exponential end they are for scale 1.
    pub(super) exponents: Vec<Real>,
    pub(super) is_exponential: bool,
    /// Whether it decays faster than for every exponent.
    pub(super) is_steep: bool,
}

impl End<'_> {
    /// One of the exponents, for this scale.
    pub(super) fn exponent(&self, index: usize, scale: &Real) -> Real {
        if self.is_exponential {
            &self.exponents[index] * scale
        } else {
            self.exponents[index].clone()
        }
    }

    /// Roughly the exponents for this scale.
    pub(super) fn rough(&self, scale: f64) -> impl Iterator<Item = f64> {
        let factor = if self.is_exponential { scale } else { 1.0 };
        let all = self.exponents.iter();
        all.map(move |exponent| exponent.to_interval().mid() * factor)
    }
}

/// A formula made ready for the search under one map.
pub(super) struct Shape<'a> {
    /// It has scale 1.
    pub(super) chart: Chart,
    /// f less its ends, as a formula in t.
    pub(super) remainder: Expr,
    pub(super) ends: Option<Ends>,
    pub(super) sides: [End<'a>; 2],
    /// Whether the remainder is exactly 0 near an end.
    pub(super) vanishes: bool,
    /// Whether neither d nor the grid is given.
    pub(super) is_free: bool,
    pub(super) profile: Profile,
    /// The distance over which f changes, where the map has a power at an infinite end.
    pub(super) width: f64,
}

/// The failure of a tail, said of the part of `f` that it stems from.
pub(super) fn traced(failure: &Failure, f: &Expr, chart: &Chart, side: usize) -> Failure {
    let local = chart.local(side, f.variable_name());
    let (fault, at) = match f.find(&|part| local.view(part) == failure.at) {
        Some(part) => (failure.fault, part.clone()),
        None => (Fault::NoRule, f.clone()),
    };
    Failure { fault, at }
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

/// The exponents worth trying at a power end. What counts is the exponent plus `gain`.
fn powers(order: &Order, gain: &Real) -> Vec<Real> {
    let own = order
        .rate
        .as_ref()
        .filter(|rate| rate.to_f64() <= f64::from(HIGHEST_POWER));
    let near = own.map_or_else(Vec::new, |rate| {
        ladder(&(rate + gain), order.attained, &[0.94, 0.85, 0.7, 0.5])
    });
    let range = -gain.to_f64()..own.map_or(f64::INFINITY, Real::to_f64) / 2.0;
    let whole = [HIGHEST_POWER, 4, 2, 1]
        .into_iter()
        .filter(|power| f64::from(*power) > range.start && f64::from(*power) < range.end);
    let near = near.iter().map(|x| x - gain);
    near.chain(whole.map(Real::from)).collect()
}

/// The same at an exponential end, where `natural` is the rate that the picture of f suggests.
fn rates(order: &Order, natural: &Real) -> Vec<Real> {
    let mut own = order.rate.as_ref().map_or_else(Vec::new, |rate| {
        ladder(
            rate,
            order.attained,
            &[0.94, 0.85, 0.7, 0.5, 0.25, 0.1, 0.03],
        )
    });
    // A function may be negligible long before it decays at its limiting rate.
    if own
        .last()
        .is_none_or(|least| least.to_f64() > 4.0 * natural.to_f64())
    {
        own.extend(ladder(natural, false, &[4.0, 2.0, 1.0, 0.5, 0.25, 0.1]));
    }
    own
}

/// The ends of formulas on one chart.
struct Surveyor<'r, 'a> {
    chart: Chart,
    request: &'r Request,
    name: &'r str,
    budget: &'a Budget,
}

impl<'a> Surveyor<'_, 'a> {
    fn judge(&self, side: usize) -> Judge<'_> {
        Judge {
            chart: &self.chart,
            side,
            request: self.request,
            t: self.name,
        }
    }

    fn is_exponential(&self, side: usize) -> bool {
        self.chart.map().facts().approaches[side] == Approach::Exponential
    }

    fn survey(&self, f: &Expr, side: usize) -> Result<(Tail<'a>, Order)> {
        let local = self.chart.local(side, f.variable_name());
        Tail::survey(&local.view(f), local.side, self.budget).map_err(|failure| {
            Error::Unproved(if self.budget.is_spent() {
                OUT_OF_BUDGET.to_owned()
            } else {
                let failure = traced(&failure, f, &self.chart, side);
                let place = place_of(self.chart.end(side));
                format!("{failure} as {} tends to {place}", self.name)
            })
        })
    }

    /// The tail of f over the paper's weight. Its series cancel where bounds on each would not.
    fn quotient(&self, f: &Expr, side: usize) -> Option<Tail<'a>> {
        let request = self.request;
        let (alpha, beta) = request.alpha.as_ref().zip(request.beta.as_ref())?;
        request.k.as_ref().filter(|_| request.map.has_theorem())?;
        let name = f.variable_name();
        let (local, z) = (self.chart.local(side, name), Expr::variable(name));
        let power = (&(&Expr::from(1) + &z) / &z).pow(alpha);
        let inverse = &power * &z.times(beta).call(Elementary::Exp);
        let survey = Tail::survey(&(&local.view(f) * &inverse), local.side, self.budget);
        survey.ok().map(|(tail, _)| tail)
    }
}

impl<'a> Shape<'a> {
    pub(super) fn of(f: &Expr, request: &Request, budget: &'a Budget) -> Result<Self> {
        let (purpose, facts) = (request.usage.purpose, request.map.facts());
        let mut chart = Chart::new(request.map, &request.domain)?;
        let has_bend = facts.extent == Extent::Line || facts.approaches[1] == Approach::Power(1);
        let bend = has_bend.then(|| Bend::of(f, &chart, purpose, budget));
        let width = bend.as_ref().map_or(1.0, |bend| bend.width);
        if let Some(bend) = bend.filter(|_| request.may_move()) {
            chart = chart.shifted(bend.centre);
        }
        let surveyor = Surveyor {
            chart: chart.clone(),
            request,
            name: f.variable_name(),
            budget,
        };
        let mut tails = [surveyor.survey(f, 0)?, surveyor.survey(f, 1)?];
        for side in SIDES {
            surveyor.judge(side).check_given(&tails[side].1)?;
        }
        let may_take_out = purpose == Purpose::Values && !request.fixes_the_grid();
        let limits = SIDES.map(|side| tails[side].1.limit.clone().filter(|_| may_take_out));
        // An exponential end must near its limit at a rate, which the part taken out then has too.
        let (mut settled, mut own_rates) = (f.clone(), Vec::new());
        for side in SIDES
            .into_iter()
            .filter(|side| surveyor.is_exponential(*side))
        {
            if let Some(limit) = &limits[side] {
                settled = Node::Sub(f.clone(), limit.clone().into()).into();
                tails[side] = surveyor.survey(&settled, side)?;
            }
            let order = &tails[side].1;
            surveyor
                .judge(side)
                .check_decay(order, limits[side].is_some())?;
            let rate = order.rate.as_ref();
            own_rates.extend(rate.and_then(|rate| ladder(rate, true, &[1.0]).into_iter().next()));
        }
        let is_half_strip = facts.extent == Extent::HalfLine && surveyor.is_exponential(1);
        let early = is_half_strip.then(|| Profile::of(&settled, &chart, purpose, budget));
        let short = |rate: f64| Real::short_below(rate, 1).unwrap_or_else(|| 1.into());
        let (mut remainder, mut ends) = (f.clone(), None);
        if limits.iter().any(Option::is_some) {
            let own = own_rates
                .into_iter()
                .min_by(|a, b| a.to_f64().total_cmp(&b.to_f64()));
            // The step on the whole line is a tanh, which nears its limits at twice its rate.
            let factor = if is_half_strip { 1 } else { 2 };
            let rate = match (own, &early) {
                (Some(own), Some(profile)) if own.to_f64() * profile.reach > 100.0 * DEPTH => {
                    short(DEPTH / profile.reach)
                }
                (Some(own), _) => &own * &Real::ratio(1, factor),
                (None, Some(profile)) => short(DEPTH / profile.reach),
                (None, None) => nearest_round(1.0 / width),
            };
            let limits = limits.map(|limit| limit.unwrap_or_else(|| 0.into()));
            let part = Ends::new(&chart, limits, rate.clone(), surveyor.name);
            remainder = part.taken_from(f, 0);
            tails = [
                surveyor.survey(&remainder, 0)?,
                surveyor.survey(&part.taken_from(f, 1), 1)?,
            ];
            // Where f and its ends cancel beyond this, boxes cannot follow.
            for side in SIDES {
                let cap = if surveyor.is_exponential(side) {
                    &rate * &Real::ratio(factor, 1)
                } else {
                    2.into()
                };
                tails[side].1 = tails[side].1.clone().at_most(&cap);
            }
            ends = Some(part);
        }
        for side in SIDES {
            surveyor.judge(side).check_decay(&tails[side].1, false)?;
        }
        let profile = early.unwrap_or_else(|| Profile::of(&remainder, &chart, purpose, budget));
        // The rate at which an exponential becomes negligible where f does.
        let natural = short(DEPTH / profile.reach);
        let vanishes = tails.iter().any(|(_, order)| order.vanishes);
        let end = |side: usize, (tail, order): (Tail<'a>, Order)| End {
            tail,
            quotient: surveyor.quotient(&remainder, side),
            exponents: match request.exponent(side) {
                Some(given) => vec![given.clone()],
                None if surveyor.is_exponential(side) => rates(&order, &natural),
                None => powers(&order, &request.gain(side)),
            },
            is_exponential: surveyor.is_exponential(side),
            is_steep: order.rate.is_none(),
        };
        let [left, right] = tails;
        Ok(Self {
            sides: [end(0, left), end(1, right)],
            chart,
            remainder,
            ends,
            vanishes,
            is_free: request.d.is_none() && request.usage.grid.is_none(),
            profile,
            width,
        })
    }
}

/// The numbers 1, 2 and 5 times the powers of 10 with these exponents.
pub(super) fn round_numbers(decades: impl Iterator<Item = i32>) -> impl Iterator<Item = Real> {
    let powers = decades.filter_map(|exponent| Real::from(10).pow(&exponent.into()));
    powers.flat_map(|power| [1, 2, 5].map(|digit| &power * &digit.into()))
}

/// The round number nearest `x` > 0.
fn nearest_round(x: f64) -> Real {
    let decade = x.log10().floor() as i32;
    let distance = |y: &Real| (y.to_f64() / x).ln().abs();
    let nearest =
        round_numbers(decade..=decade + 1).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.unwrap_or_else(|| 1.into())
}
