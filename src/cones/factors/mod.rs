//! Searches in floating point for B ≥ 0 with BBᵀ near A. They only ever propose.

pub(crate) mod columns;
pub(crate) mod cut;
pub(crate) mod effort;
pub(crate) mod newton;
pub(crate) mod rotation;
pub(crate) mod terms;
pub(crate) mod trace;

use nalgebra::{DMatrix, DVector};

use crate::Graph;

/// BBᵀ counts as A once their distance is below this share of ‖A‖.
pub(crate) const SOLVED: f64 = 2e-13;

/// BBᵀ − A.
pub(crate) fn excess(factors: &DMatrix<f64>, target: &DMatrix<f64>) -> DMatrix<f64> {
    factors * factors.transpose() - target
}

/// ‖BBᵀ − A‖ / ‖A‖.
pub(crate) fn residual(factors: &DMatrix<f64>, target: &DMatrix<f64>) -> f64 {
    excess(factors, target).norm() / target.norm().max(f64::MIN_POSITIVE)
}

/// Keeps the positive entries of a column, largest first, as long as they form a clique.
/// A zero of A admits no factor that is positive at both its indices.
pub(crate) fn keep_clique(column: &mut [f64], pattern: &Graph) {
    let mut descending: Vec<usize> = (0..column.len()).collect();
    descending.sort_by(|&a, &b| column[b].total_cmp(&column[a]));
    let mut clique = Vec::new();
    for index in descending {
        if column[index] > 0.0 && clique.iter().all(|&member| pattern.has_edge(index, member)) {
            clique.push(index);
        } else {
            column[index] = 0.0;
        }
    }
}

/// Joins parallel columns, and drops those that add nothing to BBᵀ. The longest comes first.
pub(crate) fn tidy(factors: &DMatrix<f64>) -> DMatrix<f64> {
    let mut columns: Vec<_> = factors
        .column_iter()
        .map(|column| column.into_owned())
        .collect();
    columns.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    let (mut kept, negligible) = (Vec::<(DVector<f64>, f64)>::new(), 1e-8 * factors.amax());
    for (added, column) in columns
        .into_iter()
        .map(|column| (column.norm(), column))
        .filter(|pair| pair.0 > negligible)
    {
        match kept
            .iter_mut()
            .find(|(other, own)| other.dot(&column) > (1.0 - 1e-14) * own * added)
        {
            Some((other, own)) => {
                *other = (*own * &*other + added * column) / own.hypot(added);
                *own = other.norm();
            }
            None => kept.push((column, added)),
        }
    }
    DMatrix::from_fn(factors.nrows(), kept.len(), |row, k| kept[k].0[row])
}
