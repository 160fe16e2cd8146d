//! Algorithm 1 of Bundfuss and Dür for max {λ : Q − λE copositive}.
//!
//! With one variable, neither linear program needs a solver. Over the inner cone λ is the least uᵀQv on an
//! edge, and over the outer cone it is the least vᵀQv at a vertex. Only edges below the upper bound are kept.
//!
//! It takes any symmetric Q, and needs a tolerance to end.
//!
//! S. Bundfuss and M. Dür, "An adaptive linear approximation algorithm for copositive programs", SIAM Journal on
//! Optimization 20 (2009).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::Serialize;

use super::incumbent::Incumbent;
use crate::base::exact::least::clearly_above;
use crate::cones::partition::{
    Bisection, Choice, Edge, MAX_STEPS, Partition, Point, needs_safeguard, relative_gap,
};
use crate::numeric::exact_qp::level_gradient;
use crate::numeric::stall::Stall;
use crate::{Limit, Matrix, Monitor, Rational};

const MAX_OPEN_EDGES: usize = 5_000_000;

/// The largest support on which a stationary point is worth an exact solve.
const MAX_STATIONARY_SUPPORT: usize = 40;

/// One bisection, and the bounds after it, which are for display.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct BisectionStep {
    /// The edge that was split in all its cells.
    pub(crate) bisection: Bisection,
    /// The lower bound.
    pub(crate) lower_bound: f64,
    /// The upper bound.
    pub(crate) upper_bound: f64,
}

/// The greatest is the lowest edge, and the longest of those. Lengths are the bits of positive floats, which sort alike.
type Open = (Reverse<Rational>, u64, Reverse<Edge>);

struct Refining<'a> {
    matrix: &'a Matrix,
    partition: Partition,
    open: BinaryHeap<Open>,
    best: &'a mut Incumbent,
    trace: Option<&'a mut Vec<BisectionStep>>,
}

/// Refines until `is_met(lower, upper)`.
pub(super) fn minimize(
    matrix: &Matrix,
    start: &[Point],
    is_met: impl Fn(&Rational, &Rational) -> bool,
    best: &mut Incumbent,
    trace: Option<&mut Vec<BisectionStep>>,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    let mut this = Refining {
        matrix,
        partition: Partition::new(matrix.order()),
        open: BinaryHeap::new(),
        best,
        trace,
    };
    this.begin(start, monitor)?;
    let mut stall = Stall::default();
    while !is_met(&this.best.lower_bound, &this.best.value)
        && let Some(&(_, _, Reverse(active))) = this.open.peek()
    {
        if this.partition.is_full() || this.open.len() > MAX_OPEN_EDGES {
            return Err(Limit::Memory);
        }
        this.bisect(active, Choice::Active, monitor)?;
        if needs_safeguard(
            &mut stall,
            Some(relative_gap(&this.best.lower_bound, &this.best.value)),
        ) && let Some(longest) = this.longest_open()
        {
            this.bisect(longest, Choice::Longest, monitor)?;
        }
    }
    Ok(())
}

impl Refining<'_> {
    fn begin(&mut self, start: &[Point], monitor: &mut Monitor) -> Result<(), Limit> {
        let order = self.matrix.order();
        for point in start {
            self.offer(point, monitor)?;
            self.partition.insert(point);
        }
        // Floats pass over the entries that are clearly above the upper bound, which are nearly all of a random matrix.
        let cutoff = clearly_above(self.best.value.to_f64());
        for v in 0..order {
            monitor.poll()?;
            for u in 0..v {
                if self.matrix.approximate(v, u) <= cutoff {
                    self.keep(Edge(u, v));
                }
            }
            if self.open.len() > MAX_OPEN_EDGES {
                return Err(Limit::Memory);
            }
        }
        for edge in self.partition.irredundant_new_edges().collect::<Vec<_>>() {
            monitor.poll()?;
            self.keep(edge);
        }
        for bisection in self.partition.starting_bisections() {
            self.record(bisection);
        }
        self.update_lower_bound();
        Ok(())
    }

    fn keep(&mut self, edge: Edge) {
        let value = self.partition.value(self.matrix, edge);
        if value < self.best.value {
            self.open.push((
                Reverse(value),
                self.partition.squared_length(edge).to_bits(),
                Reverse(edge),
            ));
        }
    }

    fn update_lower_bound(&mut self) {
        while self
            .open
            .peek()
            .is_some_and(|(_, _, Reverse(edge))| !self.partition.has_edge(*edge))
        {
            self.open.pop();
        }
        let lowest = self.open.peek().map(|(Reverse(value), ..)| value);
        self.best.lower_bound = lowest
            .map_or(&self.best.value, |lowest| lowest.min(&self.best.value))
            .clone();
    }

    fn longest_open(&self) -> Option<Edge> {
        let mut longest: Option<&Open> = None;
        for entry @ (Reverse(value), length, Reverse(edge)) in &self.open {
            if longest.is_none_or(|best| *length > best.1)
                && *value < self.best.value
                && self.partition.has_edge(*edge)
            {
                longest = Some(entry);
            }
        }
        longest.map(|(_, _, Reverse(edge))| *edge)
    }

    fn bisect(&mut self, edge: Edge, choice: Choice, monitor: &mut Monitor) -> Result<(), Limit> {
        self.best.step("bisecting", monitor)?;
        let (u, v) = self.partition.ends(edge);
        self.offer(&u.midpoint(v), monitor)?;
        self.partition
            .bisect(edge)
            .into_iter()
            .for_each(|entering| self.keep(entering));
        self.update_lower_bound();
        self.record(self.partition.last_bisection(edge, choice));
        Ok(())
    }

    /// Tries a vertex. A better one also brings the stationary point of its face, as an additional point for the
    /// outer cone (§5.1), because midpoints alone never reach a minimizer such as (1/3, 2/3).
    fn offer(&mut self, vertex: &Point, monitor: &mut Monitor) -> Result<(), Limit> {
        if vertex.product(self.matrix, vertex) >= self.best.value {
            return Ok(());
        }
        let mut point = vertex.dense(self.matrix.order());
        self.best.offer(self.matrix, point.clone());
        let (support, mut weights): (Vec<usize>, Vec<Rational>) =
            vertex.coordinates().iter().cloned().unzip();
        if support.len() <= MAX_STATIONARY_SUPPORT
            && let Some(system) = level_gradient(
                self.matrix,
                &support,
                |_| Rational::ZERO,
                Rational::ONE,
                monitor,
            )?
        {
            weights.push(self.best.value.clone());
            support
                .iter()
                .zip(system.solution_near(weights))
                .for_each(|(&index, weight)| point[index] = weight);
            if !point.iter().any(Rational::is_negative) {
                self.best.offer(self.matrix, point);
            }
        }
        Ok(())
    }

    fn record(&mut self, bisection: Bisection) {
        if let Some(trace) = self.trace.as_mut().filter(|trace| trace.len() < MAX_STEPS) {
            trace.push(BisectionStep {
                bisection,
                lower_bound: self.best.lower_bound.to_f64(),
                upper_bound: self.best.value.to_f64(),
            });
        }
    }
}
