//! The ways to give a point t.

use rug::{Float, Rational};

use crate::arith::{Ball, Enclosure, Interval, Real};
use crate::error::{Error, Result};
use crate::formula::ToReal;

/// A point or a narrow interval at which to evaluate: an `f64`, an integer, a rug `Float` or
/// `Rational`, a decimal or constant formula as text, a [`Real`], a [`Ball`] or an [`Interval`].
pub trait Point: Sync {
    /// Encloses the point, with at least `precision` bits.
    ///
    /// # Errors
    /// If it is not a finite number.
    fn enclose(&self, precision: u32) -> Result<Ball>;

    /// Whether it is a single number. The tolerance is promised only for those.
    fn is_exact(&self) -> bool {
        true
    }

    /// The point as an exact number, if it is one. It is asked for only beside a finite end other
    /// than 0, so that the distance from that end loses no digits.
    fn exact(&self) -> Option<Real> {
        None
    }
}

fn finite(ball: Ball, precision: u32) -> Result<Ball> {
    if !ball.is_finite() {
        return Err(Error::Point(
            "the point is not a finite number; give one of the interval".to_owned(),
        ));
    }
    Ok(if ball.precision() < precision {
        ball.with_precision(precision)
    } else {
        ball
    })
}

impl Point for f64 {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        finite(Ball::from_f64(*self, precision), precision)
    }

    fn exact(&self) -> Option<Real> {
        Real::from_f64(*self)
    }
}

impl Point for Float {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        finite(Ball::rounded(self, precision), precision)
    }

    fn exact(&self) -> Option<Real> {
        self.to_rational().map(Real::from)
    }
}

impl Point for Rational {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        finite(Ball::rounded(self, precision), precision)
    }

    fn exact(&self) -> Option<Real> {
        Some(self.clone().into())
    }
}

impl Point for Ball {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        finite(self.clone(), precision)
    }

    fn is_exact(&self) -> bool {
        self.rad().is_zero()
    }

    fn exact(&self) -> Option<Real> {
        self.is_exact().then(|| self.midpoint().exact())?
    }
}

impl Point for Interval {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        finite(self.to_ball(), precision)
    }

    fn is_exact(&self) -> bool {
        self.lo() == self.hi()
    }

    fn exact(&self) -> Option<Real> {
        self.is_exact().then(|| self.lo().exact())?
    }
}

macro_rules! exact_points {
    ($($kind:ty),*) => {$(
        impl Point for $kind {
            fn enclose(&self, precision: u32) -> Result<Ball> {
                finite(self.to_real()?.to_ball(precision), precision)
            }

            fn exact(&self) -> Option<Real> {
                self.to_real().ok()
            }
        }
    )*};
}

exact_points!(Real, i32, str, String);

impl<P: Point + ?Sized> Point for &P {
    fn enclose(&self, precision: u32) -> Result<Ball> {
        (**self).enclose(precision)
    }

    fn is_exact(&self) -> bool {
        (**self).is_exact()
    }

    fn exact(&self) -> Option<Real> {
        (**self).exact()
    }
}
