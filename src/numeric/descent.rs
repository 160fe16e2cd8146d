//! Numerical descent to a local minimizer of xᵀAx on the simplex. It only ever proposes points.
//!
//! With B = A + shift·E positive, this is the active-set method for min ½xᵀBx − Σx over x ≥ 0,
//! whose local minimizers are those on the simplex, scaled.

use nalgebra::{DMatrix, DVector};

use crate::base::exact::dot;

/// Gradients and pivots below this count as zero.
const NEGLIGIBLE: f64 = 1e-13;
/// An entry of a point of the simplex that is this small is left out.
const MERE_ROUNDING: f64 = 1e-11;
/// After this much work a step returns, so that its caller can stop.
const LONGEST_STEP: u64 = 1_000_000;

/// A local minimizer on the simplex that is no worse than the ray of `start`, whose negative entries count as 0.
/// The entries of the symmetric `form` should be of about the size 1.
pub(crate) fn descend_from(form: &DMatrix<f64>, start: &[f64]) -> DVector<f64> {
    let mut descent = Descent::new(form.as_slice(), form.nrows(), 1.0 - form.min());
    descent.start_at(start);
    while descent.step() {}
    let mut minimizer = DVector::zeros(form.nrows());
    for (i, entry) in descent.point() {
        minimizer[i] = entry;
    }
    minimizer
}

pub(crate) struct Descent<'a> {
    /// A, by rows.
    values: &'a [f64],
    order: usize,
    shift: f64,
    support: Vec<usize>,
    x: Vec<f64>,
    /// The rows of the Cholesky factor of B on the support.
    factor: Vec<Vec<f64>>,
    gradient: Vec<f64>,
    /// About the nanoseconds spent.
    pub(crate) work: u64,
}

impl<'a> Descent<'a> {
    /// Every entry must be at least 1 − `shift`.
    pub(crate) fn new(values: &'a [f64], order: usize, shift: f64) -> Self {
        Self {
            values,
            order,
            shift,
            support: vec![],
            x: vec![],
            factor: vec![],
            gradient: vec![0.0; order],
            work: 0,
        }
    }

    fn entry(&self, i: usize, j: usize) -> f64 {
        self.values[i * self.order + j] + self.shift
    }

    /// Moves to a vertex.
    pub(crate) fn restart(&mut self, vertex: usize) {
        let diagonal = self.entry(vertex, vertex);
        (self.support, self.x, self.factor) = (
            vec![vertex],
            vec![diagonal.recip()],
            vec![vec![diagonal.sqrt()]],
        );
    }

    /// Moves downhill from the ray of the positive entries of `point`, to the minimizer of a face where the form is convex.
    pub(crate) fn start_at(&mut self, point: &[f64]) {
        let entries = point.iter().copied().enumerate();
        let mut waiting: Vec<(usize, f64)> = entries.filter(|&(_, x)| x > 0.0).collect();
        waiting.sort_by(|a, b| a.1.total_cmp(&b.1));
        let total: f64 = waiting.iter().map(|&(_, x)| x).sum();
        waiting.iter_mut().for_each(|(_, x)| *x /= total);
        let value: f64 = waiting
            .iter()
            .map(|&(i, x)| x * self.row_times(i, &waiting))
            .sum();
        if !value.is_normal() {
            return self.restart(0);
        }
        waiting.iter_mut().for_each(|(_, x)| *x /= value);
        (self.support, self.x, self.factor) = Default::default();
        while let Some((j, weight)) = waiting.pop() {
            self.admit(j, weight, &waiting);
        }
        self.minimize_on_support();
    }

    fn row_times(&self, i: usize, vector: &[(usize, f64)]) -> f64 {
        vector.iter().map(|&(j, x)| x * self.entry(i, j)).sum()
    }

    /// Adds `j` with its `weight` to the support, or moves downhill until it has none.
    /// The `waiting` entries are part of the point, and stay as they are.
    fn admit(&mut self, j: usize, mut weight: f64, waiting: &[(usize, f64)]) {
        while let Err((mut direction, curvature)) = self.extend(j, weight) {
            let pull = |i: usize| self.row_times(i, waiting) - 1.0;
            let others = self.support.iter().zip(&direction);
            let slope =
                weight * curvature + pull(j) + others.map(|(&i, step)| step * pull(i)).sum::<f64>();
            if slope <= 0.0 {
                let Some(length) = self.advance(&direction, f64::INFINITY) else {
                    return;
                };
                weight += length;
                continue;
            }
            direction.iter_mut().for_each(|step| *step = -*step);
            let Some(length) = self.advance(&direction, weight) else {
                return self.shift_by(&direction, weight);
            };
            weight -= length;
        }
    }

