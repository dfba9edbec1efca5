//! Choosing a grid for a tolerance, and bounding the error of a given one.

use std::fmt;

use super::grid::{Grid, require_theorem, too_many_nodes};
use super::hypotheses::{Hypotheses, Purpose};
use super::strip::Strip;
use super::tolerance::Tolerance;
use super::truncation::{Sizes, Truncation};
use crate::arith::Mag;
use crate::error::{Error, Result};
use crate::formula::ToReal;

/// Which error bound an approximant carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// The paper's C√n·e^(−√(πdμn)), on the paper's grid.
    Theorem,
    /// The same two error terms, computed for this function and for any grid.
    Sharp,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Theorem => "theorem",
            Self::Sharp => "sharp",
        })
    }
}

/// The step for which the discretization takes half of `target`, as a grid with no nodes yet.
pub(crate) fn plan_step(hypotheses: &Hypotheses, strip: &Strip, target: Mag) -> Result<Grid> {
    let step = strip
        .step_for(target.scaled(-1))
        .ok_or_else(too_many_nodes)?;
    Grid::with_step(hypotheses, step, 0, 0)
}

/// The shortest grid with the step of `bare` whose error is about `target` or less, and that error.
pub(crate) fn plan_reach(
    hypotheses: &Hypotheses,
    strip: &Strip,
    bare: &Grid,
    target: Mag,
    sizes: Option<Sizes>,
) -> Result<(Grid, Mag)> {
    let discretization = strip.error(bare.step());
    let truncation = Truncation::new(hypotheses, strip.purpose, bare.step(), sizes);
    let (left, right, omitted) = truncation.plan(target.sub_lower(discretization))?;
    Ok((
        Grid::with_step(hypotheses, bare.step().clone(), left, right)?,
        discretization + omitted,
    ))
}

impl Grid {
    /// The grid that meets `tolerance` with the fewest samples that the constants alone allow.
    /// Under the sharp bound, a quarter of it is left for the samples' own radii. The same inputs
    /// give the same grid.
    ///
    /// # Errors
    /// If the tolerance is not positive, α ≤ 0, or the grid would pass 10⁸ nodes on a side.
    pub fn plan(hypotheses: &Hypotheses, tolerance: impl ToReal, bound: Bound) -> Result<Self> {
        hypotheses.require_vanishing()?;
        let tolerance = Tolerance::new(&tolerance.to_real()?)?;
        if bound == Bound::Theorem {
            return Self::theorem(hypotheses, hypotheses.least_n(tolerance.for_method())?);
        }
        let target = tolerance.radius().sub_lower(tolerance.radius().scaled(-2));
        let strip = Strip::measure(hypotheses, Purpose::Values, None);
        let bare = plan_step(hypotheses, &strip, target)?;
        Ok(plan_reach(hypotheses, &strip, &bare, target, None)?.0)
    }

    /// The theorem's bound, if this is the theorem's grid for the hypotheses.
    pub(crate) fn theorem_error(&self, hypotheses: &Hypotheses) -> Result<Mag> {
        require_theorem(self.map())?;
        match self.n() {
            Some(n) if Self::theorem(hypotheses, n)? == *self => Ok(hypotheses.theorem_bound(n)?.mag()),
            _ => Err(Error::Invalid(
                "the theorem's bound holds only on the theorem's grid for these constants; use the sharp bound".to_owned(),
            )),
        }
    }

    /// The sharp bound on the error of the sum. For values it is never above the theorem's.
    pub(crate) fn sharp_error(
        &self,
        hypotheses: &Hypotheses,
        strip: &Strip,
        sizes: Option<Sizes>,
    ) -> Result<Mag> {
        let truncation = Truncation::new(hypotheses, strip.purpose, self.step(), sizes);
        let sharp = strip.error(self.step()) + truncation.error(self.left(), self.right())?;
        let theorem = self.theorem_error(hypotheses).ok();
        Ok(theorem
            .filter(|_| strip.purpose == Purpose::Values)
            .map_or(sharp, |theorem| sharp.min(theorem)))
    }
}
