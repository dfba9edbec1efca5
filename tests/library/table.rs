//! Tables, against the direct sum and against the function in plain MPFR.

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{
    Approximant, Ball, Bound, Enclosure, Error, Example, Formula, Function, Grid, Hypotheses,
    Interval, Map, Status, Table,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::batch::{TRANSFORMED, fingerprints, on_threads, scattered};
use crate::reference::{self, BITS, MAPS, parse};
use crate::support::{assert_holds, cases};

fn roomy(function: &dyn Function, digits: u32) -> Approximant {
    let builder = Approximant::builder(function).digits(digits);
    builder.room_for_table().build().unwrap()
}

/// t/(1+t)·e^(−t), which equals its envelope.
fn weight(t: &Ball) -> Ball {
    t / (t + 1.0) * (-t).exp()
}

fn weight_hypotheses() -> Hypotheses {
    Hypotheses::assert(Map::Log1p, 1, 1, 1, 2).unwrap()
}

/// Points from `lo` to `hi`: scattered ones, and the ends of pieces of every width with their
/// neighbours.
fn inside(lo: f64, hi: f64) -> Vec<f64> {
    let mut points = scattered(60, lo.log2(), hi.log2());
    for (i, t) in points.clone().into_iter().enumerate() {
        let shift = 52 - i % 12;
        let end = f64::from_bits(t.to_bits() >> shift << shift);
        points.extend([end.next_down(), end, end.next_up()]);
    }
    points.extend([lo, hi]);
    points.retain(|t| (lo..=hi).contains(t));
    points
}

/// Checks both interfaces at points inside the range.
#[track_caller]
fn check(table: &Table, points: &[f64], digits: u32, function: impl Fn(Float) -> Float) {
    let tolerance = parse("0.1").pow(digits);
    assert!(table.radius() <= tolerance);
    let mut intervals = vec![Interval::from(0.0); points.len()];
    table.eval_slice(points, &mut intervals).unwrap();
    let values = table.eval_many(points).unwrap();
    let truths: Vec<Float> = points
        .iter()
        .map(|t| function(Float::with_val(BITS, t)))
        .collect();
    let largest = truths
        .iter()
        .fold(1.0, |most, y| y.to_f64().abs().max(most));
    for (((t, truth), value), y) in points.iter().zip(truths).zip(values).zip(intervals) {
        assert_holds(value.enclosure(), &truth);
        assert!(value.sum().is_none() && value.enclosure().radius() <= table.radius());
        assert!(
            y.lo() <= truth && truth <= y.hi(),
            "at {t}, {y} misses {truth}"
        );
        let allowed = tolerance.to_f64().max(1e-15 * largest);
        assert!(y.hi() - y.lo() <= 2.0 * allowed, "at {t}, {y} is too wide");
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn a_table_holds_the_function_within_the_tolerance(
        example in select(Example::ALL),
        map in select(&MAPS[..]),
        bound in select(&[Bound::Theorem, Bound::Sharp][..]),
        digits in prop_oneof![0..28_u32, 11..17_u32],
        (start, length) in (-40.0..7.0_f64, prop_oneof![0.0..0.01_f64, 0.0..20.0_f64]),
    ) {
        let builder = Approximant::builder(&example).map(map).bound(bound).digits(digits);
        let approximant = builder.room_for_table().build()?;
        let (lo, hi) = (start.exp2(), f64::exp2(start + length));
        let table = approximant.table(lo..=hi)?;
        let points = inside(lo, hi);
        check(&table, &points, digits, |t| reference::example(example, &t));
        for t in points.iter().step_by(20) {
            prop_assert!(table.eval(t)?.enclosure().overlaps(approximant.eval(t)?.enclosure()));
        }
        // Nodes, which binary64 does not hold.
        let grid = approximant.grid();
        for node in grid.indices().step_by(grid.samples() / 12 + 1).map(|k| grid.node(k, 200)) {
            let value = table.eval(node.midpoint())?;
            assert_holds(value.enclosure(), &reference::example(example, node.midpoint()));
            prop_assert!(value.enclosure().radius() <= parse("0.1").pow(digits));
        }
    }
}

#[test]
fn a_scale_and_end_values_are_undone() {
    for (text, function) in TRANSFORMED {
        let formula: Formula = text.parse().unwrap();
        for digits in [10, 20] {
            let table = roomy(&formula, digits).table(1e-4..=1e7).unwrap();
            check(&table, &inside(1e-4, 1e7), digits, function);
            assert_eq!(table.eval(1.0).unwrap().status(), Status::Proved);
        }
    }
}

#[test]
fn a_closure_is_tabulated_on_the_whole_axis() {
    let builder = Approximant::builder(&weight).hypotheses(weight_hypotheses());
    let approximant = builder.room_for_table().build().unwrap();
    let table = approximant.table(0.0..=f64::INFINITY).unwrap();
    assert_eq!(table.range(), f64::MIN_POSITIVE..=f64::MAX);
    let truth = |t: Float| (-t.clone()).exp() * &t / (t + 1_u32);
    for (lo, hi) in [
        (f64::MIN_POSITIVE, 1e-300),
        (1e-16, 100.0),
        (1e300, f64::MAX),
    ] {
        check(&table, &inside(lo, hi), 12, truth);
    }
    let far = table.eval(1000).unwrap();
    assert!(far.enclosure().upper() < parse("1e-400") && far.status() == Status::Asserted);
}

#[test]
fn given_samples_pass_their_radii_on() {
    let hypotheses = weight_hypotheses();
    let grid = Grid::theorem(&hypotheses, 120).unwrap();
    let off = |k: i64| {
        let sample = weight(&grid.node(k, 100)) + if k % 3 == 0 { 0.999e-7 } else { -0.999e-7 };
        Ball::new(sample.midpoint().clone(), &parse("1e-7"))
    };
    let samples = grid.indices().map(off).collect();
    let approximant = Approximant::from_samples(hypotheses, grid, samples, Bound::Sharp).unwrap();
    let table = approximant.table(0.01..=30.0).unwrap();
    let truth = |t: Float| weight(&t.into()).midpoint().clone();
    check(&table, &inside(0.01, 30.0), 5, truth);
}

#[test]
fn points_outside_the_range_get_the_sum() {
    let table = roomy(&Example::F2, 12).table(0.5..=3.0).unwrap();
    let points = [
        1.0,
        0.0,
        -0.0,
        5e-324,
        1e-310,
        0.5_f64.next_down(),
        3.0_f64.next_up(),
        1e300,
        2.0,
    ];
    let mut intervals = [Interval::from(9.0); 9];
    table.eval_slice(&points, &mut intervals).unwrap();
    for ((t, value), y) in points
        .iter()
        .zip(table.eval_many(&points).unwrap())
        .zip(intervals)
    {
        let truth = reference::example(Example::F2, &Float::with_val(53, t));
        assert_holds(value.enclosure(), &truth);
        assert_eq!(value.sum().is_none(), table.range().contains(t));
        assert!(y.lo() <= truth && truth <= y.hi() && y.hi() - y.lo() <= 2e-12);
    }
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(table.eval(bad), Err(Error::Point(_))));
        assert!(matches!(table.eval_many(&[1.0, bad]), Err(Error::Point(_))));
        let outcome = table.eval_slice(&[1.0, bad], &mut intervals[..2]);
        assert!(matches!(outcome, Err(Error::Point(_))));
    }
    assert!(matches!(
        table.eval_slice(&[1.0], &mut []),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn decimals_and_intervals_are_covered() {
    let table = roomy(&Example::F1, 25).table(0.01..=4.0).unwrap();
    let truth = |t: &Float| reference::example(Example::F1, t);
    let value = table.eval("0.1").unwrap();
    assert_holds(value.enclosure(), &truth(&parse("0.1")));
    assert!(value.sum().is_none() && value.enclosure().radius() <= parse("1e-25"));
    // The first lies inside a piece, and the others cross the end of one.
    for (lo, hi, inside) in [
        (0.3, 0.300_001, true),
        (1.999_999, 2.000_001, false),
        (0.1, 3.0, false),
    ] {
        let value = table.eval(Interval::new(lo, hi).unwrap()).unwrap();
        assert_eq!(value.sum().is_none(), inside);
        for t in [lo, hi] {
            assert_holds(value.enclosure(), &truth(&Float::with_val(53, t)));
        }
    }
}

#[test]
fn a_slice_allocates_nothing() {
    let table = roomy(&Example::F3, 12).table(0.125..=8.0).unwrap();
    let points = scattered(1003, -3.0, 3.0);
    let mut values = vec![Interval::from(0.0); points.len()];
    let counts = allocation_counter::measure(|| table.eval_slice(&points, &mut values).unwrap());
    assert_eq!(counts.count_total, 0);
}

#[test]
fn a_table_does_not_depend_on_the_threads() {
    let points = inside(0.01, 20.0);
    let values = || {
        let table = roomy(&Example::F2, 20).table(0.01..=20.0).unwrap();
        fingerprints(&table.eval_many(&points).unwrap())
    };
    assert_eq!(on_threads(1, values), on_threads(3, values));
}

#[test]
fn what_cannot_be_tabulated_is_refused() {
    let builder = || Approximant::builder(&Example::F2);
    let error = builder().build().unwrap().table(1.0..=2.0).unwrap_err();
    assert!(matches!(&error, Error::Tolerance(text) if text.contains("room_for_table")));
    let error = builder()
        .n(274)
        .digits(12)
        .room_for_table()
        .build()
        .unwrap_err();
    assert!(matches!(&error, Error::Tolerance(text) if text.contains("table")));

    let small = builder()
        .room_for_table()
        .memory_limit(100_000)
        .build()
        .unwrap();
    assert!(small.table(1.0..=1.5).unwrap().bytes() < 100_000);
    assert!(matches!(small.table(0.0..=100.0), Err(Error::Limit(_))));
    for (lo, hi) in [(2.0, 1.0), (-1.0, 1.0), (f64::NAN, 1.0), (1.0, f64::NAN)] {
        assert!(matches!(
            small.table(lo..=hi),
            Err(Error::OutOfRange { .. })
        ));
    }
}
