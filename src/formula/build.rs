//! New formulas from old ones: arithmetic, substitution and derivatives.
//!
//! Each result equals what it stands for wherever that is defined. Constants are folded, and a
//! product with a factor that is written as 0 is 0.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Expr, Node};
use crate::arith::{Elementary, Real};
use crate::special::{Special, reciprocal};

impl Expr {
    /// a, b and the variable t, if this is written as a + b·t.
    pub(crate) fn as_affine(&self) -> Option<(Real, Real, &Self)> {
        if self.size() > 7 {
            return None;
        }
        let (x, inner, is_sum) = match self.node() {
            Node::Variable(_) => return Some((0.into(), 1.into(), self)),
            Node::Neg(a) => ((-1).into(), a, false),
            Node::Add(x, a) => (x.as_constant()?.clone(), a, true),
            Node::Mul(x, a) => (x.as_constant()?.clone(), a, false),
            _ => return None,
        };
        let (a, b, t) = inner.as_affine()?;
        Some(if is_sum {
            (&x + &a, b, t)
        } else {
            (&x * &a, &x * &b, t)
        })
    }

    /// a + b·t, in the form that [`as_affine`](Self::as_affine) reads.
    fn affine(a: Real, b: &Real, t: &Self) -> Self {
        match (a.is_zero(), b.is_zero()) {
            (_, true) => a.into(),
            (true, _) => t.clone().times(b),
            _ => Node::Add(a.into(), t.clone().times(b)).into(),
        }
    }

    /// The sum or difference, if both are affine and so may cancel exactly.
    fn affine_sum(&self, other: &Self, join: fn(&Real, &Real) -> Real) -> Option<Self> {
        let parts = |x: &Self| match x.as_constant() {
            Some(x) => Some((x.clone(), 0.into(), None)),
            None => x.as_affine().map(|(a, b, t)| (a, b, Some(t.clone()))),
        };
        let ((a, b, t), (c, d, u)) = (parts(self)?, parts(other)?);
        Some(match t.or(u) {
            Some(t) => Self::affine(join(&a, &c), &join(&b, &d), &t),
            None => join(&a, &c).into(),
        })
    }

    pub(crate) fn pow(&self, y: &Real) -> Self {
        // 1/(1/u) is not u where u is 0 throughout.
        let is_merged = |x: &Real| {
            let whole = x.to_i32().zip(y.to_i32());
            whole.is_some_and(|(m, n)| m.max(n) > 0 && m.checked_mul(n).is_some())
        };
        match (self.as_constant().and_then(|x| x.pow(y)), self.node()) {
            (Some(value), _) => value.into(),
            _ if y.is_one() => self.clone(),
            _ if y.is_zero() => 1.into(),
            (_, Node::Power(base, x)) if is_merged(x) => base.pow(&(x * y)),
            _ => Node::Power(self.clone(), y.clone()).into(),
        }
    }

    pub(crate) fn call(&self, function: Elementary) -> Self {
        let value = self.as_constant().and_then(|x| x.call(function));
        value.map_or_else(|| Node::Call(function, self.clone()).into(), Self::from)
    }

    pub(crate) fn special(&self, function: &Special) -> Self {
        let value = self.as_constant().and_then(|x| function.at(x));
        value.map_or_else(
            || Node::Special(function.clone(), self.clone()).into(),
            Self::from,
        )
    }

    pub(crate) fn max(&self, other: &Self) -> Self {
        let constants = self.as_constant().zip(other.as_constant());
        match constants.and_then(|(x, y)| x.compare(y)) {
            Some(order) if order.is_lt() => other.clone(),
            None if self != other => Node::Max(self.clone(), other.clone()).into(),
            _ => self.clone(),
        }
    }

    /// The same root over the images of its children.
    pub(crate) fn map_children<E>(
        &self,
        mut image: impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        Ok(match self.node() {
            Node::Constant(_) | Node::Variable(_) => self.clone(),
            Node::Neg(a) => -&image(a)?,
            Node::Add(a, b) => &image(a)? + &image(b)?,
            Node::Sub(a, b) => &image(a)? - &image(b)?,
            Node::Mul(a, b) => &image(a)? * &image(b)?,
            Node::Div(a, b) => &image(a)? / &image(b)?,
            Node::Max(a, b) => image(a)?.max(&image(b)?),
            Node::Power(a, y) => image(a)?.pow(y),
            Node::Call(function, a) => image(a)?.call(*function),
            Node::Special(function, a) => image(a)?.special(function),
        })
    }

    /// The formula with each outermost part replaced for which `image` gives another.
    pub(crate) fn replaced(&self, image: &impl Fn(&Self) -> Option<Self>) -> Self {
        image(self).unwrap_or_else(|| {
            let Ok(expr) =
                self.map_children(|child| Ok::<_, std::convert::Infallible>(child.replaced(image)));
            expr
        })
    }

