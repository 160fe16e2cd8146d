//! A damped, projected Newton method for min ‖BBᵀ − A‖² over B ≥ 0.
//!
//! With R = BBᵀ − A, a quarter of the gradient is RB, and of the Hessian D ↦ RD + (DBᵀ + BDᵀ)B.

use nalgebra::{DMatrix, DVector};

use super::context::SearchContext;
use super::{SOLVED, excess, keep_clique};
use crate::{Graph, Limit};

/// Up to this many moving entries the Newton system is factored. Above, conjugate gradients solve it.
const DENSE: usize = 130;
/// Up to this order conjugate gradients need no preconditioner.
const MAX_PLAIN_ORDER: usize = 20;
/// A factorization is given up if ten steps leave more than this share of the residual.
const SLOW: f64 = 0.7;
/// A slope below this share of ‖A‖ is rounding error.
const FLAT: f64 = 1e-15;
/// Near a factorization the slope falls with the residual, so it must also be below this share of that.
const FLAT_FOR_RESIDUAL: f64 = 1e-6;
/// The damping is the slope times a caution in this range. At its end no step is left.
const CAUTION: std::ops::RangeInclusive<f64> = 1e-3..=1e12;
/// This share of ‖A‖ is added to the damping, since the Hessian is singular along rotations of B.
const LEAST_DAMPING: f64 = 1e-14;
/// Conjugate gradients stop at this share of the squared residual. The next Newton step mends the rest.
const INNER_ACCURACY: f64 = 1e-5;

/// What a run of the method is for.
#[derive(Clone, Copy)]
pub(crate) enum Aim<'a> {
    /// A zero residual, with columns on cliques of this graph. It gives up once progress is slow.
    Factorization(&'a Graph),
    /// A stationary point.
    Projection,
}

/// Improves `factors`, and tells whether BBᵀ now counts as the target.
pub(crate) fn polish(
    factors: &mut DMatrix<f64>,
    target: &DMatrix<f64>,
    aim: Aim,
    context: &mut SearchContext,
) -> Result<bool, Limit> {
    let (order, scale) = (target.nrows(), target.norm());
    if let Aim::Factorization(pattern) = aim {
        factors
            .as_mut_slice()
            .chunks_mut(order)
            .for_each(|column| keep_clique(column, pattern));
    }
    let mut system = System::at(factors, target, aim);
    let (mut caution, mut earlier) = (0.5, f64::INFINITY);
    let iterations = match aim {
        Aim::Projection => 60,
        Aim::Factorization(_) => 200,
    };
    for iteration in 0..iterations {
        context.spend(2_000 + 4 * order * factors.len())?;
        let distance = system.excess.norm();
        if iteration % 10 == 0 && matches!(aim, Aim::Factorization(_)) {
            if distance > SLOW * earlier {
                break;
            }
            earlier = distance;
        }
        let moving = system.moving(aim);
        let slope = moving
            .iter()
            .map(|&entry| system.gradient[entry].powi(2))
            .sum::<f64>()
            .sqrt()
            / scale.sqrt();
        let is_stationary = slope <= FLAT * scale && slope <= FLAT_FOR_RESIDUAL * distance;
        if distance <= 0.01 * SOLVED * scale
            || is_stationary
            || moving.is_empty()
            || caution > *CAUTION.end()
        {
            break;
        }
        match system
            .step(moving, caution * slope + LEAST_DAMPING * scale, context)?
            .filter(|step| system.descends(step))
        {
            Some(step) => {
                *factors += step;
                system = System::at(factors, target, aim);
                caution = (caution / 3.0).max(*CAUTION.start());
            }
            None if distance <= SOLVED * scale => break,
            None => caution *= 6.0,
        }
    }
    Ok(system.excess.norm() <= SOLVED * scale)
}

/// The derivatives at one B. An entry is named by its place in B, column by column.
struct System {
    is_projection: bool,
    factors: DMatrix<f64>,
    transposed: DMatrix<f64>,
    excess: DMatrix<f64>,
    gradient: DMatrix<f64>,
}

impl System {
    fn at(factors: &DMatrix<f64>, target: &DMatrix<f64>, aim: Aim) -> Self {
        let excess = excess(factors, target);
        Self {
            is_projection: matches!(aim, Aim::Projection),
            gradient: &excess * factors,
            excess,
            factors: factors.clone(),
            transposed: factors.transpose(),
        }
    }

    /// The positive entries, and the zero ones that want to rise and may.
    fn moving(&self, aim: Aim) -> Vec<usize> {
        let order = self.factors.nrows();
        let (values, slopes) = (self.factors.as_slice(), self.gradient.as_slice());
        let mut moving = Vec::new();
        for start in (0..values.len()).step_by(order) {
            let (mut support, mut rising): (Vec<usize>, Vec<usize>) =
                (0..order).partition(|i| values[start + i] > 0.0);
            rising.retain(|i| slopes[start + i] < 0.0);
            rising.sort_by(|a, b| slopes[start + a].total_cmp(&slopes[start + b]));
            for i in rising {
                if !matches!(aim, Aim::Factorization(pattern) if support.iter().any(|&j| !pattern.has_edge(i, j)))
                {
                    support.push(i);
                }
            }
            moving.extend(support.iter().map(|i| start + i));
        }
        moving
    }

