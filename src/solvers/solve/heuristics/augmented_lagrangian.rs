//! Local search: an augmented Lagrangian, minimized over the bounds by projected Newton steps.
//! Its points are only candidates.

use nalgebra::{DMatrix, DVector};

use crate::solvers::solve::model::float_problem::{Domain, FloatProblem, Region};
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::scaling::Scaling;
use crate::{Limit, Monitor};

const ROUNDS: usize = 25;
const NEWTON_STEPS: usize = 60;
/// The penalty starts well above the scaled objective, whose coefficients are at most 1. It grows tenfold in a round
/// that does not shrink the violation as much, until the Hessian is too ill-conditioned.
const FIRST_PENALTY: f64 = 100.0;
const PENALTY_GROWTH: f64 = 10.0;
const MAX_PENALTY: f64 = 1e9;
/// The rounds end at this violation of the scaled rows, from which a few Gauss–Newton steps reach rounding.
const CONVERGED: f64 = 1e-10;
const RESTORING_STEPS: usize = 6;
const RESTORED: f64 = 1e-16;
/// Keeps the equations of those steps definite where rows depend on each other.
const DAMPING: f64 = 1e-12;
/// A slope below this is rounding.
const LEVEL: f64 = 1e-12;
/// The Hessian's first shift is rounding, relative to its largest entry or to `SMALL_HESSIAN`. If that fails, the
/// shift grows tenfold from `MIN_SHIFT`. Only an overflow gets it to `MAX_SHIFT`.
const FIRST_SHIFT: f64 = 1e-13;
const SMALL_HESSIAN: f64 = 1e-3;
const MIN_SHIFT: f64 = 1e-5;
const MAX_SHIFT: f64 = 1e20;
/// A step goes at most this far in scaled coordinates, and is quartered at most so often.
const MAX_STEP: f64 = 10.0;
const BACKTRACKS: usize = 40;
/// Armijo's rule: a step must gain this share of what the slope promises, up to the relative `NOISE` of the values.
const SUFFICIENT_GAIN: f64 = 1e-4;
const NOISE: f64 = 1e-15;
/// A step to a bound goes this much further, so that rounding does not leave it short.
const OVERSHOOT: f64 = 1e-9;

struct Lagrangian {
    objective: Form,
    rows: Vec<Row>,
    ranges: Region,
    multipliers: Vec<f64>,
    penalty: f64,
}

/// A point of `region` that is near a local minimum, if all goes well. Integer variables are rounded and fixed.
pub(crate) fn descend(
    floats: &FloatProblem,
    region: &Region,
    start: &[f64],
    monitor: &mut Monitor,
) -> Result<Vec<f64>, Limit> {
    let (mut region, mut start) = (region.clone(), start.to_vec());
    for index in floats.indices() {
        let value = if start[index].is_finite() {
            start[index]
        } else {
            0.0
        };
        let is_integer = floats.domains[index] == Domain::Integers;
        start[index] =
            if is_integer { value.round() } else { value }.clamp(region[index].0, region[index].1);
        if is_integer {
            region[index] = (start[index], start[index]);
        }
    }
    start[0] = 1.0;
    let scaling = Scaling::local(&region, &start);
    let objective = scaling.form(&floats.objective).0;
    let rows: Vec<_> = floats
        .rows
        .iter()
        .map(|row| scaling.row(row))
        .filter(|row| !row.form.variables().is_empty())
        .collect();
    let mut lagrangian = Lagrangian {
        objective: objective
            .plus(-objective.constant())
            .scaled(1.0 / objective.scale()),
        multipliers: vec![0.0; rows.len()],
        rows,
        ranges: scaling.ranges.clone(),
        penalty: FIRST_PENALTY,
    };
    let mut t = vec![0.0; scaling.order()];
    t[0] = 1.0;
    let mut last = f64::INFINITY;
    for _ in 0..ROUNDS {
        lagrangian.minimize(&mut t, monitor)?;
        let multipliers: Vec<_> = lagrangian.forces(&t).collect();
        let changes = multipliers
            .iter()
            .zip(&lagrangian.multipliers)
            .map(|(new, old)| (new - old).abs());
        let residual = changes.fold(0.0, f64::max) / lagrangian.penalty;
        lagrangian.multipliers = multipliers;
        if residual * PENALTY_GROWTH > last {
            lagrangian.penalty *= PENALTY_GROWTH;
        }
        if residual < CONVERGED || lagrangian.penalty > MAX_PENALTY {
            break;
        }
        last = residual;
    }
    lagrangian.restore(&mut t, monitor)?;
    Ok(scaling.point(&t))
}

