//! The part that is taken out of a function so that the rest vanishes at both ends.

use super::chart::Chart;
use crate::arith::{Enclosure, Real};
use crate::formula::{Expr, Formula, Node};

/// A simple function with the limits of f at both ends. On (0, ∞) under the paper's maps it is
/// f(0)·e^(−bt) + f(∞)·(1 − e^(−bt)).
#[derive(Clone, Debug)]
pub struct Ends {
    limits: [Real; 2],
    rate: Real,
    /// The same function, written so that its limit is exact on each side.
    forms: [Expr; 2],
}

impl Ends {
    /// The part with these `limits` on the two sides of a chart of scale 1, as a formula in `name`.
    pub(crate) fn new(chart: &Chart, limits: [Real; 2], rate: Real, name: &str) -> Self {
        let u = &Expr::from(rate.clone()) * &chart.standard(&Expr::variable(name));
        let (fall, step) = (chart.map().step(&u), &limits[0] - &limits[1]);
        let limit = Expr::from(limits[1].clone());
        let expr = match step.sign() {
            _ if step.is_zero() => limit,
            _ if limit.is_zero() || fall.as_affine().is_some() => {
                &limit + &(&Expr::from(step) * &fall)
            }
            Some(sign) if sign.is_lt() => Node::Sub(limit, fall.times(&-&step)).into(),
            _ => Node::Add(limit, fall.times(&step)).into(),
        };
        // On a finite interval, the length over itself need not be written as 1.
        let upper = chart.end(1).finite().map(|end| {
            debug_assert!(rate.is_one(), "a straight line has no rate");
            let rest =
                &(&Expr::from(end.clone()) - &Expr::variable(name)) / &chart.unit().clone().into();
            &Expr::from(limits[1].clone()) + &(&Expr::from(&limits[0] - &limits[1]) * &rest)
        });
        let forms = [expr.clone(), upper.unwrap_or(expr)];
        Self {
            limits,
            rate,
            forms,
        }
    }

    /// The limit f(0): that at the finite end of a half-line, and otherwise at the lower end.
    pub fn at_zero(&self) -> &Real {
        &self.limits[0]
    }

    /// The limit f(∞): that at the other end.
    pub fn at_infinity(&self) -> &Real {
        &self.limits[1]
    }

    /// The rate b > 0 at which it passes from one limit to the other.
    pub fn rate(&self) -> &Real {
        &self.rate
    }

    /// The whole part, as a formula in the variable of f.
    pub fn formula(&self) -> Formula {
        self.expr().clone().into()
    }

    pub(crate) fn expr(&self) -> &Expr {
        &self.forms[0]
    }

    /// f less this part, written so that the limit on one side cancels exactly.
    pub(crate) fn taken_from(&self, f: &Expr, side: usize) -> Expr {
        Node::Sub(f.clone(), self.forms[side].clone()).into()
    }

    /// Encloses the part at `t`, at the precision of `t`.
    pub(crate) fn at<E: Enclosure>(&self, t: &E) -> E {
        let value = self.expr().at(t);
        value.unwrap_or_else(|_| E::from_f64(f64::NAN, t.precision()))
    }
}
