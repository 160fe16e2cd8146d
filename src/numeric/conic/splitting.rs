//! Douglas–Rachford splitting (ADMM) for a model with many semidefinite blocks, or a large one.
//!
//! The rows Kx + h must lie in a product of cones. The state v has the projection z onto that product, and the
//! multipliers ρ(z − v). A step finds the x that minimizes cᵀx + ρ/2 ‖Kx + h − (2z − v)‖², and adds Kx + h − z to v.
//!
//! It needs a model in which all but a few rows hold a single variable, as the entries of moment matrices do. Then KᵀK
//! is diagonal plus low rank, and a step costs little more than one eigendecomposition for each block.
//!
//! Y. Zheng, G. Fantuzzi and A. Papachristodoulou, "Fast ADMM for sum-of-squares programs using partial
//! orthogonality", IEEE Transactions on Automatic Control 64 (2019), 3869–3876.

use std::ops::Range;

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::acceleration::Accelerator;
use super::model::Cone;
use super::{Expression, Model, Outcome, Solution, Variable};
use crate::numeric::eigen::eigen;
use crate::numeric::layout::{flatten, unflatten};
use crate::{Limit, Monitor, Progress};

/// The rows on more than one variable share a dense Cholesky factor, which cannot be interrupted.
const MAX_GENERAL_ROWS: usize = 2_500;
const STEPS_BETWEEN_CHECKS: u64 = 20;
/// An equation is always active, so a long row only speeds it up.
const EQUATION_LENGTH: f64 = 30.0;
/// The row of a bound has this share of the length of its variable's entries in the blocks. Few bounds are active.
const BOUND_LENGTH: f64 = 0.3;
/// A variable that no row holds alone is tied to its last value, by a row of this share of its column's length.
const TETHER: f64 = 1e-2;
/// An objective so many times larger than the data explain is taken for a ray.
const DIVERGED: f64 = 1e6;

struct Splitting {
    cost: DVector<f64>,
    /// The model's rows, then those of the variables, each times its scale.
    rows: Vec<Expression>,
    scales: Vec<f64>,
    /// A row in none of them is free.
    cones: Vec<(Cone, Range<usize>)>,
    /// KᵀK = D + GᵀG, where G has the rows on more than one variable.
    diagonal: DVector<f64>,
    general: Vec<usize>,
    /// Of I + GD⁻¹Gᵀ.
    factor: Cholesky<f64, Dyn>,
}

/// What follows from one state.
struct Iterate {
    x: DVector<f64>,
    projected: DVector<f64>,
    /// z − v, which is the multipliers over ρ.
    normal: DVector<f64>,
    step: DVector<f64>,
}

enum Standing {
    Converged,
    Infeasible,
    Unbounded,
    Open,
}

impl Model {
    /// Solves to a relative residual and gap of `tolerance`. A limit gives the last iterate, if there is one.
    pub(super) fn solve_first_order(
        &self,
        tolerance: f64,
        max_steps: u64,
        monitor: &mut Monitor,
    ) -> Outcome {
        let splitting = match Splitting::new(self, monitor) {
            Ok(splitting) => splitting,
            Err(outcome) => return outcome,
        };
        let (mut state, mut penalty) = (DVector::zeros(splitting.rows.len()), 1.0);
        let mut accelerator = Accelerator::damped();
        let mut progress = Progress::new("first-order method", 0);
        let mut next_tuning = STEPS_BETWEEN_CHECKS;
        loop {
            let Some(iterate) = splitting.iterate(&state, penalty) else {
                return Outcome::Failed("the first-order method overflowed".into());
            };
            progress.steps += 1;
            let is_last = monitor.report(&progress).is_err() || progress.steps >= max_steps;
            if is_last || progress.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                let solution = || splitting.solution(self, &iterate, penalty);
                match splitting.standing(&iterate, penalty, tolerance) {
                    Standing::Converged => return Outcome::Optimal(solution()),
                    Standing::Infeasible => return Outcome::Infeasible(solution()),
                    Standing::Unbounded => return Outcome::Unbounded,
                    Standing::Open if is_last => return Outcome::Inaccurate(solution()),
                    Standing::Open => {}
                }
            }
            if progress.steps >= next_tuning {
                next_tuning += STEPS_BETWEEN_CHECKS + progress.steps / 4;
                let change = splitting.imbalance(&iterate);
                if !(0.5..=2.0).contains(&change) {
                    state = iterate.projected - iterate.normal / change;
                    penalty *= change;
                    accelerator = Accelerator::damped();
                    continue;
                }
            }
            state = accelerator.next(&state, iterate.step);
        }
    }
}

fn linear_part(row: &Expression, x: &DVector<f64>) -> f64 {
    (row.terms.iter())
        .map(|&(variable, weight)| weight * x[variable.0])
        .sum()
}

fn add_row(sum: &mut DVector<f64>, row: &Expression, times: f64) {
    for &(variable, weight) in &row.terms {
        sum[variable.0] += times * weight;
    }
}

