//! The interval, the map and the constants that a caller gives, and what is made of them:
//! published, proved or asserted hypotheses.

use super::request::{Request, Usage};
use super::verdict::prove;
use crate::arith::Real;
use crate::error::{Error, Result};
use crate::theory::{Domain, Function, Hypotheses, Map, require_theorem};

const NAMES: [&str; 4] = ["K", "alpha", "beta", "d"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Maps {
    #[default]
    Unsaid,
    Cheapest,
    One(Map),
}

/// What a caller says about the method: the interval, the map, and any of the four constants.
///
/// With nothing said, the interval is (0, ∞) and the map is `log1p`; for values, other maps take
/// over where that one fails. With an interval and no map, the cheapest map is used.
///
/// ```
/// use certsinc::{Approximant, Domain, Formula, Map, Setup};
///
/// let f = Formula::parse("sqrt(1-x^2)")?;
/// let setup = Setup::new().domain(Domain::new(-1, 1)?);
/// let approximant = Approximant::builder(&f).setup(setup).digits(30).build()?;
/// assert_eq!(approximant.grid().map(), Map::DeTanh);
/// assert!(approximant.eval("1-2e-18")?.to_string().contains("e-9"));
/// # Ok::<(), certsinc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Setup {
    domain: Option<Domain>,
    maps: Maps,
    constants: [Option<Real>; 4],
}

impl Setup {
    /// Nothing said.
    pub fn new() -> Self {
        Self::default()
    }

    /// The interval.
    pub fn domain(mut self, domain: Domain) -> Self {
        self.domain = Some(domain);
        self
    }

    /// The map.
    pub fn map(mut self, map: Map) -> Self {
        self.maps = Maps::One(map);
        self
    }

    /// Asks for the map that needs the fewest samples, among those that can be proved.
    pub fn cheapest_map(mut self) -> Self {
        self.maps = Maps::Cheapest;
        self
    }

    /// Gives K, α, β and d, where they are known. The others are proved.
    pub fn constants(mut self, constants: [Option<Real>; 4]) -> Self {
        self.constants = constants;
        self
    }

    pub(super) fn constant(mut self, index: usize, value: Real) -> Self {
        self.constants[index] = Some(value);
        self
    }

    /// The interval that applies.
    pub fn interval(&self) -> Domain {
        self.domain.clone().unwrap_or_default()
    }

    /// Whether no interval, map or constant is given.
    pub fn is_empty(&self) -> bool {
        self.domain.is_none() && self.maps == Maps::Unsaid && !self.has_constants()
    }

    /// Whether it leaves the map to be chosen by its cost, where nothing else ties it down.
    pub fn is_open(&self) -> bool {
        let is_free = match self.maps {
            Maps::Unsaid => self.domain.is_some(),
            maps => maps == Maps::Cheapest,
        };
        is_free && !self.has_constants()
    }

    pub(crate) fn has_constants(&self) -> bool {
        self.constants.iter().any(Option::is_some)
    }

    /// The map for a use that cannot leave the choice open: the one that was named, or `log1p`.
    ///
    /// # Errors
    /// If the cheapest was asked for, or the map does not serve the interval.
    pub fn one_map(&self) -> Result<Map> {
        let domain = self.interval();
        match self.maps {
            Maps::One(map) => domain.require(map).map(|()| map),
            Maps::Unsaid if domain.maps().contains(&Map::default()) => Ok(Map::default()),
            _ => Err(Error::Invalid(format!(
                "constants, grids and samples belong to one map; name {}",
                domain.map_names()
            ))),
        }
    }

    /// The maps to try first.
    fn maps(&self, usage: &Usage) -> Result<Vec<Map>> {
        let is_free = self.is_open();
        if is_free && usage.grid.is_none() && !usage.needs_theorem {
            return Ok(self.rivals());
        }
        let map =
            self.one_map().map_err(|error| {
                match usage.needs_theorem && is_free {
            true => Error::Invalid(
                "the paper's theorem and its n are for the maps log1p and asinh, on a half-line; \
                 name one of those, or ask for a tolerance"
                    .to_owned(),
            ),
            false => error,
        }
            })?;
        if usage.needs_theorem {
            require_theorem(map)?;
        }
        Ok(vec![map])
    }

    /// The maps that may be the cheapest. `asinh` does nothing that `log1p` does not do as well.
    fn rivals(&self) -> Vec<Map> {
        let mut maps = self.interval().maps();
        maps.retain(|map| *map != Map::Asinh);
        maps
    }

    /// The constants that come with the function, for this map and interval.
    fn known(&self, function: &dyn Function) -> Option<Hypotheses> {
        let map = self.one_map().ok()?;
        let known = function.known_hypotheses(map);
        known.filter(|known| *known.domain() == self.interval())
    }

    /// K, α, β and d, where they are given. A function that brings constants fills in its α, β and d.
    pub fn given(&self, function: Option<&dyn Function>) -> [Option<Real>; 4] {
        let mut given = self.constants.clone();
        if let Some(known) = function.and_then(|function| self.known(function)) {
            for (slot, value) in given[1..]
                .iter_mut()
                .zip([known.alpha(), known.beta(), known.d()])
            {
                slot.get_or_insert_with(|| value.clone());
            }
        }
        given
    }

