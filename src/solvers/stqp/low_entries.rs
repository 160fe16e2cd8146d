//! One pass over a large matrix that leaves a small part to be searched.
//!
//! The largest entry of a violating vector of Q − νE belongs to a row that is not diagonally dominant, and its
//! support lies among that row's partners. Where few entries are below ν, few indices are left.

use crate::{Matrix, Rational};

/// The average number of low entries in a row beyond which the pass gives up.
const MOST_PER_ROW: usize = 32;

/// The entries off the diagonal that may be below the least one on it.
pub(super) struct LowEntries {
    diagonal: Vec<f64>,
    entries: Vec<(usize, usize, f64)>,
    /// A bound on the floating-point error of an entry of Q − νE, for any ν between two entries.
    error: f64,
}

impl LowEntries {
    /// `None` if there are too many, or if the entries do not suit floats.
    pub(super) fn collect(matrix: &Matrix) -> Option<Self> {
        let order = matrix.order();
        let diagonal: Vec<f64> = (0..order)
            .map(|i| matrix.small_entry(i, i))
            .collect::<Option<_>>()?;
        let least = diagonal.iter().copied().fold(f64::INFINITY, f64::min);
        let threshold = least + 1e-14 * least.abs();
        let mut largest = diagonal
            .iter()
            .fold(0.0, |largest, entry| entry.abs().max(largest));
        let mut entries = Vec::new();
        for i in 0..order {
            for j in 0..i {
                let entry = matrix.approximate(i, j);
                if entry.abs() > largest {
                    largest = entry.abs();
                }
                if entry <= threshold {
                    entries.push((i, j, entry));
                }
            }
            if entries.len() > MOST_PER_ROW * order {
                return None;
            }
        }
        (1e-100..1e100).contains(&largest).then_some(Self {
            diagonal,
            entries,
            error: 1e-14 * largest,
        })
    }

    /// The pair whose edge of the simplex dips lowest, going by floats.
    pub(super) fn best_edge(&self) -> Option<(usize, usize)> {
        let dip = |&(i, j, entry): &(usize, usize, f64)| {
            let (first, second) = (self.diagonal[i] - entry, self.diagonal[j] - entry);
            entry + first * second / (first + second + self.error)
        };
        self.entries
            .iter()
            .min_by(|a, b| dip(a).total_cmp(&dip(b)))
            .map(|&(i, j, _)| (i, j))
    }

    /// Indices outside which Q − νE has no critical set, for ν at most the least diagonal entry.
    /// An index is left out only if the floats, less their error, justify it.
    pub(super) fn core(&self, matrix: &Matrix, level: &Rational) -> Vec<usize> {
        let (order, level, error) = (matrix.order(), level.to_f64(), self.error);
        let mut slack: Vec<f64> = self
            .diagonal
            .iter()
            .map(|entry| entry - level - error)
            .collect();
        for &(i, j, entry) in &self.entries {
            let deficit = (level - entry).max(0.0) + 2.0 * error;
            (slack[i], slack[j]) = (slack[i] - deficit, slack[j] - deficit);
        }
        let height = |i: usize| self.diagonal[i] - level + 2.0 * error;
        let mut kept = vec![false; order];
        for i in (0..order).filter(|&i| slack[i] <= 0.0) {
            for (j, kept) in kept.iter_mut().enumerate().filter(|(_, kept)| !**kept) {
                let entry = matrix.approximate(i, j) - level - 2.0 * error;
                *kept = i == j || entry <= (height(i) * height(j)).sqrt();
            }
        }
        (0..order).filter(|&i| kept[i]).collect()
    }
}
