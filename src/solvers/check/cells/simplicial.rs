//! The simplicial partition test of Bundfuss and Dür, with the cell tests of Sponsel, Bundfuss and Dür
//! (Witzel, §2.4.1.4). A is copositive if VᵀAV is so for the vertex matrix V of every cell.
//!
//! It is sure to end only if A is strictly copositive or not copositive. On the boundary it needs a tolerance.
//!
//! S. Bundfuss and M. Dür, "Algorithmic copositivity detection by simplicial partition", Linear Algebra and its
//! Applications 428 (2008). J. Sponsel, S. Bundfuss and M. Dür, "An improved algorithm to test copositivity", Journal
//! of Global Optimization 52 (2012). J. Witzel, "Some aspects of the optimization over the copositive and the
//! completely positive cone", dissertation, University of Trier (2013).

use super::cell_test::{CellTest, Tester};
use super::witnesses::Witnesses;
use crate::cones::partition::{
    Bisection, Cell, CellState, CellStep, Choice, MAX_STEPS, MAX_TRACED_ORDER, Refinement,
};
use crate::{Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// Deeper cells have numbers of thousands of digits, and come from a zero that no bisection will hit.
const MAX_DEPTH: usize = 3_000;

/// At every such depth a longest edge is bisected, since bisecting only negative edges can stall.
const SAFEGUARD_PERIOD: usize = 16;

pub(crate) struct Simplicial<'a> {
    matrix: &'a Matrix,
    tester: Tester,
    pub(crate) progress: Progress,
    pub(crate) trace: Option<Refinement>,
}

struct Node {
    cell: Cell,
    parent: Option<usize>,
    depth: usize,
    volume: f64,
}

/// The edge {i, j} is split at `weight`·vᵢ + (1 − `weight`)·vⱼ.
struct Split {
    i: usize,
    j: usize,
    weight: Rational,
    choice: Choice,
}

impl<'a> Simplicial<'a> {
    pub(crate) fn new(matrix: &'a Matrix, test: CellTest, epsilon: Rational, trace: bool) -> Self {
        let progress = Progress {
            fraction: Some(0.0),
            ..Progress::new("bisecting", 0)
        };
        Self {
            matrix,
            tester: Tester { test, epsilon },
            progress,
            trace: trace.then(Refinement::default),
        }
    }

    pub(crate) fn decide(&mut self, monitor: &mut Monitor) -> Result<Verdict, Limit> {
        let (mut witnesses, mut exact) = (Witnesses::new(self.matrix), true);
        let mut open = vec![Node {
            cell: Cell::new(self.matrix),
            parent: None,
            depth: 0,
            volume: 1.0,
        }];
        while let Some(node) = open.pop() {
            monitor.report(&self.progress)?;
            self.progress.steps += 1;
            if let Some(refuted) = witnesses.inspect(&node.cell) {
                self.record(&node, CellState::Negative, None);
                return Ok(refuted);
            }
            let dip = dipping_edge(&node.cell.form);
            let inner = &mut monitor.inner(self.progress.clone());
            let settled = self
                .tester
                .settle(&node.cell, &mut witnesses, dip.is_none(), inner)?;
            if let Some(state) = settled {
                exact &= state != CellState::WithinEpsilon;
                self.progress.fraction = self.progress.fraction.map(|done| done + node.volume);
                self.record(&node, state, None);
                continue;
            }
            let split = dip
                .or_else(|| long_edge(&node))
                .filter(|_| node.depth < MAX_DEPTH)
                .ok_or(Limit::Steps)?;
            self.record(&node, CellState::Split, Some(&split));
            let share = split.weight.to_f64();
            let (parent, depth) = (Some(self.progress.steps as usize), node.depth + 1);
            // The half that keeps the lower end comes first, as the likelier one to hold a negative value.
            let keeps_lower =
                node.cell.form.get(split.j, split.j) <= node.cell.form.get(split.i, split.i);
            let [first, second] = node.cell.split(split.i, split.j, &split.weight);
            let halves = if keeps_lower {
                [(second, 1.0 - share), (first, share)]
            } else {
                [(first, share), (second, 1.0 - share)]
            };
            open.extend(halves.map(|(cell, share)| Node {
                cell,
                parent,
                depth,
                volume: node.volume * share,
            }));
        }
        Ok(if exact {
            witnesses.copositive()
        } else {
            Verdict::NearlyCopositive {
                tolerance: self.tester.epsilon.to_f64().next_up(),
            }
        })
    }

    fn record(&mut self, node: &Node, state: CellState, split: Option<&Split>) {
        let Some(trace) = &mut self.trace else { return };
        trace.truncated = trace.steps.len() == MAX_STEPS;
        if trace.truncated {
            return;
        }
        let (order, Cell { vertices, form }) = (self.matrix.order(), &node.cell);
        let small = order <= MAX_TRACED_ORDER;
        let bisection = split.map(
            |Split {
                 i,
                 j,
                 weight,
                 choice,
             }| {
                let point = vertices[*i].combine(weight, &vertices[*j], &(Rational::ONE - weight));
                Bisection {
                    edge: [i + 1, j + 1],
                    point: if small {
                        point.dense(order)
                    } else {
                        Vec::new()
                    },
                    choice: *choice,
                }
            },
        );
        let vertices = vertices
            .iter()
            .filter(|_| small)
            .map(|vertex| vertex.dense(order))
            .collect();
        let form = small.then(|| form.clone());
        trace.steps.push(CellStep {
            parent: node.parent,
            depth: node.depth,
            vertices,
            form,
            state,
            bisection,
        });
    }
}

fn pairs(order: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..order).flat_map(|j| (0..j).map(move |i| (i, j)))
}

/// The edge with the lowest minimum, if that is not positive. The diagonal must be nonnegative.
fn dipping_edge(form: &Matrix) -> Option<Split> {
    let dip = |(i, j): (usize, usize)| {
        let (a, b, c) = (form.get(i, i), form.get(i, j), form.get(j, j));
        let determinant =
            Some(&a * &c - &b * &b).filter(|determinant| !determinant.is_positive())?;
        let curvature = a + &c - &b - &b;
        Some((
            determinant / &curvature,
            Split {
                i,
                j,
                weight: (c - b) / curvature,
                choice: Choice::Minimum,
            },
        ))
    };
    let negative = pairs(form.order()).filter(|&(i, j)| form.sign(i, j).is_lt());
    negative
        .filter_map(dip)
        .min_by(|a, b| a.0.cmp(&b.0))
        .map(|(_, split)| split)
}

fn long_edge(Node { cell, depth, .. }: &Node) -> Option<Split> {
    let choice = if (depth + 1).is_multiple_of(SAFEGUARD_PERIOD) {
        Choice::Longest
    } else {
        Choice::Active
    };
    let edges = pairs(cell.vertices.len())
        .rev()
        .filter(|&(i, j)| choice == Choice::Longest || cell.form.sign(i, j).is_lt());
    let keyed = edges.map(|(i, j)| {
        (
            cell.vertices[i].squared_distance(&cell.vertices[j]),
            -cell.form.approximate(i, j),
            i,
            j,
        )
    });
    let (_, _, i, j) = keyed.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
    Some(Split {
        i,
        j,
        weight: Rational::ratio(1, 2),
        choice,
    })
}
