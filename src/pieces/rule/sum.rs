//! The sums of many stretches, with the same result on any number of threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::nodes;
use super::stretch::{Chart, Sampler, Stretch};
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::{Error, Result};

/// Is told the samples done and their total, from any thread.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// The nodes that one thread takes at a time.
const CHUNK: usize = 64;
/// The most work, in operations on short balls: about two minutes.
const MOST_WORK: f64 = 2e9;
/// Less work than this stays on one thread.
const LEAST_SHARED_WORK: f64 = 4e4;

/// How one stretch is summed.
struct Choice {
    /// It is 0 if the stretch is negligible.
    n: usize,
    /// At least the rule's error on [−1, 1].
    error: Mag,
    /// At least the integrand's slope on [−1, 1].
    slope: Mag,
    /// What the error, the nodes' drift and the rounding may each take on [−1, 1].
    tolerance: Mag,
    bits: u32,
}

/// The bits that keep a relative error below `tolerance` in a number of this size.
fn bits_for(size: Mag, tolerance: Mag) -> u32 {
    (size.log2() - tolerance.log2() + 12.0).clamp(64.0, 1e8) as u32
}

/// The work of an operation with `bits` bits.
pub(crate) fn price(bits: u32) -> f64 {
    1.0 + (f64::from(bits) / 400.0).powf(1.8)
}

impl Choice {
    fn new(stretch: &Stretch, tolerance: Mag) -> Self {
        let tolerance = tolerance.over(stretch.radius);
        let needs = stretch.ellipses.iter().map(|e| (e.nodes(tolerance), e));
        let best = needs.min_by(|a, b| a.0.total_cmp(&b.0));
        let (n, error) = match best.map(|(n, ellipse)| (nodes::degree(n), ellipse)) {
            Some((n, ellipse)) if stretch.size.scaled(1) > tolerance => (n, ellipse.error(n)),
            _ => (0, stretch.size.scaled(1)),
        };
        Self {
            n,
            error,
            slope: stretch.slope(),
            tolerance,
            bits: bits_for(stretch.size, tolerance),
        }
    }
}

/// Encloses the integral over each stretch, to about 1.5 times `tolerance`, and counts its samples.
pub(crate) fn sums(
    stretches: &[&Stretch],
    tolerance: Mag,
    progress: Option<Progress>,
) -> Result<Vec<(Ball, usize)>> {
    let choices: Vec<Choice> = stretches
        .iter()
        .map(|s| Choice::new(s, tolerance))
        .collect();
    let (mut degrees, mut work) = (BTreeMap::<usize, u32>::new(), 0.0);
    for (stretch, choice) in stretches.iter().zip(&choices).filter(|(_, c)| c.n > 0) {
        let bits = bits_for(choice.slope, choice.tolerance).max(choice.bits);
        let most = degrees.entry(choice.n).or_default();
        *most = bits.next_multiple_of(64).max(*most);
        let parts = if matches!(stretch.chart, Chart::Path(..)) {
            6
        } else {
            1
        };
        work += (choice.n * parts * (stretch.program.cost() + 4)) as f64 * price(choice.bits);
    }
    let of_nodes = |(&n, &bits): (&usize, &u32)| (n as f64).powi(2) * price(bits + n as u32) / 6.0;
    if work + degrees.iter().map(of_nodes).sum::<f64>() > MOST_WORK {
        let bits = choices.iter().map(|choice| choice.bits).fold(0, u32::max);
        return Err(Error::Limit(format!(
            "the sum would take minutes, at {} significant digits; ask for fewer digits, or for a \
             relative tolerance",
            bits * 3 / 10
        )));
    }
    let total = choices.iter().map(|choice| choice.n).sum();
    let rule = |(n, bits)| {
        progress.inspect(|report| report(0, total));
        let failure = || Error::Limit(format!("the rule with {n} nodes could not be verified"));
        Ok((n, nodes::get(n, bits).ok_or_else(failure)?))
    };
    let rules = degrees
        .into_iter()
        .map(rule)
        .collect::<Result<BTreeMap<_, _>>>()?;

    let chunks = |(i, choice): (usize, &Choice)| (0..choice.n).step_by(CHUNK).map(move |k| (i, k));
    let tasks: Vec<(usize, usize)> = choices.iter().enumerate().flat_map(chunks).collect();
    let done = AtomicUsize::new(0);
    let partial = |&(i, first): &(usize, usize)| {
        let choice = &choices[i];
        let rule = &rules[&choice.n];
        let points = &rule.points[first..choice.n.min(first + CHUNK)];
        let mut sampler = Sampler::new(stretches[i], choice.bits, choice.tolerance.scaled(-3));
        let mut sum = Ball::from_f64(0.0, choice.bits);
        let mut term = sum.clone();
        for (k, (u, weight)) in (first..).zip(points) {
            term.set_product(&sampler.at_node(u, || rule.decay(k)), weight);
            sum = sum + &term;
        }
        let count = done.fetch_add(points.len(), Ordering::Relaxed) + points.len();
        progress.inspect(|report| report(count, total));
        sum * &sampler.radius
    };
    let partials: Vec<Ball> = if work < LEAST_SHARED_WORK {
        tasks.iter().map(partial).collect()
    } else {
        tasks.par_iter().map(partial).collect()
    };

    let mut partials = partials.into_iter();
    let whole = |(stretch, choice): (&&Stretch, &Choice)| {
        // The weights are positive, and add up to 2.
        let drift = rules
            .get(&choice.n)
            .map_or(Mag::ZERO, |r| (r.drift * choice.slope).scaled(1));
        let error = Ball::around_zero((choice.error + drift) * stretch.radius, 53);
        let parts = partials.by_ref().take(choice.n.div_ceil(CHUNK));
        (parts.fold(error, |sum, part| part + sum), choice.n)
    };
    Ok(stretches.iter().zip(&choices).map(whole).collect())
}
