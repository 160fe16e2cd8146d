//! Times the node kernels against a plain SIMD rank-one update, for the benchmarks.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use web_time::Instant;

use crate::Matrix;
use crate::base::graph::bits;
use crate::engine::node::{LANES, Node, load};
use crate::engine::scaled::Scaled;

/// Nanoseconds for each entry of a matrix of order 64: a plain update in place, a child's update, and its filter.
/// This is no part of the interface.
#[doc(hidden)]
#[cfg_attr(feature = "wasm", wasm_bindgen::prelude::wasm_bindgen(js_name = kernelTimes))]
pub fn kernel_times() -> Vec<f64> {
    const ORDER: usize = 64;
    const REPEATS: usize = 5000;
    let time = |kernel: &mut dyn FnMut()| {
        let once = |_| {
            let start = Instant::now();
            (0..REPEATS).for_each(|_| kernel());
            start.elapsed().as_secs_f64() * 1e9 / (REPEATS * ORDER * ORDER) as f64
        };
        (0..7).map(once).fold(f64::INFINITY, f64::min)
    };
    let (level, mut live) = (Level::new(), Vec::new());
    let matrix = Matrix::from_fn(ORDER + 1, |i, j| {
        if i == j { 100 } else { (i * j % 7) as i64 - 3 }.into()
    });
    let (mut root, mut child) = (Node::default(), Node::default());
    root.load_root(&Scaled::new(&matrix), (0..=ORDER).collect());
    dispatch!(level, simd => root.classify(simd));
    bits::fill(&mut live, ORDER + 1);

    let (mut plain, vector) = (
        vec![[1.0; LANES]; ORDER * ORDER / LANES],
        vec![[1e-3; LANES]; ORDER / LANES],
    );
    let mut plain_update = || {
        let (plain, vector) = (black_box(&mut plain), black_box(&vector));
        dispatch!(level, simd => for (row, &factor) in plain.chunks_exact_mut(ORDER / LANES).zip(vector.as_flattened()) {
            for (entry, other) in row.iter_mut().zip(vector) {
                *entry = (load(simd, entry) - load(simd, other) * factor).to_array();
            }
        });
    };
    vec![
        time(&mut plain_update),
        time(&mut || _ = black_box(dispatch!(level, simd => child.descend(simd, &root, 1, &live)))),
        time(&mut || _ = black_box(dispatch!(level, simd => child.classify(simd)))),
    ]
}
