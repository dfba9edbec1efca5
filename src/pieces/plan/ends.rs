//! Singular and infinite ends. The integrand's expansion proves all that their rules need.

use std::sync::Arc;

use super::coordinate::Local;
use super::local::{LENGTHS, Miss, Search, inverted, least};
use super::planner::{Part, Planner, Rule};
use crate::arith::{Ball, Elementary, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr, Failure, Fault};
use crate::pieces::complex::Program;
use crate::pieces::rule::{Chart, DECAY_BITS, Ellipse, RATIOS, Series, Stretch, most_nodes};
use crate::tail::{Expansion, Majorant, Sector, Side};

/// The heights and slopes of the sectors that are tried, the widest first.
const SHAPES: [(f64, f64); 5] = [(1.0, 1.5), (1.2, 0.0), (0.6, 0.0), (0.25, 0.0), (0.06, 0.0)];
/// How far inside its sector an end's piece starts, which leaves room for the first ellipse.
const INSET: f64 = 1.5;
/// The most stretches of one end.
const MOST_STRETCHES: usize = 20_000;
/// An exponential tail that is longer than this takes its bound from its expansion, if it can.
const LONG_TAIL: f64 = 512.0;

/// An end, with the integrand as a function of a variable u that tends to ∞ there.
pub(super) struct End {
    at: Endpoint,
    /// 1 if the interval lies above the end, and −1 if below.
    inward: i32,
    /// The integrand times |dt/du|. u is 1/|t − a| at a finite end a, and |t| at an infinite one.
    pub(super) outer: Expr,
    /// The integrand times |dt/dw|, as a function of s = 1/u = e⁻ʷ.
    inner: Expr,
    /// The piece must start at a u that is no smaller.
    pub(super) least: Mag,
}

impl End {
    /// The part beyond `u`, as yet empty, and the t at which it starts.
    pub(super) fn beyond(&self, u: &Real, rule: Rule) -> Option<(Real, Part)> {
        let cut = match &self.at {
            Endpoint::Finite(a) => a + &Real::from(self.inward).over(u)?,
            _ => u * &(-self.inward).into(),
        };
        let part = match self.inward {
            1 => Part::new(self.at.clone(), cut.clone(), rule),
            _ => Part::new(cut.clone(), self.at.clone(), rule),
        };
        Some((cut, part))
    }

    /// A failure of `outer` or `inner`, as the side says, in the integrand's own variable.
    fn explain(&self, failure: Failure, side: Side) -> String {
        let t = Expr::variable(failure.at.variable_name());
        let is_inverted = (side == Side::Left) == self.at.finite().is_none();
        let part = if is_inverted {
            inverted(&failure.at)
        } else {
            failure.at
        };
        let distance = match &self.at {
            Endpoint::Finite(a) => &t - &a.clone().into(),
            _ => -&t,
        };
        let at = part.substituted(&(&distance * &self.inward.into()));
        Failure { at, ..failure }.to_string()
    }

    /// At least the least w.
    fn least_w(&self) -> f64 {
        (self.least.max(Mag::ONE).ln().hi() * 4.0).ceil() / 4.0
    }
}

/// Whether the bound has a finite integral that can be cut off in range.
fn is_integrable(expansion: &Expansion) -> bool {
    let is_finite = |bound: Majorant| bound.beyond(1e300).is_finite();
    expansion.is_zero() || expansion.falls_steeply() || expansion.majorant().is_some_and(is_finite)
}

/// Whether it decays faster than every power of w.
fn falls_fast(expansion: &Expansion) -> bool {
    let is_exponential = |bound: Majorant| bound.rate.is_positive();
    expansion.is_zero()
        || expansion.falls_steeply()
        || expansion.majorant().is_some_and(is_exponential)
}

