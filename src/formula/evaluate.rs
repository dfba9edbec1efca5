//! Evaluation of a formula over any kind of number.

use std::fmt;

use super::{Expr, Node};
use crate::arith::{Elementary, Enclosure, Real, elementary};
use crate::special::{Obstacle, Special};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A denominator may vanish.
    Pole,
    /// An argument may meet a branch cut, a kink or a jump.
    Cut,
    /// An argument certainly lies outside the real domain.
    NotReal,
    /// A value is too large for the arithmetic.
    Overflow,
    /// No rule covers the case.
    NoRule,
}

impl Fault {
    /// The same cause, as a special function gives it.
    pub(crate) fn of(obstacle: Obstacle) -> Self {
        match obstacle {
            Obstacle::Pole => Self::Pole,
            Obstacle::Cut => Self::Cut,
            Obstacle::NotReal => Self::NotReal,
            Obstacle::Overflow => Self::Overflow,
        }
    }
}

/// A fault, and the subformula at whose root it arose.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) struct Failure {
    pub(crate) fault: Fault,
    pub(crate) at: Expr,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = self.at.excerpt();
        match (self.fault, self.at.node()) {
            (Fault::Pole, Node::Div(_, below) | Node::Power(below, _)) => {
                write!(f, "the denominator {} may vanish", below.excerpt())
            }
            (Fault::Pole, _) => write!(f, "{whole} may have a pole"),
            (Fault::Cut, Node::Call(Elementary::Abs, _) | Node::Max(..)) => {
                write!(f, "{whole} may have a kink")
            }
            (Fault::Cut, Node::Call(Elementary::Sign | Elementary::Floor, _)) => {
                write!(f, "{whole} may have a jump")
            }
            (Fault::Cut, _) => write!(f, "{whole} may meet its branch cut"),
            (Fault::NotReal, Node::Power(_, y)) if !y.is_fractional() => {
                write!(
                    f,
                    "{whole} has a negative base, and an exponent that is huge or may not be whole"
                )
            }
            (Fault::NotReal, _) => write!(f, "{whole} is not real"),
            (Fault::Overflow, _) => write!(f, "{whole} is too large to enclose"),
            (Fault::NoRule, _) => write!(f, "no rule bounds {whole}"),
        }
    }
}

/// A kind of number on which formulas can run: enclosures, complex boxes, series.
pub(crate) trait Algebra {
    type Value: Clone;

