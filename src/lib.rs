//! Verified numerics on (0, ∞).

mod approx;
mod arith;
mod error;
mod formula;
pub mod harness;
mod paper;
mod prove;
mod quad;
pub mod rows;
mod theory;

/// The release of rug whose types appear in this crate's interface.
pub use rug;

pub use approx::{Approximant, Builder, Point, SampleRadii, Samples, Table, Value};
pub use arith::{Ball, Enclosure, Interval, Real, decimal};
pub use error::{Error, ErrorKind, Result};
pub use formula::{Formula, SyntaxError, ToReal};
pub use paper::Example;
pub use prove::Prover;
pub use quad::{Integral, Laplace, Quadrature};
pub use theory::{Bound, Ends, Function, Grid, Hypotheses, Map, Status};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
