use proptest::prelude::*;
use rug::Float;

use super::cases;
use crate::arith::Ball;

fn ball() -> impl Strategy<Value = Ball> {
    (-3.0..3.0_f64, 0.0..1.0_f64, 53..200_u32).prop_map(|(mid, rad, precision)| {
        Ball::new(
            Float::with_val(precision, mid) / 3,
            &Float::with_val(53, rad),
        )
    })
}

fn ends(ball: &Ball) -> [Float; 2] {
    [-ball.radius(), ball.radius()].map(|rad| Float::with_val(1000, ball.midpoint()) + rad)
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn an_intersection_holds_the_common_part(x in ball(), y in ball()) {
        let ([a, b], [c, d]) = (ends(&x), ends(&y));
        let (lo, hi) = (a.max(&c), b.min(&d));
        let common = x.intersect(&y);
        prop_assert_eq!(common.is_some(), lo <= hi);
        if let Some([below, above]) = common.as_ref().map(ends) {
            prop_assert!(below <= lo && hi <= above);
            prop_assert!(above - below <= hi - lo + 1e-15);
        }
    }

    #[test]
    fn operations_in_place_hold_their_rounding(a in 1.0..9.0_f64, b in 1.0..9.0_f64) {
        let [a, b] = [a, b].map(|x| Float::with_val(200, x) / 7_u32);
        let (x, y, mut out) = (Ball::from(a.clone()), Ball::from(b.clone()), Ball::indeterminate(64));
        let holds = |out: &Ball, exact: Float| {
            let [lo, hi] = ends(out);
            lo <= exact && exact <= hi
        };
        out.set_sum(&x, &y);
        prop_assert!(holds(&out, Float::with_val(900, &a + &b)));
        out.set_difference(&x, &y);
        prop_assert!(holds(&out, Float::with_val(900, &a - &b)));
        out.set_product(&x, &y);
        prop_assert!(holds(&out, Float::with_val(900, &a * &b)));
        out.set_quotient(&x, &y);
        prop_assert!(holds(&out, Float::with_val(900, &a / &b)));
    }

    #[test]
    fn sizes_bracket_every_member(x in ball()) {
        let [lo, hi] = ends(&x);
        let least = lo.clone().max(&-hi.clone()).max(&Float::new(53));
        let most = hi.max(&-lo);
        let (mig, mag) = (x.mig().to_float(), x.mag().to_float());
        prop_assert!(mig <= least && most <= mag);
        prop_assert!(least - mig < 1e-14 && mag - most < 1e-14);
    }
}
