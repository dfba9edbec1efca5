//! Roots and logarithms continued from the axis, across their principal cuts.
//!
//! A box that avoids 0 lies in one of four open half-planes. The *quarter* q of an operand says
//! that its continued argument lies within π/2 of qπ/2. Two boxes with a common point have quarters
//! that differ by at most 1, so the half-plane of the second fixes its quarter.
//! `docs/proofs/prover.md` has the argument.

use std::cell::RefCell;
use std::rc::Rc;

use crate::arith::{Complex, Elementary, Enclosure, Interval, Real};
use crate::formula::{Algebra, Fault};
use crate::special::Special;

/// The quarters of a formula's operands, in the order of evaluation. Those left out are 0.
pub(super) type Quarters = Rc<[i32]>;

/// An algebra whose values lie in complex boxes, and whose functions take principal values.
pub(super) trait Principal: Algebra {
    type Part: Enclosure;

    fn range<'v>(&self, value: &'v Self::Value) -> &'v Complex<Self::Part>;
    /// A constant.
    fn lift(&self, z: Complex<Self::Part>) -> Self::Value;
}

/// An algebra on a box that shares a point with a box whose quarters are known.
pub(super) struct Continued<'a, A> {
    principal: &'a A,
    known: &'a [i32],
    found: RefCell<Vec<i32>>,
}

impl<'a, A: Principal> Continued<'a, A> {
    pub(super) fn new(principal: &'a A, known: &'a [i32]) -> Self {
        let found = RefCell::default();
        Self {
            principal,
            known,
            found,
        }
    }

    /// The quarters on this box, after an evaluation.
    pub(super) fn quarters(self) -> Vec<i32> {
        let mut found = self.found.into_inner();
        while found.last() == Some(&0) {
            found.pop();
        }
        found
    }

    /// The n for which the next operand's continued argument is nπ plus the principal argument of
    /// (−1)ⁿ·z. `source` is the value that `z` was made from.
    fn half_turns(&self, z: &Complex<A::Part>, source: &A::Value) -> Result<i32, Fault> {
        let mut found = self.found.borrow_mut();
        let known = self.known.get(found.len()).copied().unwrap_or(0);
        let holds = |quarter: &i32| match quarter.rem_euclid(4) {
            0 => z.re.is_positive(),
            1 => z.im.is_positive(),
            2 => z.re.is_negative(),
            _ => z.im.is_negative(),
        };
        let Some(quarter) = [known, known + 1, known - 1].into_iter().find(holds) else {
            // A value out of range says nothing about a cut.
            self.principal.powi(source.clone(), 1)?;
            return Err(Fault::Cut);
        };
        found.push(quarter);
        Ok(match quarter.rem_euclid(4) {
            1 => (quarter - 1) / 2,
            3 => (quarter + 1) / 2,
            _ => quarter / 2,
        })
    }

    fn turns_of(&self, a: &A::Value) -> Result<i32, Fault> {
        self.half_turns(self.principal.range(a), a)
    }

    /// iπn, at the precision of `like`.
    fn angle(&self, n: i32, like: &A::Value) -> Complex<A::Part> {
        let pi = A::Part::pi(self.principal.range(like).re.precision());
        Complex::real(pi * f64::from(n)).times_i()
    }

    /// (−1)ⁿ·a.
    fn turned_back(&self, a: A::Value, n: i32) -> A::Value {
        if n % 2 == 0 { a } else { self.neg(a) }
    }

    fn log(&self, a: A::Value, n: i32) -> Result<A::Value, Fault> {
        let back = self.turned_back(a, n);
        self.raised(self.principal.call(Elementary::Log, back)?, n)
    }

    /// a + iπn.
    fn raised(&self, a: A::Value, n: i32) -> Result<A::Value, Fault> {
        if n == 0 {
            return Ok(a);
        }
        let angle = self.principal.lift(self.angle(n, &a));
        self.add(a, angle)
    }

    fn power(&self, a: A::Value, y: &Real, n: i32) -> Result<A::Value, Fault> {
        if n == 0 {
            return self.principal.pow(a, y);
        }
        let angle = self.angle(n, &a);
        let turn = angle.clone().scale(&y.to(angle.im.precision())).exp();
        let power = self.principal.pow(self.turned_back(a, n), y)?;
        self.mul(power, self.principal.lift(turn))
    }

