//! One pass over a goal's candidates, which all the bounds share.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use crate::base::graph::bits;
use crate::engine::node::{LANES, Lanes, Node, STEP_ERROR, load, reset};

/// What the bounds need to know about a goal.
#[derive(Default)]
pub(crate) struct Survey {
    /// The candidates, as a set and as a list.
    pub(crate) live: Vec<u64>,
    pub(crate) slots: Vec<usize>,
    /// By slot: the size of the row's most negative entry, and the sum of its negative entries' squares.
    pub(crate) worst: Vec<f64>,
    pub(crate) mass: Vec<f64>,
    /// 1 for a candidate and 0 for any other slot.
    pub(crate) mask: Vec<Lanes>,
    /// What a bound subtracts from each entry. It covers the node's error, its own and the checker's.
    pub(crate) margin: f64,
}

impl Survey {
    #[inline(always)]
    pub(crate) fn take<S: Simd>(&mut self, simd: S, node: &Node, live: &[u64]) {
        self.live.clear();
        self.live.extend_from_slice(live);
        self.slots.clear();
        self.slots.extend(bits::members(live));
        self.margin = node.tolerance + (self.slots.len() + 8) as f64 * STEP_ERROR;
        reset(&mut self.mask, node.width(), [0.0; LANES]);
        for &slot in &self.slots {
            self.mask.as_flattened_mut()[slot] = 1.0;
        }
        self.worst.resize(LANES * node.width(), 0.0);
        self.mass.resize(LANES * node.width(), 0.0);
        let zero = f64x4::splat(simd, 0.0);
        for group in 0..node.width() {
            let (mut least, mut mass) = (zero, zero);
            for &slot in &self.slots {
                let negative = load(simd, &node.row(slot)[group]).min(zero);
                least = least.min(negative);
                mass += negative * negative;
            }
            (-least).store_slice(&mut self.worst[LANES * group..][..LANES]);
            mass.store_slice(&mut self.mass[LANES * group..][..LANES]);
        }
    }
}
