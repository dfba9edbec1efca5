//! Special functions in a tail. The argument's limit selects a formula or a series from the
//! function's facts, or else Taylor's theorem. `docs/proofs/special.md` derives the rules.

use super::germ::Germ;
use super::monomial::Monomial;
use super::region::Region;
use super::scaled::Scaled;
use super::series::Series;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};
use crate::formula::{Algebra, Expr, Fault};
use crate::special::{Extent, Place, Special, Truncation};

/// Taylor's series ends at a derivative that has more nodes than this.
const LONGEST_DERIVATIVE: usize = 150;
/// The work of reading a formula, or of bounding a function on a box.
const STEP_COST: usize = 400;

impl Region<'_> {
    /// `function`(a).
    pub(super) fn expand_special(&self, function: &Special, a: &Germ) -> Result<Germ, Fault> {
        self.pay(STEP_COST)?;
        let one = Monomial::one();
        if !a.factor.is_zero() && Self::outgrows(a, &one)? {
            return self.far_out(function, a);
        }
        let s = self.flatten(a, &one)?;
        let Some((limit, v)) = self.limit(&s)? else {
            return self.on_values(function, &s);
        };
        let place = Place::Near(&limit);
        let series = match (function.series(place), Expr::form_of(function, place)) {
            _ if v.is_zero() => Ok(Series::constant(function.at(&limit).ok_or(Fault::Pole)?)),
            (Some(rule), _) => self.summed(&v, 0.0, rule),
            (_, Some(form)) => return self.composed_with(&form, a),
            _ => self.summed(&v, 0.0, |extent| self.taylor_of(function, &limit, extent)),
        };
        match series {
            // The series may not reach as far as the values do.
            Err(Fault::NoRule) if self.sector.is_axis() => self.on_values(function, &s),
            outcome => outcome.map(Germ::from),
        }
    }

    fn composed_with(&self, form: &Expr, a: &Germ) -> Result<Germ, Fault> {
        let value = form.evaluate_with(self, &|| a.clone());
        value.map_err(|failure| failure.fault)
    }

    /// `function`(a), for an `a` that is not bounded.
    fn far_out(&self, function: &Special, a: &Germ) -> Result<Germ, Fault> {
        let place = match self.is_positive(&a.factor)?.ok_or(Fault::NoRule)? {
            true => Place::Infinity,
            false => Place::MinusInfinity,
        };
        let Some(rule) = function.series(place) else {
            return self.composed_with(&Expr::form_of(function, place).ok_or(Fault::NoRule)?, a);
        };
        let inverse = self.flatten(&self.powi(a.clone(), -1)?, &Monomial::one())?;
        Ok(self.summed(&inverse, self.angle_of(a)?, rule)?.into())
    }

    /// At least |arg a|, for an `a` whose factor over its first monomial has a positive real part.
    fn angle_of(&self, a: &Germ) -> Result<f64, Fault> {
        if self.sector.is_axis() {
            return Ok(0.0);
        }
        let lead = a.factor.lead();
        let own = self.enclose(&a.factor, &lead)?.direction().arg().abs();
        let angle = (own + self.phase(&lead)?.min(100.0)).bounds().1;
        (a.exponent.is_zero() && angle < 100.0)
            .then_some(angle)
            .ok_or(Fault::NoRule)
    }

    /// The series in `v` that `rule` gives.
    fn summed(
        &self,
        v: &Series,
        angle: f64,
        rule: impl FnOnce(Extent) -> Option<Truncation>,
    ) -> Result<Series, Fault> {
        let extent = Extent {
            terms: self.terms + 1,
            radius: Mag::exp(Interval::point(self.ln_size(v, &Monomial::one())?)),
            angle,
        };
        let series = rule(extent).ok_or(Fault::NoRule)?;
        let rest = match series.bound.is_zero() {
            true => Series::default(),
            false => {
                Series::enclosed(Scaled::sector(series.bound.ln().hi(), 4.0), Monomial::one())?
            }
        };
        (series.coefficients.into_iter().rev())
            .try_fold(rest, |sum, c| self.shifted(&self.product(&sum, v)?, c))
    }

    /// Taylor's series about `centre`, with Cauchy's estimate for the remainder.
    fn taylor_of(&self, function: &Special, centre: &Real, extent: Extent) -> Option<Truncation> {
        let mut coefficients = vec![function.at(centre)?];
        let mut next = Expr::slope_of(function);
        for k in 2..=extent.terms as i64 {
            let value = next.substituted(&centre.clone().into());
            let Some(c) = value.as_constant() else { break };
            coefficients.push(c.clone());
            self.pay(STEP_COST).ok()?;
            if next.size() > LONGEST_DERIVATIVE || k == extent.terms as i64 {
                break;
            }
            next = &next.derivative() * &Real::ratio(1, k).into();
        }
        // A centre near a singular point needs more bits, and a small disc.
        let bits = 64 + centre.longest_rational().min(4096);
        let (x, least) = (centre.to_ball(bits), extent.radius.scaled(1));
        let first = coefficients[0].to_ball(bits);
        let cauchy = |radius: Mag| {
            self.pay(STEP_COST).ok()?;
            let disc = Complex::new(x.clone().widened(radius), Ball::around_zero(radius, bits));
            let values = function.on_box(&disc).ok()?.values;
            let size = (values.re - &first).mag() + values.im.mag();
            // The terms from the n-th on are at most those of a geometric series with ratio 1/2.
            Some((coefficients.iter()).fold(size.scaled(1), |bound, _| bound.over(radius)))
        };
        let radii = [1, 3, 6, 12, 24, 48, 96, 192].map(|n| Mag::pow2(-n));
        let radii = radii.into_iter().filter(|&radius| radius > least);
        let bound = radii.chain([least]).find_map(cauchy)?;
        Some(Truncation {
            coefficients,
            bound,
        })
    }

    /// `function`(s), from a box that holds the values of a bounded `s`.
    fn on_values(&self, function: &Special, s: &Series) -> Result<Germ, Fault> {
        let z = self.values(s)?;
        let im = if self.sector.is_axis() {
            Interval::point(0.0)
        } else {
            z.im
        };
        let values = function.on(&Complex::new(z.re, im)).map_err(Fault::of)?;
        Ok(Series::enclosed(values, Monomial::one())?.into())
    }
}

#[cfg(all(test, feature = "special"))]
mod tests;
