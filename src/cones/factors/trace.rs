//! Steps for replay.

use nalgebra::DMatrix;
use serde::Serialize;

use crate::cones::partition::Bisection;
use crate::cones::partition::{MAX_STEPS, MAX_TRACED_ORDER};

/// One step of a factorization. All its numbers are numerical. Vectors are left out above order 12.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "stage", rename_all = "kebab-case")]
pub(crate) enum FactorStep {
    /// The Gram vectors of A turn towards the orthant.
    Rotation {
        /// For each index its Gram vector, scaled to unit length. It is zero outside the block that is being factored.
        gram: Vec<Vec<f64>>,
        /// How far the worst coordinate is from where it should be.
        violation: f64,
    },
    /// A round of column generation has found the matrix Σ wvvᵀ.
    Columns {
        /// Its distance from A, divided by ‖A‖.
        residual: f64,
        /// The weights w, as shares of their sum.
        weights: Vec<f64>,
        /// The points v of the standard simplex.
        points: Vec<Vec<f64>>,
    },
    /// A longest violating edge is bisected.
    Bisection {
        /// The distance from A to the cone of the vertices before this step, divided by ‖A‖.
        residual: f64,
        /// The edge and the new vertex.
        bisection: Bisection,
    },
}

#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) enabled: bool,
    pub(crate) steps: Vec<FactorStep>,
    /// For each index of A, its place in the block at hand and the factor that takes a coordinate back to A.
    pub(crate) places: Vec<Option<(usize, f64)>>,
}

impl Trace {
    pub(crate) fn record(&mut self, step: impl FnOnce(&Self) -> FactorStep) {
        if self.enabled && self.steps.len() < MAX_STEPS {
            self.steps.push(step(self));
        }
    }

    fn is_drawn(&self) -> bool {
        self.places.len() <= MAX_TRACED_ORDER
    }

    pub(crate) fn rotation(&mut self, gram: impl FnOnce() -> DMatrix<f64>, violation: f64) {
        self.record(|trace| {
            let rows = |gram: DMatrix<f64>| {
                let vector = |place: &Option<(usize, f64)>| {
                    gram.column_iter()
                        .map(|column| place.map_or(0.0, |(row, _)| column[row]))
                        .collect()
                };
                trace.places.iter().map(vector).collect()
            };
            FactorStep::Rotation {
                gram: trace.is_drawn().then(gram).map(rows).unwrap_or_default(),
                violation,
            }
        });
    }

    pub(crate) fn columns(&mut self, factors: &DMatrix<f64>, residual: f64) {
        self.record(|trace| {
            let (mut weights, mut points) = (Vec::new(), Vec::new());
            for column in factors.column_iter().filter(|_| trace.is_drawn()) {
                let entries = || {
                    trace
                        .places
                        .iter()
                        .map(|place| place.map_or(0.0, |(row, scale)| column[row] * scale))
                };
                let sum: f64 = entries().sum();
                weights.push(sum * sum);
                points.push(entries().map(|entry| entry / sum).collect());
            }
            let total: f64 = weights.iter().sum();
            FactorStep::Columns {
                residual,
                weights: weights.iter().map(|weight| weight / total).collect(),
                points,
            }
        });
    }
}
