//! What a formula adds to the hypothesis along the edge of the strip, for the sharp bound.

use std::cell::Cell as Shared;

use super::field::{Cell, Field};
use crate::arith::{Complex, Enclosure, Interval, Mag};
use crate::formula::Formula;
use crate::theory::{Hypotheses, Probe};

/// The boxes that one column may take, and that all columns may take together.
const COLUMN_BUDGET: usize = 48;
const TOTAL_BUDGET: usize = 12_000;

/// The scaled remainder of a formula, on boxes.
pub(crate) struct FormulaProbe {
    field: Field,
    budget: Shared<usize>,
}

impl FormulaProbe {
    pub(crate) fn new(formula: &Formula, hypotheses: &Hypotheses) -> Self {
        let expr = hypotheses.remainder(formula.expr());
        let budget = Shared::new(TOTAL_BUDGET * 16 / expr.size().max(16));
        Self {
            field: Field {
                expr,
                map: hypotheses.map(),
                scale: hypotheses.scale().clone(),
            },
            budget,
        }
    }
}

impl Probe for FormulaProbe {
    fn joins_axis(&self, x: Interval, d: f64) -> bool {
        let allowed = self.budget.get().min(COLUMN_BUDGET);
        let mut left = allowed;
        let joined = allowed > 0
            && self
                .field
                .cover(Complex::new(x, Interval::between(0.0, d)), &mut left)
                .is_ok();
        self.budget.set(self.budget.get() - (allowed - left));
        joined
    }

    fn size(&self, zeta: &Cell) -> Mag {
        let ln_size = self.field.ln_quotient(zeta, None, 53);
        ln_size.map_or(Mag::INFINITY, |x| {
            Mag::exp(Interval::between(f64::NEG_INFINITY, x.bounds().1))
        })
    }
}
