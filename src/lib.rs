//! Verified numerics: intervals that provably hold a formula's integral, its transforms or its
//! values, on any interval and to any number of digits.
//!
//! ```
//! use certsinc::{Approximant, Formula, Integrator, Status};
//!
//! let f = Formula::parse("sqrt(t)*exp(-t)")?;
//!
//! let integral = Integrator::new(&f).over(0, "inf").digits(30).integral()?;
//! assert!(integral.to_string().starts_with("[0.8862269254527580136490837416"));
//!
//! let value = Approximant::builder(&f).digits(30).build()?.eval("1.5")?;
//! assert!(value.to_string().starts_with("[0.2732775192945733589271940069"));
//! assert_eq!(value.status(), Status::Proved);
//! # Ok::<(), certsinc::Error>(())
//! ```
//!
//! | To | Start at |
//! | --- | --- |
//! | Enclose an integral, a Laplace transform or its inverse | [`Integrator`] |
//! | Make a distribution function, or find quantiles | [`Integrator::antiderivative`], [`Integrator::quantiles`] |
//! | Enclose values of a formula or a closure | [`Approximant::builder`] |
//! | Do that in constant time | [`Approximant::table`] |
//! | Work from another program's samples | [`Grid::plan`], then [`Samples`] or [`Approximant::from_samples`] |
//! | Integrate a closure, or on one Sinc grid | [`Quadrature`] |
//! | Prove, refute or assert the theorem's constants | [`Prover`], [`Hypotheses::assert`] |
//! | Check another Sinc code | [`harness::Check`] |
//! | Write a function on enclosures | [`Enclosure`], [`Ball`] |
//!
//! Every rounding error is enclosed. Each result has a [`Status`], which says whether its
//! constants are published, proved, or only asserted. The approximants are the Sinc sums of
//! Okayama, Shintaku and Katsuura (arXiv:1812.11546), under their [`Map`] or another.
//!
//! The default feature `cli` builds the command. A library user can turn it off. The feature
//! `special` builds FLINT, and adds gamma, erf, Bessel and other special functions to formulas.

mod approx;
mod arith;
mod error;
mod formula;
#[cfg(test)]
mod fuzz;
pub mod harness;
mod interrupt;
mod paper;
mod pieces;
mod plan;
mod prove;
mod quad;
pub mod rows;
mod special;
mod tail;
mod theory;

/// The release of rug whose types appear in this crate's interface.
pub use rug;

pub use approx::{Approximant, Builder, Point, SampleRadii, Samples, Table, Value};
pub use arith::{Ball, Enclosure, Interval, Real, decimal};
pub use error::{Error, ErrorKind, Result, SyntaxError};
pub use formula::{Endpoint, Formula, Parameters, ToEndpoint, ToReal};
pub use interrupt::Interrupt;
pub use paper::Example;
pub use pieces::{
    Antiderivative, ComplexPoint, Integrator, Piece, PiecewiseIntegral, Rule, ToComplexPoint,
    Transformed, Values,
};
pub use prove::{Prover, Setup};
pub use quad::{Integral, Laplace, Quadrature};
pub use theory::{Bound, Domain, Ends, Function, Grid, Hypotheses, Map, Status};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
struct Tutorial;
