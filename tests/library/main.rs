//! Tests of the library through its public interface.

mod antiderivatives;
mod approximant;
mod batch;
mod corpus;
mod decimals;
mod enclosures;
mod formulas;
mod harness;
mod harness_codes;
mod harness_patterns;
mod harness_tables;
mod integrals;
mod maps;
mod pieces;
mod prover;
mod published;
mod reference;
mod released;
mod rows;
mod samples;
mod sharp;
mod special;
mod support;
mod table;
mod theory;
mod transforms;
