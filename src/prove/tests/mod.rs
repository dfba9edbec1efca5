//! Tests of the prover against an evaluator that shares no arithmetic with it.

mod attempt;
mod cells;
pub(super) mod path;
mod random;
