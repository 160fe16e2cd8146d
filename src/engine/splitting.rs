//! Douglas–Rachford between the semidefinite matrices and those entrywise below a bound.
//!
//! reductions/squares.rs rechecks its factor exactly. bounds/spn.rs relies on its comparison with the bound, so that
//! must stay safe.
//!
//! P.-L. Lions and B. Mercier, "Splitting algorithms for the sum of two nonlinear operators", SIAM Journal on
//! Numerical Analysis 16 (1979).

use nalgebra::{DMatrix, DVector};

/// The slack that an entry needs to survive rounding.
pub(super) const ROUNDING: f64 = 1e-10;
/// The steps after which the margin shrinks.
pub(super) const STEPS_PER_MARGIN: u32 = 24;
/// Beside a unit diagonal, this is about the slack that a matrix well inside the cone has.
const FIRST_MARGIN: f64 = 0.02;
/// A zero this near to the span of the others adds nothing to it.
const DEPENDENT: f64 = 1e-9;
/// An eigenvalue below this is rounding.
const NEGLIGIBLE: f64 = 1e-13;

pub(super) struct Splitting {
    /// It has about a unit diagonal.
    bound: DMatrix<f64>,
    /// Orthonormal vectors at which the semidefinite matrix must vanish.
    kernel: Vec<DVector<f64>>,
    /// The entries that those vectors leave no slack. They are led to a fixed share of the bound.
    pub(super) tight: DMatrix<bool>,
    iterate: DMatrix<f64>,
    /// How far below the bound the iteration aims. It shrinks while nothing is found.
    margin: f64,
    /// The most margin that each entry can have.
    room: DMatrix<f64>,
    steps: u32,
}

impl Splitting {
    /// `zeros` are nonnegative vectors at which the bound's form vanishes.
    pub(super) fn new(bound: DMatrix<f64>, zeros: &[DVector<f64>]) -> Self {
        let mut kernel: Vec<DVector<f64>> = Vec::new();
        for zero in zeros {
            kernel.extend(
                kernel
                    .iter()
                    .fold(zero.clone(), |rest, unit| &rest - unit * unit.dot(&rest))
                    .try_normalize(DEPENDENT),
            );
        }
        let tight = bound
            .map_with_location(|i, j, _| zeros.iter().any(|zero| zero[i] != 0.0 && zero[j] != 0.0));
        Self {
            room: bound.map(|_| f64::INFINITY),
            iterate: bound.clone(),
            bound,
            kernel,
            tight,
            margin: FIRST_MARGIN,
            steps: 0,
        }
    }

    /// Takes note that the form is as low as `value` on the simplex over `support`, which leaves little margin there.
    pub(super) fn narrow(&mut self, support: &[usize], value: f64) {
        for (&i, &j) in support
            .iter()
            .flat_map(|i| support.iter().map(move |j| (i, j)))
        {
            self.room[(i, j)] = self.room[(i, j)].min(value / 2.0).max(2.0 * ROUNDING);
        }
    }

    /// About the nanoseconds that one step takes.
    pub(super) fn step_work(order: usize) -> u64 {
        4000 + (order as u64).pow(2) * (order as u64 + 80)
    }

    /// One step. Returns L and LLᵀ if that is below the bound outside the tight entries.
    pub(super) fn step(&mut self) -> Option<(DMatrix<f64>, DMatrix<f64>)> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_MARGIN) {
            self.margin = (self.margin / 8.0).max(100.0 * ROUNDING);
        }
        let mut face = self.iterate.clone();
        for unit in &self.kernel {
            face -= unit * (unit.transpose() * &face);
            face -= (&face * unit) * unit.transpose();
        }
        let order = face.nrows();
        let eigen = face.try_symmetric_eigen(f64::EPSILON, 100 * order)?;
        let positive: Vec<usize> = (0..order)
            .filter(|&k| eigen.eigenvalues[k] > NEGLIGIBLE)
            .collect();
        let entry = |i: usize, k: usize| {
            eigen.eigenvectors[(i, positive[k])] * eigen.eigenvalues[positive[k]].sqrt()
        };
        let factor = DMatrix::from_fn(order, positive.len(), entry);
        let squares = &factor * factor.transpose();

        let mut fits = true;
        for (at, iterate) in self.iterate.iter_mut().enumerate() {
            let (square, bound, tight) = (squares[at], self.bound[at], self.tight[at]);
            let target = match tight {
                true => bound * (1.0 - self.margin),
                false => (2.0 * square - *iterate).min(bound - self.margin.min(self.room[at])),
            };
            fits &= tight || square < bound - ROUNDING;
            *iterate += target - square;
        }
        fits.then_some((factor, squares))
    }
}
