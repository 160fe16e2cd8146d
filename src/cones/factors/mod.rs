//! Factorizations A = BBᵀ with B ≥ 0, which the jobs `factor`, `separate` and `project` share.
//!
//! The searches work in floating point, and only ever propose. [`rotation`] and [`reflection`] find B from a square
//! root of A, and [`newton`] improves a given B. [`undershoot`] leaves a remainder that is factored by rule, and
//! [`columns`] builds the B for which BBᵀ is nearest to A.
//! What they find becomes exact as [`terms`] or as a [`cut`].

pub(crate) mod columns;
pub(crate) mod context;
pub(crate) mod cut;
mod floats;
pub(crate) mod newton;
pub(crate) mod reflection;
pub(crate) mod rotation;
pub(crate) mod terms;
pub(crate) mod trace;
pub(crate) mod undershoot;
pub(crate) mod violators;

pub(crate) use floats::{SOLVED, excess, keep_clique, residual, tidy};
