//! What the behaviour of a formula at one end rules out, in words that claim only what is proved.

use std::cmp::Ordering;

use super::request::Request;
use crate::arith::Real;
use crate::error::{Error, Result, excerpt};
use crate::formula::Endpoint;
use crate::tail::Order;
use crate::theory::{Approach, Chart, EXPONENTS, Purpose};

/// One end of the interval, and the request that it may rule out.
pub(super) struct Judge<'a> {
    pub(super) chart: &'a Chart,
    pub(super) side: usize,
    pub(super) request: &'a Request,
    /// The variable's name.
    pub(super) t: &'a str,
}

/// `0`, `infinity` and the like.
pub(super) fn place_of(end: &Endpoint) -> String {
    match end {
        Endpoint::Finite(x) => excerpt(&x.to_string()),
        Endpoint::Infinity => "infinity".to_owned(),
        Endpoint::MinusInfinity => "-infinity".to_owned(),
    }
}

/// The verb for a growth that is certain only if the order is sharp.
fn grows(order: &Order) -> &'static str {
    if order.sharp { "grows" } else { "may grow" }
}

/// The limit, if it is certainly not 0.
fn limit(order: &Order) -> Option<&Real> {
    let limit = order.limit.as_ref();
    limit.filter(|limit| limit.sign().is_some_and(Ordering::is_ne))
}

impl Judge<'_> {
    fn approach(&self) -> Approach {
        self.chart.map().facts().approaches[self.side]
    }

    fn place(&self) -> String {
        place_of(self.chart.end(self.side))
    }

    /// The distance from a finite end, or |t|, as an operand.
    fn distance(&self) -> String {
        let t = self.t;
        match self.chart.end(self.side) {
            Endpoint::Infinity => t.to_owned(),
            Endpoint::Finite(a)
                if a.is_zero() && self.chart.domain().from().finite() == Some(a) =>
            {
                t.to_owned()
            }
            Endpoint::Finite(a) => {
                format!("|{t}-{}|", excerpt(&a.operand()))
            }
            Endpoint::MinusInfinity => format!("|{t}|"),
        }
    }

    /// The way out for a limit other than 0.
    fn leave_out(&self) -> &'static str {
        if !self.request.has_shape() {
            "on a grid that is given, or from samples, nothing is taken out, so subtract its limit"
        } else {
            "leave out alpha, beta and d, so that its limit can be taken out"
        }
    }

    /// Refutes a given exponent that the first term of the expansion does not allow.
    pub(super) fn check_given(&self, order: &Order) -> Result<()> {
        let given = self.request.exponent(self.side);
        let Some((given, rate)) = given.zip(order.rate.as_ref()).filter(|_| order.sharp) else {
            return Ok(());
        };
        let (name, t, place) = (EXPONENTS[self.side], self.t, self.place());
        let (text, s) = (excerpt(&rate.operand()), self.distance());
        let like = match self.approach() {
            Approach::Finite => format!("{s}^{text}"),
            Approach::Power(_) => format!("1/{s}^{text}"),
            Approach::Exponential => format!("exp(-{text}*{s})"),
        };
        Err(Error::Refuted(match given.compare(rate) {
            Some(Ordering::Greater) => format!(
                "as {t} tends to {place}, f behaves like {like} up to slower factors, so no K will do for {name} above {text}"
            ),
            Some(Ordering::Equal) if order.persists && !order.attained => format!(
                "as {t} tends to {place} on the real axis, f over {like} is unbounded, so no K will do for {name} = {text}; lower {name}"
            ),
            _ => return Ok(()),
        }))
    }

    /// Refuses a formula whose terms are not known to decay here. `has_limit` says that the order
    /// is that of f less its limit.
    pub(super) fn check_decay(&self, order: &Order, has_limit: bool) -> Result<()> {
        let gain = self.request.gain(self.side);
        let sign = match &order.rate {
            Some(rate) => (rate + &gain).sign(),
            None => Some(Ordering::Greater),
        };
        if sign == Some(Ordering::Greater) && !order.explodes {
            return Ok(());
        }
        Err(Error::Unproved(match self.approach() {
            Approach::Exponential => self.not_exponential(order, sign, has_limit),
            _ => self.not_a_power(order, sign),
        }))
    }

    fn not_exponential(&self, order: &Order, sign: Option<Ordering>, has_limit: bool) -> String {
        let (place, is_level) = (self.place(), order.sharp && sign == Some(Ordering::Equal));
        let verb = if has_limit {
            "approaches its limit"
        } else {
            "decays"
        };
        match limit(order) {
            _ if order.explodes => {
                format!("it {} faster than exponentially at {place}", grows(order))
            }
            _ if order.sharp && sign == Some(Ordering::Less) => {
                format!("it grows exponentially at {place}")
            }
            Some(limit) if self.request.usage.purpose == Purpose::Integral => format!(
                "it tends to {} at {place}, so its integral diverges",
                excerpt(&limit.to_string())
            ),
            Some(_) => format!("it does not tend to 0 at {place}; {}", self.leave_out()),
            _ if is_level && order.fades_like_power => {
                format!("it {verb} no faster than a power at {place}")
            }
            _ if is_level && order.attained => {
                format!("it {verb} more slowly than any exponential at {place}")
            }
            _ if is_level => format!("it does not decay exponentially at {place}"),
            _ => format!("it is not known to decay exponentially at {place}"),
        }
    }

    fn not_a_power(&self, order: &Order, sign: Option<Ordering>) -> String {
        let (place, s, t) = (self.place(), self.distance(), self.t);
        let is_finite = self.approach() == Approach::Finite;
        let is_below = sign == Some(Ordering::Less);
        // Whether the terms of the sum are known to stay away from 0.
        let stays = order.sharp && (is_below || (sign == Some(Ordering::Equal) && order.persists));
        match self.request.usage.purpose {
            _ if order.explodes => format!(
                "it {} faster than any power of {}{s} at {place}",
                grows(order),
                if is_finite { "1/" } else { "" }
            ),
            Purpose::Integral if stays && is_finite => {
                format!("it grows like 1/{s} or faster at {place}, so its integral diverges")
            }
            Purpose::Integral if stays => {
                format!("it decays no faster than 1/{s} at {place}, so its integral diverges")
            }
            Purpose::Integral => format!(
                "at {place} it is not known to be below {s}^alpha for any alpha {} -1",
                if is_finite { "above" } else { "below" }
            ),
            _ if limit(order).is_some() => {
                format!(
                    "it does not tend to 0 at {t} = {place}; {}",
                    self.leave_out()
                )
            }
            _ if stays && (is_below || !order.attained) => format!(
                "it is unbounded at {place}, so it cannot be approximated there{}",
                if is_finite {
                    "; its integral may still be found"
                } else {
                    ""
                }
            ),
            _ => {
                format!("it is not known to approach a limit at {place} as fast as a power of {s}")
            }
        }
    }
}
