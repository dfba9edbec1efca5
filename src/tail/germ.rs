//! Formulas in a tail. A value is e^U·S, which also holds what no monomial can match, such as
//! e^(−t²). `docs/proofs/tails.md` derives the rules.

use std::cmp::Ordering;

use super::monomial::Monomial;
use super::region::{Region, Side};
use super::scaled::Scaled;
use super::series::Series;
use crate::arith::{Elementary, Enclosure, Interval, Real};
use crate::formula::{Algebra, Fault};
use crate::special::Special;

/// The function e^`exponent`·`factor`. The exponent is 0, or has a part that tends to ∞.
#[derive(Clone, Debug)]
pub(super) struct Germ {
    pub(super) exponent: Series,
    pub(super) factor: Series,
}

impl From<Series> for Germ {
    fn from(factor: Series) -> Self {
        Self {
            exponent: Series::default(),
            factor,
        }
    }
}

impl Germ {
    /// Its value, if it is an exact constant.
    pub(super) fn as_constant(&self) -> Option<Real> {
        let mut others = self.factor.clone();
        let constant = others.take(&Monomial::one());
        (others.is_zero() && self.exponent.is_zero()).then_some(constant)
    }
}

/// How e^U compares with the monomials, for an exponent U that is not 0.
pub(super) struct Pace {
    /// Whether U tends to −∞, as opposed to +∞.
    pub(super) decays: bool,
    /// Whether U outgrows the linear monomial, so that e^U outweighs every monomial.
    pub(super) steep: bool,
    /// Whether U outgrows log w, so that e^U outweighs every power of w.
    pub(super) beats_powers: bool,
}

impl Pace {
    pub(super) fn of(exponent: &Series) -> Result<Self, Fault> {
        let (x, m) = exponent.principal().ok_or(Fault::NoRule)?;
        Ok(Self {
            decays: !x.is_positive(),
            steep: m.against(&Monomial::linear())?.is_gt(),
            beats_powers: m.against(&Monomial::logarithm())?.is_gt(),
        })
    }
}

