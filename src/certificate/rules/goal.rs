//! A goal, and the steps that take it apart.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::certificate::failure::{Failure, require};
use crate::certificate::numbers::{Frame, Pairs};
use crate::certificate::step::Index;
use crate::{Limit, Monitor};

/// The statement that no critical set consists of the chosen indices and some pairwise allowed candidates.
///
/// Everything is addressed by the frame's slots. Goals share what they do not change.
#[derive(Clone)]
pub(crate) struct Goal<'a> {
    pub(super) frame: Arc<Frame<'a>>,
    /// The index in each slot, ascending.
    pub(super) indices: Arc<[Index]>,
    /// The slots that are still candidates, ascending.
    pub(super) candidates: Vec<usize>,
    /// The index of each row of T.
    pub(super) chosen: Vec<Index>,
    pub(super) excluded: Arc<Pairs>,
    /// Is a zero of the form bad too?
    pub(super) strict: bool,
    /// Has `search` run? Then the diagonal is positive and each allowed pair is definite.
    pub(super) searching: bool,
}

impl<'a> Goal<'a> {
    pub(crate) fn new(frame: Frame<'a>, order: usize, strict: bool) -> Self {
        Self {
            frame: Arc::new(frame),
            indices: (0..order).map(Index).collect(),
            candidates: (0..order).collect(),
            chosen: Vec::new(),
            excluded: Arc::default(),
            strict,
            searching: false,
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.candidates.is_empty()
    }

    /// The goal with these of the slots as candidates, whose numbers are in `frame`, and with no chosen index.
    pub(super) fn moved(&self, slots: &[usize], frame: Frame<'a>) -> Self {
        Self {
            frame: Arc::new(frame),
            indices: slots.iter().map(|&slot| self.indices[slot]).collect(),
            candidates: (0..slots.len()).collect(),
            chosen: Vec::new(),
            excluded: Arc::new(self.excluded.restricted(slots)),
            strict: self.strict,
            searching: false,
        }
    }

    /// Where an index stands among the candidates.
    pub(super) fn place(&self, index: Index) -> Result<usize, Failure> {
        self.candidates
            .binary_search_by_key(&index, |&slot| self.indices[slot])
            .map_err(|_| Failure::Invalid(format!("{index} is not a candidate")))
    }

    /// Removes a candidate and returns its slot.
    pub(crate) fn take(&mut self, index: Index) -> Result<usize, Failure> {
        Ok(self.candidates.remove(self.place(index)?))
    }

    /// Removes candidates and returns their slots, ascending.
    pub(super) fn take_all(&mut self, indices: &[Index]) -> Result<Vec<usize>, Failure> {
        let mut slots = indices
            .iter()
            .map(|&index| self.take(index))
            .collect::<Result<Vec<_>, _>>()?;
        slots.sort_unstable();
        Ok(slots)
    }

    pub(super) fn is_negative_pair(
        &self,
        i: usize,
        j: usize,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        Ok(!self.excluded.contains(i, j) && self.frame.sign(i, j, monitor)?.is_lt())
    }

    fn has_negative_pair(&self, i: usize, monitor: &mut Monitor) -> Result<bool, Limit> {
        any(&self.candidates, |j| self.is_negative_pair(i, j, monitor))
    }

    pub(crate) fn drop_nonnegative(
        &mut self,
        indices: &[Index],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let least = if self.strict {
            Ordering::Greater
        } else {
            Ordering::Equal
        };
        for &index in indices {
            let i = self.take(index)?;
            require!(
                self.frame.sign(i, i, monitor)? >= least,
                "the diagonal entry of {index} is not positive"
            );
            require!(
                !self.has_negative_pair(i, monitor)?,
                "{index} has a negative entry"
            );
        }
        Ok(())
    }

    pub(crate) fn split(
        &mut self,
        indices: &[Index],
        monitor: &mut Monitor,
    ) -> Result<Self, Failure> {
        let candidates = self.take_all(indices)?;
        require!(
            !any(&candidates, |i| self.has_negative_pair(i, monitor))?,
            "a negative entry joins the two parts"
        );
        Ok(Self {
            candidates,
            ..self.clone()
        })
    }

    pub(crate) fn branch(&mut self, index: Index, monitor: &mut Monitor) -> Result<Self, Failure> {
        require!(self.searching, "a branch comes before the search");
        let pivot = self.take(index)?;
        let mut slots = self.candidates.clone();
        slots.retain(|&j| !self.excluded.contains(pivot, j));
        let frame = self
            .frame
            .branch(pivot, slots.clone(), &self.excluded, monitor)?;
        let mut child = self.moved(&slots, frame);
        child.chosen = [&self.chosen[..], &[index]].concat();
        // Each pair with the pivot was definite, so the new diagonal is positive.
        child.exclude_indefinite_pairs(monitor)?;
        Ok(child)
    }

    /// Removes each candidate and excludes each pair on which S is not definite.
    pub(crate) fn search(&mut self, monitor: &mut Monitor) -> Result<(), Failure> {
        if self.searching {
            return Ok(());
        }
        // No index is chosen here, so T cannot rule anything out.
        for i in self.candidates.clone() {
            if self.frame.sign(i, i, monitor)?.is_le() {
                let index = self.indices[i];
                require!(
                    !self.strict,
                    "the form is not positive at a nonnegative vector through {index}"
                );
                require!(
                    !self.has_negative_pair(i, monitor)?,
                    "the form is negative at a nonnegative vector through {index}"
                );
                self.take(index)?;
            }
        }
        let frame = self
            .frame
            .restricted(&self.candidates, monitor)?
            .enclosed(monitor)?;
        *self = self.moved(&self.candidates, frame);
        self.exclude_indefinite_pairs(monitor)
    }

    /// For a goal that has just been moved.
    fn exclude_indefinite_pairs(&mut self, monitor: &mut Monitor) -> Result<(), Failure> {
        for (count, (i, j)) in self
            .frame
            .doubtful_pairs(&self.excluded)
            .into_iter()
            .enumerate()
        {
            if self.frame.compare_pair(i, j, (1, 1), monitor)?.is_ge() {
                if self.frame.sign(i, j, monitor)?.is_lt() {
                    self.rule_out(i, j, monitor)?;
                }
                Arc::get_mut(&mut self.excluded)
                    .expect("a moved goal has its own")
                    .insert(i, j);
            }
            if count % 256 == 255 {
                monitor.poll()?;
            }
        }
        self.searching = true;
        Ok(())
    }

    /// Shows that no critical set holds i and j, by z = −S_ij e_i + S_ii e_j. The cheapest reason comes first.
    fn rule_out(&self, i: usize, j: usize, monitor: &mut Monitor) -> Result<(), Failure> {
        if self.frame.is_surely_mixed((i, j), self.chosen.len()) {
            return Ok(());
        }
        let descends = |k: usize| {
            let is_allowed = !self.excluded.contains(i, k) && !self.excluded.contains(j, k);
            Ok(is_allowed && self.frame.descends((i, j), k, monitor)?)
        };
        if !self.strict && !any(&self.candidates, descends)? {
            return Ok(());
        }
        let (sign, index) = (
            if self.strict {
                "not positive"
            } else {
                "negative"
            },
            self.indices[i],
        );
        require!(
            self.frame.is_mixed((i, j), monitor)?,
            "the form is {sign} at a nonnegative vector through {index}"
        );
        Ok(())
    }
}

/// Does a test that may meet a limit hold for one of the slots?
pub(super) fn any(
    slots: &[usize],
    mut test: impl FnMut(usize) -> Result<bool, Limit>,
) -> Result<bool, Limit> {
    for &slot in slots {
        if test(slot)? {
            return Ok(true);
        }
    }
    Ok(false)
}
