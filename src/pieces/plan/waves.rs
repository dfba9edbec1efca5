//! A formula as a sum of amplitudes times exponentials of phases.

use rug::{Integer, Rational};

use crate::arith::{Elementary, Real};
use crate::formula::{Expr, Node};

/// The most terms of a sum, and the most nodes of an amplitude.
const MOST_TERMS: usize = 64;
const LARGEST: usize = 16_000;

/// Σ cⱼ·uⱼ over different subformulas uⱼ, with no cⱼ written as 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Phase(Vec<(Expr, Real)>);

impl Phase {
    /// The terms of `u` that vary, and its constant term.
    pub(super) fn of(u: &Expr) -> (Self, Real) {
        let scaled = |u: &Expr, x: &Real| {
            let (phase, constant) = Self::of(u);
            (phase.times(x), &constant * x)
        };
        let sum = |(a, x): (Self, Real), (b, y): (Self, Real)| (a.plus(&b), &x + &y);
        match u.node() {
            Node::Constant(x) => (Self::default(), x.clone()),
            Node::Neg(a) => scaled(a, &(-1).into()),
            Node::Add(a, b) => sum(Self::of(a), Self::of(b)),
            Node::Sub(a, b) => sum(Self::of(a), scaled(b, &(-1).into())),
            Node::Mul(x, a) if x.as_constant().is_some() => scaled(a, &Self::of(x).1),
            _ => (Self(vec![(u.clone(), 1.into())]), 0.into()),
        }
    }

    /// The multiple of the variable itself, and the other terms.
    pub(super) fn linear_part(self) -> (Self, Self) {
        let is_variable = |(u, _): &(Expr, Real)| matches!(u.node(), Node::Variable(_));
        let (linear, others) = self.0.into_iter().partition(is_variable);
        (Self(linear), Self(others))
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn times(&self, x: &Real) -> Self {
        let terms = self.0.iter().map(|(u, c)| (u.clone(), c * x));
        Self(terms.filter(|(_, c)| !c.is_zero()).collect())
    }

    fn plus(&self, other: &Self) -> Self {
        let mut terms = self.0.clone();
        for (u, c) in &other.0 {
            match terms.iter_mut().find(|(own, _)| own == u) {
                Some((_, own)) => *own = &*own + c,
                None => terms.push((u.clone(), c.clone())),
            }
        }
        Self(terms).times(&1.into())
    }

    fn cancels(&self, other: &Self) -> bool {
        self.plus(other).is_zero()
    }

    pub(super) fn to_expr(&self) -> Expr {
        (self.0.iter()).fold(0.into(), |sum, (u, c)| &sum + &(u * &c.clone().into()))
    }
}

/// (`re` + i·`im`)·E(`phase`), where E turns sums into products.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) re: Expr,
    pub(super) im: Expr,
    pub(super) phase: Phase,
}

impl Term {
    pub(super) fn real(re: Expr, phase: Phase) -> Self {
        Self {
            re,
            im: 0.into(),
            phase,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            re: &(&self.re * &other.re) - &(&self.im * &other.im),
            im: &(&self.re * &other.im) + &(&self.im * &other.re),
            phase: self.phase.plus(&other.phase),
        }
    }

    fn pow(&self, n: u32) -> Self {
        if n <= 1 {
            let one = Self::real(1.into(), Phase::default());
            return if n == 0 { one } else { self.clone() };
        }
        let half = self.pow(n / 2);
        half.times(&half).times(&self.pow(n % 2))
    }

    pub(super) fn conjugate(&self) -> Self {
        Self {
            re: self.re.clone(),
            im: -&self.im,
            phase: self.phase.times(&(-1).into()),
        }
    }

    /// Its real part, for E(φ) = e^(iφ).
    pub(super) fn real_part(&self) -> Expr {
        let phase = self.phase.to_expr();
        &(&self.re * &phase.call(Elementary::Cos)) - &(&self.im * &phase.call(Elementary::Sin))
    }
}

/// The terms, with those of one phase added up. `None` if they are too many or too long.
fn collected(terms: impl IntoIterator<Item = Term>) -> Option<Vec<Term>> {
    let mut sum: Vec<Term> = Vec::new();
    for term in terms {
        let opposite = term.phase.times(&(-1).into());
        match sum.iter_mut().find(|own| own.phase.cancels(&opposite)) {
            Some(own) => (own.re, own.im) = (&own.re + &term.re, &own.im + &term.im),
            None => sum.push(term),
        }
        (sum.len() <= MOST_TERMS).then_some(())?;
    }
    sum.retain(|term| !(term.re.is_zero() && term.im.is_zero()));
    let is_short = |term: &Term| term.re.size().max(term.im.size()) <= LARGEST;
    sum.iter().all(is_short).then_some(sum)
}

