//! `certsinc nodes`.

use std::f64::consts::{LN_10, PI};

use certsinc::{Enclosure, Grid, Hypotheses};
use rayon::prelude::*;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::options::Method;
use crate::output::{Format, Listing};
use crate::progress::Progress;
use crate::{report, subject};

/// Nodes are printed this much more finely than the error of the grid, and never more coarsely
/// than to `FEWEST_DIGITS`, so that their rounding costs nothing.
const SPARE_DIGITS: usize = 10;
const FEWEST_DIGITS: usize = 25;
/// The most text that the nodes may come to.
const MOST_BYTES: usize = 1 << 30;
const CHUNK: usize = 1 << 12;

/// List the points at which to sample a function, for `eval --samples`
#[derive(clap::Args)]
#[command(after_help = "Examples:
  certsinc nodes --K 2 --alpha 1 --beta 1 --d pi/2 --digits 8 --format csv > samples.csv
  certsinc nodes f2 -n 20
  certsinc nodes --from -1 --to 1 --map de-tanh --h 1/8 --M 24 --N 24")]
pub struct Args {
    /// One of the paper's examples f1, f2, f3, for its constants; under other maps than the
    /// paper's, any formula
    example: Option<String>,
    #[command(flatten)]
    method: Method,
}

/// The grid, the hypotheses if there are any, and the digits by which the error lies below K.
fn lay_out(args: &Args) -> Outcome<(Grid, Option<Hypotheses>, f64)> {
    let (setup, accuracy) = (args.method.setup()?, &args.method.accuracy);
    let (given, tolerance) = (setup.given(None), accuracy.goal.tolerance()?);
    if let Some(grid) = args.method.grid.grid(&setup)? {
        // No bound on this grid falls faster than e^(−πd/h), and d < π.
        let fall = PI * PI / grid.step().to_f64() / LN_10;
        let has_constants = args.example.is_some() || given.iter().any(Option::is_some);
        let hypotheses = has_constants.then(|| subject::sampled(args.example.as_ref(), &setup));
        return Ok((grid, hypotheses.transpose()?, fall));
    }
    // The theorem's grid does not depend on K.
    let hypotheses = match (given, accuracy.n) {
        ([None, Some(alpha), Some(beta), Some(d)], Some(_)) => {
            Hypotheses::assert(setup.one_map()?, 1, alpha, beta, d)?.on(&setup.interval())?
        }
        _ => subject::sampled(args.example.as_ref(), &setup)?,
    };
    let (grid, error) = if let Some(n) = accuracy.n {
        let error = hypotheses.theorem_bound(n)?;
        (Grid::theorem(&hypotheses, n)?, error.upper())
    } else {
        let tolerance = tolerance.map_or_else(|| "1e-12".parse(), Ok)?;
        let grid = Grid::plan(&hypotheses, &tolerance, accuracy.bound())?;
        (grid, tolerance.to_ball(64).upper())
    };
    let fall = crate::svg::log10(&(hypotheses.k().to_ball(64).upper() / error));
    Ok((grid, Some(hypotheses), fall))
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (grid, hypotheses, fall) = lay_out(args)?;
    let (needed, accuracy) = (fall.ceil(), &args.method.accuracy);
    let digits = (needed.clamp(0.0, 1e6) as usize + SPARE_DIGITS)
        .max(FEWEST_DIGITS)
        .max(accuracy.goal.prec.map_or(0, report::digits_of));
    let bits = (4 * digits as u32 + 64).next_multiple_of(64);
    // Near a finite end a node comes with more bits, which tell it from that end.
    let digits_of = |node: &certsinc::Ball| {
        digits + (node.precision().saturating_sub(bits) as usize * 302).div_ceil(1000)
    };
    let outermost = [grid.indices().start(), grid.indices().end()].map(|k| grid.node(*k, bits));
    let is_lost = |t: &certsinc::Ball| {
        let has_underflowed = t.radius().get_exp().is_some_and(|e| e < -(1 << 29));
        t.radius().is_infinite() || has_underflowed
    };
    if outermost.iter().any(is_lost) {
        return Err(Failure::undecided(
            "the outermost nodes lie beyond 10^±(10^8); give a smaller h, M or N",
        ));
    }
    let outermost = outermost.each_ref().map(digits_of);
    if grid
        .samples()
        .saturating_mul(outermost[0].max(outermost[1]))
        > MOST_BYTES
    {
        return Err(Failure::undecided(format!(
            "{} nodes of {digits} digits would pass the limit of 1 GiB; ask for fewer digits or a \
             smaller n",
            grid.samples()
        )));
    }

    let place = report::interval_json(grid.domain(), hypotheses.as_ref().map(Hypotheses::origin));
    let mut facts = report::merged([
        report::any_grid_json(hypotheses.as_ref(), &grid, digits),
        place,
    ]);
    if let ([None, Some(_), Some(_), Some(_)], Some(_)) =
        (args.method.setup()?.given(None), accuracy.n)
    {
        facts["hypotheses"]["K"] = json!(null);
    }
    let columns = ["k", "t", "value"];
    let listing = Listing {
        format,
        key: "nodes",
        columns: &columns[..if format == Format::Csv { 3 } else { 2 }],
    };
    let row = |k: i64| {
        let node = grid.node(k, bits);
        let t = report::point(node.midpoint(), digits_of(&node));
        listing.row(
            || format!("{k:>6}  {t}"),
            || vec![json!(k), json!(t), json!(null)],
        )
    };
    // As a comment, the grid leaves the text a table that `eval --samples` can read.
    let preamble = format!("# {}{:>6}  t", report::grid_text(&grid), "k");
    let mut out = listing.begin(&preamble, &facts)?;
    let progress = Progress::counter("Nodes", Some(grid.samples() as u64));
    for first in grid.indices().step_by(CHUNK) {
        let last = (first + CHUNK as i64 - 1).min(*grid.indices().end());
        let rows: Vec<String> = (first..=last).into_par_iter().map(row).collect();
        progress.advance(rows.len() as u64);
        progress.suspend(|| out.write(rows))?;
    }
    drop(progress);
    out.finish()
}
