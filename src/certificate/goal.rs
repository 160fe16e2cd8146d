//! A goal, and the rules that narrow it. The letters are those of docs/certificates.md.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::failure::{Failure, require};
use super::step::Index;
use crate::base::exact::integers::{bytes, check_bytes};
use crate::base::exact::position;
use crate::{Graph, Limit, Matrix, Monitor};

/// The statement that no critical set consists of the chosen indices and some pairwise allowed candidates.
///
/// Everything is addressed by slots, which are positions in `indices`.
pub(super) struct Goal {
    /// The index in each slot, ascending.
    pub(super) indices: Vec<Index>,
    /// The slots that are still candidates, ascending.
    pub(super) candidates: Vec<usize>,
    /// The lower triangle of S times `determinant` times `unit`.
    pub(super) schur: Vec<IBig>,
    /// Each chosen index, with its row of T times `determinant`.
    pub(super) chosen: Vec<(Index, Vec<IBig>)>,
    /// The last pivot, which divides the next update (Bareiss).
    pub(super) determinant: IBig,
    /// The common denominator of the matrix at the start.
    pub(super) unit: IBig,
    pub(super) excluded: Graph,
    /// Is a zero of the form bad too?
    pub(super) strict: bool,
    /// Has `search` run? Then the diagonal is positive and each allowed pair is definite.
    pub(super) searching: bool,
    /// The memory that its numbers take.
    pub(super) bytes: usize,
}

