//! Finds repeated and dominated rows.
//!
//! If row i is at least λ > 0 times row j, moving weight from i to j never raises the form, so i can go.

use std::cmp::Ordering;

use crate::base::graph::bits;
use crate::{Graph, Limit, Matrix, Monitor, Rational};

/// Far more than the relative error of a quotient of two entries in floats.
const QUOTIENT_ERROR: f64 = 1e-12;

pub(crate) struct Merge {
    pub(crate) index: usize,
    pub(crate) into: usize,
    pub(crate) ratio: Rational,
}

/// Merges that hold one after the other. The diagonal must be positive.
pub(crate) fn find(matrix: &Matrix, monitor: &mut Monitor<'_>) -> Result<Vec<Merge>, Limit> {
    let order = matrix.order();
    let negative = Graph::from_fn(order, |i, j| matrix.sign(i, j) == Ordering::Less);
    let mut kept = Vec::new();
    bits::fill(&mut kept, order);
    let mut merges = Vec::new();
    for index in (0..order).rev() {
        let merge = bits::members(&kept).find_map(|into| {
            let likely = into != index
                && bits::is_subset(negative.neighbours(index), negative.neighbours(into));
            likely
                .then(|| ratio(matrix, index, into, &kept))
                .flatten()
                .map(|ratio| Merge { index, into, ratio })
        });
        if let Some(merge) = merge {
            bits::remove(&mut kept, index);
            merges.push(merge);
        }
        if order > 200 {
            monitor.poll()?;
        }
    }
    Ok(merges)
}

/// The largest λ for which row i is at least λ times row j on the `kept` columns, if it is positive.
fn ratio(matrix: &Matrix, i: usize, j: usize, kept: &[u64]) -> Option<Rational> {
    // Floats turn most pairs away after a few columns. They can only lose a merge, never make one.
    let (mut low, mut high) = (0.0_f64, f64::INFINITY);
    for k in [i, j].into_iter().chain(bits::members(kept)) {
        let quotient = matrix.approximate(i, k) / matrix.approximate(j, k);
        match matrix.sign(j, k) {
            Ordering::Greater if matrix.sign(i, k) != Ordering::Greater => return None,
            Ordering::Greater => high = high.min(quotient),
            Ordering::Less => low = low.max(quotient),
            Ordering::Equal => {}
        }
        if low > high * (1.0 + QUOTIENT_ERROR) {
            return None;
        }
    }
    let positive = bits::members(kept).filter(|&k| matrix.sign(j, k) == Ordering::Greater);
    let ratio = positive
        .map(|k| matrix.get(i, k) / matrix.get(j, k))
        .min()?;
    bits::members(kept)
        .all(|k| matrix.get(i, k) >= matrix.get(j, k) * &ratio)
        .then_some(ratio)
}
