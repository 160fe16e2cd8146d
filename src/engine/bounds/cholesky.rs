//! The greedy Cholesky bounds: a definite matrix that lies entrywise below S, grown pivot by pivot.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use super::safe_set::{Rule, SafeSet};
use super::survey::Survey;
use crate::engine::node::{LANES, Lanes, Node, load};
use crate::{Limit, Monitor};

/// A multiplier of this size puts its slot out of play, so larger ones are cut to it. That keeps infinities out.
const LARGEST_MULTIPLIER: f64 = 2.0;

#[derive(Clone, Copy)]
pub(crate) enum Multipliers {
    /// Positive ones become 0, and excluded pairs cost nothing.
    Clipped,
    /// Cholesky's own, on a set of slots that are pairwise allowed.
    Whole,
}

#[derive(Default)]
pub(crate) struct CholeskyBound {
    /// The factor's finished columns.
    columns: Vec<Lanes>,
    column: Vec<Lanes>,
    /// What is left of each diagonal entry. It is not positive for a slot that is out of play.
    diagonal: Vec<Lanes>,
    appeal: Vec<Lanes>,
}

impl CholeskyBound {
    #[inline(always)]
    pub(crate) fn grow<S: Simd>(
        &mut self,
        simd: S,
        node: &Node,
        survey: &Survey,
        multipliers: Multipliers,
        safe: &mut SafeSet,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let width = node.width();
        // Lowering each entry is only safe with clipping. Otherwise the diagonal pays for the whole row.
        let row_margin = survey.margin * survey.slots.len() as f64;
        let (rule, lowering, shift, ceiling) = match multipliers {
            Multipliers::Clipped => (Rule::Eliminate, survey.margin, survey.margin, 0.0),
            Multipliers::Whole => (Rule::Definite, 0.0, row_margin, LARGEST_MULTIPLIER),
        };
        safe.clear(rule);
        self.columns.clear();
        self.diagonal.clear();
        self.diagonal.extend(
            survey
                .mask
                .iter()
                .map(|mask| (load(simd, mask) * (1.0 - shift).max(0.0)).to_array()),
        );
        self.appeal.clear();

        for mass in survey.mass.as_chunks::<LANES>().0 {
            self.appeal
                .push((f64x4::splat(simd, 1.0) / (load(simd, mass) + 1.0)).to_array());
        }

        while let Some(pivot) = self.best(&survey.slots) {
            self.compute_column(simd, node, pivot, lowering, ceiling);
            safe.members.push(pivot);
            safe.class_ends.push(safe.members.len());
            for (diagonal, column) in self.diagonal.iter_mut().zip(&self.column) {
                *diagonal =
                    (load(simd, diagonal) - load(simd, column) * load(simd, column)).to_array();
            }
            self.columns.extend_from_slice(&self.column);
            if width > 100 {
                monitor.poll()?;
            }
        }
        Ok(())
    }

    /// The pivot that seems to harm the others least.
    #[inline(always)]
    fn best(&self, slots: &[usize]) -> Option<usize> {
        let (diagonal, appeal) = (self.diagonal.as_flattened(), self.appeal.as_flattened());
        let (mut best, mut best_score) = (None, 0.0);
        for &slot in slots {
            let score = diagonal[slot] * appeal[slot];
            if score > best_score {
                (best, best_score) = (Some(slot), score);
            }
        }
        best
    }

    /// The multipliers of `pivot`, which goes out of play.
    #[inline(always)]
    fn compute_column<S: Simd>(
        &mut self,
        simd: S,
        node: &Node,
        pivot: usize,
        lowering: f64,
        ceiling: f64,
    ) {
        self.column.clear();
        self.column.extend_from_slice(node.row(pivot));
        for earlier in self.columns.chunks_exact(node.width()) {
            let factor = earlier.as_flattened()[pivot];
            if factor != 0.0 {
                for (column, earlier) in self.column.iter_mut().zip(earlier) {
                    *column = (load(simd, column) - load(simd, earlier) * factor).to_array();
                }
            }
        }
        let scale = std::mem::take(&mut self.diagonal.as_flattened_mut()[pivot])
            .sqrt()
            .recip();
        for column in &mut self.column {
            *column = ((load(simd, column) - lowering) * scale)
                .max(-LARGEST_MULTIPLIER)
                .min(ceiling)
                .to_array();
        }
    }
}
