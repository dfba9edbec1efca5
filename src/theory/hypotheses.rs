//! The constants of the theorem, and what they rest on.

use std::cmp::Ordering;
use std::fmt;

use super::{Ends, Map, Weight};
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, Node, ToReal};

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

/// The statement that g is analytic on map(𝒟_d), where 𝒟_d is the strip |Im ζ| < d, and that
/// |g(z)| ≤ K·|z/(1+z)|^α·|e^(−z)|^β there.
///
/// Here g(u) = f(cu) − e(cu), with the [`scale`](Self::scale) c and the [`ends`](Self::ends) e.
/// Unless the prover chose them, g is f. A value of this type comes only from citing
/// ([`Example`](crate::Example)), asserting or proving. Used with another function than its own,
/// it counts as asserted.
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
    map: Map,
    k: Real,
    alpha: Real,
    beta: Real,
    d: Real,
    scale: Real,
    ends: Option<Ends>,
    status: Status,
    /// The function for which they are published or proved.
    subject: Option<Expr>,
    ln_k: Interval,
    weight: Weight,
}

/// Checks one constant. `K` has no upper limit.
pub(crate) fn check_constant(name: &'static str, x: &Real, map: Map) -> Result<()> {
    let (valid, range) = match (name, map) {
        ("alpha", _) => (
            (x + &1.into()).is_positive(),
            "above 0, or above -1 for an integral",
        ),
        ("d", Map::Log1p) => (
            x.compare(&map.widest()) == Some(Ordering::Less) && x.is_positive(),
            "above 0 and below pi for the map log1p",
        ),
        ("d", Map::Asinh) => (
            x.compare(&map.widest()).is_some_and(Ordering::is_le) && x.is_positive(),
            "above 0 and at most pi/2 for the map asinh",
        ),
        _ => (x.is_positive(), "above 0"),
    };
    let size = if name == "alpha" {
        x + &1.into()
    } else {
        x.clone()
    }
    .to_f64();
    if !valid {
        Err(Error::out_of_range(name, x, range))
    } else if name != "K" && !(1.0 / EXTREME..=EXTREME).contains(&size) {
        Err(Error::out_of_range(
            name,
            x,
            "between 1e-30 and 1e30; rescale t",
        ))
    } else {
        Ok(())
    }
}

impl Hypotheses {
    /// Takes the constants on the caller's word.
    ///
    /// # Errors
    /// Unless K > 0, α > −1, β > 0, and 0 < d < π for `log1p` or 0 < d ≤ π/2 for `asinh`.
    /// An approximant further needs α > 0.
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
            weight: Weight::new(&alpha, &beta),
            map,
            k,
            alpha,
            beta,
            d,
            scale: 1.into(),
            ends: None,
            status: Status::Asserted,
            subject: None,
        })
    }

    /// Records that the constants are published or proved for `subject`.
    pub(crate) fn established(self, status: Status, subject: &Expr) -> Self {
        Self {
            status,
            subject: Some(subject.clone()),
            ..self
        }
    }

    /// Records that the constants describe a scaled remainder.
    pub(crate) fn transformed(self, scale: Real, ends: Option<Ends>) -> Self {
        Self {
            scale,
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
            ..self
        }
    }

    /// The map whose domain they describe.
    pub fn map(&self) -> Map {
        self.map
    }

    /// The factor K.
    pub fn k(&self) -> &Real {
        &self.k
    }

    /// The exponent α at 0.
    pub fn alpha(&self) -> &Real {
        &self.alpha
    }

    /// The rate of decay β.
    pub fn beta(&self) -> &Real {
        &self.beta
    }

    /// The half-width d of the strip.
    pub fn d(&self) -> &Real {
        &self.d
    }

    /// The time scale c: the constants describe a function of u = t/c.
    pub fn scale(&self) -> &Real {
        &self.scale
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

    /// Refuses an α that serves only for integrals.
    pub(crate) fn require_vanishing(&self) -> Result<()> {
        if self.alpha.is_positive() && self.alpha.to_f64() >= 1.0 / EXTREME {
            return Ok(());
        }
        Err(Error::out_of_range(
            "alpha",
            &self.alpha,
            "above 0 (and 1e-30) to approximate a function",
        ))
    }

    /// Encloses t = cu.
    pub(crate) fn scaled(&self, u: &Ball) -> Ball {
        if self.scale.is_one() {
            return u.clone();
        }
        u * self.scale.to_ball(u.precision())
    }

    /// Encloses u = t/c.
    pub(crate) fn unscaled(&self, t: &Ball) -> Ball {
        if self.scale.is_one() {
            return t.clone();
        }
        t / self.scale.to_ball(t.precision())
    }

    /// At least |g(u)| for every u > 0 in the ball.
    pub(crate) fn envelope(&self, u: &Ball) -> Mag {
        Mag::exp(self.ln_k + self.weight.ln_on_axis(u))
    }

    /// The remainder f − e as a formula in t, before scaling.
    pub(crate) fn remainder(&self, f: &Expr) -> Expr {
        self.ends.as_ref().map_or_else(
            || f.clone(),
            |ends| Node::Sub(f.clone(), ends.expr()).into(),
        )
    }

    /// The statement in words, for a function called `f`.
    pub fn statement(&self) -> String {
        let scaled = self.scale != 1.into();
        let mut definition = String::new();
        if let Some(ends) = &self.ends {
            let name = if scaled { "r" } else { "g" };
            definition += &format!("Let {name}(t) = f(t) - ({}). ", ends.formula());
        }
        if scaled {
            let name = if self.ends.is_some() { "r" } else { "f" };
            definition += &format!("Let g(z) = {name}({}*z). ", self.scale.operand());
        }
        let name = if definition.is_empty() { "f" } else { "g" };
        let (image, d) = (
            if self.map == Map::Log1p {
                "log(1+exp(w))"
            } else {
                "asinh(exp(w))"
            },
            &self.d,
        );
        format!(
            "{definition}The function {name} extends analytically from (0, ∞) to the domain \
             {{z = {image} : |Im w| < {d}}}, and |{name}(z)| ≤ {} * |z/(1+z)|^{} * |exp(-z)|^{} \
             at every point of it.",
            self.k,
            self.alpha.operand(),
            self.beta.operand(),
        )
    }
}
