//! Steps that replace a matrix by a smaller or an easier one.

pub(super) mod free;
pub(super) mod merge;
pub(super) mod precise_squares;
pub(super) mod squares;

use crate::Matrix;
use crate::certificate::{Index, Step};

/// A step, and the matrix that it leaves to be proved, up to a positive factor.
pub(crate) struct Reduction {
    pub(crate) step: Step,
    pub(crate) matrix: Matrix,
    pub(crate) labels: Vec<Index>,
    /// About the nanoseconds that it took.
    pub(crate) work: u64,
}
