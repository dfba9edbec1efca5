//! An approximant from a table of samples that another program computed.

mod drift;
mod entries;
mod identify;
mod narrow;
mod printing;
mod resolution;
mod table;
#[cfg(test)]
mod tests;

use std::f64::consts::{FRAC_2_PI, PI};
use std::io::Read;

use rug::float::Round;

use super::Approximant;
use crate::arith::{Ball, Enclosure, Mag, Real, decimal};
use crate::error::{Error, Result};
use crate::formula::ToReal;
use crate::rows::{Column, Reader};
use crate::theory::{Bound, Grid, Hypotheses, Tolerance, check_precision};
use entries::Entry;
pub use table::SampleRadii;
use table::Table;

/// A table of a function's values at the nodes of a [`Grid`], and the settings for making an
/// [`Approximant`] from it.
///
/// The table has the columns `t`, `value` and perhaps `radius`, in any form that
/// [`rows`](crate::rows) reads, and its rows may come in any order. `docs/samples.md` says how the
/// rounding of values and of nodes is accounted for.
///
/// ```
/// use certsinc::{Example, Grid, Map, Samples};
///
/// let hypotheses = Example::F2.hypotheses(Map::Log1p);
/// let grid = Grid::theorem(&hypotheses, 100)?;
/// let mut table = String::from("t,value\n");
/// for k in grid.indices() {
///     let t = grid.node(k, 64).midpoint().to_f64();
///     table += &format!("{t:e},{:.12e}\n", t.exp_m1().sqrt() * (-1.5 * t).exp());
/// }
/// let (f, radii) = Samples::read(table.as_bytes())?.build(hypotheses)?;
/// assert_eq!(f.grid().n(), Some(100));
/// assert!(radii.values < 1.1e-13);
/// assert!(f.eval(1.5)?.to_string().starts_with("[0.196667"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[must_use]
pub struct Samples {
    entries: Vec<Entry>,
    radius: Option<Result<Real>>,
    n: Option<u64>,
    grid: Option<Grid>,
    tolerance: Option<Result<Real>>,
    precision: Option<u32>,
    bound: Option<Bound>,
}

impl Samples {
    /// The columns of a table: t, the value, and perhaps its radius.
    pub const COLUMNS: [Column; 3] = [Column::T, Column::VALUE, entries::RADIUS];

    /// Reads the table.
    ///
    /// # Errors
    /// If it cannot be read, a cell is not a finite number, or it has over 2,000,000 rows.
    pub fn read(input: impl Read) -> Result<Self> {
        Self::from_rows(&mut Reader::new(input, &Self::COLUMNS)?)
    }

    /// Takes the rows of a reader that was made for [`Samples::COLUMNS`].
    ///
    /// # Errors
    /// As for [`Samples::read`].
    pub fn from_rows(rows: &mut Reader<impl Read>) -> Result<Self> {
        Ok(Self {
            entries: entries::read(rows)?,
            radius: None,
            n: None,
            grid: None,
            tolerance: None,
            precision: None,
            bound: None,
        })
    }

    /// Whether the table has a column of radii.
    pub fn has_radii(&self) -> bool {
        self.entries.iter().any(|entry| entry.radius.is_some())
    }

    /// Gives every value this radius, or that of its row if that is larger. With neither, a value
    /// is taken as right to one unit in the last place that its column shows, padding and binary32
    /// considered.
    pub fn radius(mut self, radius: impl ToReal) -> Self {
        self.radius = Some(radius.to_real());
        self
    }

    /// Requires the rows to be the theorem's grid for this n. By default they tell their grid.
    pub fn n(mut self, n: u64) -> Self {
        self.n = Some(n);
        self
    }

    /// Requires the rows to be this grid.
    pub fn grid(mut self, grid: Grid) -> Self {
        self.grid = Some(grid);
        self
    }

    /// Requires a radius of at most `tolerance` at every point, everything included.
    pub fn tolerance(mut self, tolerance: impl ToReal) -> Self {
        self.tolerance = Some(tolerance.to_real());
        self
    }

    /// Fixes the working precision.
    pub fn precision(mut self, bits: u32) -> Self {
        self.precision = Some(bits);
        self
    }

    /// The error bound: by default the theorem's if n is given, and otherwise the sharp one.
    pub fn bound(mut self, bound: Bound) -> Self {
        self.bound = Some(bound);
        self
    }

