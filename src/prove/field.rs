//! A formula as a function F(ζ) = f(c·map(ζ)) on the upper half of the strip.

use super::boxes::Boxes;
use super::centred::{Centred, Jet};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real};
use crate::formula::{Algebra, Expr, Failure, Fault, Node};
use crate::theory::{Map, Weight};

/// A box in the plane of ζ, with Im ζ ≥ 0.
pub(super) type Cell = Complex<Interval>;

/// The precision of the balls that stand in where binary64 runs out of range.
const WIDE_RANGE_BITS: u32 = 64;

/// The function F. Every result for a cell proves the formula analytic on it.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) expr: Expr,
    pub(super) map: Map,
    pub(super) scale: Real,
}

/// A point of the cell, which on the strip's edge does not pass beyond it.
pub(super) fn centre(cell: &Cell) -> Cell {
    let y = if cell.im.width() < 1e-13 {
        cell.im.lo()
    } else {
        cell.im.mid()
    };
    Complex::new(Interval::point(cell.re.mid()), Interval::point(y))
}

/// Encloses log |z|, or bounds it above where z may be 0.
fn ln_size<E: Enclosure>(z: &Complex<E>) -> Interval {
    let size = z.abs().to_ball();
    let top = size.mag().max(Mag::TINY).ln().bounds().1;
    Interval::between(size.mig().ln().bounds().0, top)
}

impl Field {
    /// z = map(ζ) and F, in one back end.
    fn plain<E: Enclosure>(
        &self,
        cell: &Cell,
        precision: u32,
    ) -> Result<(Complex<E>, Complex<E>), Failure> {
        let lift = |x: Interval| E::from_interval(x) + E::from_f64(0.0, precision);
        let z = self.map.on_box(&Complex::new(lift(cell.re), lift(cell.im)));
        if !z.is_finite() {
            return Err(Failure {
                fault: Fault::Overflow,
                at: Node::Variable.into(),
            });
        }
        let value = self
            .expr
            .evaluate(&Boxes(z.clone().scale(&self.scale.to(precision))))?;
        Ok((z, value))
    }

    /// z and the algebra in which t is cz.
    fn centred(&self, cell: &Cell) -> (Jet, Centred) {
        let (c, scale) = (centre(cell), self.scale.to::<Interval>(53));
        let z = Jet {
            centre: self.map.on_box(&c),
            range: self.map.on_box(cell),
            slope: self.map.slope_on_box(cell),
        };
        let t = Jet {
            centre: z.centre.scale(&scale),
            range: z.range.scale(&scale),
            slope: z.slope.scale(&scale),
        };
        (
            z,
            Centred {
                offset: *cell - &c,
                t,
            },
        )
    }

    /// Encloses log(|F|/weight), with balls of `precision` bits if that is above 53.
    pub(super) fn ln_quotient(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        precision: u32,
    ) -> Result<Interval, Failure> {
        fn of<E: Enclosure>(
            (z, value): (Complex<E>, Complex<E>),
            weight: Option<&Weight>,
        ) -> Interval {
            let ln_weight = weight.map_or((0.0, 0.0), |weight| weight.ln_on_box(&z).bounds());
            ln_size(&value) - Interval::between(ln_weight.0, ln_weight.1)
        }
        if precision == 53 {
            match self.plain::<Interval>(cell, 53) {
                Err(Failure {
                    fault: Fault::Overflow,
                    ..
                }) => {}
                outcome => return outcome.map(|pair| of(pair, weight)),
            }
        }
        Ok(of(
            self.plain::<Ball>(cell, precision.max(WIDE_RANGE_BITS))?,
            weight,
        ))
    }

    /// The same by the mean-value form, which is the tighter on small cells.
    pub(super) fn ln_quotient_centred(
        &self,
        cell: &Cell,
        exponents: Option<(&Real, &Real)>,
    ) -> Option<Interval> {
        let (z, jets) = self.centred(cell);
        let value = self
            .expr
            .evaluate(&jets)
            .ok()
            .filter(|_| z.range.is_finite())?;
        let Some((alpha, beta)) = exponents else {
            return Some(ln_size(&value.range));
        };
        // The weight is |e^W| for W = α·(log z − log(1+z)) − βz.
        let inverse_weight = || {
            let ratio = jets.add(
                jets.call(Elementary::Log1p, z)?,
                jets.neg(jets.call(Elementary::Log, z)?),
            )?;
            let exponent = jets.add(
                jets.mul(ratio, jets.constant(alpha))?,
                jets.mul(z, jets.constant(beta))?,
            )?;
            jets.call(Elementary::Exp, exponent)
        };
        let quotient = jets.mul(value, inverse_weight().ok()?).ok()?;
        // The box's corners overstate the modulus, and a disc does not.
        let disc = quotient.centre.abs() + quotient.slope.abs() * jets.offset.abs();
        let top = disc.ln().bounds().1;
        let enclosure = ln_size(&quotient.range);
        Some(Interval::between(
            enclosure.lo(),
            enclosure.bounds().1.min(top),
        ))
    }

    /// Proves the formula analytic on the cell.
    pub(super) fn check(&self, cell: &Cell) -> Result<(), Failure> {
        match self.ln_quotient(cell, None, 53) {
            Err(failure) if self.ln_quotient_centred(cell, None).is_none() => Err(failure),
            _ => Ok(()),
        }
    }

    /// Proves it analytic on the cell by halving, with at most `budget` boxes. On failure it gives
    /// the last box that failed.
    pub(super) fn cover(&self, cell: Cell, budget: &mut usize) -> Result<(), (Cell, Failure)> {
        let mut pending = vec![cell];
        while let Some(cell) = pending.pop() {
            *budget = budget.saturating_sub(1);
            if let Err(failure) = self.check(&cell) {
                match halves(&cell).filter(|_| *budget > 0) {
                    Some(parts) => pending.extend(parts),
                    None => return Err((cell, failure)),
                }
            }
        }
        Ok(())
    }
}

/// The cell cut across its longer side, unless it is too small to cut. The lower half comes last.
pub(super) fn halves(cell: &Cell) -> Option<[Cell; 2]> {
    let Complex { re, im } = *cell;
    let cut = |x: Interval| {
        [
            Interval::between(x.mid(), x.hi()),
            Interval::between(x.lo(), x.mid()),
        ]
    };
    if re.width().max(im.width()) < 1e-11 * re.mag().max(1.0) {
        None
    } else if re.width() >= im.width() {
        Some(cut(re).map(|re| Complex::new(re, im)))
    } else {
        Some(cut(im).map(|im| Complex::new(re, im)))
    }
}
