//! A formula as a function F(ζ) = f(t(ζ)) on the upper half of the strip.

use std::cell::RefCell;
use std::rc::Rc;

use rug::float::Round;

use super::boxes::Boxes;
use super::centred::{Centred, Jet};
use super::rings::{Rings, ln_size};
use super::sheets::{Continued, Skyline};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Interval, Mag, Real, decimal};
use crate::formula::{Algebra, Expr, Failure, Fault};
use crate::tail::{Budget, price_of_constants};
use crate::theory::{Chart, Map, Weight};

/// A box in the plane of ζ, with Im ζ ≥ 0.
pub(super) type Cell = Complex<Interval>;

/// The precision of the balls that stand in where binary64 runs out of range.
const WIDE_RANGE_BITS: u32 = 64;
/// Binary64 serves until t has lost this many bits of its distance from an end.
const MOST_LOST_BITS: u32 = 36;
/// Cells are not cut below this width, relative to their distance from 0 where that exceeds 1.
const FINEST: f64 = 1e-11;

/// The function F. Every result for a cell proves a branch of the formula analytic on it. That is
/// the continuation from the axis if the middle of the cell lies on the axis and nothing was covered
/// above it, or on the top of the last rectangle that was [covered](Field::cover) there.
pub(super) struct Field<'a> {
    expr: &'a Expr,
    chart: &'a Chart,
    skyline: Rc<RefCell<Skyline>>,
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
    /// Whether the boxes ran out while the cell could still be cut.
    pub(super) is_crowded: bool,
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
    pub(super) fn new(expr: &'a Expr, chart: &'a Chart, budget: &'a Budget) -> Self {
        Self {
            expr,
            chart,
            skyline: Rc::default(),
            budget,
            cost: expr.size() + 8,
            surcharge: price_of_constants(expr),
        }
    }

    /// The same, with what another field on the same formula and chart has covered.
    pub(super) fn sharing(self, skyline: Rc<RefCell<Skyline>>) -> Self {
        Self { skyline, ..self }
    }

    pub(super) fn map(&self) -> Map {
        self.chart.map()
    }

    pub(super) fn variable(&self) -> &str {
        self.expr.variable_name()
    }

    /// Whether the variable is the t that the paper calls z off the axis.
    pub(super) fn is_the_papers_z(&self) -> bool {
        let is_standard = self.chart.origin().is_zero() && self.chart.unit().is_one();
        self.map().has_theorem() && is_standard && self.variable() == "t"
    }

    /// The Re y of the cell that is nearest 0, roughly.
    pub(super) fn depth(&self, cell: &Cell) -> f64 {
        let x = cell.re.mig().copysign(cell.re.mid());
        self.map().inner().on_box(&point(x, cell.im.hi())).re.mid()
    }

    /// The value of t at the middle of the cell in a few digits, for a message.
    pub(super) fn describe(&self, cell: &Cell) -> String {
        let c = centre(cell);
        // Beside a large origin or a finite end, the first digits are those of that.
        let y = self.map().inner().on_box(&c);
        let lost = self.chart.lost_bits(y.re.mid()).saturating_sub(12).min(130);
        let long = |x: Interval| x.to_ball().with_precision(53 + 2 * lost);
        let t = self.chart.at_box(&Complex::new(long(c.re), long(c.im)));
        // A point inside the interval is found only to within the finest cell.
        let floor = if self.depth(cell).abs() < 8.0 {
            self.chart.unit().to_ball(53).mag().scaled(-8)
        } else {
            Mag::ZERO
        };
        let text = |x: &Ball| {
            if x.mag().scaled(24) < t.abs().mag().scaled(-i64::from(lost)).max(floor) {
                "0".to_owned()
            } else {
                decimal(x.midpoint(), 7 + lost as usize * 3 / 10, Round::Nearest)
            }
        };
        let place = match (text(&t.re), text(&t.im)) {
            (re, im) if im == "0" => re,
            (re, im) if re == "0" => format!("{im}i"),
            (re, im) => format!("{re} + {im}i").replace("+ -", "- "),
        };
        // A t that follows y upward has not wound round anything.
        match y.im.lo() > 3.2 && t.im.mag() < self.chart.unit().to_ball(53).mig().scaled(1) {
            true => format!("{place} (on another sheet)"),
            false => place,
        }
    }

    /// Encloses log(|F|/weight) in one back end, and gives the quarters on the cell.
    fn plain<E: Enclosure>(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        precision: u32,
    ) -> Result<(Interval, Vec<i32>), Failure> {
        let lift = |x: Interval| E::from_interval(x) + E::from_f64(0.0, precision);
        let image = self
            .map()
            .image(&Complex::new(lift(cell.re), lift(cell.im)));
        let u = self.map().outer_on_box(&image);
        let t = self.chart.on_box(&image, &u);
        if !t.is_finite() {
            // A narrow box of y fails only by its size, and a wide one may reach a pole of the map.
            let is_wide = !self.map().has_theorem() && cell.re.width().max(cell.im.width()) > 1e-3;
            return Err(Failure {
                fault: if is_wide {
                    Fault::Pole
                } else {
                    Fault::Overflow
                },
                at: Expr::variable(self.variable()),
            });
        }
        let (rings, known) = (Rings(Boxes(t)), self.skyline.borrow().at(cell.re.mid()));
        let continued = Continued::new(&rings, &known);
        let value = self.expr.evaluate(&continued)?;
        let (lo, hi) = weight.map_or((0.0, 0.0), |weight| weight.ln_on_box(&image, || u).bounds());
        Ok((
            value.ln_size - Interval::between(lo, hi),
            continued.quarters(),
        ))
    }

    /// Encloses log(|F|/weight), with balls if `precision` is above 53 or binary64 lacks the range.
    /// Balls fail with [`Fault::NoRule`] once the budget is spent.
    pub(super) fn ln_quotient(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        precision: u32,
    ) -> Result<Interval, Failure> {
        Ok(self.enclose(cell, weight, precision)?.0)
    }

    fn enclose(
        &self,
        cell: &Cell,
        weight: Option<&Weight>,
        mut precision: u32,
    ) -> Result<(Interval, Vec<i32>), Failure> {
        if self.chart.may_lose_bits() {
            let lost = self.chart.lost_bits(self.depth(cell)).min(2048);
            if lost > MOST_LOST_BITS {
                precision += lost;
            }
        }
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
        Some(self.centred(cell, exponents)?.0)
    }

    /// The logarithm of the inverse of an analytic function whose modulus is the weight.
    fn ln_inverse_weight(
        &self,
        jets: &Centred,
        v: Jet,
        right: bool,
        (alpha, beta): (&Real, &Real),
    ) -> Result<Jet, Fault> {
        let times = |a: Jet, x: &Real| jets.mul(a, jets.constant(x));
        if self.map().has_theorem() {
            // v is z, and this is α·(log(1+z) − log z) + βz.
            let above = jets.call(Elementary::Log1p, v)?;
            let ratio = jets.add(above, jets.neg(jets.call(Elementary::Log, v)?))?;
            return jets.add(times(ratio, alpha)?, times(v, beta)?);
        }
        // v is y, and this is (α + β)·log(1 + e^(∓y)), plus βy on the right or −αy on the left.
        let (v, exponent) = if right {
            (v, beta)
        } else {
            (jets.neg(v), alpha)
        };
        let common = jets.call(Elementary::Log1p, jets.call(Elementary::Exp, jets.neg(v))?)?;
        let both = jets.add(times(common, alpha)?, times(common, beta)?)?;
        jets.add(both, times(v, exponent)?)
    }

    fn centred(&self, cell: &Cell, exponents: Option<(&Real, &Real)>) -> Option<(f64, Vec<i32>)> {
        self.budget.spend(4 * self.cost);
        let (map, c) = (self.map(), centre(cell));
        let (at_centre, image) = (map.image(&c), map.image(cell));
        let u = Jet {
            centre: map.outer_on_box(&at_centre),
            range: map.outer_on_box(&image),
            slope: map.slope_on_box(cell),
        };
        let t = Jet {
            centre: self.chart.on_box(&at_centre, &u.centre),
            range: self.chart.on_box(&image, &u.range),
            slope: u.slope.scale(&self.chart.unit().to_interval()),
        };
        let jets = Centred {
            offset: *cell - &c,
            t,
        };
        let known = self.skyline.borrow().at(cell.re.mid());
        let continued = Continued::new(&jets, &known);
        let value = self.expr.evaluate(&continued).ok();
        let mut quotient = value.filter(|_| t.range.is_finite())?;
        if let Some(exponents) = exponents {
            let y = Jet {
                centre: at_centre.y,
                range: image.y,
                slope: map.inner().slope_on_box(cell).unwrap_or(point(1.0, 0.0)),
            };
            let v = if map.has_theorem() { u } else { y };
            let exponent = self
                .ln_inverse_weight(&jets, v, image.right, exponents)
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
        Some((
            ln_size(&quotient.range).bounds().1.min(top),
            continued.quarters(),
        ))
    }

    /// Proves that the formula continues analytically from the axis to a cell that stands on it, by
    /// halving, with at most `limit` boxes. Each box comes after all those below it.
    pub(super) fn cover(&self, cell: Cell, limit: usize) -> Result<(), Obstacle> {
        self.cover_within(cell, limit, usize::MAX)
    }

    /// The same, with at most about `work` units of the budget.
    pub(super) fn cover_within(
        &self,
        cell: Cell,
        limit: usize,
        work: usize,
    ) -> Result<(), Obstacle> {
        let reserve = self.budget.left().saturating_sub(work);
        self.forget(cell.re);
        let (mut pending, mut count) = (vec![cell], 0);
        while let Some(cell) = pending.pop() {
            count += 1;
            let passed = self.enclose(&cell, None, 53).map(|(_, quarters)| quarters);
            let retried = |failure| {
                self.centred(&cell, None)
                    .map(|(_, quarters)| quarters)
                    .ok_or(failure)
            };
            match (passed.or_else(retried), halves(&cell)) {
                (Ok(quarters), _) => self.skyline.borrow_mut().set(cell.re, &quarters),
                (Err(_), Some(parts)) if count < limit && self.budget.left() > reserve => {
                    pending.extend(parts)
                }
                (Err(failure), parts) => {
                    let is_crowded = parts.is_some();
                    return Err(Obstacle {
                        cell,
                        failure,
                        is_crowded,
                    });
                }
            }
        }
        Ok(())
    }

    /// Drops what was covered above `x`.
    pub(super) fn forget(&self, x: Interval) {
        self.skyline.borrow_mut().set(x, &[]);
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
