//! Proving that a formula is nowhere negative, wherever it is defined.

use rug::float::Round;

use super::branches::{resolve, step, tame};
use super::local::{LENGTHS, Search};
use super::span::Span;
use crate::arith::{Elementary, Mag, Real, decimal};
use crate::formula::{Endpoint, Expr, Node};
use crate::tail::{Budget, Expansion, Sector, Side};

/// ±1 if ±`f` is nowhere negative, and 0 if both, by its form and by what `leaf` proves of parts.
fn sign(f: &Expr, leaf: &dyn Fn(&Expr) -> Option<i32>) -> Option<i32> {
    let of = |part| sign(part, leaf);
    let by_form = || match f.node() {
        Node::Constant(x) => x.sign().map(|sign| sign as i32),
        Node::Neg(a) => Some(-of(a)?),
        Node::Mul(a, b) | Node::Div(a, b) => Some(of(a)? * of(b)?),
        Node::Add(a, b) => of(a)
            .zip(of(b))
            .filter(|(a, b)| a * b >= 0)
            .map(|(a, b)| (a + b).signum()),
        Node::Max(a, b) => [a, b]
            .into_iter()
            .any(|part| of(part) >= Some(0))
            .then_some(1),
        Node::Power(a, y) => match y.to_i32() {
            Some(n) if n % 2 != 0 => of(a),
            Some(_) => Some(1),
            None => y.is_fractional().then_some(1),
        },
        Node::Call(Elementary::Exp | Elementary::Abs | Elementary::Sqrt | Elementary::Cosh, _) => {
            Some(1)
        }
        _ => None,
    };
    by_form().or_else(|| leaf(f))
}

/// The u from which on `f` is nowhere negative, where it is a function of u on the right and of
/// 1/u on the left.
fn beyond(f: &Expr, side: Side, start: f64, budget: &Budget) -> Option<Real> {
    let search = Search {
        side,
        sector: Sector::axis(start),
        lengths: &LENGTHS,
        budget,
    };
    let holds = |found: &Expansion| {
        let leaf = |part: &Expr| {
            let signs =
                Expansion::new(&part.call(Elementary::Sign), side, found.sector, 5, budget).ok()?;
            signs.expr.as_constant()?.to_i32()
        };
        sign(&found.expr, &leaf) >= Some(0)
    };
    let start = Real::from_f64(search.find(f, holds).ok()?.sector.start)?;
    if side == Side::Left {
        start.call(Elementary::Exp)
    } else {
        Some(start)
    }
}

/// Proves `f` ≥ 0 between the limits, or names a place at which that failed.
pub(crate) fn is_never_negative(
    f: &Expr,
    from: &Endpoint,
    to: &Endpoint,
    budget: &Budget,
) -> Result<(), String> {
    if sign(f, &|_| None) >= Some(0) {
        return Ok(());
    }
    let u = Expr::variable(f.variable_name());
    let cut = |end: &Endpoint, other: &Endpoint, inward: i32| -> Option<Real> {
        let Some(a) = end.finite() else {
            let start = other.finite().map_or(0.0, |x| x.to_interval().mag()) * 2.0 + 2.0;
            let far = beyond(
                &f.substituted(&(&u * &(-inward).into())),
                Side::Right,
                start,
                budget,
            )?;
            return Some(&far * &(-inward).into());
        };
        if tame(
            f,
            &a.to_ball(128)
                .widened(a.to_ball(64).mag().max(Mag::ONE).scaled(-100)),
        )
        .is_some()
        {
            return Some(a.clone());
        }
        let length = other.finite().map_or(1.0, |b| (b - a).to_interval().mig());
        let near = f.substituted(&(&a.clone().into() + &(&u * &inward.into())));
        let far = beyond(
            &near,
            Side::Left,
            (2.0 - length.ln().min(0.0)).min(1e5),
            budget,
        )?;
        Some(a + &Real::from(inward).over(&far)?)
    };
    let a = cut(from, to, 1).ok_or_else(|| from.to_string())?;
    let b = cut(to, from, -1)
        .filter(|b| (b - &a).is_positive())
        .ok_or_else(|| to.to_string())?;
    let mut spans = vec![(Span::new(a, b), 0)];
    while let Some((span, depth)) = spans.pop() {
        budget.spend(200 * f.size());
        let leaf = |part: &Expr| {
            let weak = span
                .to_interval()
                .and_then(|t| part.at(&t).ok())
                .filter(|values| values.lo() >= 0.0);
            weak.map(|_| 1)
                .or_else(|| step(Elementary::Sign, part, &span, 3, budget)?.to_i32())
        };
        match sign(&resolve(f, &span, budget).0, &leaf) {
            Some(0 | 1) => continue,
            None if depth < 200 && !budget.is_spent() => {}
            _ => return Err(decimal(span.centre.midpoint(), 7, Round::Nearest)),
        }
        let middle = span.middle().ok_or_else(|| span.from.to_string())?;
        spans.extend(span.split(&middle).map(|half| (half, depth + 1)));
    }
    Ok(())
}
