//! Tests of the built command, end to end.

mod check;
mod check_run;
mod converge;
mod eval;
mod files;
mod habits;
mod integrals;
mod manual;
mod maps;
mod pictures;
mod pieces;
mod prove;
mod released;
mod samples;
mod support;
