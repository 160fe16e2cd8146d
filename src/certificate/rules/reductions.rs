//! The steps that replace a goal by the copositivity of another matrix.

use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::goal::{Goal, any};
use crate::base::exact::integers::check_bytes;
use crate::base::exact::position;
use crate::certificate::failure::{Failure, require};
use crate::certificate::numbers::Frame;
use crate::certificate::step::Index;
use crate::{Limit, Monitor, Rational};

impl Goal<'_> {
    /// From here on the goal is that S is copositive on the allowed sets, which implies the old one.
    fn forget_chosen(&mut self) {
        self.chosen.clear();
        self.searching = false;
    }

    pub(crate) fn keep_core(
        &mut self,
        indices: &[Index],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let all = self.candidates.clone();
        let core = self.take_all(indices)?;
        for &i in &all {
            if self.is_heavy(i, &all, monitor)? {
                let is_partner = |j: usize| {
                    Ok(j == i
                        || self.frame.sign(i, j, monitor)?.is_le()
                        || self.frame.compare_pair(i, j, (1, 1), monitor)?.is_lt())
                };
                require!(
                    !any(&self.candidates, is_partner)?,
                    "the core lacks {} or one of its partners",
                    self.indices[i]
                );
            }
        }
        self.candidates = core;
        self.forget_chosen();
        Ok(())
    }

    fn is_heavy(&self, i: usize, slots: &[usize], monitor: &mut Monitor) -> Result<bool, Limit> {
        let mut sum = Rational::ZERO;
        for &j in slots {
            if j == i || self.frame.sign(i, j, monitor)?.is_lt() {
                monitor.poll()?;
                sum += self.frame.entry(i, j, monitor)?;
            }
        }
        Ok(!sum.is_positive())
    }

    pub(crate) fn merge(
        &mut self,
        index: Index,
        into: Index,
        ratio: &Rational,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let (i, j) = (
            self.candidates[self.place(index)?],
            self.candidates[self.place(into)?],
        );
        require!(
            i != j && ratio.is_positive(),
            "a merge needs two indices and a positive ratio"
        );
        let falls_short = |k: usize| {
            monitor.poll()?;
            Ok(self.frame.entry(i, k, monitor)? < self.frame.entry(j, k, monitor)? * ratio)
        };
        require!(
            !any(&self.candidates, falls_short)?,
            "row {index} does not dominate row {into}"
        );
        self.take(index)?;
        self.forget_chosen();
        // Moving weight from i to j can make a support that is not allowed.
        self.excluded = Arc::default();
        Ok(())
    }

    pub(crate) fn free(&mut self, indices: &[Index], monitor: &mut Monitor) -> Result<(), Failure> {
        *self = self.moved(
            &self.candidates,
            self.frame.restricted(&self.candidates, monitor)?,
        );
        for &index in indices {
            let pivot = self.take(index)?;
            require!(
                self.frame.sign(pivot, pivot, monitor)?.is_gt(),
                "the pivot {index} is not positive"
            );
            *self = self.moved(
                &self.candidates,
                self.frame.freed(pivot, &self.candidates, monitor)?,
            );
        }
        Ok(())
    }

    pub(crate) fn subtract_squares(
        &mut self,
        weight: &Rational,
        rows: &[Vec<Rational>],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let slots = &self.candidates;
        require!(!weight.is_negative(), "the weight is negative");
        require!(
            rows.iter().all(|row| row.len() == slots.len()),
            "a row needs one entry for each candidate"
        );
        require!(
            rows.iter()
                .flatten()
                .all(|entry| entry.denominator().is_one()),
            "a row has an entry that is no integer"
        );
        check_bytes(position(slots.len(), 0).saturating_mul(weight.denominator().bit_len() / 8))?;
        let frame = Frame::from_fn(slots.len(), self.frame.memory, monitor, |a, b, monitor| {
            let square: IBig = rows
                .iter()
                .map(|row| row[a].numerator() * row[b].numerator())
                .sum();
            Ok(self.frame.entry(slots[a], slots[b], monitor)? - Rational::integer(square) * weight)
        })?;
        *self = self.moved(slots, frame);
        Ok(())
    }
}
