//! Is xᵀAx ≥ 0 for every x ≥ 0? Orthant answers exactly, with a proof that anyone can check.

mod exact;
mod monitor;
mod partition;

mod conic;

mod error;

pub use error::{Error, Place};
pub use exact::{Matrix, Rational};
pub use monitor::{Limit, Monitor, Progress};
pub use partition::{Bisection, CellState, CellStep, Choice, Refinement, Rounding};
