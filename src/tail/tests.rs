//! Containment for each rule of the tail arithmetic, on regions so near that the remainders matter.

use super::budget::Budget;
use super::monomial::Monomial;
use super::region::{Region, Sector, Side};
use super::scaled::Scaled;
use super::series::Series;
use crate::arith::{Elementary, Real};
use crate::formula::Formula;
use crate::prove::tests::path::{Number, Path};
use Side::{Left, Right};

const BITS: u32 = 700;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

fn region(side: Side, start: f64, height: f64, terms: usize, budget: &Budget) -> Region<'_> {
    let (scale, ln_scale) = (real("1.25"), real("log(1.25)"));
    Region {
        side,
        sector: Sector {
            start,
            height,
            slope: 0.0,
        },
        scale,
        ln_scale,
        terms,
        reach: 1.into(),
        budget,
    }
}

fn t_at(region: &Region, w: &Number) -> Number {
    if region.side == Right {
        w.clone()
    } else {
        w.by(-1.0, 0.0).exp()
    }
    .by(1.25, 0.0)
}

fn monomial_at(region: &Region, m: &Monomial, w: &Number) -> Number {
    let (t, ln_scale) = (t_at(region, w), w.like(1.25, 0.0).ln());
    let (p, ln_q) = if region.side == Right {
        (t.clone(), t.ln())
    } else {
        (w.minus(&ln_scale), w.ln())
    };
    let times = |z: Number, x: &Real| {
        if x.is_zero() {
            z.like(0.0, 0.0)
        } else {
            z.times(&Number::exact(BITS, x))
        }
    };
    times(ln_q, &m.b)
        .minus(&times(p, &m.a))
        .plus(&times(w.ln().ln(), &m.k))
        .exp()
}

fn terms_at(region: &Region, s: &Series, w: &Number) -> Number {
    s.terms.iter().fold(w.like(0.0, 0.0), |sum, (x, m)| {
        sum.plus(&monomial_at(region, m, w).times(&Number::exact(BITS, x)))
    })
}

fn holds(values: Scaled, z: &Number) -> bool {
    let (enclosure, noise) = (values.to_box(), 1e-60);
    [(enclosure.re, &z.0), (enclosure.im, &z.1)]
        .iter()
        .all(|(x, y)| (*y).clone() - x.lo() >= -noise && (*y).clone() - x.hi() <= noise)
}

fn points(region: &Region) -> Vec<(f64, f64)> {
    let across = [0.0, 0.3, 1.0, 2.0, 4.0, 11.0].into_iter();
    across
        .flat_map(|x| {
            [0.0, 0.6, 1.0, -1.0].map(|y| (region.sector.start + x, region.sector.height * y))
        })
        .collect()
}

/// Checks that each formula is its terms plus a remainder inside its box.
#[track_caller]
fn check(side: Side, start: f64, texts: &[&str]) {
    let budget = Budget::new(usize::MAX);
    for (text, (height, terms)) in texts
        .iter()
        .flat_map(|text| [(0.01, 1), (0.01, 4), (0.5, 2)].map(|setting| (text, setting)))
    {
        let (f, region) = (
            Formula::parse(text).unwrap(),
            region(side, start, height, terms, &budget),
        );
        let g = match f.expr().evaluate(&region) {
            Ok(g) if g.exponent.rest.is_none() => g,
            _ if terms < 4 => continue,
            outcome => panic!("{text}: {outcome:?}"),
        };
        for (x, y) in points(&region) {
            let w = Number::new(BITS, x, y);
            let steps = (0..=8).map(|i| t_at(&region, &w.like(x, y * f64::from(i) / 8.0)));
            let Some(value) = Path(steps.collect()).follow(f.expr()) else {
                assert!(x > start + 1.0, "{text} cannot be followed");
                continue;
            };
            let left = value
                .over(&terms_at(&region, &g.exponent, &w).exp())
                .minus(&terms_at(&region, &g.factor, &w));
            let (values, m) = g
                .factor
                .rest
                .clone()
                .unwrap_or((Scaled::zero(), g.factor.lead()));
            let relative = left.over(&monomial_at(&region, &m, &w));
            assert!(
                holds(values, &relative),
                "{text} at {x} + {y}i with {terms} terms: {} + {}i is outside {:?}",
                relative.0.to_f64(),
                relative.1.to_f64(),
                values.to_box()
            );
        }
    }
}

