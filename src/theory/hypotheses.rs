//! The constants of the theorem, and what they rest on.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::chart::{Chart, Locus};
use super::domain::Domain;
use super::ends::Ends;
use super::map::Map;
use super::weight::Weight;
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, ToReal};

/// α, β and d lie between the inverse of this and this, so that binary64 can guide choices.
const EXTREME: f64 = 1e30;

/// What a set of constants rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The paper proves them.
    Published,
    /// The prover proved them.
    Proved,
    /// They are the user's word, so every result is conditional.
    Asserted,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Published => "published",
            Self::Proved => "proved",
            Self::Asserted => "asserted",
        })
    }
}

/// What a sum of samples is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The Sinc approximation, whose terms are F = g∘map.
    Values,
    /// The trapezoidal rule, whose terms are G = F·map′.
    Integral,
}

impl Purpose {
    /// What the terms add to the exponent of F on one side.
    pub(crate) fn gain(self, map: Map, side: usize) -> i32 {
        match self {
            Self::Values => 0,
            Self::Integral => map.facts().slope_rates[side],
        }
    }
}

/// The statement that F = g∘map is analytic on the strip |Im ζ| < d, and at most K times a weight
/// there.
///
/// | Maps | Weight |
/// | --- | --- |
/// | `log1p` and `asinh` | \|z/(1+z)\|^α·\|e^(−z)\|^β, with z = map(ζ) |
/// | The others | \|1 + e⁻ʸ\|^(−α)·\|1 + eʸ\|^(−β), with y = ζ or λ·sinh ζ |
///
/// Here g is f less its [`ends`](Self::ends), moved from the [`domain`](Self::domain) to the map's
/// standard interval by the [`origin`](Self::origin) and the [`scale`](Self::scale). A value of
/// this type comes only from citing ([`Example`](crate::Example)), asserting or proving. Used with
/// another function than its own, it counts as asserted.
///
/// ```
/// use certsinc::{Hypotheses, Map, Status};
///
/// let hypotheses = Hypotheses::assert(Map::Log1p, "3.77", "pi/4", "7/8", 3)?;
/// assert_eq!(hypotheses.status(), Status::Asserted);
/// assert!(Hypotheses::assert(Map::Log1p, 1, 1, 1, "pi").is_err());
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hypotheses {
    chart: Chart,
    k: Real,
    alpha: Real,
    beta: Real,
    d: Real,
    ends: Option<Ends>,
    status: Status,
    /// The function for which they are published or proved.
    subject: Option<Expr>,
    variable: Arc<str>,
    ln_k: Interval,
    /// The statement is known to hold for the K with this logarithm too.
    pub(super) ln_least_k: f64,
    weight: Weight,
}

/// The names of the exponents on the two sides.
pub(crate) const EXPONENTS: [&str; 2] = ["alpha", "beta"];

/// Checks one constant. `K` has no upper limit.
pub(crate) fn check_constant(name: &'static str, x: &Real, map: Map) -> Result<()> {
    let side = EXPONENTS.iter().position(|own| *own == name);
    let gain = side.map_or(0, |side| Purpose::Integral.gain(map, side).max(0));
    let (margin, widest) = (x + &gain.into(), map.widest());
    let (valid, range) = match (name, x.compare(&widest)) {
        ("d", order) if map == Map::Asinh => (
            order.is_some_and(Ordering::is_le),
            format!("above 0 and at most {widest} for the map {map}"),
        ),
        ("d", order) => (
            order == Some(Ordering::Less),
            format!("above 0 and below {widest} for the map {map}"),
        ),
        _ if gain > 0 => (true, format!("above 0, or above -{gain} for an integral")),
        _ => (true, "above 0".to_owned()),
    };
    if !valid || !margin.is_positive() {
        Err(Error::out_of_range(name, x, range))
    } else if name == "d" && map.is_double() && !x.to_interval().cos().is_positive() {
        Err(Error::out_of_range(name, x, "at most 1.57079632679489"))
    } else if name != "K" && !(1.0 / EXTREME..=EXTREME).contains(&margin.to_f64()) {
        let range = "between 1e-30 and 1e30; rescale the variable";
        Err(Error::out_of_range(name, x, range))
    } else {
        Ok(())
    }
}

/// Refuses an exponent with which the terms of the sum need not decay on its side.
pub(crate) fn check_decay(x: &Real, map: Map, side: usize, purpose: Purpose) -> Result<()> {
    let gain = purpose.gain(map, side);
    let rate = x + &gain.into();
    if rate.is_positive() && rate.to_f64() >= 1.0 / EXTREME {
        return Ok(());
    }
    let range = match purpose {
        Purpose::Values => "above 0 (and 1e-30) to approximate a function".to_owned(),
        Purpose::Integral => format!("above {} for an integral under the map {map}", -gain),
    };
    Err(Error::out_of_range(EXPONENTS[side], x, range))
}

