//! The prover under every map: sheets, sectors, and singularities planted at random.

use std::cell::Cell;

use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::path::{Number, Path};
use crate::arith::tests::cases;
use crate::arith::{Complex, Interval, Real};
use crate::formula::{Expr, Formula};
use crate::prove::field::{Field, point};
use crate::tail::{Budget, Tail};
use crate::theory::{Chart, Domain, Hypotheses, Map, SIDES};
use crate::{Approximant, Ball, Enclosure, Prover};

const BITS: u32 = 200;

fn formula(text: &str) -> Formula {
    Formula::parse(text).unwrap()
}

/// log |f| at ζ = x + i·`height`, continued in small steps from the axis.
fn ln_size(f: &Expr, chart: &Chart, x: f64, height: f64) -> Option<f64> {
    let [origin, unit] = [chart.origin(), chart.unit()].map(|x| Number::exact(BITS, x));
    let steps = 12
        + 5 * Number::new(53, x, height)
            .inner(chart.map())
            .abs()
            .to_f64()
            .min(60.0) as u32;
    let t = |i: u32| {
        let zeta = Number::new(BITS, x, height * f64::from(i) / f64::from(steps));
        zeta.mapped(chart.map()).times(&unit).plus(&origin)
    };
    Some(
        Path((0..=steps).map(t).collect())
            .follow(f)?
            .abs()
            .ln()
            .to_f64(),
    )
}

/// The logarithm of the weight of a map without the theorem.
fn ln_weight(map: Map, [alpha, beta]: [&Real; 2], x: f64, height: f64) -> f64 {
    let y = Number::new(BITS, x, height).inner(map);
    let part = |y: Number| y.exp().plus(&y.like(1.0, 0.0)).abs().ln().to_f64();
    -alpha.to_f64() * part(y.by(-1.0, 0.0)) - beta.to_f64() * part(y)
}

#[test]
fn a_covered_column_gives_the_continuation_on_any_sheet() {
    let budget = Budget::new(usize::MAX);
    let texts = [
        "log(t)",
        "1+sqrt(t)",
        "2+t^(1/3)",
        "log1p(t)-9",
        "atan(t)-2",
        "asinh(t)-9",
        "asinh(-t)+1",
        "atan(log(t))-2",
        "log(1+t^2)+sqrt(1+t^2)/t",
    ];
    let chart = Chart::from(Map::DeExp);
    for (text, x) in texts
        .into_iter()
        .flat_map(|text| [-2.0, 1.2, 1.6, 2.0, 2.3, 2.6].map(|x| (text, x)))
    {
        let f = formula(text);
        let field = Field::new(f.expr(), &chart, &budget);
        let column = Complex::new(
            Interval::between(x - 0.1, x + 0.1),
            Interval::between(0.0, 1.2),
        );
        field.cover(column, 9000).unwrap();
        let truth = ln_size(f.expr(), &chart, x, 1.2).unwrap();
        for bits in [53, 128] {
            let size = field.ln_quotient(&point(x, 1.2), None, bits).unwrap();
            assert!(
                (size.mid() - truth).abs() < 1e-8,
                "{text} at {x}: {size} {truth}"
            );
        }
        let piece = Complex::new(Interval::between(x, x + 1e-7), Interval::point(1.2));
        let top = field.ln_quotient_centred(&piece, None).unwrap();
        assert!(
            (truth - 1e-9..truth + 1e-3).contains(&top),
            "{text} at {x}: {top} {truth}"
        );
    }
    // A negative operand on the axis has no continuation, and a new column starts afresh.
    let (negative, root) = (formula("sqrt(-t)"), formula("sqrt(t)"));
    let column = Complex::new(Interval::point(1.5), Interval::between(0.0, 1.2));
    assert!(
        Field::new(negative.expr(), &chart, &budget)
            .cover(column, 99)
            .is_err()
    );
    let field = Field::new(root.expr(), &chart, &budget);
    assert!(field.cover(column, 999).is_ok() && field.cover(column, 999).is_ok());
}

