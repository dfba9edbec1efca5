//! Times the integrals of `tests/data/functions.tsv` on one thread, from the bare formula on.
//!
//! Usage: `cargo bench --bench integrals -- DIGITS`. Each line has a formula, the seconds that it
//! took, the ends of the enclosure and the reference value, separated by tabs.

mod support;

use std::process::ExitCode;

use certsinc::{Formula, Quadrature};
use support::{Outcome, median, timed};

fn report(digits: u32) -> Outcome<String> {
    let mut lines = Vec::new();
    for row in include_str!("../tests/data/functions.tsv").lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let (text, reference) = (cells[0], cells[5]);
        if reference.is_empty() {
            continue;
        }
        let integrate = || {
            Quadrature::new(&Formula::parse(text)?)
                .digits(digits)
                .integral()
        };
        let (lo, hi) = integrate()?.enclosure().to_decimals();
        let time = median(|_| Ok(timed(integrate)?.1))?;
        lines.push(format!("{text}\t{time:.3e}\t{lo}\t{hi}\t{reference}"));
    }
    Ok(lines.join("\n"))
}

fn main() -> ExitCode {
    support::run(report)
}
