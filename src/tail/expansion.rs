//! A formula's expansion on one sector, and what can be read from it.

use super::budget::Budget;
use super::germ::{Germ, Pace};
use super::monomial::Monomial;
use super::region::{Region, Sector, Side};
use super::series::Series;
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::formula::{Algebra, Expr, Failure, Fault};

/// The bound |g(w)| ≤ e^`ln_factor`·e^(−`rate`·X)·X^`power`, where X = Re w.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Majorant {
    pub(crate) ln_factor: f64,
    pub(crate) rate: Interval,
    pub(crate) power: Interval,
}

impl Majorant {
    /// At least |g(w)|, for Re w in `x`.
    pub(crate) fn on(&self, x: Interval) -> Mag {
        Mag::exp(x.ln() * self.power - x * self.rate + self.ln_factor)
    }

    /// At least the integral of |g| from `x` to ∞. It is ∞ if that cannot be told.
    pub(crate) fn beyond(&self, x: f64) -> Mag {
        // Beyond x, a rising power lies below x^b·e^(b(X − x)/x).
        let slope = self.rate - Interval::point(self.power.hi().max(0.0)) / x;
        let steepness = (-self.power - 1.0) / x;
        let least = slope.lo().max(steepness.lo());
        if self.rate.lo() >= 0.0 && least > 0.0 {
            self.on(Interval::point(x)).over(Mag::from_f64(least))
        } else {
            Mag::INFINITY
        }
    }
}

/// A formula g at the scale 1, which is proved analytic on a sector, or real on an axis.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    /// The formula, with the branches that hold on the sector.
    pub(crate) expr: Expr,
    pub(crate) sector: Sector,
    pub(crate) side: Side,
    terms: usize,
    germ: Germ,
}

/// The rate given to what decays faster than every monomial.
const REACH: i32 = 4;
/// The length of series that holds all the large terms of Stirling's formula.
const STIRLING_TERMS: usize = 5;

fn region(side: Side, sector: Sector, terms: usize, budget: &Budget) -> Region<'_> {
    Region {
        side,
        sector,
        scale: 1.into(),
        ln_scale: 0.into(),
        terms,
        reach: REACH.into(),
        budget,
    }
}

impl Expansion {
    /// Expands `expr` with series of at most `terms` exact terms, or more if Γ needs them.
    pub(crate) fn new(
        expr: &Expr,
        side: Side,
        sector: Sector,
        terms: usize,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let region = region(side, sector, terms, budget);
        let expr = expr.resolved(&mut |function, u| {
            let step = region.call(function, u.evaluate(&region)?);
            Ok(step.ok().and_then(|step| step.as_constant()))
        })?;
        let germ = expr.evaluate(&region)?;
        if germ.exponent.rest.is_some() && terms < STIRLING_TERMS && expr.has_special() {
            return Self::new(&expr, side, sector, STIRLING_TERMS, budget);
        }
        Ok(Self {
            germ,
            expr,
            sector,
            side,
            terms,
        })
    }

    /// Runs `read` on the part of the sector from `start` on.
    fn from<T>(&self, start: f64, read: impl FnOnce(&Region) -> Result<T, Fault>) -> Option<T> {
        let sector = Sector {
            start: start.max(self.sector.start),
            ..self.sector
        };
        read(&region(
            self.side,
            sector,
            self.terms,
            &Budget::new(1 << 20),
        ))
        .ok()
    }

