//! Deng's generalized polar cuts (section 5.3.1). A concave function that is nonnegative at the vertices of
//! a polygon is nonnegative on all of it, and it is linear in the lifted variables.
//!
//! The cuts are normalized on the box scaled to a cube, which keeps their programs well conditioned.

use nalgebra::{DMatrix, Matrix2};

use crate::numeric::conic::{Expression, Model};
use crate::solvers::solve::bounds::lifted::Lifted;
use crate::solvers::solve::bounds::lifted_model::{Curvature, LiftedModel};
use crate::solvers::solve::model::form::Form;
use crate::{Limit, Monitor};

/// A cut must be violated by this much, under its normalization.
const MIN_DEPTH: f64 = 1e-5;
/// Covers the rounding of a polygon and of a cut, whose numbers are about 1.
const ALLOWANCE: f64 = 1e-12;

type Point = [f64; 2];

/// The linear and quadratic polar cuts that cut off `moments`, for each pair of variables, as forms in t.
pub(crate) fn polar_cuts(
    lifted: &Lifted,
    moments: &DMatrix<f64>,
    monitor: &mut Monitor,
) -> Result<Vec<Form>, Limit> {
    let mut conic = LiftedModel::new(lifted, Curvature::None);
    let mut cuts = Vec::new();
    let spread = |i: usize| moments[(i, i)] - moments[(0, i)].powi(2);
    for (i, j) in lifted
        .all_pairs()
        .into_iter()
        .filter(|&(i, j)| i != j && spread(i).max(spread(j)) > MIN_DEPTH)
    {
        let polygon = projection(&mut conic, [i, j], monitor)?;
        for is_linear in [true, false].into_iter().filter(|_| !polygon.is_empty()) {
            let cut = deepest_cut(&polygon, [i, j], moments, is_linear, monitor)?;
            cuts.extend(cut.filter(|cut| cut.lifted_value(moments) < -MIN_DEPTH));
        }
    }
    Ok(cuts)
}

/// The square, less the corners that LP-RLT cuts off along the diagonals (problem 5.13).
fn projection(
    conic: &mut LiftedModel,
    [i, j]: [usize; 2],
    monitor: &mut Monitor,
) -> Result<Vec<Point>, Limit> {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let mut polygon = corners.to_vec();
    for [a, b] in corners {
        let least = conic
            .minimize(&Form::new([(0, i, a), (0, j, b)]), monitor)?
            .bound
            .clamp(-3.0, 3.0)
            - ALLOWANCE;
        polygon = clipped(&polygon, |[s, t]| a * s + b * t - least);
    }
    Ok(polygon)
}

/// The part of a convex polygon on which an affine function is nonnegative.
fn clipped(polygon: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut part = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (height(from), height(to));
        part.extend((start >= 0.0).then_some(from));
        if start * end < 0.0 {
            part.push(
                [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * start / (start - end)),
            );
        }
    }
    part
}

/// Solves LPolar (5.11), or QPolar (5.12), for the cut aᵀt − ⟨M, Y⟩ ≥ γ with M semidefinite. QPolar has no a. It
/// may move a part of M from Y to ttᵀ, but Y ⪰ ttᵀ makes every such cut weaker than the one that moves nothing.
fn deepest_cut(
    polygon: &[Point],
    [i, j]: [usize; 2],
    moments: &DMatrix<f64>,
    is_linear: bool,
    monitor: &mut Monitor,
) -> Result<Option<Form>, Limit> {
    let mut model = Model::new();
    let (bend, level) = (model.symmetric(2), model.free());
    model.semidefinite(&bend);
    let mut size = bend.trace();
    let slopes = [(); 2].map(|()| {
        if !is_linear {
            return Expression::default();
        }
        let (plus, minus) = (model.nonnegative(), model.nonnegative());
        size += plus + minus;
        plus - minus
    });
    model.equal(size, 1.0);
    let cut_at = |[s, t]: Point, squares: &DMatrix<f64>| {
        s * &slopes[0] + t * &slopes[1] - bend.inner(squares) - level
    };
    for &vertex in polygon {
        model.at_least(
            cut_at(
                vertex,
                &DMatrix::from_fn(2, 2, |p, q| vertex[p] * vertex[q]),
            ),
            0.0,
        );
    }
    model.minimize(cut_at(
        [moments[(0, i)], moments[(0, j)]],
        &moments.select_rows(&[i, j]).select_columns(&[i, j]),
    ));
    let Some(solution) = model.solve(monitor).candidate()? else {
        return Ok(None);
    };

    // The solver's M is made semidefinite by a shift, and γ is then taken from the vertices themselves.
    let found = solution.matrix(&bend);
    let (first, mixed, second) = (found[(0, 0)], found[(0, 1)], found[(1, 1)]);
    let smallest = Matrix2::new(first, mixed, mixed, second)
        .symmetric_eigenvalues()
        .min();
    let shift = ALLOWANCE - smallest.min(0.0);
    let [a, b] = slopes.map(|slope| solution.evaluate(&slope));
    let terms = |i, j| {
        [
            (0, i, a),
            (0, j, b),
            (i, i, -first - shift),
            (i, j, -2.0 * mixed),
            (j, j, -second - shift),
        ]
    };
    let planar = Form::new(terms(1, 2));
    let least = polygon
        .iter()
        .map(|&[s, t]| planar.value(&[1.0, s, t]))
        .fold(f64::INFINITY, f64::min);
    Ok(Some(Form::new(terms(i, j)).plus(ALLOWANCE - least)))
}
