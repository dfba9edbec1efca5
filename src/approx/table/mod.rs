//! Tables: a certified value from one look-up and one polynomial.

mod fit;
mod plan;
mod rows;
mod span;
mod stretch;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rug::Float;
use rug::float::Round;

use super::{Approximant, Point, Value};
use crate::arith::polynomial::Packed;
use crate::arith::{Enclosure, Interval, Mag};
use crate::error::{Error, Result};
pub(crate) use fit::{chebyshev_points, interpolate, whole};
use plan::Budget;
use rows::Rows;
pub(crate) use rows::{Row, TERMS};
use span::Fitted;
use stretch::{Stretch, stretches};

/// The points of a slice that are sorted into stretches at a time.
const BLOCK: usize = 256;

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
    /// In ascending order. There is at least one.
    parts: Vec<Part>,
    precision: u32,
    /// At least the radius at every exact point.
    radius: Mag,
}

/// The polynomials of one stretch, as functions of its distance s.
#[derive(Clone, Debug)]
struct Part {
    stretch: Stretch,
    rows: Rows,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
struct Piece {
    polynomial: Packed,
    /// At least the polynomial's derivative in the span's own variable.
    slope: Mag,
    /// Whether the hypothesis alone may say more than the polynomial somewhere on the piece.
    faint: bool,
}

impl Approximant {
    /// Tabulates f on `range`, from the samples and the hypotheses alone.
    ///
    /// The table keeps the tolerance, for which [`room_for_table`](super::Builder::room_for_table)
    /// leaves room. Without a tolerance, its radii are about five times the approximant's.
    /// The range may be the whole interval; it is cut to the normal binary64 numbers inside that.
    /// Around a 0 inside the interval, the sum serves below 10⁻¹⁸ of the range.
    ///
    /// # Errors
    /// If the range is empty or leaves the interval, the tolerance leaves no room, or the memory limit
    /// would be passed.
    pub fn table(&self, range: RangeInclusive<f64>) -> Result<Table> {
        let stretches = stretches(self.hypotheses().chart(), *range.start(), *range.end())?;
        let (budget, precision) = (Budget::new(self)?, self.precision().max(64));
        let (mut parts, mut radius, mut memory) = (Vec::new(), Mag::ZERO, self.memory());
        for stretch in stretches {
            let plan = plan::plan(self.hypotheses(), &budget, stretch, memory)?;
            let wide = fit::fit(self, &budget, stretch, &plan)?;
            let short = fit::shorten(wide, &budget, stretch.range(), memory)?;
            let piece = |piece| Piece::new(self, stretch, piece);
            let pieces: Vec<Piece> = short.par_iter().map(piece).collect();
            let own = |((_, polynomial), piece): (&Fitted, &Piece)| {
                let size = polynomial.sizes().sum::<Mag>() + piece.polynomial.error();
                piece.polynomial.error() + size.scaled(-i64::from(precision))
            };
            radius = short.iter().zip(&pieces).map(own).fold(radius, Mag::max);
            let rows = Rows::new(&short, stretch.range());
            let part = Part {
                stretch,
                rows,
                pieces,
            };
            memory.0 = memory.0.saturating_sub(part.bytes() as u64);
            parts.push(part);
        }
        if let Some(tolerance) = self.tolerance().filter(|limit| radius > limit.radius()) {
            return Err(Error::Tolerance(format!(
                "the table misses the tolerance {tolerance}; build the approximant with \
                 room_for_table(), and let the precision be chosen"
            )));
        }
        Ok(Table {
            approximant: self.clone(),
            parts,
            precision,
            radius,
        })
    }
}

impl Part {
    fn bytes(&self) -> usize {
        let limbs = self.pieces.iter().map(|piece| piece.polynomial.bytes());
        self.rows.bytes() + size_of_val(&*self.pieces) + limbs.sum::<usize>()
    }
}

impl Piece {
    fn new(approximant: &Approximant, stretch: Stretch, (span, polynomial): &Fitted) -> Self {
        let (hypotheses, packed) = (approximant.hypotheses(), polynomial.packed());
        let allowed = hypotheses.allowed_at(&stretch.at(span.to_ball(53)));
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
        self.parts[0].stretch.points[0]..=self.parts[self.parts.len() - 1].stretch.points[1]
    }

    /// At least the radius that [`eval`](Self::eval) gives at any binary64 number in the range.
    pub fn radius(&self) -> Float {
        self.radius.to_float()
    }

    /// The memory that it takes beside its approximant, in bytes.
    pub fn bytes(&self) -> usize {
        self.parts.iter().map(Part::bytes).sum()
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
    /// If the lengths differ, or a point is outside the interval or not a number.
    pub fn eval_slice(&self, points: &[f64], values: &mut [Interval]) -> Result<()> {
        if points.len() != values.len() {
            let (points, values) = (points.len(), values.len());
            return Err(Error::Invalid(format!(
                "there are {points} points and {values} places for values; give one for each"
            )));
        }
        if !self.eval_rows(points, values) {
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

    /// Encloses f at each point, or leaves an indeterminate interval. Returns whether it left none.
    fn eval_rows(&self, points: &[f64], values: &mut [Interval]) -> bool {
        if let [Part { stretch, rows, .. }] = &self.parts[..]
            && (stretch.anchor, stretch.sign) == (0.0, 1.0)
        {
            return rows.eval(points, values);
        }
        let (mut distances, mut places) = ([0.0; BLOCK], [0; BLOCK]);
        let mut found = [Interval::INDETERMINATE; BLOCK];
        for (points, values) in points.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
            values.fill(Interval::INDETERMINATE);
            for Part { stretch, rows, .. } in &self.parts {
                let mut count = 0;
                for (place, t) in points.iter().enumerate() {
                    (distances[count], places[count]) = (stretch.distance(*t), place);
                    count += usize::from(!distances[count].is_nan());
                }
                rows.eval(&distances[..count], &mut found[..count]);
                for (place, value) in places[..count].iter().zip(&found) {
                    values[*place] = *value;
                }
            }
        }
        !values.iter().any(Interval::is_indeterminate)
    }

    /// The value from a polynomial, if one covers the point and meets the tolerance.
    fn look_up(&self, point: &impl Point) -> Result<Option<Value>> {
        // A distance from an anchor other than 0 may be 2⁻⁵³ of the point.
        let spare = if self.approximant.hypotheses().chart().may_lose_bits() {
            64
        } else {
            0
        };
        let t = point.enclose(self.precision + spare)?;
        let near = t.midpoint().to_f64_round(Round::Zero);
        let Some(part) = self
            .parts
            .iter()
            .find(|part| !part.stretch.distance(near).is_nan())
        else {
            return Ok(None);
        };
        let s = part.stretch.distance_of(&t);
        let Some((index, span)) = part.rows.find(s.midpoint().to_f64_round(Round::Zero)) else {
            return Ok(None);
        };
        let piece = &part.pieces[index];
        // Both steps are exact: the difference has fewer bits than s.
        let x =
            Float::with_val(s.precision(), s.midpoint() >> span.log_radius() as i32) - span.odd();
        let shift = s.rad().scaled(-span.log_radius());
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
