//! Tables: a certified value from one look-up and one polynomial.

mod fit;
mod plan;
mod rows;
mod span;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rug::Float;
use rug::float::Round;

use super::memory::Memory;
use super::{Approximant, Point, Value};
use crate::arith::polynomial::Packed;
use crate::arith::{Enclosure, Interval, Mag};
use crate::error::{Error, Result};
use fit::Fitted;
use plan::Budget;
use rows::Rows;

/// Piecewise polynomials that enclose f on a range of t, made by [`Approximant::table`].
///
/// A value costs the same however many samples there are. Outside the range it comes from the
/// approximant's sum.
///
/// ```
/// use certsinc::{Approximant, Example, Interval};
///
/// let f2 = Approximant::builder(&Example::F2).digits(12).room_for_table().build()?;
/// let table = f2.table(0.001..=16.0)?;
/// assert!(table.eval("1.5")?.to_string().starts_with("[0.19666741425"));
///
/// let points = [0.5, 1.5, 7.25];
/// let mut values = [Interval::from(0.0); 3];
/// table.eval_slice(&points, &mut values)?;
/// assert!(values.iter().all(|y| y.hi() - y.lo() <= 2e-12));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    approximant: Approximant,
    rows: Rows,
    pieces: Vec<Piece>,
    precision: u32,
    /// At least the radius at every exact point.
    radius: Mag,
}

#[derive(Clone, Debug)]
struct Piece {
    polynomial: Packed,
    /// At least the polynomial's derivative in the span's own variable.
    slope: Mag,
    /// Whether the hypothesis alone may say more than the polynomial somewhere on the piece.
    faint: bool,
}

fn check_memory(memory: Memory, bytes: f64) -> Result<()> {
    memory.check(
        bytes,
        "the table",
        "tabulate a shorter range, or ask for fewer digits",
    )
}

/// The part of `range` that normal binary64 numbers fill.
fn normal_part(range: &RangeInclusive<f64>) -> Result<[f64; 2]> {
    let (lo, hi) = (*range.start(), *range.end());
    if !(0.0 <= lo && lo <= hi && lo.is_finite()) {
        let shown = format!("{lo:e}..={hi:e}");
        return Err(Error::out_of_range(
            "the range",
            shown,
            "a..=b with 0 ≤ a ≤ b",
        ));
    }
    Ok([lo, hi].map(|t| t.clamp(f64::MIN_POSITIVE, f64::MAX)))
}

impl Approximant {
    /// Tabulates f on `range`, from the samples and the hypotheses alone.
    ///
    /// The table keeps the tolerance, for which [`room_for_table`](super::Builder::room_for_table)
    /// leaves room. Without a tolerance, its radii are about five times the approximant's.
    /// The range may start at 0 and end at ∞; it is cut to the normal binary64 numbers.
    ///
    /// # Errors
    /// If the range is empty or reaches below 0, the tolerance leaves no room, or the memory limit
    /// would be passed.
    pub fn table(&self, range: RangeInclusive<f64>) -> Result<Table> {
        let (range, budget) = (normal_part(&range)?, Budget::new(self)?);
        let plan = plan::plan(self.hypotheses(), &budget, range, self.memory())?;
        let wide = fit::fit(self, &budget, &plan)?;
        let short = fit::shorten(wide, &budget, range, self.memory())?;
        let pieces: Vec<Piece> = short
            .par_iter()
            .map(|piece| Piece::new(self, piece))
            .collect();
        let precision = self.precision().max(64);
        let radius = |((_, polynomial), piece): (&Fitted, &Piece)| {
            let size = polynomial.sizes().sum::<Mag>() + piece.polynomial.error();
            piece.polynomial.error() + size.scaled(-i64::from(precision))
        };
        let radius = short
            .iter()
            .zip(&pieces)
            .map(radius)
            .fold(Mag::ZERO, Mag::max);
        if let Some(tolerance) = self.tolerance().filter(|limit| radius > limit.radius()) {
            return Err(Error::Tolerance(format!(
                "the table misses the tolerance {tolerance}; build the approximant with \
                 room_for_table(), and let the precision be chosen"
            )));
        }
        Ok(Table {
            approximant: self.clone(),
            rows: Rows::new(&short, range),
            pieces,
            precision,
            radius,
        })
    }
}

