//! Douglas–Rachford splitting (ADMM), with one eigendecomposition a step.
//!
//! Kx = (x, x, Ax) must lie in the product of the semidefinite cone, a box and the rows' intervals. The
//! state v has the projection z onto that product, and the multipliers ρ(z − v). A step finds the x that
//! minimizes cᵀx + ρ/2 ‖Kx − (2z − v)‖², and adds Kx − z to v.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::rows::PackedRow;
use super::{DnnPoint, DnnProgram, DnnSolution, DnnStatus};
use crate::numeric::conic::acceleration::Accelerator;
use crate::numeric::eigen::eigen;
use crate::numeric::layout::{flatten, unflatten};
use crate::{Limit, Monitor, Progress};

/// The bound costs a second eigendecomposition, so it is taken only this often.
const STEPS_BETWEEN_BOUNDS: u64 = 20;
/// The rows on more than one entry share a dense Cholesky factor.
const MAX_GENERAL_ROWS: usize = 5_000;
const EQUALITY_LENGTH: f64 = 30.0;
const INEQUALITY_LENGTH: f64 = 1.0;

#[derive(Clone)]
pub(super) struct WarmStart {
    /// The two matrix parts of v.
    state: DVector<f64>,
    penalty: f64,
}

struct Splitting {
    order: usize,
    cost: DVector<f64>,
    /// The rows on more than one entry, and their places in the program. The others narrow the box.
    rows: Vec<PackedRow>,
    places: Vec<usize>,
    /// The box, then the rows' intervals.
    intervals: Vec<(f64, f64)>,
    /// Of 2I + AAᵀ.
    factor: Cholesky<f64, Dyn>,
}

impl DnnProgram {
    /// Starts from where the last call ended.
    pub(crate) fn solve_first_order(&mut self, monitor: &mut Monitor) -> DnnSolution {
        let splitting = match Splitting::new(self, monitor) {
            Ok(splitting) => splitting,
            Err(status) => return DnnSolution::without_point(status),
        };
        let size = splitting.cost.len();
        let (mut state, mut penalty) = self.start(&splitting);
        let mut accelerator = Accelerator::default();
        let mut progress = Progress::new("first-order method", 0);
        let mut bound = f64::NEG_INFINITY;
        let mut next_tuning = STEPS_BETWEEN_BOUNDS;
        // No matrix within the trace bound has a larger objective.
        let ceiling = splitting.cost.norm() * self.trace_bound;

        let (status, projected) = loop {
            let Some(projected) = splitting.project(&state) else {
                self.warm = None;
                self.rows.iter_mut().for_each(|row| row.state = None);
                return DnnSolution {
                    status: DnnStatus::Failed("the iteration overflowed".into()),
                    bound,
                    point: None,
                };
            };
            let step = splitting.step(&state, &projected, penalty);
            progress.steps += 1;
            let stopped = monitor.report(&progress).err();
            if progress.steps.is_multiple_of(STEPS_BETWEEN_BOUNDS)
                || progress.steps >= self.max_steps
                || stopped.is_some()
            {
                bound = bound.max(
                    splitting.safe_bound(&((&projected - &state) * penalty), self.trace_bound),
                );
                progress.lower_bound = bound.is_finite().then_some(bound);
                let matrix = projected.rows(0, size);
                let gap = (splitting.cost.dot(&matrix) - bound).abs()
                    / (bound.abs() + 1e-2 * splitting.cost.norm() * matrix.norm());
                let residual = step.norm()
                    / matrix
                        .norm()
                        .max((&projected - &state).norm())
                        .max(f64::MIN_POSITIVE);
                match stopped {
                    _ if bound > 1.001 * ceiling => break (DnnStatus::Infeasible, projected),
                    // Without a bound, or without an objective, the gap is NaN and the residual decides alone.
                    _ if residual.max(gap) <= self.tolerance => {
                        break (DnnStatus::Optimal, projected);
                    }
                    _ if bound > self.cutoff => break (DnnStatus::CutOff, projected),
                    Some(limit) => break (DnnStatus::Stopped(limit), projected),
                    None if progress.steps >= self.max_steps => {
                        break (DnnStatus::Inaccurate, projected);
                    }
                    None => {}
                }
            }
            if progress.steps >= next_tuning {
                next_tuning += STEPS_BETWEEN_BOUNDS + progress.steps / 4;
                let change = splitting.imbalance(&state, &projected, &step);
                if !(0.5..=2.0).contains(&change) {
                    state = &projected + (state - &projected) / change;
                    penalty *= change;
                    accelerator = Accelerator::default();
                    continue;
                }
            }
            state = accelerator.next(&state, step);
        };

        for (&place, &row_state) in splitting.places.iter().zip(&state.as_slice()[2 * size..]) {
            self.rows[place].state = Some(row_state);
        }
        self.warm = Some(WarmStart {
            state: state.rows(0, 2 * size).into(),
            penalty,
        });
        let multipliers = (projected.rows(size, size) - state.rows(size, size)) * penalty;
        let point = DnnPoint {
            matrix: unflatten(splitting.order, &projected),
            objective: splitting.cost.dot(&projected.rows(0, size)),
            entry_multipliers: unflatten(splitting.order, &multipliers),
        };
        DnnSolution {
            status,
            bound,
            point: Some(point),
        }
    }

