//! The accuracy that is asked for, and the rounds that reach it.

use crate::arith::{Ball, Mag};
use crate::error::{Error, Result};

/// How many digits may cancel before a relative tolerance is given up: one that was asked for, and
/// the default one. With special functions, which are dear, it is a third of that.
const MOST_CANCELLED: [f64; 2] = [300.0, 120.0];
const MOST_ROUNDS: usize = 12;

/// The radius that a result may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub(super) absolute: Option<Mag>,
    pub(super) relative: Option<Mag>,
    /// Whether the absolute one must hold, and the relative one too where it can. Otherwise either
    /// will do.
    pub(super) is_default: bool,
    pub(super) has_special: bool,
}

/// A result with one or two real parts.
pub(super) trait Parts {
    fn parts(&self) -> Vec<&Ball>;
}

impl Goal {
    pub(super) fn absolute(radius: Mag) -> Self {
        Self {
            absolute: Some(radius),
            relative: None,
            is_default: false,
            has_special: false,
        }
    }

    pub(super) fn relative(share: Mag) -> Self {
        Self {
            absolute: None,
            relative: Some(share),
            is_default: false,
            has_special: false,
        }
    }

    /// The goal times 2^`shift`.
    pub(super) fn scaled(self, shift: i64) -> Self {
        let [absolute, relative] =
            [self.absolute, self.relative].map(|x| x.map(|x| x.scaled(shift)));
        Self {
            absolute,
            relative,
            ..self
        }
    }

    /// The radius that is allowed if the value has this size.
    pub(super) fn allowed(&self, size: Mag) -> Mag {
        // The factor keeps the product from being rounded up, and leaves room for printing.
        let shrunk = |x: Mag| x.sub_lower(x.scaled(-3));
        let relative = self.relative.map(|share| share * size);
        shrunk(match (self.absolute, relative) {
            (Some(a), Some(r)) if self.is_default => a.min(r),
            (a, r) => a.unwrap_or(Mag::ZERO).max(r.unwrap_or(Mag::ZERO)),
        })
    }

    /// The share of the integral up to which a first tolerance may rise.
    pub(super) fn rising(&self) -> Mag {
        self.relative
            .filter(|_| !self.is_default)
            .unwrap_or(Mag::ZERO)
    }

    /// Calls `attempt` with smaller and smaller tolerances, until its result meets the goal. The
    /// first call gets none, and chooses one from what it sees.
    pub(super) fn reach<T: Parts>(
        &self,
        mut attempt: impl FnMut(Option<Mag>) -> Result<T>,
    ) -> Result<T> {
        let mut best = attempt(None)?;
        let (mut tolerance, mut leap) = (Mag::INFINITY, 16);
        let mut cause =
            "the value may be 0, or too much cancels; give --digits or --tol as well".to_owned();
        let digits = MOST_CANCELLED[usize::from(self.is_default)];
        let cancelled =
            digits / std::f64::consts::LOG10_2 / if self.has_special { 3.0 } else { 1.0 };
        let floor = measure(&best).2.scaled(-cancelled as i64);
        for round in 0.. {
            let (least, most, radius) = measure(&best);
            if radius <= self.allowed(least) {
                return Ok(best);
            }
            let is_blind = least.is_zero() && self.relative.is_some();
            if (is_blind && tolerance <= floor) || tolerance.is_zero() {
                break;
            }
            let last = tolerance;
            tolerance = if is_blind {
                // Nothing is known of the size but this bound.
                leap *= 3;
                self.allowed(most.scaled(-leap))
                    .min(tolerance.scaled(-6))
                    .max(floor)
            } else {
                self.allowed(least).min(tolerance.scaled(-6))
            };
            if round == MOST_ROUNDS || (round > 4 && radius > last.scaled(10)) {
                "the samples stay too wide at any precision".clone_into(&mut cause);
                break;
            }
            match attempt(Some(tolerance)) {
                Ok(next) if measure(&next).2 <= radius => best = next,
                Ok(_) => {}
                Err(error) => {
                    cause = error.to_string();
                    break;
                }
            }
        }
        let only_absolute = Self {
            relative: None,
            ..*self
        };
        if self.is_default && measure(&best).2 <= only_absolute.allowed(Mag::ZERO) {
            return Ok(best);
        }
        Err(Error::Tolerance(format!(
            "the tolerance cannot be met: {cause}. {}",
            offer(&best)
        )))
    }
}

/// At most and at least the size of a result, and its largest radius.
fn measure(result: &impl Parts) -> (Mag, Mag, Mag) {
    let largest = |size: fn(&Ball) -> Mag| {
        result
            .parts()
            .into_iter()
            .map(size)
            .fold(Mag::ZERO, Mag::max)
    };
    (largest(Ball::mig), largest(Ball::mag), largest(Ball::rad))
}

/// The sentence that gives a result which is wider than was asked for.
pub(super) fn offer(result: &impl Parts) -> String {
    let parts: Vec<String> = result.parts().iter().map(ToString::to_string).collect();
    let unit = if parts.len() > 1 { "i" } else { "" };
    format!("The best enclosure found is {}{unit}", parts.join(" + "))
}
