//! Linear programs over the doubly nonnegative cone: min ⟨C, X⟩ over X ⪰ 0, X ≥ 0 and linear rows.

mod first_order;
mod rows;
#[cfg(test)]
mod tests;

use nalgebra::{DMatrix, DVector};

use super::{Expression, MatrixExpression, Model, Outcome};
use crate::base::exact::triangle;
use crate::{Limit, Monitor};
pub(crate) use rows::Row;

/// An interior-point step costs n⁶ and a first-order step n³. Above this order the second wins.
const MAX_INTERIOR_POINT_ORDER: usize = 30;

/// The program, and the state from which the first-order method goes on after `rows` has changed.
#[derive(Clone)]
pub(crate) struct DnnProgram {
    /// The symmetric matrix C.
    pub objective: DMatrix<f64>,
    /// Push and remove rows freely between solves. Each keeps its own multiplier.
    pub rows: Vec<Row>,
    /// Vectors v for which the rows imply Xv = 0. Such a program has no interior point, and without them the
    /// interior-point method loses half of its digits.
    pub kernel: Vec<DVector<f64>>,
    /// Some optimal X has at most this trace. It adds no constraint, and makes the bound safe.
    pub trace_bound: f64,
    /// The first-order method stops at this relative residual and gap.
    pub tolerance: f64,
    pub max_steps: u64,
    /// The first-order method also stops once its bound is above this value.
    pub cutoff: f64,
    warm: Option<first_order::WarmStart>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DnnStatus {
    Optimal,
    /// The tolerance was not met.
    Inaccurate,
    /// The bound passed the cutoff.
    CutOff,
    /// No matrix within the trace bound satisfies the rows.
    Infeasible,
    Failed(String),
    Stopped(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct DnnSolution {
    pub status: DnnStatus,
    /// A lower bound on the minimum, whatever the status. It may be infinite.
    pub bound: f64,
    /// The last iterate, if there was one.
    pub point: Option<DnnPoint>,
}

#[derive(Clone, Debug)]
pub(crate) struct DnnPoint {
    pub matrix: DMatrix<f64>,
    /// ⟨C, X⟩, which is no bound.
    pub objective: f64,
    /// The multipliers N of X ≥ 0. The first-order method adds those of the rows on a single entry.
    pub entry_multipliers: DMatrix<f64>,
}

impl DnnSolution {
    fn without_point(status: DnnStatus) -> Self {
        let bound = if status == DnnStatus::Infeasible {
            f64::INFINITY
        } else {
            f64::NEG_INFINITY
        };
        Self {
            status,
            bound,
            point: None,
        }
    }
}

impl DnnProgram {
    pub(crate) fn new(objective: DMatrix<f64>, trace_bound: f64) -> Self {
        let (tolerance, max_steps, cutoff) = (1e-6, 20_000, f64::INFINITY);
        Self {
            objective,
            rows: Vec::new(),
            kernel: Vec::new(),
            trace_bound,
            tolerance,
            max_steps,
            cutoff,
            warm: None,
        }
    }

    /// Solves by the method that suits the order.
    pub(crate) fn solve(&mut self, monitor: &mut Monitor) -> DnnSolution {
        if self.objective.nrows() <= MAX_INTERIOR_POINT_ORDER {
            self.solve_interior_point(monitor)
        } else {
            self.solve_first_order(monitor)
        }
    }

    /// The indices that are no pivot of the kernel. Given Xv = 0, X is semidefinite if its submatrix on them is.
    /// A wrong pivot only weakens the relaxation.
    fn free_indices(&self) -> Vec<usize> {
        let mut free: Vec<usize> = (0..self.objective.nrows()).collect();
        let mut vectors: Vec<_> = self
            .kernel
            .iter()
            .filter_map(|vector| vector.try_normalize(0.0))
            .collect();
        while let Some(vector) = vectors.pop() {
            let pivot = vector.iamax();
            if vector[pivot].abs() > 1e-9 {
                free.retain(|&index| index != pivot);
                vectors
                    .iter_mut()
                    .for_each(|other| other.axpy(-other[pivot] / vector[pivot], &vector, 1.0));
            }
        }
        free
    }

    pub(crate) fn solve_interior_point(&self, monitor: &mut Monitor) -> DnnSolution {
        let order = self.objective.nrows();
        let mut model = Model::new();
        // The multipliers of a degenerate program are large, and magnify the error of its point.
        model.precise = !self.kernel.is_empty();
        let x = model.symmetric(order);
        let free = self.free_indices();
        model.semidefinite(&MatrixExpression::from_fn(free.len(), |i, j| {
            &x[(free[i], free[j])]
        }));
        for (vector, i) in self
            .kernel
            .iter()
            .flat_map(|vector| (0..order).map(move |i| (vector, i)))
        {
            model.equal(
                (0..order)
                    .map(|j| vector[j] * &x[(i, j)])
                    .sum::<Expression>(),
                0.0,
            );
        }
        let places = triangle(order).filter(|(i, j)| i != j);
        let signs: Vec<_> = places
            .map(|(i, j)| (i, j, model.at_least(&x[(i, j)], 0.0)))
            .collect();
        for row in &self.rows {
            let sum: Expression = row
                .terms
                .iter()
                .map(|&(i, j, weight)| weight * &x[(i, j)])
                .sum();
            if row.lower == row.upper {
                model.equal(sum, row.lower);
                continue;
            }
            if row.lower != f64::NEG_INFINITY {
                model.at_least(&sum, row.lower);
            }
            if row.upper != f64::INFINITY {
                model.at_most(sum, row.upper);
            }
        }
        model.minimize(x.inner(&self.objective));
        model.assume_trace(&x, self.trace_bound);

        let failed = |cause: &str| DnnSolution::without_point(DnnStatus::Failed(cause.into()));
        let (status, solution) = match model.solve(monitor) {
            Outcome::Optimal(solution) => (DnnStatus::Optimal, solution),
            Outcome::Inaccurate(solution) => (DnnStatus::Inaccurate, solution),
            Outcome::Infeasible(ray) if model.proves_infeasible(&ray) => {
                return DnnSolution::without_point(DnnStatus::Infeasible);
            }
            Outcome::Infeasible(_) => {
                return failed("the program seems infeasible, but the proof does not hold");
            }
            Outcome::Unbounded => return failed("the program seems unbounded"),
            Outcome::Failed(cause) => return failed(&cause),
            Outcome::Stopped(limit) => {
                return DnnSolution::without_point(DnnStatus::Stopped(limit));
            }
        };
        let mut entry_multipliers = DMatrix::zeros(order, order);
        for (i, j, sign) in signs {
            entry_multipliers[(i, j)] = solution.dual(sign) / 2.0;
        }
        entry_multipliers.fill_upper_triangle_with_lower_triangle();
        let point = DnnPoint {
            matrix: solution.matrix(&x),
            objective: solution.objective,
            entry_multipliers,
        };
        DnnSolution {
            status,
            bound: model.safe_bound(&solution),
            point: Some(point),
        }
    }
}
