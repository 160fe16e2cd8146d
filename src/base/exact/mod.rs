//! Exact numbers and symmetric matrices.

pub(crate) mod congruence;
mod dot;
pub(crate) mod echelon;
pub(crate) mod extreme_rays;
pub(crate) mod inertia;
pub(crate) mod integers;
mod json;
pub(crate) mod least;
pub(crate) mod lifting;
mod matrix;
pub(crate) mod modular;
mod outer_sum;
mod rational;
pub(crate) mod rounding;
pub(crate) mod semidefinite;

pub(crate) use dot::dot;
pub use matrix::Matrix;
pub(crate) use matrix::{MAX_ORDER, position, triangle};
pub(crate) use outer_sum::outer_sum;
pub use rational::Rational;
