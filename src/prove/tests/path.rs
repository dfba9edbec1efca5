//! Plain high-precision complex numbers, continued step by step along a path from the real axis.

use rug::Float;
use rug::float::Constant;

use crate::arith::{Elementary, Real};
use crate::formula::{Algebra, Expr, Fault};
use crate::theory::Map;

#[derive(Clone, Debug)]
pub(crate) struct Number(pub(crate) Float, pub(crate) Float);

impl Number {
    pub(crate) fn new(bits: u32, re: f64, im: f64) -> Self {
        Self(Float::with_val(bits, re), Float::with_val(bits, im))
    }

    pub(crate) fn exact(bits: u32, x: &Real) -> Self {
        Self(x.to_ball(bits).midpoint().clone(), Float::new(bits))
    }

    pub(crate) fn like(&self, re: f64, im: f64) -> Self {
        Self::new(self.0.prec(), re, im)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self(self.0.clone() + &other.0, self.1.clone() + &other.1)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self(self.0.clone() - &other.0, self.1.clone() - &other.1)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.0, &self.1, &other.0, &other.1);
        Self(
            a.clone().mul_sub_mul(c, b, d),
            a.clone().mul_add_mul(d, b, c),
        )
    }

    pub(crate) fn by(&self, re: f64, im: f64) -> Self {
        self.times(&self.like(re, im))
    }

    pub(crate) fn over(&self, other: &Self) -> Self {
        let size = other.abs();
        self.times(&Self(
            other.0.clone() / &size / &size,
            -other.1.clone() / &size / &size,
        ))
    }

    pub(crate) fn abs(&self) -> Float {
        self.0.clone().hypot(&self.1)
    }

    pub(crate) fn exp(&self) -> Self {
        let size = self.0.clone().exp();
        if size.is_zero() || self.1.get_exp().is_some_and(|e| e > 1 << 16) {
            return self.like(if size.is_zero() { 0.0 } else { f64::NAN }, 0.0);
        }
        let (sin, cos) = self.1.clone().sin_cos(Float::new(self.0.prec()));
        Self(cos * &size, sin * &size)
    }

    pub(crate) fn ln(&self) -> Self {
        Self(self.abs().ln(), self.1.clone().atan2(&self.0))
    }

    fn sinh(&self) -> Self {
        self.exp().minus(&self.by(-1.0, 0.0).exp()).by(0.5, 0.0)
    }

    /// y(ζ).
    pub(crate) fn inner(&self, map: Map) -> Self {
        let pi = Self(Float::with_val(self.0.prec(), Constant::Pi), Float::new(53));
        match map {
            Map::DeLog1p | Map::DeTanh => self.sinh().times(&pi),
            Map::DeExp | Map::DeSinh => self.sinh().times(&pi).by(0.5, 0.0),
            _ => self.clone(),
        }
    }

    /// map(ζ), for ζ inside the widest strip.
    pub(crate) fn mapped(&self, map: Map) -> Self {
        let y = self.inner(map);
        let (q, one) = (y.exp(), self.like(1.0, 0.0));
        match map {
            Map::DeLog1p if y.0 > 0 => one.over(&q).plus(&one).ln().plus(&y),
            Map::Log1p | Map::DeLog1p => q.plus(&one).ln(),
            Map::Asinh => q.plus(&q.times(&q).plus(&one).ln().by(0.5, 0.0).exp()).ln(),
            Map::Exp | Map::DeExp => q,
            Map::Tanh | Map::DeTanh => q.over(&q.plus(&one)),
            Map::Sinh | Map::DeSinh => y.sinh(),
            Map::Linear => y,
        }
    }
}

type Values = Vec<Number>;

/// The values of t along a path whose first point is real.
pub(crate) struct Path(pub(crate) Values);

impl Path {
    /// The value at the path's end, unless the steps are too long to follow a branch.
    pub(crate) fn follow(&self, f: &Expr) -> Option<Number> {
        f.evaluate(self)
            .ok()?
            .pop()
            .filter(|z| z.0.is_finite() && z.1.is_finite())
    }
}

fn each(a: &[Number], f: impl Fn(&Number) -> Number) -> Values {
    a.iter().map(f).collect()
}

fn pairs(a: &[Number], b: &[Number], f: impl Fn(&Number, &Number) -> Number) -> Values {
    a.iter().zip(b).map(|(x, y)| f(x, y)).collect()
}

