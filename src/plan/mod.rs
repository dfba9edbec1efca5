//! What approximation and quadrature share: the settings, and the way from those to a grid.

mod memory;
mod settings;

pub(crate) use memory::Memory;
pub(crate) use settings::{Plan, Settings};
