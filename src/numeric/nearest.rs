//! The nearest point of a polyhedron, by the dual active-set method of Goldfarb and Idnani.
//!
//! Rows come and go between solves, and each solve starts from the last active set. In the dual this is
//! nonnegative least squares: the point is the target plus Σ λg over linearly independent rows g, with λ ≥ 0.
//!
//! D. Goldfarb and A. Idnani, "A numerically stable dual method for solving strictly convex quadratic programs",
//! Mathematical Programming 27 (1983), 1–33.

use nalgebra::DVector;

use crate::{Limit, Monitor};

/// A row is met if it is violated by less than this share of the size of the problem.
const FEASIBLE: f64 = 1e-14;
/// A unit row this close to the span of the active rows lies in it.
const DEPENDENT: f64 = 1e-11;

/// `normal` · x ≥ `bound`, divided by `length` so that the normal is a unit vector.
#[derive(Clone)]
struct Row<Label> {
    label: Label,
    normal: DVector<f64>,
    bound: f64,
    length: f64,
}

#[derive(Clone)]
pub(crate) struct Nearest<Label> {
    target: DVector<f64>,
    point: DVector<f64>,
    idle: Vec<Row<Label>>,
    active: Vec<Row<Label>>,
    multipliers: Vec<f64>,
    /// The QR decomposition of the active normals, each factor by columns.
    basis: Vec<DVector<f64>>,
    upper: Vec<Vec<f64>>,
}

impl<Label> Nearest<Label> {
    pub(crate) fn new(target: DVector<f64>) -> Self {
        let point = target.clone();
        Self {
            target,
            point,
            idle: vec![],
            active: vec![],
            multipliers: vec![],
            basis: vec![],
            upper: vec![],
        }
    }

    /// Adds the row `normal` · x ≥ `bound`.
    pub(crate) fn add(&mut self, label: Label, normal: DVector<f64>, bound: f64) {
        let length = normal.norm().max(f64::MIN_POSITIVE);
        self.idle.push(Row {
            label,
            normal: normal / length,
            bound: bound / length,
            length,
        });
    }

    /// Removes the rows that `keep` refuses. It is also told whether the row is active.
    pub(crate) fn retain(&mut self, keep: impl Fn(&Label, bool) -> bool) {
        self.idle.retain(|row| keep(&row.label, false));
        for index in (0..self.active.len()).rev() {
            if !keep(&self.active[index].label, true) {
                self.release(index);
            }
        }
    }

    /// The next solve finds the point nearest to this one.
    pub(crate) fn retarget(&mut self, target: DVector<f64>) {
        self.target = target;
    }

    /// Raises the bound of each row by `amount` of its label.
    pub(crate) fn tighten(&mut self, amount: impl Fn(&Label) -> f64) {
        self.idle
            .iter_mut()
            .chain(&mut self.active)
            .for_each(|row| row.bound += amount(&row.label) / row.length);
    }

    pub(crate) fn point(&self) -> &DVector<f64> {
        &self.point
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = &Label> {
        self.active.iter().chain(&self.idle).map(|row| &row.label)
    }

    /// Each row as a unit normal and a bound.
    pub(crate) fn half_spaces(&self) -> impl Iterator<Item = (&DVector<f64>, f64)> {
        self.active
            .iter()
            .chain(&self.idle)
            .map(|row| (&row.normal, row.bound))
    }

    /// The rows with a positive multiplier λ.
    pub(crate) fn weights(&self) -> impl Iterator<Item = (&Label, f64)> {
        let pairs = self.active.iter().zip(&self.multipliers);
        pairs
            .filter(|(_, weight)| **weight > 0.0)
            .map(|(row, weight)| (&row.label, weight / row.length))
    }

    /// Moves to the nearest point. Returns false if, numerically, there is none.
    pub(crate) fn solve(&mut self, monitor: &mut Monitor) -> Result<bool, Limit> {
        self.restore();
        // Rounding could make the method cycle.
        for _ in 0..20 * (self.target.len() + 10) {
            monitor.poll()?;
            let tolerance = FEASIBLE * self.target.norm().max(self.point.norm());
            let violations = self
                .idle
                .iter()
                .map(|row| row.bound - row.normal.dot(&self.point))
                .enumerate();
            let Some((worst, _)) = violations
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|worst| worst.1 > tolerance)
            else {
                break;
            };
            let row = self.idle.swap_remove(worst);
            if let Err(row) = self.enforce(row) {
                let is_rounding = row.bound - row.normal.dot(&self.point) < 1e3 * tolerance;
                self.idle.push(row);
                return Ok(is_rounding);
            }
        }
        Ok(true)
    }

