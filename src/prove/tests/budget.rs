//! The limit on work.

use crate::formula::Formula;
use crate::prove::field::{Field, point};
use crate::prove::profile::Profile;
use crate::tail::{Budget, Side, Tail};
use crate::theory::{Map, Purpose};

/// Whether `work` spends all of `units` on the formula.
fn exhausts(text: &str, units: usize, work: impl Fn(&Formula, &Budget)) -> bool {
    let budget = Budget::new(units);
    work(&text.parse().unwrap(), &budget);
    budget.is_spent()
}

#[test]
fn series_pay_for_long_and_cancelling_constants() {
    let survey = |f: &Formula, budget: &Budget| drop(Tail::survey(f.expr(), Side::Left, budget));
    assert!(!exhausts("1/((1+sin(1)^2+cos(1)^2)+t/3)", 5000, survey));
    assert!(exhausts(
        "1/((1+sin(1)^2+cos(1)^2)+t/3^30000)",
        5000,
        survey
    ));
    assert!(exhausts("(1+sin(1)^2+cos(1)^2)+t-2+1", 3000, survey));
    assert!(!exhausts("(1+sin(1)^2+cos(1)^2)+t-3+2", 3000, survey));
}

#[test]
fn balls_pay_for_cancelling_constants_and_stop_when_nothing_is_left() {
    let profile = |f: &Formula, budget: &Budget| {
        Profile::of(f.expr(), &Map::Log1p.into(), Purpose::Values, budget);
    };
    assert!(!exhausts("t*((1+sin(1)^2+cos(1)^2)-1)", 100_000, profile));
    assert!(exhausts("t*((1+sin(1)^2+cos(1)^2)-2)", 100_000, profile));

    let f: Formula = "t*((1+sin(1)^2+cos(1)^2)-2)".parse().unwrap();
    let (budget, chart) = (Budget::new(3000), Map::Log1p.into());
    let field = Field::new(f.expr(), &chart, &budget);
    assert!(field.ln_quotient(&point(0.0, 0.0), None, 64).is_ok());
    assert!(field.ln_quotient(&point(0.0, 0.0), None, 64).is_err());
}
