//! The sine and cosine integrals. Both |sin z| and |cos z| are at most e^|Im z|, and so is |sin z/z|.

use super::numbers::{at_zero, pick};
use crate::arith::Mag;
use crate::special::cell::{Cell, exp, least};
use crate::special::domain::Domain;
use crate::special::facts::Facts;
use crate::special::flint::Routine;

pub(super) static SI: Facts = Facts {
    name: "si",
    image: |_, cell| {
        let slope = || wave(cell).over(least(cell.z).max(Mag::ONE));
        cell.with_slope(cell.value(Routine::Si, &[]), slope)
    },
    exact: |_, x| at_zero(x, 0),
    derivative: "sin(x)/x",
    form: |_, place| {
        let far = "pi/2-(even(1,1,x)*cos(x)-odd(1,1,x)*sin(x))/x";
        pick(place, ["x*hyp1f2(1/2,3/2,3/2,-x^2/4)", far, "-si(-x)"])
    },
    ..Facts::BLANK
};

pub(super) static CI: Facts = Facts {
    name: "ci",
    domain: |_| Domain::Above(0.into()),
    image: |_, cell| {
        let slope = || wave(cell).over(least(cell.z));
        cell.with_slope(cell.value(Routine::Ci, &[]), slope)
    },
    derivative: "cos(x)/x",
    form: |_, place| {
        let near = "euler+log(x)-x^2/4*hyp2f3(1,1,2,2,3/2,-x^2/4)";
        let far = "(even(1,1,x)*sin(x)+odd(1,1,x)*cos(x))/x";
        pick(place, [near, far, ""])
    },
    ..Facts::BLANK
};

fn wave(cell: &Cell) -> Mag {
    exp(&cell.z.im.mag().into())
}
