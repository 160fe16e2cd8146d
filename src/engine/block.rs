//! A matrix that cannot be taken apart any further.

use super::scaled::Scaled;
use crate::Matrix;
use crate::certificate::Index;

/// Its diagonal is positive, and its negative entries connect all its indices.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) matrix: &'a Matrix,
    pub(super) scaled: &'a Scaled,
    /// The names of its indices in the certificate, ascending.
    pub(super) labels: &'a [Index],
}
