//! The eigenvalues of a symmetric matrix that lie below a ceiling, and their vectors.
//!
//! Unlike the whole decomposition in eigen.rs, this can be interrupted, and it pays only for the vectors that are
//! wanted. It reduces the matrix to a tridiagonal one by Householder's reflections, finds the eigenvalues by the
//! implicit QL method, and each vector by inverse iteration. The result only ever proposes.
//!
//! G. H. Golub and C. F. Van Loan, "Matrix Computations", fourth edition (2013), §8.2 to §8.4.

use nalgebra::DMatrix;

use super::kernels::Kernels;
use crate::{Limit, Monitor};

/// The QL method converges cubically, so an eigenvalue that needs more sweeps never will.
const MOST_SWEEPS: usize = 60;
/// Relative to the norm. Inverse iteration stays this far from its eigenvalue, so that it favours no vector of a
/// multiple one.
const OFFSET: f64 = 1e-13;
/// Relative to the norm. The vectors of eigenvalues this close are not orthogonal unless they are made so.
const CLUSTER: f64 = 1e-5;
/// Each gains the ratio of the gap to the offset.
const INVERSE_ITERATIONS: usize = 2;
/// So many vectors stay in the cache while a reflection passes over them.
const BATCH: usize = 16;

pub(crate) struct Eigenpair {
    pub(crate) value: f64,
    /// It has the length 1.
    pub(crate) vector: Vec<f64>,
}

