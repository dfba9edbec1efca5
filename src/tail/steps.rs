//! Piecewise functions in a tail. On a sector each must keep to one branch. On the bare axis,
//! where nothing need be analytic, a bound on all branches will do.

use super::germ::Germ;
use super::monomial::Monomial;
use super::region::Region;
use super::series::Series;
use crate::arith::{Complex, Elementary, Interval, Real};
use crate::formula::{Algebra, Fault};

impl Region<'_> {
    /// On the bare axis, a function with values from `lo` to `hi`. Elsewhere it is `fault`.
    pub(super) fn between(&self, lo: f64, hi: f64, fault: Fault) -> Result<Germ, Fault> {
        if !self.sector.is_axis() {
            return Err(fault);
        }
        let values = Complex::real(Interval::between(lo, hi));
        Ok(Series::enclosed(values, Monomial::one())?.into())
    }

    pub(super) fn sign(&self, a: &Germ) -> Result<Germ, Fault> {
        match self.is_positive(&a.factor)? {
            _ if a.factor.is_zero() => Ok(a.factor.clone().into()),
            Some(is_positive) => Ok(self.constant(&if is_positive { 1 } else { -1 }.into())),
            None => self.between(-1.0, 1.0, Fault::Cut),
        }
    }

    pub(super) fn abs(&self, a: Germ) -> Result<Germ, Fault> {
        match self.is_positive(&a.factor)? {
            Some(false) => Ok(self.neg(a)),
            None if a.factor.is_zero() => Ok(a),
            None if self.sector.is_axis() => {
                let lead = a.factor.lead();
                let factor = Series::enclosed(self.enclose(&a.factor, &lead)?.abs_of_real(), lead)?;
                Ok(Germ { factor, ..a })
            }
            None => Err(Fault::Cut),
            Some(true) => Ok(a),
        }
    }

    pub(super) fn floor(&self, a: Germ) -> Result<Germ, Fault> {
        match self.only_floor(&a) {
            Some(whole) => Ok(self.constant(&whole)),
            None => self.add(a, self.between(-1.0, 0.0, Fault::Cut)?),
        }
    }

    /// The one value of ⌊a⌋ on the axis, if it has only one.
    fn only_floor(&self, a: &Germ) -> Option<Real> {
        let values = self.values(&self.flatten(a, &Monomial::one()).ok()?).ok()?;
        let (lo, hi) = (values.re.lo().floor(), values.re.hi().floor());
        let top = Real::from_f64(hi)?;
        if lo == hi {
            return Some(top);
        }
        // The values lie within 1 of `top`, so their side of it decides.
        let gap = self.add(a.clone(), self.constant(&-&top)).ok()?;
        let sign = self.call(Elementary::Sign, gap).ok()?.as_constant()?;
        let below = Real::from_f64(lo)?;
        (&top - &below)
            .is_one()
            .then(|| if sign == (-1).into() { below } else { top })
    }

    /// max(a, b).
    pub(super) fn larger(&self, a: Germ, b: Germ) -> Result<Germ, Fault> {
        let gap = self.add(a.clone(), self.neg(b.clone()))?;
        if let Some(sign) = self.sign(&gap)?.as_constant() {
            return Ok(if sign.is_positive() { a } else { b });
        }
        // b + max(a − b, 0), about an operand that is exact if there is one.
        let base = if a.factor.rest.is_none() { a } else { b };
        self.add(
            base,
            self.mul(self.abs(gap)?, self.between(0.0, 1.0, Fault::Cut)?)?,
        )
    }
}