impl Planner<'_> {
    /// The part at the finite end `a`, no longer than `room`, and the t at which it stops.
    pub(super) fn finite_end(
        &mut self,
        f: &Expr,
        a: &Real,
        inward: i32,
        room: Mag,
    ) -> Result<(Real, Part)> {
        let s = Expr::variable(self.variable);
        let near = f.substituted(&(&a.clone().into() + &(&s * &inward.into())));
        self.end(&End {
            at: a.clone().into(),
            inward,
            outer: &inverted(&near) * &s.pow(&(-2).into()),
            inner: &near * &s,
            least: Mag::ONE.over(room),
        })
    }

    /// The part at −∞ or ∞, which starts beyond `other`, and the t at which it starts.
    pub(super) fn infinite_end(
        &mut self,
        f: &Expr,
        inward: i32,
        other: &Real,
    ) -> Result<(Real, Part)> {
        let u = Expr::variable(self.variable);
        let outer = f.substituted(&(&u * &(-inward).into()));
        let start = (other * &(-inward).into()).to_ball(64);
        let start = if start.is_negative() {
            Mag::ZERO
        } else {
            start.mag()
        };
        self.end(&End {
            at: if inward < 0 {
                Endpoint::Infinity
            } else {
                Endpoint::MinusInfinity
            },
            inward,
            inner: &inverted(&outer) / &u,
            outer,
            least: (start + start.scaled(-12)).max(Mag::ONE),
        })
    }

    /// The end, for a message.
    pub(super) fn place_of(&self, end: &End) -> String {
        match &end.at {
            Endpoint::Finite(a) => self.place(a),
            infinity => format!("{} = {infinity}", self.variable),
        }
    }

    /// Tries each way to enclose an end, the cheapest first.
    fn end(&mut self, end: &End) -> Result<(Real, Part)> {
        let place = self.place_of(end);
        let note = |miss: Miss, side: Side| match miss {
            Miss::Diverges => Err(Error::Diverges(place.clone())),
            Miss::Fails(failure)
                if failure.fault == Fault::NotReal && !end.inner.has_branches() =>
            {
                Err(Error::NoEnclosure(format!(
                    "{} near {place}",
                    end.explain(failure, side)
                )))
            }
            Miss::Fails(failure) => Ok(Some(end.explain(failure, side))),
            Miss::Unfit => Ok(None),
        };
        let budget = self.budget;
        let search = |side, sector, lengths| Search {
            side,
            sector,
            lengths,
            budget,
        };
        let (u, w) = (end.least.to_f64().max(4.0), end.least_w().max(1.0 + INSET));
        let is_infinite = end.at.finite().is_none();
        if is_infinite && u < 1e250 {
            match search(Side::Right, Sector::axis(u), &LENGTHS[..1]).find(&end.outer, falls_fast) {
                Ok(axis) => {
                    if let Some(found) = self.falling_tail(end, &axis) {
                        return Ok(found);
                    }
                }
                Err(miss) => drop(note(miss, Side::Right)?),
            }
        }
        if let Some(found) = self.turned_tail(end)? {
            return Ok(found);
        }
        for (height, slope) in SHAPES {
            let sector = Sector {
                start: w - INSET,
                height,
                slope,
            };
            match search(Side::Left, sector, &LENGTHS).find(&end.inner, is_integrable) {
                Ok(expansion) if expansion.falls_steeply() => break,
                Ok(expansion) => {
                    if let Some(found) = self.power_end(end, expansion) {
                        return Ok(found);
                    }
                }
                Err(miss) => drop(note(miss, Side::Left)?),
            }
        }
        let (side, start, f) = match is_infinite {
            true => (Side::Right, u, &end.outer),
            false => (Side::Left, w, &end.inner),
        };
        let is_bounded = |axis: &Expansion| axis.beyond(1e250).is_finite();
        let cause = match search(side, Sector::axis(start), &LENGTHS).find(f, is_bounded) {
            Ok(axis) => match self.cut_off(end, &axis, side) {
                Some(found) => return Ok(found),
                None => None,
            },
            Err(miss) => note(miss, side)?,
        };
        let cause = match cause.filter(|_| !budget.is_spent()) {
            Some(cause) => cause,
            None if budget.is_spent() => "the limit on the work was reached".to_owned(),
            None => "no bound on the integrand was found that falls fast enough".to_owned(),
        };
        let place = match is_infinite {
            true => format!("as {} tends to {}", self.variable, end.at),
            false => format!("near {place}"),
        };
        Err(Error::NoEnclosure(format!(
            "{cause} {place}, so whether the integral converges there is not known"
        )))
    }

    /// Drops the end from where a bound on the axis makes it negligible.
    fn cut_off(&mut self, end: &End, axis: &Expansion, side: Side) -> Option<(Real, Part)> {
        let (start, negligible) = (axis.sector.start, self.negligible().scaled(4));
        let test = |x| Some((x, axis.beyond(x))).filter(|(_, error)| *error <= negligible);
        let limit = if side == Side::Left { 1e5 } else { 1e300 };
        let (x, error) = test(start).or_else(|| least(start, limit, 1.2, test))?;
        let x = Real::from_f64(x)?;
        let u = if side == Side::Left {
            x.call(Elementary::Exp)?
        } else {
            x
        };
        let (cut, part) = end.beyond(&u, Rule::Bound)?;
        self.size += error;
        Some((cut, Part { error, ..part }))
    }

    /// An infinite end that decays faster than every power.
    fn falling_tail(&mut self, end: &End, axis: &Expansion) -> Option<(Real, Part)> {
        let (cut, part) = self.cut_off(end, axis, Side::Right)?;
        let (start, reach) = (axis.sector.start, cut.to_f64().abs());
        if reach < LONG_TAIL.max(8.0 * start) || axis.has_exponent() {
            return Some((cut, part));
        }
        // Boxes would have to follow each turn of an exponential, as in log(cosh(t)).
        let search = Search {
            side: Side::Right,
            sector: Sector {
                start,
                height: 0.0,
                slope: 1.0,
            },
            lengths: &LENGTHS[..1],
            budget: self.budget,
        };
        let is_plain = |found: &Expansion| {
            let is_close = |bound: Majorant| bound.rate.is_positive() && bound.power.hi() <= 8.0;
            found.leading_term().is_some() && found.majorant().is_some_and(is_close)
        };
        let found = search
            .find(&end.outer, is_plain)
            .ok()
            .filter(|found| found.sector.start < reach / 8.0);
        let graded = found.and_then(|found| {
            let from = 2.0 * found.sector.start;
            let (cut, part) = end.beyond(&Real::from_f64(from)?, Rule::End)?;
            Some((cut, self.graded(end, part, &found, from)?))
        });
        graded.or(Some((cut, part)))
    }

    /// An end that behaves like a power of s, or of w.
    fn power_end(&mut self, end: &End, expansion: Expansion) -> Option<(Real, Part)> {
        let from = expansion.sector.start + INSET;
        let u = Real::from_f64(from)?.call(Elementary::Exp)?;
        if expansion.is_zero() {
            return end.beyond(&u, Rule::Bound);
        }
        if !self.relative.is_zero() {
            self.see(expansion.at(&Ball::from_f64(from, 64)).mig());
        }
        let (cut, part) = end.beyond(&u, Rule::End)?;
        Some((cut, self.graded(end, part, &expansion, from)?))
    }

    /// Fills `part` with stretches from `from` on, as long as their ellipses fit in the sector, until
    /// the rest is negligible.
    fn graded(
        &mut self,
        end: &End,
        mut part: Part,
        expansion: &Expansion,
        from: f64,
    ) -> Option<Part> {
        let (bound, sector) = (expansion.majorant()?, expansion.sector);
        let test = |x| (bound.beyond(x) <= self.negligible()).then_some(x);
        let last = test(from).or_else(|| least(from, 1e300, 1.05, test))?;
        let program = Arc::new(Program::new(&expansion.expr, 0));
        let chart = &Chart::End(Arc::new(Series::new(expansion.clone())));
        let (mut x, mut size) = (from, Mag::ZERO);
        while x < last {
            let bits = ((bound.on(Interval::point(x)) * Mag::from_f64(x)).log2()
                - self.share().log2())
            .max(0.0);
            let is_cheap =
                |ratio: &f64| *ratio > 2.0 && bits / (2.0 * ratio.log2()) <= most_nodes(bits);
            let length = longest(sector, x, RATIOS.into_iter().find(is_cheap)?);
            // A long sample is cheaper on a stretch of a round length.
            let unit = (length.log2().floor() - 3.0)
                .max((1 - DECAY_BITS).into())
                .exp2();
            let round = Some((length / unit).floor() * unit).filter(|x| bits > 900.0 && *x > 0.0);
            let next = last.min(x + round.unwrap_or(length));
            let stretch = bounded_stretch(&program, chart, [x, next], bound, sector)?;
            size += bound.on(Interval::point(x.midpoint(next))) * stretch.radius;
            part.stretches.push(stretch);
            x = next;
            if part.stretches.len() > MOST_STRETCHES {
                return None;
            }
        }
        self.budget.spend(100 * part.stretches.len());
        part.error = bound.beyond(last);
        part.local = Some(Local {
            at: end.at.clone(),
            inward: end.inward,
            side: expansion.side,
        });
        self.size += size + part.error;
        Some(part)
    }
}

