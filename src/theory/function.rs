//! What can be approximated or integrated.

use super::hypotheses::Hypotheses;
use super::map::Map;
use crate::arith::Ball;
use crate::error::Cause;
use crate::formula::Formula;

/// A function on an interval that can enclose its own values.
///
/// A [`Formula`] is one, and so is a closure `|t: &Ball| -> Ball`, or one that returns a `Result`.
/// It is called from several threads, about once a node: again only if its answer was too wide.
pub trait Function: Sync {
    /// Encloses f on `t`, working at about the precision of `t`.
    ///
    /// # Errors
    /// Whatever keeps the function from giving a value. It ends the build.
    fn sample(&self, t: &Ball) -> Result<Ball, Box<dyn std::error::Error + Send + Sync>>;

    /// The same function as a formula, which lets the prover and the sharp bound look into it.
    fn formula(&self) -> Option<&Formula> {
        None
    }

    /// Constants that come with the function. They serve where the interval is theirs.
    fn known_hypotheses(&self, _map: Map) -> Option<Hypotheses> {
        None
    }
}

/// What a closure may return.
pub trait Sampled {
    fn into_result(self) -> Result<Ball, Cause>;
}

impl Sampled for Ball {
    fn into_result(self) -> Result<Ball, Cause> {
        Ok(self)
    }
}

impl<E: Into<Cause>> Sampled for Result<Ball, E> {
    fn into_result(self) -> Result<Ball, Cause> {
        self.map_err(Into::into)
    }
}

impl<F: Fn(&Ball) -> R + Sync, R: Sampled> Function for F {
    fn sample(&self, t: &Ball) -> Result<Ball, Cause> {
        self(t).into_result()
    }
}

impl Function for Formula {
    fn sample(&self, t: &Ball) -> Result<Ball, Cause> {
        Ok(self.expr().at(t)?)
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }
}
