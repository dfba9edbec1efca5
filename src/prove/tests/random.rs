//! Random formulas: whatever is proved must be true.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use rug::Float;

use super::path::{Number, Path};
use crate::arith::tests::cases;
use crate::{Approximant, Ball, Enclosure, Formula, Hypotheses, Map, Prover};

fn constant() -> impl Strategy<Value = &'static str> {
    select(&["1", "2", "3", "0.5", "0.1", "7", "(pi/4)", "sqrt(2)"][..])
}

/// Any tree, with a leaning to those that have no singularity on the axis.
fn tree() -> impl Strategy<Value = String> {
    let leaves = select(
        &[
            "t", "t", "exp(-t)", "1/(1+t)", "sqrt(t)", "log(t)", "1/t", "(t-2)",
        ][..],
    );
    let unary = select(
        &[
            "exp(-#)",
            "expm1(#)",
            "log(1+#^2)",
            "log1p(#)",
            "log(#)",
            "sqrt(#)",
            "sqrt(1+#^2)",
            "sin(#)",
            "cos(#)",
            "tan(#/9)",
            "sinh(#)",
            "1/cosh(#)",
            "tanh(#)",
            "atan(#)",
            "asinh(#)",
            "abs(#)",
            "#^2",
            "#^1.5",
            "1/(1+#^2)",
            "1/(2+cos(#))",
            "sin(#)/#",
            "(exp(#)-1)/#",
        ][..],
    );
    prop_oneof![3 => leaves, 1 => constant()]
        .prop_map(String::from)
        .prop_recursive(3, 8, 2, move |inner| {
            prop_oneof![
                (unary.clone(), inner.clone())
                    .prop_map(|(form, a)| form.replace('#', &format!("({a})"))),
                (inner.clone(), select(&["+", "-", "*", "/"][..]), inner)
                    .prop_map(|(a, operator, b)| format!("({a}){operator}({b})")),
            ]
        })
}

fn formula() -> impl Strategy<Value = String> {
    let start = select(
        &[
            "1",
            "t",
            "t^2",
            "sqrt(t)",
            "t^(pi/4)",
            "t*log(t)",
            "exp(-1/t)",
        ][..],
    );
    let decay = select(
        &[
            "exp(-#*t)",
            "exp(-#*t)",
            "exp(-#*t^2)",
            "1/cosh(#*t)",
            "t/expm1(#*t)",
            "exp(-#*t-sqrt(t))",
        ][..],
    );
    let limit = select(&["", "", "", "+1", "+tanh(t)"][..]);
    (start, tree(), decay, constant(), limit).prop_map(|(start, tree, decay, rate, limit)| {
        format!("{start}*({tree})*{}{limit}", decay.replace('#', rate))
    })
}

/// Checks the inequality at ζ = x + i·height·d. Gives whether the point could be reached.
fn check_inequality(f: &Formula, hypotheses: &Hypotheses, x: f64, height: f64) -> bool {
    let bits = 256
        + (x.abs()
            * if x < 0.0 {
                16.0
            } else {
                2.0 * hypotheses.beta().to_f64().max(1.0)
            })
        .min(6000.0) as u32;
    let exact = |x| Number::exact(bits, x);
    let y = height * hypotheses.d().to_f64();
    let steps: Vec<Number> = (0..=10)
        .map(|i| Number::new(bits, x, y * f64::from(i) / 10.0).mapped(hypotheses.map()))
        .collect();
    let path = Path(
        steps
            .iter()
            .map(|z| z.times(&exact(hypotheses.scale())))
            .collect(),
    );
    let Some(value) = path.follow(&hypotheses.remainder(f.expr())) else {
        return false;
    };
    let z = &steps[10];
    let ratio = z.over(&z.plus(&z.like(1.0, 0.0))).abs();
    let allowed = exact(hypotheses.k()).0.ln() + ratio.ln() * exact(hypotheses.alpha()).0
        - exact(hypotheses.beta()).0 * &z.0;
    // Below this the reference is only the noise of a cancellation.
    let noise = Float::with_val(53, 1) >> (bits - 128);
    assert!(
        value.abs().ln() <= allowed || value.abs() < noise,
        "{f} at {x} + {y}i breaks: {}",
        hypotheses.statement()
    );
    true
}