#[test]
fn the_mean_value_form_has_the_weight_of_each_map() {
    let (f, budget) = (formula("2+t"), Budget::new(usize::MAX));
    let (alpha, beta) = (Real::ratio(1, 2), Real::from(2));
    for map in Map::ALL.iter().copied().filter(|map| !map.has_theorem()) {
        let chart = Chart::from(map);
        for x in [-1.0, 0.2, 1.0] {
            let piece = Complex::new(Interval::between(x, x + 1e-3), Interval::point(0.7));
            let top = Field::new(f.expr(), &chart, &budget)
                .ln_quotient_centred(&piece, Some((&alpha, &beta)));
            let at = |x: f64| {
                ln_size(f.expr(), &chart, x, 0.7).unwrap() - ln_weight(map, [&alpha, &beta], x, 0.7)
            };
            assert!(
                (0.0..0.01).contains(&(top.unwrap() - at(x).max(at(x + 1e-3)))),
                "{map} {x}"
            );
        }
    }
}

/// The tail's bound on one side, from where Re y is `r`.
fn tail_bound(
    f: &Formula,
    chart: &Chart,
    side: usize,
    r: f64,
    d: f64,
    exponents: &[Real; 2],
) -> Option<f64> {
    let (local, budget) = (chart.local(side, "s"), Budget::new(usize::MAX));
    let (tail, _) = Tail::survey(&local.view(f.expr()), local.side, &budget).ok()?;
    let x = chart.map().inner().reaching(r, d);
    tail.ln_quotient_on(chart, side, (x, d), exponents).ok()
}

#[test]
fn the_bound_in_a_tail_holds_and_is_tight() {
    let exponents = [Real::from(2), Real::from(2)];
    for (text, from, to, scale, maps) in [
        (
            "(t-1)^2*(6-t)^2",
            "1",
            "6",
            1,
            &[Map::Tanh, Map::DeTanh][..],
        ),
        ("(t-1)^2/t^4", "1", "inf", 3, &[Map::Exp, Map::DeExp]),
        ("1/t^2", "-inf", "inf", 3, &[Map::Sinh, Map::DeSinh]),
        ("1/cosh(t)", "-inf", "inf", 2, &[Map::Linear]),
        ("exp(t)*(1-exp(t/2))^2", "-inf", "0", 2, &[Map::DeLog1p]),
    ] {
        let (f, domain) = (formula(text), Domain::new(from, to).unwrap());
        for (map, side) in maps.iter().flat_map(|map| SIDES.map(|side| (*map, side))) {
            let chart = Chart::new(map, &domain).unwrap().scaled(&scale.into());
            let d = if map.is_double() { 1.0 } else { 3.0 };
            for (r, slack) in [(3.0, 9.0), (9.0, 0.1)] {
                let bound = tail_bound(&f, &chart, side, r, d, &exponents).unwrap();
                let start = map.inner().reaching(r, d);
                let places = (0..3).flat_map(|i| (0..=8).map(move |j| (i, j)));
                let quotient = |(i, j): (i32, i32)| {
                    let (x, y) = (
                        (start + 0.2 * f64::from(i)) * [-1.0, 1.0][side],
                        d * f64::from(j) / 8.0,
                    );
                    let t = Number::new(BITS, x, y)
                        .mapped(map)
                        .times(&Number::exact(BITS, chart.unit()));
                    let value =
                        Path(vec![t.plus(&Number::exact(BITS, chart.origin()))]).follow(f.expr());
                    value.unwrap().abs().ln().to_f64() - ln_weight(map, exponents.each_ref(), x, y)
                };
                let largest = places.map(quotient).fold(f64::MIN, f64::max);
                assert!(
                    largest <= bound && bound <= largest + slack,
                    "{text} {map} {side} {r}: {largest} {bound}"
                );
            }
        }
    }
}

#[test]
fn a_tail_misses_no_pole_in_its_sector() {
    let exponents = [Real::ratio(1, 2), Real::ratio(1, 2)];
    // The poles lie along the line Im t = 1.76, at Re y = 3.02, and at Re y = 2.95.
    let (line, near, ring) = (
        "exp(-t)/(3+cos(t))",
        "t/(1-t/20.5)^2",
        "(1-t)/(1-(1-t)/0.0497)",
    );
    let bound = |text, map: Map, r, d| tail_bound(&formula(text), &map.into(), 1, r, d, &exponents);
    assert!(
        bound(line, Map::Linear, 9.0, 1.0).is_some()
            && bound(line, Map::DeLog1p, 9.0, 0.01).is_none()
    );
    assert!(
        bound(near, Map::DeExp, 3.0, 1.0).is_none() && bound(near, Map::DeExp, 5.0, 1.0).is_some()
    );
    assert!(
        bound(ring, Map::DeTanh, 2.9, 1.0).is_none()
            && bound(ring, Map::DeTanh, 5.0, 1.0).is_some()
    );
}

