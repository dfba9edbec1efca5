//! y itself, for the whole line with exponential decay at each end.

use super::outer::{Approach, Extent, Facts, Outer, falling};
use crate::arith::{Complex, Elementary, Enclosure};
use crate::formula::Expr;

pub(super) struct Linear;

impl Outer for Linear {
    const FACTS: Facts = Facts {
        extent: Extent::Line,
        approaches: [Approach::Exponential; 2],
        slope_rates: [0, 0],
        widest: (1, 1),
        text: "y",
    };

    fn value<E: Enclosure>(y: &E, _: impl FnOnce() -> E, _: bool) -> E {
        y.clone()
    }

    fn inverse<E: Enclosure>(u: &E, _: impl FnOnce() -> E) -> E {
        u.clone()
    }

    fn slope<E: Enclosure>(_: &E, _: &E) -> E {
        E::one()
    }

    fn on_box<E: Enclosure>(y: &Complex<E>, _: bool) -> Complex<E> {
        y.clone()
    }

    fn slope_on_box<E: Enclosure>(_: &Complex<E>, _: bool) -> Complex<E> {
        Complex::real(E::one())
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, _: &Complex<E>) -> Complex<E> {
        u.clone()
    }

    fn step(u: &Expr) -> Expr {
        falling(&u.call(Elementary::Tanh))
    }
}
