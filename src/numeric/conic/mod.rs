//! Linear, second-order and semidefinite programs in floating point. No other module names a solver.
//!
//! Build a [`Model`], then call [`Model::solve`] (interior point, with duals),
//! [`Model::solve_by`] (which may take a first-order method, for large models of moments) or
//! [`Model::solve_simplex`] (linear models; a vertex).
//! A solver's objective value is an estimate. Only [`Model::safe_bound`] is a bound.

mod acceleration;
pub(crate) mod dnn;
mod expression;
mod interior_point;
mod model;
mod safe_bound;
mod simplex;
mod solution;
mod solver;
mod splitting;
pub(crate) use solver::Solver;
#[cfg(test)]
mod tests;

pub(crate) use expression::{Expression, MatrixExpression, Variable};
pub(crate) use model::{Constraint, Model};
pub(crate) use simplex::NoVertex;
pub(crate) use solution::{Outcome, Solution};