/// Checks the inequality across the domain, and enclosures at `points`.
fn check(f: &Formula, hypotheses: Hypotheses, jitter: f64, points: &[f64]) -> usize {
    let across = [
        -150.0, -30.0, -6.0, -2.5, -1.0, -0.2, 0.1, 0.7, 1.5, 3.0, 7.0, 20.0, 100.0, 1500.0,
    ];
    let heights = [0.999_999, jitter]
        .into_iter()
        .flat_map(|height| across.map(|x| (x * (0.6 + jitter), height)));
    let reached = heights
        .filter(|(x, height)| check_inequality(f, &hypotheses, *x, *height))
        .count();
    let approximant = match Approximant::builder(f)
        .hypotheses(hypotheses)
        .digits(9)
        .build()
    {
        // A refusal is no false enclosure. Its points do not count, so refusals must be rare.
        Err(crate::Error::Limit(reason)) => {
            println!("{f}: {reason}");
            return 0;
        }
        outcome => outcome.unwrap_or_else(|error| panic!("{f}: {error}")),
    };
    for t in points {
        let (value, direct) = (
            approximant.eval(*t).unwrap(),
            f.eval(&Ball::from_f64(*t, 1000)),
        );
        assert!(
            value.enclosure().overlaps(&direct) && value.enclosure().radius() <= 1e-9,
            "{f} at {t}: {value} and {direct}"
        );
    }
    reached
}

#[test]
fn what_is_proved_of_a_random_formula_holds() {
    let (drawn, proved, reached) = (Cell::new(0), Cell::new(0), Cell::new(0));
    let strategy = (
        formula(),
        select(&[Map::Log1p, Map::Log1p, Map::Asinh][..]),
        0.0..1.0,
    );
    let outcome = TestRunner::new(cases(60)).run(&strategy, |(text, map, jitter)| {
        drawn.set(drawn.get() + 1);
        let Ok(f) = Formula::parse(&text) else {
            return Ok(());
        };
        if let Ok(hypotheses) = Prover::new(&f).map(map).prove() {
            proved.set(proved.get() + 1);
            let points = [1e-9, 0.01, 0.3, 1.0, 2.5, 9.0, 40.0].map(|t| t * (0.5 + jitter));
            reached.set(reached.get() + check(&f, hypotheses, jitter, &points));
        }
        Ok(())
    });
    outcome.unwrap();
    println!("{} of {} formulas were proved", proved.get(), drawn.get());
    assert!(
        2 * proved.get() >= drawn.get(),
        "only {} of {} were proved",
        proved.get(),
        drawn.get()
    );
    assert!(
        reached.get() >= 20 * proved.get(),
        "too few points were checked"
    );
}

#[test]
fn a_planted_pole_cut_or_bump_is_never_missed() {
    let proved = Cell::new(0);
    // With u = (t − place)/width. All but the bump are singular at u = i.
    let kinds = select(
        &[
            "1/(1+#^2)",
            "sqrt(1+#^2)",
            "atan(#)",
            "log(1+#^2)",
            "tanh(#*pi/2)",
            "exp(-#^2)",
        ][..],
    );
    let outcome = TestRunner::new(cases(24)).run(
        &(kinds, -4.0..2.5, -2.2..0.3, 0..14, 0.0..1.0),
        |(kind, place, width, faint, jitter)| {
            let (place, width) = (10_f64.powf(place), 10_f64.powf(place + width));
            let planted = kind.replace('#', &format!("((t-{place:e})/{width:e})"));
            let f = Formula::parse(&format!("t*exp(-t)*(1+1e-{faint}*{planted})")).unwrap();
            let Ok(hypotheses) = Prover::new(&f).map(Map::Log1p).prove() else {
                return Ok(());
            };
            proved.set(proved.get() + 1);
            let scale = hypotheses.scale().to_f64();
            let z = Number::new(128, place / scale, width / scale);
            let zeta = z.exp().minus(&z.like(1.0, 0.0)).ln();
            if z.1 < std::f64::consts::PI && kind.starts_with("exp") {
                check_inequality(&f, &hypotheses, zeta.0.to_f64(), 0.999_999);
            } else if z.1 < std::f64::consts::PI {
                assert!(
                    zeta.1 >= hypotheses.d().to_f64(),
                    "{f} is singular inside: {}",
                    hypotheses.statement()
                );
            }
            check(
                &f,
                hypotheses,
                jitter,
                &[place, place + width * jitter, place * jitter, 1.0],
            );
            Ok(())
        },
    );
    outcome.unwrap();
    println!("{} formulas with a planted fault were proved", proved.get());
    assert!(proved.get() >= 12, "only {} were proved", proved.get());
}
