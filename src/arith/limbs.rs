//! Whole numbers as slices of limbs, least first: GMP's low-level calls behind checked lengths.
//!
//! With B = 2⁶⁴, a slice of n limbs is a number modulo Bⁿ. A *signed* one is in two's complement.

use std::ffi::c_int;
use std::ptr::NonNull;
use std::slice;

use gmp_mpfr_sys::gmp;
use rug::integer::{BorrowInteger, Order};
use rug::{Float, Integer};

use super::{Ball, Mag};

/// A digit to base 2⁶⁴. The calls below compile only where GMP's limbs have this size.
pub(crate) type Limb = u64;

/// The limbs that `bits` bits need.
pub(crate) fn count(bits: u32) -> usize {
    bits.div_ceil(Limb::BITS) as usize
}

fn size(x: &[Limb]) -> gmp::size_t {
    x.len() as gmp::size_t
}

/// The limbs m and the exponent e with |x| = 0.m·2^e, or `None` for 0, ∞ and NaN.
#[inline]
pub(super) fn mantissa(x: &Float) -> Option<(&[Limb], i64)> {
    let exponent = x.get_exp()?;
    // SAFETY: a regular number owns ⌈precision/64⌉ initialised limbs, which live as long as `x`.
    let limbs = unsafe { slice::from_raw_parts((*x.as_raw()).d.as_ptr(), count(x.prec())) };
    Some((limbs, exponent.into()))
}

/// Sets `out` to ⌊|x|·2^`shift`⌋, for a finite x.
pub(crate) fn set_floor(out: &mut [Limb], x: &Float, shift: i64) {
    let (limbs, exponent) = mantissa(x).unwrap_or_default();
    let dropped = 64 * limbs.len() as i64 - exponent - shift;
    let limb = |i: i64| {
        let found = usize::try_from(i).ok().and_then(|i| limbs.get(i));
        u128::from(found.copied().unwrap_or(0))
    };
    for (i, out) in (dropped.div_euclid(64)..).zip(out) {
        *out = ((limb(i + 1) << 64 | limb(i)) >> dropped.rem_euclid(64)) as Limb;
    }
}

/// Sets `out` to `x`, whose size must fit.
pub(crate) fn set_integer(out: &mut [Limb], x: &Integer) {
    x.write_digits(out, Order::Lsf);
    if x.is_negative() {
        negate(out);
    }
}

/// The value of the signed `x`, which is left as its size.
fn borrow(x: &mut [Limb]) -> BorrowInteger<'_> {
    let negative = is_negative(x);
    if negative {
        negate(x);
    }
    let length = c_int::try_from(significant(x)).expect("GMP's numbers are shorter");
    let raw = gmp::mpz_t {
        alloc: 0,
        size: if negative { -length } else { length },
        d: NonNull::from(x).cast(),
    };
    // SAFETY: `raw` describes initialised limbs without a leading zero, as a read-only number.
    // The lifetime keeps them from changing.
    unsafe { BorrowInteger::from_raw(raw) }
}

/// The value of the signed `x`. It spoils `x`.
pub(crate) fn to_integer(x: &mut [Limb]) -> Integer {
    Integer::from(&*borrow(x))
}

/// Encloses the signed `x` times 2^`unit`, and all within `error` of it. It spoils `x`.
pub(crate) fn to_ball(x: &mut [Limb], unit: i64, error: Mag, precision: u32) -> Ball {
    Ball::rounded(&*borrow(x), precision)
        .scaled(unit)
        .widened(error)
}

/// Whether the signed `x` is below 0.
#[inline]
pub(crate) fn is_negative(x: &[Limb]) -> bool {
    x.last().is_some_and(|top| top >> 63 == 1)
}

/// Changes the sign of the signed `x`.
pub(crate) fn negate(x: &mut [Limb]) {
    let mut carry = true;
    for limb in x {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

/// The length of `x` without its leading zeros.
#[inline]
pub(crate) fn significant(x: &[Limb]) -> usize {
    x.iter().rposition(|&limb| limb != 0).map_or(0, |i| i + 1)
}

/// Sets `out` to a + b.
#[inline]
pub(crate) fn add(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    assert!(!out.is_empty() && a.len() == out.len() && b.len() == out.len());
    // SAFETY: all three have the same length, which is at least 1.
    unsafe { gmp::mpn_add_n(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), size(a)) };
}

/// Sets `out` to a − b.
#[inline]
pub(crate) fn subtract(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    assert!(!out.is_empty() && a.len() == out.len() && b.len() == out.len());
    // SAFETY: all three have the same length, which is at least 1.
    unsafe { gmp::mpn_sub_n(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), size(a)) };
}

/// Adds `x` to `total`, or takes it away.
#[inline]
pub(crate) fn accumulate(total: &mut [Limb], x: &[Limb], subtract: bool) {
    assert!(x.len() <= total.len());
    // Adding the complement and 1 subtracts, without a branch on the sign.
    let mask = Limb::from(subtract).wrapping_neg();
    let mut carry = u128::from(subtract);
    for (i, limb) in total.iter_mut().enumerate() {
        let sum = u128::from(*limb) + u128::from(x.get(i).unwrap_or(&0) ^ mask) + carry;
        (*limb, carry) = (sum as Limb, sum >> 64);
    }
}