impl Region<'_> {
    /// e^s.
    fn exp(&self, s: &Series) -> Result<Germ, Fault> {
        let (mut exponent, mut bounded) = s.split_large()?;
        let m = Monomial {
            a: -&exponent.take(&Monomial::linear()),
            b: exponent.take(&Monomial::logarithm()),
            k: 0.into(),
        };
        // Those two terms are log m, less a constant.
        bounded = self.shifted(&bounded, -&self.ln_offset(&m))?;
        if !exponent.is_zero() {
            // The constant's exponential may be out of range on its own.
            exponent = self.shifted(&exponent, bounded.take(&Monomial::one()))?;
        }
        Ok(Germ {
            exponent,
            factor: self.exp_bounded(&bounded)?.scaled(&1.into(), &m),
        })
    }

    /// e^`exponent`·`factor`, for any exponent.
    fn germ(&self, exponent: &Series, factor: Series) -> Result<Germ, Fault> {
        if exponent.is_zero() || factor.is_zero() {
            return Ok(factor.into());
        }
        let power = self.exp(exponent)?;
        Ok(Germ {
            exponent: power.exponent,
            factor: self.product(&power.factor, &factor)?,
        })
    }

    /// At least log |g/m|.
    pub(super) fn ln_ratio(&self, g: &Germ, m: &Monomial) -> Result<f64, Fault> {
        if g.exponent.is_zero() {
            return self.ln_size(&g.factor, m);
        }
        // A monomial that has a logarithm and is no smaller than the factor.
        let lead = g.factor.lead();
        let cover = Monomial {
            b: &lead.b + &i32::from(lead.k.is_positive()).into(),
            k: 0.into(),
            ..lead
        };
        let exponent = self.sum(&g.exponent, &self.ln_monomial(&cover.over(m))?)?;
        // The exponent need not outweigh a factor that is small enough by itself.
        let (exponent, cover) = match self.sup_real(&exponent) {
            Ok(top) => (top, &cover),
            Err(_) => (self.sup_real(&g.exponent)?, m),
        };
        let top = Interval::point(exponent.max(-1e300)) + self.ln_size(&g.factor, cover)?;
        Ok(top.bounds().1)
    }

    /// The germ as a series. If it has an exponent, only an upper bound is kept: one far below
    /// `beside` if it can be.
    pub(super) fn flatten(&self, g: &Germ, beside: &Monomial) -> Result<Series, Fault> {
        if g.exponent.is_zero() {
            return Ok(g.factor.clone());
        }
        let (pace, lead) = (Pace::of(&g.exponent)?, g.factor.lead());
        let m = match (pace.decays, pace.steep) {
            (true, true) if beside.a.is_positive() => Monomial::decay(&beside.a + &self.reach),
            (true, true) => Monomial::decay(self.reach.clone()),
            (true, false) => {
                // A slow exponent outweighs a power only far out, so claim less nearer in.
                let below = |power: i32| Monomial {
                    b: &lead.b + &power.into(),
                    k: 0.into(),
                    ..lead.clone()
                };
                let mut claims = [-4, 0].map(below).into_iter().filter(|_| pace.beats_powers);
                claims
                    .find(|m| self.ln_ratio(g, m).is_ok())
                    .unwrap_or_else(|| below(1))
            }
            (false, false) => {
                Monomial::decay(&lead.a - &(&(&lead.a - &beside.a) * &Real::ratio(1, 32)))
            }
            (false, true) => return Err(Fault::NoRule),
        };
        Series::enclosed(Scaled::sector(self.ln_ratio(g, &m)?, 4.0), m)
    }

    /// Whether g outgrows the monomial `m`, as far as its form tells.
    pub(super) fn outgrows(g: &Germ, m: &Monomial) -> Result<bool, Fault> {
        let lead = g.factor.lead();
        if g.exponent.is_zero() {
            return Ok(lead.against(m)?.is_gt());
        }
        let pace = Pace::of(&g.exponent)?;
        Ok(match m.a.compare(&lead.a) {
            Some(order) if !pace.steep && order.is_ne() => order.is_gt(),
            _ => !pace.decays,
        })
    }

    /// a + b = e^U·(S + b·e^(−U)) for a = e^U·S, unless b is the larger.
    fn add_smaller(&self, a: &Germ, b: &Germ) -> Result<Option<Germ>, Fault> {
        let relative = self.germ(
            &self.sum(&b.exponent, &a.exponent.negated())?,
            b.factor.clone(),
        )?;
        let lead = a.factor.lead();
        if !relative.exponent.is_zero() && Self::outgrows(&relative, &lead)? {
            return Ok(None);
        }
        let factor = self.sum(&a.factor, &self.flatten(&relative, &lead)?)?;
        Ok(Some(if factor.is_zero() {
            factor.into()
        } else {
            Germ {
                exponent: a.exponent.clone(),
                factor,
            }
        }))
    }

    fn plus(&self, a: Germ, x: i32) -> Result<Germ, Fault> {
        self.add(a, self.constant(&x.into()))
    }

    fn times(a: Germ, x: &Real) -> Germ {
        Germ {
            factor: a.factor.scaled(x, &Monomial::one()),
            ..a
        }
    }

    /// An odd function, from a rule that suits arguments that are not negative.
    fn odd(&self, a: Germ, rule: impl FnOnce(Germ) -> Result<Germ, Fault>) -> Result<Germ, Fault> {
        let negative = a
            .factor
            .principal()
            .is_some_and(|(x, _)| x.sign() == Some(Ordering::Less));
        if negative {
            rule(self.neg(a)).map(|value| self.neg(value))
        } else {
            rule(a)
        }
    }

    /// On the bare axis, eᵃ for a negative a that outgrows every monomial: 0 < eᵃ ≤ e^(−m/K), where
    /// m = eʷ or 1/t, and m/|a| ≤ K.
    fn exp_of_steep(&self, a: Germ) -> Result<Germ, Fault> {
        let share = self.between(0.0, 1.0, Fault::NoRule)?;
        if self.is_positive(&a.factor)? != Some(false) {
            return Err(Fault::NoRule);
        }
        let ln_k = self.ln_ratio(&self.powi(a, -1)?, &Monomial::decay(1.into()))?;
        let least = Interval::point(-ln_k.max(0.0)).exp().lo();
        let x = Real::from_f64(-least).ok_or(Fault::Overflow)?;
        self.mul(
            self.exp(&Series::term(x, Monomial::decay((-1).into())))?,
            share,
        )
    }

    /// `function`(a), with its limit written as the function of the limit of a, so that it cancels
    /// against such a constant in the formula.
    fn with_named_limit(&self, function: Elementary, a: Germ) -> Result<Germ, Fault> {
        let limit = |g: &Germ| Some(self.limit(&g.factor).ok()??).filter(|_| g.exponent.is_zero());
        let named = limit(&a).filter(|(x, _)| !x.is_zero());
        let named = named.and_then(|(x, _)| x.call(function));
        let value = self.composed(function, a)?;
        match named.zip(limit(&value)) {
            Some((x, (_, others))) => Ok(self.shifted(&others, x)?.into()),
            None => Ok(value),
        }
    }

    /// A function that is written with the others.
    fn composed(&self, function: Elementary, a: Germ) -> Result<Germ, Fault> {
        use Elementary::{Asinh, Cos, Cosh, Exp, Expm1, Log, Log1p, Sin, Sinh, Sqrt, Tan, Tanh};
        match function {
            Expm1 => self.plus(self.call(Exp, a)?, -1),
            Log1p => self.call(Log, self.plus(a, 1)?),
            Tan => self.div(self.call(Sin, a.clone())?, self.call(Cos, a)?),
            Sinh | Cosh => {
                let falling = Self::times(
                    self.call(Exp, self.neg(a.clone()))?,
                    &Real::ratio(if function == Cosh { 1 } else { -1 }, 2),
                );
                self.add(Self::times(self.call(Exp, a)?, &Real::ratio(1, 2)), falling)
            }
            Tanh => self.odd(a, |a| {
                // tanh u = 2/(1 + e^(−2u)) − 1.
                let below = self.plus(self.call(Exp, Self::times(a, &(-2).into()))?, 1)?;
                self.plus(Self::times(self.powi(below, -1)?, &2.into()), -1)
            }),
            Asinh => self.odd(a, |a| {
                let root = self.call(Sqrt, self.plus(self.powi(a.clone(), 2)?, 1)?)?;
                self.call(Log, self.add(a, root)?)
            }),
            _ => self.call(function, a),
        }
    }

    fn atan(&self, a: Germ) -> Result<Germ, Fault> {
        let one = Monomial::one();
        if a.factor.is_zero() || !Self::outgrows(&a, &one)? {
            return Ok(self.atan_bounded(&self.flatten(&a, &one)?)?.into());
        }
        // arctan u = ±π/2 − arctan(1/u), with the sign of u.
        let sign = if self.is_positive(&a.factor)?.ok_or(Fault::Cut)? {
            1
        } else {
            -1
        };
        let small = self.atan_bounded(&self.flatten(&self.powi(a, -1)?, &one)?)?;
        Ok(self
            .shifted(&small.negated(), &Real::pi() * &Real::ratio(sign, 2))?
            .into())
    }
}

