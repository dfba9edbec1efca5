//! A formula as a list of operations, in which a repeated subformula is computed once.

use std::collections::HashMap;

use super::patch::{Patch, Scalar};
use super::sheets::Sheets;
use crate::arith::{Ball, Complex, Elementary, Enclosure, Real};
use crate::formula::{Expr, Failure, Fault, Node};
use crate::special::Special;

/// Sums with more nodes than this get no mean-value form.
const LARGEST_CENTRED: usize = 600;

/// One step. Its operands are the places of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Op {
    /// A place among the constants.
    Constant(usize),
    Variable,
    Neg(usize),
    TimesI(usize),
    Add(usize, usize),
    Sub(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    Powi(usize, i32),
    /// The exponent is a constant step.
    Pow(usize, usize),
    Call(Elementary, usize),
    /// A place among the special functions, and the argument.
    Special(usize, usize),
    /// A value and its derivative, which narrows it.
    Centred(usize, usize),
}

/// The steps, each with the subformula that it computes. The last gives the result.
#[derive(Debug, Default)]
pub(crate) struct Program {
    steps: Vec<(Op, Expr)>,
    constants: Vec<Real>,
    specials: Vec<Special>,
}

#[derive(Default)]
struct Compiler {
    program: Program,
    places: HashMap<Op, usize>,
}

impl Compiler {
    fn step(&mut self, op: Op, expr: &Expr) -> usize {
        *self.places.entry(op).or_insert_with(|| {
            self.program.steps.push((op, expr.clone()));
            self.program.steps.len() - 1
        })
    }

    fn constant(&mut self, x: &Real, expr: &Expr) -> usize {
        let constants = &mut self.program.constants;
        let known = constants.iter().rev().take(64).position(|known| known == x);
        if known.is_none() {
            constants.push(x.clone());
        }
        let place = constants.len() - 1 - known.unwrap_or(0);
        self.step(Op::Constant(place), expr)
    }

    /// Sums are narrowed by their derivatives, down to the given order.
    fn compile(&mut self, expr: &Expr, order: u8) -> usize {
        let mut of = |part| self.compile(part, order);
        let op = match expr.node() {
            Node::Constant(x) => return self.constant(x, expr),
            Node::Variable(_) => Op::Variable,
            Node::Neg(a) => Op::Neg(of(a)),
            Node::Add(a, b) => Op::Add(of(a), of(b)),
            Node::Sub(a, b) => Op::Sub(of(a), of(b)),
            Node::Mul(a, b) => Op::Mul(of(a), of(b)),
            Node::Div(a, b) => Op::Div(of(a), of(b)),
            // No piecewise function has a value here: its branch must be put in first.
            Node::Max(a, _) => Op::Call(Elementary::Abs, of(a)),
            Node::Call(function, a) => Op::Call(*function, of(a)),
            Node::Special(function, a) => {
                let (a, specials) = (of(a), &mut self.program.specials);
                let known = specials.iter().position(|known| known == function);
                specials.extend(known.is_none().then(|| function.clone()));
                Op::Special(known.unwrap_or(specials.len() - 1), a)
            }
            Node::Power(a, y) => match (of(a), y.to_i32(), (y + y).to_i32()) {
                (a, Some(n), _) => Op::Powi(a, n),
                (a, _, Some(n)) => Op::Powi(self.step(Op::Call(Elementary::Sqrt, a), expr), n),
                (a, ..) => Op::Pow(a, self.constant(y, expr)),
            },
        };
        let place = self.step(op, expr);
        if order == 0 || !matches!(op, Op::Add(..) | Op::Sub(..)) || expr.size() > LARGEST_CENTRED {
            return place;
        }
        let slope = expr.derivative();
        if slope.as_constant().is_some() || self.program.steps.len() > 20 * LARGEST_CENTRED {
            return place;
        }
        let slope = self.compile(&slope, order - 1);
        self.step(Op::Centred(place, slope), expr)
    }

