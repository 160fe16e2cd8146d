//! Bounds that hold however sloppy the multipliers are.
//!
//! For multipliers z in the dual cones, a feasible x has cᵀx ≥ cᵀx − ⟨z, g(x)⟩ = d + rᵀx. An exact dual
//! solution has r = 0. Here rᵀx is minimized over the ranges of the variables instead (Jansson, Chaykin and
//! Keil, "Rigorous error bounds for the optimal value in semidefinite programming").

use super::model::Cone;
use super::{Expression, MatrixExpression, Model, Solution, Variable};
use crate::base::exact::triangle;
use crate::numeric::eigen::eigen;

/// A floating-point sum with a bound on its rounding error.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    error: f64,
}

impl Tally {
    fn add(&mut self, term: f64) {
        self.sum += term;
        self.error += f64::EPSILON * (term.abs() + self.sum.abs());
    }
}

impl Model {
    /// States that some optimal point has `variable` in this range. It adds no constraint.
    pub(crate) fn assume_range(&mut self, variable: Variable, lower: f64, upper: f64) {
        let range = &mut self.ranges[variable.0];
        *range = (range.0.max(lower), range.1.min(upper));
    }

    /// States that `matrix` is semidefinite with at most this trace, which bounds each entry that is a plain variable.
    pub(crate) fn assume_trace(&mut self, matrix: &MatrixExpression, trace: f64) {
        for (i, j) in triangle(matrix.order()) {
            if let (0.0, &[(variable, 1.0)]) =
                (matrix[(i, j)].constant, matrix[(i, j)].terms.as_slice())
            {
                let (lower, upper) = if i == j {
                    (0.0, trace)
                } else {
                    (-trace / 2.0, trace / 2.0)
                };
                self.assume_range(variable, lower, upper);
            }
        }
    }

    /// A lower bound on the minimum, or an upper bound on the maximum, from any multipliers.
    /// It is infinite if a variable with a residual has no range on the side that matters.
    pub(crate) fn safe_bound(&self, solution: &Solution) -> f64 {
        self.sense() * self.lagrangian_minimum(&self.objective, solution)
    }

    /// Does this Farkas ray show that no point within the variables' ranges is feasible?
    pub(crate) fn proves_infeasible(&self, ray: &Solution) -> bool {
        self.lagrangian_minimum(&Expression::default(), ray) > 0.0
    }

    fn lagrangian_minimum(&self, objective: &Expression, solution: &Solution) -> f64 {
        let mut total = Tally::default();
        let mut residuals = vec![Tally::default(); self.ranges.len()];
        let multipliers = self.repaired_multipliers(solution);
        for (expression, factor) in self
            .rows
            .iter()
            .zip(multipliers.iter().map(|z| -z))
            .chain([(objective, 1.0)])
        {
            total.add(factor * expression.constant);
            for &(variable, weight) in &expression.terms {
                residuals[variable.0].add(factor * weight);
            }
        }
        for (Tally { sum, error }, &(lower, upper)) in residuals.into_iter().zip(&self.ranges) {
            if !error.is_finite() {
                return f64::NEG_INFINITY;
            }
            let least = |slope: f64| {
                if slope == 0.0 {
                    0.0
                } else {
                    slope * if slope > 0.0 { lower } else { upper }
                }
            };
            total.add(least(sum - error).min(least(sum + error)));
        }
        let bound = total.sum - total.error;
        if bound.is_nan() {
            f64::NEG_INFINITY
        } else {
            bound
        }
    }

    /// The weight of each row in ⟨z, g(x)⟩, after z is moved into the dual cones.
    fn repaired_multipliers(&self, solution: &Solution) -> Vec<f64> {
        let mut multipliers = solution.duals.clone();
        // Rows that were added after the solve get the multiplier 0.
        multipliers.resize(self.rows.len(), 0.0);
        for &constraint in self
            .constraints
            .iter()
            .filter(|constraint| constraint.rows().end <= solution.duals.len())
        {
            let block = &mut multipliers[constraint.rows()];
            match constraint.cone {
                Cone::Zero => {}
                Cone::Nonnegative => block[0] = block[0].max(0.0),
                Cone::SecondOrder => {
                    let norm = block[1..]
                        .iter()
                        .fold(0.0, |norm: f64, &entry| norm.hypot(entry));
                    block[0] = block[0].max(norm * (1.0 + 2.0 * block.len() as f64 * f64::EPSILON));
                }
                Cone::Semidefinite(order) => match eigen(&solution.dual_matrix(constraint)) {
                    Some(spectrum) => {
                        let shift = (-spectrum.safe_minimum()).max(0.0);
                        for (entry, (i, j)) in block.iter_mut().zip(triangle(order)) {
                            *entry += if i == j { shift } else { *entry };
                        }
                    }
                    None => block.fill(0.0),
                },
            }
        }
        multipliers
    }
}
