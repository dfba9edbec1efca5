//! Which branch of each root and logarithm is the continuation from the real axis.
//!
//! A box that leaves out 0 lies in one of the half-planes Re(z·i⁻ᵏ) > 0. The *quarter* k of an
//! operand on a box says that its continued argument lies within π/2 of kπ/2 there.

use crate::arith::{Complex, Enclosure};
use crate::formula::Fault;

/// The quarters of each step of a program, which has up to two operands with a cut. The default
/// is right at a real point where the formula is real.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheets(Vec<[i32; 2]>);

impl Sheets {
    pub(super) fn get(&self, place: usize) -> [i32; 2] {
        self.0.get(place).copied().unwrap_or_default()
    }

    pub(super) fn set(&mut self, place: usize, quarters: [i32; 2]) {
        if quarters != self.get(place) {
            self.0.resize(self.0.len().max(place + 1), [0; 2]);
            self.0[place] = quarters;
        }
    }
}

/// z·iᵏ.
pub(super) fn turned<E: Enclosure>(z: &Complex<E>, k: i32) -> Complex<E> {
    match k.rem_euclid(4) {
        0 => z.clone(),
        1 => z.clone().times_i(),
        2 => -z.clone(),
        _ => -z.clone().times_i(),
    }
}

/// Moves `quarter` on to the box `z`, which shares a value with the box that it was for. Gives
/// z·i⁻ᵏ for the new quarter k, which lies in the right half-plane.
pub(super) fn follow<E: Enclosure>(z: &Complex<E>, quarter: &mut i32) -> Result<Complex<E>, Fault> {
    for k in [*quarter, *quarter + 1, *quarter - 1] {
        let right = turned(z, -k);
        if right.re.is_positive() {
            *quarter = k;
            return Ok(right);
        }
    }
    // Only the default quarter can be opposite to the box: the operand is negative on the axis.
    Err(if z.avoids_zero() {
        Fault::NotReal
    } else {
        Fault::Cut
    })
}
