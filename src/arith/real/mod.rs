//! Exact real constants: their form, their ring operations and their enclosures.

#![allow(
    clippy::mutable_key_type,
    reason = "the caches take no part in comparisons"
)]

mod display;
mod functions;
mod identities;
mod opaque;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::{Ball, Elementary, Enclosure, Interval};
pub(crate) use opaque::Opaque;

/// A product is multiplied out only while it has at most this many nodes.
const LARGEST_EXPANSION: usize = 400;
/// Rationals with more bits than this are no longer combined.
const LONGEST_RATIONAL: u32 = 1 << 20;
/// The extra bits spent on a cancellation before giving up.
const MOST_GUARD_BITS: u32 = 1 << 13;

/// An exact real number such as 1/10, π/4 or atan 3, which can be enclosed to any precision.
///
/// Parse one from a constant formula, or convert an integer or a rational. `==` and the ordering
/// of keys compare the written form, so equal numbers may compare unequal; use
/// [`compare`](Self::compare) for values.
///
/// ```
/// use certsinc::Real;
///
/// let alpha: Real = "pi/4".parse()?;
/// assert!(alpha.to_ball(200).radius() < 1e-59);
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone)]
pub struct Real(Arc<Polynomial>);

/// A sum of rational multiples of monomials. It is always a defined, finite number.
struct Polynomial {
    /// No coefficient is 0.
    terms: BTreeMap<Monomial, Rational>,
    /// The number of nodes when written out.
    size: usize,
    /// The last enclosure, which depends on its precision alone.
    cache: Mutex<Option<Ball>>,
    /// The enclosure in binary64, and the guard bits that it took.
    interval: OnceLock<(Interval, u32)>,
}

/// Atoms and their whole powers, none of them 0. An atom with a negative power is not 0.
type Monomial = BTreeMap<Atom, i32>;

/// A number that the ring operations do not look into.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Pi,
    Call(Elementary, Form),
    /// A positive base and its exponent.
    Power(Form, Form),
    Group(Form),
    Opaque(Opaque),
}

/// A number, ordered by how it is written.
#[derive(Clone, PartialEq, Eq)]
struct Form(Real);

impl Ord for Form {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0.0, &other.0.0) {
            Ordering::Equal
        } else {
            self.0.0.terms.cmp(&other.0.0.terms)
        }
    }
}

impl PartialOrd for Form {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.terms == other.0.terms
    }
}

impl Eq for Real {}

impl Atom {
    fn size(&self) -> usize {
        match self {
            Self::Pi => 1,
            Self::Opaque(x) => x.size(),
            Self::Call(_, x) | Self::Group(x) => x.0.size() + 1,
            Self::Power(base, exponent) => base.0.size() + exponent.0.size() + 1,
        }
    }

    fn enclose(&self, precision: u32) -> Ball {
        match self {
            Self::Pi => Ball::pi(precision),
            Self::Opaque(x) => x.enclose(precision),
            Self::Call(function, x) => function.of(&x.0.enclose(precision)),
            Self::Power(base, exponent) => base
                .0
                .enclose(precision)
                .pow(&exponent.0.enclose(precision)),
            Self::Group(x) => x.0.enclose(precision),
        }
    }
}

impl Real {
    fn from_terms(mut terms: BTreeMap<Monomial, Rational>) -> Self {
        terms.retain(|_, coefficient| *coefficient != 0);
        let atoms = terms.keys().flat_map(Monomial::keys).map(Atom::size);
        let size = atoms.fold(terms.len(), usize::saturating_add);
        Self(Arc::new(Polynomial {
            terms,
            size,
            cache: Mutex::new(None),
            interval: OnceLock::new(),
        }))
    }

    fn from_atom(atom: Atom, power: i32) -> Self {
        Self::from_terms(BTreeMap::from([(
            Monomial::from([(atom, power)]),
            1.into(),
        )]))
    }

    /// π.
    pub(crate) fn pi() -> Self {
        Self::from_atom(Atom::Pi, 1)
    }

    /// A number that is known only by its enclosures.
    pub(crate) fn opaque(x: Opaque) -> Self {
        Self::from_atom(Atom::Opaque(x), 1)
    }

    /// Exactly `x`, or `None` if it is not finite or its exponent is absurd.
    pub(crate) fn from_float(x: &Float) -> Option<Self> {
        let is_modest = x
            .get_exp()
            .is_none_or(|e| e.unsigned_abs() < LONGEST_RATIONAL);
        is_modest.then(|| x.to_rational())?.map(Self::from)
    }

