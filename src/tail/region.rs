//! A tail as a sector in w, and the size of a monomial on it.
//!
//! `docs/proofs/tails.md` derives each bound.

use std::fmt;

use super::budget::Budget;
use super::monomial::Monomial;
use super::scaled::Scaled;
use crate::arith::{Complex, Enclosure, Interval, Real};
use crate::formula::Fault;

/// An end of (0, ∞).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// Near 0, where t = c·e^(−w).
    Left,
    /// Near ∞, where t = cw.
    Right,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Left { "0" } else { "infinity" })
    }
}

/// The w with Re w ≥ R > 0 and |Im w| ≤ θ + τ·Re w.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sector {
    /// R.
    pub(crate) start: f64,
    /// θ.
    pub(crate) height: f64,
    /// τ.
    pub(crate) slope: f64,
}

impl Sector {
    /// The real w from `start` on. Nothing is proved analytic there.
    pub(crate) fn axis(start: f64) -> Self {
        Self {
            start,
            height: 0.0,
            slope: 0.0,
        }
    }

    pub(crate) fn is_axis(self) -> bool {
        self.height == 0.0 && self.slope == 0.0
    }

    /// At least |Im w|/Re w.
    fn steepness(self) -> Interval {
        Interval::point(self.height) / self.start + self.slope
    }
}

/// The sector, and the settings of the series arithmetic on it.
pub(super) struct Region<'a> {
    pub(super) side: Side,
    pub(super) sector: Sector,
    /// c.
    pub(super) scale: Real,
    /// log c.
    pub(super) ln_scale: Real,
    /// The most exact terms that a series keeps.
    pub(super) terms: usize,
    /// The rate `a` given to what decays faster than every monomial.
    pub(super) reach: Real,
    pub(super) budget: &'a Budget,
}

/// The parts of an interval above and below 0.
fn signed_parts(x: Interval) -> (Interval, Interval) {
    let (lo, hi) = x.bounds();
    (
        Interval::between(lo.max(0.0), hi.max(0.0)),
        Interval::between(lo.min(0.0), hi.min(0.0)),
    )
}

impl Region<'_> {
    /// At least |arg w|.
    pub(super) fn angle(&self) -> Interval {
        self.sector.steepness().atan()
    }

    /// At least |w|/Re w.
    pub(super) fn stretch(&self) -> Interval {
        (self.sector.steepness().sqr() + 1.0).sqrt()
    }

    /// log R, where that is positive.
    pub(super) fn ln_start(&self) -> Result<Interval, Fault> {
        Some(Interval::point(self.sector.start).ln())
            .filter(Interval::is_positive)
            .ok_or(Fault::NoRule)
    }

    /// The linear monomial over w.
    pub(super) fn unit(&self) -> Interval {
        if self.side == Side::Right {
            self.scale.to_interval()
        } else {
            Interval::point(1.0)
        }
    }

    /// At least |arg m|, for the argument that is 0 on the real axis.
    pub(super) fn phase(&self, m: &Monomial) -> Result<f64, Fault> {
        if self.sector.slope > 0.0 && !m.a.is_zero() {
            return Ok(f64::INFINITY);
        }
        let size = |x: &Real| x.to_interval().abs();
        let mut phase = size(&m.a) * self.unit() * self.sector.height + size(&m.b) * self.angle();
        if !m.k.is_zero() {
            phase = phase + size(&m.k) * self.angle() / self.ln_start()?;
        }
        Ok(phase.bounds().1)
    }

    /// At least log |m|. It fails if m is unbounded.
    pub(super) fn ln_sup(&self, m: &Monomial) -> Result<f64, Fault> {
        if m.is_one() {
            return Ok(0.0);
        }
        let (rate, b) = (m.a.to_interval() * self.unit(), m.b.to_interval());
        let of_scale = if self.side == Side::Right {
            b
        } else {
            m.a.to_interval()
        };
        let (start, ln_stretch) = (Interval::point(self.sector.start), self.stretch().ln());
        // With x = Re w, the bound is `constant` + `power`·log x − `rate`·x.
        let mut constant = of_scale * self.ln_scale.to_interval() + signed_parts(b).0 * ln_stretch;
        let mut power = b;
        if !m.k.is_zero() {
            let (ln_start, (above, below)) = (self.ln_start()?, signed_parts(m.k.to_interval()));
            let peak = if m.a.is_zero() {
                above.hi() / -b.hi() * 1.000_001
            } else {
                ((b.hi() + above.hi()) / rate.lo()).ln()
            };
            // log y lies below its tangent at any y₀, here for y = log x.
            let y0 = Interval::point(if above.hi() > 0.0 {
                ln_start.hi().max(peak)
            } else {
                1.0
            });
            let excess = ((ln_stretch + self.angle()) / ln_start).ln_1p();
            constant = constant + above * (y0.ln() - 1.0 + excess) + below * ln_start.ln();
            power = power + above / y0;
        }
        let (above, below) = signed_parts(power);
        let mut slope = -rate;
        if above.hi() > 0.0 {
            // log x lies below its tangent at any x₀.
            let x0 = Interval::point(
                self.sector
                    .start
                    .max(above.hi() / rate.lo() * 1.000_000_001),
            );
            constant = constant + above * (x0.ln() - 1.0);
            slope = slope + above / x0;
        }
        let top = (constant + below * start.ln() + slope * start).bounds().1;
        if slope.bounds().1 <= 0.0 && top < f64::INFINITY {
            Ok(top)
        } else {
            Err(Fault::NoRule)
        }
    }

    /// Holds every value of m. It fails if m is unbounded.
    pub(super) fn range(&self, m: &Monomial) -> Result<Scaled, Fault> {
        if m.is_one() {
            return Ok(Complex::real(Interval::point(1.0)).into());
        }
        Ok(Scaled::sector(self.ln_sup(m)?, self.phase(m)?))
    }
}
