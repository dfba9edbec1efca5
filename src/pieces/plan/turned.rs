//! Oscillating tails, which a ray into the complex plane turns into decay.
//! `docs/proofs/continuation.md` has the derivations.

use std::sync::Arc;

use super::ends::End;
use super::local::{LENGTHS, Search, at_logarithm, at_power};
use super::planner::{Part, Planner, Rule, Turning};
use super::waves::{Term, Waves};
use crate::arith::{Elementary, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Endpoint, Expr, Node};
use crate::pieces::complex::{Program, Sheets};
use crate::pieces::rule::Path;
use crate::tail::{Expansion, Sector, Side};

/// The slopes of the rays that are tried.
const SLOPES: [f64; 3] = [2.0, 0.5, 0.125];

/// How the variable v of a wave, in which its phase is nearly linear, depends on u.
#[derive(Clone)]
enum Pace {
    /// v = uᵖ.
    Power(Real),
    /// v = e^(ru).
    Exponential(Real),
}

impl Pace {
    fn v_at(&self, u: &Real) -> Option<Real> {
        match self {
            Self::Power(p) => u.pow(p),
            Self::Exponential(rate) => (u * rate).call(Elementary::Exp),
        }
    }

    /// At least the u that belongs to `v` > 1.
    fn u_at(&self, v: f64) -> f64 {
        let ln = Interval::point(v).ln();
        match self {
            Self::Power(p) => (ln / p.to_interval()).exp().hi(),
            Self::Exponential(rate) => (ln / rate.to_interval()).hi(),
        }
    }

    fn in_v(&self, f: &Expr) -> Option<Expr> {
        Some(match self {
            Self::Power(p) => at_power(f, &p.recip()?),
            Self::Exponential(rate) => at_logarithm(f, rate),
        })
    }
}

/// Re((re + i·im)·e^(i·phase)) in v, whose integral may follow a ray from any v ≥ `start`.
struct Ray {
    pace: Pace,
    program: Arc<Program>,
    start: f64,
    slope: f64,
    /// At least the amplitude's modulus in the sector.
    size: Mag,
    /// At most the real part of the phase's derivative there.
    frequency: f64,
}