impl Goal {
    pub(super) fn new(
        matrix: &Matrix,
        strict: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Limit> {
        let (order, (schur, unit)) = (matrix.order(), matrix.to_integers(monitor)?);
        let goal = Self {
            indices: (0..order).map(Index).collect(),
            candidates: (0..order).collect(),
            schur,
            chosen: Vec::new(),
            determinant: IBig::ONE,
            unit,
            excluded: Graph::new(order),
            strict,
            searching: false,
            bytes: 0,
        };
        Ok(goal.measured())
    }

    fn measured(mut self) -> Self {
        self.measure();
        self
    }

    pub(super) fn measure(&mut self) {
        let lifts = self.chosen.iter().flat_map(|(_, row)| row);
        self.bytes = bytes(
            self.schur
                .iter()
                .chain(lifts)
                .chain([&self.unit, &self.determinant]),
        );
    }

    pub(super) fn entry(&self, i: usize, j: usize) -> &IBig {
        &self.schur[position(i, j)]
    }

    pub(super) fn is_negative_pair(&self, i: usize, j: usize) -> bool {
        !self.excluded.has_edge(i, j) && *self.entry(i, j) < IBig::ZERO
    }

    pub(super) fn slot(&self, index: Index) -> Result<usize, Failure> {
        let found = self
            .candidates
            .binary_search_by_key(&index, |&slot| self.indices[slot]);
        found
            .map(|at| self.candidates[at])
            .map_err(|_| Failure::Invalid(format!("{index} is not a candidate")))
    }

    /// Removes a candidate and returns its slot.
    pub(super) fn take(&mut self, index: Index) -> Result<usize, Failure> {
        let slot = self.slot(index)?;
        self.candidates.retain(|&other| other != slot);
        Ok(slot)
    }

    /// The same goal, with only these slots.
    fn restricted(&self, slots: &[usize]) -> Self {
        let lower = slots
            .iter()
            .enumerate()
            .flat_map(|(a, &i)| slots[..=a].iter().map(move |&j| (i, j)));
        let pick = |row: &[IBig]| slots.iter().map(|&j| row[j].clone()).collect();
        Self {
            indices: slots.iter().map(|&slot| self.indices[slot]).collect(),
            candidates: (0..slots.len()).collect(),
            schur: lower.map(|(i, j)| self.entry(i, j).clone()).collect(),
            chosen: self
                .chosen
                .iter()
                .map(|(index, row)| (*index, pick(row)))
                .collect(),
            determinant: self.determinant.clone(),
            unit: self.unit.clone(),
            excluded: Graph::from_fn(slots.len(), |a, b| {
                self.excluded.has_edge(slots[a], slots[b])
            }),
            strict: self.strict,
            searching: self.searching,
            bytes: 0,
        }
    }

    /// The goal on `slots` in which `pivot` is chosen too.
    pub(super) fn pivoted(
        &self,
        pivot: usize,
        slots: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Failure> {
        let diagonal = self.entry(pivot, pivot);
        require!(
            *diagonal > IBig::ZERO,
            "the pivot {} is not positive",
            self.indices[pivot]
        );
        let mut child = self.restricted(slots);
        let mut held = 0;
        let mut update = |row: &mut [IBig], factor: &IBig| {
            for (entry, &j) in row.iter_mut().zip(slots) {
                *entry = (diagonal * &*entry - factor * self.entry(pivot, j)) / &self.determinant;
            }
            held += bytes(&*row);
            if held > 100_000 {
                check_bytes(held).and_then(|()| monitor.poll())
            } else {
                Ok(())
            }
        };
        for (a, &i) in slots.iter().enumerate() {
            update(
                &mut child.schur[position(a, 0)..][..=a],
                self.entry(pivot, i),
            )?;
        }
        for ((_, row), (_, before)) in child.chosen.iter_mut().zip(&self.chosen) {
            update(row, &before[pivot])?;
        }
        child.chosen.push((
            self.indices[pivot],
            slots.iter().map(|&j| -self.entry(pivot, j)).collect(),
        ));
        child.determinant = diagonal.clone();
        Ok(child.measured())
    }

    pub(super) fn drop_nonnegative(
        &mut self,
        indices: &[Index],
        strict: bool,
    ) -> Result<(), Failure> {
        for &index in indices {
            let i = self.take(index)?;
            let least = IBig::from(strict);
            require!(
                *self.entry(i, i) >= least,
                "the diagonal entry of {index} is not positive"
            );
            require!(
                !self.candidates.iter().any(|&j| self.is_negative_pair(i, j)),
                "{index} has a negative entry"
            );
        }
        Ok(())
    }

    pub(super) fn split(&mut self, indices: &[Index]) -> Result<Self, Failure> {
        let mut part = indices
            .iter()
            .map(|&index| self.take(index))
            .collect::<Result<Vec<_>, _>>()?;
        part.sort_unstable();
        let crosses = |&i: &usize| self.candidates.iter().any(|&j| self.is_negative_pair(i, j));
        require!(
            !part.iter().any(crosses),
            "a negative entry joins the two parts"
        );
        Ok(self.restricted(&part).measured())
    }

    pub(super) fn branch(
        &mut self,
        index: Index,
        strict: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Failure> {
        require!(self.searching, "a branch comes before the search");
        let pivot = self.take(index)?;
        let slots: Vec<usize> = self
            .candidates
            .iter()
            .copied()
            .filter(|&j| !self.excluded.has_edge(pivot, j))
            .collect();
        let mut child = self.pivoted(pivot, &slots, monitor)?;
        child.search(strict, monitor)?;
        Ok(child)
    }

    /// Removes each candidate and excludes each pair on which S is not definite.
    pub(super) fn search(
        &mut self,
        strict: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        self.searching = true;
        for i in self.candidates.clone() {
            if *self.entry(i, i) <= IBig::ZERO {
                self.rule_out(&[(i, IBig::ONE)], strict)?;
                self.take(self.indices[i])?;
            }
        }
        for (a, &i) in self.candidates.iter().enumerate() {
            for &j in &self.candidates[..a] {
                let (entry, diagonal) = (self.entry(i, j), self.entry(i, i));
                if !self.excluded.has_edge(i, j) && entry * entry >= diagonal * self.entry(j, j) {
                    if *entry < IBig::ZERO {
                        self.rule_out(&[(i, -entry), (j, diagonal.clone())], strict)?;
                    }
                    self.excluded.add_edge(i, j);
                }
            }
            if a * self.entry(i, i).bit_len() > 10_000 {
                monitor.poll()?;
            }
        }
        Ok(())
    }

    /// Shows that no critical set holds the support of z > 0, where zᵀSz ≤ 0.
    fn rule_out(&self, z: &[(usize, IBig)], strict: bool) -> Result<(), Failure> {
        let is_negative = |term: &dyn Fn(usize, &IBig) -> IBig| {
            z.iter().map(|(j, z)| term(*j, z)).sum::<IBig>() < IBig::ZERO
        };
        if self
            .chosen
            .iter()
            .any(|(_, row)| is_negative(&|j, z| &row[j] * z))
        {
            return Ok(());
        }
        let index = self.indices[z[0].0];
        require!(
            !strict,
            "the form is not positive at a nonnegative vector through {index}"
        );
        let descends = |&k: &usize| {
            z.iter().all(|&(j, _)| !self.excluded.has_edge(j, k))
                && is_negative(&|j, z| self.entry(j, k) * z)
        };
        require!(
            !self.candidates.iter().any(descends),
            "the form is negative at a nonnegative vector through {index}"
        );
        Ok(())
    }

    pub(super) fn close_by_row(&mut self, index: Index) -> Result<(), Failure> {
        let Some((_, row)) = self.chosen.iter().find(|(chosen, _)| *chosen == index) else {
            return Err(Failure::Invalid(format!("{index} is not chosen")));
        };
        require!(
            self.candidates.iter().all(|&j| row[j] <= IBig::ZERO),
            "row {index} of T has a positive entry"
        );
        self.candidates.clear();
        Ok(())
    }
}
