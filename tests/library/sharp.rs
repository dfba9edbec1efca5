//! The sharp bound, the planner and the envelope.

use certsinc::{Approximant, Ball, Bound, Enclosure, Example, Formula, Grid, Hypotheses, Map};

use crate::reference::MAPS;

/// The largest error of the sum on a dense grid in x that runs past both ends of the nodes.
fn largest_error(approximant: &Approximant, f: &Formula) -> f64 {
    let grid = approximant.grid();
    let places = 6 * (grid.indices().start() - 20)..6 * (grid.indices().end() + 20);
    let step = grid.step().to_f64() / 6.0;
    let points: Vec<f64> = places
        .map(|i| {
            grid.map()
                .apply(&Ball::from_f64(i as f64 * step, 64))
                .bounds()
                .0
        })
        .collect();
    let errors = points.iter().zip(approximant.eval_many(&points).unwrap());
    errors
        .map(|(t, value)| {
            (value.sum().unwrap() - f.eval(&Ball::from_f64(*t, 200)))
                .abs()
                .bounds()
                .0
        })
        .fold(0.0, f64::max)
}

#[test]
fn the_sharp_bound_is_within_six_times_the_true_error() {
    for (example, map) in Example::ALL
        .iter()
        .flat_map(|example| MAPS.map(|map| (example, map)))
    {
        let approximant = Approximant::builder(example)
            .map(map)
            .n(50)
            .bound(Bound::Sharp)
            .build()
            .unwrap();
        let ratio =
            approximant.bound().to_f64() / largest_error(&approximant, example.to_formula());
        assert!(
            (1.0..6.0).contains(&ratio),
            "{example} under {map}: {ratio}"
        );
    }
}

#[test]
fn the_planner_saves_samples_and_keeps_its_bound() {
    for (example, most) in Example::ALL.iter().zip([240, 300, 360]) {
        let approximant = Approximant::builder(example).build().unwrap();
        assert!(approximant.grid().samples() <= most, "{example}");
        assert!(largest_error(&approximant, example.to_formula()) <= approximant.bound());
        let plan = |bound| {
            Grid::plan(approximant.hypotheses(), "1e-12", bound)
                .unwrap()
                .samples()
        };
        assert!(
            (approximant.grid().samples()..plan(Bound::Theorem) * 85 / 100)
                .contains(&plan(Bound::Sharp)),
            "{example}"
        );
    }
}

#[test]
fn another_branch_on_the_line_does_not_lower_the_bound() {
    // This is 2·expm1(t)·exp(−2t) on the axis. Its principal value is 0 on much of the line.
    let f = Formula::parse("(sqrt(expm1(t)^2)+expm1(t))*exp(-2*t)").unwrap();
    let hypotheses = Hypotheses::assert(Map::Log1p, 60, 1, 1, 3).unwrap();
    for n in [3, 10, 30] {
        let approximant = Approximant::builder(&f)
            .hypotheses(hypotheses.clone())
            .n(n)
            .bound(Bound::Sharp)
            .build()
            .unwrap();
        assert!(
            largest_error(&approximant, &f) <= approximant.bound(),
            "n = {n}"
        );
    }
}

#[test]
fn the_envelope_makes_far_values_tiny() {
    let value = Approximant::builder(&Example::F2)
        .build()
        .unwrap()
        .eval(1000)
        .unwrap();
    assert!(value.enclosure().upper() < Ball::from_f64(10.0, 64).powi(-400).lower());
    assert!(
        value
            .enclosure()
            .contains(&Example::F2.to_formula().eval(&Ball::from_f64(1000.0, 64)))
    );
}