impl Algebra for Region<'_> {
    type Value = Germ;

    fn constant(&self, x: &Real) -> Germ {
        Series::constant(x.clone()).into()
    }

    fn variable(&self) -> Germ {
        let t = if self.side == Side::Right {
            Monomial::linear()
        } else {
            Monomial::decay(1.into())
        };
        Series::term(1.into(), t).into()
    }

    fn neg(&self, a: Germ) -> Germ {
        Self::times(a, &(-1).into())
    }

    fn add(&self, a: Germ, b: Germ) -> Result<Germ, Fault> {
        if a.factor.is_zero() || b.factor.is_zero() {
            return Ok(if a.factor.is_zero() { b } else { a });
        }
        match self.add_smaller(&a, &b)? {
            Some(sum) => Ok(sum),
            None => self.add_smaller(&b, &a)?.ok_or(Fault::NoRule),
        }
    }

    fn mul(&self, a: Germ, b: Germ) -> Result<Germ, Fault> {
        self.germ(
            &self.sum(&a.exponent, &b.exponent)?,
            self.product(&a.factor, &b.factor)?,
        )
    }

    fn div(&self, a: Germ, b: Germ) -> Result<Germ, Fault> {
        self.mul(a, self.powi(b, -1)?)
    }

    fn powi(&self, a: Germ, n: i32) -> Result<Germ, Fault> {
        let base = if n < 0 {
            self.power(&a.factor, &(-1).into())?
        } else {
            a.factor
        };
        let exponent = a.exponent.scaled(&n.into(), &Monomial::one());
        Ok(Germ {
            exponent,
            factor: self.whole_power(&base, n.unsigned_abs())?,
        })
    }

    fn pow(&self, a: Germ, y: &Real) -> Result<Germ, Fault> {
        Ok(Germ {
            exponent: a.exponent.scaled(y, &Monomial::one()),
            factor: self.power(&a.factor, y)?,
        })
    }

    fn special(&self, function: &Special, a: Germ) -> Result<Germ, Fault> {
        self.expand_special(function, &a)
    }

    fn max(&self, a: Germ, b: Germ) -> Result<Germ, Fault> {
        self.larger(a, b)
    }

    fn call(&self, function: Elementary, a: Germ) -> Result<Germ, Fault> {
        use Elementary::{
            Abs, Asinh, Atan, Cos, Cosh, Exp, Expm1, Floor, Log, Log1p, Sign, Sin, Sinh, Sqrt, Tan,
            Tanh,
        };
        let flat = |a: &Germ| self.flatten(a, &Monomial::one());
        match function {
            Exp => match flat(&a) {
                Ok(exponent) => self.exp(&exponent),
                Err(_) => self.exp_of_steep(a),
            },
            Log => Ok(self.sum(&a.exponent, &self.ln(&a.factor)?)?.into()),
            Sqrt => self.pow(a, &Real::ratio(1, 2)),
            Sin | Cos => match flat(&a).and_then(|angle| self.wave(function, &angle)) {
                Ok(wave) => Ok(wave.into()),
                Err(fault) => self.between(-1.0, 1.0, fault),
            },
            Atan => self.atan(a),
            Expm1 | Log1p | Tan | Sinh | Cosh | Tanh | Asinh => self.with_named_limit(function, a),
            Abs => self.abs(a),
            Sign => self.sign(&a),
            Floor => self.floor(a),
        }
    }
}
