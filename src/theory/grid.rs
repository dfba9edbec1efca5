//! The nodes kh, for −M ≤ k ≤ N.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use rug::Rational;

use super::chart::{Chart, Locus};
use super::domain::Domain;
use super::hypotheses::Hypotheses;
use super::map::{Inner, Map};
use crate::arith::{Ball, Elementary, Enclosure, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::ToReal;

/// The most nodes that a grid may have on either side of 0.
pub(crate) const MOST_NODES: u64 = 100_000_000;

/// The points at which a function is sampled: map(kh) for −M ≤ k ≤ N, moved onto the interval.
///
/// ```
/// use certsinc::{Example, Grid, Map};
///
/// let grid = Grid::theorem(&Example::F2.hypotheses(Map::Log1p), 53)?;
/// assert_eq!((grid.left(), grid.right(), grid.samples()), (53, 27, 81));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    chart: Chart,
    n: Option<u64>,
    left: u64,
    right: u64,
    step: Real,
}

pub(crate) fn too_many_nodes() -> Error {
    Error::Limit(format!(
        "the grid would have more than {MOST_NODES} nodes on one side; ask for fewer digits or a smaller n"
    ))
}

/// Refuses a map that the paper's theorem does not cover.
pub(crate) fn require_theorem(map: Map) -> Result<()> {
    if map.has_theorem() {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "the paper's theorem and its n are for the maps log1p and asinh, not {map}; ask for a \
         tolerance, or give h, M and N"
    )))
}

impl Grid {
    /// A grid given outright: the step `h` in the map's own variable, with scale 1, and the nodes
    /// from −`left` to `right`.
    ///
    /// # Errors
    /// If the map does not serve the interval, h is not between 10⁻³⁰ and 10³⁰, or a side has more
    /// than 10⁸ nodes.
    pub fn new(map: Map, domain: &Domain, h: impl ToReal, left: u64, right: u64) -> Result<Self> {
        let (chart, step) = (Chart::new(map, domain)?, h.to_real()?);
        if !step.is_positive() || !(1e-30..=1e30).contains(&step.to_f64()) {
            return Err(Error::out_of_range("h", step, "between 1e-30 and 1e30"));
        }
        Self::on(chart, step, left, right)
    }

    /// The grid that the literature ties to a number n. Under a single-exponential map it is laid
    /// out as the [`theorem`](Self::theorem)'s. Under a double-exponential one, with μ = min(α, β),
    /// h = log(2πdn/(λμ))/n, M = n − ⌊log(α/μ)/h⌋ and N = n − ⌊log(β/μ)/h⌋, where the first
    /// logarithm is at least log 2, and M and N at least 0.
    ///
    /// # Errors
    /// If `n` is 0 or above 10⁸, or an exponent is not above 0.
    pub fn customary(hypotheses: &Hypotheses, n: u64) -> Result<Self> {
        hypotheses.require_vanishing()?;
        if n == 0 {
            return Err(Error::out_of_range("n", n, "at least 1"));
        }
        let (alpha, beta) = (hypotheses.alpha(), hypotheses.beta());
        let mu = if alpha.compare(beta) == Some(Ordering::Greater) {
            beta
        } else {
            alpha
        };
        let (count, d) = (Real::from(Rational::from(n)), hypotheses.d());
        let layout = || match hypotheses.map().inner() {
            Inner::Single => {
                let reach = |rate: &Real| (&mu.over(rate)? * &count).ceiling()?.to_u64();
                let square = (&Real::pi() * d).over(&(mu * &count))?;
                Some((square.call(Elementary::Sqrt)?, reach(alpha)?, reach(beta)?))
            }
            Inner::Double(part) => {
                let growth = (&(d * &count) * &Real::from_f64(2.0 / part)?).over(mu)?;
                let growth = Some(growth)
                    .filter(|x| x.to_f64() > 2.0)
                    .unwrap_or(2.into());
                let step = growth.call(Elementary::Log)?.over(&count)?;
                let reach = |rate: &Real| {
                    let spare = (rate.to_f64() / mu.to_f64()).ln() / step.to_f64();
                    n.saturating_sub(spare as u64)
                };
                Some((step.clone(), reach(alpha), reach(beta)))
            }
        };
        let (step, left, right) = layout().ok_or_else(too_many_nodes)?;
        Ok(Self {
            n: Some(n),
            ..Self::with_step(hypotheses, step, left, right)?
        })
    }