fn add_one(a: &[Number]) -> Values {
    each(a, |z| z.plus(&z.like(1.0, 0.0)))
}

/// The logarithm that is continuous along the path and principal at its start.
fn ln(a: &[Number]) -> Result<Values, Fault> {
    let mut logs = each(a, Number::ln);
    let turn = Float::with_val(a[0].0.prec(), Constant::Pi) * 2u32;
    for i in 1..logs.len() {
        let turns = ((logs[i - 1].1.clone() - &logs[i].1) / &turn).round();
        logs[i].1 += turns * &turn;
        if logs[i].minus(&logs[i - 1]).abs() > 1.5 {
            return Err(Fault::NoRule);
        }
    }
    Ok(logs)
}

impl Algebra for Path {
    type Value = Values;

    fn constant(&self, x: &Real) -> Values {
        vec![Number::exact(self.0[0].0.prec(), x); self.0.len()]
    }

    fn variable(&self) -> Values {
        self.0.clone()
    }

    fn neg(&self, a: Values) -> Values {
        each(&a, |z| z.by(-1.0, 0.0))
    }

    fn add(&self, a: Values, b: Values) -> Result<Values, Fault> {
        Ok(pairs(&a, &b, Number::plus))
    }

    fn mul(&self, a: Values, b: Values) -> Result<Values, Fault> {
        Ok(pairs(&a, &b, Number::times))
    }

    fn div(&self, a: Values, b: Values) -> Result<Values, Fault> {
        Ok(pairs(&a, &b, Number::over))
    }

    fn powi(&self, a: Values, n: i32) -> Result<Values, Fault> {
        let step = |power: Number, z: &Number| if n < 0 { power.over(z) } else { power.times(z) };
        Ok(each(&a, |z| {
            (0..n.abs()).fold(z.like(1.0, 0.0), |power, _| step(power, z))
        }))
    }

    fn pow(&self, a: Values, y: &Real) -> Result<Values, Fault> {
        Ok(pairs(&ln(&a)?, &self.constant(y), |log, y| {
            log.times(y).exp()
        }))
    }

    fn call(&self, function: Elementary, a: Values) -> Result<Values, Fault> {
        use Elementary::{
            Abs, Asinh, Atan, Cos, Cosh, Exp, Expm1, Floor, Log, Log1p, Sign, Sin, Sinh, Sqrt, Tan,
            Tanh,
        };
        let cosh = |z: &Number| z.exp().plus(&z.by(-1.0, 0.0).exp()).by(0.5, 0.0);
        let sinh = |z: &Number| z.exp().minus(&z.by(-1.0, 0.0).exp()).by(0.5, 0.0);
        let turned = each(&a, |z| z.by(0.0, 1.0));
        let sign = if a[0].0 < 0 { -1.0 } else { 1.0 };
        Ok(match function {
            Exp => each(&a, Number::exp),
            Expm1 => each(&a, |z| z.exp().minus(&z.like(1.0, 0.0))),
            Log => ln(&a)?,
            Log1p => ln(&add_one(&a))?,
            Sqrt => self.pow(a, &Real::ratio(1, 2))?,
            Sin => each(&turned, |z| sinh(z).by(0.0, -1.0)),
            Cos => each(&turned, cosh),
            Tan => each(&turned, |z| sinh(z).over(&cosh(z)).by(0.0, -1.0)),
            Sinh => each(&a, sinh),
            Cosh => each(&a, cosh),
            Tanh => each(&a, |z| sinh(z).over(&cosh(z))),
            Atan => pairs(
                &ln(&add_one(&turned))?,
                &ln(&add_one(&self.neg(turned)))?,
                |x, y| x.minus(y).by(0.0, -0.5),
            ),
            Asinh => {
                let root = self.call(Sqrt, add_one(&pairs(&a, &a, Number::times)))?;
                each(
                    &ln(&pairs(&a, &root, |z, root| z.by(sign, 0.0).plus(root)))?,
                    |z| z.by(sign, 0.0),
                )
            }
            Abs => each(&a, |z| z.by(sign, 0.0)),
            Sign => each(&a, |z| z.like(sign, 0.0)),
            Floor => each(&a, |z| z.like(a[0].0.clone().floor().to_f64(), 0.0)),
        })
    }
}
