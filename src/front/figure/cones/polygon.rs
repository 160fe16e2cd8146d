//! A convex part of the unit square as a polygon: from outside by cuts, or from inside by extreme points.

use crate::Limit;

pub(super) type Point = [f64; 2];

/// How far a polygon may be from its set: a tenth of a pixel in a large picture.
pub(super) const TOLERANCE: f64 = 1.5e-4;

/// The points p with normal · p + offset ≥ 0.
#[derive(Clone, Copy)]
pub(super) struct HalfPlane {
    pub(super) normal: Point,
    pub(super) offset: f64,
}

impl HalfPlane {
    fn value(&self, [s, t]: Point) -> f64 {
        self.normal[0] * s + self.normal[1] * t + self.offset
    }

    /// How far outside a point is. Infinite if the half-plane is empty.
    pub(super) fn depth(&self, point: Point) -> f64 {
        (-self.value(point) / self.normal[0].hypot(self.normal[1])).max(0.0)
    }
}

/// Cuts corners off the square until `separate` finds no cut deeper than `tolerance` at any of them.
/// The corners run anticlockwise.
pub(super) fn carve(
    tolerance: f64,
    mut separate: impl FnMut(Point) -> Result<Option<HalfPlane>, Limit>,
) -> Result<Vec<Point>, Limit> {
    let mut corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
        .map(|point| (point, false))
        .to_vec();
    while let Some(index) = corners.iter().position(|&(_, accepted)| !accepted) {
        let point = corners[index].0;
        match separate(point)?.filter(|cut| cut.depth(point) > tolerance) {
            Some(cut) => corners = clip(&corners, &cut),
            None => corners[index].1 = true,
        }
    }
    Ok(corners.into_iter().map(|(point, _)| point).collect())
}

fn clip(corners: &[(Point, bool)], cut: &HalfPlane) -> Vec<(Point, bool)> {
    let mut kept = Vec::new();
    for (&(from, accepted), &(to, _)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (here, there) = (cut.value(from), cut.value(to));
        if here >= 0.0 {
            kept.push((from, accepted));
        }
        if (here > 0.0 && there < 0.0) || (here < 0.0 && there > 0.0) {
            kept.push((between(from, to, here / (here - there)), false));
        }
    }
    kept
}

pub(super) fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|k| from[k] + share * (to[k] - from[k]))
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// Each corner with the next one.
pub(super) fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon
        .iter()
        .copied()
        .zip(polygon.iter().copied().cycle().skip(1))
}

/// The unit normal that points out of an anticlockwise polygon.
pub(super) fn outward(from: Point, to: Point) -> Point {
    [to[1] - from[1], from[0] - to[0]].map(|part| part / distance(from, to))
}

/// Pushes each edge outwards until it gains less than `tolerance`.
/// `farthest` gives a point of the set that lies farthest in a direction, or none if the set is empty.
pub(super) fn inflate<Failure>(
    tolerance: f64,
    mut farthest: impl FnMut(Point) -> Result<Option<Point>, Failure>,
) -> Result<Vec<Point>, Failure> {
    let mut corners = Vec::new();
    // No side of the square is normal to these, so they find corners.
    for direction in [[0.8, 0.6], [-0.6, 0.8], [-0.8, -0.6], [0.6, -0.8]] {
        let Some(point) = farthest(direction)? else {
            return Ok(Vec::new());
        };
        corners.push(point);
    }
    let mut index = 0;
    while index < corners.len() {
        let (from, to) = (corners[index], corners[(index + 1) % corners.len()]);
        let normal = outward(from, to);
        let gains = |point: &Point| {
            normal[0] * (point[0] - from[0]) + normal[1] * (point[1] - from[1]) > tolerance
        };
        let beyond = if distance(from, to) > 4.0 * tolerance {
            farthest(normal)?.filter(gains)
        } else {
            None
        };
        match beyond {
            Some(point) => corners.insert(index + 1, point),
            None => index += 1,
        }
    }
    Ok(corners)
}

/// The runs of edges that do not lie along a side of the square.
pub(super) fn boundary(polygon: &[Point]) -> Vec<Vec<Point>> {
    let on_side = |(from, to): (Point, Point)| {
        let near = |k: usize, side: f64| (from[k] - side).abs().max((to[k] - side).abs()) < 1e-5;
        (0..2).any(|k| near(k, 0.0) || near(k, 1.0))
    };
    let mut sides: Vec<_> = edges(polygon).collect();
    let first = sides.iter().position(|&edge| on_side(edge)).unwrap_or(0);
    sides.rotate_left(first);
    let runs = sides
        .split(|&edge| on_side(edge))
        .filter(|run| !run.is_empty());
    runs.map(|run| {
        [run[0].0]
            .into_iter()
            .chain(run.iter().map(|edge| edge.1))
            .collect()
    })
    .collect()
}
