//! Points v ≥ 0 with vᵀRv < 0, by local descent. Finding none proves nothing.

use nalgebra::{DMatrix, DVector};

use super::context::SearchContext;
use crate::Limit;
use crate::numeric::descent::{Descent, Multistart};

/// Minimizers closer than this are the same one, reached twice.
const SAME_POINT: f64 = 1e-6;

/// Distinct local minimizers on the standard simplex with a negative value, the lowest first.
pub(crate) fn violators(
    form: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<Vec<(f64, DVector<f64>)>, Limit> {
    let order = form.nrows();
    let scaled = form / form.amax().max(f64::MIN_POSITIVE);
    let mut found: Vec<(f64, DVector<f64>)> = Vec::new();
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
            let value = point.dot(&(form * &point));
            if value < 0.0
                && found
                    .iter()
                    .all(|(_, other)| other.metric_distance(&point) > SAME_POINT)
            {
                found.push((value, point));
            }
        }
        context.spend(search.descent.work as usize)?;
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.truncate(order);
    Ok(found)
}