impl Lagrangian {
    /// The multipliers that the point suggests. An inequality that holds with room has none.
    fn forces(&self, t: &[f64]) -> impl Iterator<Item = f64> {
        self.rows
            .iter()
            .zip(&self.multipliers)
            .map(|(row, multiplier)| {
                let force = multiplier - self.penalty * row.form.value(t);
                if row.equality { force } else { force.max(0.0) }
            })
    }

    fn value(&self, t: &[f64]) -> f64 {
        self.objective.value(t)
            + self.forces(t).map(|force| force * force).sum::<f64>() / (2.0 * self.penalty)
    }

    fn minimize(&self, t: &mut Vec<f64>, monitor: &mut Monitor) -> Result<(), Limit> {
        let order = t.len();
        for _ in 0..NEWTON_STEPS {
            monitor.poll()?;
            let (mut gradient, mut hessian) = (vec![0.0; order], DMatrix::zeros(order, order));
            let active = self
                .rows
                .iter()
                .zip(self.forces(t))
                .filter(|(row, force)| row.equality || *force > 0.0);
            let active: Vec<_> = active.map(|(row, force)| (&row.form, -force)).collect();
            for &(form, factor) in active.iter().chain([&(&self.objective, 1.0)]) {
                form.add_gradient(t, factor, &mut gradient);
                for &(i, j, weight) in form.products() {
                    hessian[(i, j)] += factor * weight;
                    hessian[(j, i)] += factor * weight;
                }
            }
            active
                .iter()
                .for_each(|(form, _)| add_normal(form, t, self.penalty, &mut hessian));
            let Some(direction) = self.direction(t, &gradient, &hessian, monitor)? else {
                break;
            };
            if !self.advance(t, &direction, &gradient) {
                break;
            }
        }
        Ok(())
    }

