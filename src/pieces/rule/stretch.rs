//! A stretch of a path on which the integrand is proved analytic, and its values there.

use std::sync::{Arc, OnceLock};

use super::Ellipse;
use super::nodes::DECAY_BITS;
use crate::arith::{Ball, Complex, Enclosure, Mag, Real};
use crate::pieces::complex::{Program, Registers, Sheets};
use crate::tail::{Budget, Expansion, Sector, Side};

/// The straight line t = `origin` + `direction`·x in the complex plane.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) origin: [Real; 2],
    pub(crate) direction: [f64; 2],
    /// Whether the integral runs towards the origin.
    pub(crate) is_reversed: bool,
}

impl Path {
    /// `direction`·x.
    pub(crate) fn along(&self, x: &Ball) -> Complex<Ball> {
        Complex::new(x * self.direction[0], x * self.direction[1])
    }

    pub(crate) fn at(&self, x: &Ball) -> Complex<Ball> {
        crate::Interrupt::checkpoint();
        let [re, im] = self
            .origin
            .each_ref()
            .map(|part| part.to_ball(x.precision()));
        self.along(x) + &Complex::new(re, im)
    }

    /// At least |dt/dx|.
    pub(crate) fn speed(&self) -> Mag {
        Mag::from_f64(self.direction[0]) + Mag::from_f64(self.direction[1])
    }
}

/// An end's expansion, which gives the values where the formula cancels or leaves MPFR's range.
#[derive(Debug)]
pub(crate) struct Series {
    short: Expansion,
    long: OnceLock<Option<Expansion>>,
}

impl Series {
    pub(crate) fn new(short: Expansion) -> Self {
        let long = OnceLock::new();
        Self { short, long }
    }

    fn long(&self) -> Option<&Expansion> {
        let axis = Sector::axis(self.short.sector.start + 8.0);
        let expand = || {
            Expansion::new(
                &self.short.expr,
                self.short.side,
                axis,
                14,
                &Budget::new(1 << 23),
            )
        };
        self.long.get_or_init(|| expand().ok()).as_ref()
    }
}

/// How the integrand of a stretch, a function of x, comes from its program.
#[derive(Clone, Debug)]
pub(crate) enum Chart {
    /// It is the program at x.
    Line,
    /// It is the program at e⁻ˣ, or at x itself if the series is of a right tail.
    End(Arc<Series>),
    /// It is the real part of dt/dx times the program at t, with these sheets on the whole stretch.
    Path(Arc<Path>, Sheets),
}

/// An integral over x from `from` to `to`.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub(crate) program: Arc<Program>,
    pub(crate) chart: Chart,
    pub(crate) from: Real,
    pub(crate) to: Real,
    /// At least half its length.
    pub(crate) radius: Mag,
    /// At least the integrand's size on the stretch itself.
    pub(crate) size: Mag,
    /// Bounds on the integrand, or on the complex function whose real part it is, with the stretch
    /// as [−1, 1].
    pub(crate) ellipses: Vec<Ellipse>,
}

impl Stretch {
    /// At least the integrand's derivative, with the stretch as [−1, 1].
    pub(crate) fn slope(&self) -> Mag {
        self.ellipses
            .iter()
            .map(Ellipse::slope)
            .fold(Mag::INFINITY, Mag::min)
    }
}

/// The integrand of a stretch at points of [−1, 1], at whatever precision they take.
pub(crate) struct Sampler<'a> {
    stretch: &'a Stretch,
    /// The radius that a value may have.
    tolerance: Mag,
    first_bits: u32,
    centre: Ball,
    pub(crate) radius: Ball,
    registers: Registers<'a>,
    /// The expansion that gave the last value, if one did.
    series: Option<&'a Expansion>,
    /// e^(−centre), and the radius in units of 2^−`DECAY_BITS`, where e⁻ˣ is cheaper from those.
    shortcut: Option<(Ball, i32)>,
}

/// From this precision on, a dozen products cost less than an exponential.
const LONG: u32 = 1000;

