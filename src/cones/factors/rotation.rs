//! Turns the Gram vectors of A = FFᵀ into the orthant: it seeks Q with orthonormal rows and FQ ≥ 0.
//!
//! It needs a square root F and a number of columns, and may fail even where A is completely positive.
//! In place of the paper's alternating projections, L-BFGS on the manifold of such Q minimizes
//! Σ max(0, margin − (FQ)ᵢⱼ)², a smooth stand-in for raising the least entry.
//!
//! P. Groetzner and M. Dür, "A factorization method for completely positive matrices", Linear Algebra and its
//! Applications 591 (2020), 1–24.

use std::collections::VecDeque;

use nalgebra::DMatrix;

use super::context::SearchContext;
use super::keep_clique;
use crate::{Graph, Limit};

/// The pairs of steps and changes of gradient that L-BFGS keeps.
const MEMORY: usize = 6;
const MAX_ITERATIONS: usize = 2_000;
/// A violation this small is left to Newton's method.
const NEARLY_INSIDE: f64 = 1e-9;
/// A step must gain this share of what its slope promises (Armijo's rule).
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// A search that needs a shorter step has met a kink.
const SHORTEST_STEP: f64 = 1e-5;
/// A step and a change of gradient at a smaller cosine would make the L-BFGS matrix nearly singular.
const LEAST_CURVATURE: f64 = 1e-10;

/// Where the entries of FQ should lie.
#[derive(Clone, Copy)]
pub(crate) enum Region<'a> {
    /// Above a small positive margin.
    Interior,
    Orthant,
    /// In the orthant, with each column on a clique of this graph.
    Cliques(&'a Graph),
}

pub(crate) struct Rotation {
    /// F with its rows scaled to unit length, and those lengths.
    gram: DMatrix<f64>,
    transposed: DMatrix<f64>,
    lengths: Vec<f64>,
    turn: DMatrix<f64>,
}

impl Rotation {
    /// A random start with at least as many columns as F. The last column of F, which belongs to the Perron vector,
    /// is spread evenly, so that most entries start positive.
    pub(crate) fn new(
        root: &DMatrix<f64>,
        columns: usize,
        random: &mut fastrand::Rng,
    ) -> Option<Self> {
        let rank = root.ncols();
        let lengths: Vec<f64> = root
            .row_iter()
            .map(|row| row.norm().max(f64::MIN_POSITIVE))
            .collect();
        let gram = DMatrix::from_fn(root.nrows(), rank, |i, k| {
            root[(i, rank - 1 - k)] / lengths[i]
        });
        let sign = gram.column_iter().next()?.sum().signum();
        let mut entry = |k: usize, _| random.f64() - 0.5 + if k == 0 { 2.0 * sign } else { 0.0 };
        let turn = orthonormal(orthonormal(DMatrix::from_fn(rank, columns, &mut entry))?)?;
        Some(Self {
            transposed: gram.transpose(),
            gram,
            lengths,
            turn,
        })
    }

    /// The matrix FQ.
    pub(crate) fn factors(&self) -> DMatrix<f64> {
        let mut factors = &self.gram * &self.turn;
        factors
            .row_iter_mut()
            .zip(&self.lengths)
            .for_each(|(mut row, &length)| row *= length);
        factors
    }