#[test]
fn a_monomial_is_bounded_tightly_in_size_and_argument() {
    let budget = Budget::new(usize::MAX);
    let exponents = [
        (1, 0, 0),
        (2, 9, 0),
        (1, -2, 0),
        (0, -1, 0),
        (0, -1, 2),
        (0, 0, -1),
        (1, 3, 2),
        (1, 0, -2),
        (3, 1, 1),
    ];
    for (side, (a, b, k)) in exponents.into_iter().flat_map(|m| [(Left, m), (Right, m)]) {
        for (height, slack) in [(0.01, 0.35), (1.5, 2.0)] {
            let (region, m) = (
                region(side, 2.0, height, 1, &budget),
                Monomial::new(a, b, k),
            );
            let (bound, mut largest) = (region.ln_sup(&m).unwrap(), f64::MIN);
            for (i, y) in (0..60).flat_map(|i| [(i, 0.0), (i, height)]) {
                let value = monomial_at(&region, &m, &Number::new(64, 2.0 + f64::from(i) / 6.0, y));
                largest = largest.max(value.abs().ln().to_f64());
                assert!(
                    holds(region.range(&m).unwrap(), &value.by(1.0 - 1e-12, 0.0)),
                    "{m:?} {side:?}"
                );
            }
            assert!(
                largest - 1e-12 <= bound && bound <= largest + slack,
                "{m:?} {side:?}: {largest} and {bound}"
            );
        }
    }
    for (a, b, k) in [(-1, -5, 0), (0, 1, -3), (0, 0, 1)] {
        assert!(
            region(Right, 2.0, 1.0, 1, &budget)
                .ln_sup(&Monomial::new(a, b, k))
                .is_err()
        );
    }
}

#[test]
fn sums_products_and_absorbing() {
    check(
        Left,
        1.5,
        &[
            "1+t+t^2+t^3+t^4+t^5",
            "(1+t+t^2)*(2-t+3*t^2)",
            "(1+t)^7",
            "t*log(t)+t^(pi/4)-t",
            "(1+t+t^3)-(1+t)",
        ],
    );
    check(
        Right,
        3.0,
        &[
            "t+log(t)+1+1/t+exp(-t)",
            "(t+exp(-t))^5",
            "exp(-t)*t^9+exp(-t/2)",
        ],
    );
}

#[test]
fn quotients() {
    check(
        Left,
        1.5,
        &["1/(1+t)", "1/(1-t)", "1/(t-2)", "(t+t^2)^-3", "1/log(t)"],
    );
    check(
        Right,
        3.0,
        &["1/(exp(t-2)+1)", "t/(1-t)", "1/(3+cos(t))", "1/(cos(t)-3)"],
    );
}

#[test]
fn powers() {
    check(
        Left,
        1.5,
        &[
            "sqrt(1+t)",
            "sqrt(1-t)",
            "(2*t-t^2)^(pi/4)",
            "(1-t)^-2.5",
            "sqrt(-log(t))",
        ],
    );
    check(
        Right,
        3.0,
        &["sqrt(exp(t)-1)", "(t*(3+sin(t)))^1.5", "sqrt(log(t)+1)"],
    );
}

#[test]
fn logarithms() {
    check(
        Left,
        1.5,
        &["log1p(t)", "log(1-t)", "log(3*t^2+t^3)", "log(-log(t))"],
    );
    check(
        Right,
        3.0,
        &[
            "log(1+exp(-t))",
            "log(2*t^3*exp(t)-t)",
            "log(t*(3+cos(t)))",
            "log(1+exp(t^2/3))",
        ],
    );
}

#[test]
fn exponentials() {
    check(
        Left,
        1.5,
        &[
            "exp(t)",
            "exp(2-3*t)",
            "expm1(t)/t",
            "t^t",
            "exp(3*log(t)+t)",
            "exp(2*log(-log(t)))",
        ],
    );
    check(
        Right,
        3.0,
        &["exp(-2*t+1/t)", "exp(sin(t))", "exp(3*log(t)-t)", "2^-t"],
    );
}

#[test]
fn sines_of_what_has_a_limit() {
    check(
        Left,
        1.0,
        &[
            "sin(t)",
            "cos(t)",
            "sin(1+t)",
            "cos(2-3*t)",
            "sin(pi+t)",
            "tan(t)",
            "(1-cos(t))/t^2",
        ],
    );
}

#[test]
fn oscillation() {
    check(
        Left,
        2.0,
        &["sin(3*log(t))", "cos(log(t)^2)", "cos(sin(log(t)))"],
    );
    check(
        Right,
        3.0,
        &[
            "cos(4*t+1/t)",
            "sin(6*sqrt(t))",
            "sin(9*log(t))",
            "cos(t^2)",
            "sin(3*t*log(t))",
            "cos(200*t)",
        ],
    );
}

#[test]
fn inverse_functions_and_abs() {
    check(
        Left,
        1.5,
        &[
            "atan(t)",
            "atan(2+t)",
            "atan(t-1)",
            "atan(1/t)",
            "atan(-1/t)",
            "asinh(t)",
            "asinh(-1/t)",
            "abs(t-1)",
            "abs(t)",
        ],
    );
    check(
        Right,
        3.0,
        &[
            "atan(exp(t))",
            "atan(cos(t)/3)",
            "atan(exp(t^2))",
            "asinh(t)",
            "asinh(1-t)",
            "abs(cos(t)-3)",
        ],
    );
}

