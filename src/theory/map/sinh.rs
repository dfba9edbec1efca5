//! sinh y, for the whole line with a power at each end.

use super::outer::{Approach, Extent, Facts, Outer, falling};
use crate::arith::{Complex, Elementary, Enclosure};
use crate::formula::Expr;

pub(super) struct Sinh;

impl Outer for Sinh {
    const FACTS: Facts = Facts {
        extent: Extent::Line,
        approaches: [Approach::Power(2); 2],
        slope_rates: [-1, -1],
        widest: (1, 1),
        text: "sinh(y)",
    };

    fn value<E: Enclosure>(y: &E, _: impl FnOnce() -> E, _: bool) -> E {
        y.sinh()
    }

    fn inverse<E: Enclosure>(u: &E, _: impl FnOnce() -> E) -> E {
        u.asinh()
    }

    fn slope<E: Enclosure>(y: &E, _: &E) -> E {
        y.cosh()
    }

    fn on_box<E: Enclosure>(y: &Complex<E>, _: bool) -> Complex<E> {
        y.sinh()
    }

    fn slope_on_box<E: Enclosure>(y: &Complex<E>, _: bool) -> Complex<E> {
        y.cosh()
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, _: &Complex<E>) -> Complex<E> {
        u.asinh()
    }

    fn step(u: &Expr) -> Expr {
        let root = (&Expr::from(1) + &u.pow(&2.into())).call(Elementary::Sqrt);
        falling(&(u / &root))
    }
}
