//! Numerical descent to a local minimizer of xᵀAx on the simplex. It only ever proposes points.
//!
//! With B = A + shift·E positive, this is the active-set method for min ½xᵀBx − Σx over x ≥ 0,
//! whose local minimizers are those on the simplex, scaled.

use crate::base::exact::dot;

/// Gradients and pivots below this count as zero.
const NEGLIGIBLE: f64 = 1e-13;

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
        let mut point: Vec<_> = entries.filter(|&(_, x)| x > 1e-11).collect();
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
        loop {
            let mut row = self.forward(self.support.iter().map(|&i| self.entry(j, i)).collect());
            let pivot = self.entry(j, j) - dot(&row, &row);
            if pivot > NEGLIGIBLE {
                row.push(pivot.sqrt());
                self.support.push(j);
                self.x.push(weight);
                self.factor.push(row);
                break;
            }
            // The form is not convex on the larger face, so go downhill until an entry vanishes.
            let direction: Vec<f64> = self.backward(row).iter().map(|entry| -entry).collect();
            let Some(length) = self.advance(&direction, f64::INFINITY) else {
                return false;
            };
            weight += length;
        }
        loop {
            let target = self.backward(self.forward(vec![1.0; self.x.len()]));
            let direction: Vec<f64> = target
                .iter()
                .zip(&self.x)
                .map(|(target, x)| target - x)
                .collect();
            if self.advance(&direction, 1.0).is_none() {
                self.x = target;
                return self.value() < before;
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
        self.x
            .iter_mut()
            .zip(direction)
            .for_each(|(x, step)| *x = (*x + length * step).max(0.0));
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
            stale: 0,
        }
    }

    /// Takes one step. At a local minimizer, returns its value and point, and starts anew.
    pub(crate) fn step(&mut self) -> Option<(f64, Vec<(usize, f64)>)> {
        if self.descent.step() {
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
        for &(i, _) in &self.base {
            let entry = |a, b| self.descent.entry(a, b);
            if entry(i, i) + entry(start, start) > 2.0 * entry(i, start) + NEGLIGIBLE {
                self.descent.offer(i);
            }
        }
        Some((value, point))
    }
}