/// For each variable, the sum of its squared weights in these rows, each times its scale.
fn squared_columns<'a>(
    width: usize,
    rows: impl Iterator<Item = (&'a Expression, &'a f64)>,
) -> DVector<f64> {
    let mut squares = DVector::zeros(width);
    for (row, scale) in rows {
        for &(variable, weight) in &row.terms {
            squares[variable.0] += (scale * weight).powi(2);
        }
    }
    squares
}

/// The rows of the model and of its variables' bounds, with their scales and cones.
struct Layout {
    rows: Vec<Expression>,
    scales: Vec<f64>,
    cones: Vec<(Cone, Range<usize>)>,
}

impl Layout {
    fn new(model: &Model) -> Self {
        let cones = model.constraints.iter();
        let mut layout = Self {
            rows: model.rows.clone(),
            scales: model.row_scales(),
            cones: cones.map(|own| (own.cone, own.rows())).collect(),
        };
        layout.add_bounds(&model.bounds);
        layout.scale_general_rows(model.bounds.len());
        layout.add_tethers(model.bounds.len());
        layout
    }

    /// The diagonal D.
    fn diagonal(&self, width: usize) -> DVector<f64> {
        let rows = self.rows.iter().zip(&self.scales);
        squared_columns(width, rows.filter(|(row, _)| row.terms.len() == 1))
    }

    fn add_bounds(&mut self, bounds: &[(f64, f64)]) {
        let (first, weights) = (self.rows.len(), self.diagonal(bounds.len()));
        for (index, (&(lower, upper), &weight)) in bounds.iter().zip(&weights).enumerate() {
            let sides = [Variable(index) - lower, -Variable(index) + upper];
            for side in sides.into_iter().filter(Expression::is_finite) {
                self.rows.push(side);
                self.scales.push(if weight > 0.0 {
                    weight.sqrt() * BOUND_LENGTH
                } else {
                    1.0
                });
            }
        }
        self.cones.push((Cone::Nonnegative, first..self.rows.len()));
    }

    /// Their lengths are measured in the variables that make D the identity.
    fn scale_general_rows(&mut self, width: usize) {
        let diagonal = self.diagonal(width);
        for (cone, range) in &self.cones {
            let wanted = match cone {
                Cone::Zero => EQUATION_LENGTH,
                Cone::Nonnegative => 1.0,
                Cone::SecondOrder | Cone::Semidefinite(_) => continue,
            };
            for index in range.clone().filter(|&i| self.rows[i].terms.len() > 1) {
                let squares = (self.rows[index].terms.iter())
                    .filter(|(variable, _)| diagonal[variable.0] > 0.0)
                    .map(|(variable, weight)| weight * weight / diagonal[variable.0]);
                let length = squares.sum::<f64>().sqrt();
                self.scales[index] = wanted / if length > 0.0 { length } else { 1.0 };
            }
        }
    }

    fn add_tethers(&mut self, width: usize) {
        let diagonal = self.diagonal(width);
        let columns = squared_columns(width, self.rows.iter().zip(&self.scales));
        for index in (0..width).filter(|&index| diagonal[index] == 0.0) {
            self.rows.push(Variable(index).into());
            self.scales.push(TETHER * columns[index].sqrt().max(1.0));
        }
    }
}

impl Splitting {
    /// The error is `Failed` or `Stopped`.
    fn new(model: &Model, monitor: &mut Monitor) -> Result<Self, Outcome> {
        monitor.poll().map_err(Outcome::Stopped)?;
        model.check_numbers().map_err(Outcome::Failed)?;
        if (model.constraints.iter()).any(|own| own.cone == Cone::SecondOrder) {
            return Err(Outcome::Failed(
                "the first-order method takes no second-order cone".into(),
            ));
        }
        let (layout, width) = (Layout::new(model), model.bounds.len());
        let diagonal = layout.diagonal(width);
        let rows: Vec<Expression> = (layout.rows.into_iter().zip(&layout.scales))
            .map(|(row, &scale)| row * scale)
            .collect();
        let general: Vec<usize> = (0..rows.len())
            .filter(|&index| rows[index].terms.len() > 1)
            .collect();
        if general.len() > MAX_GENERAL_ROWS {
            return Err(Outcome::Stopped(Limit::Memory));
        }
        let mut gram = DMatrix::identity(general.len(), general.len());
        for (j, &own) in general.iter().enumerate() {
            monitor.poll().map_err(Outcome::Stopped)?;
            let mut dense = DVector::zeros(width);
            add_row(&mut dense, &rows[own], 1.0);
            dense.component_div_assign(&diagonal);
            for (i, &other) in general.iter().enumerate().skip(j) {
                gram[(i, j)] += linear_part(&rows[other], &dense);
            }
        }
        let factor = gram.cholesky().ok_or_else(|| {
            Outcome::Failed("the rows are too badly scaled for the first-order method".into())
        })?;
        let mut cost = DVector::zeros(width);
        add_row(&mut cost, &model.objective, 1.0);
        Ok(Self {
            cost,
            rows,
            scales: layout.scales,
            cones: layout.cones,
            diagonal,
            general,
            factor,
        })
    }

