//! Numbers and matrices that are given by formulas.

mod expression;
mod json;
mod matrix;
mod univariate;

pub(crate) use expression::{Expression, Function, MAX_BITS, MAX_HEIGHT, Need, too_large};
pub use matrix::SymbolicMatrix;
pub(crate) use matrix::{MAX_SYMBOLIC_ORDER, Parameter, Requirement};
pub(crate) use univariate::{MAX_ROOT_DEGREE, Root, Univariate};
