//! The approximant, against the function and the Sinc sum in plain MPFR.

use std::sync::atomic::{AtomicUsize, Ordering};

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{
    Approximant, Ball, Bound, Enclosure, Error, ErrorKind, Example, Formula, Grid, Hypotheses,
    Interval, Map, Status,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::reference::{self, BITS, MAPS, parse};
use crate::support::{assert_holds, cases};

fn f2(t: &Ball) -> Ball {
    t.exp_m1().sqrt() * (t * -1.5).exp()
}

fn published() -> Hypotheses {
    Example::F2.hypotheses(Map::Log1p)
}

/// Points of `bits` bits: on the node with index `k`, one step to each side of it, midway to the
/// next node, and at the extremes.
fn awkward_points(grid: &Grid, k: i64, bits: u32) -> Vec<Float> {
    let at = |index: f64| reference::map(grid.map(), &(reference::step(grid) * index));
    let node = Float::with_val(bits, at(k as f64));
    let (mut below, mut above) = (node.clone(), node.clone());
    below.next_down();
    above.next_up();
    let two = Float::with_val(BITS, 2);
    let far = [
        two.clone().pow(50),
        two.pow(-50),
        parse("1e400"),
        parse("1e-400"),
    ];
    let points = [node, below, above, at(k as f64 + 0.5)]
        .into_iter()
        .chain(far);
    points.map(|t| Float::with_val(bits, t)).collect()
}

/// An index from a little before the first node to a little after the last.
fn index(grid: &Grid, place: f64) -> i64 {
    grid.indices().start() - 2 + (place * (grid.samples() + 4) as f64) as i64
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn values_and_sums_are_enclosed_tightly(
        example in select(Example::ALL),
        map in select(&MAPS[..]),
        n in 1..70u64,
        bits in prop_oneof![Just(53), 54..400u32],
        place in 0.0..1.0,
        t in 1e-3..30.0_f64,
    ) {
        let approximant = Approximant::builder(&example).map(map).n(n).precision(bits).build()?;
        let grid = approximant.grid();
        let mut points = awkward_points(grid, index(grid, place), bits);
        points.push(Float::with_val(53, t));
        let rounding = Float::with_val(53, 1000) >> bits;
        for t in points {
            let value = approximant.eval(&t)?;
            let (enclosure, sum) = (value.enclosure(), value.sum().unwrap());
            assert_holds(enclosure, &reference::example(example, &t));
            assert_holds(sum, &reference::sinc_sum(example, grid, &t));
            prop_assert!(enclosure.upper() > 0);
            prop_assert!(sum.radius() <= rounding, "the sum at {t} is {sum}");
            prop_assert!(enclosure.radius() <= value.bound() * (1.0 + 1e-14) + &rounding);
        }
    }

    #[test]
    fn a_tolerance_is_met_with_rounding_included(
        example in select(Example::ALL),
        map in select(&MAPS[..]),
        bound in select(&[Bound::Theorem, Bound::Sharp][..]),
        digits in prop_oneof![0..32u32, 11..17u32],
        place in 0.0..1.0,
    ) {
        let builder = Approximant::builder(&example).map(map).bound(bound);
        let approximant = builder.digits(digits).build()?;
        let grid = approximant.grid();
        let mut points = awkward_points(grid, index(grid, place), 200);
        points.extend(awkward_points(grid, 1, 53));
        for (t, value) in points.iter().zip(approximant.eval_many(&points)?) {
            assert_holds(value.enclosure(), &reference::example(example, t));
            prop_assert!(value.enclosure().radius() <= parse("0.1").pow(digits));
        }
    }
}

#[test]
fn every_kind_of_point_gives_the_value() {
    for digits in [12, 30] {
        let approximant = Approximant::builder(&Example::F2)
            .digits(digits)
            .build()
            .unwrap();
        let truth = |t| reference::example(Example::F2, &parse(t));
        for (value, t) in [
            (approximant.eval(1.5), "1.5"),
            (approximant.eval(2), "2"),
            (approximant.eval("0.1"), "0.1"),
            (approximant.eval("3/10^400"), "3e-400"),
            (approximant.eval(parse("0.7")), "0.7"),
            (
                approximant.eval(5e-324),
                "4.94065645841246544176568792868221e-324",
            ),
            (approximant.eval(f64::MAX), "1.7976931348623157e308"),
            (approximant.eval(0.0), "0"),
            (approximant.eval(-0.0), "0"),
        ] {
            let value = value.unwrap();
            assert_holds(value.enclosure(), &truth(t));
            assert!(value.enclosure().radius() <= 10_f64.powi(-(digits as i32)));
            let ((lo, hi), (below, above)) = (value.bounds(), value.to_decimals());
            assert!(lo <= truth(t) && truth(t) <= hi);
            assert!(parse(&below) <= truth(t) && truth(t) <= parse(&above));
            assert_eq!(value.to_interval().bounds(), (lo, hi));
            #[cfg(has_inari)]
            assert_eq!(value.convert::<inari::Interval>().unwrap().sup(), hi);
        }
    }
}

#[test]
fn an_interval_of_points_is_covered() {
    for digits in [12, 25] {
        let approximant = Approximant::builder(&Example::F2)
            .digits(digits)
            .build()
            .unwrap();
        for (lo, hi, widest) in [
            (1.0, 1.0 + 1e-9, 1e-7),
            (0.7, 0.701, 0.1),
            (0.0, 1e-20, 1e-9),
            (0.1, 9.0, 9.0),
        ] {
            let value = approximant.eval(Interval::new(lo, hi).unwrap()).unwrap();
            for t in [lo, f64::midpoint(lo, hi), hi] {
                let truth = reference::example(Example::F2, &Float::with_val(53, t));
                assert_holds(value.enclosure(), &truth);
            }
            assert!(value.enclosure().radius() < widest, "{value} at {lo}");
        }
    }
}

#[test]
fn a_closure_is_sampled_once_and_its_constants_count_as_asserted() {
    let calls = AtomicUsize::new(0);
    let counted = |t: &Ball| {
        calls.fetch_add(1, Ordering::Relaxed);
        f2(t)
    };
    let builder = Approximant::builder(&counted).hypotheses(published());
    let approximant = builder.digits(20).build().unwrap();
    let value = std::thread::scope(|scope| scope.spawn(|| approximant.eval("0.3")).join());
    let value = value.unwrap().unwrap();
    assert_holds(
        value.enclosure(),
        &reference::example(Example::F2, &parse("0.3")),
    );
    assert_eq!(value.status(), Status::Asserted);
    assert_eq!(calls.into_inner(), approximant.grid().samples());
}

#[test]
fn the_radii_of_given_samples_are_carried_through() {
    let grid = Grid::theorem(&published(), 150).unwrap();
    let radius = Float::with_val(53, 1e-6);
    let build = |shift: &dyn Fn(i64) -> f64| {
        let sample = |k| {
            Ball::new(
                f2(&grid.node(k, 200)).midpoint().clone() + shift(k),
                &radius,
            )
        };
        let samples = grid.indices().map(sample).collect();
        Approximant::from_samples(published(), grid.clone(), samples, Bound::Theorem).unwrap()
    };
    // Midway between the nodes 0 and 1, these errors all push the sum the same way.
    let approximant = build(&|k| {
        if (k % 2 == 0) == (k <= 0) {
            0.99e-6
        } else {
            -0.99e-6
        }
    });
    let t = reference::map(Map::Log1p, &(reference::step(&grid) / 2u32));
    let value = approximant.eval(&t).unwrap();
    assert_holds(value.enclosure(), &reference::example(Example::F2, &t));
    assert!(value.enclosure().radius() < 6e-6, "{value}");
}

#[test]
fn a_formula_that_cancels_or_overflows_at_the_nodes_still_meets_the_tolerance() {
    let formula = Formula::parse("sqrt(exp(t)-1)*exp(-3*t/2)").unwrap();
    let builder = Approximant::builder(&formula).hypotheses(published());
    let approximant = builder.digits(30).build().unwrap();
    for t in ["1e-50", "1e-9", "1.5", "60"] {
        let value = approximant.eval(t).unwrap();
        assert_holds(
            value.enclosure(),
            &reference::example(Example::F2, &parse(t)),
        );
        assert!(value.enclosure().radius() <= 1e-30);
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            [12, 20].map(|digits| {
                let approximant = Approximant::builder(&Example::F1).digits(digits).build();
                let values = approximant.unwrap().eval_many(&Example::points()).unwrap();
                Vec::from_iter(values.iter().map(|value| value.to_decimals()))
            })
        })
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn bad_points_are_refused() {
    let approximant = Approximant::builder(&Example::F2).n(10).build().unwrap();
    for result in [
        approximant.eval(-1e-300),
        approximant.eval("-1e-400"),
        approximant.eval(f64::NAN),
        approximant.eval(f64::INFINITY),
        approximant.eval(Interval::new(-1e-9, 1.0).unwrap()),
    ] {
        assert!(matches!(result, Err(Error::Point(_))), "{result:?}");
    }
    assert!(matches!(approximant.eval("1,5"), Err(Error::Syntax(_))));
    assert!(approximant.eval_many(&[1.0, -1.0, 2.0]).is_err());
}

#[test]
fn a_bad_sample_names_its_node() {
    let third = Grid::theorem(&published(), 20).unwrap().node(3, 64);
    let build = |there: &(dyn Fn(&Ball) -> Result<Ball, String> + Sync)| {
        let function = |t: &Ball| {
            if t.overlaps(&third) {
                there(t)
            } else {
                Ok(f2(t))
            }
        };
        let builder = Approximant::builder(&function).hypotheses(published());
        builder.n(20).build().unwrap_err()
    };
    let error = build(&|t| Ok((-t).ln()));
    assert!(
        matches!(error, Error::NonFiniteSample { k: 3, .. }),
        "{error}"
    );
    let error = build(&|_| Err("the solver diverged".to_owned()));
    assert!(matches!(error, Error::Function { k: 3, .. }), "{error}");
    assert!(error.to_string().contains("the solver diverged"));
    let error = build(&|t| Ok(f2(t) * 100.0));
    assert!(
        matches!(error, Error::Contradiction { k: 3, .. }),
        "{error}"
    );
    assert_eq!(error.kind(), ErrorKind::Refuted);
}

#[test]
fn requests_that_cannot_be_met_are_refused() {
    let builder = || Approximant::builder(&Example::F2);
    for result in [
        builder().digits(30).precision(64),
        builder().digits(12).n(5),
    ] {
        assert!(matches!(result.build(), Err(Error::Tolerance(_))));
    }
    for result in [
        builder().n(0),
        builder().tolerance(0),
        builder().precision(0),
    ] {
        assert!(matches!(result.build(), Err(Error::OutOfRange { .. })));
    }
    let unbounded = Hypotheses::assert(Map::Log1p, 1, "-1/2", 1, 1).unwrap();
    let result = builder().hypotheses(unbounded).build();
    assert!(matches!(
        result,
        Err(Error::OutOfRange { name: "alpha", .. })
    ));

    let grid = Grid::theorem(&published(), 5).unwrap();
    let result = Approximant::from_samples(published(), grid, vec![], Bound::Theorem);
    assert!(matches!(result, Err(Error::Invalid(_))));
}

#[test]
fn limits_are_checked_before_any_sample_is_taken() {
    let untouchable = |_: &Ball| -> Ball { panic!("the function was called") };
    let builder = || Approximant::builder(&untouchable).hypotheses(published());
    for result in [
        builder().digits(1_000_000),
        builder().digits(5_000),
        builder().n(u64::MAX),
        builder().n(50_000_000),
        builder().n(10).precision(u32::MAX),
        builder().digits(50).memory_limit(10_000),
    ] {
        assert!(matches!(result.build(), Err(Error::Limit(_))));
    }
}
