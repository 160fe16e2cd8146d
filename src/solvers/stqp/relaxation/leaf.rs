//! Looks for the step `convex` that closes one case. Floats propose it, and the checker's own arithmetic accepts it.

use nalgebra::{DMatrix, DVector};

use crate::certificate::{Case, Convexity, Index, Minimum};
use crate::engine::semidefinite::{self, NEGLIGIBLE_PIVOT};
use crate::engine::splitting::{ROUNDING, Splitting};
use crate::numeric::cholesky::cholesky;
use crate::solvers::stqp::Improvement;
use crate::solvers::stqp::heights::Heights;
use crate::{Graph, Limit, Matrix, Monitor, Progress, Rational};

/// A step's numbers count so many parts of the heights' unit. They then fit the integers of any JSON reader.
const PARTS: i64 = 1 << 50;
/// As in the engine, the size of a scaled entry beyond this no longer matters.
const LARGEST_ENTRY: f64 = 4.0;
/// A gap so narrow that the drift never adds up is given up after so many steps.
const MOST_STEPS: u64 = 3000;

pub(super) enum Attempt {
    Closed(Convexity),
    /// A point that seems better than the best.
    Better(Vec<Rational>),
    /// The relaxation seems to have a gap. Branching on these indices, one after the other, should narrow it most.
    Gap(Vec<usize>),
}

pub(super) struct Leaves<'a> {
    matrix: &'a Matrix,
    best: &'a Improvement,
    heights: &'a Heights,
    point: Vec<f64>,
    /// Made when the first step is proposed.
    minimum: Option<Minimum>,
}

impl<'a> Leaves<'a> {
    pub(super) fn new(matrix: &'a Matrix, best: &'a Improvement, heights: &'a Heights) -> Self {
        Self {
            matrix,
            best,
            heights,
            point: best.point.iter().map(Rational::to_f64).collect(),
            minimum: None,
        }
    }

