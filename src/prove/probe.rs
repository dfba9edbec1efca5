//! What a formula adds to the hypothesis along the edge of the strip, for the sharp bound.

use std::cell::RefCell;
use std::rc::Rc;

use super::boxes::Boxes;
use super::field::{Cell, Field};
use super::sheets::Skyline;
use crate::arith::{Complex, Enclosure, Interval, Mag};
use crate::formula::{Expr, Formula};
use crate::tail::Budget;
use crate::theory::{Hypotheses, Probe};

/// The boxes that one column may take.
const COLUMN_LIMIT: usize = 48;
/// The work after which the hypothesis alone must do.
const WORK: usize = 2_000_000;

/// The scaled remainder of a formula, on boxes.
pub(crate) struct FormulaProbe<'a> {
    remainder: Expr,
    hypotheses: &'a Hypotheses,
    budget: Budget,
    skyline: Rc<RefCell<Skyline>>,
}

impl<'a> FormulaProbe<'a> {
    pub(crate) fn new(formula: &Formula, hypotheses: &'a Hypotheses) -> Self {
        Self {
            remainder: hypotheses.remainder(formula.expr()),
            hypotheses,
            budget: Budget::new(WORK),
            skyline: Rc::default(),
        }
    }

    fn field(&self) -> Option<Field<'_>> {
        let field = Field::new(&self.remainder, self.hypotheses.chart(), &self.budget)
            .sharing(self.skyline.clone());
        (!self.budget.is_spent()).then_some(field)
    }
}

impl Probe for FormulaProbe<'_> {
    fn joins_axis(&self, x: Interval, d: f64) -> bool {
        let column = Complex::new(x, Interval::between(0.0, d));
        self.field()
            .is_some_and(|field| field.cover(column, COLUMN_LIMIT).is_ok())
    }

    fn size(&self, zeta: &Cell) -> Mag {
        let ln_size = self
            .field()
            .and_then(|field| field.ln_quotient(zeta, None, 53).ok());
        ln_size.map_or(Mag::INFINITY, |x| Mag::exp(Interval::point(x.bounds().1)))
    }
}

/// Encloses the principal value of a formula on a box of t, if that is analytic there.
pub(crate) fn range_on<E: Enclosure>(f: &Expr, t: Complex<E>) -> Option<Complex<E>> {
    f.evaluate(&Boxes(t)).ok()
}
