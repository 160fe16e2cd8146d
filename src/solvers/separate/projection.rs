//! Projection cuts (Witzel, §6.3): refine a partition until X leaves the dual of its inner cone, and project −X
//! onto that inner cone.
//!
//! Her rules use the objective I + A_G of a stable set problem. Here G is read from the zeros of X, which gives
//! the same matrix and needs nothing but X. Only irredundant edges are split, since they span the dual cone.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), §6.3.

use nalgebra::{DMatrix, DVector};

use super::SeparateMethod::{self, ProjectionMixed, ProjectionObjective};
use super::candidate::Candidate;
use super::target::Target;
use crate::base::exact::triangle;
use crate::cones::partition::Bisection;
use crate::cones::partition::{Choice, Edge, Partition, Point};
use crate::numeric::conic::{Expression, MatrixExpression, Model};
use crate::numeric::layout::{flatten, unflatten};
use crate::numeric::nearest::Nearest;
use crate::{Limit, Monitor, Progress, Rational};

/// Her limit on the bisections, and her constants p and q.
const MAX_BISECTIONS: usize = 2_000;
const WEIGHT_SHARE: f64 = 0.95;
const DISTANCE_SLACK: f64 = 0.1;
/// An edge is short if it has less than this share of the length of the longest one with a weight.
const SHORT_SHARE: f64 = 0.2;
/// A matrix of norm 1 that is nearer than this to a cone counts as inside.
const NEGLIGIBLE_DISTANCE: f64 = 1e-6;

/// A partition that is kept from one cut to the next.
pub(super) struct Projector {
    partition: Partition,
    pub bisections: Vec<Bisection>,
}

/// An edge {u, v} or a corner, and its matrix uvᵀ + vuᵀ.
type Generator = (Edge, DMatrix<f64>);

/// The inequalities uᵀKv ≥ 0 of a partition, and the K nearest to −X that meets them.
struct InnerCone {
    generators: Vec<Generator>,
    nearest: Nearest<Edge>,
}

impl Projector {
    pub(super) fn new(order: usize) -> Self {
        Self {
            partition: Partition::new(order),
            bisections: Vec::new(),
        }
    }

    /// The bisections run out, with [`Limit::Steps`], if X is completely positive.
    pub(super) fn cut(
        &mut self,
        target: &Target,
        method: SeparateMethod,
        monitor: &mut Monitor,
    ) -> Result<Option<Candidate>, Limit> {
        let order = self.partition.order();
        let mut inner = InnerCone {
            generators: Vec::new(),
            nearest: Nearest::new(flatten(order, |i, j| -target.matrix[(i, j)])),
        };
        self.partition
            .irredundant_edges()
            .for_each(|edge| inner.add(&self.partition, edge));
        loop {
            monitor.report(&Progress::new("bisecting", self.bisections.len() as u64))?;
            if !inner.nearest.solve(monitor)? {
                return Ok(None);
            }
            if inner.nearest.point().norm() > NEGLIGIBLE_DISTANCE {
                if method == ProjectionMixed {
                    self.bisect(nearest_edges(target, &inner.generators), &mut inner);
                    inner.nearest.solve(monitor)?;
                }
                let all: Vec<usize> = (0..order).collect();
                return Ok(Some(Candidate::new(
                    method,
                    &all,
                    unflatten(order, inner.nearest.point()),
                )));
            }
            let edges = match method {
                ProjectionObjective => nearest_edges(target, &inner.generators),
                _ => self.heaviest(weights(target, &inner.generators, monitor)?),
            };
            if edges.is_empty() {
                return Ok(None);
            }
            if self.bisections.len() >= MAX_BISECTIONS {
                return Err(Limit::Steps);
            }
            self.bisect(edges, &mut inner);
        }
    }

    fn bisect(&mut self, edges: Vec<Edge>, inner: &mut InnerCone) {
        for edge in edges
            .into_iter()
            .take(MAX_BISECTIONS.saturating_sub(self.bisections.len()))
        {
            self.partition
                .bisect(edge)
                .into_iter()
                .for_each(|entering| inner.add(&self.partition, entering));
            self.bisections
                .push(self.partition.last_bisection(edge, Choice::Active));
        }
        inner
            .generators
            .retain(|(edge, _)| self.partition.has_edge(*edge));
        inner
            .nearest
            .retain(|edge, _| self.partition.has_edge(*edge));
    }

