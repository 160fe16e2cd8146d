//! A set of pairs of slots.

use crate::base::exact::position;

/// One flag for each place of the lower triangle. The default is the empty set, of any size.
#[derive(Default)]
pub(crate) struct Pairs(Vec<bool>);

impl Pairs {
    pub(crate) fn contains(&self, i: usize, j: usize) -> bool {
        self.0.get(position(i, j)) == Some(&true)
    }

    /// The pairs among the ascending `slots`, by their positions in that list.
    pub(crate) fn restricted(&self, slots: &[usize]) -> Self {
        let mut flags = Vec::with_capacity(position(slots.len(), 0));
        for (a, &i) in slots.iter().enumerate() {
            let row = self.0.get(position(i, 0)..).unwrap_or_default();
            flags.extend(slots[..=a].iter().map(|&j| row.get(j) == Some(&true)));
        }
        Self(flags)
    }

    /// The set must come from [`Self::restricted`].
    pub(crate) fn insert(&mut self, i: usize, j: usize) {
        self.0[position(i, j)] = true;
    }

    /// The flags of (i, 0) to (i, i), in such a set.
    pub(super) fn row(&self, i: usize) -> &[bool] {
        &self.0[position(i, 0)..][..=i]
    }
}
