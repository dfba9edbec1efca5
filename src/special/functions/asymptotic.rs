//! The one asymptotic series in which most functions are written at ∞.
//!
//! F(a, b; z) = zᵃ·U(a, a − b + 1, z) ∼ Σ (a)ₖ(b)ₖ/(k!·(−z)ᵏ). Four functions of x come from it:
//! `asymptotic` is F(x), `stokes` is the mean of F(x·e^(±iπ)), and F(∓ix) = `even` ± i·`odd`.

use super::numbers::LONGEST;
use crate::arith::{Ball, Complex, Enclosure, Interval, Mag, Real};
use crate::special::cell::{Cell, Image, least, most, size};
use crate::special::domain::Domain;
use crate::special::facts::{Extent, Facts, Truncation};
use crate::special::flint::Routine;

pub(super) static PLAIN: Facts = Facts {
    name: "asymptotic",
    orders: 2,
    series_at_infinity: Some(|orders, extent| series(orders, extent, 0.0, [1, -1, 1, -1])),
    ..Facts::BLANK
};

pub(super) static MEAN: Facts = Facts {
    name: "stokes",
    series_at_infinity: Some(|orders, extent| series(orders, extent, 2.0, [1, 1, 1, 1])),
    ..PLAIN
};

pub(super) static EVEN: Facts = Facts {
    name: "even",
    domain: |_| Domain::Right,
    image: |orders, cell| amplitude(orders, cell, false),
    derivative: "-a*b/x^2*odd(a+1,b+1,x)",
    series_at_infinity: Some(|orders, extent| series(orders, extent, 1.0, [1, 0, -1, 0])),
    ..PLAIN
};

pub(super) static ODD: Facts = Facts {
    name: "odd",
    image: |orders, cell| amplitude(orders, cell, true),
    derivative: "a*b/x^2*even(a+1,b+1,x)",
    series_at_infinity: Some(|orders, extent| series(orders, extent, 1.0, [0, -1, 0, 1])),
    ..EVEN
};

/// At least the remainder of F over the first omitted term, the `n`-th, for |arg z| ≤ `angle`.
fn excess([a, b]: [Interval; 2], n: usize, angle: Interval) -> Mag {
    let (a, b) = (a + n as f64, b + n as f64);
    let quarter = Interval::pi(53) * 0.5;
    let turn = Interval::point((angle - quarter).bounds().1.max(0.0)) * 0.5;
    if !(a.is_positive() && b.is_positive() && (turn - quarter).is_negative()) {
        return Mag::INFINITY;
    }
    Mag::exp(-turn.cos().ln() * (a + b))
}

/// The series of a mean of F at x turned by ±`quarters`·π/2. Its signs repeat `signs`.
fn series(orders: &[Real], extent: Extent, quarters: f64, signs: [i32; 4]) -> Option<Truncation> {
    let [a, b] = orders else { return None };
    let angle = Interval::pi(53) * (quarters / 2.0) + extent.angle;
    let (mut c, mut coefficients) = (Real::from(1), Vec::new());
    for n in 0..LONGEST {
        let is_past = |x: &Real| (x.to_interval() + n as f64).is_positive();
        if c.is_zero() || (n >= extent.terms && is_past(a) && is_past(b)) {
            let bound = match c.is_zero() {
                true => Mag::ZERO,
                false => size(&c) * excess([a, b].map(Real::to_interval), n, angle),
            };
            return Some(Truncation {
                coefficients,
                bound,
            });
        }
        coefficients.push(&c * &signs[n % 4].into());
        let k = Real::ratio(n as i64, 1);
        c = &(&c * &(&(a + &k) * &(b + &k))) * &Real::ratio(1, n as i64 + 1);
    }
    None
}

/// At least |F(a, b; z)|, for |z| ≥ `radius` and |arg z| ≤ `angle`.
fn ceiling([a, b]: [Interval; 2], radius: Mag, angle: Interval) -> Mag {
    let (mut term, mut sum, mut best) = (Mag::ONE, Mag::ZERO, Mag::INFINITY);
    let start = (-a.lo().min(b.lo())).max(0.0) as usize;
    for n in 0..start + 4 {
        if n >= start {
            best = best.min(sum + term * excess([a, b], n, angle));
        }
        sum += term;
        let k = n as f64;
        term = (term * Mag::from_f64(((a + k) * (b + k) / (k + 1.0)).mag())).over(radius);
    }
    best
}

/// F at a point off the negative axis.
fn value(a: &Real, b: &Real, z: &Complex<Ball>, bits: u32) -> Complex<Ball> {
    let u = Routine::U.on(&[a.clone(), &(a - b) + &1.into()], z, bits);
    let z = Complex::new(
        z.re.with_precision(bits + 16),
        z.im.with_precision(bits + 16),
    );
    let product = z.pow(&a.to_ball(bits + 16)) * &u;
    Complex::new(
        product.re.with_precision(bits),
        product.im.with_precision(bits),
    )
}

/// The image of `even` or `odd`, from F′(a, b; z) = ab·F(a + 1, b + 1; z)/z².
fn amplitude(orders: &[Real], cell: &Cell, is_odd: bool) -> Image {
    let (a, b) = (&orders[0], &orders[1]);
    let (turned, bits) = (cell.centre.clone().times_i(), cell.useful_bits());
    let above = value(a, b, &turned, bits);
    let below = match cell.centre.im.mag().is_zero() {
        true => Complex::new(above.re.clone(), -above.im.clone()),
        false => value(a, b, &-turned, bits),
    };
    let centre = match is_odd {
        true => (above - &below).times_i() * 0.5,
        false => (above + &below) * 0.5,
    };
    let (radius, orders) = (least(cell.z), [a, b].map(Real::to_interval));
    let steepness = cell.z.im.mag().over(cell.z.re.mig()).to_f64();
    let angle = Interval::pi(53) * 0.5 + Interval::point(steepness).atan();
    let ceilings = [orders, orders.map(|x| x + 1.0)].map(|x| ceiling(x, radius, angle));
    let slope = (size(a) * size(b) * ceilings[1]).over(radius).over(radius);
    let spread = (slope * cell.reach).min(most(&centre) + ceilings[0]);
    Image::around(centre, spread).within(Mag::ZERO, ceilings[0])
}