fn product(a: &[Term], b: &[Term]) -> Option<Vec<Term>> {
    collected(a.iter().flat_map(|x| b.iter().map(|y| x.times(y))))
}

/// aⁿ. The binomial theorem keeps the amplitudes of one wave's powers short.
fn power(a: &[Term], n: u32) -> Option<Vec<Term>> {
    let [x, y] = a else {
        return (1..n).try_fold(a.to_vec(), |power, _| product(&power, a));
    };
    collected((0..=n).map(|k| {
        let count = Real::from(Rational::from(Integer::from(n).binomial(k)));
        Term::real(count.into(), Phase::default()).times(&x.pow(k).times(&y.pow(n - k)))
    }))
}

/// 1/a, for a single real term.
fn inverse(a: &[Term]) -> Option<Vec<Term>> {
    let [only] = a else { return None };
    let term = Term::real(&Expr::from(1) / &only.re, only.phase.times(&(-1).into()));
    only.im.is_zero().then(|| vec![term])
}

/// `f` as a sum, where `leaf` gives the terms of each subformula that is an exponential or a sum of
/// them. `None` if one occurs anywhere but in sums, products and whole powers.
pub(super) fn expand(f: &Expr, leaf: &impl Fn(&Expr) -> Option<Vec<Term>>) -> Option<Vec<Term>> {
    if let Some(terms) = leaf(f) {
        return Some(terms);
    }
    let children = f.children().into_iter().map(|child| expand(child, leaf));
    let parts: Vec<Vec<Term>> = children.collect::<Option<_>>()?;
    let is_steady = |term: &Term| term.phase.is_zero();
    if parts.iter().flatten().all(is_steady) {
        return Some(vec![Term::real(f.clone(), Phase::default())]);
    }
    let negated = |terms: &[Term]| product(terms, &[Term::real((-1).into(), Phase::default())]);
    match (f.node(), parts.as_slice()) {
        (Node::Neg(_), [a]) => negated(a),
        (Node::Add(..), [a, b]) => collected(a.iter().chain(b).cloned()),
        (Node::Sub(..), [a, b]) => collected(a.iter().cloned().chain(negated(b)?)),
        (Node::Mul(..), [a, b]) => product(a, b),
        (Node::Div(..), [a, b]) => product(a, &inverse(b)?),
        (Node::Power(_, y), [a]) => {
            let n = y
                .to_i32()
                .filter(|n| (1..=MOST_TERMS as u32).contains(&n.unsigned_abs()))?;
            let base = if n < 0 { inverse(a)? } else { a.clone() };
            power(&base, n.unsigned_abs())
        }
        _ => None,
    }
}

/// A real formula as `steady` + Σ Re(amplitude·e^(i·phase)).
pub(super) struct Waves {
    pub(super) steady: Expr,
    pub(super) terms: Vec<Term>,
}

impl Waves {
    /// Expands each sine and cosine whose argument `is_fast`. `None` if there is none, or if one
    /// cannot be taken out.
    pub(super) fn of(f: &Expr, is_fast: impl Fn(&Expr) -> bool) -> Option<Self> {
        let leaf = |part: &Expr| {
            let Node::Call(function @ (Elementary::Sin | Elementary::Cos), u) = part.node() else {
                return None;
            };
            // sin(φ + c) is cos(φ + c − π/2), and cos(φ + c) is half of e^(ic)·e^(iφ) plus its conjugate.
            let (phase, constant) = Phase::of(Some(u).filter(|u| is_fast(u))?);
            let lag = Real::ratio(i64::from(*function == Elementary::Sin), 2);
            let shift = Expr::from(&constant - &(&Real::pi() * &lag));
            let [re, im] = [Elementary::Cos, Elementary::Sin].map(|f| &shift.call(f) / &2.into());
            let term = Term { re, im, phase };
            collected([term.conjugate(), term])
        };
        // Only real parts matter, and a term has the real part of its conjugate.
        let (mut steady, mut terms) = (Expr::from(0), Vec::<Term>::new());
        for term in expand(f, &leaf)? {
            if term.phase.is_zero() {
                steady = &steady + &term.re;
            } else if let Some(own) = terms.iter_mut().find(|own| own.phase.cancels(&term.phase)) {
                // Most often the two are written alike, and their sum can stay short.
                let sum = |a: &Expr, b: &Expr| if a == b { a * &2.into() } else { a + b };
                let other = term.conjugate();
                (own.re, own.im) = (sum(&own.re, &other.re), sum(&own.im, &other.im));
            } else {
                terms.push(term);
            }
        }
        (!terms.is_empty()).then_some(Self { steady, terms })
    }
}
