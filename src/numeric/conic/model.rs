//! A conic program: a linear objective, and affine expressions that must lie in cones.

use std::ops::Range;

use super::{Expression, MatrixExpression, Variable};
use crate::base::exact::triangle;
use crate::numeric::layout::entry_scale;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cone {
    Zero,
    Nonnegative,
    SecondOrder,
    /// The rows are the lower triangle of a matrix of this order.
    Semidefinite(usize),
}

/// Names a constraint, to ask a solution for its multiplier.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub(super) cone: Cone,
    first: usize,
    length: usize,
}

impl Constraint {
    pub(super) fn rows(&self) -> Range<usize> {
        self.first..self.first + self.length
    }
}

/// A conic program. Without an objective it asks for any feasible point.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    /// The bounds that constrain each variable.
    pub(super) bounds: Vec<(f64, f64)>,
    /// Where each variable is known to lie: its bounds, narrowed by what the caller assumes.
    pub(super) ranges: Vec<(f64, f64)>,
    pub(super) rows: Vec<Expression>,
    pub(super) constraints: Vec<Constraint>,
    /// Always minimized: a maximization stores its negative.
    pub(super) objective: Expression,
    maximizing: bool,
    /// Asks the interior-point method for more than its usual eight digits.
    pub(super) precise: bool,
}

impl Model {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// A new variable. Either bound may be infinite.
    pub(crate) fn bounded(&mut self, lower: f64, upper: f64) -> Variable {
        self.bounds.push((lower, upper));
        self.ranges.push((lower, upper));
        Variable(self.bounds.len() - 1)
    }

    pub(crate) fn free(&mut self) -> Variable {
        self.bounded(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub(crate) fn nonnegative(&mut self) -> Variable {
        self.bounded(0.0, f64::INFINITY)
    }

    /// A symmetric matrix of new free variables.
    pub(crate) fn symmetric(&mut self, order: usize) -> MatrixExpression {
        MatrixExpression::from_fn(order, |_, _| self.free())
    }

    /// A symmetric matrix of new nonnegative variables.
    #[cfg(test)]
    pub(crate) fn nonnegative_symmetric(&mut self, order: usize) -> MatrixExpression {
        MatrixExpression::from_fn(order, |_, _| self.nonnegative())
    }

    /// Its multiplier y enters the Lagrangian of a minimization as −y (left − right).
    pub(crate) fn equal(
        &mut self,
        left: impl Into<Expression>,
        right: impl Into<Expression>,
    ) -> Constraint {
        self.require(Cone::Zero, [left.into() - right])
    }

    pub(crate) fn at_least(
        &mut self,
        left: impl Into<Expression>,
        right: impl Into<Expression>,
    ) -> Constraint {
        self.require(Cone::Nonnegative, [left.into() - right])
    }

    pub(crate) fn at_most(
        &mut self,
        left: impl Into<Expression>,
        right: impl Into<Expression>,
    ) -> Constraint {
        self.at_least(right, left)
    }

    /// The Euclidean norm of `vector` is at most `radius`.
    pub(crate) fn second_order(
        &mut self,
        radius: impl Into<Expression>,
        vector: Vec<Expression>,
    ) -> Constraint {
        self.require(Cone::SecondOrder, [radius.into()].into_iter().chain(vector))
    }

    pub(crate) fn semidefinite(&mut self, matrix: &MatrixExpression) -> Constraint {
        self.require(
            Cone::Semidefinite(matrix.order()),
            matrix.entries.iter().cloned(),
        )
    }

    pub(crate) fn minimize(&mut self, objective: impl Into<Expression>) {
        (self.objective, self.maximizing) = (objective.into().merged(), false);
    }

    pub(crate) fn maximize(&mut self, objective: impl Into<Expression>) {
        (self.objective, self.maximizing) = (-objective.into().merged(), true);
    }

    fn require(&mut self, cone: Cone, rows: impl IntoIterator<Item = Expression>) -> Constraint {
        let first = self.rows.len();
        self.rows.extend(rows.into_iter().map(Expression::merged));
        let constraint = Constraint {
            cone,
            first,
            length: self.rows.len() - first,
        };
        self.constraints.push(constraint);
        constraint
    }

    /// Turns a value of the stored objective into one of the caller's.
    pub(super) fn sense(&self) -> f64 {
        if self.maximizing { -1.0 } else { 1.0 }
    }

    /// The solvers want off-diagonal entries times √2, so that the dot product is the trace product.
    pub(super) fn row_scales(&self) -> Vec<f64> {
        let mut scales = vec![1.0; self.rows.len()];
        for constraint in &self.constraints {
            if let Cone::Semidefinite(order) = constraint.cone {
                for (row, (i, j)) in constraint.rows().zip(triangle(order)) {
                    scales[row] = entry_scale(i, j);
                }
            }
        }
        scales
    }

    /// Overflow in the caller's data must end as a failure, and never reach a solver.
    pub(super) fn check_numbers(&self) -> Result<(), String> {
        let usable =
            |&(lower, upper): &(f64, f64)| lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        if self.objective.is_finite()
            && self.rows.iter().all(Expression::is_finite)
            && self.bounds.iter().all(usable)
        {
            Ok(())
        } else {
            Err("a coefficient is outside the range of floating-point numbers".into())
        }
    }
}
