//! A matrix that cannot be taken apart any further.

use super::scaled::Scaled;
use super::search::cliques::UniformGraph;
use crate::Matrix;
use crate::certificate::Index;

/// Its diagonal is positive, and its negative entries connect all its indices.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) matrix: &'a Matrix,
    pub(super) scaled: &'a Scaled,
    /// Its allowed pairs, if they all have the same scaled entry.
    pub(super) uniform: Option<&'a UniformGraph>,
    /// The names of its indices in the certificate, ascending.
    pub(super) labels: &'a [Index],
}