/// Checks the inequality across the strip, and values on the axis.
fn check(f: &Formula, hypotheses: Hypotheses, around: f64) {
    let (map, d) = (hypotheses.map(), hypotheses.d().to_f64() * 0.999_999);
    let (g, exponents) = (
        hypotheses.remainder(f.expr()),
        [hypotheses.alpha(), hypotheses.beta()],
    );
    for x in [-2.2, -0.7, around, 0.4, 1.9] {
        let allowed = hypotheses.ln_k().hi() + ln_weight(map, exponents, x, d);
        let size = ln_size(&g, hypotheses.chart(), x, d);
        assert!(
            size.is_none_or(|size| size <= allowed),
            "{f} at {x}: {}",
            hypotheses.statement()
        );
    }
    let approximant = Approximant::builder(f)
        .hypotheses(hypotheses)
        .digits(7)
        .build()
        .unwrap();
    let steps = around / approximant.grid().step().to_f64();
    for offset in [-3.3, 0.1, 0.6] {
        let t = Ball::from(
            approximant
                .grid()
                .point(&Ball::from_f64(steps + offset, BITS))
                .midpoint()
                .clone(),
        );
        assert!(
            approximant
                .eval(&t)
                .unwrap()
                .enclosure()
                .overlaps(&f.eval(&t)),
            "{f} at {t}"
        );
    }
}

#[test]
fn a_singularity_planted_on_any_sheet_is_never_missed() {
    // A function that the map suits, and y as a formula in t.
    let maps = [
        (&[Map::DeLog1p][..], "t*exp(-t)", "log(expm1(t))"),
        (&[Map::Exp, Map::DeExp], "t/(1+t)^2", "log(t)"),
        (&[Map::Tanh, Map::DeTanh], "t*(1-t)", "log(t/(1-t))"),
        (&[Map::Sinh, Map::DeSinh], "1/(1+sqrt(1+t^2))", "asinh(t)"),
        (&[Map::Linear], "1/cosh(t/2)", "t"),
    ];
    // With # = (y − Re y₀)/Im y₀, each is singular at y₀.
    let kinds = ["1/(1+#^2)", "sqrt(1+#^2)", "atan(#)", "log(1+#^2)"];
    for (map, base, y) in maps
        .into_iter()
        .flat_map(|(maps, base, y)| maps.iter().map(move |map| (*map, base, y)))
    {
        let (proved, far) = (Cell::new(0), Cell::new(0));
        let strategy = (select(kinds.to_vec()), -2.2..2.2, 0.25..1.15, 0..12);
        let outcome = TestRunner::new(cases(6)).run(&strategy, |(kind, x, height, faint)| {
            let Number(re, im) = Number::new(64, x, height).inner(map);
            let planted = kind.replace(
                '#',
                &format!("(({y}-({:e}))/{:e})", re.to_f64(), im.to_f64()),
            );
            let f = formula(&format!("{base}*(1+1e-{faint}*{planted})"));
            let prover = || {
                Prover::new(&f)
                    .domain(Domain::of(map))
                    .map(map)
                    .for_samples()
            };
            assert!(
                prover().d(1.01 * height).prove().is_err(),
                "{f} under {map}"
            );
            far.set(far.get() + usize::from(im > std::f64::consts::PI));
            if let Ok(hypotheses) = prover().prove() {
                proved.set(proved.get() + 1);
                assert!(
                    hypotheses.d().to_f64() < height,
                    "{f}: {}",
                    hypotheses.statement()
                );
                check(&f, hypotheses, x);
            }
            Ok(())
        });
        outcome.unwrap();
        assert!(
            proved.get() >= 3,
            "{map}: only {} were proved",
            proved.get()
        );
        assert!(
            far.get() >= 1 || !map.is_double(),
            "{map}: none lay on another sheet"
        );
    }
}