    /// The step for a form that is convex on the simplex as it is.
    pub(super) fn by_convexity(
        &mut self,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Convexity>, Limit> {
        let (floats, order) = (&self.heights.floats, self.matrix.order());
        // Measuring the edges from the lowest vertex hides no small entry behind a large one.
        let origin = floats.diagonal().imin();
        let from = floats.column(origin);
        let curvature = |i: usize, j: usize| floats[(i, j)] - from[i] - from[j] + from[origin];
        if cholesky(order, curvature, NEGLIGIBLE_PIVOT, monitor)?.is_none() {
            return Ok(None);
        }
        // This multiplier leaves that curvature exactly, plus a constant that is of the size of its least entries.
        let heights = (0..order)
            .map(|i| curvature(i, i))
            .filter(|&height| height > NEGLIGIBLE_PIVOT);
        let constant = exact(heights.fold(1.0, f64::min)) * &self.heights.unit;
        let half = (self.matrix.get(origin, origin) + constant) / Rational::from(2);
        let row = self.matrix.row(origin);
        let step = Convexity {
            multipliers: vec![row.iter().map(|entry| &half - entry).collect()],
            ..Convexity::default()
        };
        self.completed(&Case::whole(order), step, monitor)
    }

    /// Splits Q − νE into a nonnegative matrix and one that is semidefinite where the case's equations hold.
    pub(super) fn close(
        &mut self,
        case: &Case,
        most_drift: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Attempt, Limit> {
        let size = case.open.len();
        let mut semidefinite = DMatrix::zeros(size, size);
        for places in self.components(case) {
            let indices: Vec<usize> = places.iter().map(|&a| case.open[a]).collect();
            let block = match self.split(case, &indices, most_drift, monitor)? {
                Ok(block) => block,
                Err(attempt) => return Ok(attempt),
            };
            for (column, &b) in block.column_iter().zip(&places) {
                for (&entry, &a) in column.iter().zip(&places) {
                    semidefinite[(a, b)] = entry;
                }
            }
        }
        let step = match self.rounded(case, &semidefinite) {
            Some(step) => self.completed(case, step, monitor)?,
            None => None,
        };
        Ok(step.map_or_else(|| self.gap(case, &self.point), Attempt::Closed))
    }

    /// Is the best point of this case?
    fn is_touching(&self, case: &Case) -> bool {
        let is_positive = |&&i: &&usize| self.best.point[i].is_positive();
        let support = self.best.point.iter().filter(|x| x.is_positive()).count();
        case.open.iter().filter(is_positive).count() == support
            && case.inside.iter().all(|i| is_positive(&i))
    }

    /// The best point's entries, if it is of this case, and else zeros.
    fn zero(&self, case: &Case, indices: &[usize]) -> DVector<f64> {
        let factor = f64::from(self.is_touching(case));
        DVector::from_fn(indices.len(), |a, _| factor * self.point[indices[a]])
    }

    /// The places of the open indices, in groups that neither a negative entry, the zero nor an equation joins.
    fn components(&self, case: &Case) -> Vec<Vec<usize>> {
        let (open, zero) = (&case.open, self.zero(case, &case.open));
        let joined = |a: usize, b: usize| {
            case.inside.len() > 1
                || zero[a] * zero[b] > 0.0
                || self.heights.floats[(open[b], open[a])] < 0.0
        };
        Graph::from_fn(open.len(), joined).components()
    }

    /// The roots of the heights on the diagonal, by which everything is scaled.
    fn roots(&self, indices: &[usize]) -> DVector<f64> {
        DVector::from_fn(indices.len(), |a, _| {
            self.heights.floats[(indices[a], indices[a])].sqrt()
        })
    }

    /// The scaled equations of a level gradient, one in each column.
    fn equations(&self, case: &Case, indices: &[usize]) -> DMatrix<f64> {
        let (floats, roots) = (&self.heights.floats, self.roots(indices));
        DMatrix::from_fn(
            indices.len(),
            case.inside.len().saturating_sub(1),
            |a, k| {
                (floats[(indices[a], case.inside[k + 1])] - floats[(indices[a], case.inside[0])])
                    / roots[a]
            },
        )
    }

    /// One component's block of the semidefinite part, or what was found instead.
    fn split(
        &self,
        case: &Case,
        indices: &[usize],
        most_drift: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Result<DMatrix<f64>, Attempt>, Limit> {
        let (size, roots) = (indices.len(), self.roots(indices));
        let bound = DMatrix::from_fn(size, size, |a, b| {
            (self.heights.floats[(indices[a], indices[b])] / (roots[a] * roots[b]))
                .min(LARGEST_ENTRY)
        });
        let zero = self
            .zero(case, indices)
            .component_mul(&roots)
            .try_normalize(0.0);
        let mut splitting = Splitting::new(bound, zero.into_iter().collect(), 2.0 * ROUNDING)
            .subject_to(&self.equations(case, indices));
        let mut steps = 0;
        loop {
            monitor.report(&Progress::new("relaxing", steps))?;
            steps += 1;
            let stalls = splitting.stalls;
            if let Some(split) = splitting.step(monitor)? {
                let unscaled = |a: usize, b: usize, entry: f64| entry * roots[a] * roots[b];
                return Ok(Ok(split.semidefinite.map_with_location(unscaled)));
            }
            if splitting.stalls == stalls && steps <= MOST_STEPS {
                continue;
            }
            let mut pressure = vec![0.0; self.matrix.order()];
            for (a, &i) in indices.iter().enumerate() {
                pressure[i] = splitting.pressure[a] / roots[a];
            }
            if let Some(point) = self.heights.descend(&pressure, monitor)? {
                return Ok(Err(Attempt::Better(point)));
            }
            if splitting.drift > most_drift || steps > MOST_STEPS {
                return Ok(Err(self.gap(case, &pressure)));
            }
        }
    }

    /// The best point's largest entries, whose absence costs most. Those cases close quickly and the remaining one
    /// slowly, so each time there are twice as many. Without any, the index of the largest `pressure`.
    fn gap(&self, case: &Case, pressure: &[f64]) -> Attempt {
        let mut indices: Vec<usize> = case
            .open
            .iter()
            .copied()
            .filter(|&i| case.is_undecided(i))
            .collect();
        let (weights, count) = if self.has_support_left(case) {
            indices.retain(|&i| self.best.point[i].is_positive());
            (&self.point[..], case.inside.len().max(2))
        } else {
            (pressure, 1)
        };
        indices.sort_by(|&i, &j| weights[j].total_cmp(&weights[i]));
        indices.truncate(count);
        Attempt::Gap(indices)
    }

    /// Is the best point of this case, with entries that have not been branched on?
    fn has_support_left(&self, case: &Case) -> bool {
        let is_left = |&i: &usize| self.best.point[i].is_positive() && case.is_undecided(i);
        self.is_touching(case) && case.open.iter().any(is_left)
    }

    /// Is this the best point's case, with all of its entries inside? More branching then helps little.
    pub(super) fn is_narrowest(&self, case: &Case) -> bool {
        self.is_touching(case) && !self.has_support_left(case)
    }

    /// The step that subtracts what lies above the `semidefinite` part, without its basis.
    fn rounded(&self, case: &Case, semidefinite: &DMatrix<f64>) -> Option<Convexity> {
        let (open, unit) = (&case.open, &self.heights.unit);
        let (roots, zero) = (self.roots(open), self.zero(case, open));
        let height = |a: usize, b: usize| self.heights.floats[(open[a], open[b])];
        // Rounding down, and a little further, keeps the gradient at the best point from falling below ν.
        let less = DMatrix::from_fn(open.len(), open.len(), |a, b| {
            let excess = height(a, b) - semidefinite[(a, b)] - ROUNDING * roots[a] * roots[b];
            let is_kept = a == b || zero[a] * zero[b] > 0.0;
            if is_kept {
                0
            } else {
                (excess * PARTS as f64) as u64
            }
        });
        let left = less.map_with_location(|a, b, less| {
            (height(a, b) - less as f64 / PARTS as f64) / (roots[a] * roots[b])
        });
        let weight = unit / Rational::from(PARTS);
        let level = Rational::integer((&self.best.value / &weight).0.ceil()) * &weight;

        let (is_touching, mut equations) = (self.is_touching(case), self.equations(case, open));
        if is_touching {
            equations = equations.insert_column(0, 1.0);
            equations.column_mut(0).component_div_assign(&roots);
        }
        let mut multipliers: Vec<Vec<Rational>> = multipliers(&left, &equations)?
            .column_iter()
            .map(|y| {
                y.iter()
                    .zip(&roots)
                    .map(|(y, root)| exact(y * root))
                    .collect()
            })
            .collect();
        if is_touching {
            // The heights lack ν, and the equation of the sum lacks their unit.
            let half = &level / Rational::from(2);
            multipliers[0]
                .iter_mut()
                .for_each(|y| *y = &*y * unit - &half);
        }
        Some(Convexity {
            level: (!is_touching).then_some(level),
            weight,
            less: (0..open.len())
                .map(|a| (0..a).map(|b| less[(b, a)]).collect())
                .collect(),
            multipliers,
            ..Convexity::default()
        })
    }

    /// The step with its basis, if it holds exactly.
    fn completed(
        &mut self,
        case: &Case,
        mut step: Convexity,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Convexity>, Limit> {
        let Improvement { point, value } = self.best;
        let minimum = match &mut self.minimum {
            Some(minimum) => minimum,
            none => none.insert(Minimum::new(self.matrix, point, value.clone(), monitor)?),
        };
        let Some(curvature) = minimum.propose(case, &step, monitor)? else {
            return Ok(None);
        };
        let Some(basis) = semidefinite::basis(&curvature, monitor)? else {
            return Ok(None);
        };
        step.basis = basis.into_iter().map(|a| Index(case.open[a])).collect();
        Ok(Some(step))
    }
}

fn exact(value: f64) -> Rational {
    Rational::from_f64((value * PARTS as f64).round()).unwrap_or_default() / Rational::from(PARTS)
}

/// For the `equations` E, the Y for which C + EYᵀ + YEᵀ is the `form` C where they hold and the identity across.
/// With G = E(EᵀE)⁻¹, that is Y = (G + EGᵀCG)/2 − CG. `None` if the equations are dependent.
fn multipliers(form: &DMatrix<f64>, equations: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let gram = equations.tr_mul(equations).cholesky()?;
    let dual = gram.solve(&equations.transpose()).transpose();
    let image = form * &dual;
    Some((equations * dual.tr_mul(&image) + dual) / 2.0 - image)
}
