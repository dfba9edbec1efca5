//! Where a special function is analytic.

use rug::Float;

use crate::arith::{Ball, Complex, Enclosure, Mag, Real};

/// The plane less some singular set. On what is left of the real axis, the function is real.
#[derive(Clone, Debug)]
pub(super) enum Domain {
    Entire,
    /// Less the reals up to this one, at which the function is not real.
    Above(Real),
    /// Less the reals from this one on, at which the function is not real.
    Below(Real),
    /// Less one pole.
    Pole(i32),
    /// Less poles at 0, −1, −2, …
    Poles,
    /// Less the imaginary axis. Each side continues its own half of the real axis.
    Halves,
    /// Less the vertical lines through 0, −1, −2, … Each strip continues its own real part.
    Strips,
    /// The right half-plane.
    Right,
}

/// Why a box has no image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It may hold a pole.
    Pole,
    /// It may meet a cut.
    Cut,
    /// It lies on the real axis, where the function is certainly not real.
    NotReal,
    /// The values are too large, or the box is too wide to bound them.
    Overflow,
}

/// The real points at which a function stops being analytic.
pub(crate) enum Singular {
    Nowhere,
    At(Real),
    /// At some whole numbers.
    AtWholeNumbers,
}

/// At most the distance from `x` to 0, −1, −2, …
fn gap_to_whole(x: &Ball) -> Mag {
    let nearest = match x.midpoint() {
        mid if *mid >= 0 => Float::new(53),
        mid => mid.clone().round(),
    };
    (x - &Ball::from(nearest)).mig()
}

/// At most the distance from the box to 0, −1, −2, …
pub(super) fn gap_to_poles(z: &Complex<Ball>) -> Mag {
    gap_to_whole(&z.re).max(z.im.mig())
}

impl Domain {
    pub(super) fn singular(self) -> Singular {
        match self {
            Self::Entire => Singular::Nowhere,
            Self::Above(x) | Self::Below(x) => Singular::At(x),
            Self::Pole(x) => Singular::At(x.into()),
            Self::Halves | Self::Right => Singular::At(0.into()),
            Self::Poles | Self::Strips => Singular::AtWholeNumbers,
        }
    }

    /// Proves that the box lies inside.
    pub(super) fn clears(&self, z: &Complex<Ball>) -> Result<(), Obstacle> {
        let cut = |inward: Ball| match () {
            () if inward.is_positive() || !z.im.mig().is_zero() => Ok(()),
            () if inward.is_negative() && z.im.mag().is_zero() => Err(Obstacle::NotReal),
            () => Err(Obstacle::Cut),
        };
        let apart = |gap: Mag, obstacle| if gap.is_zero() { Err(obstacle) } else { Ok(()) };
        let bits = z.re.precision();
        match self {
            _ if !z.is_finite() => Err(Obstacle::Overflow),
            Self::Entire => Ok(()),
            Self::Above(x) => cut(&z.re - &x.to_ball(bits)),
            Self::Below(x) => cut(&x.to_ball(bits) - &z.re),
            Self::Pole(x) => {
                let across = (z.re.clone() - f64::from(*x)).mig();
                apart(across.max(z.im.mig()), Obstacle::Pole)
            }
            Self::Poles => apart(gap_to_poles(z), Obstacle::Pole),
            Self::Halves => apart(z.re.mig(), Obstacle::Cut),
            Self::Strips => apart(gap_to_whole(&z.re), Obstacle::Cut),
            Self::Right => z.re.is_positive().then_some(()).ok_or(Obstacle::Cut),
        }
    }
}
