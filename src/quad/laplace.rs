//! The Laplace transform at many real s, from one proof and one set of samples.

use std::cmp::Ordering;

use rug::float::Round;

use super::quadrature::Quadrature;
use super::rule::Rule;
use crate::arith::{Ball, Elementary, Enclosure, Real};
use crate::error::{Cause, Error, Result, excerpt};
use crate::formula::{Expr, Formula, Node, ToReal};
use crate::prove::{Setup, Usage};
use crate::theory::{Domain, Function, Grid, Hypotheses, Map, Status, as_decimal};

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

    /// Whether the [`hypotheses`](Self::hypotheses) hold for every s ≥ s₀ too, as they do if their
    /// domain lies in Re t ≥ 0. Under the paper's maps that is so if there are several points, or
    /// s₀ is not a decimal.
    pub fn serves_larger_points(&self) -> bool {
        keeps_right(self.hypotheses.map(), self.hypotheses.d())
    }

    /// The constants of f(t)·e^(−s₀t), and what they rest on.
    pub fn hypotheses(&self) -> &Hypotheses {
        &self.hypotheses
    }

    /// The nodes at which f was sampled.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }
}

/// Whether the image of the strip lies in Re t ≥ 0.
fn keeps_right(map: Map, d: &Real) -> bool {
    !map.is_double() && d.compare(&Map::Asinh.widest()).is_some_and(Ordering::is_le)
}

/// f(t)·e^(−st).
struct Damped<'a> {
    function: &'a dyn Function,
    s: &'a Real,
    formula: Option<Formula>,
}

impl<'a> Damped<'a> {
    fn new(function: &'a dyn Function, s: &'a Real) -> Self {
        let formula = function.formula().map(|f| {
            let factor = Node::Call(Elementary::Exp, Expr::variable(f.variable()).times(&-s));
            Expr::from(Node::Mul(f.expr().clone(), factor.into())).into()
        });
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
        let constants = constants.transformed(own.chart().clone(), own.ends().cloned());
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
        self.settings.check()?;
        let points: Vec<Real> = points.iter().map(ToReal::to_real).collect::<Result<_>>()?;
        let least = least(&points)?;
        let damped = Damped::new(self.settings.function, &least);
        let hypotheses = self.hypotheses_of(&damped, points.iter().any(|s| *s != least))?;
        let rule = Rule::new(&damped, hypotheses, &self.settings)?;
        let at = |s: &Real| rule.integrate(Some(&(s - &least)).filter(|sigma| !sigma.is_zero()));
        let values = points.iter().map(at).collect::<Result<_>>()?;
        Ok(Laplace {
            values,
            grid: rule.plan.grid,
            hypotheses: rule.plan.hypotheses,
            least: least.clone(),
        })
    }

    /// The constants of the damped function. If they are `shared` with larger s, d ≤ π/2.
    fn hypotheses_of(&self, damped: &Damped, shared: bool) -> Result<Hypotheses> {
        let (settings, setup) = (&self.settings, &self.settings.setup);
        let given = settings.hypotheses.as_ref();
        if given.map_or(setup.interval(), |own| own.domain().clone()) != Domain::default() {
            let advice = "a Laplace transform is an integral over (0, ∞); leave the interval out";
            return Err(Error::Invalid(advice.to_owned()));
        }
        // Without a name, the map is the one that serves any number of points.
        let map = match given {
            Some(own) => own.map(),
            None if setup.is_open() => Map::default(),
            None => setup.one_map()?,
        };
        // The constants of an s₀ that is printed rounded up must hold there too.
        let shared = shared || as_decimal(damped.s, 30, Round::Up) != *damped.s;
        let is_given = given.is_some() || setup.has_constants();
        if !map.has_theorem() && (is_given || (shared && map.is_double())) {
            return Err(Error::Invalid(format!(
                "under the map {map}, constants serve one s and must be proved for it; give one s, as a decimal, and no constant, or use log1p"
            )));
        }
        // Published constants give way to a proof as s nears −β.
        let published = setup.published(settings.function);
        let known = published
            .as_ref()
            .filter(|known| damped.s.to_f64() >= -known.beta().to_f64() / 2.0);
        let is_free = given.is_none() && (published.is_some() || !setup.has_constants());
        let s = excerpt(&damped.s.to_string());
        if let (true, None, Some(formula)) = (is_free, known, &damped.formula) {
            let usage = Usage {
                keeps_right: shared,
                ..settings.usage()
            };
            let t = formula.variable();
            return Setup::new()
                .map(map)
                .prove(formula, &usage)
                .map_err(|error| match error {
                    Error::Unproved(reason) => {
                        Error::Unproved(format!("for f({t})*exp(-s*{t}) at s = {s}, {reason}"))
                    }
                    other => other,
                });
        }
        let own = match published.filter(|_| given.is_none()) {
            Some(published) => published,
            None => settings.settle()?,
        };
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
