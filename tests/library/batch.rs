//! Batches, against the direct sum and against the function and the Sinc sum in plain MPFR.

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{Approximant, Ball, Enclosure, Error, Example, Formula, Hypotheses, Map, Value};
use proptest::prelude::*;
use proptest::sample::select;

use crate::reference::{self, BITS, MAPS, parse};
use crate::support::{assert_holds, cases};

type Reference = fn(Float) -> Float;

/// Formulas that need a scale, end values or both, and the same in MPFR.
pub const TRANSFORMED: [(&str, Reference); 4] = [
    ("t*exp(-100*t)", |t| (t.clone() * -100_i32).exp() * t),
    ("exp(-t/1000)*sqrt(t)", |t| {
        (t.clone() / -1000_i32).exp() * t.sqrt()
    }),
    ("tanh(t)", Float::tanh),
    ("3+exp(-20*t)/(1+t)", |t| {
        (t.clone() * -20_i32).exp() / (t + 1_u32) + 3_u32
    }),
];

/// `count` points, log-uniform from 2^`lo` to 2^`hi`, in a scrambled order.
pub fn scattered(count: usize, lo: f64, hi: f64) -> Vec<f64> {
    let place = |i: usize| (0.618_033_988_749_895 * i as f64).fract();
    (0..count)
        .map(|i| (lo + (hi - lo) * place(i)).exp2())
        .collect()
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}

/// All the bits of the values.
pub fn fingerprints(values: &[Value]) -> Vec<String> {
    values.iter().map(|value| format!("{value:?}")).collect()
}

proptest! {
    #![proptest_config(cases(10))]

    #[test]
    fn a_batch_holds_the_function_and_the_exact_sum(
        example in select(Example::ALL),
        map in select(&MAPS[..]),
        digits in 17..34_u32,
        (lo, hi) in (-30.0..0.0, 0.0..7.0),
    ) {
        let approximant = Approximant::builder(&example).map(map).digits(digits).build()?;
        let grid = approximant.grid();
        let extremes = [0.0, 5e-324, 1e-310, 2_f64.powi(50), 1e30, f64::MAX];
        let doubles = scattered(900, lo, hi).into_iter().chain(extremes);
        let mut points: Vec<Float> = doubles.map(|t| Float::with_val(53, t)).collect();
        // Blocks end on nodes.
        for k in -70..70 {
            let node = reference::map(map, &(reference::step(grid) * k));
            points.extend([Float::with_val(53, &node), node]);
        }
        let values = approximant.eval_many(&points)?;
        let mut expanded = 0;
        for (i, (t, value)) in points.iter().zip(&values).enumerate() {
            let (enclosure, sum) = (value.enclosure(), value.sum().unwrap());
            assert_holds(enclosure, &reference::example(example, t));
            prop_assert!(enclosure.radius() <= parse("0.1").pow(digits));
            if i % 5 == 0 {
                let direct = approximant.eval(t)?;
                prop_assert!(sum.overlaps(direct.sum().unwrap()));
                prop_assert!(sum.radius() <= parse("0.1").pow(digits + 1));
                expanded += usize::from(sum.midpoint() != direct.sum().unwrap().midpoint());
            }
            if i % 600 == 599 {
                assert_holds(sum, &reference::sinc_sum(example, grid, t));
            }
        }
        prop_assert!(expanded > 0, "fast summation served {expanded} of those compared");
    }
}

#[test]
fn a_scale_and_end_values_are_undone() {
    for (text, function) in TRANSFORMED {
        let formula: Formula = text.parse().unwrap();
        let approximant = Approximant::builder(&formula).digits(20).build().unwrap();
        let points = scattered(800, -14.0, 16.0);
        for (&t, value) in points.iter().zip(approximant.eval_many(&points).unwrap()) {
            assert_holds(value.enclosure(), &function(Float::with_val(BITS, t)));
            assert!(value.enclosure().radius() <= parse("1e-20"));
        }
    }
}

#[test]
fn a_long_grid_leaves_binary64_for_fast_summation() {
    let function = |t: &Ball| t / (t + 1.0) * (-t).exp();
    let hypotheses = Hypotheses::assert(Map::Log1p, 1, 1, 1, 0.004).unwrap();
    let builder = Approximant::builder(&function).hypotheses(hypotheses);
    let approximant = builder.digits(6).build().unwrap();
    assert!(approximant.precision() == 53 && approximant.grid().samples() > 1 << 15);
    let points = scattered(1 << 15, 0.0, 0.5);
    let values = approximant.eval_many(&points).unwrap();
    for (&t, value) in points.iter().zip(values).step_by(100) {
        let direct = approximant.eval(t).unwrap();
        assert!(value.sum().unwrap().overlaps(direct.sum().unwrap()));
        assert!(
            value
                .enclosure()
                .contains(&function(&Ball::from_f64(t, 200)))
        );
        assert!(value.enclosure().precision() > 53 && value.enclosure().radius() <= 1e-6);
    }
}

#[test]
fn a_batch_depends_on_its_points_alone() {
    let build = || {
        Approximant::builder(&Example::F1)
            .digits(24)
            .build()
            .unwrap()
    };
    let mut points = scattered(700, -10.0, 4.0);
    let first = on_threads(1, || fingerprints(&build().eval_many(&points).unwrap()));
    let used = on_threads(3, build);
    used.eval_many(&scattered(300, -3.0, 6.0)).unwrap();
    points.reverse();
    let mut again = on_threads(3, || fingerprints(&used.eval_many(&points).unwrap()));
    again.reverse();
    assert_eq!(first, again);
}

#[test]
fn the_first_bad_point_is_reported() {
    let approximant = Approximant::builder(&Example::F2)
        .digits(20)
        .build()
        .unwrap();
    let mut points = scattered(500, -3.0, 3.0);
    (points[200], points[400]) = (-2.0, f64::NAN);
    let error = approximant.eval_many(&points).unwrap_err();
    assert!(
        matches!(&error, Error::Point(text) if text.contains("below 0")),
        "{error}"
    );
    assert!(approximant.eval_many::<f64>(&[]).unwrap().is_empty());
}
