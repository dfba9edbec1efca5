//! The signatures of the first release, for the approximant, the prover and the quadrature.

use certsinc::rug::Float;
use certsinc::{
    Approximant, Ball, Bound, Enclosure, Ends, Example, Formula, Function, Grid, Hypotheses,
    Integral, Interval, Laplace, Map, Point, Prover, Quadrature, Real, Result, Status, Table,
};

/// A function and a point as another crate would define them, with the required methods alone.
struct Own;

impl Function for Own {
    fn sample(&self, t: &Ball) -> Result<Ball, Box<dyn std::error::Error + Send + Sync>> {
        Ok((-t).exp() * t)
    }
}

impl Point for Own {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        Ok(Ball::from_f64(1.0, precision))
    }
}

#[test]
fn an_approximant_keeps_its_settings_and_accessors() -> Result<()> {
    let hypotheses: Hypotheses = Hypotheses::assert(Map::default(), 9, 1, "1/2", 1.0)?;
    let builder = Approximant::builder(&Own).map(Map::Log1p).n(300);
    let builder = builder.hypotheses(hypotheses.clone()).bound(Bound::Sharp);
    let builder = builder.digits(3).tolerance("1e-5").precision(64);
    let builder = builder.room_for_table().memory_limit(1 << 30);
    let f: Approximant = builder.progress(&|_, _| ()).build()?;
    let truth = Ball::from_f64(-1.0, 200).exp();
    let table: Table = f.table(0.5..=2.0)?;
    let mut slice = [Interval::from(0.0)];
    table.eval_slice(&[1.0], &mut slice)?;
    assert!(slice[0].to_ball().contains(&truth) && table.range().contains(&1.0));
    assert!(f.eval(Own)?.enclosure().contains(&truth));

    let grid: &Grid = f.grid();
    let (_, _, _): (Option<u64>, &Real, Float) = (grid.n(), grid.step(), f.bound());
    assert_eq!(*grid, Grid::theorem(&hypotheses, 300)?);
    let samples = grid
        .indices()
        .map(|k| Own.sample(&grid.node(k, 64)).unwrap());
    let again =
        Approximant::from_samples(hypotheses, grid.clone(), samples.collect(), Bound::Theorem)?;
    assert!(again.eval_many(&[Own])?[0].enclosure().contains(&truth));
    assert!(
        Map::Asinh
            .apply(&Map::Asinh.inverse(&truth))
            .contains(&truth)
    );
    Ok(())
}

#[test]
fn the_prover_and_the_quadrature_keep_theirs() -> Result<()> {
    let f: Formula = "2*exp(-t)".parse()?;
    let proved: Hypotheses = Prover::new(&f).map(Map::Asinh).for_n(20).prove()?;
    let ends: &Ends = proved.ends().unwrap();
    assert_eq!(
        (ends.at_zero().to_f64(), ends.at_infinity().to_f64()),
        (2.0, 0.0)
    );
    assert_eq!(ends.formula().to_string(), "2*exp(-t)");
    assert_eq!(ends.rate().to_f64(), 1.0);

    let given = Prover::new(&f).for_integral().k(9).alpha(0).beta(1).d(1);
    let request = Quadrature::new(&f).hypotheses(given.prove_or_assert()?);
    let request = request.digits(3).tolerance(1e-9).precision(64);
    let integral: Integral = request
        .memory_limit(1 << 30)
        .progress(&|_, _| ())
        .integral()?;
    assert!(integral.enclosure().contains(&Ball::from_f64(2.0, 53)));
    assert_eq!(integral.hypotheses().status(), Status::Proved);

    let transform: Laplace = Quadrature::new(&Example::F1)
        .map(Map::Asinh)
        .laplace(&[1])?;
    let published: Hypotheses = Example::F1.hypotheses(Map::Asinh);
    assert_eq!(transform.hypotheses().k(), published.k());
    assert_eq!(transform.least_point().to_f64(), 1.0);
    Ok(())
}
