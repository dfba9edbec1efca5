//! From a plan to polynomials: interpolating the wide pieces, and halving them into short ones.
//!
//! `docs/proofs/evaluation.md` derives the errors.

use rayon::prelude::*;
use rug::float::Round;
use rug::{Float, Integer};

use super::plan::{Budget, Source, check_memory, lebesgue};
use super::rows::TERMS;
use super::span::{Fitted, Span};
use super::stretch::Stretch;
use crate::approx::Approximant;
use crate::arith::polynomial::Polynomial;
use crate::arith::{Ball, Enclosure, Mag};
use crate::error::Result;
use crate::plan::Memory;

/// The multiple of 2^`unit` nearest the midpoint, and at least its distance from the ball's members.
pub(crate) fn whole(x: &Ball, unit: i64) -> (Integer, Mag) {
    let scaled = x.clone().scaled(-unit);
    let nearest = scaled.midpoint().to_integer_round(Round::Nearest);
    let (value, outcome) = nearest.expect("a midpoint is finite");
    let rounding = if outcome.is_eq() {
        Mag::ZERO
    } else {
        Mag::pow2(-1)
    };
    (value, (scaled.rad() + rounding).scaled(unit))
}

/// Encloses the Chebyshev points cos(iπ/m), for i from 0 to m = `degree`.
pub(crate) fn chebyshev_points(degree: usize, precision: u32) -> Vec<Ball> {
    let cosine = |i: usize| {
        let turns = Float::with_val(53, i);
        Ball::rounded(turns.cos_u_ref(2 * degree as u32), precision)
    };
    let upper: Vec<Ball> = (0..=degree / 2).map(cosine).collect();
    let lower = upper[..degree.div_ceil(2)].iter().rev().map(|x| -x);
    upper.iter().cloned().chain(lower).collect()
}

/// Within its error of the polynomial that takes the exact `values` at the Chebyshev `points`.
pub(crate) fn interpolate(points: &[Ball], values: &[Ball], unit: i64) -> Polynomial {
    crate::Interrupt::checkpoint();
    let m = points.len() - 1;
    let bits = points[0].precision();
    let (mut data, radii): (Vec<_>, Vec<_>) = values.iter().map(|y| whole(y, unit)).unzip();
    let (cosines, doubts): (Vec<_>, Vec<_>) =
        points.iter().map(|x| whole(x, -i64::from(bits))).unzip();
    let largest = |sizes: Vec<Mag>| sizes.into_iter().fold(Mag::ZERO, Mag::max);
    let height = largest(values.iter().map(Ball::mag).collect()) + Mag::pow2(unit);
    // cₙ = (2/m)·Σ″ yᵢ·cos(inπ/m), where ″ halves the first and last terms; so with c₀ and c_m.
    data[1..m].iter_mut().for_each(|y| *y <<= 1);
    let coefficient = |n: usize| {
        let mut sum = Integer::new();
        for (i, y) in data.iter().enumerate() {
            let turn = i * n % (2 * m);
            sum += y * &cosines[turn.min(2 * m - turn)];
        }
        let divisor = Integer::from(if n.is_multiple_of(m) { 2 * m } else { m }) << bits;
        sum / divisor
    };
    let series: Vec<Integer> = (0..=m).map(coefficient).collect();
    let each = Mag::pow2(unit) + height.scaled(1) * largest(doubts);
    let error = lebesgue(m) * largest(radii) + each * Mag::units(m + 1, 0);
    Polynomial::from_chebyshev(&series, unit, error)
}

/// The polynomials of the wide pieces, from the approximant's enclosures.
pub(super) fn fit(
    approximant: &Approximant,
    budget: &Budget,
    stretch: Stretch,
    plan: &[(Span, Source)],
) -> Result<Vec<Fitted>> {
    let grid = |(_, source): &(Span, Source)| match source {
        Source::Constant(_) => Vec::new(),
        Source::Interpolation { degree, .. } => chebyshev_points(*degree, budget.precision),
    };
    let grids: Vec<Vec<Ball>> = plan.par_iter().map(grid).collect();
    let places = plan.iter().zip(&grids);
    let points: Vec<Ball> = places
        .flat_map(|((span, _), grid)| grid.iter().map(move |x| stretch.at(span.at(x.clone()))))
        .collect();
    let mut values = approximant.batch(&points, budget.precision).into_iter();
    let mut data = |grid: &Vec<Ball>| -> Result<Vec<Ball>> {
        let own = values.by_ref().take(grid.len());
        own.map(|value| Ok(value?.enclosure)).collect()
    };
    let data = grids.iter().map(&mut data).collect::<Result<Vec<_>>>()?;
    let polynomial = |source: &Source, grid: &[Ball], values: &[Ball]| match source {
        Source::Constant(value) => {
            let (constant, error) = whole(value, budget.unit);
            let (coefficients, unit) = (vec![constant], budget.unit);
            Polynomial {
                coefficients,
                unit,
                error,
            }
        }
        Source::Interpolation { error, .. } => {
            let mut polynomial = interpolate(grid, values, budget.unit);
            polynomial.error += *error;
            polynomial
        }
    };
    Ok((plan, &grids, &data)
        .into_par_iter()
        .map(|((span, source), grid, values)| (*span, polynomial(source, grid, values)))
        .collect())
}

/// Whether halving would make the piece quicker to evaluate, or its binary64 row narrower.
fn is_long((span, polynomial): &Fitted, budget: &Budget) -> bool {
    crate::Interrupt::checkpoint();
    let beyond_row: Mag = polynomial.sizes().skip(TERMS).sum();
    let allowed = budget.share.max(budget.size.scaled(-54));
    let terms = (budget.bits as usize / 6).max(12);
    span.depth < Span::DEEPEST && (polynomial.coefficients.len() > terms || beyond_row > allowed)
}

/// Halves the pieces until all are short, and those of each binade are equally wide.
pub(super) fn shorten(
    mut pieces: Vec<Fitted>,
    budget: &Budget,
    range: [f64; 2],
    memory: Memory,
) -> Result<Vec<Fitted>> {
    // No piece is halved more than 64 times, so all trimming takes one share.
    let allowance = budget.share.scaled(-6);
    loop {
        let mut to_halve = Vec::with_capacity(pieces.len());
        for binade in pieces.chunk_by(|a, b| a.0.binade() == b.0.binade()) {
            let wanted = |piece: &Fitted| piece.0.depth + u32::from(is_long(piece, budget));
            let depth = binade.iter().map(wanted).max().unwrap_or(0);
            to_halve.extend(binade.iter().map(|(span, _)| span.depth < depth));
        }
        if !to_halve.contains(&true) {
            return Ok(pieces);
        }
        // Each piece will exist as a polynomial, packed and as a row.
        let bytes = |((_, polynomial), &halve): (&Fitted, &bool)| {
            let terms = polynomial.coefficients.len() as f64;
            let one = 256.0 + terms * Memory::of_ball(budget.bits);
            if halve { 2.0 * one } else { one }
        };
        check_memory(memory, pieces.iter().zip(&to_halve).map(bytes).sum())?;
        let parts = |((span, polynomial), halve): (Fitted, bool)| -> Vec<Fitted> {
            if !halve {
                return vec![(span, polynomial)];
            }
            let half = |upper| (span.half(upper), polynomial.half(upper).trimmed(allowance));
            span.halves(range).map(half).collect()
        };
        pieces = (pieces, to_halve)
            .into_par_iter()
            .flat_map_iter(parts)
            .collect();
    }
}
