//! The internals. The public operations are tested on both back ends in `tests/library`.

use rug::Float;
use rug::float::{Constant, Round};
use rug::ops::AssignRound;

use super::circular::{ARCTANGENTS, HALF_PI_PARTS, Reduced, atan_estimate};
use super::estimate::{Estimate, TINY, power_of_two};
use super::exponential::{LN_2_PARTS, ln_1p_estimate, ln_estimate, reduced_exp_m1};
use super::{Enclosure, Interval, basic, portable};

fn exact(x: f64) -> Float {
    Float::with_val(256, x)
}

/// `count` points that fill lo..hi evenly and have random last bits.
fn spread(lo: f64, hi: f64, count: u32) -> impl Iterator<Item = f64> {
    let golden = (5.0_f64.sqrt() - 1.0) / 2.0;
    (1..=count).map(move |i| lo + (hi - lo) * (f64::from(i).sqrt() * 1e3 * golden).fract())
}

#[test]
fn stored_constants_are_as_close_as_stated() {
    let within = |parts: &[f64], truth: Float, exponent| {
        let gap = parts.iter().fold(truth, |gap, part| gap - part);
        assert!(gap.abs() <= power_of_two(exponent), "{parts:?}");
    };
    within(&LN_2_PARTS, Float::with_val(256, Constant::Log2), -86);
    within(&HALF_PI_PARTS, Float::with_val(256, Constant::Pi) / 2, -122);
    for (j, parts) in ARCTANGENTS.iter().enumerate() {
        within(parts, exact(j as f64 / 8.0).atan(), -107);
    }
    let bits = |x: f64| 53 - x.to_bits().trailing_zeros();
    assert!(bits(LN_2_PARTS[0]) <= 32);
    assert!(bits(HALF_PI_PARTS[0]) <= 33 && bits(HALF_PI_PARTS[1]) <= 33);
}

/// The last outward rounding would hide a bound that is too small, so test before it. The largest
/// error must also come near the bound, or the test could not tell.
fn assert_bounded(points: impl Iterator<Item = f64>, case: impl Fn(f64) -> (Estimate, Float)) {
    let mut worst = 0.0_f64;
    for x in points {
        let (estimate, truth) = case(x);
        let error = (truth - estimate.head - estimate.tail).abs();
        assert!(error <= estimate.error, "at {x:e}: {estimate:?}");
        worst = worst.max(error.to_f64() / estimate.error);
    }
    assert!(worst > 0.25, "{worst}");
}

/// Points of every size from `TINY` to 2^`top`.
fn magnitudes(top: f64) -> impl Iterator<Item = f64> + Clone {
    let sizes: Vec<f64> = spread(TINY.log2(), top, 3000).map(f64::exp2).collect();
    sizes.into_iter()
}

#[test]
fn the_exponential_stays_within_its_error() {
    let points = spread(-2.0, 2.0, 5000).chain(spread(-750.0, 750.0, 5000));
    let near_multiples = (1..1080).map(|k| f64::from(k) * std::f64::consts::LN_2);
    assert_bounded(points.chain(near_multiples).chain(magnitudes(9.0)), |x| {
        let (k, estimate) = reduced_exp_m1(x);
        (estimate, (exact(x).exp() >> k) - 1)
    });
}

#[test]
fn the_logarithms_stay_within_their_errors() {
    let all_sizes = spread(-1074.0, 1023.9, 3000).map(f64::exp2);
    assert_bounded(spread(0.4, 3.0, 5000).chain(all_sizes), |x| {
        (ln_estimate(x), exact(x).ln())
    });
    assert_bounded(spread(-1.0, 2.0, 5000).chain(magnitudes(70.0)), |x| {
        (ln_1p_estimate(x), exact(x).ln_1p())
    });
}

#[test]
fn the_circular_functions_stay_within_their_errors() {
    let near_zeros = spread(1.0, 660_000.0, 3000).map(|k| k.round() * std::f64::consts::FRAC_PI_2);
    let points: Vec<f64> = spread(-7.0, 7.0, 5000)
        .chain(near_zeros)
        .chain(magnitudes(20.0))
        .collect();
    assert_bounded(points.iter().copied(), |x| {
        (Reduced::new(x).estimate(0), exact(x).sin())
    });
    assert_bounded(points.iter().copied(), |x| {
        (Reduced::new(x).estimate(1), exact(x).cos())
    });
    assert_bounded(spread(0.0, 3.0, 5000).chain(magnitudes(70.0)), |x| {
        (atan_estimate(x), exact(x).atan())
    });
}

#[test]
fn an_estimate_is_enclosed_with_its_whole_error() {
    let estimate = Estimate {
        head: 1.0,
        tail: 0.25,
        error: 0.125,
    };
    let (lo, hi) = estimate.enclose().bounds();
    assert!((1.1249..=1.125).contains(&lo) && (1.375..=1.3751).contains(&hi));
}

/// Every interval whose ends are among some awkward numbers.
fn awkward_intervals() -> Vec<Interval> {
    let sizes = [
        0.0,
        5e-324,
        1.5e-323,
        1.1e-308,
        1.3e-160,
        0.1,
        1.0,
        3.0,
        1.7e155,
        f64::MAX,
        f64::INFINITY,
    ];
    let ends = || sizes.into_iter().flat_map(|x| [x, -x]);
    ends()
        .flat_map(|lo| ends().filter_map(move |hi| Interval::new(lo, hi)))
        .collect()
}

