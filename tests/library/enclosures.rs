//! Containment and tightness of every operation on both back ends, against MPFR at a far higher
//! precision.

use std::cmp::Ordering;

use certsinc::rug::Float;
use certsinc::rug::float::{Constant, Round};
use certsinc::rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, PowAssignRound};
use certsinc::{Ball, Enclosure, Interval};
use proptest::prelude::*;

use crate::support::{assert_holds, cases, exact_ends};

/// The precision of reference values.
const EXACT: u32 = 700;

trait BackEnd: Enclosure {
    /// The widest result of a function at a point, in units of 2^−precision times its size.
    const POINT_WIDTH: u32;
    /// The least size at which results keep their relative accuracy.
    const FLOOR: f64;
    fn ends(&self) -> (Float, Float);
}

impl BackEnd for Interval {
    const POINT_WIDTH: u32 = 20;
    const FLOOR: f64 = f64::MIN_POSITIVE;
    fn ends(&self) -> (Float, Float) {
        (float(self.lo()), float(self.hi()))
    }
}

impl BackEnd for Ball {
    const POINT_WIDTH: u32 = 10;
    const FLOOR: f64 = 1e-320;
    fn ends(&self) -> (Float, Float) {
        exact_ends(self)
    }
}

fn float(x: f64) -> Float {
    Float::with_val(EXACT, x)
}

fn width(x: &impl BackEnd) -> Float {
    let (lo, hi) = x.ends();
    hi - lo
}

/// Multiplying by 0 tells an indeterminate value from one that merely overflowed.
fn is_indeterminate<E: Enclosure>(x: &E) -> bool {
    !(x.clone() * 0.0).is_finite()
}

/// The ends and the middle of `x`, and the multiples of π/2 at which a function may turn.
fn members(x: &impl BackEnd) -> Vec<Float> {
    let (lo, hi) = x.ends();
    let quarter = Float::with_val(EXACT, Constant::Pi) / 2u32;
    let first = (float(1.0) * &lo / &quarter).ceil();
    let turns = (0..4).map(|k| (first.clone() + k) * &quarter);
    let inner = turns.chain([float(0.0), (lo.clone() + &hi) / 2]);
    let mut points: Vec<Float> = inner.filter(|x| lo < *x && *x < hi).collect();
    points.extend([lo, hi]);
    points
}

/// Checks that `result` holds each value, and returns their spread and largest size. `None` if the
/// result is not finite, which needs the excuse of a value that is undefined or very large.
fn check<E: BackEnd>(
    result: &E,
    values: impl Iterator<Item = [Float; 2]>,
    near_pole: bool,
    case: &str,
) -> Option<(Float, Float)> {
    let (lo, hi) = result.ends();
    let (mut least, mut most) = (float(f64::INFINITY), float(f64::NEG_INFINITY));
    for [below, above] in values {
        if below.is_nan() || (below.is_infinite() && below == above) {
            assert!(is_indeterminate(result), "{case} is undefined: {result:?}");
            return None;
        }
        assert!(
            lo <= below && above <= hi,
            "{case}: {result:?} misses {below}"
        );
        (least, most) = (least.min(&below), most.max(&above));
    }
    let size = least.clone().abs().max(&most.clone().abs());
    assert!(
        result.is_finite() || near_pole || size > 1e308,
        "{case} fails"
    );
    result.is_finite().then(|| (most - least, size))
}

/// An operation of MPFR, rounded down and up.
fn bracket(x: &Float, operation: impl Fn(&mut Float, Round) -> Ordering) -> [Float; 2] {
    [Round::Down, Round::Up].map(|round| {
        let mut value = Float::with_val(x.prec().max(EXACT), x);
        operation(&mut value, round);
        value
    })
}

fn rounding<E: BackEnd>(result: &E, size: &Float, units: u32) -> Float {
    (size.clone().max(&float(E::FLOOR)) * units) >> result.precision()
}

