//! The complete elliptic integrals, as functions of the parameter m = k².

use super::numbers::{pick, power};
use crate::arith::{Ball, Complex, Enclosure, Mag, Real};
use crate::special::cell::{Cell, most};
use crate::special::domain::Domain;
use crate::special::facts::{Facts, Place};
use crate::special::flint::Routine;

pub(super) static K: Facts = Facts {
    name: "ellipk",
    domain: |_| Domain::Below(1.into()),
    image: |_, cell| cell.with_slope(cell.value(Routine::EllipticK, &[]), || slope(cell, 1.0)),
    exact: |_, x| x.is_zero().then(|| &Real::pi() * &Real::ratio(1, 2)),
    derivative: "(ellipe(x)/(1-x)-ellipk(x))/(2*x)",
    form: |_, place| match place {
        Place::Near(x) if x.is_one() => {
            Some("(log(4)-log(1-x)/2)*hyp2f1(1/2,1/2,1,1-x)-shifted2f1(1/2,1/2,1,1-x)/2")
        }
        _ => {
            let far = "ellipk(1-1/(1-x))/sqrt(1-x)";
            pick(place, ["pi/2*hyp2f1(1/2,1/2,1,x)", "", far])
        }
    },
    ..Facts::BLANK
};

pub(super) static E: Facts = Facts {
    name: "ellipe",
    image: |_, cell| cell.with_slope(cell.value(Routine::EllipticE, &[]), || slope(cell, 0.0)),
    exact: |_, x| (K.exact)(&[], x).or_else(|| x.is_one().then(|| 1.into())),
    derivative: "(ellipe(x)-ellipk(x))/(2*x)",
    form: |_, place| match place {
        Place::Near(x) if x.is_one() => {
            Some("1+(1-x)/4*((log(16)-1-log(1-x))*hyp2f1(1/2,3/2,2,1-x)-shifted2f1(1/2,3/2,2,1-x))")
        }
        _ => {
            let far = "ellipe(1-1/(1-x))*sqrt(1-x)";
            pick(place, ["pi/2*hyp2f1(-1/2,1/2,1,x)", "", far])
        }
    },
    ..K
};

/// At least ½∫ sin²θ·|1 − m·sin²θ|^(−½−`extra`) dθ over (0, π/2), which is |E′| or |K′| at most.
fn slope(cell: &Cell, extra: f64) -> Mag {
    // |1 − m·s| ≥ |Im m|/|m| for real s, and π/8 < 0.4.
    let spread = most(cell.z).over(cell.z.im.mig());
    let off_axis = Mag::from_f64(0.4) * power(spread, 0.5 + extra);
    let top = Ball::from(cell.z.re.upper());
    let gap = -top.clone() + 1.0;
    if !gap.is_positive() {
        return off_axis;
    }
    let k = most(&Routine::EllipticK.on(&[], &Complex::real(top), 16));
    off_axis.min(k.scaled(-1) * power(gap.mig(), -extra))
}
