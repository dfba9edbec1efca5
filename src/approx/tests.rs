//! What a value adds to the sum, for a function that is as large as its hypothesis allows.

use crate::{Approximant, Ball, Bound, Enclosure, Example, Formula, Grid, Hypotheses, Map, Status};

fn extremal() -> (Formula, Approximant) {
    let f = Formula::parse("t/(1+t)*exp(-t)").unwrap();
    let hypotheses = Hypotheses::assert(Map::Log1p, "1.001", 1, 1, 1).unwrap();
    let approximant = Approximant::builder(&f).hypotheses(hypotheses).n(60);
    (f.clone(), approximant.build().unwrap())
}

#[test]
fn a_value_has_the_whole_bound_about_its_sum() {
    let value = extremal().1.eval(1.5).unwrap();
    let least = value.sum().unwrap().rad().add_lower(value.bound);
    assert!(value.enclosure().rad() >= least);
}

#[test]
fn values_that_the_hypothesis_narrows_keep_the_function() {
    let (f, approximant) = extremal();
    let table = approximant.table(0.0..=300.0).unwrap();
    for t in (-60..8).map(|power| 1.9 * 2_f64.powi(power)) {
        let exact = f.eval(&Ball::from_f64(t, 200));
        for value in [approximant.eval(t), table.eval(t)] {
            assert!(value.unwrap().enclosure().contains(&exact), "{t}");
        }
    }
}

#[test]
fn given_samples_carry_the_theorem_s_bound_and_count_as_asserted() {
    let (f, hypotheses) = (Example::F2.to_formula(), Example::F2.hypotheses(Map::Log1p));
    let (grid, bound) = (
        Grid::theorem(&hypotheses, 9).unwrap(),
        hypotheses.theorem_bound(9).unwrap(),
    );
    let samples = grid.indices().map(|k| f.eval(&grid.node(k, 64))).collect();
    let approximant = Approximant::from_samples(hypotheses, grid, samples, Bound::Theorem).unwrap();
    assert!(approximant.bound() >= bound.lower());
    assert_eq!(approximant.hypotheses().status(), Status::Asserted);
}
