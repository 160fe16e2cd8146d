//! The SPN bound at a node: a definite matrix with a unit diagonal that lies below the scaled S on the allowed pairs.

use nalgebra::DMatrix;

use crate::certificate::BELOW_UNIT;
use crate::engine::node::Node;
use crate::engine::semidefinite::is_surely_definite;
use crate::engine::splitting::Splitting;
use crate::{Limit, Monitor};

/// A try cannot pause, so it must stay short.
const MOST_CANDIDATES: usize = 300;
const MOST_STEPS: u64 = 24;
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
        size <= MOST_CANDIDATES && spent / self.patience > MOST_STEPS * Splitting::step_work(size)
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
        let mut splitting = Splitting::new(DMatrix::from_fn(size, size, bound), Vec::new(), 0.0);
        for _ in 0..MOST_STEPS {
            monitor.poll()?;
            let Some(split) = splitting.step(monitor)? else {
                if splitting.stalls > 0 {
                    break;
                }
                continue;
            };
            let rounded = |a: usize, b: usize| {
                let (a, b) = (a.max(b), a.min(b));
                (split.semidefinite[(a, b)].min(bound(a, b)) * unit).floor()
            };
            if is_surely_definite(size, |a, b| rounded(a, b) / unit, monitor)? {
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
