//! Witzel's Algorithm 4.2.1: project onto the inner and the outer cone of a partition, bisect, and repeat.
//!
//! Both projections start from their last active sets. The edge is a longest one that is active in the inner
//! projection, with the safeguard of Bundfuss and Dür's §5.1.
//!
//! It needs a small order, since the edges multiply. For the safeguard see [`crate::cones::partition`].
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), §4.2.

use nalgebra::DMatrix;

use super::ProjectStatus;
use super::bounds::Bounds;
use super::plane::PlaneBasis;
use super::polyhedron::{Polyhedron, Row};
use super::problem::Problem;
use crate::cones::factors::context::SearchContext;
use crate::cones::partition::Choice;
use crate::cones::partition::{Edge, Partition, needs_safeguard};
use crate::numeric::stall::Stall;
use crate::{Limit, Matrix, Monitor};

/// The most coefficients in the rows of the inner cone, about 200 MB.
const MAX_COEFFICIENTS: usize = 25_000_000;
const MAX_VERTICES: usize = 20_000;
/// Up to this many vertices every round's bounds are proved. Later, one round in every so many is.
const ALWAYS_PROVED: usize = 100;
/// The rows are all known here, so this share of the largest entry is margin enough for rounding.
const AMPLE_MARGIN: f64 = 1e-9;

pub(super) fn run(
    problem: &Problem,
    bounds: &mut Bounds,
    context: &mut SearchContext,
) -> Result<ProjectStatus, Limit> {
    let order = problem.order();
    let (mut partition, mut stall) = (Partition::new(order), Stall::default());
    let (mut inner, mut outer) = (Polyhedron::new(problem), Polyhedron::new(problem));
    let mut entering: Vec<Edge> = partition.irredundant_edges().collect();
    let basis = PlaneBasis::of(problem).filter(|_| problem.options.trace);
    bounds.plane = basis.as_ref().map(PlaneBasis::plane);
    let (mut known, mut next_proof) = (0, 0);
    while known < MAX_VERTICES {
        for edge in entering {
            let (u, v) = partition.ends(edge);
            inner.add_edge(edge, &u.dense(order), &v.dense(order));
        }
        partition.vertices()[known..]
            .iter()
            .for_each(|vertex| outer.add_point(vertex.dense(order)));
        known = partition.vertices().len();
        let coefficients = inner.nearest.labels().count() * (inner.nearest.point().len() + 12);
        if coefficients > MAX_COEFFICIENTS {
            return Err(Limit::Memory);
        }
        context.spend(coefficients)?;

        let inside = inner.solve(context.monitor)?;
        let Some(outside) = outer.solve(context.monitor)? else {
            return outer.prove_empty(bounds, context.monitor);
        };
        if known >= next_proof {
            next_proof = known + if known < ALWAYS_PROVED { 1 } else { known / 10 };
            outer.offer_multipliers(bounds, context.monitor)?;
            if let Some(inside) = &inside
                && let Some(matrix) =
                    exact_inside(problem, &partition, &inner, inside, context.monitor)?
            {
                bounds.offer_copositive(matrix);
            }
        }

        let gap = inside
            .as_ref()
            .map(|inside| inside.metric_distance(&outside));
        let active = inner.nearest.weights().filter_map(|(row, _)| {
            if let Row::Edge(edge) = row {
                Some(*edge)
            } else {
                None
            }
        });
        let is_stalled = needs_safeguard(&mut stall, gap);
        let next = match partition.longest(active).filter(|_| !is_stalled) {
            _ if bounds.is_closed() => None,
            Some(edge) => Some((edge, Choice::Active)),
            None => partition
                .longest(partition.irredundant_edges())
                .map(|edge| (edge, Choice::Longest)),
        };
        entering = next.map_or_else(Vec::new, |(edge, _)| partition.bisect(edge));
        if let Some(step) = bounds.end_round(inside.as_ref(), &outside, context) {
            step.bisection = next.map(|(edge, choice)| partition.last_bisection(edge, choice));
            step.view = basis
                .as_ref()
                .filter(|_| known < ALWAYS_PROVED)
                .map(|basis| basis.view(&inner, &outer, inside.is_some()));
        }
        let Some((split, _)) = next else { break };
        inner
            .nearest
            .retain(|row, _| !matches!(row, Row::Edge(edge) if *edge == split));
    }
    if bounds.is_closed() {
        Ok(ProjectStatus::Optimal)
    } else {
        Err(Limit::Steps)
    }
}

/// An exact matrix of the inner cone near its numerical projection.
fn exact_inside(
    problem: &Problem,
    partition: &Partition,
    inner: &Polyhedron,
    projection: &DMatrix<f64>,
    monitor: &mut Monitor,
) -> Result<Option<Matrix>, Limit> {
    let margin = problem
        .affordable_margin(projection)
        .min(AMPLE_MARGIN * problem.scale(projection))
        .max(problem.least_margin(projection));
    let room = margin / problem.order().pow(2) as f64;
    let rounded = inner
        .solve_inside(margin, monitor)?
        .and_then(|inside| problem.rounded(&inside, room));
    let unmoved = Some(problem.target.clone()).filter(|target| problem.is_feasible(target));
    'candidates: for candidate in [unmoved, problem.recognized(projection), rounded]
        .into_iter()
        .flatten()
    {
        for edge in partition.irredundant_edges() {
            monitor.poll()?;
            if partition.value(&candidate, edge).is_negative() {
                continue 'candidates;
            }
        }
        return Ok(Some(candidate));
    }
    Ok(None)
}
