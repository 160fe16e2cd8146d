//! A lifted problem as a conic program, for the interior-point method.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use super::lifted::{Lifted, Relaxed};
use super::safe_model::SafeModel;
use crate::numeric::conic::{Expression, MatrixExpression, Variable};
use crate::solvers::solve::model::form::Form;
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

pub(crate) struct LiftedModel<'a> {
    lifted: &'a Lifted,
    safe: SafeModel,
    columns: BTreeMap<(usize, usize), Variable>,
}

impl<'a> LiftedModel<'a> {
    /// The region of `lifted` may be unbounded, but then the bounds are seldom finite.
    pub(crate) fn new(lifted: &'a Lifted, curvature: Curvature) -> Self {
        let mut conic = Self {
            lifted,
            safe: SafeModel::default(),
            columns: BTreeMap::new(),
        };
        for (place, &(lower, upper)) in lifted.scaling.ranges.iter().enumerate().skip(1) {
            conic
                .columns
                .insert((0, place), conic.safe.model.bounded(lower, upper));
        }
        for row in &lifted.rows {
            let expression = conic.expression(&row.form);
            conic.safe.require(row, expression);
        }
        match curvature {
            Curvature::None => {}
            Curvature::Squares => {
                for (i, _) in lifted.products().into_iter().filter(|(i, j)| i == j) {
                    let (t, square) = (conic.entry(0, i), conic.entry(i, i));
                    conic
                        .safe
                        .model
                        .second_order(&square + 1.0, vec![2.0 * t, square - 1.0]);
                }
            }
            Curvature::Semidefinite => {
                let matrix =
                    MatrixExpression::from_fn(lifted.block, |i, j| conic.entry(i.min(j), i.max(j)));
                conic.safe.model.semidefinite(&matrix);
            }
        }
        conic
    }

    fn entry(&mut self, i: usize, j: usize) -> Expression {
        if j == 0 {
            return 1.0.into();
        }
        let reach = |place: usize| {
            self.lifted.scaling.ranges[place]
                .0
                .abs()
                .max(self.lifted.scaling.ranges[place].1)
        };
        let (model, reach) = (&mut self.safe.model, reach(i) * reach(j));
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
        let (bound, solution) = self.safe.minimize(objective, monitor)?;
        let Some(solution) = solution else {
            return Ok(Relaxed::without_point(bound));
        };
        let order = self.lifted.scaling.order();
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
        let multipliers = self.safe.multipliers(&solution);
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
        let relaxed = LiftedModel::new(self, curvature).minimize(&self.objective, monitor)?;
        Ok(Relaxed {
            bound: self.unscaled(relaxed.bound),
            ..relaxed
        })
    }
}
