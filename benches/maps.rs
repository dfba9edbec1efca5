//! A proof, a build and a value under each map, from the bare formula and on one thread.
//!
//! Usage: `cargo bench --bench maps -- DIGITS`. Each line has the formula, the interval, the map,
//! the samples, and the seconds for the build and for a value, with tabs between.

mod support;

use std::process::ExitCode;

use certsinc::{Approximant, Ball, Domain, Enclosure, Formula, Map};
use support::{Outcome, median, timed};

const POINTS: u32 = 100;
const CASES: [(&str, &[Map]); 5] = [
    ("sqrt(expm1(t))*exp(-3*t/2)", &[Map::Log1p, Map::DeLog1p]),
    ("t^(1/4)/(1+t)", &[Map::Exp, Map::DeExp]),
    ("t^(1/3)*log(1-t)*(1-t)", &[Map::Tanh, Map::DeTanh]),
    ("1/(1+t^2)", &[Map::Sinh, Map::DeSinh]),
    ("sin(t)*exp(-t^2)", &[Map::Linear]),
];

fn row(text: &str, map: Map, digits: u32) -> Outcome<String> {
    let (f, domain) = (Formula::parse(text)?, Domain::of(map));
    let build = || {
        Approximant::builder(&f)
            .domain(domain.clone())
            .map(map)
            .digits(digits)
            .build()
    };
    let (seconds, approximant) = (median(|_| Ok(timed(build)?.1))?, build()?);
    // They lie in every standard interval.
    let points: Vec<f64> = (0..POINTS)
        .map(|i| (f64::from(i) + 0.5) / f64::from(POINTS))
        .collect();
    let per_point = median(|_| {
        let all = || points.iter().map(|t| approximant.eval(t)).collect();
        let (values, time): (Vec<_>, _) = timed(all)?;
        for (t, value) in points.iter().zip(values) {
            if !value
                .enclosure()
                .overlaps(&f.eval(&Ball::from_f64(*t, 4 * digits + 128)))
            {
                return Err(format!("at t = {t}, {value} misses {text}").into());
            }
        }
        Ok(time / f64::from(POINTS))
    })?;
    let samples = approximant.grid().samples();
    Ok(format!(
        "{text}\t{domain}\t{map}\t{samples}\t{seconds:.3e}\t{per_point:.3e}"
    ))
}

fn main() -> ExitCode {
    support::run(|digits| {
        let cases = CASES
            .iter()
            .flat_map(|(text, maps)| maps.iter().map(move |map| (text, map)));
        let rows: Outcome<Vec<String>> = cases.map(|(text, map)| row(text, *map, digits)).collect();
        Ok(rows?.join("\n"))
    })
}
