//! The greedy Cholesky bounds: a definite matrix that lies entrywise below S, grown pivot by pivot.
//!
//! With clipping, positive multipliers become 0, and excluded pairs cost nothing.
//! Without, this is Cholesky's own factorization, on a set of slots that are pairwise allowed.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use crate::engine::search::node::{LANES, Lanes, Node, load};
use crate::engine::search::plan::{Rule, SafeSet, Survey};

use crate::{Limit, Monitor};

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
        clip: bool,
        safe: &mut SafeSet,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Limit> {
        let width = node.width();
        // Lowering each entry is only safe with clipping. Otherwise the diagonal pays for the whole row.
        let (lowering, shift) = if clip {
            (survey.margin, survey.margin)
        } else {
            (0.0, survey.margin * survey.slots.len() as f64)
        };
        safe.clear(if clip {
            Rule::Eliminate
        } else {
            Rule::Definite
        });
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
            self.compute_column(simd, node, pivot, lowering, clip);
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
        clip: bool,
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
        let ceiling = if clip { 0.0 } else { 2.0 };
        for column in &mut self.column {
            // A multiplier beyond ±2 puts its slot out of play all the same, and this keeps infinities out.
            *column = ((load(simd, column) - lowering) * scale)
                .max(-2.0)
                .min(ceiling)
                .to_array();
        }
    }
}