    fn constant(&self, x: &Real) -> Self::Value;
    fn variable(&self) -> Self::Value;
    fn neg(&self, a: Self::Value) -> Self::Value;
    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, Fault>;
    fn mul(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, Fault>;
    fn div(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, Fault>;
    /// A whole power, which has no cut.
    fn powi(&self, a: Self::Value, n: i32) -> Result<Self::Value, Fault>;
    fn pow(&self, a: Self::Value, y: &Real) -> Result<Self::Value, Fault>;
    fn call(&self, function: Elementary, a: Self::Value) -> Result<Self::Value, Fault>;

    fn special(&self, _function: &Special, _a: Self::Value) -> Result<Self::Value, Fault> {
        Err(Fault::NoRule)
    }

    /// max(a, b) = (a·(1 + s) + b·(1 − s))/2, where s is the sign of a − b.
    fn max(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, Fault> {
        let half = || self.constant(&Real::ratio(1, 2));
        let sign = self.call(Elementary::Sign, self.add(a.clone(), self.neg(b.clone()))?)?;
        let step = self.mul(sign, half())?;
        let first = self.mul(a, self.add(half(), step.clone())?)?;
        self.add(first, self.mul(b, self.add(half(), self.neg(step))?)?)
    }
}

impl Expr {
    /// The value in `algebra`.
    pub(crate) fn evaluate<A: Algebra>(&self, algebra: &A) -> Result<A::Value, Failure> {
        self.evaluate_with(algebra, &|| algebra.variable())
    }

    /// The value in `algebra`, where `variable` gives that of the variable.
    pub(crate) fn evaluate_with<A: Algebra>(
        &self,
        algebra: &A,
        variable: &dyn Fn() -> A::Value,
    ) -> Result<A::Value, Failure> {
        self.walk(algebra, variable, &mut Vec::new())
    }

    /// `known` holds the values of special functions so far, which are dear and often repeated.
    fn walk<'a, A: Algebra>(
        &'a self,
        algebra: &A,
        variable: &dyn Fn() -> A::Value,
        known: &mut Vec<(&'a Self, A::Value)>,
    ) -> Result<A::Value, Failure> {
        if let Node::Special(..) = self.node()
            && let Some((_, value)) = known.iter().take(64).find(|(part, _)| *part == self)
        {
            return Ok(value.clone());
        }
        let mut of = |part: &'a Self| part.walk(algebra, variable, known);
        match self.node() {
            Node::Constant(x) => Ok(algebra.constant(x)),
            Node::Variable(_) => Ok(variable()),
            Node::Neg(a) => Ok(algebra.neg(of(a)?)),
            Node::Add(a, b) => algebra.add(of(a)?, of(b)?),
            Node::Sub(a, b) => algebra.add(of(a)?, algebra.neg(of(b)?)),
            Node::Mul(a, b) => algebra.mul(of(a)?, of(b)?),
            Node::Div(a, b) => algebra.div(of(a)?, of(b)?),
            Node::Max(a, b) => algebra.max(of(a)?, of(b)?),
            Node::Power(a, y) => match y.to_i32() {
                Some(n) => algebra.powi(of(a)?, n),
                None => algebra.pow(of(a)?, y),
            },
            Node::Call(function, a) => algebra.call(*function, of(a)?),
            Node::Special(function, a) => algebra
                .special(function, of(a)?)
                .inspect(|value| known.push((self, value.clone()))),
        }
        .map_err(|fault| Failure {
            fault,
            at: self.clone(),
        })
    }

    /// The value at a real `t`. It is indeterminate where `t` or the precision is too coarse to
    /// tell, and an error only where the formula is certainly not real.
    pub(crate) fn at<E: Enclosure>(&self, t: &E) -> Result<E, Failure> {
        crate::Interrupt::checkpoint();
        self.evaluate(&OnAxis(t))
    }
}

/// Real enclosures, with this value of t.
struct OnAxis<'a, E>(&'a E);

impl<E: Enclosure> Algebra for OnAxis<'_, E> {
    type Value = E;

    fn constant(&self, x: &Real) -> E {
        x.to(self.0.precision())
    }

    fn variable(&self) -> E {
        self.0.clone()
    }

    fn neg(&self, a: E) -> E {
        -a
    }

    fn add(&self, a: E, b: E) -> Result<E, Fault> {
        Ok(a + b)
    }

    fn mul(&self, a: E, b: E) -> Result<E, Fault> {
        Ok(a * b)
    }

    fn div(&self, a: E, b: E) -> Result<E, Fault> {
        Ok(a / b)
    }

    fn powi(&self, a: E, n: i32) -> Result<E, Fault> {
        Ok(a.powi(n))
    }

    fn pow(&self, a: E, y: &Real) -> Result<E, Fault> {
        if a.is_negative() {
            Err(Fault::NotReal)
        } else {
            Ok(elementary::power(&a, &self.constant(y)))
        }
    }

    fn call(&self, function: Elementary, a: E) -> Result<E, Fault> {
        match function {
            Elementary::Log | Elementary::Sqrt if a.is_negative() => Err(Fault::NotReal),
            Elementary::Log1p if (a.clone() + 1.0).is_negative() => Err(Fault::NotReal),
            _ => Ok(function.of(&a)),
        }
    }

    fn special(&self, function: &Special, a: E) -> Result<E, Fault> {
        match function.on_axis(&a.to_ball()) {
            Ok(value) => Ok(E::from_ball(&value)),
            Err(Obstacle::NotReal) => Err(Fault::NotReal),
            Err(_) => Ok(E::from_f64(f64::NAN, a.precision())),
        }
    }

    fn max(&self, a: E, b: E) -> Result<E, Fault> {
        Ok(elementary::larger(a, b))
    }
}
