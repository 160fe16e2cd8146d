//! The SPN bound at a node: a definite matrix with a unit diagonal that lies below the scaled S on the allowed pairs.

use nalgebra::DMatrix;

use crate::certificate::BELOW_UNIT;
use crate::engine::node::{Node, STEP_ERROR};
use crate::engine::splitting::{STEPS_PER_MARGIN, Splitting};
use crate::{Limit, Monitor};

/// A try cannot pause, so it must stay short.
const MOST_CANDIDATES: usize = 300;
/// However often it has failed, it gets one part in so many of a goal's work.
const MOST_PATIENCE: u64 = 256;

/// Decides when the bound is worth its eigendecompositions.
pub(crate) struct SpnBound {
    /// How many times the cost of a try a goal must already have used. It doubles with each failure.
    patience: u64,
}

impl SpnBound {
    pub(crate) fn new() -> Self {
        Self { patience: 2 }
    }

    pub(crate) fn is_due(&self, size: usize, spent: u64) -> bool {
        size <= MOST_CANDIDATES
            && spent / self.patience > u64::from(STEPS_PER_MARGIN) * Splitting::step_work(size)
    }

    /// The rows of that matrix left of its diagonal, in units of 1/[`BELOW_UNIT`], if a few steps find one.
    pub(crate) fn find(
        &mut self,
        node: &Node,
        slots: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Vec<i32>>>, Limit> {
        let (size, unit) = (slots.len(), f64::from(BELOW_UNIT));
        let bound = |a: usize, b: usize| {
            if a == b {
                1.0
            } else {
                node.entry(slots[a], slots[b]).min(2.0) - node.tolerance
            }
        };
        let mut splitting = Splitting::new(DMatrix::from_fn(size, size, bound), &[]);
        for _ in 0..STEPS_PER_MARGIN {
            monitor.poll()?;
            let Some((_, squares)) = splitting.step() else {
                continue;
            };
            // The step has compared the squares with the bound, and rounding down keeps them below it.
            let rounded = |a: usize, b: usize| (squares[(a.max(b), a.min(b))] * unit).floor();
            // A Cholesky factorization that succeeds after this shift proves definiteness, also to the checker.
            let diagonal = 1.0 - (size * (size + 8)) as f64 * STEP_ERROR;
            if DMatrix::from_fn(size, size, |a, b| {
                if a == b {
                    diagonal
                } else {
                    rounded(a, b) / unit
                }
            })
            .cholesky()
            .is_some()
            {
                self.patience = (self.patience / 2).max(1);
                return Ok(Some(
                    (0..size)
                        .map(|a| (0..a).map(|b| rounded(a, b) as i32).collect())
                        .collect(),
                ));
            }
        }
        self.patience = (2 * self.patience).min(MOST_PATIENCE);
        Ok(None)
    }
}
