//! The parser, the folding of constants, and printing.

use proptest::prelude::*;
use proptest::sample::select;

use super::{damaged, is_plain};
use crate::arith::tests::cases;
use crate::{Ball, Enclosure, Formula, Real};

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "4", "8", "-1", "-2", "0.5", "0.1", "1/3", "2/3", "27/8", "64", "65", "1e-30",
    "1e30", "1e-400", "2147483647", "-2147483648", "pi", "pi/2", "e", "sqrt(2)",
];
#[rustfmt::skip]
const UNARY: &[&str] = &[
    "-#", "exp#", "expm1#", "log#", "log1p#", "sqrt#", "sin#", "cos#", "tan#", "sinh#", "cosh#",
    "tanh#", "atan#", "asinh#", "abs#", "#^0", "#^2", "#^3", "#^-1", "#^-2", "#^70", "#^0.5",
    "#^(-2/3)", "#-#", "#/#", "exp(log#)", "log(exp#)", "asin#", "acos#", "acosh#", "atanh#", "sec#",
    "cot#", "csch#", "log2#", "cbrt#", "sign#", "floor#", "ceil#", "heaviside#", "min(#,1/2)",
    "max(#,-1,#^2)", "np.arctan#", "pow(2,#)",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "t", "e", "pi", "π", "(", ")", "[", "]", "{", "}", "+", "-", "−", "*", "**", "·", "/", "^", ".^", "²",
    "⁻¹", "√", "0", "1", "9", ".", ",", "e9", "e-9", "D+", "1e99999", "1e-99999", "^99999", "^9",
    "^-t", " ", "\n", "\u{1b}", "exp(", "log(", "tan(", "sqrt(", "abs(", "|", "x", "=", "np.",
    "scipy.special.", "theta", "u_1", "_", "max(", "asin(", "floor(", "gamma", "besselj(", ",t", "oo", "i",
];

/// A formula whose leaves are followed by `@`.
fn tree(leaves: impl Strategy<Value = &'static str> + 'static) -> impl Strategy<Value = String> {
    let leaves = leaves.prop_map(|leaf| format!("{leaf}@"));
    leaves.prop_recursive(4, 12, 2, |inner| {
        let operator = select(&["+", "-", "*", "/", "^"][..]);
        prop_oneof![
            (select(UNARY), inner.clone()).prop_map(|(f, a)| f.replace('#', &format!("({a})"))),
            (inner.clone(), operator, inner).prop_map(|(a, o, b)| format!("({a}){o}({b})")),
        ]
    })
}

fn texts() -> impl Strategy<Value = String> {
    let seeds = tree(prop_oneof![Just("t"), select(NUMBERS)]);
    damaged(seeds.prop_map(|text| text.replace('@', "").into()), WORDS)
        .prop_map(|bytes| String::from_utf8_lossy(&bytes).into())
}

fn at(f: &Formula, t: f64) -> Ball {
    f.eval(&Ball::from_f64(t, 200))
}

/// What was folded is printed, read again, and must keep its value.
fn check_printing(f: &Formula) -> Result<(), TestCaseError> {
    let printed = f.expr().to_string();
    match Formula::parse(&printed) {
        Ok(again) => {
            for t in [0.3, 2.5] {
                prop_assert!(at(f, t).overlaps(&at(&again, t)), "{f} as {printed}");
            }
        }
        // Digits written out in full, and brackets, may pass the limits on length and depth.
        Err(error) => prop_assert!(
            printed.len() > 10_000 || printed.matches('(').count() >= 60,
            "{f} as {printed}: {error}"
        ),
    }
    Ok(())
}

#[test]
fn a_constant_beyond_the_exponents_of_decimals_reads_back() {
    let x: Real = "-2.5*(1e30^70)^64".parse().unwrap();
    assert_eq!(x.to_string().parse::<Real>().unwrap(), x);
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn any_text_is_refused_plainly_or_prints_as_itself(text in texts()) {
        match Formula::parse(&text) {
            Ok(f) => check_printing(&f)?,
            Err(error) => prop_assert!(is_plain(&error.to_string()), "{error}"),
        }
    }

    /// Adding t = 0 to each leaf keeps the parser from folding.
    #[test]
    fn folding_keeps_the_value(text in tree(select(NUMBERS))) {
        if let Ok(folded) = Formula::parse(&text.replace('@', "")) {
            let unfolded = Formula::parse(&text.replace('@', "+t"))?;
            prop_assert!(at(&folded, 0.0).overlaps(&at(&unfolded, 0.0)), "{}", folded.expr());
            check_printing(&folded)?;
        }
    }
}
