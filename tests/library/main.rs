//! Tests of the library through its public interface.

mod approximant;
mod batch;
mod decimals;
mod enclosures;
mod formulas;
mod harness;
mod harness_codes;
mod harness_tables;
mod published;
mod reference;
mod rows;
mod samples;
mod support;
mod table;
mod theory;
