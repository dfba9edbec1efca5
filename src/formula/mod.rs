//! Formulas in `t`: their syntax, and their values over any enclosure type.

mod lexer;
mod names;
mod parser;
mod syntax;

pub use syntax::SyntaxError;
