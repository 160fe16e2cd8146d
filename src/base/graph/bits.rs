//! Sets of indices as slices of words, so that many sets can share one allocation.

#[inline(always)]
pub(crate) fn words_for(size: usize) -> usize {
    size.div_ceil(64)
}

/// Makes `set` hold every index below `size`.
#[inline(always)]
pub(crate) fn fill(set: &mut Vec<u64>, size: usize) {
    set.clear();
    set.resize(size / 64, u64::MAX);
    if !size.is_multiple_of(64) {
        set.push((1 << (size % 64)) - 1);
    }
}

#[inline(always)]
pub(crate) fn insert(set: &mut [u64], index: usize) {
    set[index / 64] |= 1 << (index % 64);
}

#[inline(always)]
pub(crate) fn remove(set: &mut [u64], index: usize) {
    set[index / 64] &= !(1 << (index % 64));
}

#[inline(always)]
pub(crate) fn contains(set: &[u64], index: usize) -> bool {
    set[index / 64] >> (index % 64) & 1 == 1
}

#[inline(always)]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub(crate) fn count_common(one: &[u64], other: &[u64]) -> usize {
    one.iter()
        .zip(other)
        .map(|(one, other)| (one & other).count_ones() as usize)
        .sum()
}

#[inline(always)]
pub(crate) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter()
        .zip(whole)
        .all(|(part, whole)| part & !whole == 0)
}

#[inline(always)]
pub(crate) fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut()
        .zip(other)
        .for_each(|(word, other)| *word &= !other);
}

#[inline(always)]
pub(crate) fn first(set: &[u64]) -> Option<usize> {
    members(set).next()
}

/// The members in ascending order.
#[inline(always)]
pub(crate) fn members(set: &[u64]) -> Members<impl Iterator<Item = u64>> {
    Members::new(set.iter().copied())
}

/// The members of both sets, in ascending order.
#[inline(always)]
pub(crate) fn common(one: &[u64], other: &[u64]) -> Members<impl Iterator<Item = u64>> {
    Members::new(one.iter().zip(other).map(|(one, other)| one & other))
}

/// The positions of the set bits in a sequence of words.
pub(crate) struct Members<Words> {
    words: Words,
    word: u64,
    end: usize,
}

impl<Words> Members<Words> {
    #[inline(always)]
    pub(crate) fn new(words: Words) -> Self {
        Self {
            words,
            word: 0,
            end: 0,
        }
    }
}

impl<Words: Iterator<Item = u64>> Iterator for Members<Words> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = self.words.next()?;
            self.end += 64;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.end - 64 + bit)
    }
}
