//! The path of a Laplace inversion. `docs/proofs/continuation.md` has the derivation.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::local::{LENGTHS, Miss, Search, inverted, least};
use super::planner::{Part, Planner, Rule};
use super::waves::{Phase, Term, expand};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr, Failure, Node};
use crate::pieces::complex::{Frame, Program, Rect, Sheets};
use crate::pieces::rule::Path;
use crate::tail::{Budget, Expansion, Sector, Side};

/// The rays that are tried rise this much for each step to the left.
const SLOPES: [f64; 4] = [1.0, 3.0, 12.0, 64.0];

/// e^(−`delay`·s)·G(s), with what is proved of G.
struct Delayed {
    delay: Real,
    g: Expr,
    program: Program,
    /// G is analytic, and at most `size`, where |s| ≥ `radius` and s lies right of the rays.
    radius: f64,
    slope: f64,
    size: Mag,
    /// Whether G falls faster than some power above 1, so that its inverse starts at 0.
    starts_at_zero: bool,
    /// G is analytic right of this too.
    abscissa: f64,
}

/// A transform that is proved to have an inverse.
pub(crate) struct Transform(Vec<Delayed>);

/// An exponential of a multiple of s as a term whose phase is that multiple, with any further factor.
fn delay_of(part: &Expr, budget: &Budget) -> Option<Vec<Term>> {
    let Node::Call(function, u) = part.node() else {
        return None;
    };
    if !matches!(
        function,
        Elementary::Exp | Elementary::Expm1 | Elementary::Cosh | Elementary::Sinh
    ) {
        return None;
    }
    let (phase, constant) = Phase::of(u);
    let (mut linear, others) = phase.linear_part();
    let mut rest = &others.to_expr() + &constant.into();
    // As in sqrt(s^2+1), a multiple of s may show only far out.
    let far = Expansion::new(&rest, Side::Right, Sector::axis(1e200), 2, budget).ok();
    if let Some((x, a, b)) = far.as_ref().and_then(Expansion::leading_term)
        && a.is_zero()
        && b.is_one()
    {
        let hidden = &Expr::variable(u.variable_name()) * &x.clone().into();
        (linear, rest) = (Phase::of(&(&linear.to_expr() + &hidden)).0, &rest - &hidden);
    }
    let term = |sign: i32, x: Real| {
        let factor = (&rest * &sign.into()).call(Elementary::Exp);
        Term::real(&factor * &x.into(), linear.times(&sign.into()))
    };
    let half = |sign| Real::ratio(sign, 2);
    Some(match function {
        _ if linear.is_zero() => return None,
        Elementary::Exp => vec![term(1, 1.into())],
        Elementary::Expm1 => vec![term(1, 1.into()), Term::real((-1).into(), Phase::default())],
        Elementary::Cosh => vec![term(1, half(1)), term(-1, half(1))],
        _ => vec![term(1, half(1)), term(-1, half(-1))],
    })
}

/// The same term e^(−`delay`·s)·G(s), with the exponential that a special function in G may hide,
/// as K₀(s) does, moved into the delay.
fn with_hidden_delay(g: Expr, delay: Real, budget: &Budget) -> (Expr, Real) {
    let far = || Expansion::new(&g, Side::Right, Sector::axis(1e200), 3, budget).ok();
    let far = g.has_special().then(far).flatten();
    let Some((_, rate, _)) = far.as_ref().and_then(Expansion::leading_term) else {
        return (g, delay);
    };
    let exponent = &Expr::variable(g.variable_name()) * &rate.clone().into();
    (&g * &exponent.call(Elementary::Exp), &delay + rate)
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::NoEnclosure(format!(
        "{cause}. The method takes sums of delays exp(-a*s), a ≥ 0, times functions that are analytic \
         and fall like a power of s far out in a sector wider than the right half-plane"
    ))
}

fn out_of_range() -> Error {
    Error::Limit(
        "the time or the transform's scale is too large or too small; scale s and t".to_owned(),
    )
}

