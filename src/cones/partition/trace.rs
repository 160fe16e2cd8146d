//! Steps for replay. Vertices and cells are numbered from 1.

use serde::Serialize;

use super::{Edge, Partition};
use crate::{Matrix, Rational};

/// The most steps that a trace holds.
pub(crate) const MAX_STEPS: usize = 2_000;

/// Above this order a trace leaves out coordinates and matrices.
pub(crate) const MAX_TRACED_ORDER: usize = 12;

/// Why an edge was split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Choice {
    /// It leads to a vertex of the known solution.
    Start,
    /// It is a longest edge among those whose inequality is active or violated.
    Active,
    /// It is a longest edge of all: the safeguard against stalling.
    Longest,
    /// The form is zero or negative somewhere on it, and it is split where the form is least.
    Minimum,
}

/// An edge is split in every cell that holds it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Bisection {
    /// The two ends. The first vertices are the unit vectors, and each bisection adds the next.
    pub(crate) edge: [usize; 2],
    /// The new vertex. Empty above order 12.
    pub(crate) point: Vec<Rational>,
    /// Why this edge.
    pub(crate) choice: Choice,
}

impl Partition {
    fn bisection(&self, Edge(u, v): Edge, vertex: usize, choice: Choice) -> Bisection {
        let small = self.order() <= MAX_TRACED_ORDER;
        let point = if small {
            self.vertices()[vertex].dense(self.order())
        } else {
            Vec::new()
        };
        Bisection {
            edge: [u + 1, v + 1],
            point,
            choice,
        }
    }

    /// The step that made the last vertex by splitting `edge`.
    pub(crate) fn last_bisection(&self, edge: Edge, choice: Choice) -> Bisection {
        self.bisection(edge, self.vertices().len() - 1, choice)
    }

    /// The steps that made a starting partition.
    pub(crate) fn starting_bisections(&self) -> Vec<Bisection> {
        (self.order()..)
            .zip(self.history())
            .map(|(vertex, edge)| self.bisection(edge, vertex, Choice::Start))
            .collect()
    }
}

/// What was found in a cell with vertex matrix V.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CellState {
    /// VᵀAV is nonnegative.
    Nonnegative,
    /// VᵀAV is positive semidefinite.
    Semidefinite,
    /// VᵀAV is a semidefinite matrix plus a nonnegative one.
    Spn,
    /// The form is at least −ε on the cell, and no more was shown.
    WithinEpsilon,
    /// The form is negative at a vertex.
    Negative,
    /// Nothing was shown, so the cell was split.
    Split,
}

/// The visit to one cell of a tree of cells.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct CellStep {
    /// The step that split the parent, which the first step has not.
    pub(crate) parent: Option<usize>,
    /// The number of bisections that led here.
    pub(crate) depth: usize,
    /// The vertices, each on the standard simplex. Empty above order 12.
    pub(crate) vertices: Vec<Vec<Rational>>,
    /// VᵀAV, up to order 12.
    pub(crate) form: Option<Matrix>,
    /// What was found.
    pub(crate) state: CellState,
    /// How the cell was split, if it was. The edge's ends are positions in `vertices`.
    pub(crate) bisection: Option<Bisection>,
}

/// The cells in the order of their visits. Halves that the search never reached have no step.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Refinement {
    /// The first 2,000 visits.
    pub(crate) steps: Vec<CellStep>,
    /// Were there more?
    pub(crate) truncated: bool,
}
