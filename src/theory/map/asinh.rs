//! ψ(y) = arcsinh(eʸ), Stenger's map.

use super::outer::{Approach, Extent, Facts, Outer, small};
use crate::arith::{Complex, Elementary, Enclosure};
use crate::formula::Expr;

/// At its exponential end w is |u| − log 2. Only the paper's weight is used with it.
pub(super) struct Asinh;

impl Outer for Asinh {
    const FACTS: Facts = Facts {
        extent: Extent::HalfLine,
        approaches: [Approach::Finite, Approach::Exponential],
        slope_rates: [1, 0],
        widest: (1, 2),
        text: "asinh(exp(y))",
    };

    fn value<E: Enclosure>(y: &E, small: impl FnOnce() -> E, right: bool) -> E {
        if right {
            (small().sqr() + 1.0).sqrt().ln_1p() + y
        } else {
            small().asinh()
        }
    }

    fn inverse<E: Enclosure>(u: &E, _: impl FnOnce() -> E) -> E {
        ((u.clone() * -2.0).exp_m1() * -0.5).ln() + u
    }

    fn slope<E: Enclosure>(_: &E, u: &E) -> E {
        u.tanh()
    }

    /// For the points of the box in the upper half of the widest strip.
    fn on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let u = if right {
            ((y.clone() * -2.0).exp() + 1.0).sqrt().ln_1p() + y
        } else {
            y.exp().asinh()
        };
        if u.is_finite() {
            return u;
        }
        // Beside the branch point iπ/2, where 1 + e^(2y) stays in the upper half-plane.
        (((y.clone() * 2.0).exp() + 1.0).sqrt_from_above() + &y.exp()).ln()
    }

    fn slope_on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let small = small(y, right);
        let below = (small.sqr() + 1.0).sqrt();
        if right { below.inv() } else { small / &below }
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, _: &Complex<E>) -> Complex<E> {
        ((u.clone() * -2.0).exp_m1() * -0.5).ln() + u
    }

    fn step(u: &Expr) -> Expr {
        (-u).call(Elementary::Exp)
    }
}