/// About the longest stretch from `x` whose ellipse with this ratio lies in the sector.
fn longest(sector: Sector, x: f64, ratio: f64) -> f64 {
    let (a, b) = Ellipse::axes(ratio);
    let (a, b, slope) = (a.hi(), b.hi(), sector.slope);
    let across = (sector.height + slope * x) / ((slope * a).hypot(b) - slope);
    1.99 * across.min((x - sector.start) / (a - 1.0))
}

/// The stretch between two points of the sector, with each ellipse that lies in the sector.
fn bounded_stretch(
    program: &Arc<Program>,
    chart: &Chart,
    [from, to]: [f64; 2],
    bound: Majorant,
    sector: Sector,
) -> Option<Stretch> {
    let radius = (Interval::point(to) - from) * 0.5;
    let centre = radius + from;
    let inside = |ratio: f64| {
        let (a, b) = Ellipse::axes(ratio);
        let across = centre + radius * a * Interval::between(-1.0, 1.0);
        // On the ellipse, Im w − τ·Re w is at most r·√(τ²a² + b²) − τc.
        let height = radius * ((a * sector.slope).sqr() + b.sqr()).sqrt() - centre * sector.slope;
        let size = bound.on(across);
        (across.lo() >= sector.start && height.hi() <= sector.height)
            .then_some(Ellipse { ratio, size })
    };
    let ellipses: Vec<Ellipse> = RATIOS.into_iter().map_while(inside).collect();
    (from < to && !ellipses.is_empty()).then_some(())?;
    Some(Stretch {
        program: program.clone(),
        chart: chart.clone(),
        from: Real::from_f64(from)?,
        to: Real::from_f64(to)?,
        radius: Mag::from_f64(radius.hi()),
        size: bound.on(Interval::between(from, to)),
        ellipses,
    })
}
