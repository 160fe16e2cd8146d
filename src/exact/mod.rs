//! Exact numbers and symmetric matrices.

pub(crate) mod echelon;
mod matrix;
mod rational;
pub(crate) mod rounding;
pub(crate) mod semidefinite;

pub(crate) use matrix::MAX_ORDER;
pub use matrix::Matrix;
pub use rational::Rational;