type Function<E> = (&'static str, fn(&E) -> E, fn(&mut Float, Round) -> Ordering);

fn functions<E: Enclosure>() -> [Function<E>; 17] {
    [
        ("neg", |x| -x.clone(), |x, r| x.mul_assign_round(-1, r)),
        ("abs", E::abs, |x, r| {
            x.mul_assign_round(if *x < 0 { -1 } else { 1 }, r)
        }),
        ("inv", |x| x.clone().inv(), Float::recip_round),
        ("sqr", E::sqr, Float::square_round),
        ("sqrt", E::sqrt, Float::sqrt_round),
        ("exp", E::exp, Float::exp_round),
        ("exp_m1", E::exp_m1, Float::exp_m1_round),
        ("ln", E::ln, Float::ln_round),
        ("ln_1p", E::ln_1p, Float::ln_1p_round),
        ("sin", E::sin, Float::sin_round),
        ("cos", E::cos, Float::cos_round),
        ("tan", E::tan, Float::tan_round),
        ("atan", E::atan, Float::atan_round),
        ("sinh", E::sinh, Float::sinh_round),
        ("cosh", E::cosh, Float::cosh_round),
        ("tanh", E::tanh, Float::tanh_round),
        ("asinh", E::asinh, Float::asinh_round),
    ]
}

fn check_functions<E: BackEnd>(x: &E) {
    let (points, span) = (members(x), width(x));
    for (name, function, reference) in functions::<E>() {
        let (result, case) = (function(x), format!("{name} of {x:?}"));
        let values = points.iter().map(|point| bracket(point, reference));
        let near_pole = name == "tan" && span > 0;
        let Some((spread, size)) = check(&result, values, near_pole, &case) else {
            continue;
        };
        let image: Float = match name {
            "tan" if span > 0 => continue,
            // A ball bounds these slopes by 1, and that of tanh from a rounded value.
            "sin" | "cos" => span.clone().max(&spread) * 1.001,
            "tanh" => spread * 1.001 + rounding(&result, &span, 8),
            "atan" | "asinh" | "sinh" | "cosh" | "inv" => spread * 2.001,
            _ => spread * 1.001,
        };
        let allowed = image + rounding(&result, &size, E::POINT_WIDTH);
        assert!(width(&result) <= allowed, "{case} is wide: {result:?}");
    }
}

fn check_operators<E: BackEnd>(x: &E, y: &E) {
    type Reference = fn(&mut Float, &Float, Round) -> Ordering;
    let operators: [(&str, E, Reference); 5] = [
        ("+", x.clone() + y, |a, b, r| a.add_assign_round(b, r)),
        ("-", x.clone() - y, |a, b, r| {
            a.add_assign_round(&*b.as_neg(), r)
        }),
        ("*", x.clone() * y, |a, b, r| a.mul_assign_round(b, r)),
        ("/", x.clone() / y, |a, b, r| a.div_assign_round(b, r)),
        ("hull", x.hull(y), |a, b, _| {
            a.clone_from(b);
            Ordering::Equal
        }),
    ];
    let (left, right) = (members(x), members(y));
    for (name, result, reference) in operators {
        let case = format!("{x:?} {name} {y:?}");
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
        let values = pairs.map(|(a, b)| bracket(a, |a, round| reference(a, b, round)));
        let own = left.iter().filter(|_| name == "hull");
        let values = values.chain(own.map(|a| [a.clone(), a.clone()]));
        if let Some((spread, size)) = check(&result, values, false, &case) {
            let factor = if "*/".contains(name) { 2.001 } else { 1.001 };
            let allowed = spread * factor + rounding(&result, &size, 6);
            assert!(width(&result) <= allowed, "{case} is wide: {result:?}");
        }
    }
}

fn check_powers<E: BackEnd>(x: &E, n: i32, y: f64) {
    let (points, is_point) = (members(x), width(x) == 0);
    let whole = points
        .iter()
        .map(|x| bracket(x, |x, round| x.pow_assign_round(n, round)));
    let (result, case) = (x.powi(n), format!("{x:?}^{n}"));
    if let (Some((_, size)), true) = (check(&result, whole, !is_point, &case), is_point) {
        let allowed = rounding(&result, &size, 4 * n.unsigned_abs() + 4);
        assert!(width(&result) <= allowed, "{case} is wide: {result:?}");
    }

    let (result, case) = (x.pow(&E::from_f64(y, 53)), format!("{x:?}^{y}"));
    if !x.is_positive() {
        return assert!(is_indeterminate(&result), "{case}");
    }
    let real = points
        .iter()
        .map(|x| bracket(x, |x, round| x.pow_assign_round(y, round)));
    if let (Some((_, size)), true) = (check(&result, real, false, &case), is_point) {
        // The error of log x is absolute in the exponent.
        let units = 20.0 * (1.0 + size.clone().ln().abs().to_f64());
        let allowed = rounding(&result, &size, units as u32);
        assert!(width(&result) <= allowed, "{case} is wide: {result:?}");
    }
}

/// Numbers of either sign with sizes from 2^`least` to 2^`most`.
fn sized(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least..most, any::<bool>())
        .prop_map(|(size, flip)| size.exp2() * if flip { -1.0 } else { 1.0 })
}

