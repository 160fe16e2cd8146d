//! Exact numbers and symmetric matrices.

mod matrix;
mod rational;
pub(crate) mod rounding;

pub(crate) use matrix::MAX_ORDER;
pub use matrix::Matrix;
pub use rational::Rational;
