//! A node's S and T in floating point, with rigorous error bounds.
//!
//! docs/engine.md derives the bounds. The kernels use no fused operation and sum in a fixed order,
//! so every instruction set gives the same bits.

use fearless_simd::f64x4;
use fearless_simd::prelude::*;

use crate::Graph;
use crate::base::graph::bits;
use crate::engine::scaled::{Scaled, TINY, Wide, power_of_two};
use crate::engine::tableau::Tableau;

pub(crate) const LANES: usize = 4;
pub(crate) type Lanes = [f64; LANES];

/// The backward error that one pivot adds to an entry: 16 roundings.
pub(crate) const STEP_ERROR: f64 = power_of_two(-49);
/// The error analysis holds while the relative error of T is below this.
const TRUST_LIMIT: f64 = power_of_two(-8);

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, lanes: &Lanes) -> f64x4<S> {
    f64x4::load_array_ref(simd, lanes)
}

/// Candidates are addressed by slot. S is scaled to a unit diagonal, and T's columns with it.
#[derive(Default)]
pub(crate) struct Node {
    /// The matrix index in each slot.
    pub(crate) indices: Vec<usize>,
    /// The parent's slot for each slot, and for the pivot that led here.
    pub(crate) parent_slots: Vec<usize>,
    pub(crate) pivot: usize,
    /// The number of chosen indices.
    pub(crate) depth: usize,
    /// S by rows. Excluded pairs, the diagonal and the padding hold +∞, which every update keeps.
    schur: Vec<Lanes>,
    /// T by columns, padded with zeros.
    lifts: Vec<Lanes>,
    /// For each slot, the last entry and the 1-norm of its scaled vector (T_j, 1).
    own: Vec<f64>,
    norms: Vec<f64>,
    /// The pivots since the floats were loaded from exact numbers. While it is 0, all signs are right.
    pub(crate) age: usize,
    /// The sum of the pivots' squared norms, which bounds the inverse of the chosen block.
    inverse_norm: f64,
    /// Three times the error of an allowed entry of S, and the error of an entry of T.
    pub(crate) tolerance: f64,
    pub(crate) lift_tolerance: f64,
    pub(crate) allowed: Graph,
    /// The pairs with a negative entry. Once the node is settled, all of them are allowed.
    pub(crate) negative: Graph,
    /// The exact numbers, once something has needed them.
    pub(crate) tableau: Option<Tableau>,
    multipliers: Vec<Lanes>,
    rescale: Vec<Lanes>,
    pivot_lift: Vec<Lanes>,
}