    /// a + i·b.
    fn complex(&mut self, [a, b]: [&Expr; 2]) -> usize {
        if b.is_zero() {
            return self.compile(a, 0);
        }
        let imaginary = self.compile(b, 0);
        let imaginary = self.step(Op::TimesI(imaginary), b);
        if a.is_zero() {
            return imaginary;
        }
        let real = self.compile(a, 0);
        self.step(Op::Add(real, imaginary), a)
    }

    fn finish(mut self, result: usize) -> Program {
        self.program.steps.truncate(result + 1);
        self.program
    }
}

impl Program {
    /// The formula, with mean-value forms of the given order.
    pub(crate) fn new(expr: &Expr, order: u8) -> Self {
        let mut compiler = Compiler::default();
        let result = compiler.compile(expr, order);
        compiler.finish(result)
    }

    /// (a + i·b)·exp(c + i·d), for the `amplitude` [a, b] and the `exponent` [c, d].
    pub(crate) fn wave(amplitude: [&Expr; 2], exponent: [&Expr; 2]) -> Self {
        let mut compiler = Compiler::default();
        let (factor, power) = (compiler.complex(amplitude), compiler.complex(exponent));
        let wave = compiler.step(Op::Call(Elementary::Exp, power), exponent[1]);
        let result = compiler.step(Op::Mul(factor, wave), amplitude[0]);
        compiler.finish(result)
    }

    /// Encloses the logarithm of a step that is a power of the variable, from the variable's.
    fn logarithm(&self, place: usize, ln_t: &Ball) -> Option<Ball> {
        match self.steps[place].0 {
            Op::Variable => Some(ln_t.clone()),
            Op::Powi(a, n) => Some(self.logarithm(a, ln_t)? * f64::from(n)),
            Op::Call(Elementary::Sqrt, a) => Some(self.logarithm(a, ln_t)?.scaled(-1)),
            Op::Div(one, a) if self.steps[one].1.as_constant().is_some_and(Real::is_one) => {
                Some(-self.logarithm(a, ln_t)?)
            }
            _ => None,
        }
    }

    /// A fault of the whole formula.
    pub(crate) fn failure(&self, fault: Fault) -> Failure {
        let at = self.steps[self.steps.len() - 1].1.clone();
        Failure { fault, at }
    }

    /// About the work of one run, in arithmetic operations.
    pub(crate) fn cost(&self) -> usize {
        let cost = |(op, _): &(Op, Expr)| match op {
            Op::Call(..) | Op::Pow(..) => 8,
            Op::Special(f, _) => self.specials[*f].cost(),
            Op::Powi(_, n) => 1 + (n.unsigned_abs() | 1).ilog2() as usize,
            _ => 1,
        };
        self.steps.iter().map(cost).sum()
    }

    /// Proves that the formula continues analytically to the box `t` from one with the given
    /// sheets, with which `t` shares a point. Gives its values and its sheets on `t`.
    pub(super) fn on_box<E: Scalar>(
        &self,
        t: &Complex<E>,
        sheets: &Sheets,
    ) -> Result<(Patch<E>, Sheets), Failure> {
        let is_centred = self
            .steps
            .iter()
            .any(|(op, _)| matches!(op, Op::Centred(..)));
        let centre = is_centred.then(|| Complex::new(t.re.centre(), t.im.centre()));
        let (mut values, mut central) = (Vec::with_capacity(self.steps.len()), Vec::new());
        let mut sheets = sheets.clone();
        for (place, (op, expr)) in self.steps.iter().enumerate() {
            let failure = |fault| Failure {
                fault,
                at: expr.clone(),
            };
            let mut quarters = sheets.get(place);
            let mut value = self
                .apply(*op, t, &values, &mut quarters)
                .map_err(failure)?;
            sheets.set(place, quarters);
            if let Some(centre) = &centre {
                central.push(
                    self.apply(*op, centre, &central, &mut quarters)
                        .map_err(failure)?,
                );
                if let Op::Centred(_, slope) = *op {
                    let offset = Patch::new(t.clone() - centre);
                    value = value.within(&central[place].add(&values[slope].mul(&offset)));
                }
            }
            values.push(value);
        }
        Ok((values.swap_remove(values.len() - 1), sheets))
    }

