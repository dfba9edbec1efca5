//! Elementary functions of a series, by Taylor's theorem about its limit.
//!
//! Each rule gives the analytic continuation of the real function from the region's axis.
//! `docs/proofs/tails.md` derives them.

use super::monomial::Monomial;
use super::region::{Region, Side};
use super::scaled::Scaled;
use super::series::Series;
use crate::arith::{Complex, Elementary, Enclosure, Interval, Real};
use crate::formula::Fault;

type Box = Complex<Interval>;

/// A series with its size split off.
enum Factored {
    /// x·m·(1 + v), where v tends to 0.
    Exact(Real, Monomial, Series),
    /// m times a function with values in the box.
    Enclosed(Scaled, Monomial),
}

/// 1, 1/1!, …, 1/n!.
fn inverse_factorials(n: usize) -> Vec<Real> {
    let next = |term: &mut Real, j: i64| {
        *term = &*term * &Real::ratio(1, j.max(1));
        Some(term.clone())
    };
    (0..=n as i64).scan(1.into(), next).collect()
}

/// (−1)^j.
fn alternating(j: usize) -> i64 {
    if j.is_multiple_of(2) { 1 } else { -1 }
}

impl Region<'_> {
    /// The degree of Taylor's remainder. It is odd.
    fn degree(&self) -> usize {
        (self.terms + 1) | 1
    }

    /// Σ_{j<n} g_j·v^j + g_n·v^n·G, where `coefficients` holds g_0 to g_n. `factor` encloses G,
    /// given a box that holds the segments from 0 to each value of v.
    fn taylor(
        &self,
        v: &Series,
        coefficients: &[Real],
        factor: impl FnOnce(Box) -> Result<Scaled, Fault>,
    ) -> Result<Series, Fault> {
        let (last, others) = coefficients.split_last().ok_or(Fault::NoRule)?;
        let (values, zero) = (self.values(v)?, Interval::point(0.0));
        let segments = Complex::new(values.re.hull(&zero), values.im.hull(&zero));
        let remainder =
            Series::enclosed(factor(segments)?, Monomial::one())?.scaled(last, &Monomial::one());
        others.iter().rev().try_fold(remainder, |sum, g| {
            self.shifted(&self.product(&sum, v)?, g.clone())
        })
    }

    /// The limit of a bounded series and what is left, or `None` if it has no exact limit.
    pub(super) fn limit(&self, s: &Series) -> Result<Option<(Real, Series)>, Fault> {
        let mut v = s.clone();
        let limit = v.take(&Monomial::one());
        Ok((v.is_zero() || v.lead().trend()?.is_lt()).then_some((limit, v)))
    }

    fn factor(&self, s: &Series) -> Result<Factored, Fault> {
        let Some((x, m)) = s.principal() else {
            let m = s.lead();
            return Ok(Factored::Enclosed(self.enclose(s, &m)?, m));
        };
        let others = Series {
            terms: s.terms[1..].to_vec(),
            rest: s.rest.clone(),
        };
        let v = others.scaled(&x.recip().ok_or(Fault::Pole)?, &Monomial::one().over(m));
        Ok(Factored::Exact(x.clone(), m.clone(), v))
    }

    /// Whether the series is positive or negative on the whole axis, if it is either.
    pub(super) fn is_positive(&self, s: &Series) -> Result<Option<bool>, Fault> {
        let re = self.enclose(s, &s.lead())?.direction().re;
        Ok(if re.is_positive() {
            Some(true)
        } else {
            re.is_negative().then_some(false)
        })
    }

    /// s^y. Only y = −1 allows a negative s.
    pub(super) fn power(&self, s: &Series, y: &Real) -> Result<Series, Fault> {
        let inverse = *y == (-1).into();
        let fault = if inverse { Fault::Pole } else { Fault::Cut };
        let clear = |z: &Box| {
            if inverse {
                z.avoids_zero()
            } else {
                z.avoids_cut()
            }
            .then_some(())
            .ok_or(fault)
        };
        if s.is_zero() && y.is_positive() {
            return Ok(s.clone());
        }
        match self.factor(s)? {
            Factored::Enclosed(values, m)
                if self.sector.is_axis()
                    && values.direction().re.lo() == 0.0
                    && y.is_positive() =>
            {
                let ln_top = y.to_interval() * values.ln_size();
                Series::enclosed(Scaled::sector(ln_top.hi(), 0.0), m.pow(y))
            }
            Factored::Enclosed(values, m) => {
                clear(values.direction())?;
                let power = if inverse {
                    values.inv()
                } else {
                    Scaled::exp(values.ln().scale(&y.to_interval()))
                };
                Series::enclosed(power, m.pow(y))
            }
            Factored::Exact(x, ..) if !inverse && !x.is_positive() => Err(Fault::NotReal),
            Factored::Exact(x, m, v) => {
                let n = self.degree();
                let mut binomials = vec![Real::from(1)];
                for j in 0..n {
                    binomials.push(
                        &(&binomials[j] * &(y - &Real::ratio(j as i64, 1)))
                            * &Real::ratio(1, j as i64 + 1),
                    );
                }
                let series = self.taylor(&v, &binomials, |segments| {
                    let base = segments + 1.0;
                    clear(&base)?;
                    // For y = −1 the geometric series gives G = 1/(1 + v) itself.
                    Ok(if inverse {
                        base.inv().into()
                    } else {
                        Scaled::exp(base.ln().scale(&(y.to_interval() - n as f64)))
                    })
                });
                let series = series.map_err(|cause| {
                    if cause == Fault::Overflow {
                        fault
                    } else {
                        cause
                    }
                })?;
                Ok(series.scaled(&x.pow(y).ok_or(Fault::Overflow)?, &m.pow(y)))
            }
        }
    }

    /// log m.
    pub(super) fn ln_monomial(&self, m: &Monomial) -> Result<Series, Fault> {
        let mut logs = self.sum(
            &Series::term(-&m.a, Monomial::linear()),
            &Series::term(m.b.clone(), Monomial::logarithm()),
        )?;
        if !m.k.is_zero() {
            // |log L|/|L| for L = log w, which has Re L ≥ log R > 0.
            let least = self.ln_start()?;
            let size = (least.ln().abs() + 1.0 + Interval::pi(53) * 0.5) / least;
            let values = Scaled::sector((size * m.k.to_interval().abs()).ln().hi(), 4.0);
            logs = self.sum(&logs, &Series::enclosed(values, Monomial::logarithm())?)?;
        }
        self.shifted(&logs, self.ln_offset(m))
    }

    /// The constant term of log m, which stems from the scale.
    pub(super) fn ln_offset(&self, m: &Monomial) -> Real {
        let exponent = if self.side == Side::Right { &m.b } else { &m.a };
        exponent * &self.ln_scale
    }

    pub(super) fn ln(&self, s: &Series) -> Result<Series, Fault> {
        let (m, bounded) = match self.factor(s)? {
            Factored::Enclosed(values, _) if !values.direction().avoids_cut() => {
                return Err(Fault::Cut);
            }
            Factored::Enclosed(values, m) => (m, Series::enclosed(values.ln(), Monomial::one())?),
            Factored::Exact(x, m, v) => {
                let mut coefficients = vec![x.call(Elementary::Log).ok_or(Fault::NotReal)?];
                coefficients
                    .extend((1..=self.degree()).map(|j| Real::ratio(-alternating(j), j as i64)));
                // G is a mean of 1/(1 + sv) over 0 ≤ s ≤ 1.
                let factor = |segments: Box| {
                    Some(segments + 1.0)
                        .filter(Box::avoids_cut)
                        .map(|z| z.inv().into())
                        .ok_or(Fault::Cut)
                };
                (m, self.taylor(&v, &coefficients, factor)?)
            }
        };
        self.sum(&self.ln_monomial(&m)?, &bounded)
    }

    /// e^s, for a bounded s.
    pub(super) fn exp_bounded(&self, s: &Series) -> Result<Series, Fault> {
        let Some((limit, v)) = self.limit(s)? else {
            return Series::enclosed(Scaled::exp(self.values(s)?), Monomial::one());
        };
        let series = self.taylor(&v, &inverse_factorials(self.degree()), |segments| {
            Ok(Scaled::exp(segments))
        })?;
        Ok(series.scaled(
            &limit.call(Elementary::Exp).ok_or(Fault::Overflow)?,
            &Monomial::one(),
        ))
    }

    /// sin s or cos s.
    pub(super) fn wave(&self, function: Elementary, s: &Series) -> Result<Series, Fault> {
        let Some((limit, v)) = self.limit(s)? else {
            return self.oscillation(function, s);
        };
        // The j-th derivative of the sine is the sine, a quarter turn on for each j.
        let quarter = |j: usize| {
            let turns = j + usize::from(function == Elementary::Cos);
            (
                if turns.is_multiple_of(2) {
                    Elementary::Sin
                } else {
                    Elementary::Cos
                },
                Real::ratio(alternating(turns / 2), 1),
            )
        };
        let n = self.degree();
        let coefficient = |(j, inverse_factorial): (usize, Real)| {
            let (wave, sign) = quarter(j);
            let value = if j == n {
                1.into()
            } else {
                limit.call(wave).ok_or(Fault::Overflow)?
            };
            Ok(&(&value * &sign) * &inverse_factorial)
        };
        let coefficients: Result<Vec<Real>, Fault> = inverse_factorials(n)
            .into_iter()
            .enumerate()
            .map(coefficient)
            .collect();
        let centre = Complex::real(limit.to_interval());
        self.taylor(&v, &coefficients?, |segments| {
            Ok((segments + &centre).call(quarter(n).0).into())
        })
    }

    /// sin s or cos s where s has no limit, from a bound on |Im s|.
    fn oscillation(&self, function: Elementary, s: &Series) -> Result<Series, Fault> {
        let (large, bounded) = s.split_large()?;
        let mut values = self.values(&bounded)?;
        if large.rest.is_some() {
            return Err(Fault::NoRule);
        }
        // |Im s| is at most `values.im` plus `growth`·Re w.
        let mut growth = Interval::point(0.0);
        for (x, m) in &large.terms {
            if !m.a.is_zero() {
                return Err(Fault::NoRule);
            }
            let size = x.to_interval().abs();
            let sup = |m: &Monomial| Ok(Interval::point(self.ln_sup(m)?.max(-700.0)).exp());
            // m is real on the axis, so |Im m| ≤ |Im w|·sup |m′|, and m′ = (m/w)·(b + k/log w).
            let of_log = if m.k.is_zero() {
                Interval::point(0.0)
            } else {
                m.k.to_interval().abs() / self.ln_start()?
            };
            let factor = size * (m.b.to_interval().abs() + of_log);
            let (slope, height) = (
                m.over(&Monomial::linear()),
                self.unit() * self.sector.height,
            );
            let reach = if *m == Monomial::logarithm() {
                size * self.angle()
            } else if slope.trend()?.is_le() {
                let steepest = factor * sup(&slope)?;
                growth = growth + steepest * self.sector.slope;
                steepest * height
            } else if self.sector.slope == 0.0 {
                let curve = sup(&slope.over(&Monomial::linear()))?;
                growth = growth + factor * height * curve * self.stretch();
                Interval::point(0.0)
            } else {
                return Err(Fault::NoRule);
            };
            values = values
                + &Complex::new(
                    Interval::between(-4.0, 4.0),
                    reach * Interval::between(-1.0, 1.0),
                );
        }
        if growth.bounds().1 == 0.0 && values.im.mag() < 100.0 {
            // A large term has widened the real part to a whole period.
            return Series::enclosed(values.call(function), Monomial::one());
        }
        // |sin s| and |cos s| are at most e^|Im s|, and `growth` multiplies the linear monomial.
        let rate = Real::from_f64(growth.bounds().1).ok_or(Fault::Overflow)?;
        let offset = if self.side == Side::Left {
            growth.hi()
        } else {
            0.0
        };
        let ln_radius = self.ln_scale.to_interval() * offset + values.im.mag();
        Series::enclosed(
            Scaled::sector(ln_radius.bounds().1, 4.0),
            Monomial::decay(-&rate),
        )
    }

    /// arctan s, for a bounded s.
    pub(super) fn atan_bounded(&self, s: &Series) -> Result<Series, Fault> {
        let Some((limit, mut v)) = self.limit(s)? else {
            return Series::enclosed(self.values(s)?.atan(), Monomial::one()).or(Err(Fault::Cut));
        };
        if !limit.is_zero() {
            // arctan s − arctan x = arctan((s − x)/(1 + xs)), where 1 + xs > 0.
            let below = self.shifted(&s.scaled(&limit, &Monomial::one()), 1)?;
            if self.is_positive(&below)? != Some(true) {
                return Err(Fault::Cut);
            }
            v = self.product(&v, &self.power(&below, &(-1).into())?)?;
        }
        let mut coefficients = vec![limit.call(Elementary::Atan).ok_or(Fault::Overflow)?];
        coefficients.extend(
            (1..=self.degree()).map(|j| Real::ratio(alternating(j / 2) * (j % 2) as i64, j as i64)),
        );
        // G is a mean of 1/(1 + s²v²) over 0 ≤ s ≤ 1.
        let factor = |segments: Box| {
            Some(segments.sqr() + 1.0)
                .filter(Box::avoids_cut)
                .map(|z| z.inv().into())
                .ok_or(Fault::Cut)
        };
        self.taylor(&v, &coefficients, factor)
    }
}
