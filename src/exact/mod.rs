//! Exact numbers and symmetric matrices.

pub(crate) mod echelon;
mod json;
mod matrix;
mod rational;
pub(crate) mod rounding;
pub(crate) mod semidefinite;

pub use matrix::Matrix;
pub(crate) use matrix::{MAX_ORDER, position, triangle};
pub use rational::Rational;
