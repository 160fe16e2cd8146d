//! The same simplex method in floating point, to run ahead of the exact one between two bounds.
//!
//! Nothing rests on it. Its basis gives a bound only once the multipliers are confirmed exactly.

use std::rc::Rc;

use dashu_int::IBig;
use nalgebra::{DMatrix, DVector};

use super::Weights;
use super::row::{Row, over_one_denominator};
use crate::{Limit, Monitor, Rational};

/// The pivots between two fresh inversions, and the most inversions in one solve.
const PIVOTS: usize = 60;
const INVERSIONS: usize = 200;
/// A slack or a level below this share of the largest one is rounding error.
const NEGLIGIBLE: f64 = 1e-11;
/// A pivot below this share of its column would ruin the inverse.
const LEAST_PIVOT: f64 = 1e-9;

/// A basis of rows alone, whose multipliers are nonnegative as far as floats can tell.
pub(super) struct Guide<Label> {
    pub(super) members: Vec<Rc<Row<Label>>>,
}

impl<Label: Clone> Guide<Label> {
    /// An estimate of the optimal y, or `None` where floats fail or the rows seem infeasible.
    pub(super) fn solve(
        &mut self,
        objective: &[Rational],
        rows: &[Rc<Row<Label>>],
        monitor: &mut Monitor,
    ) -> Result<Option<DVector<f64>>, Limit> {
        let size = objective.len();
        let objective = DVector::from_iterator(size, objective.iter().map(Rational::to_f64));
        // Ties are broken as if the objective were moved by a tiny multiple of this, which keeps them from cycling.
        let mut random = fastrand::Rng::with_seed(0);
        let nudge: DVector<f64> = self
            .members
            .iter()
            .map(|row| row.float_column(size) * (1.0 + random.f64()))
            .sum();
        for _ in 0..INVERSIONS {
            let columns: Vec<_> = self
                .members
                .iter()
                .map(|row| row.float_column(size))
                .collect();
            let Some(mut inverse) = DMatrix::from_columns(&columns).try_inverse() else {
                break;
            };
            for _ in 0..PIVOTS {
                monitor.poll()?;
                let point = inverse.tr_mul(&DVector::from_iterator(
                    size,
                    self.members.iter().map(|row| row.float_constant),
                ));
                let slacks = rows
                    .iter()
                    .map(|row| (row.float_slack(point.as_slice()), row));
                // The members' own slacks should be zero, so they measure the noise.
                let noise = self
                    .members
                    .iter()
                    .map(|row| row.float_slack(point.as_slice()).abs())
                    .fold(0.0, f64::max);
                let allowed = -(NEGLIGIBLE * point.amax() + 4.0 * noise);
                let Some((_, entering)) = slacks
                    .filter(|(slack, _)| *slack < allowed)
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                else {
                    return Ok(point.iter().all(|entry| entry.is_finite()).then_some(point));
                };
                let (levels, mut column) = (
                    &inverse * &objective,
                    &inverse * entering.float_column(size),
                );
                let Some(leaving) = ratio_test(&levels, &(&inverse * &nudge), &column) else {
                    return Ok(None);
                };
                let line = inverse.row(leaving).transpose() / column[leaving];
                column[leaving] -= 1.0;
                inverse.ger(-1.0, &column, &line, 1.0);
                self.members[leaving] = entering.clone();
            }
        }
        Ok(None)
    }

    /// Solves Σ λa = b by Bareiss' elimination. If λ ≥ 0, the result is the bound Σ λc and its multipliers.
    pub(super) fn confirm(
        &self,
        objective: &[Rational],
        monitor: &mut Monitor,
    ) -> Result<Option<(Rational, Weights<Label>)>, Limit> {
        let size = objective.len();
        let (right, scale) = over_one_denominator(objective);
        let mut lines: Vec<Vec<IBig>> = right
            .into_iter()
            .map(|entry| [vec![IBig::ZERO; size], vec![entry]].concat())
            .collect();
        for (column, row) in self.members.iter().enumerate() {
            row.coefficients
                .iter()
                .for_each(|(index, entry)| lines[*index][column] = entry.clone());
        }
        let mut determinant = IBig::ONE;
        for k in 0..size {
            let Some(found) = (k..size).find(|&i| !lines[i][k].is_zero()) else {
                return Ok(None);
            };
            lines.swap(k, found);
            let (above, below) = lines.split_at_mut(k + 1);
            for line in below {
                monitor.poll()?;
                (k + 1..=size).for_each(|j| {
                    line[j] = (&line[j] * &above[k][k] - &line[k] * &above[k][j]) / &determinant
                });
            }
            determinant = lines[k][k].clone();
        }
        let mut levels = vec![IBig::ZERO; size];
        for (k, line) in lines.iter().enumerate().rev() {
            let known: IBig = (k + 1..size).map(|j| &line[j] * &levels[j]).sum();
            levels[k] = (&line[size] * &determinant - known) / &line[k];
        }
        let denominator = Rational::integer(determinant * scale);
        let terms = || {
            self.members
                .iter()
                .zip(&levels)
                .filter(|(_, level)| !level.is_zero())
                .map(|(row, level)| (row, Rational::integer(level.clone())))
        };
        let weights: Weights<Label> = terms()
            .map(|(row, level)| (row.label.clone(), level * &row.scale / &denominator))
            .collect();
        let value = terms()
            .map(|(row, level)| level * &row.constant)
            .sum::<Rational>()
            / &denominator;
        Ok(weights
            .iter()
            .all(|(_, weight)| weight.is_positive())
            .then_some((value, weights)))
    }
}

/// The member that reaches zero first, where levels that are mere rounding count as zero.
fn ratio_test(
    levels: &DVector<f64>,
    nudges: &DVector<f64>,
    column: &DVector<f64>,
) -> Option<usize> {
    let (least_level, least_pivot) = (NEGLIGIBLE * levels.amax(), LEAST_PIVOT * column.amax());
    let ratio = |i: usize| {
        if levels[i] > least_level {
            levels[i] / column[i]
        } else {
            0.0
        }
    };
    let nudged = |i: usize| nudges[i].abs() / column[i];
    let candidates = (0..column.len()).filter(|&i| column[i] > least_pivot);
    candidates.min_by(|&i, &k| {
        ratio(i)
            .total_cmp(&ratio(k))
            .then(nudged(i).total_cmp(&nudged(k)))
    })
}