    /// Adds `j` to the support if the form is convex on the larger face. If not, gives a direction on the support
    /// that goes with raising `j` by 1, and the curvature along it, which is not positive.
    fn extend(&mut self, j: usize, weight: f64) -> Result<(), (Vec<f64>, f64)> {
        let mut row = self.forward(self.support.iter().map(|&i| self.entry(j, i)).collect());
        let pivot = self.entry(j, j) - dot(&row, &row);
        if pivot > NEGLIGIBLE {
            row.push(pivot.sqrt());
            self.support.push(j);
            self.x.push(weight);
            self.factor.push(row);
            return Ok(());
        }
        Err((
            self.backward(row).iter().map(|entry| -entry).collect(),
            pivot,
        ))
    }

    /// The value of the form at the current point.
    pub(crate) fn value(&self) -> f64 {
        self.x.iter().sum::<f64>().recip() - self.shift
    }

    /// The current point of the simplex, largest entry first, without entries that are mere rounding.
    pub(crate) fn point(&self) -> Vec<(usize, f64)> {
        let total: f64 = self.x.iter().sum();
        let entries = self
            .support
            .iter()
            .zip(&self.x)
            .map(|(&i, x)| (i, x / total));
        let mut point: Vec<_> = entries.filter(|&(_, x)| x > MERE_ROUNDING).collect();
        point.sort_by(|a, b| b.1.total_cmp(&a.1));
        point
    }

    /// Brings in the index of steepest descent. Returns false at a local minimizer.
    pub(crate) fn step(&mut self) -> bool {
        self.gradient.fill(0.0);
        for (&i, &x) in self.support.iter().zip(&self.x) {
            let row = &self.values[i * self.order..][..self.order];
            self.gradient
                .iter_mut()
                .zip(row)
                .for_each(|(gradient, entry)| *gradient += x * entry);
        }
        self.support
            .iter()
            .for_each(|&i| self.gradient[i] = f64::INFINITY);
        self.work += (self.order * (self.support.len() + 4) / 4) as u64;
        let steepest = (1..self.order).fold(0, |best, j| {
            if self.gradient[j] < self.gradient[best] {
                j
            } else {
                best
            }
        });
        self.offer(steepest)
    }

    /// Brings in `j` if that lowers the value, and tells whether it did.
    pub(crate) fn offer(&mut self, j: usize) -> bool {
        let slope = self
            .support
            .iter()
            .zip(&self.x)
            .map(|(&i, x)| x * self.entry(j, i))
            .sum::<f64>()
            - 1.0;
        if slope > -NEGLIGIBLE || self.support.contains(&j) {
            return false;
        }
        let (before, mut weight) = (self.value(), 0.0);
        // While the form is not convex on the larger face, go downhill until an entry vanishes.
        while let Err((direction, _)) = self.extend(j, weight) {
            let Some(length) = self.advance(&direction, f64::INFINITY) else {
                return false;
            };
            weight += length;
        }
        self.minimize_on_support();
        self.value() < before
    }

    /// Heads for the minimizer on the support's affine hull, and drops the entries that reach 0 on the way.
    fn minimize_on_support(&mut self) {
        loop {
            let target = self.backward(self.forward(vec![1.0; self.x.len()]));
            let direction: Vec<f64> = target
                .iter()
                .zip(&self.x)
                .map(|(target, x)| target - x)
                .collect();
            if self.advance(&direction, 1.0).is_none() {
                self.x = target;
                return;
            }
        }
    }

