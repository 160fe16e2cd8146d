//! Column generation for the completely positive matrix nearest to A.
//!
//! BBᵀ is that matrix exactly if R = BBᵀ − A is copositive and orthogonal to it (Moreau). Newton's method sees to
//! the orthogonality, and a point v ≥ 0 with vᵀRv < 0 is a new column. Local descent finds most such points.
//! The caller asks the exact engine for the rest.

use nalgebra::{DMatrix, DVector};

use super::effort::Effort;
use super::newton::{Aim, polish};
use super::{SOLVED, excess, residual, tidy};
use crate::base::exact::rounding::on_unit_scale;
use crate::numeric::descent::{Descent, Multistart};
use crate::numeric::layout::flatten;
use crate::numeric::nearest::Nearest;
use crate::{Graph, Limit, Rational};

/// Above this order the weights are left to Newton's method, because a least-squares basis would be too large.
const MAX_REWEIGHED_ORDER: usize = 40;
/// From this residual on, the zeros of the target are tried as exact.
const CLOSE: f64 = 1e-4;

pub(crate) struct Columns {
    pub(crate) target: DMatrix<f64>,
    pub(crate) factors: DMatrix<f64>,
    /// How far vᵀRv falls below 0 on the standard simplex, as far as is known.
    pub(crate) violation: f64,
    waiting: Vec<DVector<f64>>,
}

impl Columns {
    pub(crate) fn new(target: DMatrix<f64>) -> Self {
        Self {
            factors: DMatrix::zeros(target.nrows(), 0),
            target,
            violation: f64::INFINITY,
            waiting: Vec::new(),
        }
    }

    /// The matrix R.
    pub(crate) fn excess(&self) -> DMatrix<f64> {
        excess(&self.factors, &self.target)
    }

    pub(crate) fn is_solved(&self) -> bool {
        residual(&self.factors, &self.target) <= SOLVED
    }

    /// Takes a violating point from the engine, for the next round.
    pub(crate) fn offer(&mut self, point: &[Rational]) {
        let point = DVector::from_vec(on_unit_scale(point));
        let point = &point / point.sum();
        self.violation = self.violation.max(-point.dot(&(self.excess() * &point)));
        self.waiting.push(point);
    }

    /// Runs rounds until ‖R‖ is steady and the violation is at most `accuracy` times it, or the target is factored,
    /// or progress ends.
    pub(crate) fn converge(
        &mut self,
        accuracy: f64,
        rounds: usize,
        effort: &mut Effort,
    ) -> Result<(), Limit> {
        let (mut least, mut stale) = ((f64::INFINITY, f64::INFINITY), 0);
        for _ in 0..rounds {
            let before = self.excess().norm();
            self.round(effort)?;
            let distance = self.excess().norm();
            let is_better = distance < 0.99 * least.0 || self.violation < 0.7 * least.1;
            (least, stale) = if is_better {
                ((distance, self.violation), 0)
            } else {
                (least, stale + 1)
            };
            let is_accurate =
                self.violation <= (accuracy * distance).max(1e-15 * self.target.norm());
            if self.is_solved() || is_accurate && distance > 0.8 * before || stale > 20 {
                break;
            }
        }
        Ok(())
    }

    /// Takes in the waiting points, improves all columns, and looks for new points.
    pub(crate) fn round(&mut self, effort: &mut Effort) -> Result<(), Limit> {
        self.admit(effort)?;
        polish(&mut self.factors, &self.target, Aim::Projection, effort)?;
        if !self.is_solved()
            && self.target.min() == 0.0
            && residual(&self.factors, &self.target) < CLOSE
        {
            let pattern = Graph::from_fn(self.target.nrows(), |i, j| self.target[(i, j)] > 0.0);
            let mut on_cliques = self.factors.clone();
            if polish(
                &mut on_cliques,
                &self.target,
                Aim::Factorization(&pattern),
                effort,
            )? {
                self.factors = on_cliques;
            }
        }
        self.factors = tidy(&self.factors);
        // Where Newton's method stopped short, the best multiple still makes R orthogonal to BBᵀ.
        let product = &self.factors * self.factors.transpose();
        let scale = product.dot(&self.target) / product.norm_squared();
        if scale > 0.0 && (scale - 1.0).abs() > 1e-14 {
            self.factors *= scale.sqrt();
        }
        effort
            .trace
            .columns(&self.factors, residual(&self.factors, &self.target));
        let found = violators(&self.excess(), effort)?;
        self.violation = found.first().map_or(0.0, |(value, _)| -value);
        self.waiting = found.into_iter().map(|(_, point)| point).collect();
        Ok(())
    }

    fn admit(&mut self, effort: &mut Effort) -> Result<(), Limit> {
        let order = self.target.nrows();
        let mut columns: Vec<_> = self
            .factors
            .column_iter()
            .map(|column| column.into_owned())
            .collect();
        if order <= MAX_REWEIGHED_ORDER {
            columns.append(&mut self.waiting);
            let mut nearest = Nearest::new(flatten(order, |i, j| -self.target[(i, j)]));
            columns.iter().for_each(|column| {
                nearest.add(column, flatten(order, |i, j| column[i] * column[j]), 0.0)
            });
            nearest.solve(effort.monitor)?;
            columns = nearest
                .weights()
                .map(|(&column, weight)| column * weight.sqrt())
                .collect();
        }
        let mut excess = self.excess();
        for point in self.waiting.drain(..) {
            let weight = -point.dot(&(&excess * &point)) / point.norm_squared().powi(2);
            if weight > 0.0 {
                excess.ger(weight, &point, &point, 1.0);
                columns.push(point * weight.sqrt());
            }
        }
        self.factors = DMatrix::from_fn(order, columns.len(), |row, k| columns[k][row]);
        Ok(())
    }
}

/// Distinct local minimizers on the standard simplex with a negative value, the lowest first.
pub(crate) fn violators(
    form: &DMatrix<f64>,
    effort: &mut Effort,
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
                    .all(|(_, other)| other.metric_distance(&point) > 1e-6)
            {
                found.push((value, point));
            }
        }
        effort.spend(search.descent.work as usize)?;
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.truncate(order);
    Ok(found)
}
