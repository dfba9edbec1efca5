//! The floating-point tools behind the elementary functions. `docs/proofs/arithmetic.md` derives the
//! error bounds.

use super::Interval;

/// The unit roundoff.
pub(super) const U: f64 = power_of_two(-53);

/// Below this size, x² is less than the gap between x and its neighbours.
pub(super) const TINY: f64 = power_of_two(-60);

/// 2ᵏ, for −1022 ≤ k ≤ 1023.
#[inline]
pub(super) const fn power_of_two(k: i32) -> f64 {
    f64::from_bits(((k + 1023) as u64) << 52)
}

/// The integer nearest x, for |x| < 2⁵¹.
#[inline]
pub(super) fn nearest_integer(x: f64) -> f64 {
    const SHIFT: f64 = 1.5 * power_of_two(52);
    (x + SHIFT) - SHIFT
}

/// The rounded sum and its exact error, by Dekker's algorithm.
#[inline]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    let sum = a + b;
    (sum, small - (sum - large))
}

/// a + b, rounded up. After an overflow the error is infinite and has the right sign; with an
/// infinite operand it is NaN.
#[inline]
pub(super) fn add_up(a: f64, b: f64) -> f64 {
    let (sum, error) = two_sum(a, b);
    // An inexact sum is not 0, so its upper neighbour is one step away in its bits.
    let step = i64::from(error > 0.0) * if sum < 0.0 { -1 } else { 1 };
    f64::from_bits(sum.to_bits().wrapping_add_signed(step))
}

/// a + b, rounded down.
#[inline]
pub(super) fn add_down(a: f64, b: f64) -> f64 {
    -add_up(-a, -b)
}

/// Σ cⱼxʲ by Horner's rule on the even and odd parts, which run side by side.
/// Term j meets at most 2j + 3 roundings, that of cⱼ included.
#[inline]
pub(super) fn polynomial<const N: usize>(c: &[f64; N], x: f64) -> f64 {
    let square = x * x;
    let mut parts = [0.0; 2];
    for j in (0..N).rev() {
        parts[j % 2] = if j + 2 < N {
            parts[j % 2] * square + c[j]
        } else {
            c[j]
        };
    }
    parts[0] + x * parts[1]
}

/// 1/first!, 1/(first + step)!, …, each rounded once: factorials up to 22! are exact.
pub(super) const fn inverse_factorials<const N: usize>(first: usize, step: usize) -> [f64; N] {
    let mut terms = [0.0; N];
    let (mut j, mut n, mut factorial) = (0, 0, 1.0);
    while j < N {
        while n < first + j * step {
            n += 1;
            factorial *= n as f64;
        }
        terms[j] = 1.0 / factorial;
        j += 1;
    }
    terms
}

/// Σ zʲ/(2j + 3) to N terms: (artanh s − s)/s³ at z = s², and (s − arctan s)/s³ at z = −s².
#[inline]
pub(super) fn odd_reciprocal_series<const N: usize>(z: f64) -> f64 {
    let terms = const {
        let mut terms = [0.0; N];
        let mut j = 0;
        while j < N {
            terms[j] = 1.0 / (2 * j + 3) as f64;
            j += 1;
        }
        terms
    };
    polynomial(&terms, z)
}

/// sinh r for z = r², and sin r for z = −r², where |r| ≤ 0.786.
#[inline]
pub(super) fn sine_series(r: f64, z: f64) -> Estimate {
    const TERMS: [f64; 8] = inverse_factorials(3, 2);
    Estimate::series(r, r * z * polynomial(&TERMS, z), 7.0)
}

/// Encloses f(x) for |x| < [`TINY`], where |f(x) − x| ≤ x² and f(x) has the sign of x.
pub(super) fn near_identity(x: f64) -> Interval {
    if x == 0.0 {
        Interval::point(0.0)
    } else {
        Interval::between(x.next_down(), x.next_up())
    }
}

/// A real number within `error` of the exact sum `head + tail`.
///
/// `error` is itself rounded to nearest; [`enclose`](Self::enclose) makes up for that.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) head: f64,
    pub(super) tail: f64,
    pub(super) error: f64,
}

impl Estimate {
    /// An exact leading term, and the rest of a series with a relative error of `roundings`·u.
    #[inline]
    pub(super) fn series(head: f64, tail: f64, roundings: f64) -> Self {
        let error = roundings * U * tail.abs();
        Self { head, tail, error }
    }

    /// Adds an exact number of any size.
    #[inline]
    pub(super) fn plus(self, x: f64) -> Self {
        let (head, rest) = two_sum(self.head, x);
        Self { head, ..self }.corrected(rest, 0.0)
    }

    /// Adds a small number that is known to within `error`.
    #[inline]
    pub(super) fn corrected(self, x: f64, error: f64) -> Self {
        let tail = self.tail + x;
        let error = self.error + error + U * tail.abs();
        Self {
            tail,
            error,
            ..self
        }
    }

    #[inline]
    pub(super) fn negated(self) -> Self {
        Self {
            head: -self.head,
            tail: -self.tail,
            ..self
        }
    }

    #[inline]
    pub(super) fn enclose(self) -> Interval {
        // u·|tail| pays for rounding tail ± radius, and the factor for the roundings in `error`.
        let radius = (self.error + U * self.tail.abs()) * (1.0 + 64.0 * U);
        Interval {
            lo: add_down(self.head, self.tail - radius),
            hi: add_up(self.head, self.tail + radius),
        }
    }
}
