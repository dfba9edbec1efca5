//! Formulas and constants, from their text to their enclosures.

use certsinc::rug::Float;
use certsinc::rug::ops::Pow;
use certsinc::{Ball, Enclosure, Error, Formula, Interval, Real};
use proptest::prelude::*;

use crate::reference::{BITS, parse, pi};
use crate::support::{assert_holds, cases};

type Function = (&'static str, fn(Float) -> Float);

const FUNCTIONS: [Function; 15] = [
    ("-", |x| -x),
    ("exp", Float::exp),
    ("expm1", Float::exp_m1),
    ("log", Float::ln),
    ("log1p", Float::ln_1p),
    ("sqrt", Float::sqrt),
    ("sin", Float::sin),
    ("cos", Float::cos),
    ("tan", Float::tan),
    ("sinh", Float::sinh),
    ("cosh", Float::cosh),
    ("tanh", Float::tanh),
    ("atan", Float::atan),
    ("asinh", Float::asinh),
    ("abs", Float::abs),
];

/// The text of a formula, and its value at `t` in plain MPFR. Every step stays well inside its
/// domain, and at a moderate size.
fn formula(t: f64) -> impl Strategy<Value = (String, Float)> {
    let leaf = prop_oneof![
        4 => Just(("t".to_owned(), Float::with_val(BITS, t))),
        2 => "[1-4](\\.[0-9])?".prop_map(|text| (text.clone(), parse(&text))),
        1 => Just(("pi".to_owned(), pi())),
        1 => Just(("e".to_owned(), parse("1").exp())),
    ];
    leaf.prop_recursive(5, 16, 2, |inner| {
        (inner.clone(), inner, 0..35_usize).prop_map(|((a, x), (b, y), step)| {
            let (text, value) = match (FUNCTIONS.get(step), step % 5) {
                (Some((name, function)), _) => (format!("{name}({a})"), function(x.clone())),
                (None, 0) => (format!("({b})+({a})"), y + &x),
                (None, 1) => (format!("({b})-({a})"), y - &x),
                (None, 2) => (format!("({b})*({a})"), y * &x),
                (None, 3) => (format!("({b})/({a})"), y / &x),
                (None, _) => (format!("abs({b})^({a})"), y.abs().pow(&x)),
            };
            let is_tame = (1e-3..1e3).contains(&value.to_f64().abs());
            if is_tame && (x.to_f64() + 1.0).abs() > 1e-3 {
                (text, value)
            } else {
                (a, x)
            }
        })
    })
}

/// The reference value, with room for its own rounding errors.
fn near(value: &Float) -> Ball {
    Ball::new(value.clone(), &parse("1e-150"))
}

proptest! {
    #![proptest_config(cases(800))]

    #[test]
    fn formulas_enclose_their_values(
        (t, (text, value)) in (0.01..5.0_f64).prop_flat_map(|t| (Just(t), formula(t))),
    ) {
        let formula = Formula::parse(&text)?;
        let fine = formula.eval(&Ball::from_f64(t, 256));
        prop_assert!(fine.overlaps(&near(&value)) && fine.radius() < 1e-60, "{fine}");
        let coarse = formula.eval(&Interval::from(t)).to_ball();
        prop_assert!(coarse.overlaps(&near(&value)) && coarse.radius() < 1e-4, "{coarse}");
        let wide = formula.eval(&Interval::new(t * 0.9, t).unwrap()).to_ball();
        prop_assert!(wide.overlaps(&near(&value)), "{wide}");
    }

    #[test]
    fn a_printed_constant_reads_back((text, value) in formula(1.25)) {
        let text = text.replace("(t)", "(1.25)");
        prop_assume!(text != "t");
        let printed = text.parse::<Real>()?.to_string();
        let ball = printed.parse::<Real>()?.to_ball(200);
        prop_assert!(ball.overlaps(&near(&value)) && ball.radius() < 1e-50, "{printed}");
    }
}

#[test]
fn decimals_mean_exactly_themselves() {
    let at_ten = |text| {
        Formula::parse(text)
            .unwrap()
            .eval(&Ball::from_f64(10.0, 300))
    };
    assert_holds(&at_ten("0.1*t"), &parse("1"));
    assert!(at_ten("0.1*t").radius() < 1e-88);
    assert_eq!(at_ten("(0.1+0.2-0.3)*t").bounds(), (0.0, 0.0));
    assert_eq!(at_ten("(9-t)^3").bounds(), (-1.0, -1.0));
}

#[test]
fn a_value_that_is_not_real_is_indeterminate() {
    for text in [
        "log(t-2)",
        "0*sqrt(t-2)",
        "(t-2)^0.5",
        "(t-2)^t",
        "log1p(-t)",
        "1/(t-1)",
        "(1/(t-1))^0",
    ] {
        let formula = Formula::parse(text).unwrap();
        assert!(
            !formula.eval(&Ball::from_f64(1.0, 64)).is_finite(),
            "{text}"
        );
        assert!(!formula.eval(&Interval::from(1.0)).is_finite(), "{text}");
    }
}

#[test]
fn undefined_and_enormous_constants_are_refused() {
    for text in [
        "10^10^10",
        "sin(10^10^9)",
        "t/0",
        "0*log(0)",
        "t*sqrt(-1)",
        "tan(pi/2)",
    ] {
        assert!(
            matches!(Formula::parse(text), Err(Error::Constant(_))),
            "{text}"
        );
    }
}

#[test]
fn the_deepest_formulas_fit_a_threads_stack() {
    for (open, close) in [
        ("atan(", ")"),
        ("tan(", ")"),
        ("t^", ""),
        ("t*(", ")"),
        ("1/(", "+1)"),
    ] {
        let nest = |leaf, n| format!("{}{leaf}{}", open.repeat(n), close.repeat(n));
        for leaf in ["t", "pi"] {
            let deepest = (1..200)
                .rev()
                .find_map(|n| Formula::parse(&nest(leaf, n)).ok());
            assert!(
                deepest
                    .unwrap()
                    .eval(&Ball::from_f64(1.0, 1024))
                    .is_finite()
            );
        }
    }
}
