//! Finding the point at which a subformula vanishes, as an exact number.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use rug::{Float, Integer, Rational};

use super::branches::Suspect;
use super::span::Span;
use crate::arith::{Ball, Elementary, Enclosure, Mag, Opaque, Real};
use crate::formula::{Expr, Node};
use crate::special::Singular;
use crate::tail::Budget;

/// The bits to which a zero is located before a closed form is guessed.
pub(super) const GUESSING_BITS: u32 = 256;

impl Suspect {
    /// The factors whose zeros would explain a failure at the root of `expr`.
    pub(super) fn behind(expr: &Expr) -> Vec<Self> {
        let (u, level) = match expr.node() {
            Node::Call(Elementary::Log1p, u) => (u.clone(), -1),
            Node::Call(Elementary::Tan, u) => (u.call(Elementary::Cos), 0),
            Node::Div(_, u) | Node::Power(u, _) | Node::Call(_, u) => (u.clone(), 0),
            Node::Special(function, u) => match function.singular() {
                Singular::Nowhere => return Vec::new(),
                Singular::At(level) if level.is_zero() => (u.clone(), 0),
                Singular::At(level) => {
                    return vec![Self {
                        u: u.clone(),
                        level,
                    }];
                }
                Singular::AtWholeNumbers => ((u * &Real::pi().into()).call(Elementary::Sin), 0),
            },
            _ => return Vec::new(),
        };
        let (mut factors, mut found) = (vec![u], Vec::new());
        while let Some(u) = factors.pop() {
            match u.node() {
                Node::Constant(_) => {}
                Node::Mul(a, b) if level == 0 => factors.extend([a.clone(), b.clone()]),
                Node::Neg(a) | Node::Div(a, _) | Node::Power(a, _) if level == 0 => {
                    factors.push(a.clone())
                }
                _ => found.push(Self {
                    u,
                    level: level.into(),
                }),
            }
        }
        found
    }

    fn gap(&self) -> Expr {
        &self.u - &self.level.clone().into()
    }

    /// Whether `u` seems to lie on opposite sides of its level at the two ends.
    pub(super) fn crosses(&self, span: &Span) -> bool {
        let (gap, bits) = (self.gap(), span.centre.precision() + 64);
        let [a, b] = [&span.from, &span.to].map(|t| gap.at(&t.to_ball(bits)).ok());
        a.zip(b).is_some_and(|(a, b)| {
            let product = a * b;
            product.is_finite() && !product.is_positive()
        })
    }

    /// A guess at a zero in or at the span, to within `reach`. Newton's method runs on v/v′, whose
    /// zeros are simple, and falls back on halving where the sign changes.
    pub(super) fn locate(&self, span: &Span, reach: Mag, budget: &Budget) -> Option<Float> {
        let gap = Some(self.gap()).filter(|gap| gap.size() <= 2000)?;
        let slope = Some(gap.derivative()).filter(|slope| slope.size() <= 20_000)?;
        let curve = Some(slope.derivative()).filter(|curve| curve.size() <= 20_000);
        let bits = super::span::bits_between(span.to_ball().mag(), reach) + 96;
        let at = |f: &Expr, x: &Float| {
            budget.spend(f.size() * (16 + bits as usize / 16));
            (!budget.is_spent()).then_some(())?;
            f.at(&Ball::rounded(x, bits)).ok().filter(Ball::is_finite)
        };
        let [mut lo, mut hi] = [&span.from, &span.to].map(|t| t.to_ball(bits).midpoint().clone());
        let sign_at = |x: &Float| at(&gap, x).map(|value| value.midpoint().cmp0());
        let (first, last) = (sign_at(&lo), sign_at(&hi));
        if let Some(end) = [&lo, &hi]
            .into_iter()
            .find(|x| at(&gap, x).is_some_and(|v| v.mig().is_zero()))
        {
            return Some(end.clone());
        }
        let is_bracket = first.is_some() && last.is_some() && first != last;
        let slack = (span.radius.mag().scaled(-2)).to_float();
        let mut x = Float::with_val(bits, &lo + &hi) >> 1u32;
        for _ in 0..if is_bracket { 100 } else { 16 } {
            let v = at(&gap, &x)?;
            if v.mig().is_zero() {
                return Some(x);
            }
            if is_bracket {
                *if Some(v.midpoint().cmp0()) == first {
                    &mut lo
                } else {
                    &mut hi
                } = x.clone();
            }
            let plain_newton = || Some(Ball::from_f64(0.0, 53));
            let (p, q) = (
                at(&slope, &x)?,
                curve.as_ref().map_or_else(plain_newton, |q| at(q, &x))?,
            );
            let (step, plain) = (&v * &p / (&p * &p - &v * &q), v / p);
            if plain.mag() <= reach {
                return Some(x);
            }
            let next = Float::with_val(bits, &x - step.midpoint());
            let is_inside = next >= lo && next <= hi;
            x = match (step.is_finite(), is_bracket) {
                (true, true) if is_inside && step.mag().scaled(8) > plain.mag() => next,
                (_, true) => Float::with_val(bits, &lo + &hi) >> 1u32,
                (true, _) if next.clone() + &slack > lo && next.clone() - &slack < hi => next,
                _ => return None,
            };
        }
        None
    }

