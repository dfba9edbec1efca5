//! Tests of the prover against an evaluator that shares no arithmetic with it.

mod attempt;
mod budget;
mod cells;
mod maps;
pub(crate) mod path;
mod quotient;
mod random;
