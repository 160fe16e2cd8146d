//! The rules that close a goal by showing that S is copositive on every allowed set.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::failure::{Failure, require};
use super::goal::Goal;
use super::step::{BELOW_UNIT, Index};
use crate::{Matrix, Monitor};

/// The fixed-point numbers are multiples of 2⁻⁶⁰.
const BITS: usize = 60;

impl Goal {
    /// Removes every candidate. The classes must list each once, and be pairwise excluded within.
    fn take_classes(&mut self, classes: &[Vec<Index>]) -> Result<Vec<usize>, Failure> {
        require!(self.searching, "a bound comes before the search");
        let mut slots = Vec::new();
        for class in classes {
            let start = slots.len();
            for &index in class {
                let i = self.take(index)?;
                require!(
                    slots[start..].iter().all(|&j| self.excluded.has_edge(i, j)),
                    "{index} does not fit its class"
                );
                slots.push(i);
            }
        }
        require!(
            self.candidates.is_empty(),
            "the candidate {} is left out",
            self.indices[self.candidates[0]]
        );
        Ok(slots)
    }

    pub(super) fn close_by_colouring(
        &mut self,
        classes: &[Vec<Index>],
        strict: bool,
    ) -> Result<(), Failure> {
        let slots = self.take_classes(classes)?;
        let others = IBig::from(classes.len() - 1);
        for (a, &i) in slots.iter().enumerate() {
            for &j in slots[..a].iter().filter(|&&j| self.is_negative_pair(i, j)) {
                let scaled = self.entry(i, j) * &others;
                let slack = self.entry(i, i) * self.entry(j, j) - &scaled * &scaled;
                require!(
                    slack >= IBig::from(strict),
                    "an entry is too negative for {} classes",
                    classes.len()
                );
            }
        }
        Ok(())
    }

    /// With `clip`, every rounding lowers the matrix. Without, a shift of the diagonal pays for them all.
    pub(super) fn close_by_cholesky(
        &mut self,
        classes: &[Vec<Index>],
        clip: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        let slots = self.take_classes(classes)?;
        let size = slots.len();
        let shift = if clip {
            0
        } else {
            size as i128 * (size as i128 + 8)
        };
        // Row a holds the entries (a, 0) to (a, a); an excluded pair has none.
        let mut rows: Vec<Vec<Option<i128>>> = Vec::new();
        for (a, &i) in slots.iter().enumerate() {
            let entry = |&j: &usize| {
                (!self.excluded.has_edge(i, j))
                    .then(|| self.fixed_point(i, j) - if i == j { shift } else { 0 })
            };
            rows.push(slots[..=a].iter().map(entry).collect());
        }
        require!(
            clip || rows.iter().flatten().all(Option::is_some),
            "a definite set holds an excluded pair"
        );

        let mut end = 0;
        for class in classes {
            let start = end;
            end += class.len();
            let mut multipliers = vec![0; size];
            for pivot in start..end {
                let diagonal = rows[pivot][pivot].unwrap_or(0);
                require!(
                    diagonal > 0,
                    "the pivot {} is not positive",
                    self.indices[slots[pivot]]
                );
                let root = (diagonal << BITS).isqrt();
                for a in end..size {
                    let multiplier =
                        rows[a][pivot].map_or(0, |entry| (entry << BITS).div_euclid(root));
                    multipliers[a] = if clip {
                        multipliers[a].min(multiplier)
                    } else {
                        multiplier
                    };
                }
            }
            for a in end..size {
                require!(
                    multipliers[a].abs() < 2 << BITS,
                    "the pivot {} is not positive",
                    self.indices[slots[a]]
                );
                for (entry, other) in rows[a].iter_mut().zip(&multipliers).skip(end) {
                    *entry = entry.map(|entry| entry + ((-multipliers[a] * other) >> BITS));
                }
                // This also keeps every entry below 8 in size, so that nothing overflows.
                require!(
                    rows[a][a] > Some(0),
                    "the pivot {} is not positive",
                    self.indices[slots[a]]
                );
            }
            if size > 100 {
                monitor.poll()?;
            }
        }
        Ok(())
    }

    pub(super) fn close_by_matrix_below(
        &mut self,
        rows: &[Vec<i32>],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Failure> {
        require!(self.searching, "a bound comes before the search");
        let slots = std::mem::take(&mut self.candidates);
        require!(
            rows.iter().map(Vec::len).eq(0..slots.len()),
            "the rows do not form a triangle on the candidates"
        );
        let signed_square = |x: IBig| x.signum() * x.sqr();
        for (&i, row) in slots.iter().zip(rows) {
            for (&j, &entry) in slots
                .iter()
                .zip(row)
                .filter(|&(&j, _)| !self.excluded.has_edge(i, j))
            {
                let below = signed_square(entry.into()) * self.entry(i, i) * self.entry(j, j);
                require!(
                    below <= signed_square(self.entry(i, j) * BELOW_UNIT),
                    "the matrix is not below S"
                );
            }
        }
        let entry =
            |a: usize, b: usize| i64::from(rows[a].get(b).copied().unwrap_or(BELOW_UNIT)).into();
        let mut below = Self::new(&Matrix::from_fn(slots.len(), entry), true, monitor)?;
        below.search(true, monitor)?;
        below.close_by_cholesky(
            &(0..slots.len()).map(|a| vec![Index(a)]).collect::<Vec<_>>(),
            false,
            monitor,
        )
    }

    /// An allowed entry, rounded down, of S scaled by powers of two to a diagonal in [1, 4).
    fn fixed_point(&self, i: usize, j: usize) -> i128 {
        let half = |k: usize| (self.entry(k, k).bit_len() - 1) / 2;
        let scaled = (self.entry(i, j) << BITS) >> (half(i) + half(j));
        scaled
            .try_into()
            .expect("an allowed pair is definite, so its scaled entry is below 4")
    }
}