impl Transform {
    /// Proves what the inversion needs, for times up to about `latest`.
    pub(crate) fn new(transform: &Expr, latest: f64, budget: &Budget) -> Result<Self> {
        let s = transform.variable_name();
        if transform.has_branches() {
            return Err(refusal(
                "a piecewise function cannot be followed off the real axis",
            ));
        }
        let terms = expand(transform, &|part| delay_of(part, budget)).ok_or_else(|| {
            refusal(format!(
                "an exponential of {s} stands inside a function or in a sum that divides, or there are more than 64 delays or powers"
            ))
        })?;
        let delayed = |term: Term| {
            let delay = -&term
                .phase
                .to_expr()
                .as_affine()
                .map_or_else(|| 0.into(), |(_, b, _)| b);
            let (g, delay) = with_hidden_delay(term.re, delay, budget);
            if !delay.sign().is_some_and(|sign| sign.is_ge()) {
                return Err(refusal(format!(
                    "the delay {delay:.60} is not known to be 0 or more"
                )));
            }
            let mut found = Delayed::new(delay, g, s, budget)?;
            found.abscissa = found.least_abscissa(latest, budget);
            Ok(found)
        };
        // What the expansion dropped must be defined too.
        let search = Search {
            side: Side::Right,
            sector: Sector::axis(1e200),
            lengths: &LENGTHS,
            budget,
        };
        if let Err(Miss::Fails(failure)) = search.find(transform, |_| true) {
            return Err(refusal(format!("{failure} for large {s}")));
        }
        terms
            .into_iter()
            .map(delayed)
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Plans the value of the inverse at `t` > 0.
    pub(crate) fn plan(&self, planner: &mut Planner, t: &Real) -> Result<Vec<Part>> {
        let mut part = Part::new(Endpoint::MinusInfinity, Endpoint::Infinity, Rule::Turned);
        for term in &self.0 {
            let since = t - &term.delay;
            match since.sign() {
                Some(sign) if sign.is_gt() => term.plan(planner, &mut part, &since)?,
                Some(sign) if sign.is_lt() || term.starts_at_zero => {}
                _ => {
                    return Err(Error::NoEnclosure(format!(
                        "the inverse may jump at t = {}, where a delay ends; take a point beside it",
                        term.delay
                    )));
                }
            }
        }
        Ok(vec![part])
    }
}

impl Delayed {
    fn new(delay: Real, g: Expr, s: &str, budget: &Budget) -> Result<Self> {
        let local = inverted(&g);
        let size = |found: &Expansion| found.ln_sup_if_vanishing(true);
        let mut cause = String::new();
        for slope in SLOPES {
            let height = ((Interval::point(1.0) / slope).atan() + FRAC_PI_2.next_up()).hi();
            let search = Search {
                side: Side::Left,
                sector: Sector {
                    start: 0.5,
                    height,
                    slope: 0.0,
                },
                lengths: &LENGTHS,
                budget,
            };
            match search.find(&local, |found| size(found).is_some()) {
                Ok(found) => {
                    let radius = Interval::point(found.sector.start).exp().hi().ceil();
                    if radius > 1e300 {
                        return Err(out_of_range());
                    }
                    let is_steep = found.majorant().is_some_and(|bound| bound.rate.lo() > 1.0);
                    let bound = size(&found).map(|ln| Mag::exp(Interval::point(ln.max(-1e300))));
                    return Ok(Self {
                        delay,
                        program: Program::new(&g, 0),
                        g,
                        radius,
                        slope,
                        size: bound.unwrap_or(Mag::INFINITY),
                        starts_at_zero: is_steep || found.outruns_powers(),
                        abscissa: radius,
                    });
                }
                Err(Miss::Fails(failure)) => {
                    let at = inverted(&failure.at);
                    cause = format!("{} for large {s}", Failure { at, ..failure });
                }
                Err(_) => {
                    cause = format!(
                        "{} could not be shown to fall like a power of {s}",
                        g.excerpt()
                    )
                }
            }
        }
        Err(refusal(cause))
    }

    /// G on boxes in s itself.
    fn plane<'a>(&'a self, budget: &'a Budget) -> Frame<'a> {
        let line = [0.0, 1.0].map(|x| Complex::real(Ball::from_f64(x, 53)));
        Frame::new(&self.program, &line, 53, budget)
    }

