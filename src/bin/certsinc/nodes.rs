//! `certsinc nodes`.

use certsinc::rug::float::Round;
use certsinc::{Grid, Hypotheses, decimal};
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
  certsinc nodes f2 -n 20")]
pub struct Args {
    /// One of the paper's examples f1, f2, f3, for its constants
    example: Option<String>,
    #[command(flatten)]
    method: Method,
}

pub fn run(args: &Args, format: Format) -> Outcome {
    let (map, accuracy) = (args.method.map.map, &args.method.accuracy);
    // The theorem's grid does not depend on K.
    let (hypotheses, known) = match (args.method.constants.read()?, accuracy.n) {
        ([None, Some(alpha), Some(beta), Some(d)], Some(_)) => {
            (Hypotheses::assert(map, 1, alpha, beta, d)?, false)
        }
        _ => (
            subject::sampled(args.example.as_ref(), map, &args.method.constants)?,
            true,
        ),
    };
    let tolerance = accuracy.goal.tolerance()?;
    let (grid, error) = if let Some(n) = accuracy.n {
        let error = hypotheses.theorem_bound(n)?;
        (Grid::theorem(&hypotheses, n)?, error.upper())
    } else {
        let tolerance = tolerance.map_or_else(|| "1e-12".parse(), Ok)?;
        let grid = Grid::plan(&hypotheses, &tolerance, accuracy.bound())?;
        (grid, tolerance.to_ball(64).upper())
    };
    let needed = crate::svg::log10(&(hypotheses.k().to_ball(64).upper() / error)).ceil();
    let digits = (needed.clamp(0.0, 1e6) as usize + SPARE_DIGITS)
        .max(FEWEST_DIGITS)
        .max(accuracy.goal.prec.map_or(0, report::digits_of));
    if grid.samples().saturating_mul(digits) > MOST_BYTES {
        return Err(Failure::undecided(format!(
            "{} nodes of {digits} digits would pass the limit of 1 GiB; ask for fewer digits or a \
             smaller n",
            grid.samples()
        )));
    }

    let mut facts = report::grid_json(&hypotheses, &grid, digits);
    if !known {
        facts["hypotheses"]["K"] = json!(null);
    }
    let columns = ["k", "t", "value"];
    let listing = Listing {
        format,
        key: "nodes",
        columns: &columns[..if format == Format::Csv { 3 } else { 2 }],
    };
    let row = |k: i64| {
        let node = grid.node(k, 4 * digits as u32 + 64);
        let t = decimal(node.midpoint(), digits, Round::Nearest);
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