impl Hypotheses {
    /// Takes the constants on the caller's word, for the map's standard interval.
    ///
    /// # Errors
    /// Unless K > 0 and 0 < d < π; `asinh` needs d ≤ π/2, and a double-exponential map d < π/2.
    /// An exponent must be above 0, or above −1 at a finite end. An approximant needs both above 0.
    pub fn assert(
        map: Map,
        k: impl ToReal,
        alpha: impl ToReal,
        beta: impl ToReal,
        d: impl ToReal,
    ) -> Result<Self> {
        let (k, alpha, beta, d) = (
            k.to_real()?,
            alpha.to_real()?,
            beta.to_real()?,
            d.to_real()?,
        );
        for (name, x) in [("K", &k), ("alpha", &alpha), ("beta", &beta), ("d", &d)] {
            check_constant(name, x, map)?;
        }
        Ok(Self {
            ln_k: Interval::from_ball(&k.to_ball(64).ln()),
            weight: Weight::new(map, &alpha, &beta),
            chart: map.into(),
            ln_least_k: f64::INFINITY,
            variable: "t".into(),
            k,
            alpha,
            beta,
            d,
            ends: None,
            status: Status::Asserted,
            subject: None,
        })
    }

    /// The same constants, asserted for another interval with scale 1.
    ///
    /// # Errors
    /// If the map does not serve that interval.
    pub fn on(self, domain: &Domain) -> Result<Self> {
        if domain == self.domain() {
            return Ok(self);
        }
        let chart = Chart::new(self.map(), domain)?;
        Ok(Self {
            status: Status::Asserted,
            subject: None,
            ..self.transformed(chart, None)
        })
    }

    /// Records that the constants are published or proved for `subject`.
    pub(crate) fn established(self, status: Status, subject: &Expr) -> Self {
        Self {
            status,
            subject: Some(subject.clone()),
            variable: subject.variable_name().into(),
            ..self
        }
    }

    /// Records that they were proved for a K with this logarithm.
    pub(crate) fn proved_from(self, ln_least_k: f64) -> Self {
        Self { ln_least_k, ..self }
    }

    /// Records that the constants describe a remainder, on a chart with the same map.
    pub(crate) fn transformed(self, chart: Chart, ends: Option<Ends>) -> Self {
        Self {
            chart,
            ends,
            ..self
        }
    }

    /// The constants as they stand for a function with this formula, or with none.
    pub(crate) fn applied_to(self, formula: Option<&Formula>) -> Self {
        if self.subject.as_ref() == formula.map(Formula::expr) {
            return self;
        }
        Self {
            status: Status::Asserted,
            subject: None,
            variable: formula.map_or(self.variable.clone(), |f| f.variable().into()),
            ..self
        }
    }

    /// The map whose domain they describe.
    pub fn map(&self) -> Map {
        self.chart.map()
    }

    /// The interval.
    pub fn domain(&self) -> &Domain {
        self.chart.domain()
    }

    /// The name of the function's variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The factor K.
    pub fn k(&self) -> &Real {
        &self.k
    }

    /// The exponent α at the finite end of a half-line, and otherwise at the lower end.
    pub fn alpha(&self) -> &Real {
        &self.alpha
    }

    /// The exponent β at the other end.
    pub fn beta(&self) -> &Real {
        &self.beta
    }

    /// The half-width d of the strip.
    pub fn d(&self) -> &Real {
        &self.d
    }

    /// The time scale c: the constants describe a function of u = (t − origin)/c. On (−∞, b) the
    /// sign of u is reversed. On a finite interval c is 1, and u runs from 0 to 1.
    pub fn scale(&self) -> &Real {
        self.chart.scale()
    }

    /// The t at which u is 0: the finite end of a half-line, the lower end of a finite interval,
    /// or on the whole line a shift that the prover chose.
    pub fn origin(&self) -> &Real {
        self.chart.origin()
    }

    /// The part that was taken out of f, if any.
    pub fn ends(&self) -> Option<&Ends> {
        self.ends.as_ref()
    }

    /// What the constants rest on.
    pub fn status(&self) -> Status {
        self.status
    }

    pub(crate) fn weight(&self) -> &Weight {
        &self.weight
    }

    pub(crate) fn ln_k(&self) -> Interval {
        self.ln_k
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    /// Refuses exponents with which the terms of the sum need not decay.
    pub(crate) fn require_decay(&self, purpose: Purpose) -> Result<()> {
        check_decay(&self.alpha, self.map(), 0, purpose)?;
        check_decay(&self.beta, self.map(), 1, purpose)
    }

    /// Refuses exponents that serve only for integrals.
    pub(crate) fn require_vanishing(&self) -> Result<()> {
        self.require_decay(Purpose::Values)
    }

    /// Encloses the rate at which the terms of the sum decay with |Re y| on one side.
    pub(super) fn rate(&self, side: usize, purpose: Purpose) -> Interval {
        let gain = Real::from(purpose.gain(self.map(), side));
        ([&self.alpha, &self.beta][side] + &gain).to(64)
    }

    /// At least |g| at every point of the interval in the locus.
    pub(crate) fn allowed(&self, locus: &Locus) -> Mag {
        Mag::exp(self.ln_k + self.weight.ln_on_axis(&locus.u, locus.y))
    }

    /// At least |f − e| at every t of the interval in the ball.
    pub(crate) fn allowed_at(&self, t: &Ball) -> Mag {
        self.allowed(&self.chart.locate(t.clone()))
    }

    /// The remainder f − e as a formula in t, before scaling.
    pub(crate) fn remainder(&self, f: &Expr) -> Expr {
        self.ends
            .as_ref()
            .map_or_else(|| f.clone(), |ends| ends.taken_from(f, 0))
    }
}
