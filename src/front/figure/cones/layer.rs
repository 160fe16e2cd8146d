//! The slice of one cone. It is numerical, and good to a fraction of a pixel.

use std::time::Duration;

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::frame::{Direction, validate};
use super::pencil::{Pencil, Window, in_window};
use super::polygon::{Point, TOLERANCE, boundary, carve, inflate};
use crate::base::exact::rounding::on_unit_scale;
use crate::base::exact::triangle;
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::hierarchy::Level;
use crate::cones::partition::{Edge, Partition};
use crate::engine::{Membership, is_copositive};
use crate::numeric::conic::{Expression, MatrixExpression, Model, Outcome};
use crate::numeric::eigen::eigen;
use crate::solvers::classify::DIANANDA_ORDER;
use crate::{Error, Hierarchy, Limit, Matrix, Monitor, Rational};

const MAX_BISECTIONS: usize = 256;
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// A cone to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "cone", rename_all = "kebab-case")]
pub(crate) enum Layer {
    Nonnegative,
    Semidefinite,
    Spn,
    Copositive,
    DoublyNonnegative,
    CompletelyPositive,
    /// uᵀAv ≥ 0 on every edge of the partition that bisects a longest edge this many times.
    Inner {
        bisections: usize,
    },
    /// vᵀAv ≥ 0 at every vertex of that partition.
    Outer {
        bisections: usize,
    },
    Level {
        hierarchy: Hierarchy,
        level: usize,
    },
}

/// The part of a window that lies in a cone.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Region {
    /// A convex polygon, anticlockwise. It is empty if the cone misses the window.
    pub(super) polygon: Vec<[f64; 2]>,
    /// The parts of its outline that belong to the cone and not to the window.
    pub(super) boundary: Vec<Vec<[f64; 2]>>,
}

pub(crate) fn slice(
    matrix: &Matrix,
    axes: &[Direction; 2],
    window: Window,
    layer: Layer,
) -> Result<Region, Error> {
    validate(matrix, axes)?;
    if window
        .iter()
        .any(|&[low, high]| !(low < high && high - low < 1e110))
    {
        return Err(Error::new("a window needs a lower end below its upper end"));
    }
    let polygon = outline(&Pencil::new(matrix, axes, window), layer)?;
    let placed = |line: &[Point]| {
        line.iter()
            .map(|&point| in_window(point, window))
            .collect::<Vec<_>>()
    };
    Ok(Region {
        polygon: placed(&polygon),
        boundary: boundary(&polygon).iter().map(|run| placed(run)).collect(),
    })
}

/// The slice in the pencil's unit square.
pub(super) fn outline(pencil: &Pencil, layer: Layer) -> Result<Vec<Point>, Error> {
    let monitor = &mut Monitor::default().with_time_limit(TIME_LIMIT);
    let order = pencil.corner.nrows();
    match layer {
        Layer::Level { hierarchy, level } => {
            modelled(pencil, &Level::new(hierarchy, level, order)?, monitor)
        }
        Layer::Spn if order > DIANANDA_ORDER => modelled(
            &pencil.balanced(),
            &Level::new(Hierarchy::K, 0, order)?,
            monitor,
        ),
        Layer::CompletelyPositive if order > DIANANDA_ORDER => {
            factored(&pencil.balanced(), monitor).map_err(too_slow)
        }
        Layer::Inner { bisections } | Layer::Outer { bisections } => {
            let cuts = partition_cuts(order, bisections, matches!(layer, Layer::Inner { .. }))?;
            let sides: Vec<_> = cuts.iter().map(|cut| pencil.half_plane(cut)).collect();
            let deepest = |point| {
                sides
                    .iter()
                    .max_by(|a, b| a.depth(point).total_cmp(&b.depth(point)))
            };
            carve(1e-9, |point| Ok(deepest(point).copied())).map_err(too_slow)
        }
        _ => {
            let pencil = pencil.balanced();
            let separate = |point| {
                Ok(cut(&pencil.at(point), layer, monitor)?.map(|cut| pencil.half_plane(&cut)))
            };
            carve(TOLERANCE, separate).map_err(too_slow)
        }
    }
}

pub(super) fn too_slow(_: Limit) -> Error {
    Error::new("this slice takes too long to compute")
}

/// A matrix K of the dual cone with ⟨K, A⟩ < 0, for one of the six cones. From order 5 on, it sees no more of SPN
/// than of COP, and no more of CP than of DNN.
pub(super) fn cut(
    matrix: &DMatrix<f64>,
    layer: Layer,
    monitor: &mut Monitor,
) -> Result<Option<DMatrix<f64>>, Limit> {
    monitor.poll()?;
    Ok(match layer {
        Layer::Nonnegative => negative_entry(matrix),
        Layer::Semidefinite => negative_direction(matrix),
        Layer::DoublyNonnegative | Layer::CompletelyPositive => {
            negative_entry(matrix).or_else(|| negative_direction(matrix))
        }
        _ => witness(matrix, monitor)?.map(|x| &x * x.transpose()),
    })
}