    /// Newton's direction in the variables that no bound holds, with the Hessian shifted until it is definite.
    fn direction(
        &self,
        t: &[f64],
        gradient: &[f64],
        hessian: &DMatrix<f64>,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<f64>>, Limit> {
        let is_blocked = |i: usize, way: f64| {
            if way < 0.0 {
                t[i] <= self.ranges[i].0
            } else {
                t[i] >= self.ranges[i].1
            }
        };
        let mut free: Vec<_> = (1..t.len())
            .filter(|&i| !is_blocked(i, -gradient[i]))
            .collect();
        let mut shift = FIRST_SHIFT * hessian.amax().max(SMALL_HESSIAN);
        while free.iter().any(|&i| gradient[i].abs() > LEVEL) && shift < MAX_SHIFT {
            monitor.poll()?;
            let mut block = hessian.select_rows(&free).select_columns(&free);
            block.set_diagonal(&block.diagonal().add_scalar(shift));
            let Some(factor) = block.cholesky() else {
                shift = (shift * 10.0).max(MIN_SHIFT);
                continue;
            };
            let step = factor.solve(&DVector::from_iterator(
                free.len(),
                free.iter().map(|&i| -gradient[i]),
            ));
            let mut direction = vec![0.0; t.len()];
            free.iter()
                .zip(&step)
                .for_each(|(&i, &entry)| direction[i] = entry);
            free.retain(|&i| !is_blocked(i, direction[i]));
            if free.len() == step.len() {
                return Ok(Some(direction));
            }
        }
        Ok(None)
    }

    /// Searches along the projected direction. The step to the first bound is among those that it tries.
    fn advance(&self, t: &mut Vec<f64>, direction: &[f64], gradient: &[f64]) -> bool {
        let room = |i: usize| {
            (if direction[i] < 0.0 {
                self.ranges[i].0
            } else {
                self.ranges[i].1
            } - t[i])
                / direction[i]
        };
        let first_bound = (1..t.len())
            .filter(|&i| direction[i] != 0.0)
            .map(room)
            .fold(f64::INFINITY, f64::min);
        let first_bound = first_bound * (1.0 + OVERSHOOT) + f64::MIN_POSITIVE;
        let value = self.value(t);
        let mut length = (MAX_STEP
            / direction
                .iter()
                .fold(0.0, |most, entry| entry.abs().max(most)))
        .min(1.0);
        for _ in 0..BACKTRACKS {
            let moved = t.iter().zip(direction).zip(&self.ranges);
            let trial: Vec<_> = moved
                .map(|((at, way), range)| (at + length * way).clamp(range.0, range.1))
                .collect();
            let promise: f64 = trial
                .iter()
                .zip(t.iter())
                .zip(gradient)
                .map(|((new, old), slope)| (old - new) * slope)
                .sum();
            let noise = NOISE * (1.0 + value.abs());
            if promise > 0.0 && value - self.value(&trial) >= SUFFICIENT_GAIN * promise - noise {
                *t = trial;
                return promise > noise || length == first_bound;
            }
            length = if length > first_bound {
                (length / 4.0).max(first_bound)
            } else {
                length / 4.0
            };
        }
        false
    }

    /// Gauss–Newton steps onto the active rows. A line search cannot see violations this small.
    fn restore(&self, t: &mut [f64], monitor: &mut Monitor) -> Result<(), Limit> {
        let mut held: Vec<_> = self.rows.iter().map(|row| row.equality).collect();
        for _ in 0..RESTORING_STEPS {
            if self
                .rows
                .iter()
                .all(|row| row.violation(row.form.value(t)) < RESTORED)
            {
                break;
            }
            monitor.poll()?;
            let (mut gradient, mut normal) = (
                vec![0.0; t.len()],
                DMatrix::identity(t.len(), t.len()) * DAMPING,
            );
            for (row, held) in self.rows.iter().zip(&mut held) {
                *held |= row.form.value(t) < 0.0;
                if *held {
                    row.form.add_gradient(t, row.form.value(t), &mut gradient);
                    add_normal(&row.form, t, 1.0, &mut normal);
                }
            }
            let free: Vec<_> = (1..t.len())
                .filter(|&i| self.ranges[i].0 < t[i] && t[i] < self.ranges[i].1)
                .collect();
            let Some(factor) = normal.select_rows(&free).select_columns(&free).cholesky() else {
                break;
            };
            let step = factor.solve(&DVector::from_vec(gradient).select_rows(&free));
            free.iter().zip(&step).for_each(|(&i, entry)| {
                t[i] = (t[i] - entry).clamp(self.ranges[i].0, self.ranges[i].1)
            });
        }
        Ok(())
    }
}

/// Adds `factor` times the outer product of the form's gradient.
fn add_normal(form: &Form, t: &[f64], factor: f64, matrix: &mut DMatrix<f64>) {
    let mut gradient = vec![0.0; t.len()];
    form.add_gradient(t, 1.0, &mut gradient);
    let support: Vec<_> = (1..t.len()).filter(|&i| gradient[i] != 0.0).collect();
    for &j in &support {
        support
            .iter()
            .for_each(|&i| matrix[(i, j)] += factor * gradient[i] * gradient[j]);
    }
}
