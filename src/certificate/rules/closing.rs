//! The steps that close a goal.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::cholesky::{self, EXCLUDED, Multipliers};
use super::goal::{Goal, any};
use crate::base::exact::triangle;
use crate::certificate::failure::{Failure, require};
use crate::certificate::numbers::Frame;
use crate::certificate::step::{BELOW_UNIT, Index};
use crate::{Matrix, Monitor};

impl Goal<'_> {
    pub(crate) fn close_by_row(
        &mut self,
        index: Index,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let Some(row) = self.chosen.iter().position(|&chosen| chosen == index) else {
            return Err(Failure::Invalid(format!("{index} is not chosen")));
        };
        let is_positive = |j: usize| Ok(self.frame.lift_sign(row, j, monitor)?.is_gt());
        require!(
            !any(&self.candidates, is_positive)?,
            "row {index} of T has a positive entry"
        );
        self.candidates.clear();
        Ok(())
    }

    /// Removes every candidate. The classes must list each once, and be pairwise excluded within.
    fn take_classes<'c>(
        &mut self,
        classes: impl Iterator<Item = &'c [Index]>,
    ) -> Result<Vec<usize>, Failure> {
        require!(self.searching, "a bound comes before the search");
        let mut slots = Vec::with_capacity(self.candidates.len());
        for class in classes {
            let start = slots.len();
            for &index in class {
                let i = self.take(index)?;
                require!(
                    slots[start..].iter().all(|&j| self.excluded.contains(i, j)),
                    "{index} does not fit its class"
                );
                slots.push(i);
            }
        }
        require!(
            self.is_closed(),
            "the candidate {} is left out",
            self.indices[self.candidates[0]]
        );
        Ok(slots)
    }

    pub(crate) fn close_by_colouring(
        &mut self,
        classes: &[Vec<Index>],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let slots = self.take_classes(classes.iter().map(Vec::as_slice))?;
        // With one class no pair is allowed. The limit on a step's size keeps the count within 32 bits.
        let ratio = (1, classes.len() as u32 - 1);
        let most = if self.strict {
            Ordering::Less
        } else {
            Ordering::Equal
        };
        for (a, &i) in slots.iter().enumerate() {
            let is_too_low = |j: usize| {
                Ok(self.is_negative_pair(i, j, monitor)?
                    && self.frame.compare_pair(i, j, ratio, monitor)? > most)
            };
            require!(
                !any(&slots[..a], is_too_low)?,
                "an entry is too negative for {} classes",
                classes.len()
            );
            if a > 100 {
                monitor.poll()?;
            }
        }
        Ok(())
    }

    /// The factorization is monotone in each entry. So if it passes on lower bounds, it passes on W.
    pub(crate) fn close_by_elimination(
        &mut self,
        classes: &[Vec<Index>],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let slots = self.take_classes(classes.iter().map(Vec::as_slice))?;
        let sizes: Vec<usize> = classes
            .iter()
            .map(Vec::len)
            .filter(|&size| size > 0)
            .collect();
        if let Some((lower, _)) = self
            .frame
            .fixed_point_below(&slots, &self.excluded, EXCLUDED)
            && cholesky::breakdown(lower, 0, &sizes, Multipliers::Clipped, monitor)?.is_none()
        {
            return Ok(());
        }
        self.factor(&slots, 0, &sizes, Multipliers::Clipped, monitor)
    }

    /// If the enclosure passes with the larger shift, the least eigenvalue of W is above twice the rule's own shift.
    /// Then W passes too.
    pub(crate) fn close_by_definiteness(
        &mut self,
        order: &[Index],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let slots = self.take_classes(order.chunks(1))?;
        let is_excluded = |(a, b): (usize, usize)| self.excluded.contains(slots[a], slots[b]);
        require!(
            !triangle(slots.len()).any(is_excluded),
            "a definite set holds an excluded pair"
        );
        let (m, sizes) = (slots.len() as i128, vec![1; slots.len()]);
        let shift = m * (m + 8);
        if let Some((near, error)) = self
            .frame
            .fixed_point_below(&slots, &self.excluded, EXCLUDED)
            && cholesky::breakdown(
                near,
                3 * shift + m * error,
                &sizes,
                Multipliers::Signed,
                monitor,
            )?
            .is_none()
        {
            return Ok(());
        }
        self.factor(&slots, shift, &sizes, Multipliers::Signed, monitor)
    }

    /// The factorization of W itself.
    fn factor(
        &self,
        slots: &[usize],
        shift: i128,
        sizes: &[usize],
        kind: Multipliers,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let w = self
            .frame
            .fixed_point(slots, &self.excluded, EXCLUDED, monitor)?;
        match cholesky::breakdown(w, shift, sizes, kind, monitor)? {
            Some(row) => Err(Failure::Invalid(format!(
                "the pivot {} is not positive",
                self.indices[slots[row]]
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn close_by_matrix_below(
        &mut self,
        rows: &[Vec<i32>],
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        require!(self.searching, "a bound comes before the search");
        let slots = std::mem::take(&mut self.candidates);
        require!(
            rows.iter().map(Vec::len).eq(0..slots.len()),
            "the rows do not form a triangle on the candidates"
        );
        for (&i, row) in slots.iter().zip(rows) {
            monitor.poll()?;
            for (&j, &entry) in slots.iter().zip(row) {
                require!(
                    self.excluded.contains(i, j) || self.is_above(i, j, entry, monitor)?,
                    "the matrix is not below S"
                );
            }
        }
        let entry =
            |a: usize, b: usize| i64::from(rows[a].get(b).copied().unwrap_or(BELOW_UNIT)).into();
        let frame = Frame::new(
            Cow::Owned(Matrix::from_fn(slots.len(), entry)),
            self.frame.memory,
        )?;
        let mut below = Goal::new(frame, slots.len(), true);
        below.search(monitor)?;
        below.close_by_definiteness(&below.indices.clone(), monitor)
    }

    /// Is S_ij / √(S_ii S_jj) at least `entry` / 2³⁰?
    fn is_above(
        &self,
        i: usize,
        j: usize,
        entry: i32,
        monitor: &mut Monitor,
    ) -> Result<bool, Failure> {
        let (sign, other) = (self.frame.sign(i, j, monitor)?, entry.cmp(&0));
        if sign != other || entry == 0 {
            return Ok(sign >= other);
        }
        let ratio = (entry.unsigned_abs(), BELOW_UNIT.unsigned_abs());
        Ok(self.frame.compare_pair(i, j, ratio, monitor)? != sign.reverse())
    }
}
