//! The rules that replace a goal by the copositivity of another matrix.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::failure::{Failure, require};
use super::goal::Goal;
use super::step::Index;
use crate::base::exact::integers::{bytes, check_bytes};
use crate::base::exact::position;
use crate::{Graph, Monitor, Rational};

impl Goal {
    /// From here on the goal is that S is copositive on the allowed sets, which implies the old one.
    fn forget_chosen(&mut self) {
        self.chosen.clear();
        self.searching = false;
    }

    pub(super) fn keep_core(
        &mut self,
        indices: &[Index],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        let all = self.candidates.clone();
        let mut core = indices
            .iter()
            .map(|&index| self.take(index))
            .collect::<Result<Vec<_>, _>>()?;
        for &i in &all {
            monitor.poll()?;
            let deficit: IBig = all
                .iter()
                .filter(|&&j| j != i)
                .map(|&j| self.entry(i, j).min(&IBig::ZERO).clone())
                .sum();
            if self.entry(i, i) + deficit <= IBig::ZERO {
                let apart = |&j: &usize| {
                    let entry = self.entry(i, j);
                    j != i
                        && *entry > IBig::ZERO
                        && entry * entry >= self.entry(i, i) * self.entry(j, j)
                };
                require!(
                    self.candidates.iter().all(apart),
                    "the core lacks {} or one of its partners",
                    self.indices[i]
                );
            }
        }
        core.sort_unstable();
        self.candidates = core;
        self.forget_chosen();
        Ok(())
    }

    pub(super) fn merge(
        &mut self,
        index: Index,
        into: Index,
        ratio: &Rational,
    ) -> Result<(), Failure> {
        let (i, j) = (self.slot(index)?, self.slot(into)?);
        require!(
            i != j && ratio.is_positive(),
            "a merge needs two indices and a positive ratio"
        );
        let dominates = |&k: &usize| {
            self.entry(i, k) * ratio.denominator() >= self.entry(j, k) * ratio.numerator()
        };
        require!(
            self.candidates.iter().all(dominates),
            "row {index} does not dominate row {into}"
        );
        self.take(index)?;
        self.forget_chosen();
        // Moving weight from i to j can make a support that is not allowed.
        self.excluded = Graph::new(self.indices.len());
        Ok(())
    }

    pub(super) fn free(
        &mut self,
        indices: &[Index],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        self.forget_chosen();
        for &index in indices {
            let pivot = self.take(index)?;
            *self = self.pivoted(pivot, &self.candidates, monitor)?;
            self.forget_chosen();
        }
        Ok(())
    }

    pub(super) fn subtract_squares(
        &mut self,
        weight: &Rational,
        rows: &[Vec<Rational>],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        require!(!weight.is_negative(), "the weight is negative");
        require!(
            rows.iter().all(|row| row.len() == self.candidates.len()),
            "a row needs one entry for each candidate"
        );
        require!(
            rows.iter()
                .flatten()
                .all(|entry| entry.denominator().is_one()),
            "a row has an entry that is no integer"
        );
        let unit = &self.unit * &self.determinant;
        let factor = &unit * weight.numerator();
        let growth = weight.denominator().bit_len() / 8;
        check_bytes(position(self.candidates.len(), 0).saturating_mul(growth))?;
        let mut held = 0;
        for (a, &i) in self.candidates.iter().enumerate() {
            monitor.poll()?;
            for (b, &j) in self.candidates[..=a].iter().enumerate() {
                let square: IBig = rows
                    .iter()
                    .map(|row| row[a].numerator() * row[b].numerator())
                    .sum();
                let entry = &mut self.schur[position(i, j)];
                *entry = &*entry * weight.denominator() - square * &factor;
                held += bytes([&*entry]);
                check_bytes(held)?;
            }
        }
        (self.unit, self.determinant) = (unit * weight.denominator(), IBig::ONE);
        self.forget_chosen();
        self.measure();
        Ok(())
    }
}
