//! Proving which branch of each piecewise function holds on a span.

use super::span::Span;
use crate::arith::{Ball, Complex, Elementary, Enclosure, Real};
use crate::formula::{Expr, Node};
use crate::tail::Budget;

/// How many derivatives are asked for the sign of the one before.
const DERIVATIVES: u8 = 3;

/// Where `u` equals `level`, the formula may have a kink, a jump or a singularity.
#[derive(Clone, Debug)]
pub(super) struct Suspect {
    pub(super) u: Expr,
    pub(super) level: Real,
}

/// The formula with the branches that hold inside `span`, and the first choice that is left open.
pub(super) fn resolve(f: &Expr, span: &Span, budget: &Budget) -> (Expr, Option<Suspect>) {
    let mut open = None;
    let Ok(resolved) = f.resolved(&mut |function, u| {
        let depth = if open.is_none() { DERIVATIVES } else { 0 };
        let step = step(function, u, span, depth, budget);
        if step.is_none() && open.is_none() {
            let level = (function == Elementary::Floor).then(|| nearest_jump(u, span));
            open = Some(Suspect {
                u: u.clone(),
                level: level.flatten().unwrap_or_else(|| 0.into()),
            });
        }
        Ok::<_, std::convert::Infallible>(step)
    });
    (resolved, open)
}

/// The whole number that is nearest to `u` in the middle of the span, among those that it passes.
fn nearest_jump(u: &Expr, span: &Span) -> Option<Real> {
    let at = |t: Ball| u.at(&t).ok().filter(Ball::is_finite);
    let bits = span.centre.precision() + 64;
    let inset = span.radius.with_precision(bits) * 0.999_999;
    let (a, b) = (at(&span.centre - &inset)?, at(&span.centre + &inset)?);
    let value = match (a.midpoint().clone().floor(), b.midpoint().clone().floor()) {
        (p, q) if p == q => at(span.centre.clone())?.midpoint().clone().round(),
        (p, q) => ((p + q) / 2u32).floor() + 1u32,
    };
    Real::from_float(&value)
}

/// The one value of `Sign` or `Floor` of `u` between the ends of the span, if that can be proved.
pub(super) fn step(
    function: Elementary,
    u: &Expr,
    span: &Span,
    depth: u8,
    budget: &Budget,
) -> Option<Real> {
    budget.spend(u.size().saturating_mul(40 + span.depth() as usize / 8));
    if let Some(x) = u.as_constant() {
        return x.call(function);
    }
    (!budget.is_spent()).then_some(())?;
    let short = span.to_interval().and_then(|t| u.at(&t).ok());
    let steps = match short.filter(Enclosure::is_finite) {
        Some(values) => function.of(&values).to_ball(),
        None => {
            budget.spend(u.size().saturating_mul(200 + span.depth() as usize));
            function.of(&u.at(&span.to_ball()).ok().filter(Ball::is_finite)?)
        }
    };
    if steps.rad().is_zero() {
        return Real::from_float(steps.midpoint());
    }
    if depth == 0 || u.size() > 2000 || u.has_branches() {
        return None;
    }
    // u is continuous. If it is strictly monotone, its values inside lie strictly between those at
    // the ends.
    let trend = step(Elementary::Sign, &u.derivative(), span, depth - 1, budget)?;
    budget.spend(u.size() * 200);
    let [first, last] = [&span.from, &span.to].map(|t| u.substituted(&t.clone().into()));
    let (first, last) = (first.as_constant()?, last.as_constant()?);
    let (low, high) = if trend.is_positive() {
        (first, last)
    } else {
        (last, first)
    };
    if trend.is_zero() {
        low.call(function)
    } else if function == Elementary::Floor {
        let whole = low.call(function)?;
        high.compare(&(&whole + &1.into()))?
            .is_le()
            .then_some(whole)
    } else if low.sign().is_some_and(|sign| sign.is_ge()) {
        Some(1.into())
    } else {
        high.sign()?.is_le().then(|| (-1).into())
    }
}

/// Encloses `f` on `t`, if it is bounded there and takes no root of what may be 0. Each of its
/// branches is then analytic on `t`.
pub(super) fn tame<E: Enclosure>(f: &Expr, t: &E) -> Option<E> {
    let is_wild = |part: &Expr| match part.node() {
        Node::Power(_, y) if y.to_i32().is_some() => false,
        Node::Power(base, _) | Node::Call(Elementary::Sqrt, base) => {
            !base.at(t).is_ok_and(|value| value.is_positive())
        }
        Node::Special(function, a) => !a
            .at(t)
            .is_ok_and(|x| function.on(&Complex::real(x)).is_ok()),
        _ => false,
    };
    f.at(t)
        .ok()
        .filter(|value| value.is_finite() && f.find(&is_wild).is_none())
}