    /// If an entry reaches 0 within `limit` along `direction`, goes there, removes it and returns the length.
    fn advance(&mut self, direction: &[f64], limit: f64) -> Option<f64> {
        self.work += (150 + 2 * self.x.len().pow(2)) as u64;
        let lengths = (0..self.x.len())
            .filter(|&a| direction[a] < 0.0)
            .map(|a| (a, self.x[a] / -direction[a]));
        let (leaving, length) = lengths
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|&(_, length)| length <= limit)?;
        self.shift_by(direction, length);
        self.support.remove(leaving);
        self.x.remove(leaving);
        self.factor.remove(leaving);
        // Givens rotations make the factor triangular again.
        for a in leaving..self.factor.len() {
            let (left, right) = (self.factor[a][a], self.factor[a][a + 1]);
            let norm = (left * left + right * right).sqrt();
            let (cosine, sine) = (left / norm, right / norm);
            for row in &mut self.factor[a..] {
                (row[a], row[a + 1]) = (
                    cosine * row[a] + sine * row[a + 1],
                    cosine * row[a + 1] - sine * row[a],
                );
            }
            self.factor[a].pop();
        }
        Some(length)
    }

    fn shift_by(&mut self, direction: &[f64], length: f64) {
        self.x
            .iter_mut()
            .zip(direction)
            .for_each(|(x, step)| *x = (*x + length * step).max(0.0));
    }

    fn forward(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (a, row) in self.factor.iter().enumerate() {
            vector[a] = (vector[a] - dot(&row[..a], &vector)) / row[a];
        }
        vector
    }

    fn backward(&self, mut vector: Vec<f64>) -> Vec<f64> {
        for (a, row) in self.factor.iter().enumerate().rev() {
            vector[a] /= row[a];
            let solved = vector[a];
            vector[..a]
                .iter_mut()
                .zip(row)
                .for_each(|(entry, factor)| *entry -= solved * factor);
        }
        vector
    }
}

/// Iterated local search: each descent starts at a random vertex and keeps what it can of a good point.
pub(crate) struct Multistart<'a> {
    pub(crate) descent: Descent<'a>,
    random: fastrand::Rng,
    base: Vec<(usize, f64)>,
    base_value: f64,
    /// The indices of the base that the current descent has yet to be offered, last first.
    kept: Vec<usize>,
    /// The descents since the base last improved.
    stale: usize,
}

impl<'a> Multistart<'a> {
    pub(crate) fn new(mut descent: Descent<'a>, start: usize) -> Self {
        descent.restart(start);
        Self {
            descent,
            random: fastrand::Rng::with_seed(1),
            base: Vec::new(),
            base_value: f64::INFINITY,
            kept: Vec::new(),
            stale: 0,
        }
    }

    /// Takes one step. At a local minimizer, returns its value and point, and starts anew.
    pub(crate) fn step(&mut self) -> Option<(f64, Vec<(usize, f64)>)> {
        if self.offer_kept() || self.descent.step() {
            return None;
        }
        let (value, point) = (self.descent.value(), self.descent.point());
        self.stale = if value < self.base_value - NEGLIGIBLE {
            0
        } else {
            self.stale + 1
        };
        if self.stale > self.descent.order {
            (self.base, self.base_value) = (Vec::new(), f64::INFINITY);
        } else if value < self.base_value + NEGLIGIBLE {
            (self.base, self.base_value) = (point.clone(), value);
        }
        let start = self.random.u32(..self.descent.order as u32) as usize;
        self.descent.restart(start);
        let entry = |a, b| self.descent.entry(a, b);
        let is_convex =
            |&i: &usize| entry(i, i) + entry(start, start) > 2.0 * entry(i, start) + NEGLIGIBLE;
        self.kept = self
            .base
            .iter()
            .rev()
            .map(|&(i, _)| i)
            .filter(is_convex)
            .collect();
        self.offer_kept();
        Some((value, point))
    }

    /// Tells whether some indices had to be left for the next step.
    fn offer_kept(&mut self) -> bool {
        let end = self.descent.work + LONGEST_STEP;
        while self.descent.work < end
            && let Some(i) = self.kept.pop()
        {
            self.descent.offer(i);
        }
        !self.kept.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_descent_from_any_point_ends_no_higher_and_stationary() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let order = random.usize(1..12);
            let half = DMatrix::from_fn(order, order, |_, _| random.f64() - 0.5);
            let form = &half + half.transpose();
            let start = DVector::from_fn(order, |_, _| random.f64() + 1e-3);
            let value = |x: &DVector<f64>| x.dot(&(&form * x)) / x.sum().powi(2);
            let end = descend_from(&form, start.as_slice());
            assert!(end.min() >= 0.0 && value(&end) <= value(&start) + 1e-12);
            assert!((&form * &end).min() >= value(&end) - 1e-9);
        }
    }
}
