//! The error functions.

use super::numbers::{at_zero, pick};
use crate::arith::{Ball, Enclosure, Mag};
use crate::special::cell::{Cell, Image, exp, least, most};
use crate::special::facts::Facts;
use crate::special::flint::Routine;

pub(super) static ERF: Facts = Facts {
    name: "erf",
    image: |_, cell| image(Routine::Erf, cell, &cell.z.im, &cell.z.re),
    exact: |_, x| at_zero(x, 0),
    derivative: "2/sqrt(pi)*exp(-x^2)",
    form: |_, place| {
        let near = "2/sqrt(pi)*x*hyp1f1(1/2,3/2,-x^2)";
        pick(place, [near, "1-erfc(x)", "erfc(-x)-1"])
    },
    ..Facts::BLANK
};

pub(super) static ERFC: Facts = Facts {
    name: "erfc",
    image: |_, cell| narrowed(image(Routine::Erfc, cell, &cell.z.im, &cell.z.re), cell),
    exact: |_, x| at_zero(x, 1),
    derivative: "-2/sqrt(pi)*exp(-x^2)",
    form: |_, place| {
        let far = "exp(-x^2)/(sqrt(pi)*x)*asymptotic(1/2,1,x^2)";
        pick(place, ["1-erf(x)", far, "2-erfc(-x)"])
    },
    ..Facts::BLANK
};

pub(super) static ERFI: Facts = Facts {
    name: "erfi",
    image: |_, cell| image(Routine::Erfi, cell, &cell.z.re, &cell.z.im),
    derivative: "2/sqrt(pi)*exp(x^2)",
    form: |_, place| {
        let near = "2/sqrt(pi)*x*hyp1f1(1/2,3/2,x^2)";
        let far = "exp(x^2)/(sqrt(pi)*x)*stokes(1/2,1,x^2)";
        pick(place, [near, far, "-erfi(-x)"])
    },
    ..ERF
};

/// The derivative has the modulus (2/√π)·e^(`rising`² − `falling`²), and 2/√π < 1.13.
fn image(routine: Routine, cell: &Cell, rising: &Ball, falling: &Ball) -> Image {
    cell.with_slope(cell.value(routine, &[]), || {
        let falling = falling.mig().min(Mag::pow2(1 << 20));
        let exponent = Ball::from(rising.mag()).sqr() - Ball::from(falling).sqr();
        Mag::from_f64(1.13) * exp(&exponent)
    })
}

/// Where |arg z| ≤ π/4 and |z| ≥ 1, erfc z is within a factor 1 ± 1/2 of e^(−z²)/(√π·z).
fn narrowed(image: Image, cell: &Cell) -> Image {
    let (x, y) = (&cell.z.re, &cell.z.im);
    if !x.is_positive() || x.mig() < y.mag().max(Mag::ONE) {
        return image;
    }
    let gauss = |x: Mag, y: Mag| Ball::from(y).sqr() - Ball::from(x).sqr();
    // 1.5/√π < 0.85, and 2·√π < 3.55.
    let high = (Mag::from_f64(0.85) * exp(&gauss(x.mig(), y.mag()))).over(least(cell.z));
    let inverse = Mag::from_f64(3.55) * exp(&-gauss(x.mag(), y.mig())) * most(cell.z);
    image.within(Ball::from(inverse).powi(-1).mig(), high)
}