    /// A height from which G is analytic up to `top`, between the lines Re s = `left` and `right`.
    /// It is analytic along the second already.
    fn clear_above(&self, [left, right]: [f64; 2], top: f64, budget: &Budget) -> Option<f64> {
        let (frame, corner) = (self.plane(budget), (right, top));
        let rise = Rect {
            x: [right; 2],
            y: [0.0, top],
        };
        let leaves = frame.cover(rise, (right, 0.0), &Sheets::default(), 300)?;
        let sheets = &leaves.iter().find(|leaf| leaf.rect.y[1] == top)?.sheets;
        let is_clear = |low: f64| {
            let rect = Rect {
                x: [left, right],
                y: [low, top],
            };
            frame.cover(rect, corner, sheets, 120).map(|_| low)
        };
        least((right - left) / 32.0, top / 2.0, 1.5, is_clear)
    }

    /// Sweeps the rectangle of height `radius` to the left, as long as boxes prove G analytic on it.
    fn least_abscissa(&self, latest: f64, budget: &Budget) -> f64 {
        let frame = self.plane(budget);
        let (mut edge, mut step) = (self.radius, self.radius / 2.0);
        for _ in 0..200 {
            let next = (edge - step).max(-self.radius / self.slope / 2.0);
            if next >= edge || step * latest < 0.25 || budget.is_spent() {
                break;
            }
            let rect = Rect {
                x: [next, edge],
                y: [0.0, self.radius],
            };
            match frame.cover(rect, (edge, 0.0), &Sheets::default(), 150) {
                Some(_) => edge = next,
                None => step /= 2.0,
            }
        }
        edge
    }

    /// Adds (1/π)·Im ∫ e^(st)·G(s) ds along the upper half of the path.
    fn plan(&self, planner: &mut Planner, part: &mut Part, t: &Real) -> Result<()> {
        let time = t.to_interval();
        if !(1e-290..1e290).contains(&time.mag()) {
            return Err(out_of_range());
        }
        let start = (self.abscissa + 2.0 / time.hi()).max(self.abscissa);
        let top = self.radius.max(start);
        // At a late time the path turns left as low as it can, until e^(st) is negligible.
        let bits = (self.size * Mag::from_f64(top) * Mag::exp(time * start)).log2()
            - planner.negligible().log2();
        let left = start - 0.7 * (bits.max(8.0) + 16.0) / time.lo();
        let is_late =
            time.lo() * top > 200.0 && left > -self.radius / self.slope / 2.0 && left < start;
        let low = is_late
            .then(|| self.clear_above([left, start], top, planner.budget))
            .flatten();
        let corners = match low {
            Some(low) => vec![[start, 0.0], [start, low], [left, low], [left, top]],
            None => vec![[start, 0.0], [start, top]],
        };
        let exact = |[x, y]: [f64; 2]| {
            Real::from_f64(x)
                .zip(Real::from_f64(y))
                .map(<[Real; 2]>::from)
                .ok_or_else(out_of_range)
        };
        let exponent = &Expr::variable("s") * &t.clone().into();
        let amplitude = &self.g / &(-&Real::pi()).into();
        let program = Arc::new(Program::wave(
            [&0.into(), &amplitude],
            [&exponent, &0.into()],
        ));
        let path = |origin, direction| Path {
            origin,
            direction,
            is_reversed: false,
        };
        let (mut sheets, mut here) = (Sheets::default(), corners[0]);
        for &next in &corners[1..] {
            let ([x, y], [p, q]) = (exact(here)?, exact(next)?);
            let (direction, length) = if x == p {
                ([0.0, 1.0], &q - &y)
            } else {
                ([-1.0, 0.0], &x - &p)
            };
            sheets = planner.follow(part, &program, path([x, y], direction), &length, sheets)?;
            here = next;
        }
        let ray = path(exact(here)?, [-1.0, self.slope]);
        let size = self.size * Mag::exp(time * here[0]);
        planner.follow_ray(part, &program, ray, (size, time), sheets)
    }
}
