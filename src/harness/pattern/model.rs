//! A sum that a code may have formed, in plain floats.

use std::f64::consts::PI;
use std::sync::Arc;

use super::rows::{Row, Rows};
use crate::harness::recipe::Place;

/// What stands in the place of sinc.
#[derive(Clone, Copy)]
pub(super) enum Kernel {
    Sinc,
    /// sin(aπy)/(bπy).
    Stretched(f64, f64),
    /// 1 for |y| below this, and otherwise sinc.
    Guarded(f64),
    /// sin(πy)/(π(y + this)).
    Padded(f64),
    /// A function of y and sinc(y).
    Other(fn(f64, f64) -> f64),
    /// sinc for the k from ⌊s + offset⌋ − before to ⌊s + offset⌋ + after.
    Window {
        offset: f64,
        before: f64,
        after: f64,
    },
}

/// Gives the position s that the code finds for a row.
pub(super) type Position<'a> = Arc<dyn Fn(&Row) -> f64 + Send + Sync + 'a>;

/// All of a sum but its coefficients.
#[derive(Clone)]
pub(super) struct Frame<'a> {
    pub(super) kernel: Kernel,
    /// `None` for the right position.
    pub(super) position: Option<Position<'a>>,
}

/// A frame at one row.
pub(super) struct Weights {
    kernel: Kernel,
    place: Place,
    sine: f64,
    /// The error of a term, relative to its envelope.
    pub(super) doubt: f64,
}

impl Weights {
    /// The kernel for the term k, and an envelope of it and its slope.
    pub(super) fn at(&self, k: i64) -> (f64, f64) {
        let steps = self.place.whole - k as f64;
        let y = steps + self.place.fraction;
        let sine = if steps as i64 % 2 == 0 {
            self.sine
        } else {
            -self.sine
        };
        let sinc = if y == 0.0 { 1.0 } else { sine / (PI * y) };
        let envelope = 1.0 / y.abs().max(1.0);
        match self.kernel {
            Kernel::Sinc => (sinc, envelope),
            Kernel::Stretched(a, b) if y == 0.0 => (a / b, (a / b).abs()),
            Kernel::Stretched(a, b) => {
                let envelope = (a / b).abs() * a.abs().max(1.0) / (a * y).abs().max(1.0);
                ((a * PI * y).sin() / (b * PI * y), envelope)
            }
            Kernel::Guarded(width) => (if y.abs() < width { 1.0 } else { sinc }, envelope),
            Kernel::Padded(small) => (sine / (PI * (y + small)), envelope),
            Kernel::Other(kernel) => (kernel(y, sinc), envelope),
            Kernel::Window {
                offset,
                before,
                after,
            } => {
                let shift = self.place.fraction + offset;
                let ahead = -steps - shift.floor();
                let weight = if (-before..=after).contains(&ahead) {
                    sinc
                } else {
                    0.0
                };
                // Where rounding decides which terms are in, either choice is fair.
                let is_close = (shift - shift.round()).abs() < self.doubt;
                let is_edge = (ahead + before).abs().min((ahead - after).abs()) <= 1.0;
                let either = if is_close && is_edge {
                    sinc.abs() / self.doubt
                } else {
                    0.0
                };
                (weight, envelope + either)
            }
        }
    }
}

impl Frame<'_> {
    pub(super) const RIGHT: Self = Self {
        kernel: Kernel::Sinc,
        position: None,
    };

    pub(super) fn is_right(&self) -> bool {
        self.position.is_none() && matches!(self.kernel, Kernel::Sinc)
    }

    pub(super) fn weights(&self, rows: &Rows, row: &Row) -> Weights {
        let place = self
            .position
            .as_ref()
            .map_or(row.place, |position| Place::of(position(row)));
        let operations = 64.0 + 16.0 * place.whole.abs() + 4.0 * rows.samples.len() as f64;
        let blur = row.clue.measures.slack.position.min(1.0);
        Weights {
            kernel: self.kernel,
            sine: (PI * place.fraction).sin(),
            doubt: (rows.roundoff() * operations + 2.0 * blur).min(2.0),
            place,
        }
    }
}

/// Σ c_k·kernel(s − k).
#[derive(Clone)]
pub(super) struct Model<'a> {
    pub(super) frame: Frame<'a>,
    pub(super) first: i64,
    /// From k = `first` on. In the right frame they are the differences from the right ones, so
    /// that a small mistake keeps its digits.
    pub(super) terms: Vec<f64>,
}

impl<'a> Model<'a> {
    /// The sum of `coefficient` over k from `first` to `last`.
    pub(super) fn new(
        rows: &Rows,
        frame: &Frame<'a>,
        (first, last): (i64, i64),
        coefficient: impl Fn(i64) -> f64,
    ) -> Self {
        let own = |k: i64| {
            if (first..=last).contains(&k) {
                coefficient(k)
            } else {
                0.0
            }
        };
        let right = |k: i64| {
            if frame.is_right() {
                rows.sample(k)
            } else {
                0.0
            }
        };
        let span = first.min(rows.limits().0)..=last.max(rows.limits().1);
        Self {
            frame: frame.clone(),
            first: *span.start(),
            terms: span.map(|k| own(k) - right(k)).collect(),
        }
    }

    /// The row's value less this sum, and how much of that rounding explains.
    pub(super) fn miss(&self, rows: &Rows, row: &Row) -> (f64, f64) {
        let weights = self.frame.weights(rows, row);
        let (mut sum, mut envelope) = (0.0, 0.0);
        for (k, c) in (self.first..).zip(&self.terms).filter(|(_, c)| **c != 0.0) {
            let (weight, most) = weights.at(k);
            sum += c * weight;
            envelope += c.abs() * most;
        }
        let target = if self.frame.is_right() {
            row.deviation
        } else {
            row.value
        };
        (target - sum, 2.0 * row.slack + envelope * weights.doubt)
    }

    pub(super) fn is_confirmed(&self, rows: &Rows, fitted: usize) -> bool {
        rows.confirm(fitted, |row| self.miss(rows, row))
    }
}
