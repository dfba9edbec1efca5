//! The exponential integrals Ei and Eₙ.

use super::numbers::pick;
use crate::arith::{Enclosure, Mag, Real};
use crate::special::cell::{Cell, Image, exp, least, most, size};
use crate::special::domain::Domain;
use crate::special::facts::{Facts, Place};
use crate::special::flint::Routine;

pub(super) static EI: Facts = Facts {
    name: "ei",
    domain: |_| Domain::Halves,
    image: |_, cell| {
        let value = match cell.z.re.is_positive() {
            true => cell.value(Routine::Ei, &[]),
            false => -Routine::Expint.on(&[1.into()], &-cell.centre.clone(), cell.bits),
        };
        cell.with_slope(value, || exp(&cell.z.re).over(least(cell.z)))
    },
    derivative: "exp(x)/x",
    form: |_, place| {
        let near = "euler+log(abs(x))+x*hyp2f2(1,1,2,2,x)";
        pick(place, [near, "exp(x)/x*stokes(1,1,x)", "-expint(1,-x)"])
    },
    ..Facts::BLANK
};

pub(super) static EXPINT: Facts = Facts {
    name: "expint",
    orders: 1,
    domain: |orders| match orders[0].to_i32() {
        Some(..=0) => Domain::Pole(0),
        _ => Domain::Above(0.into()),
    },
    image,
    exact: |orders, x| {
        let excess = &orders[0] - &1.into();
        (x.is_zero() && excess.is_positive()).then(|| excess.recip())?
    },
    derivative: "-expint(n-1,x)",
    form,
    ..Facts::BLANK
};

fn form(orders: &[Real], place: Place) -> Option<&'static str> {
    let near = match orders[0].to_i32() {
        Some(1) => "-euler-log(x)+x*hyp2f2(1,1,2,2,-x)",
        Some(2..) => {
            "(-x)^(n-1)/gamma(n)*(digamma(n)-log(x)+x/n*hyp2f2(1,1,2,n+1,-x))\
             +hyp1f1(1-n,2-n,-x)/(n-1)"
        }
        _ => "gamma(1-n)*x^(n-1)+hyp1f1(1-n,2-n,-x)/(n-1)",
    };
    pick(place, [near, "exp(-x)/x*asymptotic(n,1,x)", ""])
}

/// It solves z·y′ = (n − 1)·y − e⁻ᶻ, and so z·y″ = (n − 2 − z)·y′ + (n − 1)·y.
fn image(orders: &[Real], cell: &Cell) -> Image {
    let value = cell.value(Routine::Expint, orders);
    let (y, gap) = (most(&value), least(cell.z));
    cell.with_slope(value, || {
        let [one, two] = [1, 2].map(|k| size(&(&orders[0] - &k.into())));
        let forcing = exp(&-cell.z.re.clone());
        if one.is_zero() {
            return forcing.over(gap);
        }
        let slope = (one * y + exp(&-cell.centre.re.clone())).over(least(&cell.centre));
        cell.slopes([Mag::ONE + two.over(gap), one.over(gap)], [y, slope])[0]
    })
}