    /// Makes the approximant. The constants count as asserted, since they are applied to numbers
    /// whose origin is unknown.
    ///
    /// # Errors
    /// If a node is missing, repeated or foreign, a sample contradicts the constants, or the
    /// samples cannot meet the tolerance.
    pub fn build(mut self, hypotheses: Hypotheses) -> Result<(Approximant, SampleRadii)> {
        hypotheses.require_vanishing()?;
        if hypotheses.ends().is_some() || *hypotheses.scale() != 1.into() {
            return Err(Error::Invalid(
                "a table needs constants for f itself, with no scale and nothing taken out".into(),
            ));
        }
        let radius = self.radius.take().transpose()?.map(|x| given_radius(&x));
        let wanted = self.tolerance.take().transpose()?;
        let tolerance = wanted.as_ref().map(Tolerance::new).transpose()?;
        let precision = self.precision.map(check_precision).transpose()?;
        let default = self.n.map_or(Bound::Sharp, |_| Bound::Theorem);
        let bound = self.bound.unwrap_or(default);

        let table = Table::new(&self.entries, radius.transpose()?);
        let rows = table.positions(hypotheses.chart())?;
        let grid = match (self.grid.take(), self.n) {
            (Some(grid), _) => grid.require(&hypotheses).map(|()| grid)?,
            (None, Some(n)) => Grid::theorem(&hypotheses, n)?,
            (None, None) => identify::find_grid(&hypotheses, &rows, wanted.as_ref(), bound)?,
        };
        let order = identify::assign(&grid, &rows)?;
        let (samples, radii) = table.enclose(&hypotheses, &grid, &order)?;
        let plain = Approximant::from_samples(hypotheses, grid, samples, bound)?;
        if table.infers_radii() {
            check_smoothness(&plain)?;
        }
        if tolerance.is_none() && precision.is_none() {
            return Ok((plain, radii));
        }
        let error = Mag::of(&plain.bound());
        if let Some(tolerance) = tolerance {
            check_tolerance(tolerance, error, plain.samples())?;
        }
        let (hypotheses, grid) = (plain.hypotheses().clone(), plain.grid().clone());
        let samples = plain.samples().to_vec();
        let tuned = Approximant::assemble(hypotheses, grid, samples, error, precision, tolerance)?;
        Ok((tuned, radii))
    }
}

fn given_radius(radius: &Real) -> Result<Mag> {
    let ball = radius.to_ball(64);
    if ball.is_negative() {
        return Err(Error::out_of_range(
            "the samples' radius",
            radius,
            "at least 0",
        ));
    }
    Ok(ball.mag())
}

/// Refuses values that are too rough to be right to their digits. By Poisson's formula, the
/// alternating sum of true samples is about as small as the error of the method.
fn check_smoothness(approximant: &Approximant) -> Result<()> {
    let samples = approximant.samples();
    let start = Ball::around_zero(Mag::ZERO, approximant.precision() + 64);
    let alternating = samples.iter().fold(start, |sum, sample| sample - &sum);
    let (d, h) = (approximant.hypotheses().d(), approximant.grid().step());
    let factor = Mag::from_f64(PI * d.to_f64() / h.to_f64() + 8.0);
    if alternating.mig() <= Mag::of(&approximant.bound()) * factor {
        return Ok(());
    }
    let noise = alternating
        .mig()
        .over(Mag::from_f64((samples.len() as f64).sqrt()));
    Err(Error::Invalid(format!(
        "the values are rougher than their digits and the constants allow, by something like {} \
         each, so the file cannot tell their error; give it with --sample-error or in a column \
         `radius`, or correct the constants",
        decimal(&noise.to_float(), 1, Round::Up)
    )))
}

/// Refuses samples whose radii, with the error of the method, may exceed the tolerance.
fn check_tolerance(tolerance: Tolerance, error: Mag, samples: &[Ball]) -> Result<()> {
    // The radii r_k reach a value as Σ r_k·|S(k,h)(x)|. Here Σ S² ≤ 1, and Σ |S| is at most
    // (2/π)·(3 + log(count)). Each value is checked against the tolerance again.
    let radii = || samples.iter().map(Ball::rad);
    let squares = radii().fold(Mag::ZERO, |sum, r| sum + r * r);
    let lebesgue = Mag::from_f64(FRAC_2_PI * (3.0 + (samples.len() as f64).ln()));
    let spread = squares
        .sqrt()
        .min(radii().fold(Mag::ZERO, Mag::max) * lebesgue);
    if error + spread < tolerance.radius() {
        return Ok(());
    }
    let [error, spread] = [error, spread].map(|x| decimal(&x.to_float(), 3, Round::Up));
    Err(Error::Tolerance(format!(
        "the samples cannot meet the tolerance {tolerance}: the grid gives up to {error}, and \
         their radii up to {spread}; leave the tolerance out, or supply better samples"
    )))
}
