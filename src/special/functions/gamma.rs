//! Γ, 1/Γ, log Γ on the plane cut along the negative axis, and `lgamma`, which is log |Γ| on the axis.

use rug::Rational;

use super::digamma::pole_sum;
use super::numbers::{LONGEST, pick};
use crate::arith::{Ball, Complex, Elementary, Enclosure, Mag, Real};
use crate::special::cell::{Cell, Image, exp, exprel, least, most};
use crate::special::domain::{Domain, gap_to_poles};
use crate::special::facts::{Facts, Place};
use crate::special::flint::Routine;

const STIRLING: &str = "(x-1/2)*log(x)-x+log(2*pi)/2+stirling(0,x)";

pub(super) static GAMMA: Facts = Facts {
    name: "gamma",
    domain: |_| Domain::Poles,
    image: |_, cell| image(Routine::Gamma, cell),
    exact: |_, x| exact(x),
    derivative: "gamma(x)*digamma(x)",
    form: |_, place| match is_negative_whole(place) {
        true => Some("pi/(sin(pi*x)*gamma(1-x))"),
        false => pick(place, ["gamma(1+x)/x", "exp(loggamma(x))", ""]),
    },
    ..Facts::BLANK
};

pub(super) static RGAMMA: Facts = Facts {
    name: "rgamma",
    image: |_, cell| inverse_image(cell),
    exact: |_, x| match x.to_i32() {
        Some(..=0) => Some(0.into()),
        _ => exact(x)?.recip(),
    },
    derivative: "-rgamma(x)*digamma(x)",
    form: |_, place| match is_negative_whole(place) {
        true => Some("sin(pi*x)*gamma(1-x)/pi"),
        false => pick(place, ["x*rgamma(1+x)", "exp(-loggamma(x))", ""]),
    },
    ..Facts::BLANK
};

pub(super) static LOGGAMMA: Facts = Facts {
    name: "loggamma",
    domain: |_| Domain::Above(0.into()),
    image: |_, cell| cell.with_slope(cell.value(Routine::LogGamma, &[]), || log_slope(cell)),
    exact: |_, x| exact_log(x).filter(|_| x.is_positive()),
    derivative: "digamma(x)",
    form: |_, place| pick(place, ["loggamma(1+x)-log(x)", STIRLING, ""]),
    ..Facts::BLANK
};

pub(super) static LGAMMA: Facts = Facts {
    name: "lgamma",
    domain: |_| Domain::Strips,
    image: |_, cell| cell.with_slope(log_abs(cell), || log_slope(cell)),
    exact: |_, x| exact_log(x),
    form: |_, place| match is_negative_whole(place) {
        true => Some("log(pi/abs(sin(pi*x)))-lgamma(1-x)"),
        false => pick(place, ["lgamma(1+x)-log(abs(x))", STIRLING, ""]),
    },
    ..LOGGAMMA
};

fn is_negative_whole(place: Place) -> bool {
    matches!(place, Place::Near(x) if x.to_i32().is_some_and(|n| n < 0))
}

/// Γ at a modest rational, by the recurrence from (0, 1].
fn exact(x: &Real) -> Option<Real> {
    let mut y = x.to_rational().filter(|_| x.longest_rational() <= 64)?;
    if y.clone().abs() > LONGEST || (y.is_integer() && y <= 0) {
        return None;
    }
    let mut factor = Rational::from(1);
    while y > 1 {
        y -= 1;
        factor *= &y;
    }
    while y < 0 {
        factor /= &y;
        y += 1;
    }
    let base = match y {
        y if y == 1 => 1.into(),
        y if y == 0.5 => Real::pi().call(Elementary::Sqrt)?,
        y => GAMMA.named(&[], &y.into())?,
    };
    Some(&base * &factor.into())
}

fn exact_log(x: &Real) -> Option<Real> {
    exact(x)?.call(Elementary::Abs)?.call(Elementary::Log)
}

/// At least the mean of |ψ| along a segment from the centre.
fn log_slope(cell: &Cell) -> Mag {
    let centre = cell.rough(Routine::Polygamma, &[0.into()]);
    most(&centre) + (cell.reach * pole_sum(cell.z, 2)).scaled(-1)
}

/// Γ(z) = Γ(c)·eᵘ, where u = ψ(c)·(z − c) but for a term of the second order. So too for 1/Γ.
fn image(routine: Routine, cell: &Cell) -> Image {
    let value = cell.value(routine, &[]);
    if cell.reach.is_zero() || !value.is_finite() {
        return Image::around(value, Mag::ZERO);
    }
    let slope = cell.rough(Routine::Polygamma, &[0.into()]);
    let bend = (cell.reach * cell.reach * pole_sum(cell.z, 2)).scaled(-1);
    let u = most(&slope) * cell.reach + bend;
    let real = slope.re.mag() * cell.z.re.rad() + slope.im.mag() * cell.z.im.rad() + bend;
    let (factor, low, high) = (exp(&real.into()), least(&value), most(&value));
    let lowest = (Ball::from(low) / Ball::from(factor)).mig();
    Image::around(value, high * u * exprel(u)).within(lowest, high * factor)
}

/// 1/Γ. Near the poles of Γ it is z(z + 1)…(z + k − 1)/Γ(z + k), or else sin(πz)·Γ(1 − z)/π.
fn inverse_image(cell: &Cell) -> Image {
    let (z, pi) = (cell.z, Ball::pi(cell.bits));
    if gap_to_poles(z) > cell.reach {
        return image(Routine::InverseGamma, cell);
    }
    if (z.re.clone() + 2.0).is_negative() {
        let sine = z.clone().scale(&pi).call(Elementary::Sin);
        let gamma = image(Routine::Gamma, &Cell::new(&(-z.clone() + 1.0)));
        return gamma.times(&sine.scale(&pi.powi(-1)));
    }
    let k = (1.0 + cell.reach.to_f64() - z.re.bounds().0).ceil();
    if k > LONGEST as f64 {
        return (Facts::BLANK.image)(&[], cell);
    }
    let far = image(Routine::InverseGamma, &Cell::new(&(z.clone() + k.max(0.0))));
    (0..k as u32).fold(far, |product, j| product.times(&(z.clone() + f64::from(j))))
}

/// log |Γ|, continued within its strip to the centre.
fn log_abs(cell: &Cell) -> Complex<Ball> {
    let mut value = cell.value(Routine::LogGamma, &[]);
    if cell.centre.re.is_negative() {
        // Above the strip −k < Re z < 1 − k, the principal value is less by iπk.
        let k = -Elementary::Floor.of(&cell.centre.re);
        let side = Elementary::Sign.of(&cell.centre.im);
        value.im = match cell.centre.im.mag().is_zero() {
            true => side,
            false => value.im + Ball::pi(cell.bits) * k * side,
        };
    }
    value
}