impl<'a> Sampler<'a> {
    pub(crate) fn new(stretch: &'a Stretch, bits: u32, tolerance: Mag) -> Self {
        let radius = (&stretch.to - &stretch.from).to_ball(bits).scaled(-1);
        let centre = stretch.from.to_ball(bits) + &radius;
        let is_left = matches!(&stretch.chart, Chart::End(end) if end.short.side == Side::Left);
        let steps = || (&(&stretch.to - &stretch.from) * &(1 << (DECAY_BITS - 1)).into()).to_i32();
        let shortcut = (is_left && bits >= LONG).then(steps).flatten();
        Self {
            stretch,
            tolerance,
            first_bits: bits,
            shortcut: shortcut.map(|steps| ((-centre.with_precision(bits + 64)).exp(), steps)),
            centre,
            radius,
            registers: Registers::new(&stretch.program, bits),
            series: None,
        }
    }

    fn by_formula(&mut self, x: &Ball) -> Ball {
        match &self.stretch.chart {
            Chart::End(series) if series.short.side == Side::Left => {
                let ln = -x;
                self.registers.at(&ln.exp(), Some(&ln)).clone()
            }
            Chart::Line | Chart::End(_) => self.registers.at(x, None).clone(),
            Chart::Path(path, sheets) => {
                match self.stretch.program.continued(&path.at(x), sheets) {
                    Some(z) => {
                        let real = z.re * path.direction[0] - z.im * path.direction[1];
                        if path.is_reversed { -real } else { real }
                    }
                    None => Ball::indeterminate(x.precision()),
                }
            }
        }
    }

    /// The value from an expansion, if that is narrow enough.
    fn by_series(&mut self, series: Option<&'a Expansion>, x: &Ball) -> Option<Ball> {
        let value = Some(series?.at(x)).filter(|value| value.rad() <= self.tolerance);
        self.series = series.filter(|_| value.is_some());
        value
    }

    /// As [`at`](Self::at), for a point whose exponential `decay` is kept with the nodes.
    pub(super) fn at_node<'n>(&mut self, u: &Ball, decay: impl Fn() -> &'n Ball) -> Ball {
        let Some((middle, steps)) = self.shortcut.as_ref().filter(|_| self.series.is_none()) else {
            return self.at(u);
        };
        let bits = self.centre.precision();
        let s = decay().with_precision(self.first_bits + 64).powi(*steps) * middle;
        let ln = -(self.radius.clone() * u + &self.centre);
        let value = self.registers.at(&s.with_precision(bits), Some(&ln));
        if value.rad() <= self.tolerance {
            crate::Interrupt::checkpoint();
            return value.clone();
        }
        // A higher precision brings it back.
        self.shortcut = None;
        self.at(u)
    }

    /// Encloses the integrand at the exact point `u`, within the tolerance if any precision will do.
    pub(crate) fn at(&mut self, u: &Ball) -> Ball {
        crate::Interrupt::checkpoint();
        loop {
            let bits = self.centre.precision();
            let mut x = Ball::indeterminate(bits);
            x.set_product(u, &self.radius);
            let x = x + &self.centre;
            if let Some(value) = self.by_series(self.series, &x) {
                return value;
            }
            let value = self.by_formula(&x);
            if value.rad() <= self.tolerance {
                return value;
            }
            let is_dear = bits > 3 * self.first_bits + 256;
            if let Chart::End(series) = &self.stretch.chart
                && let Some(value) = (self.by_series(Some(&series.short), &x)).or_else(|| {
                    // A special function that has no value has left MPFR's range, most likely.
                    let is_lost = !value.is_finite() && series.short.expr.has_special();
                    self.by_series((is_dear || is_lost).then(|| series.long())?, &x)
                })
            {
                return value;
            }
            if bits > 6 * self.first_bits + 4096 {
                let known = Ball::around_zero(self.stretch.size, bits);
                return value.intersect(&known).unwrap_or(known);
            }
            let missing = value.rad().log2() - self.tolerance.log2();
            let more = (missing + 24.0).min(f64::from(bits)) as u32;
            *self = Self {
                first_bits: self.first_bits,
                ..Self::new(self.stretch, bits + more, self.tolerance)
            };
        }
    }
}
