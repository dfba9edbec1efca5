//! Quotients, powers and elementary functions of exact constants.
//!
//! Each gives `None` unless the result is certainly defined and small enough to enclose.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Atom, Form, LONGEST_RATIONAL, Real};
use crate::arith::{Elementary, Enclosure};

impl Real {
    /// Euler's number.
    pub(crate) fn e() -> Self {
        Self::from_atom(Atom::Call(Elementary::Exp, Form(1.into())), 1)
    }

    /// The number, if it can be enclosed.
    pub(crate) fn in_range(self) -> Option<Self> {
        self.to_ball(64).is_finite().then_some(self)
    }

    /// 1/x.
    pub(crate) fn recip(&self) -> Option<Self> {
        self.sign().filter(|sign| sign.is_ne())?;
        let Some((monomial, coefficient)) = self.single_term() else {
            return Some(Self::from_atom(Atom::Group(Form(self.clone())), -1));
        };
        let inverse = monomial
            .iter()
            .map(|(atom, power)| (atom.clone(), -power))
            .collect();
        let terms = BTreeMap::from([(inverse, coefficient.clone().recip())]);
        Some(Self::from_terms(terms).merged())
    }

    /// x/`divisor`.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let inverse = divisor.recip()?;
        Some(if self == divisor {
            1.into()
        } else {
            self * &inverse
        })
    }

    /// x^`exponent`. A negative x needs a whole exponent, and 0⁰ is 1.
    pub(crate) fn pow(&self, exponent: &Self) -> Option<Self> {
        let sign = self.sign();
        if let Some(n) = exponent.to_i32() {
            let base = if n < 0 { self.recip()? } else { self.clone() };
            return base.whole_power(n.unsigned_abs())?.in_range();
        }
        match sign? {
            Ordering::Less => None,
            Ordering::Equal => exponent.is_positive().then(|| self.clone()),
            Ordering::Greater => self.positive_power(exponent),
        }
    }

    fn whole_power(&self, n: u32) -> Option<Self> {
        let is_unit = matches!(self.to_i32(), Some(1 | -1));
        let n = if is_unit { n % 2 } else { n };
        if let Some(x) = self.to_rational()
            && self.longest_rational().saturating_mul(n) <= LONGEST_RATIONAL
        {
            return Some(x.pow(n).into());
        }
        if n > 64 || self.size() > 16 {
            return Some(if n == 0 {
                1.into()
            } else {
                Self::from_atom(Atom::Group(Form(self.clone())), n.try_into().ok()?)
            });
        }
        Some((0..n).fold(1.into(), |product, _| &product * self))
    }

    fn positive_power(&self, exponent: &Self) -> Option<Self> {
        if let Some(x) = self.argument_of(Elementary::Exp) {
            return (&x * exponent).call(Elementary::Exp);
        }
        if *self == 1.into() {
            return Some(self.clone());
        }
        if let (Some(x), Some(y)) = (self.to_rational(), exponent.to_rational())
            && let Some(degree) = y
                .denom()
                .to_u32()
                .filter(|degree| (2..=64).contains(degree))
        {
            let root = |n: &Integer| {
                Some(n.clone().root(degree)).filter(|root| root.clone().pow(degree) == *n)
            };
            if let (Some(above), Some(below)) = (root(x.numer()), root(x.denom())) {
                return Self::from(Rational::from((above, below)))
                    .pow(&Rational::from(y.numer()).into());
            }
        }
        let atom = || Self::from_atom(Atom::Power(Form(self.clone()), Form(exponent.clone())), 1);
        let power = self.power_by_factors(exponent);
        power.and_then(Self::in_range).or_else(|| atom().in_range())
    }

    /// The u for which this is written as `function`(u). A power of an exponential counts.
    fn argument_of(&self, function: Elementary) -> Option<Self> {
        let (monomial, _) = self
            .single_term()
            .filter(|(monomial, x)| monomial.len() == 1 && **x == 1)?;
        match monomial.first_key_value()? {
            (Atom::Call(f, u), &power)
                if *f == function && (power == 1 || *f == Elementary::Exp) =>
            {
                Some(&u.0 * &power.into())
            }
            _ => None,
        }
    }

    /// Whether it is proved not to be a whole number.
    pub(crate) fn is_fractional(&self) -> bool {
        self.floor()
            .is_some_and(|whole| (self - &whole).is_positive())
    }

    /// ⌊x⌋, if enclosures can tell it.
    fn floor(&self) -> Option<Self> {
        if let Some(x) = self.to_rational() {
            return Some(x.floor().into());
        }
        let guess = Self::from_float(&self.to_ball(1024).midpoint().clone().round())?;
        let whole = match self.compare(&guess)? {
            Ordering::Less => &guess - &1.into(),
            _ => guess,
        };
        let above = self - &whole;
        (above.sign()?.is_ge() && above.compare(&1.into())?.is_lt()).then_some(whole)
    }

    /// `function`(x).
    pub(crate) fn call(&self, function: Elementary) -> Option<Self> {
        use Elementary::{Abs, Atan, Cos, Cosh, Exp, Floor, Log, Log1p, Sign, Sin, Sqrt, Tan};
        let exact = match function {
            Sqrt => return self.pow(&Self::ratio(1, 2)),
            Sign => return self.sign().map(|sign| (sign as i32).into()),
            Floor => return self.floor(),
            // sin/cos would hold the argument twice, and so double in size with each nested tangent.
            Tan => {
                let sine = self.call(Sin)?;
                if self.twelfths_of_pi().is_some() {
                    return sine.over(&self.call(Cos)?);
                }
                None
            }
            Abs => self
                .sign()
                .map(|sign| if sign.is_lt() { -self } else { self.clone() }),
            Log if *self == 1.into() => Some(0.into()),
            Log => self.argument_of(Exp).or_else(|| self.ln_by_factors()),
            Exp | Cos | Cosh if self.is_zero() => Some(1.into()),
            _ if self.is_zero() => Some(0.into()),
            Log1p if self.to_rational().is_some_and(|x| x.abs() >= 0.5) => {
                return (self + &1.into()).call(Log);
            }
            Exp => match self.to_i32().filter(|n| n.unsigned_abs() <= 64) {
                Some(n) => Self::e().pow(&n.into()),
                None => self.argument_of(Log).or_else(|| self.exp_of_logarithms()),
            },
            Sin | Cos => self.wave_by_symmetry(function),
            Atan if self.to_i32().is_some_and(|n| n.unsigned_abs() == 1) => {
                Some(&(&Self::pi() * self) * &Self::ratio(1, 4))
            }
            _ => None,
        };
        exact.or_else(|| Self::from_atom(Atom::Call(function, Form(self.clone())), 1).in_range())
    }
}
