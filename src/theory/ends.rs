//! The part that is taken out of a function so that the rest vanishes at both ends.

use crate::arith::{Elementary, Enclosure, Real};
use crate::formula::{Expr, Formula, Node};

/// The function f(0)·e^(−bt) + f(∞)·(1 − e^(−bt)), which has the limits of f at both ends.
#[derive(Clone, Debug)]
pub struct Ends {
    pub(crate) at_zero: Real,
    pub(crate) at_infinity: Real,
    pub(crate) rate: Real,
}

impl Ends {
    /// The limit f(0).
    pub fn at_zero(&self) -> &Real {
        &self.at_zero
    }

    /// The limit f(∞).
    pub fn at_infinity(&self) -> &Real {
        &self.at_infinity
    }

    /// The rate b > 0.
    pub fn rate(&self) -> &Real {
        &self.rate
    }

    /// The whole part, as a formula in `t`.
    pub fn formula(&self) -> Formula {
        self.expr().into()
    }

    /// f(∞) + (f(0) − f(∞))·e^(−bt).
    pub(crate) fn expr(&self) -> Expr {
        let step = &self.at_zero - &self.at_infinity;
        let decay = Expr::from(Node::Call(
            Elementary::Exp,
            Expr::variable("t").times(&-&self.rate),
        ));
        let limit = Expr::from(self.at_infinity.clone());
        match step.sign() {
            _ if step.is_zero() => limit,
            _ if self.at_infinity.is_zero() => decay.times(&step),
            Some(sign) if sign.is_lt() => Node::Sub(limit, decay.times(&-&step)).into(),
            _ => Node::Add(limit, decay.times(&step)).into(),
        }
    }

    /// Encloses the part at `t`, at the precision of `t`.
    pub(crate) fn at<E: Enclosure>(&self, t: &E) -> E {
        let of = |x: &Real| x.to::<E>(t.precision());
        let decay = (-of(&self.rate) * t).exp();
        (of(&self.at_zero) - of(&self.at_infinity)) * decay + of(&self.at_infinity)
    }
}
