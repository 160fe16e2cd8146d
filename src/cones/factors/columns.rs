//! Column generation for the completely positive matrix nearest to A.
//!
//! BBᵀ is that matrix exactly if R = BBᵀ − A is copositive and orthogonal to it (Moreau). Newton's method sees to
//! the orthogonality, and a point v ≥ 0 with vᵀRv < 0 is a new column. Local descent finds most such points.
//! The caller asks the exact engine for the rest.
//!
//! J. J. Moreau, "Décomposition orthogonale d'un espace hilbertien selon deux cônes mutuellement polaires",
//! Comptes Rendus de l'Académie des Sciences 255 (1962), 238–240.

use nalgebra::{DMatrix, DVector};

use super::context::SearchContext;
use super::newton::{Aim, polish};
use super::violators::violators;
use super::{SOLVED, excess, residual, tidy};
use crate::base::exact::rounding::on_unit_scale;
use crate::numeric::layout::flatten;
use crate::numeric::nearest::Nearest;
use crate::numeric::stall::Stall;
use crate::{Graph, Limit, Rational};

/// Above this order the weights are left to Newton's method, because a least-squares basis would be too large.
const MAX_REWEIGHED_ORDER: usize = 40;
/// From this residual on, the zeros of the target are tried as exact.
const CLOSE: f64 = 1e-4;
/// A violation below this share of ‖A‖ is the rounding error of R.
const NOISE: f64 = 1e-15;
/// What the distance and the violation must be multiplied by to count as a gain. The distance need not tend to 0.
const GAINS: [f64; 2] = [0.99, 0.7];
/// The rounds in a row that may pass without a gain.
const MAX_IDLE_ROUNDS: usize = 20;
/// A round that keeps this share of the distance has left it steady.
const STEADY: f64 = 0.8;

pub(crate) struct Columns {
    pub(crate) target: DMatrix<f64>,
    pub(crate) factors: DMatrix<f64>,
    /// How far vᵀRv falls below 0 on the standard simplex, as far as is known.
    pub(crate) violation: f64,
    waiting: Vec<DVector<f64>>,
}

impl Columns {
    pub(crate) fn new(target: DMatrix<f64>) -> Self {
        Self {
            factors: DMatrix::zeros(target.nrows(), 0),
            target,
            violation: f64::INFINITY,
            waiting: Vec::new(),
        }
    }

    /// The matrix R.
    pub(crate) fn excess(&self) -> DMatrix<f64> {
        excess(&self.factors, &self.target)
    }

    pub(crate) fn is_solved(&self) -> bool {
        residual(&self.factors, &self.target) <= SOLVED
    }

    /// Takes a violating point from the engine, for the next round.
    pub(crate) fn offer(&mut self, point: &[Rational]) {
        let point = DVector::from_vec(on_unit_scale(point));
        let point = &point / point.sum();
        self.violation = self.violation.max(-point.dot(&(self.excess() * &point)));
        self.waiting.push(point);
    }

    /// Runs rounds until ‖R‖ is steady and the violation is at most `accuracy` times it, or the target is factored,
    /// or progress ends.
    pub(crate) fn converge(
        &mut self,
        accuracy: f64,
        rounds: usize,
        context: &mut SearchContext,
    ) -> Result<(), Limit> {
        let mut stall = Stall::with_gains(GAINS);
        for _ in 0..rounds {
            let before = self.excess().norm();
            self.round(context)?;
            let distance = self.excess().norm();
            stall.observe([distance, self.violation]);
            let is_accurate =
                self.violation <= (accuracy * distance).max(NOISE * self.target.norm());
            if self.is_solved()
                || is_accurate && distance > STEADY * before
                || stall.idle_rounds() > MAX_IDLE_ROUNDS
            {
                break;
            }
        }
        Ok(())
    }

    /// Takes in the waiting points, improves all columns, and looks for new points.
    pub(crate) fn round(&mut self, context: &mut SearchContext) -> Result<(), Limit> {
        self.admit(context)?;
        polish(&mut self.factors, &self.target, Aim::Projection, context)?;
        self.try_exact_zeros(context)?;
        self.factors = tidy(&self.factors);
        self.rescale();
        context
            .trace
            .columns(&self.factors, residual(&self.factors, &self.target));
        let found = violators(&self.excess(), &self.factors, context)?;
        self.violation = found.first().map_or(0.0, |(value, _)| -value);
        self.waiting = found.into_iter().map(|(_, point)| point).collect();
        Ok(())
    }

    /// Near a factorization, moves the columns onto cliques of the target's graph if that completes it.
    fn try_exact_zeros(&mut self, context: &mut SearchContext) -> Result<(), Limit> {
        if self.is_solved()
            || self.target.min() != 0.0
            || residual(&self.factors, &self.target) >= CLOSE
        {
            return Ok(());
        }
        let pattern = Graph::from_fn(self.target.nrows(), |i, j| self.target[(i, j)] > 0.0);
        let (mut on_cliques, aim) = (self.factors.clone(), Aim::Factorization(&pattern));
        if polish(&mut on_cliques, &self.target, aim, context)? {
            self.factors = on_cliques;
        }
        Ok(())
    }

    /// Where Newton's method stopped short, the best multiple still makes R orthogonal to BBᵀ.
    fn rescale(&mut self) {
        let product = &self.factors * self.factors.transpose();
        let scale = product.dot(&self.target) / product.norm_squared();
        if scale > 0.0 && (scale - 1.0).abs() > 10.0 * NOISE {
            self.factors *= scale.sqrt();
        }
    }

    /// Turns the waiting points into columns, with the weights that bring BBᵀ nearest to the target.
    fn admit(&mut self, context: &mut SearchContext) -> Result<(), Limit> {
        let order = self.target.nrows();
        let mut columns: Vec<_> = self
            .factors
            .column_iter()
            .map(|column| column.into_owned())
            .collect();
        if order <= MAX_REWEIGHED_ORDER {
            columns.append(&mut self.waiting);
            let mut nearest = Nearest::new(flatten(order, |i, j| -self.target[(i, j)]));
            columns.iter().for_each(|column| {
                nearest.add(column, flatten(order, |i, j| column[i] * column[j]), 0.0)
            });
            nearest.solve(context.monitor)?;
            columns = nearest
                .weights()
                .map(|(&column, weight)| column * weight.sqrt())
                .collect();
        }
        let mut excess = self.excess();
        for point in self.waiting.drain(..) {
            let weight = -point.dot(&(&excess * &point)) / point.norm_squared().powi(2);
            if weight > 0.0 {
                excess.ger(weight, &point, &point, 1.0);
                columns.push(point * weight.sqrt());
            }
        }
        self.factors = DMatrix::from_fn(order, columns.len(), |row, k| columns[k][row]);
        Ok(())
    }
}