    /// arctan a or arcsinh a, which both branch where 1 ± ia is 0.
    fn inverse_function(&self, function: Elementary, a: A::Value) -> Result<A::Value, Fault> {
        let (principal, one) = (self.principal, Complex::real(A::Part::from_f64(1.0, 53)));
        let turned = principal.range(&a).clone().times_i();
        let m = self.half_turns(&(turned.clone() + 1.0), &a)?;
        let n = self.half_turns(&(-turned + 1.0), &a)?;
        if (m, n) == (0, 0) {
            // The principal arcsinh is the logarithm of something with a positive real part.
            let turns = match function {
                Elementary::Asinh => self.half_turns(&one, &a)?,
                _ => 0,
            };
            return self.raised(principal.call(function, a)?, turns);
        }
        let turned = self.mul(a.clone(), principal.lift(one.clone().times_i()))?;
        let plus = self.add(principal.lift(one.clone()), turned.clone())?;
        let minus = self.add(principal.lift(one.clone()), self.neg(turned))?;
        if function == Elementary::Atan {
            let difference = self.add(self.log(minus, n)?, self.neg(self.log(plus, m)?))?;
            return self.mul(difference, principal.lift(one.times_i() * 0.5));
        }
        let half = Real::ratio(1, 2);
        let root = self.mul(self.power(plus, &half, m)?, self.power(minus, &half, n)?)?;
        // root + a and root − a are inverses, and the smaller of them cancels.
        let sum = self.add(root.clone(), a.clone())?;
        let difference = self.add(root, self.neg(a))?;
        let size = |x: &A::Value| principal.range(x).norm().bounds().0;
        let operand = if size(&sum) >= size(&difference) {
            sum
        } else {
            self.powi(difference, -1)?
        };
        let turns = self.turns_of(&operand)?;
        self.log(operand, turns)
    }
}

impl<A: Principal> Algebra for Continued<'_, A> {
    type Value = A::Value;

    fn constant(&self, x: &Real) -> A::Value {
        self.principal.constant(x)
    }

    fn variable(&self) -> A::Value {
        self.principal.variable()
    }

    fn neg(&self, a: A::Value) -> A::Value {
        self.principal.neg(a)
    }

    fn add(&self, a: A::Value, b: A::Value) -> Result<A::Value, Fault> {
        self.principal.add(a, b)
    }

    fn mul(&self, a: A::Value, b: A::Value) -> Result<A::Value, Fault> {
        self.principal.mul(a, b)
    }

    fn div(&self, a: A::Value, b: A::Value) -> Result<A::Value, Fault> {
        self.principal.div(a, b)
    }

    fn powi(&self, a: A::Value, n: i32) -> Result<A::Value, Fault> {
        self.principal.powi(a, n)
    }

    fn pow(&self, a: A::Value, y: &Real) -> Result<A::Value, Fault> {
        let turns = self.turns_of(&a)?;
        self.power(a, y, turns)
    }

    fn call(&self, function: Elementary, a: A::Value) -> Result<A::Value, Fault> {
        let turns = match function {
            Elementary::Log | Elementary::Sqrt => self.turns_of(&a)?,
            Elementary::Log1p => self.half_turns(&(self.principal.range(&a).clone() + 1.0), &a)?,
            Elementary::Atan | Elementary::Asinh => return self.inverse_function(function, a),
            _ => 0,
        };
        match function {
            _ if turns == 0 => self.principal.call(function, a),
            Elementary::Sqrt => self.power(a, &Real::ratio(1, 2), turns),
            Elementary::Log1p => self.log(self.add(a, self.constant(&1.into()))?, turns),
            _ => self.log(a, turns),
        }
    }

    /// It keeps to one sheet: a box that may meet its cut is refused.
    fn special(&self, f: &Special, a: A::Value) -> Result<A::Value, Fault> {
        self.principal.special(f, a)
    }
}

/// For each x, the quarters at the top of what has been covered above x. On the axis they are 0.
#[derive(Default)]
pub(super) struct Skyline {
    /// Each holds from its x up to that of the next.
    steps: Vec<(f64, Quarters)>,
}

impl Skyline {
    pub(super) fn at(&self, x: f64) -> Quarters {
        let before = self.steps.partition_point(|(start, _)| *start <= x);
        let step = self.steps[..before].last();
        step.map_or_else(Quarters::default, |(_, quarters)| quarters.clone())
    }

    /// Sets the quarters on `x`, less its upper end unless that is all of it.
    pub(super) fn set(&mut self, x: Interval, quarters: &[i32]) {
        let (lo, hi) = (x.lo(), x.hi().max(x.lo().next_up()));
        let (before, after) = (self.at(lo.next_down()), self.at(hi));
        let first = self.steps.partition_point(|(start, _)| *start < lo);
        let last = self.steps.partition_point(|(start, _)| *start <= hi);
        let rise = (*before != *quarters).then(|| (lo, quarters.into()));
        let fall = (*after != *quarters).then_some((hi, after));
        self.steps.splice(first..last, rise.into_iter().chain(fall));
    }
}
