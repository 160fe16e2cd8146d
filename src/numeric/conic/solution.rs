//! What the interior-point and the first-order method return.

use nalgebra::DMatrix;

use super::model::Cone;
use super::{Constraint, Expression, MatrixExpression, Variable};
use crate::Limit;
use crate::base::exact::position;

/// How a solve ended. Every variant is numerical.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    /// Residuals and gap are within the tolerance, relative to the data. For the interior-point method that is 10⁻⁸.
    Optimal(Solution),
    /// The last iterate of a solve that fell short. Its objective is no bound.
    Inaccurate(Solution),
    /// The multipliers are a Farkas ray. `Model::proves_infeasible` checks it.
    Infeasible(Solution),
    /// There is a ray along which the objective improves. That does not show feasibility.
    Unbounded,
    Failed(String),
    Stopped(Limit),
}

impl Outcome {
    /// The point of an optimal or inaccurate solve, for a caller that rechecks whatever it takes from it.
    pub(crate) fn candidate(self) -> Result<Option<Solution>, Limit> {
        match self {
            Self::Optimal(solution) | Self::Inaccurate(solution) => Ok(Some(solution)),
            Self::Stopped(limit) => Err(limit),
            Self::Infeasible(_) | Self::Unbounded | Self::Failed(_) => Ok(None),
        }
    }
}

/// Values of the variables, and multipliers of the constraints. The multipliers lie in the dual
/// cones whether the model minimizes or maximizes.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// The objective at the values.
    pub objective: f64,
    pub(super) values: Vec<f64>,
    /// One for each row of the model. A semidefinite constraint has the entries of its dual matrix.
    pub(super) duals: Vec<f64>,
}

impl Solution {
    pub(crate) fn value(&self, variable: Variable) -> f64 {
        self.values[variable.0]
    }

    pub(crate) fn evaluate(&self, expression: &Expression) -> f64 {
        expression.at(|variable| self.value(variable))
    }

    pub(crate) fn matrix(&self, matrix: &MatrixExpression) -> DMatrix<f64> {
        matrix.at(|variable| self.value(variable))
    }

    /// The multiplier of an equality or an inequality.
    pub(crate) fn dual(&self, constraint: Constraint) -> f64 {
        self.dual_vector(constraint)[0]
    }

    /// The multipliers of a second-order constraint, the radius's first.
    pub(crate) fn dual_vector(&self, constraint: Constraint) -> &[f64] {
        &self.duals[constraint.rows()]
    }

    /// The multiplier of a semidefinite constraint. A scalar constraint counts as one of order 1.
    pub(crate) fn dual_matrix(&self, constraint: Constraint) -> DMatrix<f64> {
        let order = if let Cone::Semidefinite(order) = constraint.cone {
            order
        } else {
            1
        };
        let entries = self.dual_vector(constraint);
        DMatrix::from_fn(order, order, |row, column| entries[position(row, column)])
    }
}
