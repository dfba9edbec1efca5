//! Printed enclosures, read back as exact rationals, hold what was printed.

use certsinc::rug::float::Round;
use certsinc::rug::ops::Pow;
use certsinc::rug::{Float, Integer, Rational};
use certsinc::{Ball, Enclosure, Interval, decimal};
use proptest::prelude::*;

use crate::support::cases;

fn read(text: &str) -> Rational {
    let as_json: Result<serde_json::Number, _> = text.parse();
    assert!(as_json.is_ok() || text.contains('e'), "{text} is not JSON");
    let (significand, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
    let digits: Integer = format!("{whole}{fraction}").parse().expect(text);
    Rational::from(10).pow(exponent.parse::<i32>().expect(text) - fraction.len() as i32) * digits
}

fn read_pair(text: &str, separator: &str) -> (Rational, Rational) {
    let inside = text.trim_matches(['[', ']']);
    let (first, second) = inside.split_once(separator).expect(text);
    (read(first), read(second))
}

fn exactly(x: &Float) -> Rational {
    x.to_rational().unwrap()
}

fn number() -> impl Strategy<Value = Float> {
    let scale = prop_oneof![-8..24, -500..500];
    let digits = prop_oneof![-999..1000, -999_999_999..1_000_000_000];
    (digits, scale, 53..300u32).prop_map(|(digits, scale, precision)| {
        Float::with_val(precision, Rational::from(10).pow(scale) * digits)
    })
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn decimals_round_as_asked(x in number(), digits in 1..40usize) {
        let [below, above] = [Round::Down, Round::Up].map(|way| read(&decimal(&x, digits, way)));
        let x = exactly(&x);
        prop_assert!(below <= x && x <= above);
        prop_assert!(above - below <= x.abs() * Rational::from(10).pow(1 - digits as i32));
    }

    #[test]
    fn printed_balls_hold_the_ball(mid in number(), share in prop::option::of(-330.0..8.0f64)) {
        let step = exactly(&(mid.clone().abs() >> mid.prec()));
        let radius = mid.clone() * share.map_or(0.0, f64::exp2);
        let ball = Ball::new(mid, &radius);
        let (mid, rad) = (exactly(ball.midpoint()), exactly(&ball.radius()));

        let (centre, reach) = read_pair(&ball.to_string(), " ± ");
        prop_assert!((centre - &mid).abs() + &rad <= reach, "{ball}");
        prop_assert!(reach <= (rad.clone() + &step) * Rational::from((13, 10)), "{ball}");

        let (lo, hi) = ball.to_decimals();
        let (lo, hi) = (read(&lo), read(&hi));
        prop_assert!(lo <= mid.clone() - &rad && mid + &rad <= hi);
        prop_assert!(hi - lo <= (rad + step) * Rational::from((201, 100)));
    }

    #[test]
    fn printed_intervals_hold_the_interval(x in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL) {
        let (lo, hi) = read_pair(&Interval::from(x).to_string(), ", ");
        let x = Rational::from_f64(x).unwrap();
        prop_assert!(lo <= x && x <= hi);
        prop_assert!((hi - lo) * Integer::from(10).pow(16) <= x.abs());
    }
}

#[test]
fn layouts() {
    let print = |x: f64, digits| decimal(&Float::with_val(53, x), digits, Round::Nearest);
    for (x, digits, text) in [
        (0.0, 5, "0"),
        (-1.5, 5, "-1.5"),
        (1200.0, 5, "1200"),
        (123456.0, 3, "1.23e5"),
        (0.00125, 5, "0.00125"),
        (2.5e-9, 5, "2.5e-9"),
        (0.9999, 2, "1"),
        (f64::NEG_INFINITY, 5, "-inf"),
        (f64::NAN, 5, "nan"),
    ] {
        assert_eq!(print(x, digits), text);
    }
    let ball = Ball::new(Float::with_val(53, 0.123456789), &Float::with_val(53, 1e-5));
    assert_eq!(ball.to_string(), "[0.123457 ± 0.000011]");
    assert_eq!(Ball::from_f64(2.5, 53).to_string(), "[2.5 ± 0]");
}

#[test]
fn numbers_too_small_to_print_round_outward() {
    let tiny = Float::with_val(53, 1) >> 1_000_000u32;
    assert_eq!(decimal(&tiny, 5, Round::Down), "0");
    assert_eq!(decimal(&tiny, 5, Round::Up), "1e-100000");
    assert_eq!(decimal(&-tiny.clone(), 5, Round::Down), "-1e-100000");
    assert_eq!(Ball::from(tiny).to_string(), "[0 ± 1e-100000]");
}

#[test]
fn a_whole_number_of_many_digits_is_written_out() {
    let whole = Integer::from(3).pow(150_000) * 100_u32;
    let text = decimal(&Float::with_val(240_000, &whole), 72_000, Round::Nearest);
    assert!(text == whole.to_string());
}
