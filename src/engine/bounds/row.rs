//! The row bound. A critical set needs a positive entry in each row of T, so the columns where one row has none are safe.
//!
//! P. J. C. Dickinson, "A new certificate for copositivity", Linear Algebra and its Applications 569 (2019).

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use super::safe_set::{Rule, SafeSet};
use super::survey::Survey;
use crate::engine::node::{LANES, Lanes, Node, load, reset};

#[derive(Default)]
pub(crate) struct RowBound {
    /// For each row of T, the number of candidates at which it may be positive.
    counts: Vec<Lanes>,
}

impl RowBound {
    /// Takes the row with the fewest positive entries.
    #[inline(always)]
    pub(crate) fn grow<S: Simd>(
        &mut self,
        simd: S,
        node: &Node,
        survey: &Survey,
        safe: &mut SafeSet,
    ) {
        let doubt = if node.age == 0 {
            0.0
        } else {
            -node.lift_tolerance
        };
        let (zero, one) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 1.0));
        reset(&mut self.counts, node.depth.div_ceil(LANES), [0.0; LANES]);
        for &slot in &survey.slots {
            for (counts, lift) in self.counts.iter_mut().zip(node.lift(slot)) {
                let lift = load(simd, lift);
                let maybe_positive = lift.simd_gt(doubt) & !lift.simd_eq(zero);
                *counts = (load(simd, counts) + maybe_positive.select(one, zero)).to_array();
            }
        }
        let counts = self.counts.as_flattened();
        let best = (0..node.depth).min_by(|&a, &b| counts[a].total_cmp(&counts[b]));
        safe.clear(Rule::Row(best.unwrap_or(0)));
        if let Some(row) = best {
            safe.members.extend(survey.slots.iter().filter(|&&slot| {
                let lift = node.lift(slot).as_flattened()[row];
                lift <= doubt || lift == 0.0
            }));
        }
    }
}
