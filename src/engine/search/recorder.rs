//! What a search writes down when it is run for a certificate.

use crate::certificate::{Index, Step};

pub(crate) enum Record {
    /// A step, and the number of chosen indices in the goal that it acts on.
    Step(Step, usize),
    /// The branch just recorded opens this subtree of a divided search. Its steps follow only if it was claimed.
    Subtree {
        number: u64,
        depth: usize,
        is_claimed: bool,
    },
}

pub(crate) struct Recorder<'a> {
    /// The certificate's name for each index of the matrix.
    pub(crate) labels: &'a [Index],
    pub(crate) records: Vec<Record>,
}