/// The pairs below `ceiling`, lowest first. The entries should be of about the size 1.
pub(crate) fn eigenpairs_below(
    matrix: &DMatrix<f64>,
    ceiling: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Vec<Eigenpair>, Limit> {
    let reduced = Tridiagonal::new(matrix, monitor)?;
    let mut values = reduced.eigenvalues();
    let norm = values.iter().fold(0.0, |norm, value| value.abs().max(norm));
    values.retain(|&value| value < ceiling);
    values.sort_by(f64::total_cmp);

    let (mut pairs, mut random) = (Vec::<Eigenpair>::new(), fastrand::Rng::with_seed(1));
    for value in values {
        monitor.poll()?;
        let cluster = pairs.partition_point(|pair| pair.value < value - CLUSTER * norm);
        let mut vector: Vec<f64> = (0..matrix.nrows()).map(|_| random.f64() - 0.5).collect();
        for _ in 0..INVERSE_ITERATIONS {
            reduced.solve_shifted(value - OFFSET * norm, f64::EPSILON * norm, &mut vector);
            orthonormalize(reduced.kernels, &mut vector, &pairs[cluster..]);
        }
        pairs.push(Eigenpair { value, vector });
    }
    for batch in pairs.chunks_mut(BATCH) {
        monitor.poll()?;
        reduced.reflect_back(batch);
    }
    Ok(pairs)
}

fn orthonormalize(kernels: Kernels, vector: &mut [f64], others: &[Eigenpair]) {
    for other in others {
        kernels.add(vector, -kernels.dot(vector, &other.vector), &other.vector);
    }
    let scale = kernels.dot(vector, vector).sqrt().recip();
    vector.iter_mut().for_each(|entry| *entry *= scale);
}

struct Tridiagonal {
    kernels: Kernels,
    diagonal: Vec<f64>,
    /// The entry at (i, i + 1), and a last 0.
    beside: Vec<f64>,
    /// For each i, the vector v of length i in the reflection I − vvᵀ that cleared row i.
    reflections: Vec<Vec<f64>>,
}

impl Tridiagonal {
    /// Clears the rows from the last one up. The update A − vwᵀ − wvᵀ of each reflection waits for the next one's
    /// product with A, so that both need one pass over the memory.
    fn new(matrix: &DMatrix<f64>, monitor: &mut Monitor<'_>) -> Result<Self, Limit> {
        let (order, kernels) = (matrix.nrows(), Kernels::new());
        let mut rows: Vec<Vec<f64>> = (0..order)
            .map(|i| matrix.as_slice()[i * order..][..=i].to_vec())
            .collect();
        let (mut diagonal, mut beside) = (vec![0.0; order], vec![0.0; order]);
        let (mut v, mut w) = (vec![0.0; order], vec![0.0; order]);
        for i in (0..order).rev() {
            if i > 100 {
                monitor.poll()?;
            }
            let update = |r: usize, row: &mut [f64]| {
                kernels.add(row, -v[r], &w);
                kernels.add(row, -w[r], &v);
            };
            let (above, below) = rows.split_at_mut(i);
            let next = &mut below[0];
            update(i, next);
            diagonal[i] = next.pop().unwrap_or_default();
            if i > 0 {
                beside[i - 1] = into_reflection(kernels, next);
            }
            let mut product = vec![0.0; i];
            for (r, row) in above.iter_mut().enumerate() {
                update(r, row);
                product[r] = kernels.dot(row, next);
                kernels.add(&mut product[..r], next[r], row);
            }
            let curvature = kernels.dot(&product, next);
            kernels.add(&mut product, -curvature / 2.0, next);
            (v, w) = (next.clone(), product);
        }
        Ok(Self {
            kernels,
            diagonal,
            beside,
            reflections: rows,
        })
    }

    fn eigenvalues(&self) -> Vec<f64> {
        let (mut diagonal, mut beside) = (self.diagonal.clone(), self.beside.clone());
        let entries = diagonal.iter().chain(&beside);
        let negligible = f64::EPSILON * entries.fold(0.0, |top, entry| entry.abs().max(top));
        for start in 0..diagonal.len() {
            for _ in 0..MOST_SWEEPS {
                let coupled = beside[start..].iter().take_while(|x| x.abs() > negligible);
                let end = start + coupled.count();
                if end == start {
                    break;
                }
                sweep(&mut diagonal[start..=end], &mut beside[start..=end]);
            }
        }
        diagonal
    }

    /// Replaces x by (T − shift·I)⁻¹x, by elimination with row swaps. No pivot is smaller than `least_pivot`.
    fn solve_shifted(&self, shift: f64, least_pivot: f64, x: &mut [f64]) {
        let order = x.len();
        let row = |i: usize| [self.diagonal[i] - shift, self.beside[i]];
        let safe = |pivot: f64| pivot.abs().max(least_pivot).copysign(pivot);
        // The rows of U from the diagonal on, and the row that is being eliminated.
        let mut upper: Vec<[f64; 3]> = Vec::with_capacity(order);
        let mut current = [row(0)[0], row(0)[1], 0.0];
        for i in 1..order {
            let mut next = [self.beside[i - 1], row(i)[0], row(i)[1]];
            if next[0].abs() > current[0].abs() {
                std::mem::swap(&mut current, &mut next);
                x.swap(i - 1, i);
            }
            let multiplier = next[0] / safe(current[0]);
            x[i] -= multiplier * x[i - 1];
            upper.push(current);
            let left = |at: usize| next[at] - multiplier * current[at];
            current = [left(1), left(2), 0.0];
        }
        upper.push(current);
        let (mut first, mut second) = (0.0, 0.0);
        for (entry, row) in x.iter_mut().zip(&upper).rev() {
            *entry = (*entry - row[1] * first - row[2] * second) / safe(row[0]);
            (first, second) = (*entry, first);
        }
    }

    /// From eigenvectors of the tridiagonal matrix to those of the original one.
    fn reflect_back(&self, pairs: &mut [Eigenpair]) {
        for v in &self.reflections {
            for Eigenpair { vector, .. } in pairs.iter_mut() {
                let along = self.kernels.dot(v, vector);
                self.kernels.add(vector, -along, v);
            }
        }
    }
}

/// Replaces `row` by the v whose reflection I − vvᵀ moves all of it to its last entry. Returns that entry.
fn into_reflection(kernels: Kernels, row: &mut [f64]) -> f64 {
    let last = row.len() - 1;
    let square = kernels.dot(row, row);
    let length = square.sqrt().copysign(row[last]);
    let scale = if square.is_normal() {
        (square + length * row[last]).sqrt().recip()
    } else {
        0.0
    };
    row[last] += length;
    row.iter_mut().for_each(|entry| *entry *= scale);
    -length
}

/// One implicit QL step with Wilkinson's shift, on a block whose entries beside the diagonal are not negligible.
fn sweep(diagonal: &mut [f64], beside: &mut [f64]) {
    let end = diagonal.len() - 1;
    let half_gap = (diagonal[1] - diagonal[0]) / (2.0 * beside[0]);
    let root = (half_gap * half_gap + 1.0).sqrt().copysign(half_gap);
    let mut chased = diagonal[end] - diagonal[0] + beside[0] / (half_gap + root);
    let (mut sine, mut cosine, mut carried) = (1.0, 1.0, 0.0);
    for i in (0..end).rev() {
        let (bulge, rotated) = (sine * beside[i], cosine * beside[i]);
        let length = (bulge * bulge + chased * chased).sqrt();
        beside[i + 1] = length;
        if length == 0.0 {
            diagonal[i + 1] -= carried;
            beside[end] = 0.0;
            return;
        }
        (sine, cosine) = (bulge / length, chased / length);
        let lower = diagonal[i + 1] - carried;
        let exchange = (diagonal[i] - lower) * sine + 2.0 * cosine * rotated;
        carried = sine * exchange;
        diagonal[i + 1] = lower + carried;
        chased = cosine * exchange - rotated;
    }
    diagonal[0] -= carried;
    (beside[0], beside[end]) = (chased, 0.0);
}

#[cfg(test)]
mod tests {
    use nalgebra::DVector;

    use super::*;
    use crate::numeric::eigen::eigen;

    #[test]
    fn gives_the_negative_part_also_with_multiple_eigenvalues() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..240 {
            let order = 1 + round / 4;
            let half = DMatrix::from_fn(order, order, |i, j| match round % 4 {
                0 => random.f64() - 0.5,
                1 => f64::from(random.u8(..20) == 0),
                2 => f64::from((i ^ j).count_ones() == 1),
                _ => f64::from(i % 3 == j % 3) - 2.0 * f64::from(i == j),
            });
            let matrix = &half + half.transpose();
            let mut rest = matrix.clone();
            for pair in eigenpairs_below(&matrix, 0.0, &mut Monitor::default()).unwrap() {
                let vector = DVector::from_vec(pair.vector);
                rest -= &vector * vector.transpose() * pair.value;
            }
            let error = (rest - eigen(&matrix).unwrap().positive_part()).amax();
            assert!(error < 1e-8, "{error} in round {round}");
        }
    }
}
