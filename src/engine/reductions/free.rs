//! Frees the support of a local minimizer from its sign constraints, and eliminates it.
//!
//! If the Schur complement is copositive, so is the matrix. The converse fails, so this is only an attempt.

use dashu_int::IBig;

use super::Reduction;
use crate::base::exact::dot;
use crate::certificate::Step;
use crate::engine::block::Block;
use crate::engine::scaled::Scaled;
use crate::engine::tableau::Tableau;
use crate::{Limit, Matrix, Monitor, Rational};

/// How far from copositive the complement may look in floats and still get an exact look.
const SLACK: f64 = 1e-7;

/// The elimination of the longest definite start of a support. It can pause, since its integers may grow very long.
pub(crate) struct Freeing<'a> {
    block: Block<'a>,
    /// The support, and then the other indices.
    order: Vec<usize>,
    support_size: usize,
    /// The complement of the first `freed` of them.
    tableau: Tableau,
    freed: usize,
    /// About the nanoseconds spent.
    pub(crate) work: u64,
}

impl<'a> Freeing<'a> {
    /// `None` if floats show that what would be left cannot be copositive.
    pub(crate) fn start(
        block: Block<'a>,
        support: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Limit> {
        let mut order: Vec<usize> = support.to_vec();
        order.extend((0..block.matrix.order()).filter(|i| !support.contains(i)));
        if !looks_copositive(block.scaled, &order, support.len(), monitor)? {
            return Ok(None);
        }
        Ok(Some(Self {
            block,
            tableau: Tableau::new(&block.matrix.principal(&order), monitor)?,
            order,
            support_size: support.len(),
            freed: 0,
            work: 0,
        }))
    }

    /// Goes on for about `work` nanoseconds. Returns the reduction once it is complete.
    pub(crate) fn run(
        &mut self,
        work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Reduction>, Limit> {
        let end = self.work + work;
        while self.freed < self.support_size && self.tableau.schur(0, 0) > IBig::ZERO {
            if self.work >= end {
                return Ok(None);
            }
            let rest: Vec<usize> = (1..self.order.len() - self.freed).collect();
            self.tableau = self
                .tableau
                .pivoted(0, &rest, |_, _| true, false, monitor)?;
            self.work += self.tableau.work();
            self.freed += 1;
        }
        let (freed, left) = self.order.split_at(self.freed);
        let mut slots: Vec<usize> = (0..left.len()).collect();
        slots.sort_by_key(|&slot| left[slot]);
        let labels = self.block.labels;
        Ok(Some(Reduction {
            step: Step::Free(freed.iter().map(|&i| labels[i]).collect()),
            matrix: Matrix::from_fn(slots.len(), |a, b| {
                Rational::integer(self.tableau.schur(slots[a], slots[b]))
            }),
            labels: slots.iter().map(|&slot| labels[left[slot]]).collect(),
            work: self.work,
        }))
    }
}

/// Do the complement's submatrices of order 1 and 2 look copositive?
fn looks_copositive(
    scaled: &Scaled,
    order: &[usize],
    pivots: usize,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    let (mut factor, mut diagonal) = (Vec::<Vec<f64>>::new(), Vec::<f64>::new());
    let mut pivots = pivots;
    for (a, &i) in order.iter().enumerate() {
        let mut row = Vec::new();
        for b in 0..a.min(pivots) {
            row.push((scaled.row(i)[order[b]] - dot(&row, &factor[b])) / diagonal[b].sqrt());
        }
        let left = 1.0 - dot(&row, &row);
        if left < SLACK {
            pivots = pivots.min(a);
        }
        let too_negative = |b: usize| {
            scaled.row(i)[order[b]] - dot(&row, &factor[b])
                < -((left + SLACK) * (diagonal[b] + SLACK)).sqrt()
        };
        if left < -SLACK || (pivots..a).any(too_negative) {
            return Ok(false);
        }
        factor.push(row);
        diagonal.push(left);
        monitor.poll()?;
    }
    Ok(true)
}
