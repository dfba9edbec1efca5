//! The identities that give equal constants one written form, so that they cancel: logarithms and
//! roots by their factors, products of roots and of exponentials, and the symmetries of the sine.

use std::collections::BTreeMap;

use rug::Rational;
use rug::ops::Pow;

use super::{Atom, Form, Monomial, Real};
use crate::arith::Elementary::{self, Cos, Exp, Log, Sin};

/// Only constants with at most this many nodes are rewritten, so that none grows far.
const LARGEST: usize = 64;

/// The factors of a short positive rational with their powers. They are prime, but for what is
/// left after division by the numbers below 256.
fn factors(x: &Rational) -> Option<Vec<(u32, i32)>> {
    let mut found = Vec::new();
    for (whole, sign) in [(x.numer(), 1), (x.denom(), -1)] {
        let mut rest = whole.to_u32().filter(|&n| n > 0)?;
        for prime in 2..256 {
            let mut power = 0;
            while rest % prime == 0 {
                (rest, power) = (rest / prime, power + sign);
            }
            found.extend((power != 0).then_some((prime, power)));
            if rest < prime * prime {
                break;
            }
        }
        found.extend((rest > 1).then_some((rest, sign)));
    }
    Some(found)
}

/// `base`^`y` for a positive base, with the whole part of a short rational exponent taken out.
fn root(base: &Real, y: &Real) -> Option<Real> {
    let atom = |y: Real| Real::from_atom(Atom::Power(Form(base.clone()), Form(y)), 1);
    let Some(y) = y.to_rational().filter(|y| y.clone().abs() <= 64) else {
        return Some(atom(y.clone()));
    };
    let (fraction, whole) = y.clone().fract_floor(rug::Integer::new());
    match base.as_rational() {
        _ if fraction == 0 => base.pow(&y.into()),
        Some(x) if base.longest_rational() <= 64 => {
            Some(atom(fraction.into()).scaled(&x.clone().pow(whole.to_i32()?)))
        }
        _ => Some(atom(y.into())),
    }
}

impl Real {
    /// This times a rational, with no rewriting.
    fn scaled(&self, factor: &Rational) -> Self {
        let terms = self.0.terms.iter();
        Self::from_terms(
            terms
                .map(|(m, x)| (m.clone(), (x * factor).into()))
                .collect(),
        )
    }

    fn from_term(monomial: Monomial, coefficient: Rational) -> Self {
        Self::from_terms(BTreeMap::from([(monomial, coefficient)]))
    }

    /// The positive numbers and their exponents whose product this is, if it has such a form.
    fn positive_factors(&self) -> Option<Vec<(Self, Self)>> {
        let (monomial, coefficient) = self.single_term().filter(|_| self.size() <= LARGEST)?;
        let of_prime = |(prime, power): (u32, i32)| (Rational::from(prime).into(), power.into());
        let mut all: Vec<_> = factors(coefficient)?.into_iter().map(of_prime).collect();
        for (atom, power) in monomial {
            let (base, y) = match atom {
                Atom::Pi => (Self::pi(), 1.into()),
                Atom::Call(Exp, y) => (Self::e(), y.0.clone()),
                Atom::Power(base, y) => (base.0.clone(), y.0.clone()),
                _ => return None,
            };
            all.push((base, &y * &(*power).into()));
        }
        Some(all)
    }

    /// log Π bᵢ^yᵢ = Σ yᵢ·log bᵢ.
    pub(super) fn ln_by_factors(&self) -> Option<Self> {
        let term = |(base, y): (Self, Self)| match base == Self::e() {
            true => y,
            false => &y * &Self::from_atom(Atom::Call(Log, Form(base)), 1),
        };
        let terms = self.positive_factors()?.into_iter().map(term);
        Some(terms.fold(0.into(), |sum, term| &sum + &term))
    }

    /// (Π bᵢ^yᵢ)^y = Π bᵢ^(yᵢ·y), for a modest y.
    pub(super) fn power_by_factors(&self, y: &Self) -> Option<Self> {
        let mut product = Self::from(1);
        for (base, own) in self.positive_factors().filter(|_| y.is_modest(1e3))? {
            let y = &own * y;
            let is_e = base == Self::e();
            product = &product * &if is_e { y.call(Exp) } else { root(&base, &y) }?;
        }
        Some(product)
    }

    /// Whether it is short, and each term is below `limit` in size.
    fn is_modest(&self, limit: f64) -> bool {
        let term = |(m, x): (&Monomial, &Rational)| Self::from_term(m.clone(), x.clone());
        self.size() <= LARGEST
            && (self.0.terms.iter().map(term)).all(|x| x.to_interval().mag() < limit)
    }

