//! Solves a copositive program by adaptive linear approximation.
//!
//! It optimizes over the inner and the outer cone of a partition, and bisects a longest active edge.
//! When the gap stalls it applies both safeguards of §5.1: it bisects a longest edge of all, and it
//! gives the outer cone additional points. It needs strictly feasible points on both sides to converge.
//!
//! S. Bundfuss and M. Dür, "An adaptive linear approximation algorithm for copositive programs", SIAM Journal on
//! Optimization 20 (2009), 30–53, Algorithm 1.

use super::bracket::{Bracket, End};
use super::{Pencil, ProgramStep};
use crate::cones::partition::{Choice, Edge, MAX_TRACED_ORDER, Partition, Point, needs_safeguard};
use crate::numeric::exact_lp::{ExactLp, ExactOutcome};
use crate::numeric::stall::Stall;
use crate::{Limit, Monitor, Rational};

/// A partition with the linear programs over its two cones.
struct Approximation<'a> {
    pencil: &'a Pencil,
    partition: Partition,
    inner: ExactLp<Edge>,
    outer: ExactLp<Point>,
    /// What has changed since the last step.
    news: ProgramStep,
}

pub(super) fn solve(
    bracket: &mut Bracket,
    start: &[Point],
    monitor: &mut Monitor,
) -> Result<End, Limit> {
    let pair = bracket.pair;
    let mut cones = Approximation::new(&pair.pencil, &pair.objective, start, monitor)?;
    let mut stall = Stall::default();
    loop {
        let (inner_optimum, active) = match cones.inner.solve(monitor)? {
            ExactOutcome::Optimal { point, .. } => {
                bracket.offer_lower(point.clone());
                let active = cones
                    .inner
                    .slacks(&point)
                    .filter(|(_, slack)| slack.is_eq())
                    .map(|(&edge, _)| edge)
                    .collect();
                (Some(point), active)
            }
            ExactOutcome::Unbounded { point, ray } => {
                bracket.offer_lower(point);
                return Ok(End::CopositiveRay(ray));
            }
            // With no solution to be active at, the edges that exclude every solution take their place.
            ExactOutcome::Infeasible { weights } => (
                None,
                weights
                    .into_iter()
                    .map(|(edge, _)| edge)
                    .collect::<Vec<_>>(),
            ),
        };
        let outer_optimum = match cones.outer.solve(monitor)? {
            ExactOutcome::Optimal {
                point,
                value,
                weights,
            } => {
                bracket.offer_upper(value, || weights);
                Some(point)
            }
            ExactOutcome::Unbounded { .. } => None,
            ExactOutcome::Infeasible { weights } => return Ok(End::CompletelyPositiveRay(weights)),
        };
        let news = std::mem::take(&mut cones.news);
        bracket.step("bisecting", monitor, |step| {
            step.inner = pair.snapshot(
                cones.inner.labels().map(|&edge| cones.partition.ends(edge)),
                inner_optimum.as_deref(),
            );
            step.outer = pair.snapshot(
                cones.outer.labels().map(|point| (point, point)),
                outer_optimum.as_deref(),
            );
            (step.bisections, step.cuts) = (news.bisections, news.cuts);
        })?;
        if bracket.is_done() {
            return Ok(End::Solved);
        }
        if cones.partition.is_full() || cones.inner.is_full() {
            return Err(Limit::Memory);
        }
        // Lemma 14: with no active edge, the two programs would have had the same answer.
        let longest_active = cones
            .partition
            .longest(active.iter().copied())
            .ok_or(Limit::Steps)?;
        cones.bisect(longest_active, Choice::Active);
        if needs_safeguard(&mut stall, bracket.gap()) {
            cones.add_midpoints(&active);
            if let Some(longest) = cones.partition.longest(cones.inner.labels().copied()) {
                cones.bisect(longest, Choice::Longest);
            }
        }
    }
}

impl<'a> Approximation<'a> {
    fn new(
        pencil: &'a Pencil,
        objective: &[Rational],
        start: &[Point],
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let mut partition = Partition::new(pencil.order());
        for point in start {
            monitor.poll()?;
            partition.insert(point);
        }
        let (mut inner, mut outer) = (
            ExactLp::maximize(objective.to_vec()),
            ExactLp::maximize(objective.to_vec()),
        );
        for edge in partition.irredundant_edges() {
            monitor.poll()?;
            let (u, v) = partition.ends(edge);
            inner.add(edge, &pencil.inequality(u, v));
        }
        for edge in partition.outer_edges() {
            monitor.poll()?;
            let (vertex, _) = partition.ends(edge);
            outer.add(vertex.clone(), &pencil.inequality(vertex, vertex));
        }
        let news = ProgramStep {
            bisections: partition.starting_bisections(),
            ..ProgramStep::default()
        };
        Ok(Self {
            pencil,
            partition,
            inner,
            outer,
            news,
        })
    }

    fn bisect(&mut self, edge: Edge, choice: Choice) {
        let (u, v) = self.partition.ends(edge);
        self.add_outer(&u.midpoint(v));
        self.inner.remove(&edge);
        for entering in self.partition.bisect(edge) {
            let (u, v) = self.partition.ends(entering);
            self.inner.add(entering, &self.pencil.inequality(u, v));
        }
        self.news
            .bisections
            .push(self.partition.last_bisection(edge, choice));
    }

    fn add_midpoints(&mut self, edges: &[Edge]) {
        for &edge in edges.iter().take(2 * self.pencil.dimension() + 2) {
            let (u, v) = self.partition.ends(edge);
            let point = u.midpoint(v);
            if self.add_outer(&point) && self.pencil.order() <= MAX_TRACED_ORDER {
                self.news.cuts.push(point.dense(self.pencil.order()));
            }
        }
    }

    /// Says whether the point was new.
    fn add_outer(&mut self, point: &Point) -> bool {
        let is_new = self.outer.labels().all(|known| known != point);
        if is_new {
            self.outer
                .add(point.clone(), &self.pencil.inequality(point, point));
        }
        is_new
    }
}
