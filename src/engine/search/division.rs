//! How the members of a team, threads or workers, divide one search.
//!
//! Each walks the same top of the tree, planned without regard to anything that it has learnt on the way.
//! The subtrees below are numbered in that walk, and each number goes to exactly one of them.
//!
//! A cluster has so many shares that the top would be much of their work. So its highest branches are dealt out to a
//! few groups, and a share walks only below those of its own. A share's index and the numbers of its subtrees all
//! leave the group's number as their remainder.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::monitor::Share;

/// About how many subtrees there are for each member.
const SUBTREES_EACH: u64 = 256;
/// The same for a cluster's shares, of which each worker has several.
const SUBTREES_EACH_SHARE: u64 = 16;
/// A cluster has this many shares for each thread, so even one group can keep all threads busy.
const MOST_GROUPS: u64 = 8;
const LEAST_SHARES_A_GROUP: u64 = 4;
/// Each group gets at least about so many branches, which evens out their sizes.
const BRANCHES_EACH_GROUP: u64 = 8;
/// The multiplier of the 64-bit Fowler–Noll–Vo hash.
const DIGEST_PRIME: u64 = 0x100_0000_01b3;

pub(crate) struct Division {
    /// Whether the top of the tree is planned with strict bounds.
    pub(crate) strict: bool,
    /// The top ends where the width of a [`Place`] reaches this.
    subtrees: u64,
    /// It divides the number of shares.
    groups: u64,
    /// The fixed part of a worker that shares no memory with the others.
    share: Share,
    /// The first subtree that no thread has come to, if threads compete for them.
    next_subtree: Option<AtomicU64>,
}

impl Division {
    /// `None` if there is only one member.
    pub(crate) fn new(strict: bool, share: Share, threads: usize) -> Option<Self> {
        let members = share.count * threads as u64;
        (members > 1).then(|| Self {
            strict,
            subtrees: SUBTREES_EACH.saturating_mul(members),
            groups: 1,
            share,
            next_subtree: Some(AtomicU64::new(0)),
        })
    }

    /// For one of a cluster's `count` shares, or with no `index` for its lead, which walks the top of every group and
    /// takes no subtree.
    pub(crate) fn of_cluster(strict: bool, index: Option<u64>, count: u64) -> Self {
        let index = index.unwrap_or(count);
        let mut choices = (1..=MOST_GROUPS.min(count / LEAST_SHARES_A_GROUP)).rev();
        Self {
            strict,
            subtrees: SUBTREES_EACH_SHARE.saturating_mul(count),
            groups: choices
                .find(|&groups| count.is_multiple_of(groups))
                .unwrap_or(1),
            share: Share { index, count },
            next_subtree: None,
        }
    }

    fn walks(&self, group: u64) -> bool {
        self.share.index == self.share.count || self.share.index % self.groups == group
    }

    /// Is this subtree the caller's? Each thread must ask for 0, 1, 2, … in turn.
    fn claim(&self, subtree: u64) -> bool {
        let is_first = self.next_subtree.as_ref().is_none_or(|next| {
            next.compare_exchange(subtree, subtree + 1, Relaxed, Relaxed)
                .is_ok()
        });
        is_first && subtree % self.share.count == self.share.index
    }
}

/// Where a node lies in the top.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The product of the numbers of branches above.
    width: u64,
    /// The highest nodes belong to every group.
    group: Option<u64>,
}

impl Place {
    pub(super) const ROOT: Self = Self {
        width: 1,
        group: None,
    };
}

/// Where a branch of the top leads.
pub(super) enum Branch {
    Top(Place),
    Subtree { number: u64, is_claimed: bool },
    OtherGroup,
}

/// One member's walk through the top.
pub(crate) struct Top<'a> {
    division: &'a Division,
    /// The branches that have been dealt to the groups.
    dealt: u64,
    groups: [Group; MOST_GROUPS as usize],
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// How many have been numbered.
    subtrees: u64,
    /// A hash of every plan in its top so far.
    digest: u64,
}

impl<'a> Top<'a> {
    pub(super) fn new(division: &'a Division) -> Self {
        Self {
            division,
            dealt: 0,
            groups: Default::default(),
        }
    }

    pub(super) fn is_strict(&self) -> bool {
        self.division.strict
    }

    /// Takes the next of the `planned` branches of the node at `parent`.
    pub(super) fn branch(&mut self, parent: Place, planned: usize) -> Branch {
        let Division {
            groups, subtrees, ..
        } = *self.division;
        let width = parent.width * planned.max(2) as u64;
        let group = parent.group.or_else(|| {
            (width >= BRANCHES_EACH_GROUP * groups).then(|| {
                self.dealt += 1;
                self.dealt % groups
            })
        });
        match group {
            Some(group) if !self.division.walks(group) => Branch::OtherGroup,
            Some(group) if width >= subtrees => {
                let numbered = &mut self.groups[group as usize].subtrees;
                let number = *numbered * groups + group;
                *numbered += 1;
                Branch::Subtree {
                    number,
                    is_claimed: self.division.claim(number),
                }
            }
            _ => Branch::Top(Place { width, group }),
        }
    }

    /// Adds the `words` that describe a plan to the digest.
    pub(super) fn note_plan(&mut self, place: Place, words: impl Iterator<Item = usize>) {
        let groups = match place.group {
            Some(group) => &mut self.groups[group as usize..][..1],
            None => &mut self.groups[..],
        };
        for word in words {
            for Group { digest, .. } in groups.iter_mut() {
                *digest = (*digest ^ word as u64).wrapping_mul(DIGEST_PRIME);
            }
        }
    }

    /// Members that end with the same digest for a share have numbered the same subtrees in its group.
    pub(crate) fn digest(&self, share: u64) -> u64 {
        self.groups[(share % self.division.groups) as usize].digest
    }
}
