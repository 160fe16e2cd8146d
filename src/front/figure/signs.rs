//! The signs of a matrix. Only negative entries can make the form negative on the orthant.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use serde::Serialize;

use crate::Matrix;

/// Above this order a drawn graph is a tangle.
const LARGEST_GRAPH: usize = 16;
/// The most cells along a side of the pattern.
const PATTERN_CELLS: usize = 128;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Signs {
    /// Vertices on the unit circle, clockwise from the top, and the pairs with an entry of either sign.
    Graph {
        vertices: Vec<[f64; 2]>,
        negative: Vec<[usize; 2]>,
        positive: Vec<[usize; 2]>,
    },
    /// The share of negative entries in each square of `block` rows and columns.
    Pattern {
        order: usize,
        block: usize,
        shares: Vec<Vec<f64>>,
    },
}

pub(super) fn signs(matrix: &Matrix) -> Signs {
    let order = matrix.order();
    if order <= LARGEST_GRAPH {
        let angles = (0..order).map(|i| TAU * i as f64 / order as f64);
        let edges = |sign: Ordering| {
            let pairs = (0..order).flat_map(|i| (i..order).map(move |j| (i, j)));
            pairs
                .filter(|&(i, j)| matrix.sign(i, j) == sign)
                .map(|(i, j)| [i + 1, j + 1])
                .collect()
        };
        return Signs::Graph {
            vertices: angles.map(|angle| [angle.sin(), angle.cos()]).collect(),
            negative: edges(Ordering::Less),
            positive: edges(Ordering::Greater),
        };
    }
    let block = order.div_ceil(PATTERN_CELLS);
    let ranges = || {
        (0..order)
            .step_by(block)
            .map(move |start| start..order.min(start + block))
    };
    let share = |rows: &std::ops::Range<usize>, columns: std::ops::Range<usize>| {
        let negative = |i| {
            columns
                .clone()
                .filter(|&j| matrix.sign(i, j) == Ordering::Less)
                .count()
        };
        rows.clone().map(negative).sum::<usize>() as f64 / (rows.len() * columns.len()) as f64
    };
    let shares = ranges()
        .map(|rows| ranges().map(|columns| share(&rows, columns)).collect())
        .collect();
    Signs::Pattern {
        order,
        block,
        shares,
    }
}