impl Planner<'_> {
    /// The first term of `u` far out, if `u` outgrows a power of the variable.
    fn growth(&self, u: &Expr) -> Option<(bool, Pace)> {
        if let Some((_, b, _)) = u.as_affine() {
            return Some((b.sign()?.is_gt(), Pace::Power(1.into())));
        }
        let far = Expansion::new(u, Side::Right, Sector::axis(1e200), 5, self.budget).ok()?;
        let (x, a, b) = far.leading_term()?;
        let pace = match (a.sign()?, b.is_positive()) {
            (std::cmp::Ordering::Less, _) if b.is_zero() => Pace::Exponential(-a),
            (std::cmp::Ordering::Equal, true) => Pace::Power(b.clone()),
            _ => return None,
        };
        Some((x.is_positive(), pace))
    }

    /// Proves that the integral of a term, whose phase rises, may follow a ray.
    fn ray(&self, term: &Term, pace: Pace) -> Option<Ray> {
        let (u, phase) = (
            Expr::variable(self.variable),
            pace.in_v(&term.phase.to_expr())?,
        );
        let jacobian = pace.in_v(&u)?.derivative();
        let (re, im) = (
            &pace.in_v(&term.re)? * &jacobian,
            &pace.in_v(&term.im)? * &jacobian,
        );
        SLOPES.into_iter().find_map(|slope| {
            let search = Search {
                side: Side::Right,
                sector: Sector {
                    start: 2.0,
                    height: 0.0,
                    slope,
                },
                lengths: &LENGTHS,
                budget: self.budget,
            };
            // The frequency must keep within a small factor, or the ray would be needlessly long.
            let is_steady = |x: Interval| x.is_positive() && x.hi() < 8.0 * x.lo();
            let rate = search
                .find(&phase.derivative(), |found| {
                    found.real_part().is_some_and(is_steady)
                })
                .ok()?;
            let size = |found: &Expansion| found.ln_sup_if_vanishing(false);
            let [re, im] =
                [&re, &im].map(|part| search.find(part, |found| size(found).is_some()).ok());
            let (re, im, whole) = (re?, im?, search.find(&phase, |_| true).ok()?);
            let bound = |ln: f64| Mag::exp(Interval::point(ln.max(-1e300)));
            Some(Ray {
                pace: pace.clone(),
                program: Arc::new(Program::wave(
                    [&re.expr, &im.expr],
                    [&0.into(), &whole.expr],
                )),
                start: [&rate, &re, &im, &whole]
                    .map(|x| x.sector.start)
                    .into_iter()
                    .fold(0.0, f64::max),
                slope,
                size: bound(size(&re)?) + bound(size(&im)?),
                frequency: rate.real_part()?.lo(),
            })
        })
    }

    /// The part at an end where the integrand oscillates, and the t at which it starts.
    pub(super) fn turned_tail(&mut self, end: &End) -> Result<Option<(Real, Part)>> {
        let Some((steady, rays, start)) = self.tail_rays(end) else {
            return Ok(None);
        };
        let Some((cut, mut part)) = end.beyond(&start, Rule::Turned) else {
            return Ok(None);
        };
        for ray in rays {
            let Some(v) = ray.pace.v_at(&start) else {
                return Ok(None);
            };
            let path = Path {
                origin: [v, 0.into()],
                direction: [1.0, ray.slope],
                is_reversed: false,
            };
            let decay = (ray.size, Interval::point(ray.frequency) * ray.slope);
            self.follow_ray(&mut part, &ray.program, path, decay, Sheets::default())?;
        }
        if !steady.is_zero() {
            let turning = std::mem::replace(&mut self.turning, Turning::Spans);
            let planned = self.interval(&steady, &start.into(), &Endpoint::Infinity);
            self.turning = turning;
            match planned {
                Ok(parts) => part.absorb(parts),
                // The waves converge, so the whole does if and only if the rest does.
                Err(Error::Diverges(_)) => return Err(Error::Diverges(self.place_of(end))),
                Err(_) => return Ok(None),
            }
        }
        Ok(Some((cut, part)))
    }

    /// The integrand beyond some u, as a rest that does not oscillate and waves that may be turned.
    fn tail_rays(&self, end: &End) -> Option<(Expr, Vec<Ray>, Real)> {
        let is_fast = |u: &Expr| self.growth(u).is_some();
        let is_wave = |part: &Expr| matches!(part.node(), Node::Call(Elementary::Sin | Elementary::Cos, u) if is_fast(u));
        let outer = end.outer.with_waves(&|u| Some(self.growth(u)?.0));
        outer
            .find(&is_wave)
            .filter(|_| matches!(self.turning, Turning::Always | Turning::Tails))?;
        // This proves the integrand real from its start on, and puts its branches in.
        let search = Search {
            side: Side::Right,
            sector: Sector::axis(end.least.to_f64().max(2.0)),
            lengths: &LENGTHS,
            budget: self.budget,
        };
        let axis = search.find(&outer, |_| true).ok()?;
        let Waves { mut steady, terms } = Waves::of(&axis.expr, is_fast)?;
        let cheap = self.cheap_from(&axis.expr, axis.sector.start);
        let mut rays = Vec::new();
        for term in terms {
            match self.growth(&term.phase.to_expr()) {
                Some((true, pace)) => rays.push(self.ray(&term, pace)?),
                Some((false, pace)) => rays.push(self.ray(&term.conjugate(), pace)?),
                None => steady = &steady + &term.real_part(),
            }
        }
        let start = rays
            .iter()
            .map(|ray| ray.pace.u_at(ray.start))
            .fold(cheap, f64::max);
        Some((steady, rays, Real::from_f64((start * 64.0).ceil() / 64.0)?))
    }

    /// A u from `start` on, beyond which the amplitudes of special functions in `f` are cheap. It
    /// stops short of that where a wave has turned too often.
    fn cheap_from(&self, f: &Expr, start: f64) -> f64 {
        let bits = (50.0 - self.share().log2()).clamp(100.0, 1e5);
        let size = |x: &Expr, u: f64| x.at(&Interval::point(u)).map_or(f64::NAN, |x| x.mig());
        let is_dear = |u: f64| {
            let is_near = |part: &Expr| matches!(part.node(), Node::Special(function, x) if function.is_dear(size(x, u), bits));
            let is_late = |part: &Expr| matches!(part.node(), Node::Call(Elementary::Sin | Elementary::Cos, x) if size(x, u) > 8.0 * bits);
            f.find(&is_near).is_some() && f.find(&is_late).is_none()
        };
        let mut trials = (0..64).map(|k| start * 1.2_f64.powi(k));
        trials.find(|&u| !is_dear(u)).unwrap_or(start)
    }
}
