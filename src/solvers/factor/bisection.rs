//! Factors a matrix by refining a simplicial partition.
//!
//! It projects −A onto the outer cone of a partition, and bisects a longest edge that the projection violates.
//! Once the projection is zero, A lies in the cone of the vertices, and a linear program picks a few of them.
//! It needs a small order, and a matrix that is not on the boundary of the completely positive cone.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), §4.4.

use nalgebra::DVector;

use super::rational::weigh;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::cut::round_cut;
use crate::cones::factors::terms::Terms;
use crate::cones::factors::trace::FactorStep;
use crate::cones::partition::Choice;
use crate::cones::partition::{Edge, Partition};
use crate::engine::{Membership, is_copositive};
use crate::numeric::layout::{flatten, unflatten};
use crate::numeric::nearest::Nearest;
use crate::{Limit, Matrix, Rational};

pub(super) const MAX_ORDER: usize = 12;
const MAX_VERTICES: usize = 5_000;
/// A projection below this share of ‖A‖ is zero but for rounding.
const VANISHED: f64 = 1e-12;
/// An edge is violated if its value is below this share of the projection's largest entry.
const VIOLATED: f64 = -1e-9;

/// The exact terms, or a cut. On the boundary of the cone neither need ever come.
pub(super) fn run(
    matrix: &Matrix,
    context: &mut SearchContext,
) -> Result<Result<Terms, Matrix>, Limit> {
    context.begin("bisecting");
    let (order, (target, _)) = (matrix.order(), matrix.to_unit_floats());
    let mut partition = Partition::new(order);
    let mut outer = Nearest::new(flatten(order, |i, j| -target[(i, j)]));
    let (mut points, mut edges) = (Vec::<DVector<f64>>::new(), Vec::new());
    while points.len() < MAX_VERTICES {
        for (new, vertex) in partition.vertices().iter().enumerate().skip(points.len()) {
            let point =
                DVector::from_iterator(order, vertex.dense(order).iter().map(Rational::to_f64));
            outer.add(new, flatten(order, |i, j| point[i] * point[j]), 0.0);
            let joined = (0..new).filter(|&old| partition.has_edge(Edge(old, new)));
            edges.extend(joined.map(|old| (Edge(old, new), point.metric_distance(&points[old]))));
            points.push(point);
        }
        context.spend(edges.len())?;
        outer.solve(context.monitor)?;
        let projection = unflatten(order, outer.point());
        let residual = projection.norm() / target.norm().max(f64::MIN_POSITIVE);
        if residual < VANISHED {
            let vertices: Vec<_> = partition
                .vertices()
                .iter()
                .map(|vertex| vertex.dense(order))
                .collect();
            let indices: Vec<usize> = (0..order).collect();
            return weigh(matrix, &indices, &vertices, context.monitor)?
                .map(Ok)
                .ok_or(Limit::Steps);
        }
        let images: Vec<_> = points.iter().map(|point| &projection * point).collect();
        let values: Vec<f64> = edges
            .iter()
            .map(|(Edge(u, v), _)| points[*u].dot(&images[*v]))
            .collect();
        // The edges bound the form from below on the whole simplex.
        let violation = -values.iter().copied().fold(0.0, f64::min);
        if let Some(cut) =
            round_cut(&projection, violation, &target).filter(|cut| cut.inner(matrix).is_negative())
            && let Membership::Inside(_) = is_copositive(&cut, &mut context.oracle())?
        {
            return Ok(Err(cut));
        }
        // Of equally long edges, the most violated is taken.
        let violating =
            (0..edges.len()).filter(|&index| values[index] < VIOLATED * projection.amax());
        let longest = violating.max_by(|&a, &b| {
            edges[a]
                .1
                .total_cmp(&edges[b].1)
                .then(values[b].total_cmp(&values[a]))
        });
        let (edge, _) = edges.swap_remove(longest.ok_or(Limit::Steps)?);
        partition.bisect(edge);
        context.trace.record(|_| FactorStep::Bisection {
            residual,
            bisection: partition.last_bisection(edge, Choice::Active),
        });
    }
    Err(Limit::Steps)
}
