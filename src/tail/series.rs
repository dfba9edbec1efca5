//! Expansions in a tail: exact terms and an enclosed remainder, with their sums and products.

use std::cmp::Ordering;

use super::budget::{price_of_cancelling, price_of_length};
use super::monomial::Monomial;
use super::region::Region;
use super::scaled::Scaled;
use crate::arith::{Complex, Enclosure, Interval, Real};
use crate::formula::Fault;

/// Coefficients with more nodes than these go into the remainder: the first, and the others.
const LONGEST_LEAD: usize = 4000;
const LONGEST_COEFFICIENT: usize = 150;
/// The work of handling one term.
const TERM_COST: usize = 12;

/// An exact multiple of a monomial.
pub(super) type Term = (Real, Monomial);
/// A monomial times an analytic function whose values lie in a box.
pub(super) type Rest = (Scaled, Monomial);

/// A function that is analytic on the region and real on its axis.
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    /// Each outgrows the next, and none is outgrown by the remainder's monomial.
    pub(super) terms: Vec<Term>,
    pub(super) rest: Option<Rest>,
}

impl Series {
    pub(super) fn term(coefficient: Real, m: Monomial) -> Self {
        let terms = if coefficient.is_zero() {
            vec![]
        } else {
            vec![(coefficient, m)]
        };
        Self { terms, rest: None }
    }

    pub(super) fn constant(x: Real) -> Self {
        Self::term(x, Monomial::one())
    }

    pub(super) fn enclosed(values: impl Into<Scaled>, m: Monomial) -> Result<Self, Fault> {
        let values: Scaled = values.into();
        if values.is_finite() {
            Ok(Self {
                terms: vec![],
                rest: Some((values, m)),
            })
        } else {
            Err(Fault::Overflow)
        }
    }

    /// Whether it is exactly 0.
    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.rest.is_none()
    }

    /// The monomial that outgrows the others. That of 0 is 1.
    pub(super) fn lead(&self) -> Monomial {
        let first = self
            .terms
            .first()
            .map(|(_, m)| m)
            .or(self.rest.as_ref().map(|(_, m)| m));
        first.cloned().unwrap_or_else(Monomial::one)
    }

    /// The first term, if it is certainly not 0 and outgrows all the rest.
    pub(super) fn principal(&self) -> Option<&Term> {
        let shared = |m: &Monomial| self.rest.as_ref().is_some_and(|(_, rest)| rest == m);
        self.terms
            .first()
            .filter(|(x, m)| !shared(m) && x.sign().is_some())
    }

    /// The series times x·m.
    pub(super) fn scaled(&self, x: &Real, m: &Monomial) -> Self {
        if x.is_zero() {
            return Self::default();
        }
        Self {
            terms: self
                .terms
                .iter()
                .map(|(y, own)| (y * x, own.times(m)))
                .collect(),
            rest: self
                .rest
                .as_ref()
                .map(|(values, own)| (*values * x.into(), own.times(m))),
        }
    }

    pub(super) fn negated(&self) -> Self {
        self.scaled(&(-1).into(), &Monomial::one())
    }

    /// Removes the term with this monomial, and gives its coefficient.
    pub(super) fn take(&mut self, m: &Monomial) -> Real {
        let place = self.terms.iter().position(|(_, own)| own == m);
        place.map_or_else(|| 0.into(), |i| self.terms.remove(i).0)
    }

    /// The part that tends to ∞, and the rest.
    pub(super) fn split_large(&self) -> Result<(Self, Self), Fault> {
        let (mut large, mut bounded) = (Self::default(), Self::default());
        for term in &self.terms {
            if term.1.trend()?.is_gt() {
                &mut large
            } else {
                &mut bounded
            }
            .terms
            .push(term.clone());
        }
        if let Some(rest) = &self.rest {
            if rest.1.trend()?.is_gt() {
                &mut large
            } else {
                &mut bounded
            }
            .rest = Some(rest.clone());
        }
        Ok((large, bounded))
    }

    /// Each term and the remainder, as a box and a monomial.
    fn parts(&self) -> impl Iterator<Item = Rest> {
        self.terms
            .iter()
            .map(|(x, m)| (x.into(), m.clone()))
            .chain(self.rest.clone())
    }
}

