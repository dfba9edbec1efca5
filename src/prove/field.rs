//! A formula as a function F(ζ) = f(c·map(ζ)) on the upper half of the strip.

use rug::float::Round;

use super::boxes::Boxes;
use super::centred::{Centred, Jet};
use super::rings::{Rings, ln_size};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Real, decimal};
use crate::formula::{Algebra, Expr, Failure, Fault};
use crate::tail::{Budget, price_of_constants};
use crate::theory::{Map, Weight};

/// A box in the plane of ζ, with Im ζ ≥ 0.
pub(super) type Cell = Complex<Interval>;

/// The precision of the balls that stand in where binary64 runs out of range.
const WIDE_RANGE_BITS: u32 = 64;
/// Cells are not cut below this width, relative to their distance from 0 where that exceeds 1.
const FINEST: f64 = 1e-11;

/// The function F. Every result for a cell proves the formula analytic on it.
pub(super) struct Field<'a> {
    expr: &'a Expr,
    map: Map,
    scale: &'a Real,
    budget: &'a Budget,
    /// The work of one evaluation in binary64.
    cost: usize,
    /// What its constants add to one in balls.
    surcharge: usize,
}

/// A cell on which the formula could not be proved analytic.
#[derive(Clone, Debug)]
pub(super) struct Obstacle {
    pub(super) cell: Cell,
    pub(super) failure: Failure,
}

/// The single point x + iy.
pub(super) fn point(x: f64, y: f64) -> Cell {
    Complex::new(Interval::point(x), Interval::point(y))
}

/// A point of the cell, which on the strip's edge does not pass beyond it.
fn centre(cell: &Cell) -> Cell {
    point(
        cell.re.mid(),
        if cell.im.width() < FINEST / 100.0 {
            cell.im.lo()
        } else {
            cell.im.mid()
        },
    )
}

impl<'a> Field<'a> {
    pub(super) fn new(expr: &'a Expr, map: Map, scale: &'a Real, budget: &'a Budget) -> Self {
        Self {
            expr,
            map,
            scale,
            budget,
            cost: expr.size() + 8,
            surcharge: price_of_constants(expr),
        }
    }

    /// Roughly the value of t at the middle of the cell.
    pub(super) fn place(&self, cell: &Cell) -> (f64, f64) {
        let t = self
            .map
            .on_box(&centre(cell))
            .scale(&self.scale.to_interval());
        (t.re.mid(), t.im.mid())
    }

    /// That value of t in a few digits, for a message.
    pub(super) fn describe(&self, cell: &Cell) -> String {
        let c = centre(cell);
        let zeta = Complex::new(c.re.to_ball(), c.im.to_ball());
        let t = self.map.on_box(&zeta).scale(&self.scale.to_ball(53));
        let text = |x: &Ball| {
            if x.mag().scaled(24) < t.abs().mag() {
                "0".to_owned()
            } else {
                decimal(x.midpoint(), 7, Round::Nearest)
            }
        };
        match (text(&t.re), text(&t.im)) {
            (re, im) if im == "0" => re,
            (re, im) if re == "0" => format!("{im}i"),
            (re, im) => format!("{re} + {im}i"),
        }
    }

    /// Encloses log(|F|/weight) in one back end.
    fn plain<E: Enclosure>(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        precision: u32,
    ) -> Result<Interval, Failure> {
        let lift = |x: Interval| E::from_interval(x) + E::from_f64(0.0, precision);
        let z = self.map.on_box(&Complex::new(lift(cell.re), lift(cell.im)));
        if !z.is_finite() {
            return Err(Failure {
                fault: Fault::Overflow,
                at: Expr::variable("t"),
            });
        }
        let value = self
            .expr
            .evaluate(&Rings(Boxes(z.clone().scale(&self.scale.to(precision)))))?;
        let (lo, hi) = weight.map_or((0.0, 0.0), |weight| weight.ln_on_box(&z).bounds());
        Ok(value.ln_size - Interval::between(lo, hi))
    }

    /// Encloses log(|F|/weight), with balls if `precision` is above 53 or binary64 lacks the range.
    /// Balls fail with [`Fault::NoRule`] once the budget is spent.
    pub(super) fn ln_quotient(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        precision: u32,
    ) -> Result<Interval, Failure> {
        if precision == 53 {
            self.budget.spend(self.cost);
            match self.plain::<Interval>(cell, weight, 53) {
                Err(Failure {
                    fault: Fault::Overflow,
                    ..
                }) => {}
                outcome => return outcome,
            }
        }
        if self.budget.is_spent() {
            return Err(Failure {
                fault: Fault::NoRule,
                at: self.expr.clone(),
            });
        }
        let bits = precision.max(WIDE_RANGE_BITS);
        self.budget.spend(self.cost * (20 + bits as usize / 8));
        self.budget.spend(self.surcharge);
        self.plain::<Ball>(cell, weight, bits)
    }

    /// At least log(|F|/weight) for the exponents α and β, by the mean-value form. It is the
    /// tighter on small cells.
    pub(super) fn ln_quotient_centred(
        &self,
        cell: &Cell,
        exponents: Option<(&Real, &Real)>,
    ) -> Option<f64> {
        self.budget.spend(4 * self.cost);
        let (c, scale) = (centre(cell), self.scale.to_interval());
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
        let jets = Centred {
            offset: *cell - &c,
            t,
        };
        let mut quotient = self
            .expr
            .evaluate(&jets)
            .ok()
            .filter(|_| z.range.is_finite())?;
        if let Some((alpha, beta)) = exponents {
            // The weight is |e^W| for W = α·(log z − log(1+z)) − βz.
            let (above, below) = (
                jets.call(Elementary::Log1p, z).ok()?,
                jets.call(Elementary::Log, z).ok()?,
            );
            let power = jets
                .mul(jets.add(above, jets.neg(below)).ok()?, jets.constant(alpha))
                .ok()?;
            let exponent = jets
                .add(power, jets.mul(z, jets.constant(beta)).ok()?)
                .ok()?;
            quotient = jets
                .mul(quotient, jets.call(Elementary::Exp, exponent).ok()?)
                .ok()?;
        }
        // The corners of a box overstate the modulus, and a disc does not.
        let disc = quotient.centre.abs() + quotient.slope.abs() * jets.offset.abs();
        let top = Interval::point(disc.bounds().1.max(f64::MIN_POSITIVE))
            .ln()
            .bounds()
            .1;
        Some(ln_size(&quotient.range).bounds().1.min(top))
    }

    /// Proves the formula analytic on the cell by halving, with at most `limit` boxes.
    pub(super) fn cover(&self, cell: Cell, limit: usize) -> Result<(), Obstacle> {
        let (mut pending, mut count) = (vec![cell], 0);
        while let Some(cell) = pending.pop() {
            count += 1;
            let Err(failure) = self.ln_quotient(&cell, None, 53) else {
                continue;
            };
            if self.ln_quotient_centred(&cell, None).is_some() {
                continue;
            }
            match halves(&cell).filter(|_| count < limit && !self.budget.is_spent()) {
                Some(parts) => pending.extend(parts),
                None => return Err(Obstacle { cell, failure }),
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
    if re.width().max(im.width()) < FINEST * re.mag().max(1.0) {
        None
    } else if re.width() >= im.width() {
        Some(cut(re).map(|re| Complex::new(re, im)))
    } else {
        Some(cut(im).map(|im| Complex::new(re, im)))
    }
}
