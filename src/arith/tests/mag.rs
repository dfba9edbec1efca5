use proptest::prelude::*;
use rug::Float;
use rug::float::Round;

use super::cases;
use crate::arith::Mag;

fn exact(x: Mag) -> Float {
    Float::with_val(4000, x.to_float())
}

fn magnitude() -> impl Strategy<Value = Mag> {
    let fraction = prop_oneof![1.0..2.0, Just(1.0), Just(2.0_f64.next_down())];
    let shift = prop_oneof![-2..3_i64, -120..120_i64, -1200..1200_i64];
    (fraction, shift).prop_map(|(fraction, shift)| Mag::from_f64(fraction).scaled(shift))
}

/// Whether `upper` is at least `lower`, and within a few roundings of it.
fn just_above(upper: &Float, lower: &Float) -> bool {
    upper >= lower && *upper <= lower.clone() * (1.0 + 4.0 * f64::EPSILON)
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn operations_round_up(a in magnitude(), b in magnitude()) {
        let (x, y) = (exact(a), exact(b));
        prop_assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y));
        prop_assert!(just_above(&exact(a + b), &(x.clone() + &y)));
        prop_assert!(just_above(&exact(a * b), &(x.clone() * &y)));
        prop_assert!(just_above(&exact(a.over(b)), &(x.clone() / &y)));
        prop_assert!(just_above(&exact(a.sqrt()), &x.clone().sqrt()));
        prop_assert_eq!(a.to_f64(), x.to_f64_round(Round::Up));
        prop_assert!(just_above(&(x.clone() + &y), &exact(a.add_lower(b))));
        prop_assert!(just_above(&x.positive_diff(&y), &exact(a.sub_lower(b))));
    }

    #[test]
    fn floats_are_bracketed(a in magnitude(), divisor in -99..-1_i32) {
        let x: Float = exact(a) / divisor;
        let size = Float::with_val(4000, x.abs_ref());
        prop_assert!(just_above(&exact(Mag::of(&x)), &size));
        prop_assert!(just_above(&size, &exact(Mag::lower_of(&x))));

        let (rounded, outcome) = Float::with_val_round(60, &x, Round::Nearest);
        let bound = exact(Mag::rounding(&rounded, outcome));
        prop_assert!((x - rounded).abs() <= bound && bound <= size >> 59);
    }
}

#[test]
fn the_ends_of_the_range_round_outward() {
    let huge = Mag::pow2(1_000_000_000);
    assert_eq!(huge * huge, Mag::INFINITY);
    assert_eq!(Mag::TINY * Mag::TINY, Mag::TINY);
    assert_eq!(Mag::TINY.to_f64(), 5e-324);
    assert_eq!(Mag::from_f64(-5e-324), Mag::pow2(-1074));

    let mut least = Float::new(53);
    least.next_up();
    assert!(Mag::of(&least).to_float() >= least);
    assert_eq!(Mag::lower_of(&least), Mag::ZERO);

    for lost in [
        Mag::INFINITY * Mag::ZERO,
        Mag::ZERO.over(Mag::ZERO),
        Mag::from_f64(f64::NAN),
        Mag::of(&Float::with_val(53, f64::NAN)),
    ] {
        assert_eq!(lost, Mag::INFINITY);
    }
}