fn number() -> impl Strategy<Value = f64> {
    prop_oneof![
        4 => sized(-4.0, 4.0),
        2 => sized(-70.0, 26.0),
        1 => sized(-1074.0, -1000.0),
        1 => -760.0..760.0,
        1 => (-4..5).prop_map(f64::from),
        1 => sized(-53.0, -1.0).prop_map(|gap| gap - 1.0),
    ]
}

/// A midpoint and a radius: none, a narrow one or a wide one.
fn around(centre: impl Strategy<Value = f64>) -> impl Strategy<Value = (f64, f64)> {
    let share = prop_oneof![Just(0.0), sized(-56.0, -10.0), sized(-10.0, 2.0)];
    (centre, share).prop_map(|(mid, share)| (mid, (mid * share).abs()))
}

fn interval((mid, rad): (f64, f64)) -> Interval {
    Interval::new(mid - rad, mid + rad).unwrap()
}

fn ball((mid, rad): (f64, f64), precision: u32) -> Ball {
    // A sine fills the bits beyond binary64.
    let full = (Float::with_val(precision, mid) * 3u32).sin() >> 60;
    Ball::new(Float::with_val(precision, mid) + full * mid, &float(rad))
}

proptest! {
    #![proptest_config(cases(700))]

    #[test]
    fn functions_of_intervals(x in around(number())) {
        check_functions(&interval(x));
    }

    #[test]
    fn functions_of_balls(x in around(number()), precision in 53..400u32) {
        check_functions(&ball(x, precision));
    }

    #[test]
    fn operators(x in around(number()), y in around(number()), p in 53..400u32, q in 53..400u32) {
        check_operators(&interval(x), &interval(y));
        check_operators(&ball(x, p), &ball(y, q));
    }

    #[test]
    fn powers(x in around(sized(-20.0, 20.0)), n in -12..13, y in -9.0..9.0, p in 53..400u32) {
        check_powers(&interval(x), n, y);
        check_powers(&ball(x, p), n, y);
    }

    #[test]
    fn conversions_lose_nothing(x in around(number()), p in 53..400u32, q in 0..400u32) {
        let (narrow, wide) = (ball(x, p), interval(x));
        for end in <[Float; 2]>::from(narrow.ends()) {
            assert_holds(&narrow.with_precision(q), &end);
            prop_assert!(narrow.lower() <= end && end <= narrow.upper());
            let outer = Interval::from_ball(&narrow);
            prop_assert!(outer.lo() <= end && end <= outer.hi());
        }
        assert_holds(&wide.to_ball(), &float(wide.lo()));
        assert_holds(&wide.to_ball(), &float(wide.hi()));
    }

    #[test]
    fn comparisons_of_balls_are_certain(x in around(-2.0..2.0), y in around(-2.0..2.0)) {
        let (x, y) = (ball(x, 80), ball(y, 120));
        let ((a, b), (c, d)) = (x.ends(), y.ends());
        prop_assert_eq!((x.is_positive(), x.is_negative()), (a > 0, b < 0));
        prop_assert_eq!(x.contains(&y), a <= c && d <= b);
        prop_assert_eq!(x.overlaps(&y), a <= d && c <= b);
    }
}

