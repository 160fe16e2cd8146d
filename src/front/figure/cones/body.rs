//! A cone in three dimensions, as the lines that slices leave on its surface.
//!
//! At order 2 the coordinates are ((a₁₁ − a₂₂)/2, a₁₂, (a₁₁ + a₂₂)/2), in which PSD is an upright round cone.
//! At order 3 they are (a₁₂, a₁₃, a₂₃), and the diagonal is 1.

use serde::Serialize;

use super::frame::{Direction, REACH};
use super::layer::{Layer, cut, slice, too_slow};
use super::polygon::{Point, between, distance, outward};
use crate::{Error, Matrix, Monitor, Rational};

/// The height at which the cones of order 2 are cut off.
const TOP: f64 = 1.3;
/// The distance between rays, along the rim of a cone of order 2.
const RAY_SPACING: f64 = 0.34;

/// A straight piece of a line on the surface.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Wire {
    pub(super) ends: [[f64; 3]; 2],
    /// Points out of the body, so it tells whether the piece faces the viewer.
    pub(super) normal: [f64; 3],
    /// It lies on a crease of the surface, or on the rim where the body is cut off.
    rim: bool,
}

#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Body {
    /// The part of the body that is in view is their convex hull.
    points: Vec<[f64; 3]>,
    pub(super) wires: Vec<Wire>,
}

struct Space {
    centre: Matrix,
    axes: [Direction; 3],
    layer: Layer,
}

pub(crate) fn body(order: usize, layer: Layer) -> Result<Body, Error> {
    let along = |entries: &[[usize; 2]], opposed: &[[usize; 2]]| Direction {
        entries: entries.into(),
        opposed: opposed.into(),
    };
    let axes = match order {
        2 => [
            along(&[[1, 1]], &[[2, 2]]),
            along(&[[1, 2]], &[]),
            along(&[[1, 1], [2, 2]], &[]),
        ],
        3 => [[1, 2], [1, 3], [2, 3]].map(|entry| along(&[entry], &[])),
        _ => return Err(Error::new("bodies are drawn for the orders 2 and 3")),
    };
    let space = Space {
        centre: Matrix::from_fn(order, |i, j| Rational::from(i64::from(i == j))),
        axes,
        layer,
    };
    let mut body = Body::default();
    if order == 2 {
        space.add_slice(&mut body, 2, TOP, true)?;
        add_rays(&mut body);
        // Near its apex a cone is too small to have a surface, but still reaches out along a₁₂.
        body.points.extend(space.polygon(2, 1e-3)?);
    } else {
        for (axis, quarters) in
            (0..3).flat_map(|axis| (-4..=6).map(move |quarters| (axis, quarters)))
        {
            let height = f64::from(quarters) / 4.0;
            let lowest = if layer == Layer::Semidefinite || layer == Layer::Copositive {
                -4
            } else {
                0
            };
            space.add_slice(&mut body, axis, height, quarters == lowest || quarters == 6)?;
        }
    }
    Ok(body)
}

impl Space {
    fn at(&self, point: [f64; 3]) -> Matrix {
        let mut matrix = self.centre.clone();
        for (axis, value) in self.axes.iter().zip(point) {
            axis.set(&mut matrix, &Rational::from_f64(value).unwrap_or_default());
        }
        matrix
    }

    fn region(&self, axis: usize, height: f64) -> Result<super::Region, Error> {
        let plane = [1, 2].map(|step| self.axes[(axis + step) % 3].clone());
        slice(
            &self.at(lift([0.0; 2], axis, height)),
            &plane,
            [[-REACH, REACH]; 2],
            self.layer,
        )
    }

    fn polygon(&self, axis: usize, height: f64) -> Result<Vec<[f64; 3]>, Error> {
        Ok(self
            .region(axis, height)?
            .polygon
            .into_iter()
            .map(|point| lift(point, axis, height))
            .collect())
    }

    fn add_slice(&self, body: &mut Body, axis: usize, height: f64, rim: bool) -> Result<(), Error> {
        let region = self.region(axis, height)?;
        body.points.extend(
            region
                .polygon
                .iter()
                .map(|&point| lift(point, axis, height)),
        );
        let units = self
            .axes
            .each_ref()
            .map(|axis| axis.matrix(self.centre.order()).to_floats());
        for ends in region.boundary.iter().flat_map(|run| run.windows(2)) {
            let (from, to) = (ends[0], ends[1]);
            if distance(from, to) < 1e-9 {
                continue;
            }
            // A cut that separates a point just outside the surface is nearly tangent to it.
            let (middle, out) = (between(from, to, 0.5), outward(from, to));
            let outside = lift([0, 1].map(|k| middle[k] + 0.01 * out[k]), axis, height);
            let tangent = cut(
                &self.at(outside).to_floats(),
                self.layer,
                &mut Monitor::default(),
            )
            .map_err(too_slow)?;
            let normal =
                tangent.map_or([0.0; 3], |cut| units.each_ref().map(|unit| -unit.dot(&cut)));
            body.wires.push(Wire {
                ends: [from, to].map(|end| lift(end, axis, height)),
                normal,
                rim,
            });
        }
        Ok(())
    }
}

/// The point of space whose coordinate `axis` is `height`, and whose next two are given.
fn lift([s, t]: Point, axis: usize, height: f64) -> [f64; 3] {
    let mut point = [height, s, t];
    point.rotate_right(axis);
    point
}

/// Joins the apex to the rim at even distances. A cone's normal is the same all along a ray.
fn add_rays(body: &mut Body) {
    let (mut rays, mut ahead) = (Vec::new(), 0.0);
    for wire in &body.wires {
        let [from, to] = wire.ends.map(|[s, t, _]| [s, t]);
        let length = distance(from, to);
        while ahead < length {
            let end = lift(between(from, to, ahead / length), 2, TOP);
            rays.push(Wire {
                ends: [[0.0; 3], end],
                normal: wire.normal,
                rim: false,
            });
            ahead += RAY_SPACING;
        }
        ahead -= length;
    }
    body.wires.extend(rays);
}
