//! Values to a relative tolerance, from approximants with ever smaller absolute ones.

use rayon::prelude::*;
use rug::float::Round;

use super::approximant::Approximant;
use super::builder::Builder;
use super::point::Point;
use super::value::Value;
use crate::arith::{Ball, Mag, decimal};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::{Formula, ToReal};
use crate::theory::Tolerance;

/// The bits below the relative tolerance at which a value that may be 0 is looked for, in turn.
const DEPTHS: [i64; 3] = [64, 256, 1024];

/// About |f(t)|, if the formula itself can tell that from 0. It only guides.
fn rough_size(formula: &Formula, t: &impl Point) -> Option<Mag> {
    [128, 1024, 8192].into_iter().find_map(|bits| {
        let value = formula.eval(&t.enclose(bits).ok()?);
        (value.rad().scaled(4) < value.mig()).then(|| value.mig())
    })
}

impl Builder<'_> {
    /// Builds an approximant whose radius at each of the `points` is at most `relative` times |f|
    /// there, and gives those values. If an absolute tolerance is set too, a value may meet either.
    ///
    /// Unless a map or a constant is given, it uses the cheapest map. The approximant's own
    /// tolerance is absolute, and is as small as the least value needs.
    ///
    /// ```
    /// use certsinc::{Approximant, Formula};
    ///
    /// let f = Formula::parse("sqrt(t)*exp(-t)")?;
    /// let (_, values) = Approximant::builder(&f).build_relative("1e-10", &[1, 100])?;
    /// assert!(values[1].enclosure().radius() < 1e-10 * 3.7e-43);
    /// # Ok::<(), certsinc::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`build`](Self::build) and [`Approximant::eval`]. [`Error::Tolerance`] gives the best
    /// enclosure at a point where the tolerance cannot be met, as where f is 0.
    pub fn build_relative<P: Point>(
        mut self,
        relative: impl ToReal,
        points: &[P],
    ) -> Result<(Approximant, Vec<Value>)> {
        let (relative, absolute) = (
            Tolerance::new(&relative.to_real()?)?,
            self.settings.tolerance,
        );
        self.settings.check()?;
        if self.settings.hypotheses.is_none()
            && self.settings.setup.may_roam(&self.settings.usage())
        {
            self.settings.setup = self.settings.setup.cheapest_map();
        }
        // Part of the tolerance is left for printing.
        let ratio = relative.for_method().min(Mag::ONE);
        let least = absolute.map_or(Mag::ZERO, Tolerance::radius);
        let meets = |x: &Ball| x.rad() <= least || x.rad().over(ratio) <= x.mig();
        let sizes: Vec<Option<Mag>> = match self.settings.function.formula() {
            Some(formula) => points.par_iter().map(|t| rough_size(formula, t)).collect(),
            None => vec![None; points.len()],
        };
        let needed = |size: Mag| (size * ratio).scaled(-1);
        // The first round is modest, so that a failure has an enclosure to show.
        let smallest = sizes.iter().flatten().copied().reduce(Mag::min);
        let mut radius = needed(smallest.unwrap_or(Mag::ONE).max(Mag::pow2(-64)));
        let (mut depths, mut miss) = (DEPTHS.into_iter(), None);
        loop {
            let is_fixed = self.settings.fixes_the_grid();
            let round = Tolerance::of(radius.max(least)).and_then(|tolerance| {
                self.settings.tolerance = Some(tolerance).filter(|_| !is_fixed);
                let approximant = self.built()?;
                Ok((approximant.eval_many(points)?, approximant))
            });
            let (values, approximant) = match (round, miss) {
                (Err(error), Some(miss)) if error.kind() == ErrorKind::Undecided => {
                    return Err(Error::Tolerance(format!("{miss}, and {error}")));
                }
                (round, _) => round?,
            };
            let missed = || (0..points.len()).filter(|i| !meets(values[*i].enclosure()));
            let Some(first) = missed().next() else {
                return Ok((approximant, values));
            };
            let size =
                |i: usize| sizes[i].or(Some(values[i].enclosure().mig()).filter(|x| !x.is_zero()));
            let unknown = missed().find(|i| size(*i).is_none());
            let worst = unknown.unwrap_or(first);
            let text = format!(
                "the relative tolerance {relative} is not met at {} = {}, where the best enclosure is {}",
                approximant.hypotheses().variable(),
                decimal(points[worst].enclose(96)?.midpoint(), 20, Round::Nearest),
                values[worst]
            );
            let next = missed()
                .filter_map(size)
                .map(needed)
                .fold(radius.scaled(-1), Mag::min);
            radius = match (is_fixed, unknown, depths.next()) {
                (true, ..) => return Err(Error::Tolerance(format!("{text}; use a finer grid"))),
                (_, _, None) => {
                    let advice = "where f may be 0, give an absolute tolerance too";
                    return Err(Error::Tolerance(format!("{text}; {advice}")));
                }
                (_, Some(_), Some(depth)) => next.min(ratio.scaled(-depth)),
                _ => next,
            };
            miss = Some(text);
        }
    }
}
