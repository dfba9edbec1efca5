//! A table in binary64: the index of its pieces, and a cache line for each.
//!
//! `docs/proofs/evaluation.md` derives the rounding error.

use multiversion::multiversion;
use rug::Float;

use super::span::{FRACTION_BITS, Fitted, Span};
use crate::arith::polynomial::Polynomial;
use crate::arith::{Interval, Mag};

/// The coefficients in a row.
pub(crate) const TERMS: usize = 7;

/// The coefficients from the constant on, and then the radius.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Row([f64; TERMS + 1]);

impl Row {
    /// Encloses the function at `x` in [−1, 1].
    #[inline]
    pub(crate) fn at(&self, x: f64) -> Interval {
        let y = self.0[..TERMS - 1]
            .iter()
            .rfold(self.0[TERMS - 1], |y, a| y * x + a);
        Interval::around(y, self.0[TERMS])
    }

    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let mut row = [0.0; TERMS + 1];
        let mut radius = polynomial.error + Mag::pow2(-1069);
        let terms = polynomial.coefficients.iter().zip(polynomial.sizes());
        for (n, (a, size)) in terms.enumerate() {
            if n >= TERMS {
                radius += size;
                continue;
            }
            row[n] = (Float::with_val(53, a) << polynomial.unit as i32).to_f64();
            // The coefficient, 2n + 1 steps of Horner's rule, and the end of the interval.
            radius += size * Mag::units(2 * n + 3, -53);
        }
        // The products of roundings, and the radius's own part in rounding an end.
        row[TERMS] = (radius + radius.scaled(-48)).to_f64();
        // A row that could overflow gives no answer.
        if polynomial.sizes().sum::<Mag>() + radius > Mag::pow2(1022) {
            row[TERMS] = f64::NAN;
        }
        Self(row)
    }
}

/// Where the pieces of a binade are.
#[derive(Clone, Copy, Debug)]
struct Binade {
    /// A piece's key less its index.
    offset: u64,
    depth: u32,
}

/// The pieces that cover a range of normal numbers.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    range: [f64; 2],
    /// From that of the range's lower end on.
    binades: Vec<Binade>,
    rows: Vec<Row>,
}

/// The points that run side by side.
const LANES: usize = 4;

/// No multiplication is fused with an addition, so every instruction set gives the same bits.
#[multiversion(targets("x86_64+avx2+bmi2", "x86_64+avx"))]
fn lanes(table: &Rows, points: &[[f64; LANES]], values: &mut [[Interval; LANES]]) -> bool {
    let mut complete = true;
    for (points, values) in points.iter().zip(values) {
        let (mut x, mut rows) = ([0.0; LANES], [&table.rows[0].0; LANES]);
        for lane in 0..LANES {
            x[lane] = f64::NAN;
            if let Some((index, span)) = table.find(points[lane]) {
                // The bits below the key, as a number from 2 to 4.
                let rest = points[lane].to_bits() << (12 + span.depth) >> 12;
                x[lane] = f64::from_bits(rest | 2.0_f64.to_bits()) - 3.0;
                rows[lane] = &table.rows[index].0;
            }
        }
        let column = |n: usize| [rows[0][n], rows[1][n], rows[2][n], rows[3][n]];
        let mut y = column(TERMS - 1);
        for n in (0..TERMS - 1).rev() {
            let a = column(n);
            for lane in 0..LANES {
                y[lane] = y[lane] * x[lane] + a[lane];
            }
        }
        let radius = column(TERMS);
        for lane in 0..LANES {
            values[lane] = Interval::around(y[lane], radius[lane]);
            complete &= !values[lane].is_indeterminate();
        }
    }
    complete
}

impl Rows {
    /// For pieces that cover `range` in ascending order, and are equally wide in each binade.
    pub(super) fn new(pieces: &[Fitted], range: [f64; 2]) -> Self {
        let (mut binades, mut index) = (Vec::new(), 0);
        for binade in pieces.chunk_by(|a, b| a.0.binade() == b.0.binade()) {
            let Span { key, depth } = binade[0].0;
            let offset = key.wrapping_sub(index);
            binades.push(Binade { offset, depth });
            index += binade.len() as u64;
        }
        let rows = pieces.iter().map(|(_, polynomial)| Row::new(polynomial));
        Self {
            range,
            binades,
            rows: rows.collect(),
        }
    }

    /// The index and the span of the piece that holds `t`, if the range does.
    #[inline(always)]
    pub(super) fn find(&self, t: f64) -> Option<(usize, Span)> {
        // Positive numbers are in the order of their bits, and all others come after them.
        let ([lo, hi], bits) = (self.range.map(f64::to_bits), t.to_bits());
        if bits.wrapping_sub(lo) > hi - lo {
            return None;
        }
        let binade = self.binades[((bits >> FRACTION_BITS) - (lo >> FRACTION_BITS)) as usize];
        let span = Span::holding(t, binade.depth);
        Some((span.key.wrapping_sub(binade.offset) as usize, span))
    }

    /// Encloses f at each point, or leaves an indeterminate interval. Returns whether it left none.
    pub(super) fn eval(&self, points: &[f64], values: &mut [Interval]) -> bool {
        let ((blocks, last), (outputs, last_output)) = (points.as_chunks(), values.as_chunks_mut());
        let mut complete = lanes(self, blocks, outputs);
        if let Some(&filler) = last.first() {
            let block = std::array::from_fn(|i| last.get(i).copied().unwrap_or(filler));
            let mut output = [[Interval::INDETERMINATE; LANES]];
            complete &= lanes(self, &[block], &mut output);
            last_output.copy_from_slice(&output[0][..last.len()]);
        }
        complete
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.binades) + size_of_val(&*self.rows)
    }
}