/// The tightest interval around an operation's values at the corners.
fn corners(x: Interval, y: Interval, operation: fn(Float, f64) -> Float) -> Interval {
    let (mut lo, mut hi) = (f64::INFINITY, f64::NEG_INFINITY);
    for (a, b) in [(x.lo, y.lo), (x.lo, y.hi), (x.hi, y.lo), (x.hi, y.hi)] {
        // Enough bits for an exact sum. NaN stands for 0·∞ and the like, which min and max skip.
        let value = operation(Float::with_val(2200, a), b);
        lo = lo.min(value.to_f64_round(Round::Down));
        hi = hi.max(value.to_f64_round(Round::Up));
    }
    Interval::new(lo, hi).unwrap_or(Interval::point(0.0))
}

/// `got` holds `best`, and equals it except for one step where a residual may underflow.
fn assert_tightest(got: Interval, best: Interval, tiny_operand: bool, case: &dyn Fn() -> String) {
    let is_close = |got: f64, best: f64| {
        got == best || ((tiny_operand || best.abs() < 1e-280) && got == best.next_up())
    };
    let holds = is_close(got.hi, best.hi) && is_close(-got.lo, -best.lo);
    assert!(holds, "{}: {got:?}, not {best:?}", case());
}

#[test]
fn basic_operations_are_tightest_with_and_without_inari() {
    type Operation = fn(Interval, Interval) -> Interval;
    let intervals = awkward_intervals();
    for &x in &intervals {
        let is_tiny = [x.lo, x.hi].iter().any(|end| end.abs() < 1e-280);
        for &y in &intervals {
            let check = |name: &str, both: [Operation; 2], exact, is_tiny| {
                let best = corners(x, y, exact);
                for operation in both {
                    let case = || format!("{x:?} {name} {y:?}");
                    assert_tightest(operation(x, y), best, is_tiny, &case);
                }
            };
            check("+", [basic::add, portable::add], |a, b| a + b, false);
            check("*", [basic::mul, portable::mul], |a, b| a * b, false);
            if !y.contains_zero() {
                check("/", [basic::div, portable::div], |a, b| a / b, is_tiny);
            }
        }
        if x.lo >= 0.0 {
            let root = |end: f64, round| {
                let mut root = Float::new(53);
                root.assign_round(exact(end).sqrt_ref(), round);
                root.to_f64()
            };
            let best = Interval::between(root(x.lo, Round::Down), root(x.hi, Round::Up));
            for sqrt in [basic::sqrt, portable::sqrt] {
                assert_tightest(sqrt(x), best, is_tiny, &|| format!("sqrt {x:?}"));
            }
        }
    }
}

#[test]
fn measures_are_safe_for_every_interval() {
    for x in awkward_intervals() {
        assert!(x.mid().is_finite() && x.lo <= x.mid() && x.mid() <= x.hi);
        assert!(x.width() >= Float::with_val(2200, x.hi) - x.lo);
        assert_eq!(x.mig() == 0.0, x.contains_zero());
        assert_eq!(x.intersect(&x.hull(&-x)), Some(x));
    }
    let x = Interval::between(-3.0, -2.0);
    assert_eq!((x.mig(), x.mag(), x.width()), (2.0, 3.0, 1.0));
    assert_eq!(x.intersect(&-x), None);

    let unknown = Interval::INDETERMINATE;
    assert_eq!((unknown.mig(), unknown.mid()), (0.0, 0.0));
    assert!(unknown.mag().is_infinite() && unknown.width().is_infinite());
    assert!(unknown.contains_zero() && unknown.intersect(&x).unwrap().is_indeterminate());
}

#[test]
fn adding_to_the_tail_counts_its_rounding() {
    let lost = power_of_two(-54);
    assert!(Estimate::series(0.0, 1.0, 0.0).corrected(lost, 0.0).error >= lost);
}

/// The slack in the series' error hides these terms, so they are compared with their derivation.
#[test]
fn the_reductions_by_log_2_count_their_errors() {
    let u = power_of_two(-53);
    for x in spread(1.0, 700.0, 100) {
        let (k, Estimate { head, tail, error }) = reduced_exp_m1(x);
        let [first, second] = LN_2_PARTS.map(|part| f64::from(k) * part);
        let rest = (exact(x) - first - second - head).to_f64();
        let multiples = f64::from(k) * power_of_two(-83);
        let series = u * (7.0 * (tail - rest).abs() + tail.abs());
        assert!(error >= (series + 1.25 * (head * rest).abs() + multiples) * (1.0 - 1e-9));
        assert!(ln_estimate(power_of_two(k)).error >= multiples);
    }
}

#[test]
fn the_cosine_counts_the_error_of_its_series() {
    let (square, rest) = (0.5625, 0.75_f64.cos() - 1.0 + 0.28125);
    let least = power_of_two(-53) * (8.0 * rest + square / 2.0);
    assert!(Reduced::new(0.75).estimate(1).error >= least);
}
