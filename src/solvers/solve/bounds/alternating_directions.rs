//! The semidefinite relaxation with triangle inequalities, by the alternating direction method.
//!
//! A step projects once onto the rows and once onto the semidefinite cone. The first projection is a few
//! sweeps of Hildreth's method from the last multipliers, so a row costs only its terms, and thousands
//! can come and go between steps.

use nalgebra::DMatrix;

use super::lifted::{Lifted, Relaxed};
use crate::numeric::eigen::eigen;
use crate::solvers::solve::model::form::Form;
use crate::{Limit, Monitor};

const STEPS_PER_ROUND: usize = 10;
const SWEEPS: usize = 2;
const OVER_RELAXATION: f64 = 1.6;
/// The penalty, in units of the cost's norm over the order.
const PENALTY: f64 = 0.35;
/// A round adds at most this many triangle inequalities for each variable.
const CUTS_PER_VARIABLE: usize = 10;
/// A triangle inequality that is violated by less would hardly move the bound.
const MIN_VIOLATION: f64 = 1e-3;
/// These keep a cost of 0, or a row without variables, from dividing by 0.
const MIN_PENALTY: f64 = 1e-6;
const MIN_SQUARED_NORM: f64 = 1e-12;
/// A bound shows that the box is empty once it passes every value by these margins, which are far above rounding.
const RELATIVE_MARGIN: f64 = 1.001;
const MARGIN: f64 = 1e-9;

pub(crate) struct AlternatingDirections {
    /// Its block holds every variable, and its rows keep the diagonal at most 1.
    pub lifted: Lifted,
    /// The rows from here on are triangle inequalities, which leave when they are slack.
    permanent: usize,
    cost: DMatrix<f64>,
    /// The semidefinite iterate Z, and the multiplier of Y = Z over the penalty.
    matrix: DMatrix<f64>,
    dual: DMatrix<f64>,
    /// Those of the rows, over the penalty.
    multipliers: Vec<f64>,
    penalty: f64,
    /// The best safe bound on the scaled objective.
    bound: f64,
    pub cuts: u64,
}

/// Adds `factor` times the symmetric matrix of the form to the lower triangle, except for the constant.
fn add_form(matrix: &mut DMatrix<f64>, form: &Form, factor: f64) {
    for &(i, j, weight) in form.terms.iter().filter(|term| term.1 > 0) {
        matrix[(j, i)] += factor * if i == j { weight } else { weight / 2.0 };
    }
}

impl AlternatingDirections {
    pub(crate) fn new(lifted: Lifted) -> Self {
        let order = lifted.block;
        let mut cost = DMatrix::zeros(order, order);
        add_form(&mut cost, &lifted.objective, 1.0);
        Self {
            permanent: lifted.rows.len(),
            multipliers: vec![0.0; lifted.rows.len()],
            penalty: (PENALTY * cost.norm() / order as f64).max(MIN_PENALTY),
            matrix: DMatrix::identity(order, order),
            dual: DMatrix::zeros(order, order),
            bound: f64::NEG_INFINITY,
            cuts: 0,
            lifted,
            cost,
        }
    }

    /// Takes some steps, updates the bound, and exchanges slack triangle inequalities for violated ones.
    pub(crate) fn round(&mut self, monitor: &mut Monitor) -> Result<(), Limit> {
        let norm = |form: &Form| {
            form.terms
                .iter()
                .filter(|term| term.1 > 0)
                .map(|&(i, j, weight)| weight * weight / if i == j { 1.0 } else { 2.0 })
                .sum::<f64>()
        };
        let inverse_norms: Vec<_> = self
            .lifted
            .rows
            .iter()
            .map(|row| 1.0 / norm(&row.form).max(MIN_SQUARED_NORM))
            .collect();
        let mut inside = self.matrix.clone();
        for _ in 0..STEPS_PER_ROUND {
            monitor.poll()?;
            inside = &self.matrix - &self.dual - &self.cost / self.penalty;
            inside[(0, 0)] = 1.0;
            self.project_onto_rows(&mut inside, &inverse_norms);
            inside.fill_upper_triangle_with_lower_triangle();
            let target =
                &inside * OVER_RELAXATION + &self.matrix * (1.0 - OVER_RELAXATION) + &self.dual;
            let next = eigen(&target).ok_or(Limit::Steps)?.positive_part();
            self.matrix = next;
            self.dual = target - &self.matrix;
        }
        self.bound = self.bound.max(self.safe_bound());
        self.exchange_triangles(&inside);
        Ok(())
    }

