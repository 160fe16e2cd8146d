//! What a bound finds: candidates that hold no critical set, and the rule that shows it.

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Rule {
    /// This row of T has no positive entry in the set.
    Row(usize),
    /// A colouring that floats cannot tell from a tie.
    Colouring,
    #[default]
    Eliminate,
    Definite,
}

/// A set of slots that holds no critical set, in classes that are pairwise excluded.
#[derive(Default)]
pub(crate) struct SafeSet {
    pub(crate) rule: Rule,
    pub(crate) members: Vec<usize>,
    pub(crate) class_ends: Vec<usize>,
}

impl SafeSet {
    #[inline(always)]
    pub(crate) fn clear(&mut self, rule: Rule) {
        self.rule = rule;
        self.members.clear();
        self.class_ends.clear();
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = &[usize]> {
        let starts = [0].into_iter().chain(self.class_ends.iter().copied());
        starts
            .zip(&self.class_ends)
            .map(|(start, &end)| &self.members[start..end])
    }
}