    /// e^(Σ qᵢ·log bᵢ + x) = Π bᵢ^qᵢ·eˣ, for rational qᵢ.
    pub(super) fn exp_of_logarithms(&self) -> Option<Self> {
        let (mut product, mut rest) = (Self::from(1), self.0.terms.clone());
        for (monomial, q) in &self.0.terms {
            if let (Some((Atom::Call(Log, base), 1)), 1) =
                (monomial.first_key_value(), monomial.len())
                && self.is_modest(1e4)
            {
                product = &product * &base.0.pow(&q.clone().into())?;
                rest.remove(monomial);
            }
        }
        (rest.len() < self.0.terms.len())
            .then(|| Some(&product * &Self::from_terms(rest).call(Exp)?))?
    }

    /// The same number, with at most one root of each base and one exponential in each term.
    pub(super) fn merged(self) -> Self {
        if !self.0.terms.keys().any(can_merge) || self.size() > 4 * LARGEST {
            return self;
        }
        let terms = self.0.terms.iter().map(|(monomial, x)| {
            let merged = can_merge(monomial).then(|| merge(monomial)).flatten();
            merged.map_or_else(
                || Self::from_term(monomial.clone(), x.clone()),
                |m| m.scaled(x),
            )
        });
        terms.fold(0.into(), |sum, term| &sum + &term)
    }

    /// n, if this is nπ/12 with a sine that has a short form.
    pub(super) fn twelfths_of_pi(&self) -> Option<i32> {
        let n = (self * &Self::from_atom(Atom::Pi, -1).scaled(&12.into())).to_i32()?;
        (n % 2 == 0 || n % 3 == 0).then_some(n.rem_euclid(24))
    }

    /// The sine or cosine, from a table, or at an argument with no whole quarter turns and a
    /// positive first coefficient. `None` if this is such an argument already.
    pub(super) fn wave_by_symmetry(&self, function: Elementary) -> Option<Self> {
        let quarters = i32::from(function == Cos);
        if let Some(n) = self.twelfths_of_pi() {
            let n = n + 6 * quarters;
            // sin(kπ/12) = √m/2, for k = 0, 2, 3, 4 and 6.
            let m = [0, 0, 1, 2, 3, 0, 4][(n % 12).min(12 - n % 12) as usize];
            let size = Self::from(m).pow(&Self::ratio(1, 2))?;
            return Some(&size * &Self::ratio(if n % 24 < 12 { 1 } else { -1 }, 2));
        }
        let mut others = self.0.terms.clone();
        let of_pi = others
            .remove(&Monomial::from([(Atom::Pi, 1)]))
            .unwrap_or_default();
        if others.values().next().is_some_and(|x| *x < 0) {
            let value = (-self).call(function)?;
            return Some(if function == Sin { -&value } else { value });
        }
        let turns = (of_pi * 2u32).floor();
        if turns == 0 {
            return None;
        }
        let reduced = self - &Self::pi().scaled(&(turns.clone() / 2u32));
        let quarters = turns.numer().mod_u(4) + quarters.unsigned_abs();
        let value = reduced.call(if quarters.is_multiple_of(2) { Sin } else { Cos })?;
        Some(if quarters % 4 < 2 { value } else { -&value })
    }
}

/// The base and the exponent of an atom that is a root or an exponential. The base e is `None`.
fn as_power(atom: &Atom) -> Option<(Option<&Form>, &Real)> {
    match atom {
        Atom::Call(Exp, y) => Some((None, &y.0)),
        Atom::Power(base, y) => Some((Some(base), &y.0)),
        _ => None,
    }
}

/// Whether a root or an exponential is raised to a power, or shares its base. eⁿ stays.
fn can_merge(monomial: &Monomial) -> bool {
    let mut last = None;
    monomial.iter().any(|(atom, power)| {
        as_power(atom).is_some_and(|(base, y)| {
            (*power != 1 && !y.is_one()) || last.replace(base) == Some(base)
        })
    })
}

/// The monomial, with the exponents of each base added up.
fn merge(monomial: &Monomial) -> Option<Real> {
    let (mut plain, mut exponents) = (Monomial::new(), BTreeMap::<Option<&Form>, Real>::new());
    for (atom, power) in monomial {
        match as_power(atom) {
            Some((base, y)) => {
                let total = exponents.entry(base).or_insert_with(|| 0.into());
                *total = &*total + &y.scaled(&(*power).into());
            }
            None => drop(plain.insert(atom.clone(), *power)),
        }
    }
    exponents
        .into_iter()
        .try_fold(Real::from_term(plain, 1.into()), |product, (base, y)| {
            let power = y
                .is_modest(1e6)
                .then(|| base.map_or_else(|| y.call(Exp), |b| root(&b.0, &y)))??;
            Some(&product * &power)
        })
}
