//! Simplicial partitions of the standard simplex, and the polyhedral cones that they give.
//!
//! A [`Partition`] bisects an edge in every cell at once and stores only its graph.
//! A [`Cell`] is one simplex with a quadratic form on it, for methods that treat cells one by one.
//!
//! S. Bundfuss and M. Dür, "An adaptive linear approximation algorithm for copositive programs", SIAM Journal on
//! Optimization 20 (2009), 30–53.

mod bounds;
mod cell;
mod cones;
mod point;
mod skeleton;
mod trace;

pub use bounds::Rounding;
pub(crate) use bounds::{Goal, needs_safeguard, relative_gap};
pub(crate) use cell::Cell;
pub(crate) use point::Point;
pub(crate) use skeleton::{Edge, Partition};
pub(crate) use trace::{Bisection, CellState, CellStep, Choice, Refinement};
pub(crate) use trace::{MAX_STEPS, MAX_TRACED_ORDER};
