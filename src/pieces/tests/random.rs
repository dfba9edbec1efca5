//! Random integrands with known antiderivatives, and random transforms with known inverses.
//! A refusal passes, but most cases must get an answer.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::{exact, real};
use crate::arith::tests::cases;
use crate::{Ball, Formula, Integrator, Result};

/// Runs `check`, which says whether there was an answer, and requires this share of answers.
fn run<S: Strategy>(
    count: u32,
    share: f64,
    strategy: S,
    check: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) {
    let (answered, all) = (AtomicU32::new(0), AtomicU32::new(0));
    let outcome = TestRunner::new(cases(count)).run(&strategy, |case| {
        all.fetch_add(1, Relaxed);
        answered.fetch_add(check(case)?.into(), Relaxed);
        Ok(())
    });
    outcome.unwrap();
    let (answered, all) = (answered.into_inner(), all.into_inner());
    println!("{answered} of {all} answered");
    assert!(
        f64::from(answered) >= share * f64::from(all),
        "{answered} of {all}"
    );
}

/// Whether there is a result. If so, it must hold the truth and meet the tolerance.
fn judge(found: Result<Ball>, truth: &Ball, digits: u32) -> Result<bool, TestCaseError> {
    let Ok(found) = found else { return Ok(false) };
    prop_assert!(found.overlaps(truth), "{found} misses {truth}");
    prop_assert!(found.radius() <= 0.1_f64.powi(digits as i32), "{found}");
    Ok(true)
}

fn integral(text: &str, from: &str, to: &str, digits: u32) -> Result<Ball> {
    let f = Formula::parse(text)?;
    Ok(Integrator::new(&f)
        .over(from, to)
        .digits(digits)
        .integral()?
        .enclosure()
        .clone())
}

/// A continuous function on the whole line.
fn continuous() -> impl Strategy<Value = String> {
    const UNARY: &[&str] = &[
        "sin(#)",
        "cos(3*#)",
        "exp(-(#)^2)",
        "atan(#)",
        "tanh(#)",
        "asinh(#)",
        "sqrt(1+(#)^2)",
        "log(2+sin(#))",
        "1/(1+(#)^2)",
        "abs(#)",
        "max(#,0.3)",
        "min(#,t)",
        "(1+(#)^2)^(-1/3)",
        "1/cosh(#)",
        "log1p((#)^2)",
    ];
    let leaf = select(&["t", "(t-1/3)", "(2*t+1)", "(t^2-2)", "(t/pi)"][..]).prop_map(String::from);
    leaf.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            3 => (select(UNARY), inner.clone()).prop_map(|(f, a)| f.replace('#', &a)),
            1 => (inner.clone(), select(&["+", "-", "*"][..]), inner).prop_map(|(a, o, b)| format!("({a}{o}{b})")),
        ]
    })
}

/// An integrand with a feature at `@` of width `#`, and its antiderivative.
const PLANTED: &[(&str, &str)] = &[
    ("0", "0"),
    ("#/((t-@)^2+#^2)", "atan((t-@)/#)"),
    ("1/#/cosh((t-@)/#)^2", "sign(t-@)"),
    ("heaviside(t-@)*heaviside(@+#-t)/#", "min(max(t-@,0)/#,1)"),
    ("#/sqrt(abs(t-@))", "2*#*sign(t-@)*sqrt(abs(t-@))"),
    ("log(abs(t-@))", "(t-@)*(log(abs(t-@))-1)"),
    ("abs(t-@)^(#-1)*#", "sign(t-@)*abs(t-@)^#"),
    ("max(0,#^2-(t-@)^2)/#^3", "2/3*sign(t-@)"),
    ("floor(t+@+#)-floor(t+@)", "#*floor(t+@)"),
];

#[test]
fn derivatives_with_planted_features_integrate_to_their_antiderivatives() {
    let places = select(&["(1/7)", "(pi/5)", "0.6180339", "(-sqrt(2)/3)", "(3/8)"][..]);
    let widths = select(&["1e-3", "1e-7", "1e-19"][..]);
    let ends = (
        select(&["-1", "-2", "-pi"][..]),
        select(&["1", "e", "4"][..]),
    );
    let strategy = (
        continuous(),
        select(PLANTED),
        places,
        widths,
        ends,
        select(&[1, 4, 12, 25][..]),
    );
    run(
        100,
        0.85,
        strategy,
        |(text, (feature, primitive), place, width, (a, b), digits)| {
            let plant = |text: &str| text.replace('@', place).replace('#', width);
            let slope = Formula::parse(&text)?.expr().derivative();
            let whole = Formula::parse(&format!("{text}+{}", plant(primitive)))?;
            let at = |t| whole.eval(&exact(t));
            // Beyond the ends, the narrow peak has less than e⁻⁶⁰⁰.
            let truth = (at(b) - at(a)).widened(exact("1e-200").mag());
            judge(
                integral(&format!("{slope}+({})", plant(feature)), a, b, digits),
                &truth,
                digits,
            )
        },
    );
}