#[test]
fn hyperbolic_functions() {
    check(Left, 1.5, &["sinh(t)", "cosh(1+t)", "tanh(t)", "tanh(1/t)"]);
    check(
        Right,
        3.0,
        &["sinh(t)", "1/cosh(t)", "tanh(t)", "tanh(-t)", "cosh(t^2/4)"],
    );
}

#[test]
fn exponents_beyond_the_monomials() {
    check(
        Left,
        1.5,
        &[
            "exp(-1/t)",
            "1+exp(-1/t)",
            "1/(exp(1/t)-1)",
            "t+exp(-3*log(t)^2)",
        ],
    );
    let right = [
        "exp(1-t^2)*exp(t^2-t)",
        "sqrt(t*exp(-t^2))",
        "exp(-t^2)^3",
        "1/(exp(t^2)+1)",
        "exp(-t^2)+exp(1-t^2)",
        "exp(-t^2)*t^3*log(t)+1",
        "exp(-t)+exp(-cosh(t))",
        "1+exp(-9*sqrt(t))",
        "exp(-t/2)+exp(-t+sqrt(t)/100)",
        "exp(-t^2/2)+exp(-t^2)",
    ];
    check(Right, 3.0, &right);
}

#[test]
fn a_singularity_in_the_region_is_a_fault() {
    let budget = Budget::new(usize::MAX);
    for (side, text) in [
        (Right, "1/(t-1e50)"),
        (Right, "1/((t-9)^2+0.01)"),
        (Right, "1/(1.01+cos(t))"),
        (Right, "1/exp(-t)/(exp(-t^2)+sin(t)*exp(-t^2))"),
        (Right, "sqrt(t-9)"),
        (Right, "sqrt(1.01+cos(t))"),
        (Right, "sqrt(-t)"),
        (Right, "log(t-9)"),
        (Right, "log(cos(t))"),
        (Right, "abs(t-9)"),
        (Right, "tan(t)"),
        (Right, "atan(9*(t-9))"),
        (Right, "atan(9*sin(t))"),
        (Right, "atan(900*exp(-t))"),
        (Right, "1+exp(-exp(4*t))"),
        (Right, "sin(exp(t))"),
        (Right, "sin(t*cos(t))"),
        (Right, "sin(t^3)"),
        (Left, "1/(t-1e-50)"),
        (Left, "log(1-1e9*t)"),
        (Left, "1/(sin(1)^2+cos(1)^2-1+t)"),
        (Left, "1+exp(-1/t^4)"),
    ] {
        let outcome = Formula::parse(text)
            .unwrap()
            .expr()
            .evaluate(&region(side, 3.0, 0.5, 4, &budget));
        assert!(outcome.is_err(), "{text}: {outcome:?}");
    }
}

#[test]
fn a_box_too_small_for_binary64_is_not_zero() {
    assert!(Scaled::sector(-1000.0, 0.0).to_box().re.hi() > 0.0);
}

#[test]
fn a_term_is_not_principal_beside_a_remainder_of_its_own_order() {
    let beside = |m: Monomial| Series {
        rest: Some((Scaled::sector(1.0, 4.0), m)),
        ..Series::constant(1.into())
    };
    assert!(beside(Monomial::new(0, -1, 0)).principal().is_some());
    assert!(beside(Monomial::one()).principal().is_none());
}

#[test]
fn a_falling_exponent_keeps_its_constant() {
    let budget = Budget::new(usize::MAX);
    let region = region(Right, 4.0, 0.01, 4, &budget);
    let falling = Series::term((-1).into(), Monomial::linear());
    // 9 − t, from t = 5 on.
    let top = region.sup_real(&region.shifted(&falling, 9).unwrap());
    assert!((4.0..4.01).contains(&top.unwrap()));
}

#[test]
fn an_oscillation_that_grows_at_zero_allows_for_the_scale() {
    let budget = Budget::new(usize::MAX);
    let region = Region {
        scale: real("1000"),
        ln_scale: real("log(1000)"),
        ..region(Left, 3.0, 0.5, 4, &budget)
    };
    let square = Series::term(1.into(), Monomial::new(0, 2, 0));
    let (values, m) = region.wave(Elementary::Cos, &square).unwrap().rest.unwrap();
    // At w = 3 + i/2, |cos w²| ≥ sinh 3 and |t| = 1000/e³.
    assert!(values.ln_size() + m.a.to_f64() * (1000_f64.ln() - 3.0) >= 3_f64.sinh().ln());
}
