//! Every special function at every kind of limit: the expansion holds FLINT's values.

use crate::arith::{Ball, Complex, Enclosure, Mag, Real};
use crate::formula::Formula;
use crate::special::tests::{At, CALLS, Point, point};
use crate::tail::budget::Budget;
use crate::tail::monomial::Monomial;
use crate::tail::region::{Region, Sector, Side};
use crate::tail::series::Series;

const BITS: u32 = 400;

fn exact(x: &Real) -> Ball {
    x.to_ball(BITS)
}

/// The monomial at w, where t = e⁻ʷ.
fn monomial_at(m: &Monomial, w: &Point) -> Point {
    let logarithm = match m.k.is_zero() {
        true => point(0.0, 0.0, BITS),
        false => w.ln().ln().scale(&exact(&m.k)),
    };
    (w.ln().scale(&exact(&m.b)) - &w.clone().scale(&exact(&m.a)) + &logarithm).exp()
}

fn terms_at(s: &Series, w: &Point) -> Point {
    let term = |(x, m): &(Real, Monomial)| monomial_at(m, w).scale(&exact(x));
    s.terms
        .iter()
        .fold(point(0.0, 0.0, BITS), |sum, x| sum + &term(x))
}

/// Checks the expansion as t → 0 on the sector, and gives the order of its remainder over its first
/// term. It is `None` if there is no expansion.
fn check(text: &str, start: f64, height: f64, terms: usize) -> Option<f64> {
    let (f, budget) = (Formula::parse(text).unwrap(), Budget::new(usize::MAX));
    let region = Region {
        side: Side::Left,
        sector: Sector {
            start,
            height,
            slope: 0.0,
        },
        scale: 1.into(),
        ln_scale: 0.into(),
        terms,
        reach: 4.into(),
        budget: &budget,
    };
    let g = (f.expr().evaluate(&region).ok()).filter(|g| g.exponent.rest.is_none())?;
    for (x, y) in [(0.0, 0.0), (0.0, 1.0), (0.5, -1.0), (1.5, 0.5)] {
        let w = point(start + x, height * y, BITS);
        let value = f.expr().evaluate(&At((-w.clone()).exp()));
        let value = value.unwrap_or_else(|failure| panic!("{text}: {failure}"));
        let left = value / &terms_at(&g.exponent, &w).exp() - &terms_at(&g.factor, &w);
        let (holds, m) = match &g.factor.rest {
            Some((values, m)) => (values.to_box(), m.clone()),
            None => (Complex::real(num_traits::zero()), g.factor.lead()),
        };
        let relative = left / &monomial_at(&m, &w);
        let inside = |x: &Ball, y: Ball| x.rad() < y.rad() + Mag::pow2(-90) && y.overlaps(x);
        assert!(
            inside(&relative.re, holds.re.to_ball()) && inside(&relative.im, holds.im.to_ball()),
            "{text} at {x}, {y} of {start}, {height} with {terms} terms: {relative:?} is outside {holds:?}"
        );
    }
    let lead = g.factor.lead().a;
    Some(
        g.factor
            .rest
            .map_or(f64::INFINITY, |(_, m)| (&m.a - &lead).to_f64()),
    )
}

/// Checks each function of `argument`, but for those that `lacking` names.
fn check_all(argument: &str, start: f64, lacking: &str) {
    for call in CALLS.split_whitespace() {
        let text = format!("{call}{argument})");
        let is_lacking = lacking
            .split_whitespace()
            .any(|name| call.starts_with(name));
        check(&text, start, 0.4, 1);
        check(&text, start, 0.4, 3);
        let order = check(&text, start, 0.0, 5);
        assert_eq!(order.is_none(), is_lacking, "{text}");
    }
}

#[test]
fn expansions_at_zero() {
    check_all("t", 2.5, "");
    let lacking =
        "loggamma expint(1 expint(2 expint(5 ci besselj(1/2 besselj(-7 bessely besseli(-1/ besselk";
    check_all("-t", 2.5, lacking);
}

#[test]
fn expansions_at_regular_points() {
    check_all("1/2+t-t^2", 3.0, "");
}

#[test]
fn expansions_at_infinity() {
    check_all("1/t", 3.0, "ellip lambertw");
    assert!(check("lambertw(1/t)", 10.0, 0.3, 4).is_some());
    let lacking = "gamma rgamma lgamma loggamma digamma polygamma expint ci besselj(1/2 besselj(-7 \
                   bessely besseli(-1/ besselk lambertw zeta";
    check_all("-1/t", 3.0, lacking);
}

#[test]
fn expansions_at_other_singular_points() {
    for text in [
        "gamma(t-3)",
        "rgamma(t-2)",
        "lgamma(-2-t)",
        "digamma(t-1)",
        "polygamma(2,-2-t)",
        "zeta(1+t)",
        "zeta(1-t)",
        "ellipk(1-t)",
        "ellipe(1-t^2)",
        "lambertw((t^2-1)/e)",
        "ei(log(1-t))",
    ] {
        for (height, terms) in [(0.0, 6), (0.5, 2), (1.2, 4)] {
            let order = check(text, 2.0, height, terms);
            assert!(order.is_some_and(|order| order >= 1.0), "{text}: {order:?}");
        }
    }
}

#[test]
fn cancellation_is_seen_through() {
    for text in [
        "(1-besselj(0,t))/t^2",
        "(lgamma(1+t)+euler*t)/t^2",
        "(besselk(1,t)-1/t)/t",
        "(zeta(1+t)-1/t-euler)/t",
        "(gamma(1/t+1/2)/gamma(1/t)*sqrt(t)-1)/t",
        "(exp(-1/t)*besseli(0,1/(3*t))^3)/t^(3/2)",
    ] {
        assert!(
            check(text, 3.0, 0.3, 6).is_some_and(|order| order >= 1.0),
            "{text}"
        );
    }
}

#[test]
fn arguments_without_a_limit_or_a_sector() {
    assert!(check("erf(sin(1/t))", 1.0, 0.0, 3).is_some());
    assert!(check("gamma(2+sin(log(t)))", 1.0, 0.2, 3).is_some());
    // The series of I holds only in the right half-plane, and that of K within 3π/2.
    assert!(check("besseli(0,1/t)*exp(-1/t)", 3.0, 1.5, 3).is_some());
    assert!(check("besseli(0,1/t)*exp(-1/t)", 3.0, 1.6, 3).is_none());
    assert!(check("besselk(0,1/t)", 1.0, 3.1, 3).is_some());
    assert!(check("besselk(0,1/t+3)", 2.0, 4.8, 3).is_none());
}