fn negative_entry(matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let least = triangle(matrix.nrows()).min_by(|&a, &b| matrix[a].total_cmp(&matrix[b]))?;
    let unit = |i, j| f64::from(u8::from((i, j) == least || (j, i) == least));
    (matrix[least] < -1e-12).then(|| DMatrix::from_fn(matrix.nrows(), matrix.nrows(), unit))
}

fn negative_direction(matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let found = eigen(matrix).filter(|found| found.values[0] < -1e-12)?;
    Some(found.vectors.column(0) * found.vectors.column(0).transpose())
}

/// The engine's witness need not be a deep one. So it is first asked about A + εI for a large ε.
fn witness(matrix: &DMatrix<f64>, monitor: &mut Monitor) -> Result<Option<DVector<f64>>, Limit> {
    for shift in [1e-3, 1e-8] {
        let entry =
            |i, j| ((matrix[(i, j)] + if i == j { shift } else { 0.0 }) * 1e9).round() as i64;
        let rounded = Matrix::from_fn(matrix.nrows(), |i, j| Rational::from(entry(i, j)));
        if let Membership::Outside(x) = is_copositive(&rounded, monitor)? {
            return Ok(Some(DVector::from_vec(on_unit_scale(&x))));
        }
    }
    Ok(None)
}

/// A corner that is doubly nonnegative is projected onto the completely positive cone, which gives a cut.
fn factored(pencil: &Pencil, monitor: &mut Monitor) -> Result<Vec<Point>, Limit> {
    let mut columns = Columns::new(pencil.corner.clone());
    carve(3.0 * TOLERANCE, |point| {
        let matrix = pencil.at(point);
        let easy =
            cut(&matrix, Layer::DoublyNonnegative, monitor)?.map(|cut| pencil.half_plane(&cut));
        if easy.is_some_and(|side| side.depth(point) > 3.0 * TOLERANCE) {
            return Ok(easy);
        }
        columns.target = matrix;
        columns.converge(1e-3, 30, &mut SearchContext::new("slice", monitor))?;
        let excess = columns.excess();
        Ok(
            (excess.norm() > 1e-5)
                .then(|| pencil.half_plane(&excess.add_scalar(columns.violation))),
        )
    })
}

/// Each extreme point is the solution of a conic program.
fn modelled(pencil: &Pencil, cone: &Level, monitor: &mut Monitor) -> Result<Vec<Point>, Error> {
    let mut model = Model::new();
    let [s, t] = [(); 2].map(|()| model.bounded(0.0, 1.0));
    let entry = |i, j| {
        Expression::weighted([(s, pencil.sides[0][(i, j)]), (t, pencil.sides[1][(i, j)])])
            + pencil.corner[(i, j)]
    };
    cone.require(
        &mut model,
        &MatrixExpression::from_fn(pencil.corner.nrows(), entry),
    );
    inflate(3.0 * TOLERANCE, |direction| {
        model.maximize(Expression::weighted([(s, direction[0]), (t, direction[1])]));
        match model.solve(monitor) {
            Outcome::Optimal(found) | Outcome::Inaccurate(found) => Ok(Some(
                [s, t].map(|variable| found.value(variable).clamp(0.0, 1.0)),
            )),
            Outcome::Infeasible(_) => Ok(None),
            Outcome::Stopped(limit) => Err(too_slow(limit)),
            Outcome::Unbounded | Outcome::Failed(_) => {
                Err(Error::new("the conic solver failed on this slice"))
            }
        }
    })
}

fn partition_cuts(
    order: usize,
    bisections: usize,
    is_inner: bool,
) -> Result<Vec<DMatrix<f64>>, Error> {
    if bisections > MAX_BISECTIONS {
        return Err(Error::new(format!(
            "a slice takes up to {MAX_BISECTIONS} bisections"
        )));
    }
    let mut partition = Partition::new(order);
    for _ in 0..bisections {
        let pairs = triangle(partition.vertices().len()).map(|(u, v)| Edge::new(u, v));
        if let Some(edge) = partition.longest(pairs.filter(|&edge| partition.has_edge(edge))) {
            partition.bisect(edge);
        }
    }
    let dense = |vertex: &crate::cones::partition::Point| {
        vertex.dense(order).iter().map(Rational::to_f64).collect()
    };
    let vertices: Vec<_> = partition
        .vertices()
        .iter()
        .map(|vertex| DVector::from_vec(dense(vertex)))
        .collect();
    let edges: Vec<_> = if is_inner {
        partition.irredundant_edges().collect()
    } else {
        partition.outer_edges().collect()
    };
    Ok(edges
        .into_iter()
        .map(|Edge(u, v)| &vertices[u] * vertices[v].transpose())
        .collect())
}
