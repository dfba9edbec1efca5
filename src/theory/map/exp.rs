//! eʸ, for a half-line with a power at each end.

use super::outer::{Approach, Extent, Facts, Outer};
use crate::arith::{Complex, Enclosure};
use crate::formula::Expr;

pub(super) struct Exp;

impl Outer for Exp {
    const FACTS: Facts = Facts {
        extent: Extent::HalfLine,
        approaches: [Approach::Finite, Approach::Power(1)],
        slope_rates: [1, -1],
        widest: (1, 1),
        text: "exp(y)",
    };

    fn value<E: Enclosure>(y: &E, _: impl FnOnce() -> E, _: bool) -> E {
        y.exp()
    }

    fn inverse<E: Enclosure>(u: &E, _: impl FnOnce() -> E) -> E {
        u.ln()
    }

    fn slope<E: Enclosure>(_: &E, u: &E) -> E {
        u.clone()
    }

    fn on_box<E: Enclosure>(y: &Complex<E>, _: bool) -> Complex<E> {
        y.exp()
    }

    fn slope_on_box<E: Enclosure>(y: &Complex<E>, _: bool) -> Complex<E> {
        y.exp()
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, _: &Complex<E>) -> Complex<E> {
        u.ln()
    }

    fn step(u: &Expr) -> Expr {
        let one = Expr::from(1);
        &one / &(&one + u)
    }
}
