//! The order of the root's slots, which every node inherits.
//!
//! D. W. Matula and L. L. Beck, "Smallest-last ordering and clustering and graph coloring algorithms",
//! Journal of the ACM 30 (1983).

use crate::engine::scaled::Scaled;

/// An entry this near to 1 is most often a tie, which is excluded.
const TIE: f64 = 1e-12;

/// Puts last the index with the fewest allowed partners among the rest, and so on, as clique solvers do.
/// Colouring then starts in the densest part, and branching in the sparsest.
pub(crate) fn smallest_last(scaled: &Scaled) -> Vec<usize> {
    let is_allowed = |entry: f64| usize::from(entry.abs() < 1.0 - TIE);
    let degrees: Vec<usize> = (0..scaled.order)
        .map(|i| scaled.row(i).iter().copied().map(is_allowed).sum())
        .collect();
    let mut left = degrees.clone();
    let mut order: Vec<usize> = (0..scaled.order).collect();
    for end in (1..scaled.order).rev() {
        let sparsest = (0..=end)
            .min_by_key(|&at| (left[order[at]], degrees[order[at]]))
            .unwrap_or(end);
        order.swap(sparsest, end);
        for (count, &entry) in left.iter_mut().zip(scaled.row(order[end])) {
            *count -= is_allowed(entry);
        }
    }
    order
}