    fn start(&self, splitting: &Splitting) -> (DVector<f64>, f64) {
        let size = splitting.cost.len();
        let WarmStart { state, penalty } = self.warm.clone().unwrap_or_else(|| {
            let penalty = splitting.cost.norm() / self.trace_bound;
            WarmStart {
                state: DVector::zeros(2 * size),
                penalty: if penalty.is_normal() { penalty } else { 1.0 },
            }
        });
        // A new row starts with the multiplier 0.
        let entries = splitting.intervals.iter().zip(&state.as_slice()[size..]);
        let matrix: Vec<f64> = entries
            .map(|(&interval, &entry)| clamp(entry, interval))
            .collect();
        let rows = splitting
            .rows
            .iter()
            .zip(&splitting.places)
            .map(|(row, &place)| {
                self.rows[place]
                    .state
                    .unwrap_or_else(|| clamp(row.dot(&matrix), (row.lower, row.upper)))
            });
        (
            DVector::from_vec(state.iter().copied().chain(rows).collect()),
            penalty,
        )
    }
}

fn clamp(value: f64, (lower, upper): (f64, f64)) -> f64 {
    value.max(lower).min(upper)
}

impl Splitting {
    fn new(program: &DnnProgram, monitor: &mut Monitor) -> Result<Self, DnnStatus> {
        let cost = flatten(program.objective.nrows(), |i, j| program.objective[(j, i)]);
        let overflow = || {
            DnnStatus::Failed("a coefficient is outside the range of floating-point numbers".into())
        };
        let mut intervals = vec![(0.0f64, f64::INFINITY); cost.len()];
        let (mut rows, mut places) = (Vec::new(), Vec::new());
        for (place, row) in program.rows.iter().enumerate() {
            let row = PackedRow::new(
                row,
                if row.lower == row.upper {
                    EQUALITY_LENGTH
                } else {
                    INEQUALITY_LENGTH
                },
            );
            if row.lower.is_nan()
                || row.upper.is_nan()
                || row.terms.iter().any(|term| !term.1.is_finite())
            {
                return Err(overflow());
            }
            if let [(index, weight)] = row.terms[..] {
                let (first, second) = (row.lower / weight, row.upper / weight);
                let (lower, upper) = if weight > 0.0 {
                    (first, second)
                } else {
                    (second, first)
                };
                intervals[index] = (intervals[index].0.max(lower), intervals[index].1.min(upper));
            } else {
                rows.push(row);
                places.push(place);
            }
        }
        intervals.extend(rows.iter().map(|row| (row.lower, row.upper)));
        if intervals
            .iter()
            .any(|&(lower, upper)| lower - upper > 16.0 * f64::EPSILON * upper.abs())
        {
            return Err(DnnStatus::Infeasible);
        }
        if rows.len() > MAX_GENERAL_ROWS {
            return Err(DnnStatus::Stopped(Limit::Memory));
        }
        let mut gram = DMatrix::identity(rows.len(), rows.len()) * 2.0;
        let mut dense = vec![0.0; cost.len()];
        for (j, row) in rows.iter().enumerate() {
            monitor.poll().map_err(DnnStatus::Stopped)?;
            row.add_to(&mut dense, 1.0);
            (j..rows.len()).for_each(|i| gram[(i, j)] += rows[i].dot(&dense));
            row.add_to(&mut dense, -1.0);
        }
        let factor = gram
            .cholesky()
            .filter(|_| cost.norm().is_finite())
            .ok_or_else(overflow)?;
        Ok(Self {
            order: program.objective.nrows(),
            cost,
            rows,
            places,
            intervals,
            factor,
        })
    }