    /// Strategy 1. A short edge acts as a vertex and keeps its weight when it is split, which would stall the rule.
    fn heaviest(&self, mut weighed: Vec<(f64, Edge)>) -> Vec<Edge> {
        weighed.retain(|&(weight, _)| weight > NEGLIGIBLE_DISTANCE);
        let length = |edge: Edge| self.partition.squared_length(edge).sqrt();
        let longest = weighed
            .iter()
            .map(|&(_, edge)| length(edge))
            .fold(0.0, f64::max);
        weighed.retain(|&(_, edge)| length(edge) >= SHORT_SHARE * longest);
        weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
        let least = weighed
            .first()
            .map_or(0.0, |heaviest| WEIGHT_SHARE * heaviest.0);
        weighed
            .into_iter()
            .take_while(|&(weight, _)| weight >= least)
            .map(|(_, edge)| edge)
            .collect()
    }
}

impl InnerCone {
    fn add(&mut self, partition: &Partition, edge: Edge) {
        let (order, (u, v)) = (partition.order(), partition.ends(edge));
        let floats = |point: &Point| {
            DVector::from_iterator(order, point.dense(order).iter().map(Rational::to_f64))
        };
        let product = floats(u) * floats(v).transpose();
        let generator = &product + product.transpose();
        self.nearest
            .add(edge, flatten(order, |i, j| generator[(i, j)]), 0.0);
        self.generators.push((edge, generator));
    }
}

/// ⟨I + A_G, M⟩.
fn objective(target: &Target, matrix: &DMatrix<f64>) -> f64 {
    matrix
        .map_with_location(|i, j, entry| {
            if target.graph.has_edge(i, j) {
                0.0
            } else {
                entry
            }
        })
        .sum()
}

/// Writes X as a sum of generators with the largest objective on edges, and returns the weight of each edge.
fn weights(
    target: &Target,
    generators: &[Generator],
    monitor: &mut Monitor,
) -> Result<Vec<(f64, Edge)>, Limit> {
    let mut model = Model::new();
    let weights: Vec<_> = generators.iter().map(|_| model.nonnegative()).collect();
    let terms = || generators.iter().zip(weights.iter().copied());
    let sum = MatrixExpression::from_fn(target.matrix.nrows(), |i, j| {
        Expression::weighted(terms().map(|((_, generator), weight)| (weight, generator[(i, j)])))
    });
    // X may be a solver's error away from the cone.
    let error = model.nonnegative();
    for place in triangle(sum.order()) {
        model.at_least(&sum[place] + error, target.matrix[place]);
        model.at_most(&sum[place] - error, target.matrix[place]);
    }
    let edges = || terms().filter(|((edge, _), _)| !edge.is_vertex());
    let gain = Expression::weighted(
        edges().map(|((_, generator), weight)| (weight, objective(target, generator))),
    );
    model.maximize(gain - error * 1e4);
    let Some(solution) = model.solve(monitor).candidate()? else {
        return Ok(Vec::new());
    };
    Ok(edges()
        .map(|((edge, _), weight)| (solution.value(weight), *edge))
        .collect())
}

/// Strategy 2: among the edges of least objective, those whose generator is nearest to X, scaled to sum to 1.
fn nearest_edges(target: &Target, generators: &[Generator]) -> Vec<Edge> {
    let edges = || generators.iter().filter(|(edge, _)| !edge.is_vertex());
    let least = edges()
        .map(|(_, generator)| objective(target, generator))
        .fold(f64::INFINITY, f64::min);
    let point = &target.matrix / target.matrix.sum();
    let lowest = edges().filter(|(_, generator)| objective(target, generator) <= least + 1e-12);
    let mut near: Vec<_> = lowest
        .map(|(edge, generator)| ((&point - generator).norm(), *edge))
        .collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let farthest = near
        .first()
        .map_or(0.0, |nearest| (1.0 + DISTANCE_SLACK) * nearest.0);
    near.into_iter()
        .take_while(|&(distance, _)| distance <= farthest)
        .map(|(_, edge)| edge)
        .collect()
}
