//! φ(y) = log(1 + eʸ), the map of Okayama, Shintaku and Katsuura.

use super::outer::{Approach, Extent, Facts, Outer, small};
use crate::arith::{Complex, Elementary, Enclosure};
use crate::formula::Expr;

pub(super) struct Log1p;

impl Outer for Log1p {
    const FACTS: Facts = Facts {
        extent: Extent::HalfLine,
        approaches: [Approach::Finite, Approach::Exponential],
        slope_rates: [1, 0],
        widest: (1, 1),
        text: "log(1+exp(y))",
    };

    fn value<E: Enclosure>(y: &E, small: impl FnOnce() -> E, right: bool) -> E {
        let rest = small().ln_1p();
        if right { rest + y } else { rest }
    }

    fn inverse<E: Enclosure>(u: &E, _: impl FnOnce() -> E) -> E {
        (-(-u.clone()).exp_m1()).ln() + u
    }

    fn slope<E: Enclosure>(_: &E, u: &E) -> E {
        -(-u.clone()).exp_m1()
    }

    fn on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let rest = small(y, right).ln_1p();
        if right { rest + y } else { rest }
    }

    fn slope_on_box<E: Enclosure>(y: &Complex<E>, right: bool) -> Complex<E> {
        let small = small(y, right);
        let below = small.clone() + 1.0;
        if right { below.inv() } else { small / &below }
    }

    fn inverse_on_box<E: Enclosure>(u: &Complex<E>, _: &Complex<E>) -> Complex<E> {
        if (u.re.clone() - 1.0).is_positive() {
            (-(-u.clone()).exp()).ln_1p() + u
        } else {
            u.exp_m1().ln()
        }
    }

    fn step(u: &Expr) -> Expr {
        (-u).call(Elementary::Exp)
    }
}