    /// The zero, if `u` is affine.
    pub(super) fn solve(&self) -> Option<Real> {
        let gap = self.gap();
        let (a, b, _) = gap.as_affine()?;
        (-&a).over(&b)
    }

    /// A number with a short form near `x`, at which `u` is written as its level.
    pub(super) fn closed_form(&self, x: &Float, span: &Span) -> Option<Real> {
        let near = Ball::from(x.clone());
        let fraction = |y: Ball| simplest(y.midpoint()).map(Real::from);
        let (pi, sign) = (Real::pi(), if *x < 0 { -1 } else { 1 });
        let guesses: [&dyn Fn() -> Option<Real>; 7] = [
            &|| Some(span.from.clone()),
            &|| Some(span.to.clone()),
            &|| fraction(near.clone()),
            &|| Some(&fraction(&near / pi.to_ball(x.prec()))? * &pi),
            &|| Some(&fraction(near.sqr())?.call(Elementary::Sqrt)? * &sign.into()),
            &|| fraction(near.exp())?.call(Elementary::Log),
            &|| fraction(near.ln())?.call(Elementary::Exp),
        ];
        let gap = self.gap();
        guesses.into_iter().find_map(|guess| {
            guess().filter(|t| {
                (t.to_ball(x.prec()) - &near).mag() <= span.length().scaled(-20)
                    && gap.substituted(&t.clone().into()).is_zero()
            })
        })
    }

    /// The simple zero near `x`, as a number that Newton's method encloses to any precision.
    pub(super) fn implicit(&self, x: &Float, reach: Mag) -> Option<Real> {
        let gap = self.gap();
        let slope = gap.derivative();
        let around = Ball::from(x.clone()).widened(reach.scaled(8));
        let name = format!("zero({gap}, {}, {})", x, around.radius());
        // One step of the interval Newton method. The image holds every zero in `t`, and if it lies
        // in `t` then there is exactly one.
        let newton = move |t: &Ball, bits: u32| {
            let centre = Ball::rounded(t.midpoint(), bits.max(t.precision()));
            let all = t.with_precision(centre.precision());
            let step = gap.at(&centre).ok()? / slope.at(&all).ok()?;
            gap.at(&all)
                .ok()
                .filter(Ball::is_finite)
                .map(|_| centre - step)
        };
        let first = newton(&around, x.prec() + 32).filter(|image| around.contains(image))?;
        let known = Mutex::new(HashMap::new());
        Some(Real::opaque(Opaque::new(&name, move |bits| {
            let refined = || {
                let mut zero = first.clone();
                for _ in 0..(bits / 32).max(1).ilog2() {
                    let next = newton(&zero, (2 * zero.precision()).min(bits + 64));
                    zero = next.filter(|next| next.rad() < zero.rad()).unwrap_or(zero);
                }
                zero.with_precision(bits)
            };
            let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
            known.entry(bits).or_insert_with(refined).clone()
        })))
    }

    /// `f`, rewritten so that `u` is written as its level at `zero`, where it has that value.
    pub(super) fn pinned(&self, f: &Expr, zero: &Real) -> Expr {
        let nothing = self.gap().substituted(&zero.clone().into());
        f.replaced(&|part| match part.node() {
            _ if *part == self.u => Some(part - &nothing),
            Node::Max(a, b) if a - b == self.u => Some(match a.as_constant() {
                Some(_) => a.max(&(b + &nothing)),
                None => (a - &nothing).max(b),
            }),
            _ => None,
        })
    }
}

/// A fraction with a small denominator that is within 10⁻¹⁵ of `x`, by continued fractions.
fn simplest(x: &Float) -> Option<Rational> {
    if x.get_exp().is_none_or(|e| e < -50) {
        return Some(Rational::new());
    }
    let exact = x
        .get_exp()
        .filter(|&e| e < 64)
        .and_then(|_| x.to_rational())?;
    let (mut rest, mut now, mut before) = (
        exact.clone(),
        (Integer::from(1), Integer::new()),
        (Integer::new(), Integer::from(1)),
    );
    while now.1 < 1_000_000 {
        let (fraction, whole) = rest.fract_floor(Integer::new());
        let next = (whole.clone() * &now.0 + before.0, whole * &now.1 + before.1);
        let guess = Rational::from(next.clone());
        if (guess.clone() - &exact).abs() < 1e-15 {
            return Some(guess);
        }
        (rest, before, now) = (fraction.recip(), now, next);
    }
    None
}
