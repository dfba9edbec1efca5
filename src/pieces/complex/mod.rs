//! A formula off the real axis: proofs that it is analytic on a box, and its continuation from box
//! to box. `docs/proofs/continuation.md` derives the rules.

mod cover;
mod patch;
mod program;
mod ring;
mod sheets;
#[cfg(test)]
mod tests;

pub(super) use cover::{Frame, Leaf, Rect};
pub(super) use program::{Program, Registers};
pub(super) use sheets::Sheets;
