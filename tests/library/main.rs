//! Tests of the library through its public interface.

mod decimals;
mod enclosures;
mod rows;
mod support;
