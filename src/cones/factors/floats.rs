//! Factors in floating point: a matrix B ≥ 0, whose columns b stand for the terms bbᵀ of BBᵀ.

use nalgebra::{DMatrix, DVector};

use crate::Graph;

/// BBᵀ counts as A once their distance is below this share of ‖A‖.
pub(crate) const SOLVED: f64 = 2e-13;
/// A column this much shorter than the largest entry adds less to BBᵀ than rounding does.
const NEGLIGIBLE_COLUMN: f64 = 1e-8;
/// Two columns are parallel if the cosine of their angle is 1 but for rounding.
const PARALLEL: f64 = 1.0 - 1e-14;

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
    let (mut kept, negligible) = (
        Vec::<(DVector<f64>, f64)>::new(),
        NEGLIGIBLE_COLUMN * factors.amax(),
    );
    for (added, column) in columns
        .into_iter()
        .map(|column| (column.norm(), column))
        .filter(|pair| pair.0 > negligible)
    {
        match kept
            .iter_mut()
            .find(|(other, own)| other.dot(&column) > PARALLEL * own * added)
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
