//! Factorizations A = BBᵀ with B ≥ 0, which the jobs `factor`, `separate` and `project` share.
//!
//! Three searches work in floating point, and only ever propose: [`rotation`] finds B from a square root of A,
//! [`newton`] improves a given B, and [`columns`] builds the B for which BBᵀ is nearest to A.
//! What they find becomes exact as [`terms`] or as a [`cut`].

pub(crate) mod columns;
pub(crate) mod context;
pub(crate) mod cut;
mod floats;
pub(crate) mod newton;
pub(crate) mod rotation;
pub(crate) mod terms;
pub(crate) mod trace;
pub(crate) mod violators;

pub(crate) use floats::{SOLVED, excess, keep_clique, residual, tidy};
