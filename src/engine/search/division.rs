//! How the members of a team, threads or workers, divide one search.
//!
//! Each walks the same top of the tree, planned without regard to anything that it has learnt on the way.
//! The subtrees below are numbered in that walk, and each number goes to exactly one of them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::monitor::Share;

/// About how many subtrees there are for each member.
const SUBTREES_EACH: u64 = 256;
/// A cluster has many shares and each walks the whole top, so there the top must stay smaller.
const SUBTREES_EACH_SHARE: u64 = 16;

pub(crate) struct Division {
    /// Whether the top of the tree is planned with strict bounds.
    pub(crate) strict: bool,
    /// The top ends where the product of the numbers of branches along a path reaches this.
    pub(crate) subtrees: u64,
    /// Whether the members are a cluster's shares.
    pub(crate) is_clustered: bool,
    /// The fixed part of a worker that shares no memory with the others.
    share: Share,
    next_subtree: AtomicU64,
}

impl Division {
    /// `None` if there is only one member.
    pub(crate) fn new(strict: bool, share: Share, threads: usize) -> Option<Self> {
        let members = share.count * threads as u64;
        (members > 1).then(|| Self {
            strict,
            subtrees: SUBTREES_EACH.saturating_mul(members),
            is_clustered: false,
            share,
            next_subtree: AtomicU64::new(0),
        })
    }

    /// For one of a cluster's `count` shares, or with no `index` for its lead, which takes no subtree.
    pub(crate) fn of_cluster(strict: bool, index: Option<u64>, count: u64) -> Self {
        let index = index.unwrap_or(count);
        Self {
            strict,
            subtrees: SUBTREES_EACH_SHARE.saturating_mul(count),
            is_clustered: true,
            share: Share { index, count },
            next_subtree: AtomicU64::new(0),
        }
    }

    /// Is this subtree the caller's? Each member must ask for 0, 1, 2, … in turn.
    pub(crate) fn claim(&self, subtree: u64) -> bool {
        let first = self
            .next_subtree
            .compare_exchange(subtree, subtree + 1, Relaxed, Relaxed)
            .is_ok();
        first && subtree % self.share.count == self.share.index
    }
}
