//! Points v ≥ 0 with vᵀRv < 0, by local descent. Finding none proves nothing.

use nalgebra::{DMatrix, DVector};

use super::context::SearchContext;
use crate::Limit;
use crate::numeric::descent::{Descent, Multistart, descend_from};

/// Minimizers closer than this are the same one, reached twice.
const SAME_POINT: f64 = 1e-6;

/// Up to this order, descents from the vertices find nearly every local minimizer.
const FEW_MINIMIZERS: usize = 20;
/// The descents from mixtures of zeros, for each index and zero.
const MIXTURES: f64 = 0.5;

/// Distinct local minimizers on the standard simplex with a negative value, the lowest first.
///
/// The columns of `zeros` are points where the form is about 0. In a large matrix the minimizers that are left lie
/// in small basins among them.
pub(crate) fn violators(
    form: &DMatrix<f64>,
    zeros: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<Vec<(f64, DVector<f64>)>, Limit> {
    let order = form.nrows();
    let scaled = form / form.amax().max(f64::MIN_POSITIVE);
    let mut found: Vec<(f64, DVector<f64>)> = Vec::new();
    let mut keep = |point: DVector<f64>| {
        let value = point.dot(&(form * &point));
        if value < 0.0
            && found
                .iter()
                .all(|(_, other)| other.metric_distance(&point) > SAME_POINT)
        {
            found.push((value, point));
        }
    };
    for start in 0..order {
        let mut search = Multistart::new(Descent::new(scaled.as_slice(), order, 2.0), start);
        let minimizers = std::iter::repeat_with(|| search.step())
            .take(50 * order)
            .flatten();
        for (_, entries) in minimizers.take(1 + 40 / order + usize::from(start == 0) * 3 * order) {
            let mut point = DVector::zeros(order);
            entries
                .into_iter()
                .for_each(|(index, entry)| point[index] = entry);
            keep(point);
        }
        context.spend(search.descent.work as usize)?;
    }
    let mixtures = MIXTURES * (order * zeros.ncols()) as f64;
    for _ in (0..mixtures as usize).filter(|_| order > FEW_MINIMIZERS) {
        context.spend(10 * order * order)?;
        keep(descend_from(&scaled, &mixture(zeros, &mut context.random)));
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.truncate(order);
    Ok(found)
}

/// A random part of a random column, and a vertex.
pub(crate) fn mixture(zeros: &DMatrix<f64>, random: &mut fastrand::Rng) -> Vec<f64> {
    let column = zeros.column(random.u32(..zeros.ncols() as u32) as usize);
    let mut start: Vec<f64> = column
        .iter()
        .map(|&entry| if random.bool() { entry } else { 0.0 })
        .collect();
    start[random.u32(..zeros.nrows() as u32) as usize] += column.max();
    start
}
