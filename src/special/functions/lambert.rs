//! The principal branch of Lambert's W.

use rug::Rational;

use super::numbers::{at_zero, pick};
use crate::arith::{Elementary, Enclosure, Interval, Mag, Real};
use crate::special::cell::Image;
use crate::special::domain::Domain;
use crate::special::facts::{Extent, Facts, Place, Truncation};
use crate::special::flint::Routine;

pub(super) static W: Facts = Facts {
    name: "lambertw",
    domain: |_| Domain::Above(branch_point()),
    // FLINT bounds the derivative on a wide box itself.
    image: |_, cell| Image::around(Routine::Lambert.on(&[], cell.z, cell.bits), Mag::ZERO),
    exact: |_, x| match () {
        () if *x == Real::e() => Some(1.into()),
        () if *x == branch_point() => Some((-1).into()),
        () => at_zero(x, 0),
    },
    derivative: "exp(-lambertw(x))/(1+lambertw(x))",
    form: |_, place| match place {
        Place::Near(x) if *x == branch_point() => Some("lambertbranch(sqrt(2+2*e*x))"),
        _ => {
            let far = "log(x)-log(log(x))+log(log(x))/log(x)*lambertrest(log(x))";
            pick(place, ["", far, ""])
        }
    },
    ..Facts::BLANK
};

/// W as a function of p = √(2 + 2ex).
pub(super) static BRANCH: Facts = Facts {
    name: "lambertbranch",
    series_at_zero: Some(branch),
    ..Facts::BLANK
};

/// (W(eˣ) − x + log x)·x/log x.
pub(super) static REST: Facts = Facts {
    name: "lambertrest",
    series_at_infinity: Some(rest),
    ..Facts::BLANK
};

fn branch_point() -> Real {
    let inverse = Real::from(-1).call(Elementary::Exp);
    -&inverse.expect("1/e is in range")
}

/// With u = 1 + W, (2 − p²)·u·u′ = 2p·(1 − u). On |p| ≤ 1/3, |u| ≤ 1/2.
fn branch(_: &[Real], extent: Extent) -> Option<Truncation> {
    // The coefficients of u, and those of u², which the equation gives.
    let (mut u, mut square) = (vec![Rational::new(), 1.into()], vec![Rational::new(); 2]);
    square.push(1.into());
    for k in 3..=extent.terms {
        square
            .push((square[k - 2].clone() * (k as u32 - 2) - u[k - 2].clone() * 4) / (2 * k as u32));
        let inner: Rational = (2..k - 1).map(|j| u[j].clone() * &u[k - j]).sum();
        u.push((square[k].clone() - inner) / 2);
    }
    u[0] -= 1;
    let three = Mag::from_f64(3.0);
    let cauchy = u.iter().fold(Mag::pow2(-1), |bound, _| bound * three);
    Some(Truncation {
        coefficients: u.into_iter().map(Real::from).collect(),
        bound: cauchy.over(Mag::ONE.sub_lower(three * extent.radius)),
    })
}

/// It is at most 2 in size where |1/x| and |log x/x| are at most 1/4.
fn rest(_: &[Real], extent: Extent) -> Option<Truncation> {
    let least = Interval::point(1.0) / extent.radius.to_f64().max(1e-300);
    let ratio = (least.ln() + extent.angle) / least;
    (least.lo() >= 4.0 && (ratio - 0.25).is_negative()).then_some(Truncation {
        coefficients: vec![],
        bound: Mag::from_f64(2.0),
    })
}
