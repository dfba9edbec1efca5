//! Tests of the parts of a plan, and of random integrals.

mod bounds;
mod random;

use crate::arith::{Ball, Real};

fn real(text: &str) -> Real {
    text.parse().expect(text)
}

/// A closed form, to far more digits than any result here has.
fn exact(text: &str) -> Ball {
    real(text).to_ball(600)
}