impl Region<'_> {
    /// Spends work, and fails if none is left.
    pub(super) fn pay(&self, units: usize) -> Result<(), Fault> {
        self.budget.spend(units);
        if self.budget.is_spent() {
            return Err(Fault::NoRule);
        }
        Ok(())
    }

    /// Holds the values of the parts' sum over `m`.
    fn gather(&self, parts: impl Iterator<Item = Rest>, m: &Monomial) -> Result<Scaled, Fault> {
        let mut sum = Scaled::zero();
        for (values, own) in parts {
            self.budget.spend(TERM_COST);
            sum = sum + values * self.range(&own.over(m))?;
        }
        if sum.is_finite() {
            Ok(sum)
        } else {
            Err(Fault::Overflow)
        }
    }

    /// Holds the values of `s`/`m`. It fails if `s` outgrows `m`.
    pub(super) fn enclose(&self, s: &Series, m: &Monomial) -> Result<Scaled, Fault> {
        self.gather(s.parts(), m)
    }

    /// Holds the values of a bounded series.
    pub(super) fn values(&self, s: &Series) -> Result<Complex<Interval>, Fault> {
        Some(self.enclose(s, &Monomial::one())?.to_box())
            .filter(Complex::is_finite)
            .ok_or(Fault::Overflow)
    }

    /// At least log |`s`/`m`|, by the triangle inequality. It fails if `s` outgrows `m`.
    pub(super) fn ln_size(&self, s: &Series, m: &Monomial) -> Result<f64, Fault> {
        let mut sum = Scaled::zero();
        for (values, own) in s.parts() {
            let ln_part =
                Interval::point(values.ln_size()) + self.ln_sup(&own.over(m))?.max(-1e300);
            sum = sum + Scaled::sector(ln_part.bounds().1, 0.0);
        }
        if sum.is_finite() {
            Ok(sum.ln_size())
        } else {
            Err(Fault::Overflow)
        }
    }

    /// The sum of any terms and remainders, as a series.
    fn collect(
        &self,
        unsorted: impl Iterator<Item = Term>,
        mut rests: Vec<Rest>,
    ) -> Result<Series, Fault> {
        let mut terms: Vec<Term> = Vec::new();
        'terms: for (x, m) in unsorted {
            let length: usize = [&x, &m.a, &m.b, &m.k].map(price_of_length).iter().sum();
            self.pay(TERM_COST + x.size() + length)?;
            for i in (0..terms.len()).rev() {
                match m.against(&terms[i].1)? {
                    Ordering::Greater => continue,
                    Ordering::Equal => terms[i].0 = &terms[i].0 + &x,
                    Ordering::Less => terms.insert(i + 1, (x, m)),
                }
                continue 'terms;
            }
            terms.insert(0, (x, m));
        }
        // A term goes only if its coefficient is exactly 0.
        terms.retain(|(x, _)| !x.is_zero());
        for (x, _) in &terms {
            self.pay(price_of_cancelling(x))?;
        }
        let mut floor: Option<Monomial> = None;
        for (_, m) in &rests {
            if floor
                .as_ref()
                .map_or(Ok(true), |floor| m.against(floor).map(Ordering::is_gt))?
            {
                floor = Some(m.clone());
            }
        }
        for (i, (x, m)) in terms.iter().enumerate() {
            let hidden = floor
                .as_ref()
                .map_or(Ok(false), |floor| m.against(floor).map(Ordering::is_lt))?;
            if hidden
                || i >= self.terms
                || x.size()
                    > if i == 0 {
                        LONGEST_LEAD
                    } else {
                        LONGEST_COEFFICIENT
                    }
            {
                floor = floor.filter(|_| hidden).or(Some(m.clone()));
                rests.extend(terms.drain(i..).map(|(x, m)| ((&x).into(), m)));
                break;
            }
        }
        let rest = floor
            .map(|m| self.gather(rests.into_iter(), &m).map(|values| (values, m)))
            .transpose()?;
        Ok(Series { terms, rest })
    }

    pub(super) fn sum(&self, a: &Series, b: &Series) -> Result<Series, Fault> {
        let rests = a.rest.iter().chain(&b.rest).cloned().collect();
        self.collect(a.terms.iter().chain(&b.terms).cloned(), rests)
    }

    /// The series plus a constant.
    pub(super) fn shifted(&self, a: &Series, x: impl Into<Real>) -> Result<Series, Fault> {
        self.sum(a, &Series::constant(x.into()))
    }

    pub(super) fn product(&self, a: &Series, b: &Series) -> Result<Series, Fault> {
        // (A + r)(B + s) = AB + r(B + s) + sA.
        let exact_a = Series {
            terms: a.terms.clone(),
            rest: None,
        };
        let mut rests = Vec::new();
        for (rest, other) in [(&a.rest, b), (&b.rest, &exact_a)] {
            if let Some((values, m)) = rest.as_ref().filter(|_| !other.is_zero()) {
                let lead = other.lead();
                rests.push((*values * self.enclose(other, &lead)?, m.times(&lead)));
            }
        }
        let pairs = a
            .terms
            .iter()
            .flat_map(|(x, m)| b.terms.iter().map(move |(y, n)| (x * y, m.times(n))));
        self.collect(pairs, rests)
    }

    /// aⁿ.
    pub(super) fn whole_power(&self, a: &Series, n: u32) -> Result<Series, Fault> {
        if n >= 2 && a.rest.is_some() && a.principal().is_none() {
            // A square is not a product of two independent factors.
            let lead = a.lead();
            let values = self.enclose(a, &lead)?.powi(n);
            return Series::enclosed(values, lead.pow(&Real::ratio(n.into(), 1)));
        }
        if n > 16
            && let Ok(power) = self.power(a, &Real::ratio(n.into(), 1))
        {
            return Ok(power);
        }
        let mut power = Series::constant(1.into());
        for bit in (0..u32::BITS - n.leading_zeros()).rev() {
            power = self.product(&power, &power)?;
            if n >> bit & 1 == 1 {
                power = self.product(&power, a)?;
            }
        }
        Ok(power)
    }

    /// At least Re `s`. It fails unless `s` is bounded, or its first term tends to −∞ and decides.
    pub(super) fn sup_real(&self, s: &Series) -> Result<f64, Fault> {
        let (large, bounded) = s.split_large()?;
        if large.is_zero() {
            return Ok(self.values(&bounded)?.re.hi());
        }
        // A constant is exact at any size, so it need not be outweighed.
        let mut varying = s.clone();
        let constant = varying.take(&Monomial::one()).to_interval();
        let m = large.lead();
        let angle = self.phase(&m)?.min(4.0);
        // Re s = |m|·Re(e^(i·arg m)·s/m).
        let turned = self.enclose(&varying, &m)?
            * Scaled::exp(Complex::new(
                Interval::point(0.0),
                Interval::between(-angle, angle),
            ));
        let slope = turned.to_box().re;
        if !slope.is_negative() {
            return Err(Fault::NoRule);
        }
        let least = Interval::point((-self.ln_sup(&Monomial::one().over(&m))?).min(600.0)).exp();
        Ok((least * slope.hi() + constant).bounds().1)
    }
}
