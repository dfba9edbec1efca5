//! Bounds on a modulus from above and below, far beyond the range of binary64.

use crate::arith::{Interval, Mag};

/// The numbers z with |z| ≤ `size` and 1/|z| ≤ `inverse`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    pub(super) size: Mag,
    pub(super) inverse: Mag,
}

/// Bounds √(a² + b²) from below and above.
fn hypotenuse(a: Mag, b: Mag) -> (Mag, Mag) {
    let (long, x, y) = (a.max(b), a.max(b).to_f64(), a.min(b));
    if !(1e-100..1e100).contains(&x) || y < long.scaled(-60) {
        return (long, a + b);
    }
    // Both convert exactly. Five roundings, of which the root halves three, move it by less than 2⁻⁵¹.
    let root = (x * x + y.to_f64() * y.to_f64()).sqrt();
    let bound = |margin: f64| Mag::from_f64(root * (1.0 + margin));
    (bound(-4.0 * f64::EPSILON), bound(4.0 * f64::EPSILON))
}

impl Ring {
    pub(super) const ONE: Self = Self {
        size: Mag::ONE,
        inverse: Mag::ONE,
    };

    /// That of a box, from the least and the largest sizes of its two parts.
    pub(super) fn of_box(least: [Mag; 2], largest: [Mag; 2]) -> Self {
        Self {
            size: hypotenuse(largest[0], largest[1]).1,
            inverse: Mag::ONE.over(hypotenuse(least[0], least[1]).0),
        }
    }

    /// That of eᶻ, for Re z in `x`.
    pub(super) fn exp(x: Interval) -> Self {
        Self {
            size: Mag::exp(x),
            inverse: Mag::exp(-x),
        }
    }

    /// Encloses log |z|.
    pub(super) fn ln(self) -> Interval {
        Interval::between(-self.inverse.ln().hi(), self.size.ln().hi())
    }

    pub(super) fn within(self, other: Self) -> Self {
        Self {
            size: self.size.min(other.size),
            inverse: self.inverse.min(other.inverse),
        }
    }

    pub(super) fn inv(self) -> Self {
        Self {
            size: self.inverse,
            inverse: self.size,
        }
    }

    pub(super) fn halved(self) -> Self {
        Self {
            size: self.size.scaled(-1),
            inverse: self.inverse.scaled(1),
        }
    }

    pub(super) fn sqrt(self) -> Self {
        Self {
            size: self.size.sqrt(),
            inverse: self.inverse.sqrt(),
        }
    }

    pub(super) fn mul(self, other: Self) -> Self {
        Self {
            size: self.size * other.size,
            inverse: self.inverse * other.inverse,
        }
    }

    /// From |a| − |b| ≤ |a + b| ≤ |a| + |b|.
    pub(super) fn add(self, other: Self) -> Self {
        let inverse = |a: Self, b: Self| a.inverse.over(Mag::ONE.sub_lower(a.inverse * b.size));
        Self {
            size: self.size + other.size,
            inverse: inverse(self, other).min(inverse(other, self)),
        }
    }
}