    fn project_onto_rows(&mut self, matrix: &mut DMatrix<f64>, inverse_norms: &[f64]) {
        self.lifted
            .rows
            .iter()
            .zip(&self.multipliers)
            .for_each(|(row, &multiplier)| add_form(matrix, &row.form, multiplier));
        for _ in 0..SWEEPS {
            for ((row, multiplier), inverse_norm) in self
                .lifted
                .rows
                .iter()
                .zip(&mut self.multipliers)
                .zip(inverse_norms)
            {
                let value: f64 = row
                    .form
                    .terms
                    .iter()
                    .map(|&(i, j, weight)| weight * matrix[(j, i)])
                    .sum();
                let change = if row.equality {
                    -value * inverse_norm
                } else {
                    (-value * inverse_norm).max(-*multiplier)
                };
                if change != 0.0 {
                    *multiplier += change;
                    add_form(matrix, &row.form, change);
                }
            }
        }
    }

    fn exchange_triangles(&mut self, inside: &DMatrix<f64>) {
        let cuts = self.lifted.rows.split_off(self.permanent);
        let multipliers = self.multipliers.split_off(self.permanent);
        for (row, multiplier) in cuts
            .into_iter()
            .zip(multipliers)
            .filter(|(_, multiplier)| *multiplier > 0.0)
        {
            self.lifted.rows.push(row);
            self.multipliers.push(multiplier);
        }
        self.cuts +=
            self.lifted
                .add_triangles(inside, CUTS_PER_VARIABLE * self.lifted.block, MIN_VIOLATION)
                as u64;
        self.multipliers.resize(self.lifted.rows.len(), 0.0);
    }

    /// For multipliers λ of the rows gₖ, the objective is at least ⟨C − Σλₖgₖ, Y⟩. The corner of that matrix
    /// is free to choose, and the rest is at least its smallest eigenvalue times the trace of Y.
    fn safe_bound(&self) -> f64 {
        let mut slack = self.cost.clone();
        slack[(0, 0)] = -self.penalty * self.dual[(0, 0)];
        let (mut constant, mut error) = (-slack[(0, 0)], 0.0);
        for (row, multiplier) in self.lifted.rows.iter().zip(&self.multipliers) {
            let multiplier = self.penalty * multiplier;
            add_form(&mut slack, &row.form, -multiplier);
            constant -= multiplier * row.form.constant();
            let size: f64 = row.form.terms.iter().map(|term| term.2.abs()).sum();
            error += multiplier.abs()
                * (row.error + (self.multipliers.len() + 8) as f64 * f64::EPSILON * size);
        }
        let smallest = eigen(&slack).map_or(f64::NEG_INFINITY, |spectrum| spectrum.safe_minimum());
        constant - error + smallest.min(0.0) * self.lifted.block as f64
    }

    /// Safe, in the units of the problem, and +∞ once it passes every value on the cube.
    pub(crate) fn bound(&self) -> f64 {
        let ceiling = self.lifted.scaling.spread(&self.lifted.objective);
        if self.bound > RELATIVE_MARGIN * ceiling + MARGIN {
            f64::INFINITY
        } else {
            self.lifted.unscaled(self.bound)
        }
    }

    /// The objective at the iterate, which is no bound.
    pub(crate) fn estimate(&self) -> f64 {
        self.lifted
            .unscaled(self.lifted.objective.lifted_value(&self.matrix))
    }

    pub(crate) fn relaxed(&self) -> Relaxed {
        let multipliers = self
            .multipliers
            .iter()
            .map(|multiplier| multiplier * self.penalty)
            .collect();
        Relaxed {
            bound: self.bound(),
            moments: Some(self.matrix.clone()),
            multipliers,
        }
    }
}