    fn project(&self, state: &DVector<f64>) -> Option<DVector<f64>> {
        let positive = eigen(&unflatten(self.order, state))?.positive_part();
        let semidefinite = flatten(self.order, |i, j| positive[(j, i)]);
        let rest = state
            .iter()
            .skip(self.cost.len())
            .zip(&self.intervals)
            .map(|(&entry, &range)| clamp(entry, range));
        Some(DVector::from_iterator(
            state.len(),
            semidefinite.iter().copied().chain(rest),
        ))
    }

    /// Kᵀv.
    fn gather(&self, parts: &DVector<f64>) -> DVector<f64> {
        let size = self.cost.len();
        let mut sum = parts.rows(0, size) + parts.rows(size, size);
        for (row, &factor) in self.rows.iter().zip(&parts.as_slice()[2 * size..]) {
            row.add_to(sum.as_mut_slice(), factor);
        }
        sum
    }

    /// Kx − z. By Woodbury's identity, (KᵀK)⁻¹ = (I − Aᵀ(2I + AAᵀ)⁻¹A)/2.
    fn step(&self, state: &DVector<f64>, projected: &DVector<f64>, penalty: f64) -> DVector<f64> {
        let mut x = self.gather(&(projected * 2.0 - state)) - &self.cost / penalty;
        let mut row_values = DVector::from_iterator(
            self.rows.len(),
            self.rows.iter().map(|row| row.dot(x.as_slice())),
        );
        self.factor.solve_mut(&mut row_values);
        for (row, value) in self.rows.iter().zip(&row_values) {
            row.add_to(x.as_mut_slice(), -value);
        }
        x /= 2.0;
        DVector::from_iterator(state.len(), x.iter().chain(&x).chain(&row_values).copied())
            - projected
    }

    /// The factor on ρ that would give the matrix and the multipliers equal shares of the state's motion.
    fn imbalance(
        &self,
        state: &DVector<f64>,
        projected: &DVector<f64>,
        step: &DVector<f64>,
    ) -> f64 {
        // The dual residual is Kᵀ of the step, times ρ. What K cannot reach is the primal residual.
        let size = self.cost.len();
        let primal =
            (step.rows(0, size) - step.rows(size, size)).norm() / projected.rows(0, size).norm();
        let dual = self.gather(step).norm() / (projected - state).rows(0, 2 * size).norm();
        let factor = (primal / dual).sqrt();
        if factor.is_nan() {
            1.0
        } else {
            factor.clamp(0.1, 10.0)
        }
    }

    /// With multipliers N of the box and y of the rows, ⟨C, X⟩ = ⟨C − N − Aᵀy, X⟩ + ⟨N, X⟩ + yᵀAx. The first
    /// term is at least the trace bound times the smallest eigenvalue, and the intervals bound the others.
    fn safe_bound(&self, multipliers: &DVector<f64>, trace_bound: f64) -> f64 {
        let size = self.cost.len();
        let mut linear = multipliers.clone();
        linear.rows_mut(0, size).fill(0.0);
        let Some(spectrum) = eigen(&unflatten(self.order, &(&self.cost - self.gather(&linear))))
        else {
            return f64::NEG_INFINITY;
        };
        let (mut sum, mut magnitude) = (0.0, 0.0);
        for (&multiplier, &(lower, upper)) in linear
            .iter()
            .skip(size)
            .zip(&self.intervals)
            .filter(|(y, _)| **y != 0.0)
        {
            let term = multiplier * if multiplier > 0.0 { lower } else { upper };
            (sum, magnitude) = (sum + term, magnitude + term.abs());
        }
        let data = self.cost.norm()
            + linear.norm()
            + EQUALITY_LENGTH * linear.rows_range(2 * size..).lp_norm(1);
        let smallest = spectrum.safe_minimum() - (self.rows.len() + 8) as f64 * f64::EPSILON * data;
        let rounding = (self.intervals.len() + 8) as f64 * f64::EPSILON * magnitude;
        sum - rounding
            + if smallest < 0.0 {
                trace_bound * smallest
            } else {
                0.0
            }
    }
}