    fn apply<E: Scalar>(
        &self,
        op: Op,
        t: &Complex<E>,
        values: &[Patch<E>],
        quarters: &mut [i32; 2],
    ) -> Result<Patch<E>, Fault> {
        Ok(match op {
            Op::Constant(x) => Patch::constant(&self.constants[x], t.re.precision()),
            Op::Variable => Patch::new(t.clone()),
            Op::Neg(a) => values[a].turned(2),
            Op::TimesI(a) => values[a].turned(1),
            Op::Add(a, b) => values[a].add(&values[b]),
            Op::Sub(a, b) => values[a].add(&values[b].turned(2)),
            Op::Mul(a, b) => values[a].mul(&values[b]),
            Op::Div(a, b) => values[a].mul(&values[b].inv()?),
            Op::Powi(a, n) => values[a].powi(n)?,
            Op::Pow(a, y) => values[a].ln(&mut quarters[0])?.mul(&values[y]).exp(),
            Op::Call(function, a) => values[a].call(function, quarters)?,
            Op::Special(f, a) => values[a].special(&self.specials[f])?,
            Op::Centred(a, _) => values[a].clone(),
        })
    }

    /// Encloses the continuation at `t`, which shares a point with a box that has these sheets.
    pub(crate) fn continued(&self, t: &Complex<Ball>, sheets: &Sheets) -> Option<Complex<Ball>> {
        Some(self.on_box(t, sheets).ok()?.0.into_box())
    }
}

/// The values of a real formula's steps at one precision.
pub(crate) struct Registers<'a> {
    program: &'a Program,
    values: Vec<Ball>,
}

impl<'a> Registers<'a> {
    pub(crate) fn new(program: &'a Program, precision: u32) -> Self {
        let value = |(op, _): &(Op, Expr)| match op {
            Op::Constant(x) => program.constants[*x].to_ball(precision),
            _ => Ball::indeterminate(precision),
        };
        let values = program.steps.iter().map(value).collect();
        Self { program, values }
    }

    /// Encloses the value at a real `t`, which has the logarithm `ln_t` if that is given.
    pub(crate) fn at(&mut self, t: &Ball, ln_t: Option<&Ball>) -> &Ball {
        for (place, (op, _)) in self.program.steps.iter().enumerate() {
            let (known, rest) = self.values.split_at_mut(place);
            let out = &mut rest[0];
            let ln = |a: usize| self.program.logarithm(a, ln_t?);
            match *op {
                Op::Constant(_) => {}
                Op::Variable => out.set(t),
                Op::Neg(a) => *out = -&known[a],
                Op::Add(a, b) => out.set_sum(&known[a], &known[b]),
                Op::Sub(a, b) => out.set_difference(&known[a], &known[b]),
                Op::Mul(a, b) => out.set_product(&known[a], &known[b]),
                Op::Div(a, b) => out.set_quotient(&known[a], &known[b]),
                Op::Powi(a, 1) | Op::Centred(a, _) => out.set(&known[a]),
                Op::Powi(a, 2) => out.set_product(&known[a], &known[a]),
                Op::Powi(a, n) => *out = known[a].powi(n),
                Op::Pow(a, y) => {
                    *out = ln(a).map_or_else(|| known[a].pow(&known[y]), |x| (x * &known[y]).exp())
                }
                Op::Call(Elementary::Log, a) => *out = ln(a).unwrap_or_else(|| known[a].ln()),
                Op::TimesI(_) | Op::Call(Elementary::Abs, _) => *out = Ball::indeterminate(53),
                Op::Call(function, a) => *out = function.of(&known[a]),
                Op::Special(f, a) => *out = self.program.specials[f].of(&known[a]),
            }
        }
        &self.values[self.values.len() - 1]
    }
}
