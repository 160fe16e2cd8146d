//! The answer "no", with the deepest cut that can be had.

use nalgebra::DMatrix;

use super::{FactorReason, FactorReport, FactorVerdict, Factorization};
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::cut::{depth, generate};
use crate::cones::factors::newton::{Aim, polish};
use crate::cones::factors::rotation::{Region, Rotation};
use crate::cones::factors::terms::Terms;
use crate::cones::factors::{residual, tidy};
use crate::numeric::eigen::eigen;
use crate::{Limit, Matrix};

/// Up to this order every cut is deepened. Above, proving the deeper one could take long, so only a shallow cut is.
const ALWAYS_DEEPENED: usize = 20;
/// Above this order the search for a nearby factorization is all that is tried.
const EVER_DEEPENED: usize = 40;
/// A cut this shallow may show no more than the rounding of the input.
const SHALLOW: f64 = 1e-4;
/// A cut must be this many times as deep to replace a simpler one.
const DEEPER: f64 = 1.1;
/// Floating point finds no cut for a matrix whose residual is below this.
const UNRESOLVED: f64 = 1e-11;

/// A copositive matrix whose inner product with A is negative, and what led to it.
pub(super) struct Refusal {
    pub(super) reason: FactorReason,
    pub(super) cut: Matrix,
}

impl Refusal {
    pub(super) fn report(self, matrix: &Matrix, nearest: Option<Factorization>) -> FactorReport {
        let (value, depth) = (self.cut.inner(matrix), depth(&self.cut, matrix));
        FactorReport::new(
            FactorVerdict::NotCompletelyPositive {
                cut: self.cut,
                value,
                depth,
                nearest,
            },
            self.reason,
        )
    }

    /// Projects the matrix onto the cone. That gives a deeper cut, or a factorization that shows there is none.
    pub(super) fn deepened(mut self, matrix: &Matrix, context: &mut SearchContext) -> FactorReport {
        let (order, first) = (matrix.order(), -depth(&self.cut, matrix));
        if order > ALWAYS_DEEPENED && first > SHALLOW {
            return self.report(matrix, None);
        }
        context.trace.places = (0..order).map(|index| Some((index, 1.0))).collect();
        let (floats, unit) = matrix.to_unit_floats();
        let mut columns = Columns::new(floats);
        let mut deeper = || {
            if first <= SHALLOW {
                columns.factors = nearby_factors(&columns.target, context)?;
            }
            let is_settled =
                residual(&columns.factors, &columns.target) < (DEEPER * first).max(UNRESOLVED);
            if is_settled || order > EVER_DEEPENED {
                Ok(None)
            } else {
                generate(&mut columns, matrix, context)
            }
        };
        let deeper = deeper();
        if let Ok(Some(cut)) = &deeper
            && -depth(cut, matrix) > DEEPER * first
        {
            self.cut = cut.clone();
        }
        let nearest = Factorization::near(Terms::rounded(&columns.factors, &unit, 15), matrix);
        FactorReport {
            limit: deeper.err(),
            ..self.report(matrix, Some(nearest))
        }
    }
}

/// Factors of the semidefinite part, as far as one rotation finds them.
fn nearby_factors(
    target: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<DMatrix<f64>, Limit> {
    context.begin("seeking a nearby factorization");
    let root = eigen(target)
        .map(|spectrum| spectrum.factor(2.0 * spectrum.values[0].min(0.0).abs() + 1e-14));
    let rotation =
        root.and_then(|root| Rotation::new(&root, 2 * root.ncols(), &mut context.random));
    let Some(mut rotation) = rotation else {
        return Ok(DMatrix::zeros(target.nrows(), 0));
    };
    let recorded = context.trace.steps.len();
    if rotation.run(Region::Interior, context)? > 0.0 {
        rotation.run(Region::Orthant, context)?;
    }
    context.trace.steps.truncate(recorded);
    let mut factors = rotation.factors().map(|entry| entry.max(0.0));
    polish(&mut factors, target, Aim::Projection, context)?;
    Ok(tidy(&factors))
}