    /// The same formula, as this file's arithmetic writes it.
    pub(crate) fn normalised(&self) -> Self {
        self.replaced(&|_| None)
    }

    /// The formula with `value` in place of its variable.
    pub(crate) fn substituted(&self, value: &Self) -> Self {
        self.replaced(&|part| matches!(part.node(), Node::Variable(_)).then(|| value.clone()))
    }

    /// The derivative, away from kinks and jumps.
    pub(crate) fn derivative(&self) -> Self {
        use Elementary::{
            Abs, Asinh, Atan, Cos, Cosh, Exp, Expm1, Floor, Log, Log1p, Sign, Sin, Sinh, Sqrt, Tan,
            Tanh,
        };
        let one = || Self::from(1);
        let square = |a: &Self| a.pow(&2.into());
        match self.node() {
            Node::Constant(_) => 0.into(),
            Node::Variable(_) => one(),
            Node::Neg(a) => -&a.derivative(),
            Node::Add(a, b) => &a.derivative() + &b.derivative(),
            Node::Sub(a, b) => &a.derivative() - &b.derivative(),
            Node::Mul(a, b) => &(&a.derivative() * b) + &(a * &b.derivative()),
            Node::Div(a, b) => &(&a.derivative() - &(self * &b.derivative())) / b,
            Node::Max(a, b) => (&(&(a + b) + &(a - b).call(Abs)) / &2.into()).derivative(),
            Node::Power(a, y) => &(&y.clone().into() * &a.pow(&(y - &1.into()))) * &a.derivative(),
            Node::Special(function, a) => {
                &Self::slope_of(function).substituted(a) * &a.derivative()
            }
            Node::Call(function, a) => {
                let outer = match function {
                    Exp | Expm1 => a.call(Exp),
                    Log => &one() / a,
                    Log1p => &one() / &(&one() + a),
                    Sqrt => &Real::ratio(1, 2).into() / self,
                    Sin => a.call(Cos),
                    Cos => -&a.call(Sin),
                    Tan => &one() + &square(self),
                    Sinh => a.call(Cosh),
                    Cosh => a.call(Sinh),
                    Tanh => a.call(Cosh).pow(&(-2).into()),
                    Atan => &one() / &(&one() + &square(a)),
                    Asinh => &one() / &(&one() + &square(a)).call(Sqrt),
                    Abs => a.call(Sign),
                    Sign | Floor => 0.into(),
                };
                &outer * &a.derivative()
            }
        }
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        match self.node() {
            Node::Neg(a) => a.clone(),
            _ => &Expr::from(-1) * self,
        }
    }
}

impl Add for &Expr {
    type Output = Expr;

    fn add(self, other: Self) -> Expr {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self
                .affine_sum(other, |x, y| x + y)
                .unwrap_or_else(|| Node::Add(self.clone(), other.clone()).into()),
        }
    }
}

impl Sub for &Expr {
    type Output = Expr;

    fn sub(self, other: Self) -> Expr {
        match (self.is_zero(), other.is_zero()) {
            (_, true) => self.clone(),
            (true, _) => -other,
            _ => self
                .affine_sum(other, |x, y| x - y)
                .unwrap_or_else(|| Node::Sub(self.clone(), other.clone()).into()),
        }
    }
}

impl Mul for &Expr {
    type Output = Expr;

    fn mul(self, other: Self) -> Expr {
        let (x, rest) = match (self.as_constant(), other.as_constant()) {
            (Some(x), Some(y)) => return (x * y).into(),
            (Some(x), _) => (x, other),
            (_, Some(y)) => (y, self),
            _ => return Node::Mul(self.clone(), other.clone()).into(),
        };
        match rest.as_affine() {
            _ if x.is_zero() => 0.into(),
            Some((a, b, t)) => Expr::affine(x * &a, &(x * &b), t),
            None => rest.clone().times(x),
        }
    }
}

impl Div for &Expr {
    type Output = Expr;

    fn div(self, other: Self) -> Expr {
        if let Node::Special(function, a) = other.node()
            && let Some(inverse) = reciprocal(function)
        {
            return self * &a.special(&inverse);
        }
        let divisor = other.as_constant();
        let quotient = match (self.as_constant(), divisor) {
            (Some(x), Some(y)) => x.over(y).map(Expr::from),
            (Some(x), None) => (x.is_zero() && !other.has_branches()).then(|| self.clone()),
            _ => divisor.and_then(Real::recip).map(|y| self * &y.into()),
        };
        quotient.unwrap_or_else(|| Node::Div(self.clone(), other.clone()).into())
    }
}
