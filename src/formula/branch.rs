//! Putting one analytic branch in place of each piecewise function.

use super::{Expr, Node};
use crate::arith::Elementary::{self, Abs, Floor, Sign};
use crate::arith::Real;

impl Expr {
    /// Whether it holds a piecewise function.
    pub(crate) fn has_branches(&self) -> bool {
        let is_piecewise = |part: &Self| {
            matches!(
                part.node(),
                Node::Max(..) | Node::Call(Abs | Sign | Floor, _)
            )
        };
        self.find(&is_piecewise).is_some()
    }

    /// Whether it holds one that jumps.
    pub(crate) fn has_steps(&self) -> bool {
        let is_step = |part: &Self| matches!(part.node(), Node::Call(Sign | Floor, _));
        self.find(&is_step).is_some()
    }

    /// The formula with its branches put in, innermost first. `step` gives the one value that
    /// `Sign` or `Floor` of a subformula has on the set at hand, or `None` to leave the choice open.
    pub(crate) fn resolved<E>(
        &self,
        step: &mut impl FnMut(Elementary, &Self) -> Result<Option<Real>, E>,
    ) -> Result<Self, E> {
        if !self.has_branches() {
            return Ok(self.clone());
        }
        let whole = self.map_children(|child| child.resolved(step))?;
        let branch = match (self.node(), whole.node()) {
            (Node::Call(..), Node::Call(Abs, u)) => step(Sign, u)?.map(|sign| u * &sign.into()),
            (Node::Call(..), Node::Call(function @ (Sign | Floor), u)) => {
                step(*function, u)?.map(Self::from)
            }
            (Node::Max(..), Node::Max(a, b)) => {
                step(Sign, &(a - b))?.map(|sign| if sign.is_positive() { a } else { b }.clone())
            }
            _ => None,
        };
        Ok(branch.unwrap_or(whole))
    }
}
