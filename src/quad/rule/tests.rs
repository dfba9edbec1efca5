//! The error of a rule against its parts, and the constants that a transform rests on.

use super::Rule;
use crate::arith::{Ball, Enclosure, Real};
use crate::plan::Settings;
use crate::prove::FormulaProbe;
use crate::theory::{Chart, Purpose, Strip};
use crate::{Example, Formula, Hypotheses, Map, Quadrature};

const SCALE: i32 = 8;

/// A function that is half of what its hypothesis allows.
fn rule() -> (Formula, Hypotheses, Rule) {
    let f = Formula::parse("t/(8+t)*exp(-t/8)").unwrap();
    let hypotheses = Hypotheses::assert(Map::Log1p, 2, 1, 1, 1).unwrap();
    let hypotheses = hypotheses.transformed(Chart::from(Map::Log1p).scaled(&SCALE.into()), None);
    let mut settings = Settings::new(&f, Purpose::Integral);
    settings.set_digits(6);
    settings.precision = Some(128);
    let rule = Rule::new(&f, hypotheses.clone(), &settings).unwrap();
    (f, hypotheses, rule)
}

#[test]
fn the_radius_is_just_above_the_discretization_and_the_omitted_terms() {
    let (f, hypotheses, rule) = rule();
    let probe = FormulaProbe::new(&f, &hypotheses);
    let strip = Strip::measure(&hypotheses, Purpose::Integral, Some(&probe));
    let h = rule.plan.grid.step().to_f64();
    let term = |k: i64| {
        let growth = (k as f64 * h).exp();
        let u = growth.ln_1p();
        h * u / (1.0 + u) * (-u).exp() * growth / (1.0 + growth)
    };
    let omitted = (-300..300).filter(|k| !rule.plan.grid.indices().contains(k));
    let error = omitted.map(term).sum::<f64>() + strip.error(rule.plan.grid.step()).to_f64();
    let ratio = rule.integrate(None).unwrap().rad().to_f64() / error / f64::from(SCALE);
    assert!((1.0..1.2).contains(&ratio), "{ratio}");
}

#[test]
fn terms_that_damping_makes_negligible_still_count() {
    let (_, _, rule) = rule();
    let terms = rule.terms.iter();
    let sum = terms.fold(Ball::from(rule.plan.error), |sum, term| {
        sum + (term.t.with_precision(256) * -3.0).exp() * term.value.with_precision(256)
    });
    assert!(rule.integrate(Some(&3.into())).unwrap().overlaps(&sum));
}

#[test]
fn constants_that_serve_larger_s_keep_to_the_right_half_plane() {
    let formula = Formula::parse("exp(-t)").unwrap();
    for request in [Quadrature::new(&Example::F2), Quadrature::new(&formula)] {
        let transform = request.digits(3).laplace(&[0, 5]).unwrap();
        assert!(transform.hypotheses().d().to_f64() <= std::f64::consts::FRAC_PI_2);
    }
}

#[test]
fn damping_adds_to_the_rate_in_the_scaled_variable() {
    let (f, hypotheses, _) = rule();
    let request = Quadrature::new(&f).hypotheses(hypotheses).digits(3);
    let transform = request.laplace(&["-1/16"]).unwrap();
    assert_eq!(*transform.hypotheses().beta(), Real::ratio(1, 2));
}
