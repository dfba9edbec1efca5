//! 1/(1 + e⁻ʸ) = (1 + tanh(y/2))/2, for a finite interval.

use super::outer::{Approach, Extent, Facts, Outer, small};
use crate::arith::{Complex, Enclosure};
use crate::formula::Expr;

pub(super) struct Tanh;

impl Outer for Tanh {
    const FACTS: Facts = Facts {
        extent: Extent::Finite,
        approaches: [Approach::Finite; 2],
        slope_rates: [1, 1],
        widest: (1, 1),
        text: "1/(1+exp(-y))",
    };

    fn value<E: Enclosure>(_: &E, small: impl FnOnce() -> E, right: bool) -> E {
        let small = small();
        let below = small.clone() + 1.0;
        if right { below.inv() } else { small / below }
    }

    fn inverse<E: Enclosure>(u: &E, rest: impl FnOnce() -> E) -> E {
        u.ln() - rest().ln()
    }

    fn slope<E: Enclosure>(y: &E, _: &E) -> E {
        let small = (-y.abs()).exp();
        small.clone() / (small + 1.0).sqr()
    }

    fn on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let small = small(y, right);
        let below = small.clone() + 1.0;
        if right { below.inv() } else { small / &below }
    }

    fn slope_on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let small = small(y, right);
        (small.clone() + 1.0).inv().sqr() * &small
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, rest: &Complex<E>) -> Complex<E> {
        u.ln() - &rest.ln()
    }

    fn step(u: &Expr) -> Expr {
        &Expr::from(1) - u
    }
}