    /// Entries that the step would take below zero are pinned there, and the others solved for again.
    fn step(
        &self,
        mut moving: Vec<usize>,
        damping: f64,
        context: &mut SearchContext,
    ) -> Result<Option<DMatrix<f64>>, Limit> {
        let mut step = DMatrix::zeros(self.factors.nrows(), self.factors.ncols());
        for pass in 0..4 {
            let slope = &self.gradient + self.curvature(&step);
            let downhill =
                DVector::from_iterator(moving.len(), moving.iter().map(|&entry| -slope[entry]));
            let solved = match moving.len() {
                0..=DENSE => self.solve_dense(&moving, damping, downhill, context)?,
                _ => self.solve_iteratively(&moving, damping, downhill, context)?,
            };
            let Some(solved) = solved else {
                return Ok(None);
            };
            let (pinned, free): (Vec<_>, Vec<_>) = moving
                .iter()
                .copied()
                .zip(&solved)
                .partition(|&(entry, change)| self.factors[entry] + change < 0.0);
            pinned
                .iter()
                .for_each(|&(entry, _)| step[entry] = -self.factors[entry]);
            if pinned.is_empty() || pass == 3 {
                free.iter()
                    .for_each(|&(entry, &change)| step[entry] = change);
                break;
            }
            moving = free.iter().map(|&(entry, _)| entry).collect();
        }
        Ok(Some(step))
    }

    /// The change of ‖R‖² is formed from the step, since a difference of two norms would lose half the digits.
    fn descends(&self, step: &DMatrix<f64>) -> bool {
        let half = (&self.factors + step / 2.0) * step.transpose();
        let change = half.transpose() + half;
        2.0 * change.dot(&self.excess) + change.norm_squared() < 0.0
    }

    fn curvature(&self, direction: &DMatrix<f64>) -> DMatrix<f64> {
        let half = direction * &self.transposed;
        let mut product = &self.excess * direction;
        product.gemm(1.0, &(half.transpose() + half), &self.factors, 1.0);
        product
    }

    /// `None` unless the damped Hessian is positive definite.
    fn solve_dense(
        &self,
        moving: &[usize],
        damping: f64,
        downhill: DVector<f64>,
        context: &mut SearchContext,
    ) -> Result<Option<DVector<f64>>, Limit> {
        let (order, size) = (self.factors.nrows(), moving.len());
        context.spend(size * size * (size + 100) / 12)?;
        let gram = &self.transposed * &self.factors;
        let places: Vec<_> = moving
            .iter()
            .map(|entry| (entry % order, entry / order))
            .collect();
        let hessian = DMatrix::from_fn(size, size, |a, b| {
            let ((i, k), (j, l)) = (places[a], places[b]);
            let same_column = if k == l { self.excess[(i, j)] } else { 0.0 };
            let same_row = if i == j { gram[(k, l)] } else { 0.0 };
            self.factors[(i, l)] * self.factors[(j, k)]
                + same_column
                + same_row
                + if a == b { damping } else { 0.0 }
        });
        Ok(hessian.cholesky().map(|cholesky| cholesky.solve(&downhill)))
    }

    /// `None` if a direction of negative curvature turns up.
    fn solve_iteratively(
        &self,
        moving: &[usize],
        damping: f64,
        mut rest: DVector<f64>,
        context: &mut SearchContext,
    ) -> Result<Option<DVector<f64>>, Limit> {
        let mut spread = DMatrix::zeros(self.factors.nrows(), self.factors.ncols());
        let blocks = self.column_blocks(moving, damping);
        let precondition = |rest: &DVector<f64>| {
            let (mut scaled, mut first) = (rest.clone(), 0);
            for block in &blocks {
                let mut part = scaled.rows_mut(first, block.nrows());
                part.gemv(1.0, block, &rest.rows(first, block.nrows()), 0.0);
                first += block.nrows();
            }
            scaled
        };
        let (mut solution, mut direction) = (DVector::zeros(moving.len()), precondition(&rest));
        let mut squared = rest.dot(&direction);
        let goal = INNER_ACCURACY * rest.norm_squared();
        for _ in 0..200 {
            if rest.norm_squared() <= goal {
                break;
            }
            context.spend(2_000 + (10 + spread.nrows() / 3) * spread.len())?;
            moving
                .iter()
                .zip(&direction)
                .for_each(|(&entry, &value)| spread[entry] = value);
            let full = self.curvature(&spread);
            let entries = moving
                .iter()
                .zip(&direction)
                .map(|(&entry, value)| full[entry] + damping * value);
            let image = DVector::from_iterator(moving.len(), entries);
            let curvature = image.dot(&direction);
            if curvature <= 0.0 {
                return Ok(None);
            }
            solution.axpy(squared / curvature, &direction, 1.0);
            rest.axpy(-squared / curvature, &image, 1.0);
            let scaled = precondition(&rest);
            let next = rest.dot(&scaled);
            direction.axpy(1.0, &scaled, next / squared);
            squared = next;
        }
        Ok(Some(solution))
    }

    /// The inverse of the damped Hessian's block for each column, or of its main part where the block is not definite.
    /// They make up for the very different lengths of the columns of a large projection. Elsewhere there are none.
    fn column_blocks(&self, moving: &[usize], damping: f64) -> Vec<DMatrix<f64>> {
        let order = self.factors.nrows();
        if !self.is_projection || order <= MAX_PLAIN_ORDER {
            return Vec::new();
        }
        let inverse = |entries: &[usize]| {
            let (size, diagonal) = (
                entries.len(),
                self.factors.column(entries[0] / order).norm_squared() + damping,
            );
            let block = DMatrix::from_fn(size, size, |a, b| {
                let (i, j) = (entries[a], entries[b]);
                self.excess[(i % order, j % order)]
                    + self.factors[i] * self.factors[j]
                    + if a == b { diagonal } else { 0.0 }
            });
            let fallback = || DMatrix::identity(size, size) / (diagonal + self.excess.amax());
            block
                .cholesky()
                .map_or_else(fallback, |cholesky| cholesky.inverse())
        };
        moving
            .chunk_by(|a, b| a / order == b / order)
            .map(inverse)
            .collect()
    }
}
