//! Integrals over (0, ∞), and the Laplace transform.

mod laplace;
mod quadrature;
mod rule;

pub use laplace::Laplace;
pub use quadrature::{Integral, Quadrature};
