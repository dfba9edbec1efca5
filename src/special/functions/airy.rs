//! The Airy functions and their derivatives. At ±∞ they are written in ζ = (2/3)·|x|^(3/2).

use super::numbers::pick;
use crate::arith::Mag;
use crate::special::cell::{Cell, Image, most};
use crate::special::facts::Facts;
use crate::special::flint::Routine;

/// (p·cos(ζ − π/4) + q·sin(ζ − π/4))·|x|^`power`/√π, where p and q are amplitudes with signs.
macro_rules! waves {
    ($power:literal, $orders:literal, $p:literal, $q:literal) => {
        concat!(
            concat!("(-x)^(", $power, ")/sqrt(pi)*("),
            concat!(
                $p,
                "(",
                $orders,
                ",4/3*(-x)^(3/2))*cos(2/3*(-x)^(3/2)-pi/4)"
            ),
            concat!(
                $q,
                "(",
                $orders,
                ",4/3*(-x)^(3/2))*sin(2/3*(-x)^(3/2)-pi/4))"
            ),
        )
    };
}

pub(super) static AI: Facts = Facts {
    name: "airyai",
    image: |_, cell| image(0, cell),
    derivative: "airyaiprime(x)",
    form: |_, place| {
        let near = "airyai(0)*hyp0f1(2/3,x^3/9)+airyaiprime(0)*x*hyp0f1(4/3,x^3/9)";
        let far = "exp(-2/3*x^(3/2))*x^(-1/4)/(2*sqrt(pi))*asymptotic(5/6,1/6,4/3*x^(3/2))";
        pick(
            place,
            [near, far, waves!("-1/4", "5/6,1/6", "even", "-odd")],
        )
    },
    ..Facts::BLANK
};

pub(super) static AI_PRIME: Facts = Facts {
    name: "airyaiprime",
    image: |_, cell| image(1, cell),
    derivative: "x*airyai(x)",
    form: |_, place| {
        let far = "-exp(-2/3*x^(3/2))*x^(1/4)/(2*sqrt(pi))*asymptotic(7/6,-1/6,4/3*x^(3/2))";
        pick(place, ["", far, waves!("1/4", "7/6,-1/6", "odd", "+even")])
    },
    ..Facts::BLANK
};

pub(super) static BI: Facts = Facts {
    name: "airybi",
    image: |_, cell| image(2, cell),
    derivative: "airybiprime(x)",
    form: |_, place| {
        let near = "airybi(0)*hyp0f1(2/3,x^3/9)+airybiprime(0)*x*hyp0f1(4/3,x^3/9)";
        let far = "exp(2/3*x^(3/2))*x^(-1/4)/sqrt(pi)*stokes(5/6,1/6,4/3*x^(3/2))";
        pick(
            place,
            [near, far, waves!("-1/4", "5/6,1/6", "-odd", "-even")],
        )
    },
    ..Facts::BLANK
};

pub(super) static BI_PRIME: Facts = Facts {
    name: "airybiprime",
    image: |_, cell| image(3, cell),
    derivative: "x*airybi(x)",
    form: |_, place| {
        let far = "exp(2/3*x^(3/2))*x^(1/4)/sqrt(pi)*stokes(7/6,-1/6,4/3*x^(3/2))";
        pick(place, ["", far, waves!("1/4", "7/6,-1/6", "even", "-odd")])
    },
    ..Facts::BLANK
};

/// They solve y″ = z·y. An odd `which` is a derivative.
fn image(which: usize, cell: &Cell) -> Image {
    let value = cell.value(Routine::Airy(which), &[]);
    let own = most(&value);
    cell.with_slope(value, || {
        let mut sizes = [own; 2];
        sizes[1 - which % 2] = most(&cell.rough(Routine::Airy(which ^ 1), &[]));
        cell.slopes([Mag::ZERO, most(cell.z)], sizes)[which % 2]
    })
}