    /// Turns until FQ lies in the region or progress is slow. Returns the largest violation that is left.
    pub(crate) fn run(
        &mut self,
        region: Region,
        context: &mut SearchContext,
    ) -> Result<f64, Limit> {
        let margin = if matches!(region, Region::Interior) {
            0.04 / (self.turn.ncols() as f64).sqrt()
        } else {
            0.0
        };
        let mut outside = self.outside(&self.turn, region, margin);
        let mut gradient = self.tangent(&self.transposed * &outside);
        let mut history = VecDeque::new();
        let mut earlier = f64::INFINITY;
        for iteration in 0..MAX_ITERATIONS {
            let (cost, violation) = (outside.norm_squared() / 2.0, outside.amax());
            context
                .trace
                .rotation(|| &self.gram * &self.turn, (violation - margin).max(0.0));
            if violation <= 0.8 * margin + NEARLY_INSIDE
                || iteration % 25 == 0 && cost > 0.9 * earlier
            {
                break;
            }
            earlier = if iteration % 25 == 0 { cost } else { earlier };
            let direction = self.tangent(quasi_newton(&gradient, &history));
            let (slope, mut length) = (
                direction.dot(&gradient),
                1.0_f64.min(1.0 / direction.amax()),
            );
            let found = loop {
                context.spend(3_000 + (self.gram.nrows() + 40) * self.turn.len())?;
                let Some(turn) = orthonormal(&self.turn + length * &direction) else {
                    break None;
                };
                let next = self.outside(&turn, region, margin);
                if next.norm_squared() / 2.0 <= cost + SUFFICIENT_DECREASE * length * slope {
                    break Some((turn, next));
                }
                length /= 3.0;
                if length < SHORTEST_STEP {
                    break None;
                }
            };
            let Some((turn, next)) = found.filter(|_| slope < 0.0) else {
                break;
            };
            (self.turn, outside) = (turn, next);
            let next = self.tangent(&self.transposed * &outside);
            let (step, change) = (length * direction, &next - gradient);
            if step.dot(&change) > LEAST_CURVATURE * step.norm() * change.norm() {
                history.truncate(MEMORY - 1);
                history.push_front((step, change));
            }
            gradient = next;
        }
        Ok((outside.amax() - margin).max(0.0))
    }

    /// FQ less a nearest point of the region.
    fn outside(&self, turn: &DMatrix<f64>, region: Region, margin: f64) -> DMatrix<f64> {
        let mut entries = &self.gram * turn;
        if let Region::Cliques(pattern) = region {
            let mut inside = entries.clone();
            inside
                .as_mut_slice()
                .chunks_mut(entries.nrows())
                .for_each(|column| keep_clique(column, pattern));
            return entries - inside;
        }
        entries
            .as_mut_slice()
            .iter_mut()
            .for_each(|entry| *entry = (*entry - margin).min(0.0));
        entries
    }

    /// The part of a direction that keeps the rows of Q orthonormal to first order.
    fn tangent(&self, mut direction: DMatrix<f64>) -> DMatrix<f64> {
        let overlap = &direction * self.turn.transpose();
        direction.gemm(-0.5, &(overlap.transpose() + overlap), &self.turn, 1.0);
        direction
    }
}

/// Gram–Schmidt on the rows, by way of a Cholesky factor.
fn orthonormal(rows: DMatrix<f64>) -> Option<DMatrix<f64>> {
    let lower = (&rows * rows.transpose()).cholesky()?.unpack();
    Some(lower.solve_lower_triangular(&DMatrix::identity(rows.nrows(), rows.nrows()))? * rows)
}

/// The two-loop recursion, with the newest pair first.
fn quasi_newton(
    gradient: &DMatrix<f64>,
    history: &VecDeque<(DMatrix<f64>, DMatrix<f64>)>,
) -> DMatrix<f64> {
    let add = |sum: &mut DMatrix<f64>, factor: f64, term: &DMatrix<f64>| {
        sum.as_mut_slice()
            .iter_mut()
            .zip(term.as_slice())
            .for_each(|(sum, term)| *sum += factor * term);
    };
    let mut direction = -gradient;
    let mut shares = Vec::new();
    for (step, change) in history {
        let curvature = step.dot(change);
        let share = step.dot(&direction) / curvature;
        add(&mut direction, -share, change);
        shares.push((share, curvature));
    }
    direction *= history.front().map_or(0.5, |(step, change)| {
        step.dot(change) / change.norm_squared()
    });
    for ((step, change), (share, curvature)) in history.iter().zip(shares).rev() {
        let correction = share - change.dot(&direction) / curvature;
        add(&mut direction, correction, step);
    }
    direction
}