    /// `numerator`/`denominator`, where the latter is not 0.
    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        Rational::from((numerator, denominator)).into()
    }

    /// Exactly `x`, or `None` if it is not finite.
    pub fn from_f64(x: f64) -> Option<Self> {
        Rational::from_f64(x).map(Self::from)
    }

    /// A decimal of at most `digits` digits that is at most `x`, or `None` if `x` is not finite.
    pub(crate) fn short_below(x: f64, digits: usize) -> Option<Self> {
        Self::short(&Float::with_val(53, x), digits, Round::Down)
    }

    /// `x` rounded to a decimal of at most `digits` digits, or `None` if it is not finite.
    pub(crate) fn short(x: &Float, digits: usize, round: Round) -> Option<Self> {
        let (negative, figures, exponent) = x.to_sign_string_exp_round(10, Some(digits), round);
        let whole = Self::from(Rational::from(figures.parse::<Integer>().ok()?));
        let size =
            &whole * &Self::from(10).pow(&(exponent.unwrap_or(0) - figures.len() as i32).into())?;
        Some(if negative { -&size } else { size })
    }

    /// The number, if it is written as a rational.
    pub fn to_rational(&self) -> Option<Rational> {
        match self.single_term() {
            Some((monomial, coefficient)) => monomial.is_empty().then(|| coefficient.clone()),
            None => self.is_zero().then(Rational::new),
        }
    }

    /// The number, if it is written as a whole number that fits.
    pub(crate) fn to_i32(&self) -> Option<i32> {
        match self.as_rational() {
            Some(x) => x.is_integer().then(|| x.numer().to_i32())?,
            None => self.is_zero().then_some(0),
        }
    }

    /// The number, if it is written as a rational other than 0.
    fn as_rational(&self) -> Option<&Rational> {
        let (monomial, coefficient) = self.single_term()?;
        monomial.is_empty().then_some(coefficient)
    }

    /// A nearby `f64`. It is no enclosure.
    pub fn to_f64(&self) -> f64 {
        self.to_ball(64).midpoint().to_f64()
    }

    /// Whether it is written as 0. A number that is not may still be 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.0.terms.is_empty()
    }

    /// Whether it is written as 1.
    pub(crate) fn is_one(&self) -> bool {
        self.single_term()
            .is_some_and(|(monomial, coefficient)| monomial.is_empty() && *coefficient == 1)
    }

    /// The number of nodes when written out.
    pub(crate) fn size(&self) -> usize {
        self.0.size
    }

    fn single_term(&self) -> Option<(&Monomial, &Rational)> {
        self.0
            .terms
            .first_key_value()
            .filter(|_| self.0.terms.len() == 1)
    }

    /// An enclosure with `precision` bits, nearly all of them right unless the number cancels
    /// to an undetected 0.
    pub fn to_ball(&self, precision: u32) -> Ball {
        self.guarded(precision).0
    }

    /// That enclosure, and the guard bits that it took.
    fn guarded(&self, precision: u32) -> (Ball, u32) {
        match self.single_term() {
            Some((monomial, x)) if monomial.is_empty() && x.is_integer() => {
                return (Ball::rounded(x.numer(), precision), 0);
            }
            Some((monomial, x)) if monomial.is_empty() => return (Ball::rounded(x, precision), 0),
            _ if self.is_zero() => return (Ball::rounded(0, precision), 0),
            _ => {}
        }
        let mut guard = 32;
        loop {
            let ball = self.enclose(precision.saturating_add(guard));
            if ball.rad().scaled(precision.into()) <= ball.mig() || guard >= MOST_GUARD_BITS {
                return (ball.with_precision(precision), guard);
            }
            guard *= 4;
        }
    }

    /// An enclosure in either back end.
    pub(crate) fn to<E: Enclosure>(&self, precision: u32) -> E {
        E::from_real(self, precision)
    }

    /// An enclosure in binary64.
    pub(crate) fn to_interval(&self) -> Interval {
        self.in_binary64().0
    }

    /// The extra bits that an enclosure takes, which are many if the number cancels.
    pub(crate) fn guard_bits(&self) -> u32 {
        self.in_binary64().1
    }

    fn in_binary64(&self) -> (Interval, u32) {
        *self.0.interval.get_or_init(|| {
            if let Some(x) = self.as_rational().filter(|_| self.longest_rational() <= 53) {
                return (Interval::point(x.numer().to_f64()) / x.denom().to_f64(), 0);
            }
            let (ball, guard) = self.guarded(64);
            (Interval::from_ball(&ball), guard)
        })
    }

    /// What arithmetic at `precision` gives.
    pub(crate) fn enclose(&self, precision: u32) -> Ball {
        crate::Interrupt::checkpoint();
        let cache = || self.0.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(ball) = cache()
            .as_ref()
            .filter(|ball| ball.precision() == precision)
        {
            return ball.clone();
        }
        let mut sum = Ball::from_f64(0.0, precision);
        for (monomial, coefficient) in &self.0.terms {
            let factors = monomial
                .iter()
                .map(|(atom, power)| atom.enclose(precision).powi(*power));
            sum = sum + factors.fold(Ball::rounded(coefficient, precision), Mul::mul);
        }
        *cache() = Some(sum.clone());
        sum
    }

    /// How it compares with 0, or `None` if enclosures cannot tell.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        if self.is_zero() {
            return Some(Ordering::Equal);
        }
        if let Some(rational) = self.as_rational() {
            return Some(rational.cmp0());
        }
        let ball = self.to_ball(64);
        if ball.is_positive() {
            Some(Ordering::Greater)
        } else {
            ball.is_negative().then_some(Ordering::Less)
        }
    }

    /// Whether it is certainly above 0.
    pub(crate) fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    /// How its value compares with another's, or `None` if enclosures cannot tell.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        (self - other).sign()
    }

    /// The ceiling, or a larger whole number where enclosures cannot tell.
    pub(crate) fn ceiling(&self) -> Option<Integer> {
        match self.to_rational() {
            Some(rational) => Some(rational.ceil().into_numer_denom().0),
            None => Some(self.to_ball(256).upper().ceil())
                .filter(|x| x.get_exp() < Some(128))
                .as_ref()
                .and_then(Float::to_integer),
        }
    }

    /// The bits of its longest numerator or denominator.
    pub(crate) fn longest_rational(&self) -> u32 {
        let bits = |x: &Rational| {
            x.numer()
                .significant_bits()
                .max(x.denom().significant_bits())
        };
        self.0.terms.values().map(bits).max().unwrap_or(0)
    }

    fn highest_power(&self) -> u32 {
        self.0
            .terms
            .keys()
            .flat_map(Monomial::values)
            .map(|power| power.unsigned_abs())
            .max()
            .unwrap_or(0)
    }

    fn grouped(&self) -> Self {
        Self::from_atom(Atom::Group(Form(self.clone())), 1)
    }

    /// The same number, in a form whose rationals and powers cannot grow without limit.
    fn tamed(&self) -> Self {
        let wild = self.longest_rational() > LONGEST_RATIONAL || self.highest_power() > 1 << 24;
        if wild { self.grouped() } else { self.clone() }
    }
}