    /// Whether g is exactly 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.germ.factor.is_zero()
    }

    /// Whether g has a factor that no monomial matches, such as e^(−t²) at ∞ or e^(−1/t) at 0.
    pub(crate) fn has_exponent(&self) -> bool {
        !self.germ.exponent.is_zero()
    }

    /// Whether that factor tends to 0 faster than every power of w.
    pub(crate) fn falls_steeply(&self) -> bool {
        Pace::of(&self.germ.exponent).is_ok_and(|pace| pace.decays && pace.beats_powers)
    }

    /// Whether that factor tends to 0 faster than every power of e⁻ʷ.
    pub(crate) fn outruns_powers(&self) -> bool {
        Pace::of(&self.germ.exponent).is_ok_and(|pace| pace.decays && pace.steep)
    }

    /// x, A and b, if g is x·e^(−Aw)·w^b·(1 + o(1)) with x ≠ 0.
    pub(crate) fn leading_term(&self) -> Option<(&Real, &Real, &Real)> {
        let (x, m) = self.germ.factor.principal()?;
        (!self.has_exponent() && m.k.is_zero()).then_some((x, &m.a, &m.b))
    }

    /// At least log |g|, if g is proved to tend to 0 as Re w → ∞. With `like_power`, it must do so
    /// like a power of e⁻ʷ.
    pub(crate) fn ln_sup_if_vanishing(&self, like_power: bool) -> Option<f64> {
        let lead = self.germ.factor.lead();
        let slow = Monomial {
            a: Real::ratio(like_power.into(), 1024),
            b: Real::ratio(i64::from(like_power) - 1, 1024),
            k: 0.into(),
        };
        self.from(0.0, |region| {
            let falls = if like_power {
                lead.a.is_positive()
            } else {
                lead.trend()?.is_lt()
            };
            if self.has_exponent() || !(falls || self.is_zero()) {
                region.ln_ratio(&self.germ, &slow)?;
            }
            region.ln_ratio(&self.germ, &Monomial::one())
        })
    }

    /// Encloses the real part of g, if g is bounded.
    pub(crate) fn real_part(&self) -> Option<Interval> {
        let flat = |region: &Region| region.flatten(&self.germ, &Monomial::one());
        self.from(0.0, |region| Ok(region.values(&flat(region)?)?.re))
    }

    /// A bound on the whole sector.
    pub(crate) fn majorant(&self) -> Option<Majorant> {
        let mut m = self.germ.factor.lead();
        if m.k.is_positive() {
            // A little more of w covers the logarithm, and keeps an integrable power so.
            let room = &(&-&m.b - &1.into()) * &Real::ratio(1, 8);
            let fits = m.a.is_zero() && room.is_positive();
            m.b = &m.b + &if fits { room } else { Real::ratio(1, 4) };
        }
        m.k = 0.into();
        self.from(0.0, |region| {
            let power = m.b.to_interval();
            let stretch = region.stretch().ln() * power.hi().max(0.0);
            Ok(Majorant {
                ln_factor: (stretch + region.ln_ratio(&self.germ, &m)?.max(-1e300)).hi(),
                rate: m.a.to_interval(),
                power,
            })
        })
    }

    /// Whether the majorant lies many digits above the first term.
    pub(crate) fn is_loose(&self) -> bool {
        let (Some((x, ..)), Some(bound)) = (self.leading_term(), self.majorant()) else {
            return false;
        };
        bound.ln_factor * std::f64::consts::LOG2_E > x.to_ball(64).mag().log2() + 32.0
    }

    /// At least the integral of |g| over w from `x` to ∞, for an `x` in the sector.
    pub(crate) fn beyond(&self, x: f64) -> Mag {
        // |g| ≤ K/w² gives K/x.
        let ln_k = self.from(x, |region| {
            region.ln_ratio(&self.germ, &Monomial::new(0, -2, 0))
        });
        match ln_k.filter(|_| x >= self.sector.start) {
            _ if self.is_zero() && x >= self.sector.start => Mag::ZERO,
            Some(ln_k) => Mag::exp(Interval::point(ln_k.max(-1e300))).over(Mag::from_f64(x)),
            None => Mag::INFINITY,
        }
    }

    /// Whether the integral of g over w is proved to diverge: far out, g keeps one sign and is at
    /// least a multiple of 1/(w·log w) in size.
    pub(crate) fn diverges(&self) -> bool {
        let Some((_, m)) = self.germ.factor.principal() else {
            return false;
        };
        let is_large = (m.against(&Monomial::new(0, -1, -1))).is_ok_and(|order| order.is_ge());
        if !self.has_exponent() {
            return is_large;
        }
        Pace::of(&self.germ.exponent).is_ok_and(|pace| {
            let outweighs = pace.steep || (pace.beats_powers && m.a.is_zero());
            if pace.decays {
                !pace.steep && (-&m.a).is_positive()
            } else {
                is_large || outweighs
            }
        })
    }

    /// Encloses g at a real `w` in the sector, from the series.
    pub(crate) fn at(&self, w: &Ball) -> Ball {
        let value = self.from(0.0, |region| Ok(region.value(&self.germ, w)));
        value.unwrap_or_else(|| Ball::indeterminate(w.precision()))
    }
}

impl Region<'_> {
    /// Encloses `g` at a real `w`. It is indeterminate unless `w` lies in the region.
    pub(super) fn value(&self, g: &Germ, w: &Ball) -> Ball {
        let bits = w.precision();
        if !w.is_finite() || w.lower() < self.sector.start {
            return Ball::indeterminate(bits);
        }
        let (ln_scale, ln_w) = (self.ln_scale.to_ball(bits), w.ln());
        // log m = −a·`linear` + b·`ln_power` + k·log log w.
        let (linear, ln_power) = match self.side {
            Side::Left => (w - &ln_scale, ln_w.clone()),
            Side::Right => (w * &self.scale.to_ball(bits), &ln_w + &ln_scale),
        };
        let monomial = |m: &Monomial| {
            let ln = &ln_power * m.b.to_ball(bits) - &linear * m.a.to_ball(bits);
            match m.k.is_zero() {
                true => ln.exp(),
                false => (ln + ln_w.ln() * m.k.to_ball(bits)).exp(),
            }
        };
        let series = |s: &Series| {
            let rest = s.rest.as_ref().map_or(Mag::ZERO, |(values, m)| {
                Mag::exp(Interval::point(values.ln_size())) * monomial(m).mag()
            });
            let terms = s.terms.iter().map(|(x, m)| monomial(m) * x.to_ball(bits));
            terms.fold(Ball::around_zero(rest, bits), |sum, term| sum + term)
        };
        series(&g.exponent).exp() * series(&g.factor)
    }
}
