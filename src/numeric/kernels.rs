//! The two vector operations that the dense factorizations spend their time in.
//!
//! They use no fused operation and sum in a fixed order, so every instruction set gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

const LANES: usize = 8;

/// The processor's instruction set, looked up once.
#[derive(Clone, Copy)]
pub(crate) struct Kernels(Level);

impl Kernels {
    pub(crate) fn new() -> Self {
        Self(Level::new())
    }

    /// Σ leftᵢ · rightᵢ, as far as the shorter vector goes.
    pub(crate) fn dot(self, left: &[f64], right: &[f64]) -> f64 {
        let length = left.len().min(right.len());
        let (left, left_rest) = left[..length].as_chunks::<LANES>();
        let (right, right_rest) = right[..length].as_chunks::<LANES>();
        let sums = dispatch!(self.0, simd => {
            let mut sums = f64x8::splat(simd, 0.0);
            for (left, right) in left.iter().zip(right) {
                sums += f64x8::load_array_ref(simd, left) * f64x8::load_array_ref(simd, right);
            }
            sums.to_array()
        });
        let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
        let pair = |at: usize| sums[at] + sums[at + LANES / 2];
        ((pair(0) + pair(2)) + (pair(1) + pair(3))) + rest
    }

    /// Adds `factor` times `source` to `target`, as far as the shorter vector goes.
    pub(crate) fn add(self, target: &mut [f64], factor: f64, source: &[f64]) {
        let length = target.len().min(source.len());
        let (target, target_rest) = target[..length].as_chunks_mut::<LANES>();
        let (source, source_rest) = source[..length].as_chunks::<LANES>();
        dispatch!(self.0, simd => for (target, source) in target.iter_mut().zip(source) {
            let term = f64x8::load_array_ref(simd, source) * factor;
            *target = (f64x8::load_array_ref(simd, target) + term).to_array();
        });
        for (target, source) in target_rest.iter_mut().zip(source_rest) {
            *target += source * factor;
        }
    }
}
