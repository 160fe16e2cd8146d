//! Best-first search over boxes.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::state::SolveState;
use super::trace::{drawn_cell, drawn_point};
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::model::form::Row;
use crate::{Limit, Monitor};

/// The bytes that the open boxes may take.
const MAX_BYTES: usize = 600_000_000;

/// Once a box has left with a poor bound, this many more visits look for a point that would make it good enough.
const MAX_STUCK_VISITS: u64 = 300;

pub(crate) struct Node {
    pub region: Region,
    /// A visit may only raise it.
    pub bound: f64,
    pub depth: usize,
    /// Rows in x that hold in this box.
    pub cuts: Rc<[Row]>,
    /// The relaxation's point, for the picture.
    pub point: Option<Vec<f64>>,
    number: u64,
}

impl Node {
    /// About how much memory it takes.
    fn bytes(&self) -> usize {
        16 * self.region.len() + 150 + 200 * self.cuts.len()
    }
}

impl Ord for Node {
    /// The greatest node has the least bound, and among those it is the oldest.
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .bound
            .total_cmp(&self.bound)
            .then(other.number.cmp(&self.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

pub(crate) struct Tree {
    stage: SolveStage,
    open: BinaryHeap<Node>,
    /// The least bound of a box that has left the tree.
    settled: f64,
    numbered: u64,
    /// The visits during which `settled` was below the target.
    stuck: u64,
}

impl Tree {
    /// The root is the search's region.
    pub(crate) fn new(stage: SolveStage, state: &SolveState) -> Self {
        let root = Node {
            region: state.region.clone(),
            bound: state.bound(),
            depth: 0,
            cuts: Rc::new([]),
            point: None,
            number: 1,
        };
        Self {
            stage,
            open: BinaryHeap::from([root]),
            settled: f64::INFINITY,
            numbered: 1,
            stuck: 0,
        }
    }

    /// Visits up to `budget` boxes. A visit raises the bound of its box, and returns the parts that replace it.
    /// A box without parts leaves the tree, and its bound still counts. True if the search has ended.
    pub(crate) fn grow(
        &mut self,
        budget: u64,
        state: &mut SolveState,
        monitor: &mut Monitor,
        mut visit: impl FnMut(&mut Node, &mut SolveState, &mut Monitor) -> Result<Vec<Region>, Limit>,
    ) -> Result<bool, Limit> {
        for _ in 0..budget {
            let Some(mut node) = self.open.pop() else {
                break;
            };
            let parts = visit(
                &mut node,
                state,
                &mut monitor.inner(state.progress(self.stage)),
            );
            state.raise_bound(self.least_open().min(self.settled).min(node.bound));
            let mut parts = parts?;
            if node.bound >= state.target() {
                parts.clear();
            }
            state.nodes += 1;
            self.replace(&node, &parts);
            self.record(&node, &parts, state, monitor)?;
            self.stuck += u64::from(self.settled < state.target());
            if state.is_done() {
                return Ok(true);
            }
            if self.stuck > MAX_STUCK_VISITS || self.least_open() >= state.target() {
                state.blame_rounding();
                return Ok(true);
            }
            if self.open.len() * node.bytes() > MAX_BYTES {
                return Err(Limit::Memory);
            }
        }
        Ok(self.open.is_empty())
    }

    fn least_open(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |next| next.bound)
    }

    fn replace(&mut self, node: &Node, parts: &[Region]) {
        if parts.is_empty() {
            self.settled = self.settled.min(node.bound);
        }
        for region in parts {
            self.numbered += 1;
            self.open.push(Node {
                region: region.clone(),
                bound: node.bound,
                depth: node.depth + 1,
                cuts: node.cuts.clone(),
                point: None,
                number: self.numbered,
            });
        }
    }

    /// The parts are the boxes that were numbered last.
    fn record(
        &self,
        node: &Node,
        parts: &[Region],
        state: &mut SolveState,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let numbered = parts.iter().zip(self.numbered + 1 - parts.len() as u64..);
        state.record(self.stage, monitor, |step| {
            step.cell = drawn_cell(node.number, &node.region);
            step.point = node.point.as_deref().and_then(drawn_point);
            step.parts = numbered
                .filter_map(|(part, number)| drawn_cell(number, part))
                .collect();
        })
    }
}