    /// Makes the active rows tight again after a change, and releases those that would need a negative multiplier.
    fn restore(&mut self) {
        loop {
            let mut step: Vec<f64> = Vec::new();
            for (row, column) in self.active.iter().zip(&self.upper) {
                let known: f64 = column.iter().zip(&step).map(|(r, y)| r * y).sum();
                step.push((row.bound - row.normal.dot(&self.target) - known) / column[step.len()]);
            }
            self.point.copy_from(&self.target);
            self.basis
                .iter()
                .zip(&step)
                .for_each(|(column, &length)| self.point.axpy(length, column, 1.0));
            self.multipliers = self.back_substitute(step);
            let least = self
                .multipliers
                .iter()
                .enumerate()
                .min_by(|a, b| a.1.total_cmp(b.1));
            let Some((index, _)) = least.filter(|(_, weight)| **weight < 0.0) else {
                return;
            };
            let row = self.release(index);
            self.idle.push(row);
        }
    }

    /// Makes a violated row active. Gives it back if it contradicts the active rows.
    fn enforce(&mut self, row: Row<Label>) -> Result<(), Row<Label>> {
        let mut multiplier = 0.0;
        loop {
            let (mut across, mut along) = (row.normal.clone(), vec![0.0; self.basis.len()]);
            // The second pass of Gram–Schmidt restores the orthogonality that cancellation takes.
            for index in (0..along.len()).chain(0..along.len()) {
                let share = self.basis[index].dot(&across);
                across.axpy(-share, &self.basis[index], 1.0);
                along[index] += share;
            }
            let (height, rates) = (across.norm(), self.back_substitute(along.clone()));
            let violation = (row.bound - row.normal.dot(&self.point)).max(0.0);
            let full = if height > DEPENDENT {
                violation / (height * height)
            } else {
                f64::INFINITY
            };
            let falling = (0..rates.len()).filter(|&index| rates[index] > DEPENDENT);
            let limits = falling.map(|index| (index, self.multipliers[index] / rates[index]));
            let blocking = limits
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .filter(|&(_, length)| length < full);
            let length = blocking.map_or(full, |(_, length)| length);
            if !length.is_finite() {
                return Err(row);
            }
            self.point.axpy(length, &across, 1.0);
            self.multipliers
                .iter_mut()
                .zip(rates)
                .for_each(|(weight, rate)| *weight = (*weight - length * rate).max(0.0));
            multiplier += length;
            let Some((index, _)) = blocking else {
                along.push(height);
                self.upper.push(along);
                self.basis.push(across / height);
                self.multipliers.push(multiplier);
                self.active.push(row);
                return Ok(());
            };
            let released = self.release(index);
            self.idle.push(released);
        }
    }

    /// Takes a row out of the active set. Givens rotations make the factor triangular again.
    fn release(&mut self, index: usize) -> Row<Label> {
        self.multipliers.remove(index);
        self.upper.remove(index);
        for k in index..self.upper.len() {
            let length = self.upper[k][k].hypot(self.upper[k][k + 1]);
            let (cosine, sine) = (self.upper[k][k] / length, self.upper[k][k + 1] / length);
            let rotate = |x: f64, y: f64| (cosine * x + sine * y, cosine * y - sine * x);
            self.upper[k..]
                .iter_mut()
                .for_each(|column| (column[k], column[k + 1]) = rotate(column[k], column[k + 1]));
            self.upper[k].pop();
            let (first, second) = self.basis.split_at_mut(k + 1);
            let pairs = first[k]
                .as_mut_slice()
                .iter_mut()
                .zip(second[0].as_mut_slice());
            pairs.for_each(|(x, y)| (*x, *y) = rotate(*x, *y));
        }
        self.basis.pop();
        self.active.remove(index)
    }

    fn back_substitute(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (k, column) in self.upper.iter().enumerate().rev() {
            vector[k] /= column[k];
            let solved = vector[k];
            vector[..k]
                .iter_mut()
                .zip(column)
                .for_each(|(entry, factor)| *entry -= solved * factor);
        }
        vector
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Feasibility, stationarity and complementarity together prove optimality.
    #[test]
    fn warm_solves_meet_the_optimality_conditions_as_rows_come_and_go() {
        let mut random = fastrand::Rng::with_seed(6);
        for round in 0..200 {
            let mut vector =
                || DVector::from_fn(2 + round % 6, |_, _| f64::from(random.i32(-2..3)));
            let (target, inside) = (3.0 * vector(), vector());
            let mut nearest = Nearest::new(target.clone());
            let mut rows = Vec::new();
            for label in 0..24_usize {
                let normal = vector();
                rows.push((normal.clone(), normal.dot(&inside) - (label % 2) as f64));
                nearest.add(label, normal, rows[label].1);
                nearest.retain(|&kept, _| kept >= label / 3);
                assert_eq!(nearest.solve(&mut Monitor::default()), Ok(true));
                let slack = |label: usize| rows[label].0.dot(nearest.point()) - rows[label].1;
                assert!((label / 3..=label).all(|label| slack(label) > -1e-9));
                assert!(nearest.weights().all(|(&label, _)| slack(label) < 1e-9));
                let moved = nearest
                    .weights()
                    .fold(target.clone(), |sum, (&label, weight)| {
                        sum + weight * &rows[label].0
                    });
                assert!((moved - nearest.point()).norm() < 1e-9);
            }
            nearest.add(24, -&rows[23].0, 1.0 - rows[23].1);
            assert_eq!(nearest.solve(&mut Monitor::default()), Ok(false));
        }
    }
}