    /// The theorem's grid: with μ = min(α, β), h = √(πd/(μn)), M = ⌈μn/α⌉ and N = ⌈μn/β⌉.
    ///
    /// # Errors
    /// If `n` is 0 or above 10⁸, α ≤ 0, or the map is not one of the paper's.
    pub fn theorem(hypotheses: &Hypotheses, n: u64) -> Result<Self> {
        require_theorem(hypotheses.map())?;
        Self::customary(hypotheses, n)
    }

    /// Any grid on the chart of the hypotheses, for a step h > 0.
    pub(crate) fn with_step(
        hypotheses: &Hypotheses,
        step: Real,
        left: u64,
        right: u64,
    ) -> Result<Self> {
        Self::on(hypotheses.chart().clone(), step, left, right)
    }

    fn on(chart: Chart, step: Real, left: u64, right: u64) -> Result<Self> {
        if left.max(right) > MOST_NODES {
            return Err(too_many_nodes());
        }
        Ok(Self {
            chart,
            n: None,
            left,
            right,
            step,
        })
    }

    /// The map.
    pub fn map(&self) -> Map {
        self.chart.map()
    }

    /// The interval.
    pub fn domain(&self) -> &Domain {
        self.chart.domain()
    }

    /// The n that fixed it, or `None` for a grid that was planned freely or given outright.
    pub fn n(&self) -> Option<u64> {
        self.n
    }

    /// M, the number of nodes with k < 0.
    pub fn left(&self) -> u64 {
        self.left
    }

    /// N, the number of nodes with k > 0.
    pub fn right(&self) -> u64 {
        self.right
    }

    /// The step h.
    pub fn step(&self) -> &Real {
        &self.step
    }

    /// M + N + 1.
    pub fn samples(&self) -> usize {
        (self.left + self.right + 1) as usize
    }

    /// −M…N.
    pub fn indices(&self) -> RangeInclusive<i64> {
        -(self.left as i64)..=self.right as i64
    }

    /// Encloses the node t with index `k`. Near a finite end it has as many more bits as its
    /// distance from that end needs.
    pub fn node(&self, k: i64, precision: u32) -> Ball {
        self.locus(k, precision).t
    }

    /// Encloses the t at which x is `s` steps.
    pub fn point(&self, s: &Ball) -> Ball {
        self.chart.at(&(self.step.to_ball(s.precision()) * s)).t
    }

    /// Encloses x/h at the point `t`, which is k at the node with index k.
    pub fn position(&self, t: &Ball) -> Ball {
        self.position_of(&self.chart.locate(t.clone()))
    }

    pub(crate) fn position_of<E: Enclosure>(&self, locus: &Locus) -> E {
        let x: E = self.chart.x_of(locus);
        let step = self.step.to::<E>(x.precision());
        x / step
    }

    /// Encloses kh.
    pub(crate) fn x(&self, k: i64, precision: u32) -> Ball {
        self.step.to_ball(precision) * Ball::rounded(k, precision)
    }

    pub(crate) fn locus(&self, k: i64, precision: u32) -> Locus {
        self.chart.at(&self.x(k, precision))
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    /// At least map′(kh).
    pub(crate) fn slope_bound(&self, k: i64) -> Mag {
        let (x, map) = (self.step.to_interval() * k as f64, self.map());
        let gain = map.facts().slope_rates[usize::from(k > 0)];
        let ln_outer = map.inner().apply(&x).abs() * f64::from(-gain);
        Mag::exp(ln_outer + map.inner().slope(&x).ln())
    }

    /// Refuses hypotheses for another map, interval or scale.
    pub(crate) fn require(&self, hypotheses: &Hypotheses) -> Result<()> {
        if self.chart == *hypotheses.chart() {
            return Ok(());
        }
        Err(Error::Invalid(
            "the grid was made for another map or scale; make it from these hypotheses".to_owned(),
        ))
    }
}