impl Node {
    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        self.indices.len()
    }

    /// The length of a row of S, in groups of lanes.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        self.size().div_ceil(LANES)
    }

    #[inline(always)]
    pub(crate) fn row(&self, slot: usize) -> &[Lanes] {
        &self.schur[slot * self.width()..][..self.width()]
    }

    #[inline(always)]
    pub(crate) fn entry(&self, i: usize, j: usize) -> f64 {
        self.row(i).as_flattened()[j]
    }

    #[inline(always)]
    pub(crate) fn lift(&self, slot: usize) -> &[Lanes] {
        let width = self.depth.div_ceil(LANES);
        &self.lifts[slot * width..][..width]
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Lanes>() * (self.schur.len() + self.lifts.len())
            + self.tableau.as_ref().map_or(0, |tableau| tableau.bytes)
    }

    #[inline(always)]
    pub(crate) fn exclude(&mut self, i: usize, j: usize) {
        let stride = LANES * self.width();
        let schur = self.schur.as_flattened_mut();
        (schur[i * stride + j], schur[j * stride + i]) = (f64::INFINITY, f64::INFINITY);
        self.allowed.remove_edge(i, j);
        self.negative.remove_edge(i, j);
    }

    /// Becomes the root, with its slots in the order of `indices`.
    pub(crate) fn load_root(&mut self, scaled: &Scaled, indices: Vec<usize>) {
        self.load_schur(indices.len(), |a, b| scaled.row(indices[a])[indices[b]]);
        self.indices = indices;
    }

    /// Replaces the floats by fresh images of `tableau`. The pairs that `parent` excludes stay excluded.
    pub(crate) fn reload(&mut self, tableau: &Tableau, parent: &Graph) {
        let (size, slots) = (self.size(), std::mem::take(&mut self.parent_slots));
        let scales: Vec<Wide> = (0..size)
            .map(|a| Wide::from_integer(&tableau.schur(a, a)).inverse_root())
            .collect();
        self.load_schur(size, |a, b| match parent.has_edge(slots[a], slots[b]) {
            true => Wide::from_integer(&tableau.schur(a, b))
                .times(scales[a].times(scales[b]))
                .clamped(0),
            false => f64::INFINITY,
        });
        self.parent_slots = slots;
        // Only signs of combinations within a row matter, so each row is scaled to keep the columns' norms below 1.
        let stride = self.depth.next_multiple_of(LANES);
        let headroom = i64::from(self.depth.next_power_of_two().ilog2());
        for r in 0..self.depth {
            let row: Vec<Wide> = (0..size)
                .map(|a| Wide::from_integer(&tableau.lift(r, a)).times(scales[a]))
                .collect();
            let top = row
                .iter()
                .filter_map(|entry| entry.magnitude())
                .max()
                .unwrap_or(0);
            for (a, entry) in row.iter().enumerate() {
                self.lifts.as_flattened_mut()[a * stride + r] = entry.clamped(-top - headroom);
            }
        }
    }

    fn load_schur(&mut self, size: usize, entry: impl Fn(usize, usize) -> f64) {
        let stride = size.next_multiple_of(LANES);
        reset(
            &mut self.schur,
            size * stride / LANES,
            [f64::INFINITY; LANES],
        );
        let schur = self.schur.as_flattened_mut();
        for a in 0..size {
            for b in 0..a {
                let value = entry(a, b);
                (schur[a * stride + b], schur[b * stride + a]) = (value, value);
            }
        }
        reset(&mut self.own, size, 1.0);
        reset(&mut self.norms, size, 2.0);
        (self.age, self.inverse_norm) = (0, 0.0);
        self.bound_errors();
    }

    /// Sets the tolerances, and tells whether the analysis behind them holds.
    #[inline(always)]
    fn bound_errors(&mut self) -> bool {
        let backward = (self.age + 2) as f64 * STEP_ERROR;
        let norm = self.norms.iter().fold(
            1.0,
            |largest, &norm| if norm > largest { norm } else { largest },
        );
        let relative = backward * (1.0 + self.inverse_norm);
        self.tolerance = 4.0 * backward * norm * norm;
        self.lift_tolerance = 4.0 * relative * norm;
        relative < TRUST_LIMIT && self.tolerance < TRUST_LIMIT
    }

    /// Becomes the child of `parent` that chooses `pivot`, with its neighbours in `live` as candidates.
    /// Returns false if the floats have lost too much to be used.
    #[inline(always)]
    pub(crate) fn descend<S: Simd>(
        &mut self,
        simd: S,
        parent: &Self,
        pivot: usize,
        live: &[u64],
    ) -> bool {
        self.parent_slots.clear();
        self.parent_slots
            .extend(bits::common(live, parent.allowed.neighbours(pivot)));
        self.indices.clear();
        self.indices
            .extend(self.parent_slots.iter().map(|&slot| parent.indices[slot]));
        (self.pivot, self.depth, self.age, self.tableau) =
            (pivot, parent.depth + 1, parent.age + 1, None);
        self.inverse_norm = parent.inverse_norm + parent.norms[pivot].powi(2);

        let (size, width) = (self.size(), self.width());
        reset(&mut self.multipliers, width, [0.0; LANES]);
        for (multiplier, &slot) in self
            .multipliers
            .as_flattened_mut()
            .iter_mut()
            .zip(&self.parent_slots)
        {
            *multiplier = parent.entry(pivot, slot);
        }
        self.rescale.clear();
        for multipliers in &self.multipliers {
            let (multipliers, one) = (load(simd, multipliers), f64x4::splat(simd, 1.0));
            let diagonal = (one - multipliers * multipliers).max(power_of_two(-100));
            self.rescale.push((one / diagonal.sqrt()).to_array());
        }
        // The padding reads any valid column, and is then overwritten.
        self.parent_slots.resize(width * LANES, pivot);
        self.update_schur(simd, parent);
        self.parent_slots.truncate(size);
        self.update_lifts(simd, parent);
        self.bound_errors()
    }

    /// The rank-one update: S′ = R(S − llᵀ)R, for the multipliers l and the rescaling R.
    #[inline(always)]
    fn update_schur<S: Simd>(&mut self, simd: S, parent: &Self) {
        let (size, width) = (self.size(), self.width());
        self.schur.resize(size * width, [0.0; LANES]);
        let (slots, _) = self.parent_slots.as_chunks::<LANES>();
        for a in 0..size {
            let source = parent.row(self.parent_slots[a]).as_flattened();
            let (multiplier, rescale) = (
                self.multipliers.as_flattened()[a],
                self.rescale.as_flattened()[a],
            );
            let row = &mut self.schur[a * width..][..width];
            for ((target, slots), (multipliers, rescales)) in row
                .iter_mut()
                .zip(slots)
                .zip(self.multipliers.iter().zip(&self.rescale))
            {
                let before = load(
                    simd,
                    &[
                        source[slots[0]],
                        source[slots[1]],
                        source[slots[2]],
                        source[slots[3]],
                    ],
                );
                let after = subtract(before, load(simd, multipliers) * multiplier);
                *target = (after * (load(simd, rescales) * rescale)).to_array();
            }
            for padding in &mut row.as_flattened_mut()[size..] {
                *padding = f64::INFINITY;
            }
        }
    }

    #[inline(always)]
    fn update_lifts<S: Simd>(&mut self, simd: S, parent: &Self) {
        let (size, width) = (self.size(), self.depth.div_ceil(LANES));
        reset(&mut self.pivot_lift, width, [0.0; LANES]);
        let source = parent.lift(self.pivot).as_flattened()[..parent.depth]
            .iter()
            .chain([&parent.own[self.pivot]]);
        for (target, &value) in self.pivot_lift.as_flattened_mut().iter_mut().zip(source) {
            *target = if value != 0.0 && value.abs() < TINY {
                TINY.copysign(value)
            } else {
                value
            };
        }
        self.lifts.resize(size * width, [0.0; LANES]);
        self.own.clear();
        self.norms.clear();
        for (a, &slot) in self.parent_slots.iter().enumerate() {
            let (multiplier, rescale) = (
                self.multipliers.as_flattened()[a],
                self.rescale.as_flattened()[a],
            );
            let (source, mut sizes) = (parent.lift(slot), f64x4::splat(simd, 0.0));
            for (group, (target, pivot)) in self.lifts[a * width..][..width]
                .iter_mut()
                .zip(&self.pivot_lift)
                .enumerate()
            {
                let before = load(simd, source.get(group).unwrap_or(&[0.0; LANES]));
                let after = subtract(before, load(simd, pivot) * multiplier) * rescale;
                sizes += after.abs();
                *target = after.to_array();
            }
            let (own, sizes) = (parent.own[slot] * rescale, sizes.to_array());
            self.own.push(own);
            self.norms
                .push(own + ((sizes[0] + sizes[1]) + (sizes[2] + sizes[3])));
        }
    }

    /// The filter. It allows the pairs that are surely definite, excludes those surely above 1, and notes the
    /// negative ones. Returns false if an entry is too close to ±1 to tell, or to 0 in an aged node.
    #[inline(always)]
    pub(crate) fn classify<S: Simd>(&mut self, simd: S) -> bool {
        let (size, width) = (self.size(), self.width());
        self.allowed.reset(size);
        self.negative.reset(size);
        let (low, high) = (1.0 - self.tolerance, 1.0 + self.tolerance);
        let small = if self.age == 0 { 0.0 } else { self.tolerance };
        let (infinity, zero) = (f64x4::splat(simd, f64::INFINITY), f64x4::splat(simd, 0.0));
        let mut doubt = zero.simd_lt(zero);
        for a in 0..size {
            for (word, groups) in self.schur[a * width..][..width]
                .chunks_mut(64 / LANES)
                .enumerate()
            {
                let (mut allowed, mut negative) = (0, 0);
                for (position, group) in groups.iter_mut().enumerate() {
                    let value = load(simd, group);
                    let sizes = value.abs();
                    let definite = sizes.simd_lt(low);
                    doubt |= (sizes.simd_le(high) & !definite)
                        | (sizes.simd_lt(small) & sizes.simd_gt(zero));
                    allowed |= definite.to_bitmask() << (LANES * position);
                    negative |= value.simd_lt(zero).to_bitmask() << (LANES * position);
                    *group = value.simd_gt(high).select(infinity, value).to_array();
                }
                self.allowed.neighbours_mut(a)[word] = allowed;
                self.negative.neighbours_mut(a)[word] = negative;
            }
        }
        !doubt.any_true()
    }
}

/// The difference, nudged so that it is 0.0 only if both terms are. Zeros of a sparse matrix then need no exact test.
#[inline(always)]
fn subtract<S: Simd>(value: f64x4<S>, product: f64x4<S>) -> f64x4<S> {
    (value - product) + value * TINY
}

#[inline(always)]
pub(crate) fn reset<T: Clone>(buffer: &mut Vec<T>, length: usize, value: T) {
    buffer.clear();
    buffer.resize(length, value);
}