impl Piece {
    fn new(approximant: &Approximant, (span, polynomial): &Fitted) -> Self {
        let (hypotheses, packed) = (approximant.hypotheses(), polynomial.packed());
        let allowed = hypotheses.envelope(&hypotheses.unscaled(&span.to_ball(53)));
        let size: Mag = polynomial.sizes().take(1).sum();
        Self {
            faint: allowed.min(size) <= packed.error().scaled(8),
            slope: polynomial.slope(),
            polynomial: packed,
        }
    }
}

impl Table {
    /// The approximant that it was made from, with the hypotheses that all values rest on.
    pub fn approximant(&self) -> &Approximant {
        &self.approximant
    }

    /// The points that the polynomials cover.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.rows.range[0]..=self.rows.range[1]
    }

    /// At least the radius that [`eval`](Self::eval) gives at any binary64 number in the range.
    pub fn radius(&self) -> Float {
        self.radius.to_float()
    }

    /// The memory that it takes beside its approximant, in bytes.
    pub fn bytes(&self) -> usize {
        let limbs = self.pieces.iter().map(|piece| piece.polynomial.bytes());
        self.rows.bytes() + size_of_val(&*self.pieces) + limbs.sum::<usize>()
    }

    /// Encloses f(t). A point outside the range, or an interval that no single piece holds, gets
    /// the approximant's value, which alone has a [`sum`](Value::sum).
    ///
    /// # Errors
    /// As [`Approximant::eval`].
    pub fn eval(&self, t: impl Point) -> Result<Value> {
        self.look_up(&t)?
            .map_or_else(|| self.approximant.eval(t), Ok)
    }

    /// As [`eval`](Self::eval) at each point, on all cores. The points outside the range form one
    /// batch for the approximant.
    ///
    /// # Errors
    /// That of the first point that fails.
    pub fn eval_many<P: Point>(&self, points: &[P]) -> Result<Vec<Value>> {
        let found = |t: &P| self.look_up(t).ok().flatten();
        let found: Vec<Option<Value>> = points.par_iter().map(found).collect();
        let missing = points
            .iter()
            .zip(&found)
            .filter(|(_, value)| value.is_none());
        let missing: Vec<&P> = missing.map(|(t, _)| t).collect();
        let mut others = self.approximant.eval_many(&missing)?.into_iter();
        let values = found
            .into_iter()
            .map(|value| value.or_else(|| others.next()));
        Ok(values.flatten().collect())
    }

    /// Encloses f at each of the `points`, in binary64 and on one thread. It allocates nothing
    /// unless a point lies outside the range.
    ///
    /// Each radius meets the tolerance where binary64 can: rounding takes a few units in the last
    /// place of the largest sample.
    ///
    /// # Errors
    /// If the lengths differ, or a point is negative or not a number.
    pub fn eval_slice(&self, points: &[f64], values: &mut [Interval]) -> Result<()> {
        if points.len() != values.len() {
            let (points, values) = (points.len(), values.len());
            return Err(Error::Invalid(format!(
                "there are {points} points and {values} places for values; give one for each"
            )));
        }
        if !self.rows.eval(points, values) {
            let missing = points
                .iter()
                .zip(values)
                .filter(|(_, y)| y.is_indeterminate());
            for (t, value) in missing {
                *value = self.eval(t)?.to_interval();
            }
        }
        Ok(())
    }

    /// The value from a polynomial, if one covers the point and meets the tolerance.
    fn look_up(&self, point: &impl Point) -> Result<Option<Value>> {
        let t = point.enclose(self.precision)?;
        let Some((index, span)) = self.rows.find(t.midpoint().to_f64_round(Round::Zero)) else {
            return Ok(None);
        };
        let piece = &self.pieces[index];
        // Both steps are exact: the difference has fewer bits than t.
        let x =
            Float::with_val(t.precision(), t.midpoint() >> span.log_radius() as i32) - span.odd();
        let shift = t.rad().scaled(-span.log_radius());
        if Mag::of(&x) + shift > Mag::ONE {
            return Ok(None);
        }
        let value = piece.polynomial.at(&x, self.precision);
        let mut enclosure = value.widened(piece.slope * shift);
        if piece.faint {
            enclosure = self.approximant.narrowed(&t, enclosure)?;
        }
        let value = self.approximant.value(enclosure, None);
        Ok(Some(value).filter(|value| self.approximant.is_narrow(point, value)))
    }
}
