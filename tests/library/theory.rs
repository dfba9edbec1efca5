//! The maps, the hypotheses, the grid and the two theorems.

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{Ball, Bound, Enclosure, Error, Example, Grid, Hypotheses, Interval, Map};
use proptest::prelude::*;

use crate::reference::{self, BITS, MAPS, parse, pi};
use crate::support::{assert_holds, cases};

/// `ball` holds `truth`, with a radius of at most 2^−`bits`·`scale`.
#[track_caller]
fn assert_narrow(ball: &Ball, truth: &Float, scale: &Float, bits: u32) {
    assert_holds(ball, truth);
    assert!(ball.radius() <= scale.clone() >> bits, "{ball} is wide");
}

/// The bound of either theorem, as the paper prints it.
fn theorem(map: Map, [k, alpha, beta, d]: [f64; 4], n: u32) -> Float {
    let real = |x: f64| Float::with_val(BITS, x);
    let (mu, both, e) = (real(alpha.min(beta)), real(alpha) + beta, real(1.0).exp());
    let rate = (pi() * d * &mu).sqrt();
    let own = match map {
        Map::Log1p => (e.clone() / (e - 1u32)).pow(mu / 2u32),
        _ => real(2.0).pow(both.clone() / 2u32),
    };
    let below = (1u32 - (rate.clone() * -2i32).exp()) * &rate * real(d / 2.0).cos().pow(both);
    let c = real(2.0 * k) / &rate * (2u32 / below * own + 1u32);
    let root = real(n.into()).sqrt();
    c * &root * (-rate * root).exp()
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn maps_keep_their_relative_accuracy(
        x in prop_oneof![-3.0..3.0, -700.0..700.0, -1e7..1e7_f64],
        bits in 53..300u32,
    ) {
        for map in MAPS {
            let t = reference::map(map, &Float::with_val(53, x));
            assert_narrow(&map.apply(&Ball::from_f64(x, bits)), &t, &t, bits - 4);
            let short = map.apply(&Interval::from(x));
            prop_assert!(short.lo() <= t && t <= short.hi());
            prop_assert!(short.hi() - short.lo() <= 1e-14 * short.hi() + 1e-320);
        }
    }

    #[test]
    fn inverse_maps_neither_overflow_nor_cancel(
        fraction in 1.0..2.0_f64,
        exponent in prop_oneof![-4..4_i32, -1000..1000_i32, -100_000..100_000_i32],
        bits in 53..300u32,
    ) {
        let t: Float = Float::with_val(bits, fraction) << exponent;
        for map in MAPS {
            let x = reference::inverse(map, &t);
            let scale = x.clone().abs() + 1u32;
            // The reference is not exact, so it can only be near a ball of radius 0.
            let ball = map.inverse(&Ball::from(t.clone()));
            prop_assert!(ball.overlaps(&Ball::new(x.clone(), &(scale.clone() >> 600))));
            prop_assert!(ball.radius() <= scale.clone() >> (bits - 4));
            if exponent.abs() <= 1000 {
                let short = map.inverse(&Interval::from(t.to_f64()));
                prop_assert!(short.lo() <= x && x <= short.hi());
                prop_assert!(short.hi() - short.lo() <= scale * 3e-15);
            }
        }
    }

    #[test]
    fn grids_and_bounds_are_the_papers(
        k in 0.1..100.0_f64,
        (a, b) in (1..40u32, 1..40u32),
        share in 0.02..0.99_f64,
        n in 1..3000u32,
    ) {
        let (alpha, beta) = (f64::from(a) / 8.0, f64::from(b) / 8.0);
        for (map, d) in [(Map::Log1p, 3.1 * share), (Map::Asinh, 1.5 * share)] {
            let hypotheses = Hypotheses::assert(map, k, alpha, beta, d).unwrap();
            let grid = Grid::theorem(&hypotheses, n.into()).unwrap();
            let reach = |rate| u64::from((a.min(b) * n).div_ceil(rate));
            prop_assert_eq!((grid.left(), grid.right()), (reach(a), reach(b)));
            prop_assert_eq!(grid.samples(), grid.indices().count());

            let h = (pi() * d / alpha.min(beta) / n).sqrt();
            assert_narrow(&grid.step().to_ball(200), &h, &h, 195);
            let first = reference::map(map, &(h * grid.indices().start()));
            assert_narrow(&grid.node(*grid.indices().start(), 200), &first, &first, 180);

            let bound = theorem(map, [k, alpha, beta, d], n);
            assert_narrow(&hypotheses.theorem_bound(n.into()).unwrap(), &bound, &bound, 60);
        }
    }
}

#[test]
fn a_whole_quotient_is_not_rounded_up() {
    let reach = |alpha, beta, n| {
        let hypotheses = Hypotheses::assert(Map::Log1p, 1, alpha, beta, 1).unwrap();
        let grid = Grid::theorem(&hypotheses, n).unwrap();
        (grid.left(), grid.right())
    };
    assert_eq!(reach("0.1", "0.3", 30), (30, 10));
    assert_eq!(reach("pi", "pi/4", 8), (2, 8));
    assert_eq!(reach("sqrt(2)", "sqrt(2)", 9), (9, 9));
    assert_eq!(reach("1", "1+10^-60", 9), (9, 9));
    // Enclosures cannot tell that these are equal, and a longer grid is safe.
    let (left, right) = reach("sin(1)^2+cos(1)^2", "1", 9);
    assert!((9..=10).contains(&left) && (9..=10).contains(&right));
}

#[test]
fn a_plan_by_the_theorem_takes_the_least_n() {
    for map in MAPS {
        let hypotheses = Example::F2.hypotheses(map);
        for tolerance in ["1e-3", "1e-12", "1e-100"] {
            let grid = Grid::plan(&hypotheses, tolerance, Bound::Theorem).unwrap();
            let bound = |n| hypotheses.theorem_bound(n).unwrap().upper();
            let n = grid.n().unwrap();
            // Up to a sixteenth of the tolerance is kept for rounding.
            assert!(bound(n) <= parse(tolerance) && bound(n - 1) > parse(tolerance) * 0.93);
        }
    }
}

#[test]
fn constants_out_of_range_are_named() {
    for (map, [k, alpha, beta, d], culprit) in [
        (Map::Log1p, ["0", "1", "1", "1"], "K"),
        (Map::Log1p, ["1", "-1", "1", "1"], "alpha"),
        (Map::Log1p, ["1", "1", "0", "1"], "beta"),
        (Map::Log1p, ["1", "1", "1e40", "1"], "beta"),
        (Map::Log1p, ["1", "1", "1", "0"], "d"),
        (Map::Log1p, ["1", "1", "1", "pi"], "d"),
        (Map::Log1p, ["1", "1", "1", "4*atan(1)"], "d"),
        (Map::Asinh, ["1", "1", "1", "pi/2+1e-99"], "d"),
    ] {
        let error = Hypotheses::assert(map, k, alpha, beta, d).unwrap_err();
        assert!(
            matches!(error, Error::OutOfRange { name, .. } if name == culprit),
            "{error}"
        );
    }
    assert!(Hypotheses::assert(Map::Asinh, 1, 1, 1, "pi/2").is_ok());
    assert!(Hypotheses::assert(Map::Log1p, 1, 1, 1, "pi-1e-99").is_ok());
    assert!(Hypotheses::assert(Map::Log1p, f64::NAN, 1, 1, 1).is_err());
    assert!(Hypotheses::assert(Map::Log1p, "t", 1, 1, 1).is_err());
}
