//! Riemann's ζ.

use super::digamma::euler;
use super::numbers::{bernoulli, factorial, pick};
use crate::arith::{Ball, Enclosure, Interval, Mag, Real};
use crate::special::cell::{Cell, Image, exp, least, most};
use crate::special::domain::Domain;
use crate::special::facts::{Extent, Facts, Place, Truncation};
use crate::special::flint::Routine;

/// Beyond this imaginary part, a value takes too long.
const HIGHEST: f64 = 1e4;

pub(super) static ZETA: Facts = Facts {
    name: "zeta",
    domain: |_| Domain::Pole(1),
    image: |_, cell| image(Routine::Zeta, cell, || slope(cell)),
    exact: |_, x| exact(x.to_i32()?),
    derivative: "zetarest(1,x)-1/(x-1)^2",
    form: |_, place| match place {
        Place::Near(x) if x.is_one() => Some("1/(x-1)+zetarest(0,x)"),
        _ => pick(place, ["", "1+2^(-x)+3^(-x)+4^(-x)*zetatail(x)", ""]),
    },
    ..Facts::BLANK
};

/// The n-th derivative of the entire function ζ(x) − 1/(x − 1).
pub(super) static REST: Facts = Facts {
    name: "zetarest",
    orders: 1,
    image: |orders, cell| {
        let n = orders[0].to_i32().and_then(|n| u8::try_from(n + 1).ok());
        match n {
            Some(n @ 1..) => image(Routine::ZetaRest(n - 1), cell, || rest(n, cell)),
            _ => (Facts::BLANK.image)(orders, cell),
        }
    },
    exact: |orders, x| (orders[0].is_zero() && x.is_one()).then(euler)?,
    derivative: "zetarest(n+1,x)",
    ..Facts::BLANK
};

/// The sum of (4/k)ˣ over k ≥ 4.
pub(super) static TAIL: Facts = Facts {
    name: "zetatail",
    series_at_infinity: Some(tail),
    ..Facts::BLANK
};

/// ζ at the modest whole numbers where Bernoulli's numbers give it.
fn exact(n: i32) -> Option<Real> {
    let k = n.unsigned_abs();
    match n {
        0 => Some(Real::ratio(-1, 2)),
        -60..0 => Some((-bernoulli(k + 1).pop()? / (k + 1)).into()),
        2..=60 if n % 2 == 0 => {
            let factor = (bernoulli(k).pop()?.abs() << (k - 1)) / factorial(k);
            Some(&Real::pi().pow(&n.into())? * &factor.into())
        }
        _ => None,
    }
}

fn image(routine: Routine, cell: &Cell, slope: impl FnOnce() -> Mag) -> Image {
    if cell.z.im.mag() > Mag::from_f64(HIGHEST) {
        return (Facts::BLANK.image)(&[], cell);
    }
    cell.with_slope(cell.value(routine, &[]), slope)
}

/// At least the `n`-th derivative of ζ(z) − 1/(z − 1) in size.
fn rest(n: u8, cell: &Cell) -> Mag {
    most(&Routine::ZetaRest(n).on(&[], cell.z, 53))
}

/// At least |ζ′|. For Re z ≥ 2 that is at most 2^(2 − Re z)·|ζ′(2)|, and |ζ′(2)| < 1.
fn slope(cell: &Cell) -> Mag {
    let excess = cell.z.re.clone() - 2.0;
    if excess.is_positive() {
        return exp(&-(excess * Ball::from_f64(2.0, 53).ln()));
    }
    let gap = least(&(cell.z.clone() + -1.0));
    rest(1, cell) + Mag::ONE.over(gap).over(gap)
}

/// It is at most 1 + 4/(Re x − 1) in size, by the integral test.
fn tail(_: &[Real], extent: Extent) -> Option<Truncation> {
    let angle = Interval::point(extent.angle.min(2.0));
    let excess = angle.cos() / extent.radius.to_f64().max(1e-300) - 1.0;
    excess.is_positive().then(|| Truncation {
        coefficients: vec![],
        bound: Mag::from_f64((Interval::point(4.0) / excess + 1.0).hi()),
    })
}