    fn project(&self, state: &DVector<f64>) -> Option<DVector<f64>> {
        let mut projected = state.clone();
        for (cone, range) in &self.cones {
            let mut part = projected.rows_range_mut(range.clone());
            match *cone {
                Cone::Semidefinite(order) => {
                    let positive = eigen(&unflatten(order, &part.clone_owned()))?.positive_part();
                    part.copy_from(&flatten(order, |i, j| positive[(i, j)]));
                }
                Cone::Zero => part.fill(0.0),
                _ => part.apply(|entry| *entry = entry.max(0.0)),
            }
        }
        Some(projected)
    }

    /// Kᵀ times the vector with these entries.
    fn gather(&self, entries: impl Iterator<Item = f64>) -> DVector<f64> {
        let mut sum = DVector::zeros(self.cost.len());
        for (row, entry) in self.rows.iter().zip(entries) {
            add_row(&mut sum, row, entry);
        }
        sum
    }

    /// (KᵀK)⁻¹ times a vector, by Woodbury's identity.
    fn solve_normal(&self, mut right: DVector<f64>) -> DVector<f64> {
        let guess = right.component_div(&self.diagonal);
        let general = || self.general.iter().map(|&index| &self.rows[index]);
        let mut values = DVector::from_iterator(
            self.general.len(),
            general().map(|row| linear_part(row, &guess)),
        );
        self.factor.solve_mut(&mut values);
        for (row, value) in general().zip(&values) {
            add_row(&mut right, row, -value);
        }
        right.component_div(&self.diagonal)
    }

    fn iterate(&self, state: &DVector<f64>, penalty: f64) -> Option<Iterate> {
        let projected = self.project(state)?;
        let normal = &projected - state;
        let target = (0..state.len()).map(|i| projected[i] + normal[i] - self.rows[i].constant);
        let x = self.solve_normal(self.gather(target) - &self.cost / penalty);
        let step = DVector::from_fn(state.len(), |i, _| {
            self.rows[i].at(|variable| x[variable.0]) - projected[i]
        });
        step.norm().is_finite().then_some(Iterate {
            x,
            projected,
            normal,
            step,
        })
    }

    fn standing(&self, iterate: &Iterate, penalty: f64, tolerance: f64) -> Standing {
        let constants = DVector::from_fn(self.rows.len(), |i, _| self.rows[i].constant);
        let pull = self.gather(iterate.normal.iter().copied()) * penalty;
        let (primal, dual) = (
            self.cost.dot(&iterate.x),
            -penalty * constants.dot(&iterate.normal),
        );
        let errors = [
            iterate.step.norm() / (1.0 + iterate.projected.norm()),
            (&pull - &self.cost).amax() / (1.0 + self.cost.amax()),
            (primal - dual).abs() / (1.0 + primal.abs() + dual.abs()),
        ];
        if errors.iter().all(|&error| error <= tolerance) {
            Standing::Converged
        } else if dual > DIVERGED * (1.0 + pull.norm()) {
            Standing::Infeasible
        } else if -primal > DIVERGED && -primal > DIVERGED * self.distance_from_rays(&iterate.x) {
            Standing::Unbounded
        } else {
            Standing::Open
        }
    }

    /// How far Kx is from the cones.
    fn distance_from_rays(&self, x: &DVector<f64>) -> f64 {
        let image = DVector::from_fn(self.rows.len(), |i, _| linear_part(&self.rows[i], x));
        (self.project(&image)).map_or(f64::INFINITY, |nearest| (nearest - image).norm())
    }

    /// The factor on ρ that would give the point and the multipliers equal shares of the state's motion.
    fn imbalance(&self, iterate: &Iterate) -> f64 {
        // The part of the step in the range of K is the dual residual, and the rest is the primal one.
        let pull = self.gather(iterate.step.iter().copied());
        let reached = self.solve_normal(pull.clone()).dot(&pull);
        let primal = (iterate.step.norm_squared() - reached).max(0.0).sqrt();
        let ratio = (primal / iterate.projected.norm()) / (reached.sqrt() / iterate.normal.norm());
        if ratio.is_nan() {
            1.0
        } else {
            ratio.sqrt().clamp(0.1, 10.0)
        }
    }

    fn solution(&self, model: &Model, iterate: &Iterate, penalty: f64) -> Solution {
        // An entry off the diagonal of a block stands for two, so its multiplier is half that of its row.
        let duals = (model.row_scales().into_iter().enumerate())
            .map(|(i, entry)| penalty * iterate.normal[i] * self.scales[i] / (entry * entry));
        Solution {
            objective: model.sense() * model.objective.at(|variable| iterate.x[variable.0]),
            values: iterate.x.as_slice().to_vec(),
            duals: duals.collect(),
        }
    }
}
