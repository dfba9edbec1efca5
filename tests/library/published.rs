//! The authors' tables: three functions, two maps and forty values of n; and Okayama's six tables
//! for other maps.

use certsinc::rug::Float;
use certsinc::{Approximant, Domain, Example, Formula, Grid, Hypotheses, Map, Prover, Status};

use crate::reference;
use crate::support::shared_file;

/// The tables come from binary64 sums, printed to seven digits.
fn agrees(ours: f64, published: f64) -> bool {
    (ours - published).abs() <= 6e-7 * published + 2.2e-16
}

fn reproduce(example: Example, map: Map) {
    let Some(path) = shared_file(&format!("data/published/{example}-{map}.dat")) else {
        return;
    };
    let table = std::fs::read_to_string(path).unwrap();
    assert_eq!(table.lines().count(), 40);
    let points = Example::points();
    let points: Vec<_> = points.iter().map(|t| t.to_ball(128)).collect();
    let truths: Vec<Float> = (-100..=100)
        .map(|i| reference::example(example, &(Float::with_val(200, i) / 2u32).exp2()))
        .collect();
    assert_eq!(points.len(), truths.len());

    for row in table.lines() {
        let numbers: Vec<f64> = row.split_whitespace().map(|x| x.parse().unwrap()).collect();
        let builder = Approximant::builder(&example).map(map).precision(128);
        let approximant = builder.n(numbers[0] as u64).build().unwrap();
        assert_eq!(approximant.hypotheses().status(), Status::Published);
        let mut observed = 0.0_f64;
        for (value, truth) in approximant.eval_many(&points).unwrap().iter().zip(&truths) {
            let error = Float::with_val(53, value.sum().unwrap().midpoint() - truth);
            observed = observed.max(error.to_f64().abs());
            assert!(value.enclosure().lower() <= *truth && *truth <= value.enclosure().upper());
        }
        let bound = approximant.bound().to_f64();
        assert!(agrees(observed, numbers[1]), "{map}: {row}: {observed:e}");
        // A bound is no sum, so it needs no absolute allowance.
        assert!(
            (bound / numbers[2] - 1.0).abs() <= 6e-7,
            "{map}: {row}: {bound:e}"
        );
    }
}

#[test]
fn the_tables_for_log1p() {
    for &example in Example::ALL {
        reproduce(example, Map::Log1p);
    }
}

#[test]
fn the_tables_for_asinh() {
    for &example in Example::ALL {
        reproduce(example, Map::Asinh);
    }
}

/// Repeats one table for another map, whose grids these α, β and d fix. Our own constants come from
/// the bare formula.
fn reproduce_infinite(name: &str, text: &str, map: Map, [alpha, beta, d]: [&str; 3]) {
    let Some(path) = shared_file(&format!("data/published/infinite/{name}.dat")) else {
        return;
    };
    let table = std::fs::read_to_string(path).unwrap();
    let numbers = |row: &str| row.split_whitespace().map(|x| x.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = table.lines().map(numbers).collect();
    let (f, layout) = (
        Formula::parse(text).unwrap(),
        Hypotheses::assert(map, 1, alpha, beta, d).unwrap(),
    );
    let grid = |row: &[f64]| Grid::customary(&layout, row[0] as u64).unwrap();
    let proved = Prover::new(&f)
        .for_grid(&grid(&rows[rows.len() / 2]))
        .prove()
        .unwrap();
    let points = Example::points_on(&Domain::of(map));
    let points: Vec<_> = points.iter().map(|t| t.to_ball(128)).collect();
    let truths: Vec<_> = points.iter().map(|t| f.eval(t)).collect();
    let mut below = 0;
    for row in &rows {
        let builder = Approximant::builder(&f).hypotheses(proved.clone());
        let approximant = builder.grid(grid(row)).precision(128).build().unwrap();
        let mut largest = 0.0_f64;
        for (value, truth) in approximant.eval_many(&points).unwrap().iter().zip(&truths) {
            assert!(value.enclosure().overlaps(truth), "{name} {row:?}");
            largest = largest.max((value.sum().unwrap() - truth).midpoint().to_f64().abs());
        }
        // His sums are in binary64, and some are of size 3.
        assert!(
            (largest - row[1]).abs() <= 6e-7 * row[1] + 3e-15,
            "{name} {row:?}: {largest:e}"
        );
        below += usize::from(approximant.bound() < row[2]);
    }
    assert!(
        rows.len() >= 10 && 6 * below >= 5 * rows.len(),
        "{name}: {below} of {}",
        rows.len()
    );
}

const ON_THE_LINE: &str = "sqrt(1+tanh(asinh(t))^2)/(1+t^2)";
const ON_THE_HALF_LINE: &str = "sqrt(t)*sqrt(1+tanh(log(t))^2)/(1+t^2)";

#[test]
fn the_tables_for_single_exponential_maps() {
    reproduce_infinite("SE_Sinc_1", ON_THE_LINE, Map::Sinh, ["2", "2", "pi/4"]);
    reproduce_infinite(
        "SE_Sinc_2",
        ON_THE_HALF_LINE,
        Map::Exp,
        ["1/2", "3/2", "pi/4"],
    );
    let trap = "sqrt(cos(3*asinh(t))+cosh(pi))/(1+t^2)";
    reproduce_infinite("SE_Sinc_4", trap, Map::Sinh, ["2", "2", "pi/3"]);
}

#[test]
fn the_tables_for_double_exponential_maps() {
    reproduce_infinite("DE_Sinc_1", ON_THE_LINE, Map::DeSinh, ["2", "2", "pi/6"]);
    reproduce_infinite(
        "DE_Sinc_2",
        ON_THE_HALF_LINE,
        Map::DeExp,
        ["1/2", "3/2", "pi/6"],
    );
    let decaying = "(pi*t/4)^(pi/4)*exp(-pi*t/4)";
    reproduce_infinite("DE_Sinc_3", decaying, Map::DeLog1p, ["pi/4", "pi/4", "3/2"]);
}