/// Sets `out` to a·b, where `b` is no longer than `a`.
#[inline]
pub(crate) fn multiply(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    assert!(!b.is_empty() && b.len() <= a.len() && out.len() == a.len() + b.len());
    // SAFETY: the lengths are as GMP asks, and the borrow keeps `out` apart from the operands.
    unsafe {
        if let [limb] = *b {
            out[a.len()] = gmp::mpn_mul_1(out.as_mut_ptr(), a.as_ptr(), size(a), limb);
        } else {
            gmp::mpn_mul(out.as_mut_ptr(), a.as_ptr(), size(a), b.as_ptr(), size(b));
        }
    }
}

/// Replaces `x` by ⌊x·`factor`/`divisor`⌋. Its last limb must be 0, to take the product.
#[inline]
pub(crate) fn scale(x: &mut [Limb], factor: Limb, divisor: Limb) {
    assert!(x.len() >= 2 && x[x.len() - 1] == 0 && divisor != 0);
    let (length, limbs) = (size(x), x.as_mut_ptr());
    // SAFETY: both calls work in place, as GMP allows, on 1 to x.len() limbs. The divisor is not 0.
    unsafe {
        *limbs.add(x.len() - 1) = gmp::mpn_mul_1(limbs, limbs, length - 1, factor);
        gmp::mpn_divrem_1(limbs, 0, limbs, length, divisor);
    }
}

/// Sets `out` to ⌊a/b⌋, and the low limbs of `a` to the remainder. `b` has no leading zero.
#[inline]
pub(crate) fn divide(out: &mut [Limb], a: &mut [Limb], b: &[Limb]) {
    assert!(b.last().is_some_and(|&top| top != 0));
    assert!(b.len() <= a.len() && out.len() == a.len() - b.len() + 1);
    let (length, a) = (size(a), a.as_mut_ptr());
    // SAFETY: the lengths are as GMP asks, and it lets the remainder replace the dividend.
    unsafe { gmp::mpn_tdiv_qr(out.as_mut_ptr(), a, 0, a, length, b.as_ptr(), size(b)) }
}

/// Sets `out` to ⌊a·Bⁿ/b⌋, where `a` and `out` have n limbs, and `b` has n + 1 with a top limb
/// from 1 to 2⁶³ − 1. `scratch` has at least 2n limbs.
#[inline]
pub(crate) fn divide_shifted(out: &mut [Limb], a: &[Limb], b: &[Limb], scratch: &mut [Limb]) {
    // GMP's set-up costs more than a short division itself.
    match a.len() {
        1 => out[0] = ((u128::from(a[0]) << 64) / join(b[1], b[0])) as Limb,
        2 => long_division::<3>(out, a, b),
        3 => long_division::<4>(out, a, b),
        4 => long_division::<5>(out, a, b),
        5 => long_division::<6>(out, a, b),
        6 => long_division::<7>(out, a, b),
        n => {
            scratch[..n].fill(0);
            scratch[n..2 * n].copy_from_slice(a);
            divide(out, &mut scratch[..2 * n], b);
        }
    }
}

fn join(high: Limb, low: Limb) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// [`divide_shifted`] for a divisor of `M` limbs, by schoolbook division.
#[inline]
fn long_division<const M: usize>(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let (out, a, b) = (&mut out[..M - 1], &a[..M - 1], &b[..M]);
    let shift = b[M - 1].leading_zeros();
    assert!((1..64).contains(&shift));
    let shifted = |x: &[Limb]| -> [Limb; M] {
        let limb = |i: usize| x.get(i).copied().unwrap_or(0);
        std::array::from_fn(|i| limb(i) << shift | limb(i.wrapping_sub(1)) >> (64 - shift))
    };
    let (mut rest, divisor) = (shifted(a), shifted(b));
    for digit in out.iter_mut().rev() {
        // The divisor's top bit is set, so this is right, or too large by at most 2.
        let guess = join(rest[M - 1], rest[M - 2]) / u128::from(divisor[M - 1]);
        *digit = guess.min(Limb::MAX.into()) as Limb;
        // `top` and `rest` become rest·B − digit·divisor.
        let (mut top, mut owed) = (0, 0);
        for i in 0..M {
            let product = u128::from(*digit) * u128::from(divisor[i]) + u128::from(owed);
            let (difference, borrow) = Limb::overflowing_sub(top, product as Limb);
            owed = (product >> 64) as Limb + Limb::from(borrow);
            (top, rest[i]) = (rest[i], difference);
        }
        top = top.wrapping_sub(owed);
        while top != 0 {
            let mut carry = 0;
            for i in 0..M {
                let sum = u128::from(rest[i]) + u128::from(divisor[i]) + carry;
                (rest[i], carry) = (sum as Limb, sum >> 64);
            }
            top = top.wrapping_add(carry as Limb);
            *digit -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::arith::tests::cases;

    proptest! {
        #![proptest_config(cases(5000))]

        #[test]
        fn short_divisions_are_exact(
            n in 1..9_usize,
            limbs in vec(prop_oneof![any::<Limb>(), Just(0), Just(1), Just(Limb::MAX)], 16),
            top in prop_oneof![1..4_u64, 1..1_u64 << 63],
        ) {
            let (a, b) = (&limbs[..n], [&limbs[8..8 + n], &[top]].concat());
            let mut quotient = vec![0; n];
            divide_shifted(&mut quotient, a, &b, &mut [0; 16]);
            let value = |x: &[Limb]| Integer::from_digits(x, Order::Lsf);
            prop_assert_eq!(value(&quotient), (value(a) << (64 * n)) / value(&b));
        }
    }
}