#[test]
fn functions_at_their_thresholds() {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};
    let small = [0.0, 5e-324, f64::MIN_POSITIVE, 0.5_f64.powi(60), 0.0625];
    let middle = [0.29, LN_2 / 2.0, 0.41, 0.5, 0.785, FRAC_PI_4, 1.0, SQRT_2];
    let large = [FRAC_PI_2, PI, 690.0, 709.782712893384, 710.0, 710.47, 745.0];
    let huge = [1048576.0, 268435456.0, 1e22, 1e300, f64::MAX.next_down()];
    for x in [&small[..], &middle, &large, &huge].concat() {
        for x in [x, x.next_up(), x.next_down()] {
            for x in [x, -x] {
                check_functions(&Interval::from(x));
                check_functions(&Ball::from_f64(x, 64));
            }
        }
    }
}

fn check_indeterminate_stays_so<E: BackEnd>() {
    let (one, lost) = (E::one(), E::from_f64(-1.0, 53).sqrt());
    for (name, function, _) in functions::<E>() {
        assert!(is_indeterminate(&function(&lost)), "{name}");
    }
    for result in [
        lost.clone() + &one,
        one.clone() - &lost,
        E::zero() * &lost,
        E::zero() / &lost,
        E::zero() / E::zero(),
        lost.powi(0),
        one.pow(&lost),
        one.hull(&lost),
        lost.hull(&one),
        one.clone() * f64::INFINITY,
        E::from_f64(f64::NAN, 53),
        E::from_ball(&lost.to_ball()),
    ] {
        assert!(is_indeterminate(&result), "{result:?}");
        assert_eq!(result.bounds(), (f64::NEG_INFINITY, f64::INFINITY));
        assert!(!result.is_positive() && !result.is_negative() && !result.is_zero());
    }
}

#[test]
fn indeterminate_stays_so() {
    check_indeterminate_stays_so::<Interval>();
    check_indeterminate_stays_so::<Ball>();
}

#[test]
fn unbounded_intervals_still_hold_real_numbers() {
    let huge = Interval::from(1e308) * 10.0;
    assert_eq!(huge.bounds(), (f64::MAX, f64::INFINITY));
    assert_eq!((huge * 0.0).bounds(), (0.0, 0.0));
    assert_eq!((-huge).exp().bounds(), (0.0, 5e-324));
    assert_eq!(huge.sin().bounds(), (-1.0, 1.0));
    assert_eq!(huge.tanh().hi(), 1.0);
    assert!((Interval::from(1.0) / huge).hi() < 1e-308);
    assert!(huge.atan().lo() > 1.57 && huge.atan().hi() > std::f64::consts::FRAC_PI_2);
    for logarithm in [huge.ln(), huge.ln_1p(), huge.asinh()] {
        assert!((709.0..711.0).contains(&logarithm.lo()) && logarithm.hi().is_infinite());
    }
    for (lo, hi) in [(2.0, 1.0), (f64::NAN, 1.0), (f64::INFINITY, f64::INFINITY)] {
        assert_eq!(Interval::new(lo, hi), None);
    }
}

#[test]
fn underflow_widens() {
    let tiny = Interval::from(1e-200);
    assert_eq!((tiny * tiny).bounds(), (0.0, 5e-324));
    assert_eq!((-tiny / 1e200).bounds(), (-5e-324, 0.0));

    let least = Ball::from(Float::with_val(60, 1) >> 1_000_000_000u32);
    let lost = Ball::from_f64(-1e10, 60).exp();
    for result in [&least * &least, least.sqr(), lost] {
        assert!(result.is_finite() && result.upper() > 0, "{result:?}");
    }
    assert!(!Ball::from_f64(1e10, 60).exp().is_finite());
}

#[test]
fn pi_is_enclosed() {
    let pi = Float::with_val(EXACT, Constant::Pi);
    assert_holds(&Ball::pi(300), &pi);
    assert!(Ball::pi(300).radius() < 1e-89);
    let (lo, hi) = Interval::pi(53).bounds();
    assert!(lo < pi && pi < hi && lo.next_up() == hi);
}