#[test]
fn a_planted_pole_is_never_integrated() {
    let poles = select(
        &[
            "1/(t-@)",
            "1/(t-@)^2",
            "1/abs(t-@)",
            "1/sin(t-@)",
            "tan(t-@+pi/2)",
            "1/(exp(t)-exp(@))",
        ][..],
    );
    let places = select(&["(1/7)", "(pi/5)", "0.5", "(-sqrt(2)/3)"][..]);
    run(
        40,
        0.0,
        (continuous(), poles, places, select(&["1", "1e-40"][..])),
        |(text, pole, place, size)| {
            let found = integral(
                &format!("{text}+{size}*{}", pole.replace('@', place)),
                "-1",
                "1",
                6,
            );
            prop_assert!(found.is_err(), "{found:?}");
            Ok(false)
        },
    );
}

#[test]
fn routes_to_one_improper_integral_agree() {
    let weights = select(
        &[
            "exp(-t)",
            "t^(-1/2)/(1+t)",
            "1/(1+t^2)",
            "log(t)*exp(-t^2)",
            "sin(t)/(1+t)",
            "t^(-0.9)/(1+t^3)",
        ][..],
    );
    let inner = select(&["(t/(1+t))", "exp(-t)", "(1/(1+t^2))", "atan(t)"][..]);
    run(
        30,
        0.7,
        (continuous(), weights, inner),
        |(outer, weight, inner)| {
            let t = Formula::parse(inner)?.expr().clone();
            let f =
                &Formula::parse(&outer)?.expr().substituted(&t) * Formula::parse(weight)?.expr();
            let Ok(whole) = integral(&f.to_string(), "0", "inf", 25) else {
                return Ok(false);
            };
            let split = integral(&f.to_string(), "0", "2.3", 7)
                .and_then(|head| Ok(head + integral(&f.to_string(), "2.3", "inf", 7)?));
            let square = Formula::parse("3*t^2")?.expr().clone();
            let changed = &f.substituted(&square) * &square.derivative();
            let by_grid = crate::Quadrature::new(&Formula::from(f))
                .digits(6)
                .integral();
            judge(
                by_grid.map(|integral| integral.enclosure().clone()),
                &whole,
                6,
            )?;
            Ok(judge(split, &whole, 6)?
                & judge(integral(&changed.to_string(), "0", "inf", 6), &whole, 6)?)
        },
    );
}

#[test]
fn sums_of_known_transforms_invert_to_their_functions() {
    // With a > 0 and b > 0. Several have cuts that cross the path as they are written.
    const PAIRS: &[(&str, &str)] = &[
        ("1/(s+A)", "exp(-A*T)"),
        ("1/(s-A)^2", "T*exp(A*T)"),
        ("B/((s+A)^2+B^2)", "exp(-A*T)*sin(B*T)"),
        ("1/sqrt(s+A)", "exp(-A*T)/sqrt(pi*T)"),
        ("((s+A)^2)^(-3/4)", "2*sqrt(T/pi)*exp(-A*T)"),
        (
            "(s^4+4*A*s^3+6*A^2*s^2+4*A^3*s+A^4)^(-1/8)",
            "exp(-A*T)/sqrt(pi*T)",
        ),
        ("log(s^2+B^2)-log(s^2)", "2*(1-cos(B*T))/T"),
        ("log((s+A)^3)-3*log(s)", "3*(1-exp(-A*T))/T"),
        ("atan(B/(s+A))", "exp(-A*T)*sin(B*T)/T"),
        ("pi/2-atan(s/B)", "sin(B*T)/T"),
        ("exp(-A*sqrt(s))", "A/(2*sqrt(pi*T^3))*exp(-A^2/(4*T))"),
        (
            "sqrt(s+A)-sqrt(s+B)",
            "(exp(-B*T)-exp(-A*T))/(2*sqrt(pi*T^3))",
        ),
        (
            "sqrt(sqrt(s^2+B^2)+s)/sqrt(s^2+B^2)",
            "sqrt(2/(pi*T))*cos(B*T)",
        ),
        ("exp(-A*s)/(s+B)", "heaviside(T-A)*exp(-B*(T-A))"),
    ];
    let term = || {
        (
            select(PAIRS),
            select(&["0.25", "1", "2"][..]),
            select(&["0.5", "3", "pi"][..]),
        )
    };
    let times = select(&["0.01", "0.7", "3", "11"][..]);
    run(
        50,
        0.9,
        (term(), term(), times, select(&[2, 15][..])),
        |(first, second, t, digits)| {
            let texts = [first, second].map(|((transform, inverse), a, b)| {
                [transform, inverse]
                    .map(|text| text.replace('A', a).replace('B', b).replace('T', t))
            });
            let [transform, inverse] =
                [0, 1].map(|i| format!("{}-2*({})", texts[0][i], texts[1][i]));
            let f = Formula::parse(&transform)?;
            let found = Integrator::new(&f)
                .digits(digits)
                .inverse_laplace([real(t)]);
            judge(
                found.map(|values| values[0].enclosure().clone()),
                &exact(&inverse),
                digits,
            )
        },
    );
}