    /// The constants that come with the function, unless those that are given depart from them.
    pub fn published(&self, function: &dyn Function) -> Option<Hypotheses> {
        self.known(function).filter(|known| {
            let values = [known.k(), known.alpha(), known.beta(), known.d()];
            let agrees = |(x, y): (&Option<Real>, &Real)| x.as_ref().is_none_or(|x| x == y);
            self.constants.iter().zip(values).all(agrees)
        })
    }

    /// The hypotheses for a function that cannot be looked into, such as one known only by samples:
    /// those that come with it, or else the four constants on the caller's word.
    ///
    /// # Errors
    /// If the map is left open, or a constant is missing or out of range.
    pub fn assumed(&self, function: Option<&dyn Function>) -> Result<Hypotheses> {
        if let Some(published) = function.and_then(|function| self.published(function)) {
            return Ok(published);
        }
        let given = self.given(function);
        let [Some(k), Some(alpha), Some(beta), Some(d)] = &given else {
            let missing = NAMES.into_iter().zip(&given).filter(|(_, x)| x.is_none());
            let missing: Vec<&str> = missing.map(|(name, _)| name).collect();
            return Err(Error::Invalid(format!(
                "only a formula can be proved; give the hypotheses of this function, which lack {}",
                missing.join(", ")
            )));
        };
        let asserted = Hypotheses::assert(self.one_map()?, k, alpha, beta, d)?;
        let formula = function.and_then(Function::formula);
        Ok(asserted.on(&self.interval())?.applied_to(formula))
    }

    /// Proves these `constants` under the cheapest of the `maps`.
    fn attempt(
        &self,
        function: &dyn Function,
        usage: &Usage,
        maps: &[Map],
        constants: &[Option<Real>; 4],
    ) -> Result<Hypotheses> {
        let formula = function.formula().ok_or_else(|| {
            Error::Invalid(
                "only a formula can be proved; give the hypotheses of this function".to_owned(),
            )
        })?;
        let request = |map: &Map| {
            let [k, alpha, beta, d] = constants.clone();
            Request {
                domain: self.interval(),
                usage: usage.clone(),
                k,
                alpha,
                beta,
                d,
                has_rivals: maps.len() > 1,
                ..Request::new(*map, usage.purpose)
            }
        };
        prove(
            formula.expr(),
            &maps.iter().map(request).collect::<Vec<_>>(),
        )
    }

    /// Whether other maps may take over from `log1p`.
    pub(crate) fn may_roam(&self, usage: &Usage) -> bool {
        self.is_empty() && usage.may_roam && usage.grid.is_none() && !usage.needs_theorem
    }

    /// Proves what is given and finds the rest.
    pub(crate) fn prove(&self, function: &dyn Function, usage: &Usage) -> Result<Hypotheses> {
        let maps = self.maps(usage)?;
        let given = match maps[..] {
            [_] => self.given(Some(function)),
            _ => self.constants.clone(),
        };
        let mut outcome = self.attempt(function, usage, &maps, &given);
        // A published domain may touch a singularity, which no enclosure can clear.
        if matches!(outcome, Err(Error::Unproved(_)))
            && given != self.constants
            && given[0].is_none()
        {
            outcome = self.attempt(function, usage, &maps, &self.constants);
        }
        match outcome {
            Err(Error::Unproved(first)) if self.may_roam(usage) => {
                let mut others = self.rivals();
                others.retain(|map| !maps.contains(map));
                let outcome = self.attempt(function, usage, &others, &self.constants);
                outcome.map_err(|error| match error {
                    Error::Unproved(second) if second == first => Error::Unproved(first),
                    Error::Unproved(second) => {
                        Error::Unproved(format!("{first}; and under the other maps, {second}"))
                    }
                    other => other,
                })
            }
            outcome => outcome,
        }
    }

    /// As [`prove`](Self::prove), but four constants that are neither proved nor refuted are taken
    /// as asserted.
    pub(super) fn prove_or_assert(
        &self,
        function: &dyn Function,
        usage: &Usage,
    ) -> Result<Hypotheses> {
        match self.prove(function, usage) {
            Err(Error::Unproved(_)) if self.given(Some(function)).iter().all(Option::is_some) => {
                self.assumed(Some(function))
            }
            outcome => outcome,
        }
    }

    /// The hypotheses that a computation works with: those that come with the function, or else
    /// proved ones, or else asserted ones.
    pub(crate) fn settle(&self, function: &dyn Function, usage: &Usage) -> Result<Hypotheses> {
        let is_one_map = self.maps(usage)?.len() == 1;
        match self.published(function).filter(|_| is_one_map) {
            Some(published) => Ok(published.applied_to(function.formula())),
            None if function.formula().is_none() => self.assumed(Some(function)),
            None => self.prove_or_assert(function, usage),
        }
    }

    /// Refuses something that brings another map or interval than was said. `subject` names it.
    pub(crate) fn require(&self, map: Map, domain: &Domain, subject: &str) -> Result<()> {
        let (what, said, own) = match (self.maps, &self.domain) {
            (Maps::One(said), _) if said != map => ("map", said.to_string(), map.to_string()),
            (_, Some(said)) if said != domain => ("interval", said.to_string(), domain.to_string()),
            _ => return Ok(()),
        };
        Err(Error::Invalid(format!(
            "the {what} is {said}, and {subject} for {own}; leave the {what} out"
        )))
    }
}
