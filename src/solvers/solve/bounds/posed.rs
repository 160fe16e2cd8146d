//! A lifted problem as a conic program, for the interior-point method.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use super::lifted::{Lifted, Relaxed};
use crate::numeric::conic::{
    Constraint, Expression, MatrixExpression, Model, Outcome, Solution, Variable,
};
use crate::solvers::solve::model::form::{Form, Row};
use crate::{Limit, Monitor};

/// What ties the diagonal of Y to t from below.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Curvature {
    /// Nothing: a linear program.
    None,
    /// Yᵢᵢ ≥ tᵢ², where the square is used.
    Squares,
    /// Y is positive semidefinite.
    Semidefinite,
}

/// A model that knows the rounding errors of its rows.
#[derive(Default)]
pub(crate) struct Guarded {
    pub model: Model,
    rows: Vec<(Constraint, f64)>,
}

impl Guarded {
    /// Requires `row`, whose form is `expression` in the model.
    pub(crate) fn require(&mut self, row: &Row, expression: Expression) {
        self.rows.push(match row.equality {
            true => (self.model.equal(expression, 0.0), row.error),
            false => (self.model.at_least(expression, -row.error), 0.0),
        });
    }

    /// A safe lower bound, which is +∞ if no point is feasible, and the solver's point if it has one.
    pub(crate) fn minimize(
        &mut self,
        objective: Expression,
        monitor: &mut Monitor,
    ) -> Result<(f64, Option<Solution>), Limit> {
        self.model.minimize(objective);
        match self.model.solve(monitor) {
            Outcome::Infeasible(ray) => {
                self.model.minimize(0.0);
                Ok((
                    if self.safe_bound(&ray) > 0.0 {
                        f64::INFINITY
                    } else {
                        f64::NEG_INFINITY
                    },
                    None,
                ))
            }
            outcome => Ok(outcome
                .candidate()?
                .map_or((f64::NEG_INFINITY, None), |found| {
                    (self.safe_bound(&found), Some(found))
                })),
        }
    }

    pub(crate) fn safe_bound(&self, solution: &Solution) -> f64 {
        self.model.safe_bound(solution)
            - self
                .rows
                .iter()
                .map(|&(row, error)| solution.dual(row).abs() * error)
                .sum::<f64>()
    }
}

pub(crate) struct Posed<'a> {
    lifted: &'a Lifted,
    guarded: Guarded,
    columns: BTreeMap<(usize, usize), Variable>,
}

impl<'a> Posed<'a> {
    /// The region of `lifted` may be unbounded, but then the bounds are seldom finite.
    pub(crate) fn new(lifted: &'a Lifted, curvature: Curvature) -> Self {
        let mut posed = Self {
            lifted,
            guarded: Guarded::default(),
            columns: BTreeMap::new(),
        };
        for (place, &(lower, upper)) in lifted.frame.ranges.iter().enumerate().skip(1) {
            posed
                .columns
                .insert((0, place), posed.guarded.model.bounded(lower, upper));
        }
        for row in &lifted.rows {
            let expression = posed.expression(&row.form);
            posed.guarded.require(row, expression);
        }
        match curvature {
            Curvature::None => {}
            Curvature::Squares => {
                for (i, _) in lifted.products().into_iter().filter(|(i, j)| i == j) {
                    let (t, square) = (posed.entry(0, i), posed.entry(i, i));
                    posed
                        .guarded
                        .model
                        .second_order(&square + 1.0, vec![2.0 * t, square - 1.0]);
                }
            }
            Curvature::Semidefinite => {
                let matrix =
                    MatrixExpression::from_fn(lifted.block, |i, j| posed.entry(i.min(j), i.max(j)));
                posed.guarded.model.semidefinite(&matrix);
            }
        }
        posed
    }

    fn entry(&mut self, i: usize, j: usize) -> Expression {
        if j == 0 {
            return 1.0.into();
        }
        let reach = |place: usize| {
            self.lifted.frame.ranges[place]
                .0
                .abs()
                .max(self.lifted.frame.ranges[place].1)
        };
        let (model, reach) = (&mut self.guarded.model, reach(i) * reach(j));
        Expression::from(*self.columns.entry((i, j)).or_insert_with(|| {
            let entry = model.free();
            model.assume_range(entry, if i == j { 0.0 } else { -reach }, reach);
            entry
        }))
    }

    fn expression(&mut self, form: &Form) -> Expression {
        form.terms
            .iter()
            .map(|&(i, j, weight)| weight * self.entry(i, j))
            .sum()
    }

    /// A safe lower bound on any form in t, and the matrix Y at which the relaxation has its minimum.
    pub(crate) fn minimize(
        &mut self,
        form: &Form,
        monitor: &mut Monitor,
    ) -> Result<Relaxed, Limit> {
        let objective = self.expression(form);
        let (bound, solution) = self.guarded.minimize(objective, monitor)?;
        let Some(solution) = solution else {
            return Ok(Relaxed::without_point(bound));
        };
        let order = self.lifted.frame.order();
        let t: Vec<_> = (0..order)
            .map(|i| {
                self.columns
                    .get(&(0, i))
                    .map_or(1.0, |&column| solution.value(column))
            })
            .collect();
        let mut moments = DMatrix::from_fn(order, order, |i, j| t[i] * t[j]);
        for (&(i, j), &column) in &self.columns {
            (moments[(i, j)], moments[(j, i)]) = (solution.value(column), solution.value(column));
        }
        let multipliers = self
            .guarded
            .rows
            .iter()
            .map(|row| solution.dual(row.0))
            .collect();
        Ok(Relaxed {
            bound,
            moments: Some(moments),
            multipliers,
        })
    }
}

impl Lifted {
    pub(crate) fn relax(
        &self,
        curvature: Curvature,
        monitor: &mut Monitor,
    ) -> Result<Relaxed, Limit> {
        let relaxed = Posed::new(self, curvature).minimize(&self.objective, monitor)?;
        Ok(Relaxed {
            bound: self.unscaled(relaxed.bound),
            ..relaxed
        })
    }
}
