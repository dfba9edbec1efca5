//! The Laplace transform at many real s, from one proof and one set of samples.

use std::cmp::Ordering;

use rug::float::Round;

use super::Quadrature;
use super::rule::Rule;
use crate::arith::{Ball, Elementary, Enclosure, Real};
use crate::error::{Cause, Error, Result, excerpt};
use crate::formula::{Expr, Formula, Node, ToReal};
use crate::prove::{self, Request};
use crate::theory::{Function, Grid, Hypotheses, Map, Purpose, Status};

/// Enclosures of ∫₀^∞ f(t)·e^(−st) dt, and what they rest on.
///
/// ```
/// use certsinc::{Ball, Enclosure, Formula, Quadrature};
///
/// let transform = Quadrature::new(&Formula::parse("sin(t)")?).laplace(&["1", "sqrt(3)"])?;
/// assert!(transform.values()[0].contains(&Ball::from_f64(0.5, 53)));
/// assert!(transform.values()[1].contains(&Ball::from_f64(0.25, 53)));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Laplace {
    values: Vec<Ball>,
    least: Real,
    hypotheses: Hypotheses,
    grid: Grid,
}

impl Laplace {
    /// The enclosures, in the order of the points.
    pub fn values(&self) -> &[Ball] {
        &self.values
    }

    /// The least of the points, s₀.
    pub fn least_point(&self) -> &Real {
        &self.least
    }

    /// The constants of f(t)·e^(−s₀t), which serve every s ≥ s₀, and what they rest on.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.hypotheses
    }

    /// The nodes at which f was sampled.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }
}

/// f(t)·e^(−st).
struct Damped<'a> {
    function: &'a dyn Function,
    s: &'a Real,
    formula: Option<Formula>,
}

impl<'a> Damped<'a> {
    fn new(function: &'a dyn Function, s: &'a Real) -> Self {
        let factor = Expr::from(Node::Call(Elementary::Exp, Expr::variable("t").times(&-s)));
        let formula = function
            .formula()
            .map(|f| Expr::from(Node::Mul(f.expr().clone(), factor)).into());
        Self {
            function,
            s,
            formula,
        }
    }

    /// Its constants from those of f: the same K and α, and β + cs. `None` unless that is positive.
    fn inherit(&self, own: &Hypotheses, shared: bool) -> Option<Hypotheses> {
        let extra = own.scale() * self.s;
        // Beyond π/2 the domain reaches into Re z < 0, where e^(−sz) is large.
        let quarter = Map::Asinh.widest();
        let narrow =
            (shared || extra.to_f64() > 1.0) && own.d().compare(&quarter) != Some(Ordering::Less);
        let d = if narrow && *own.d() != quarter {
            &Real::ratio(157, 100)
        } else {
            own.d()
        };
        let constants =
            Hypotheses::assert(own.map(), own.k(), own.alpha(), own.beta() + &extra, d).ok()?;
        let constants = constants.transformed(own.scale().clone(), own.ends().cloned());
        Some(
            match self
                .formula
                .as_ref()
                .filter(|_| own.status() != Status::Asserted)
            {
                Some(formula) => constants.established(own.status(), formula.expr()),
                None => constants,
            },
        )
    }
}

impl Function for Damped<'_> {
    fn sample(&self, t: &Ball) -> Result<Ball, Cause> {
        Ok(self.function.sample(t)? * (-self.s.to_ball(t.precision()) * t).exp())
    }

    fn formula(&self) -> Option<&Formula> {
        self.formula.as_ref()
    }
}

/// The least of the points.
fn least(points: &[Real]) -> Result<Real> {
    let (first, others) = points
        .split_first()
        .ok_or_else(|| Error::Invalid("there is no point s; give at least one".to_owned()))?;
    let least = others.iter().fold(first, |least, s| {
        if s.compare(least) == Some(Ordering::Less) {
            s
        } else {
            least
        }
    });
    if points
        .iter()
        .all(|s| s.compare(least).is_some_and(Ordering::is_ge))
    {
        return Ok(least.clone());
    }
    // Some cannot be told from it, so take a decimal below them all.
    let floors = points.iter().map(|s| s.to_ball(64).lower());
    let floor = floors
        .reduce(|a, b| if a < b { a } else { b })
        .and_then(|x| Real::short(&x, 15, Round::Down));
    floor.ok_or_else(|| Error::Point("a point s is not a finite number".to_owned()))
}

impl Quadrature<'_> {
    /// Encloses ∫₀^∞ f(t)·e^(−st) dt at each real s in `points`. The product must decay
    /// exponentially, but f itself need not. Hypotheses that are given describe f, and serve for
    /// s > −β.
    ///
    /// # Errors
    /// If there is no point, and otherwise as for [`integral`](Self::integral) at the least s.
    pub fn laplace<S: ToReal>(mut self, points: &[S]) -> Result<Laplace> {
        let settings = self.settings()?;
        let points: Vec<Real> = points.iter().map(ToReal::to_real).collect::<Result<_>>()?;
        let least = least(&points)?;
        let damped = Damped::new(self.function, &least);
        let hypotheses = self.hypotheses_of(&damped, points.iter().any(|s| *s != least))?;
        let rule = Rule::new(&damped, &hypotheses, &settings)?;
        let at = |s: &Real| rule.integrate(Some(&(s - &least)).filter(|sigma| !sigma.is_zero()));
        let values = points.iter().map(at).collect::<Result<_>>()?;
        Ok(Laplace {
            values,
            grid: rule.grid,
            hypotheses,
            least: least.clone(),
        })
    }

    /// The constants of the damped function. If they are `shared` with larger s, d ≤ π/2.
    fn hypotheses_of(&self, damped: &Damped, shared: bool) -> Result<Hypotheses> {
        let map = self.map.unwrap_or_default();
        // Published constants give way to a proof as s nears −β.
        let known = self
            .function
            .known_hypotheses(map)
            .filter(|known| damped.s.to_f64() >= -known.beta().to_f64() / 2.0);
        let s = excerpt(&damped.s.to_string());
        if let (None, None, Some(formula)) = (&self.hypotheses, known, &damped.formula) {
            let request = Request {
                keeps_right: shared,
                ..Request::new(map, Purpose::Integral)
            };
            return prove::prove(formula.expr(), &request).map_err(|error| match error {
                Error::Unproved(reason) => {
                    Error::Unproved(format!("for f(t)*exp(-s*t) at s = {s}, {reason}"))
                }
                other => other,
            });
        }
        let own = prove::settle(
            self.function,
            self.map,
            self.hypotheses.clone(),
            Purpose::Integral,
            None,
        )?;
        damped.inherit(&own, shared).ok_or_else(|| {
            let edge = own
                .beta()
                .over(own.scale())
                .map(|rate| (-&rate).to_string())
                .unwrap_or_default();
            Error::out_of_range(
                "s",
                s,
                format!("above {edge} and below 1e30 for these constants"),
            )
        })
    }
}
