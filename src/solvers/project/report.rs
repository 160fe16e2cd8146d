//! The answer of [`project`](crate::project).

use std::io::Write;

use serde::Serialize;

use crate::cones::factors::terms::Terms;
use crate::cones::partition::Bisection;
use crate::engine::prove_and_write;
use crate::solvers::program::Snapshot;
use crate::{CertificateError, Claim, Cone, Factorization, Limit, Matrix, Monitor, Rational};

/// How a projection ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProjectStatus {
    /// The bounds agree within the tolerance, or within 10⁻¹² of ‖A‖.
    Optimal,
    /// No copositive matrix meets the constraints. That was shown in exact arithmetic.
    Infeasible,
    /// A limit was reached first. The bounds still hold.
    Limit,
}

/// One round. Its matrices are numerical, and left out above order 12.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProjectStep {
    /// The best lower bound on the distance so far.
    pub(crate) lower_bound: f64,
    /// The best upper bound so far.
    pub(crate) upper_bound: Option<f64>,
    /// This round's point inside the cone.
    pub(crate) inner: Option<Vec<Vec<f64>>>,
    /// Its projection onto an outer approximation of the cone.
    pub(crate) outer: Option<Vec<Vec<f64>>>,
    /// The bisection that follows, in the method `partition`.
    pub(crate) bisection: Option<Bisection>,
    /// The round as it looks in the report's `plane`.
    pub(crate) view: Option<PlaneView>,
}

/// The matrices `origin` + y₁ `axes[0]` + y₂ `axes[1]` that meet the equations. All is numerical.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ConstraintPlane {
    /// The point of the plane nearest to A, so that A is drawn at y = 0.
    pub(crate) origin: Vec<Vec<f64>>,
    /// Two orthonormal matrices.
    pub(crate) axes: [Vec<Vec<f64>>; 2],
}

/// The two polygons of a round in the coordinates y, each with its point nearest to y = 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct PlaneView {
    /// It lies in the feasible set.
    pub(crate) inner: Snapshot,
    /// It holds the feasible set.
    pub(crate) outer: Snapshot,
}

/// The result of [`project`](crate::project).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ProjectReport {
    /// How it ended.
    pub status: ProjectStatus,
    /// The cone that was projected onto.
    pub cone: Cone,
    /// A matrix that is proved to lie in the cone and to meet the constraints. Without constraints there always is one.
    pub matrix: Option<Matrix>,
    /// No such matrix is nearer to A than this. It is computed exactly and rounded down.
    pub lower_bound: f64,
    /// The distance of `matrix` from A, rounded up.
    pub upper_bound: Option<f64>,
    /// The difference of the bounds, as a share of the upper one.
    pub gap: Option<f64>,
    /// Without constraints, a matrix of the dual cone that proves the lower bound. In the limit it is orthogonal
    /// to `matrix`, and A = `matrix` − `complement` is Moreau's decomposition.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complement: Option<Matrix>,
    /// For the completely positive cone, the exact factors of `matrix`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factorization: Option<Factorization>,
    /// The limit that was reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The rounds that the method ran.
    pub rounds: u64,
    /// The first 2,000 rounds, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) steps: Option<Vec<ProjectStep>>,
    /// The plane of the equations, if they leave two dimensions and the method `partition` is traced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) plane: Option<ConstraintPlane>,
    #[serde(skip)]
    pub(super) half_space: HalfSpace,
}

/// What a certificate needs besides the report's matrices.
#[derive(Clone, Debug)]
pub(super) struct HalfSpace {
    /// The terms of the completely positive matrix: the complement, or the result.
    pub(super) terms: Terms,
    /// One for each constraint.
    pub(super) multipliers: Vec<Rational>,
}

impl ProjectReport {
    /// Streams a certificate that this report's `matrix` lies in the cone. For the copositive one this runs the engine.
    ///
    /// # Errors
    ///
    /// If there is no matrix, the monitor stops the proof, or `out` fails.
    pub fn write_certificate(
        &self,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let matrix = self.matrix.as_ref().ok_or(CertificateError::Unavailable)?;
        if let Some(factorization) = &self.factorization {
            return factorization.write_certificate(matrix, out, monitor);
        }
        prove_and_write(matrix, matrix, &Claim::Copositive, out, monitor)
    }
}
