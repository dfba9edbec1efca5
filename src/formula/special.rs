//! The formulas in which the facts of a special function are written.

use std::cell::RefCell;

use super::{Expr, Node, Parameters};
use crate::arith::Elementary::{Cos, Sin};
use crate::special::{Place, Special};

/// How many formulas a thread keeps, once it has read them.
const KEPT: usize = 64;

type Reading = (&'static str, Special, Option<Expr>);

thread_local!(static READ: RefCell<Vec<Reading>> = const { RefCell::new(Vec::new()) });

/// The formula with the function's orders put in. It is `None` if a constant in it is undefined.
fn read(text: &'static str, function: &Special) -> Option<Expr> {
    let is_wanted = |old: &&Reading| old.0 == text && old.1 == *function;
    if let Some((.., expr)) = READ.with_borrow(|all| all.iter().find(is_wanted).cloned()) {
        return expr;
    }
    let formula = Parameters::of_orders(function.orders()).formula(text).ok();
    let expr = formula.map(|formula| formula.expr().normalised());
    READ.with_borrow_mut(|all| {
        all.truncate(KEPT - 1);
        all.insert(0, (text, function.clone(), expr.clone()));
    });
    expr
}

impl Expr {
    /// Whether it holds a special function.
    pub(crate) fn has_special(&self) -> bool {
        let is_special = |part: &Self| matches!(part.node(), Node::Special(..));
        self.find(&is_special).is_some()
    }

    /// The derivative of `function`, in a variable of its own.
    pub(crate) fn slope_of(function: &Special) -> Self {
        // One that cannot be written has no value anywhere.
        read(function.derivative(), function).unwrap_or_else(|| &Self::from(1) / &0.into())
    }

    /// `function` in a variable of its own, in parts that can be expanded at `place`. The two are
    /// equal at each real point where those can, and which at ±∞ has that sign.
    pub(crate) fn form_of(function: &Special, place: Place) -> Option<Self> {
        read(function.form(place)?, function)
    }

    /// The formula with each special function that oscillates written in sines and cosines, times
    /// amplitudes that do not. `is_positive` gives the sign of each argument that is to count. The
    /// two are equal wherever the new one is defined, and has those signs.
    pub(crate) fn with_waves(&self, is_positive: &dyn Fn(&Self) -> Option<bool>) -> Self {
        if !self.has_special() {
            return self.clone();
        }
        self.replaced(&|part| {
            let Node::Special(function, u) = part.node() else {
                return None;
            };
            let sign = is_positive(u)?;
            let place = if sign {
                Place::Infinity
            } else {
                Place::MinusInfinity
            };
            // The functions in a form have multiples of its variable as their arguments.
            let inner = |x: &Self| Some(x.as_affine()?.1.is_positive() == sign);
            let form = Self::form_of(function, place)?.with_waves(&inner);
            form.find(&|part| matches!(part.node(), Node::Call(Sin | Cos, _)))?;
            Some(form.substituted(u))
        })
    }
}
