//! A metrically faithful picture, where the equations leave a plane (Witzel, §4.2.1.2).

use nalgebra::{DMatrix, DVector};

use super::polyhedron::Polyhedron;
use super::problem::Problem;
use super::{ConstraintPlane, PlaneView};
use crate::base::exact::position;
use crate::cones::partition::MAX_TRACED_ORDER;
use crate::numeric::eigen::eigen;
use crate::numeric::layout::{flatten, rows, unflatten};
use crate::solvers::program::Snapshot;

/// An eigenvalue of the equations' Gram matrix below this is a direction that they leave free.
const FREE: f64 = 1e-10;
/// A unit row with a smaller part in the plane is constant on it.
const CONSTANT: f64 = 1e-9;

/// An orthonormal basis of the plane.
pub(super) struct PlaneBasis {
    order: usize,
    unit: f64,
    origin: DVector<f64>,
    axes: [DVector<f64>; 2],
}

impl PlaneBasis {
    /// `None` unless the equations leave two dimensions.
    pub(super) fn of(problem: &Problem) -> Option<Self> {
        let order = Some(problem.order()).filter(|&order| order <= MAX_TRACED_ORDER)?;
        let (size, target) = (
            position(order, 0),
            flatten(order, |i, j| problem.floats[(i, j)]),
        );
        let (mut gram, mut pull) = (DMatrix::zeros(size, size), DVector::zeros(size));
        for row in problem.inequalities.iter().filter(|row| row.is_equation) {
            let normal = flatten(order, |i, j| row.matrix.approximate(i, j));
            gram += &normal * normal.transpose();
            pull += ((&row.bound / &problem.unit).to_f64() - normal.dot(&target)) * normal;
        }
        let spectrum = eigen(&gram).filter(|spectrum| {
            spectrum
                .values
                .iter()
                .filter(|&&value| value < FREE)
                .count()
                == 2
        })?;
        let vector = |k: usize| spectrum.vectors.column(k).into_owned();
        let origin = (2..size).fold(target, |sum, k| {
            sum + vector(k).dot(&pull) / spectrum.values[k] * vector(k)
        });
        Some(Self {
            order,
            unit: problem.unit.to_f64(),
            origin,
            axes: [vector(0), vector(1)],
        })
    }

    pub(super) fn plane(&self) -> ConstraintPlane {
        let matrix = |point: &DVector<f64>| rows(&unflatten(self.order, point));
        ConstraintPlane {
            origin: matrix(&(&self.origin * self.unit)),
            axes: self.axes.each_ref().map(matrix),
        }
    }

    pub(super) fn view(
        &self,
        inner: &Polyhedron,
        outer: &Polyhedron,
        has_inner_point: bool,
    ) -> PlaneView {
        PlaneView {
            inner: self.snapshot(inner, has_inner_point),
            outer: self.snapshot(outer, true),
        }
    }

    fn snapshot(&self, polyhedron: &Polyhedron, has_point: bool) -> Snapshot {
        let along = |vector: &DVector<f64>| {
            self.axes
                .iter()
                .map(|axis| axis.dot(vector))
                .collect::<Vec<_>>()
        };
        let half_space = |(normal, bound): (&DVector<f64>, f64)| {
            let (mut row, slack) = (along(&-normal), normal.dot(&self.origin) - bound);
            // The equations, and other rows that hold on the whole plane, draw nothing.
            let is_drawn = row[0].hypot(row[1]) > CONSTANT || slack < -CONSTANT;
            row.push(slack * self.unit);
            is_drawn.then_some(row)
        };
        let optimum =
            has_point.then(|| along(&((polyhedron.nearest.point() - &self.origin) * self.unit)));
        Snapshot {
            half_spaces: polyhedron
                .nearest
                .half_spaces()
                .filter_map(half_space)
                .collect(),
            optimum,
        }
    }
}