impl From<Rational> for Real {
    fn from(x: Rational) -> Self {
        Self::from_terms(BTreeMap::from([(Monomial::new(), x)]))
    }
}

impl From<i32> for Real {
    fn from(x: i32) -> Self {
        static SMALL: OnceLock<[Real; 5]> = OnceLock::new();
        let small = || [-2, -1, 0, 1, 2].map(|n| Rational::from(n).into());
        match x {
            -2..=2 => SMALL.get_or_init(small)[(x + 2) as usize].clone(),
            _ => Rational::from(x).into(),
        }
    }
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: Self) -> Real {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let mut terms = self.tamed().0.terms.clone();
        for (monomial, coefficient) in &other.tamed().0.terms {
            *terms.entry(monomial.clone()).or_default() += coefficient;
        }
        Real::from_terms(terms)
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        if self.is_zero() {
            return self.clone();
        }
        Real::from_terms(
            self.0
                .terms
                .iter()
                .map(|(monomial, x)| (monomial.clone(), -x.clone()))
                .collect(),
        )
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: Self) -> Real {
        self + &-other
    }
}

impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: Self) -> Real {
        if self.is_zero() || other.is_one() {
            return self.clone();
        }
        if other.is_zero() || self.is_one() {
            return other.clone();
        }
        let copies =
            |a: &Real, b: &Real| a.size().saturating_mul(b.0.terms.len().saturating_sub(1));
        let is_multiple = self.as_rational().or(other.as_rational()).is_some();
        let large = !is_multiple
            && copies(self, other).saturating_add(copies(other, self)) > LARGEST_EXPANSION;
        let (a, b) = if large {
            (self.grouped(), other.grouped())
        } else {
            (self.tamed(), other.tamed())
        };
        let mut terms = BTreeMap::<Monomial, Rational>::new();
        for (left, x) in &a.0.terms {
            for (right, y) in &b.0.terms {
                let mut monomial = left.clone();
                for (atom, power) in right {
                    *monomial.entry(atom.clone()).or_default() += power;
                }
                monomial.retain(|_, power| *power != 0);
                *terms.entry(monomial).or_default() += Rational::from(x * y);
            }
        }
        Real::from_terms(terms).merged()
    }
}
