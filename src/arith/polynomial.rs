//! Functions on [−1, 1], as fixed-point polynomials with a bound on the distance.
//!
//! `docs/proofs/evaluation.md` derives the rounding errors.

use rug::{Float, Integer};

use super::limbs::{self, Limb};
use super::{Ball, Mag};

/// A function within `error` of 2^`unit`·Σ aₙxⁿ on [−1, 1].
#[derive(Clone, Debug)]
pub(crate) struct Polynomial {
    pub(crate) coefficients: Vec<Integer>,
    pub(crate) unit: i64,
    pub(crate) error: Mag,
}

/// At least |a|·2^`unit`.
fn size(a: &Integer, unit: i64) -> Mag {
    if a.is_zero() {
        return Mag::ZERO;
    }
    let (truncated, exponent) = a.to_f64_exp();
    Mag::from_f64(truncated.abs().next_up()).scaled(i64::from(exponent) + unit)
}

impl Polynomial {
    /// The function 0.
    pub(crate) fn zero(unit: i64) -> Self {
        Self {
            coefficients: Vec::new(),
            unit,
            error: Mag::ZERO,
        }
    }

    /// Σ cₙTₙ(x) in powers of x, exactly, by Clenshaw's recurrence.
    pub(crate) fn from_chebyshev(series: &[Integer], unit: i64, error: Mag) -> Self {
        let zeros = vec![Integer::new(); series.len()];
        let (mut last, mut older) = (zeros.clone(), zeros);
        for (n, c) in series.iter().enumerate().rev() {
            let factor = if n == 0 { 1u32 } else { 2 };
            for i in 0..series.len() - n {
                older[i] *= -1;
                match i {
                    0 => older[0] += c,
                    _ => older[i] += &last[i - 1] * factor,
                }
            }
            std::mem::swap(&mut last, &mut older);
        }
        Self {
            coefficients: last,
            unit,
            error,
        }
    }

    /// The sum of two functions with the same unit.
    pub(crate) fn plus(mut self, other: Self) -> Self {
        assert_eq!(self.unit, other.unit);
        let count = self.coefficients.len().max(other.coefficients.len());
        self.coefficients.resize(count, Integer::new());
        for (a, b) in self.coefficients.iter_mut().zip(&other.coefficients) {
            *a += b;
        }
        self.error += other.error;
        self
    }

    /// At least |aₙ|·2^`unit`, for each n.
    pub(crate) fn sizes(&self) -> impl DoubleEndedIterator<Item = Mag> {
        self.coefficients.iter().map(|a| size(a, self.unit))
    }

    /// At least the polynomial's derivative on [−1, 1].
    pub(crate) fn slope(&self) -> Mag {
        let terms = (0..).zip(self.sizes());
        terms.map(|(n, a)| a * Mag::from_f64(f64::from(n))).sum()
    }

    /// The same function on the upper or the lower half, stretched to [−1, 1].
    pub(crate) fn half(&self, upper: bool) -> Self {
        // 2^m·p((x ± 1)/2) has whole coefficients, which Horner's shift finds by additions alone.
        let m = self.coefficients.len().saturating_sub(1);
        let stretch = |(n, a): (usize, &Integer)| Integer::from(a << (m - n));
        let mut shifted: Vec<Integer> = self.coefficients.iter().enumerate().map(stretch).collect();
        for done in 0..m {
            for n in (done..m).rev() {
                let (low, high) = shifted.split_at_mut(n + 1);
                if upper {
                    low[n] += &high[0];
                } else {
                    low[n] -= &high[0];
                }
            }
        }
        let floors = if m == 0 { 0 } else { m + 1 };
        Self {
            coefficients: shifted.iter().map(|a| Integer::from(a >> m)).collect(),
            unit: self.unit,
            error: self.error + Mag::units(floors, self.unit),
        }
    }

    /// Drops the highest terms, as long as that adds at most `allowance` to the error.
    pub(crate) fn trimmed(mut self, allowance: Mag) -> Self {
        let mut dropped = Mag::ZERO;
        while let Some(more) = self
            .coefficients
            .last()
            .map(|a| size(a, self.unit) + dropped)
        {
            if more > allowance {
                break;
            }
            dropped = more;
            self.coefficients.pop();
        }
        self.error += dropped;
        self
    }

    /// The form for evaluation.
    pub(crate) fn packed(&self) -> Packed {
        let count = self.coefficients.len();
        let (mut words, mut widths) = (Vec::new(), Vec::with_capacity(count));
        // No partial sum of Horner's rule exceeds this, rounding included.
        let mut reach = Integer::from(2 * count);
        for a in self.coefficients.iter().rev() {
            reach += &*a.as_abs();
            let (start, width) = (words.len(), limbs::count(reach.significant_bits() + 1));
            words.resize(start + width, 0);
            limbs::set_integer(&mut words[start..], a);
            widths.push(width as u32);
        }
        Packed {
            words: words.into(),
            widths: widths.into(),
            unit: self.unit,
            error: self.error + Mag::units(2 * count.saturating_sub(1), self.unit),
        }
    }
}

/// A [`Polynomial`] in one block of memory, each coefficient in the limbs that its step needs.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    /// The signed coefficients, the highest first.
    words: Box<[Limb]>,
    widths: Box<[u32]>,
    unit: i64,
    /// It includes the rounding of Horner's rule.
    error: Mag,
}

impl Packed {
    /// The radius of each value, before its midpoint is rounded.
    pub(crate) fn error(&self) -> Mag {
        self.error
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.words) + size_of_val(&*self.widths)
    }

    fn width(&self) -> usize {
        self.widths.last().map_or(1, |&width| width as usize)
    }

    /// An argument of [`at`](Self::at) may have been rounded to this many bits.
    pub(crate) fn argument_bits(&self) -> u32 {
        Limb::BITS * self.width() as u32
    }

    /// Encloses the function at `x` in [−1, 1].
    pub(crate) fn at(&self, x: &Float, precision: u32) -> Ball {
        let most = self.width();
        let (mut on_stack, mut on_heap) = ([0; 32], Vec::new());
        let scratch = on_stack.get_mut(..4 * most).unwrap_or_else(|| {
            on_heap.resize(4 * most, 0);
            &mut on_heap
        });
        let (fraction, rest) = scratch.split_at_mut(most);
        let (total, product) = rest.split_at_mut(most);
        if x.get_exp().is_some_and(|exponent| exponent > 0) {
            fraction.fill(Limb::MAX);
        } else {
            limbs::set_floor(fraction, x, self.argument_bits().into());
        }
        // A short argument, such as an f64, makes every product short.
        let zeros = fraction[..most - 1].iter().take_while(|&&limb| limb == 0);
        let fraction = &fraction[zeros.count()..];
        let (mut words, mut filled) = (&*self.words, 0);
        for &width in &self.widths {
            let width = width as usize;
            let negative = limbs::is_negative(&total[..filled]);
            if filled < width {
                total[filled..width].fill(if negative { Limb::MAX } else { 0 });
                filled = width;
            }
            let factor = &fraction[fraction.len().saturating_sub(width)..];
            let product = &mut product[..width + factor.len()];
            limbs::multiply(product, &total[..width], factor);
            if negative {
                limbs::accumulate(&mut product[width..], factor, true);
            }
            let coefficient;
            (coefficient, words) = words.split_at(width);
            let (total, high) = (&mut total[..width], &product[factor.len()..]);
            if x.is_sign_negative() {
                limbs::subtract(total, coefficient, high);
            } else {
                limbs::add(total, coefficient, high);
            }
        }
        limbs::to_ball(total, self.unit, self.error, precision)
    }
}
