//! The Bessel functions J, Y, I and K of real order.

use super::numbers::{pick, power};
use crate::arith::{Ball, Interval, Mag, Real};
use crate::special::cell::{Cell, Image, exp, least, most, size};
use crate::special::domain::Domain;
use crate::special::facts::{Facts, Place};
use crate::special::flint::Routine;

pub(super) static J: Facts = Facts {
    name: "besselj",
    orders: 1,
    domain: |orders| match orders[0].to_i32() {
        Some(_) => Domain::Entire,
        None => Domain::Above(0.into()),
    },
    image: |orders, cell| first_kind(Routine::J, orders, cell, &cell.z.im),
    exact: |orders, x| match orders[0].to_i32() {
        _ if !x.is_zero() => None,
        Some(n) => Some(i32::from(n == 0).into()),
        None => orders[0].is_positive().then(|| 0.into()),
    },
    derivative: "(besselj(n-1,x)-besselj(n+1,x))/2",
    form: |orders, place| match (orders[0].to_i32(), place) {
        (Some(..0), _) => Some("(-1)^n*besselj(-n,x)"),
        (Some(_), Place::MinusInfinity) => Some("(-1)^n*besselj(n,-x)"),
        _ => pick(place, [J_NEAR, J_FAR, ""]),
    },
    ..Facts::BLANK
};

const J_NEAR: &str = "(x/2)^n/gamma(n+1)*hyp0f1(n+1,-x^2/4)";
const J_FAR: &str = "sqrt(2/pi)*x^(-1/2)*(even(1/2+n,1/2-n,2*x)*cos(x-(2*n+1)*pi/4)\
                     -odd(1/2+n,1/2-n,2*x)*sin(x-(2*n+1)*pi/4))";

pub(super) static I: Facts = Facts {
    name: "besseli",
    image: |orders, cell| first_kind(Routine::I, orders, cell, &cell.z.re),
    derivative: "(besseli(n-1,x)+besseli(n+1,x))/2",
    form: |orders, place| match (orders[0].to_i32(), place) {
        (Some(..0), _) => Some("besseli(-n,x)"),
        (Some(_), Place::MinusInfinity) => Some("(-1)^n*besseli(n,-x)"),
        _ => pick(place, [I_NEAR, I_FAR, ""]),
    },
    ..J
};

const I_NEAR: &str = "(x/2)^n/gamma(n+1)*hyp0f1(n+1,x^2/4)";
const I_FAR: &str = "exp(x)/sqrt(2*pi*x)*stokes(1/2+n,1/2-n,2*x)-sin(n*pi)/pi*besselk(n,x)";

pub(super) static Y: Facts = Facts {
    name: "bessely",
    orders: 1,
    domain: |_| Domain::Above(0.into()),
    image: |orders, cell| second_kind(Routine::Y, orders, cell),
    derivative: "(bessely(n-1,x)-bessely(n+1,x))/2",
    form: |orders, place| {
        let near = match orders[0].to_i32() {
            None => "(besselj(n,x)*cos(n*pi)-besselj(-n,x))/sin(n*pi)",
            Some(..0) => "(-1)^n*bessely(-n,x)",
            Some(0) => "(2*(log(x/2)+euler)*besselj(0,x)+shifted0f1(1,-x^2/4))/pi",
            Some(_) => {
                "((2*log(x/2)+euler-digamma(n+1))*besselj(n,x)\
                 +(x/2)^n/gamma(n+1)*shifted0f1(n+1,-x^2/4)\
                 -gamma(n)*(x/2)^(-n)*hyp0f1(1-n,-x^2/4))/pi"
            }
        };
        pick(place, [near, Y_FAR, ""])
    },
    ..Facts::BLANK
};

const Y_FAR: &str = "sqrt(2/pi)*x^(-1/2)*(even(1/2+n,1/2-n,2*x)*sin(x-(2*n+1)*pi/4)\
                     +odd(1/2+n,1/2-n,2*x)*cos(x-(2*n+1)*pi/4))";

pub(super) static K: Facts = Facts {
    name: "besselk",
    image: |orders, cell| second_kind(Routine::K, orders, cell),
    derivative: "-(besselk(n-1,x)+besselk(n+1,x))/2",
    form: |orders, place| {
        let near = match orders[0].to_i32() {
            None => "pi/2*(besseli(-n,x)-besseli(n,x))/sin(n*pi)",
            Some(..0) => "besselk(-n,x)",
            Some(0) => "-(log(x/2)+euler)*besseli(0,x)-shifted0f1(1,x^2/4)/2",
            Some(_) => {
                "gamma(n)/2*(x/2)^(-n)*hyp0f1(1-n,x^2/4)\
                 -(-1)^n/2*((2*log(x/2)+euler-digamma(n+1))*besseli(n,x)\
                 +(x/2)^n/gamma(n+1)*shifted0f1(n+1,x^2/4))"
            }
        };
        pick(place, [near, K_FAR, ""])
    },
    ..Y
};

const K_FAR: &str = "sqrt(pi/2)*x^(-1/2)*exp(-x)*asymptotic(1/2+n,1/2-n,2*x)";

/// A bound on the mean slope from Bessel's equation, and from |y′| ≤ |y_(n+1)| + |n·y/z|.
fn slope(routine: Routine, n: &Real, cell: &Cell, y: Mag) -> Mag {
    let (gap, order) = (least(cell.z), size(n));
    let next = most(&cell.rough(routine, &[n + &1.into()]));
    let at_centre = next + (order * y).over(least(&cell.centre));
    let q = Mag::ONE + order.over(gap) * order.over(gap);
    cell.slopes([Mag::ONE.over(gap), q], [y, at_centre])[0]
}

fn second_kind(routine: Routine, orders: &[Real], cell: &Cell) -> Image {
    let value = routine.on(orders, &cell.centre, cell.useful_bits());
    let y = most(&value);
    cell.with_slope(value, || slope(routine, &orders[0], cell, y))
}

/// For a whole order n ≥ 0 the modulus is at most e^|`growing`|·min(1, |z/2|ⁿ/n!).
fn first_kind(routine: Routine, orders: &[Real], cell: &Cell, growing: &Ball) -> Image {
    let Some(n) = orders[0].to_i32() else {
        return second_kind(routine, orders, cell);
    };
    let (growth, half) = (exp(&growing.mag().into()), most(cell.z).scaled(-1));
    let ceiling = |n: i32| {
        // n! ≥ (n/e)ⁿ.
        let n = f64::from(n.abs());
        let base = half * Mag::exp(Interval::point(1.0)).over(Mag::from_f64(n));
        growth
            * if n == 0.0 {
                Mag::ONE
            } else {
                power(base, n).min(Mag::ONE)
            }
    };
    let value = cell.value(routine, orders);
    let y = most(&value);
    let image = cell.with_slope(value, || {
        let plain = (ceiling(n - 1) + ceiling(n + 1)).scaled(-1);
        // The equation is tighter on a short box, unless the plain bound costs only a few bits.
        let is_good = plain * cell.reach <= y.scaled(8 - i64::from(cell.bits));
        match is_good || least(cell.z).is_zero() {
            true => plain,
            false => plain.min(slope(routine, &orders[0], cell, y)),
        }
    });
    image.within(Mag::ZERO, ceiling(n))
}
