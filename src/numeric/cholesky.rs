//! Cholesky's factorization with the largest pivot first, which reveals the rank of a semidefinite matrix.
//!
//! N. J. Higham, "Analysis of the Cholesky decomposition of a semi-definite matrix", in Reliable Numerical
//! Computation (1990).

use super::kernels::Kernels;
use crate::{Limit, Monitor};

/// A factor L with one column for each pivot. LLᵀ agrees with the matrix in the pivots' rows and columns.
pub(crate) struct Cholesky {
    pub(crate) pivots: Vec<usize>,
    /// The row of L for each index, without its trailing zeros.
    pub(crate) rows: Vec<Vec<f64>>,
}

/// Pivots while a diagonal entry above `negligible` is left. `None` as soon as one falls below minus that.
pub(crate) fn cholesky(
    order: usize,
    entry: impl Fn(usize, usize) -> f64,
    negligible: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Cholesky>, Limit> {
    factor(order, &entry, negligible, monitor)
}

/// One copy of the code serves every caller.
fn factor(
    order: usize,
    entry: &dyn Fn(usize, usize) -> f64,
    negligible: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Cholesky>, Limit> {
    let kernels = Kernels::new();
    let (mut pivots, mut rows) = (Vec::new(), vec![Vec::new(); order]);
    // The other indices, with what is left of their diagonal entries.
    let mut open: Vec<(usize, f64)> = (0..order).map(|i| (i, entry(i, i))).collect();
    while open.iter().all(|&(_, left)| left >= -negligible) {
        let largest = (0..open.len()).max_by(|&a, &b| open[a].1.total_cmp(&open[b].1));
        let Some(at) = largest.filter(|&at| open[at].1 > negligible) else {
            return Ok(Some(Cholesky { pivots, rows }));
        };
        let (pivot, diagonal) = open.remove(at);
        let root = diagonal.sqrt();
        for (i, left) in &mut open {
            let multiplier = (entry(*i, pivot) - kernels.dot(&rows[*i], &rows[pivot])) / root;
            rows[*i].push(multiplier);
            *left -= multiplier * multiplier;
        }
        rows[pivot].push(root);
        pivots.push(pivot);
        if open.len() > 100 {
            monitor.poll()?;
        }
    }
    Ok(None)
}
