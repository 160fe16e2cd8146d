//! Geometry for the replays of jobs. Each request reads its input as its job does, which need not be as a matrix.

mod bracket;
mod cells;
mod feasible;
mod wedge;

use serde::{Deserialize, Serialize};

use super::feasible_set::{ProblemFigure, problem_figure};
use crate::input::write::{Notation, write_dimacs};
use crate::{
    Cone, Error, Form, Rational, read_graph, read_matrix, read_problem, read_program, read_vectors,
};

/// The edges of a larger graph would fill the picture.
const LARGEST_GRAPH: usize = 120;

/// What to compute from the input.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "sketch", rename_all = "kebab-case")]
pub(crate) enum SketchRequest {
    /// The cells of the standard simplex after these splits, with a matrix's form on each.
    Cells { splits: Vec<cells::CellSplit> },
    /// The y for which `origin` + y₁`axes[0]` + y₂`axes[1]` is copositive. The input is not read.
    Plane {
        origin: Vec<Vec<f64>>,
        axes: [Vec<Vec<f64>>; 2],
    },
    /// The feasible set of a program, in the coordinates of its trace.
    Feasible {
        #[cfg_attr(feature = "wasm", tsify(optional))]
        cone: Option<Cone>,
        #[cfg_attr(feature = "wasm", tsify(optional))]
        form: Option<Form>,
    },
    /// The feasible set and the objective of a quadratic problem in two variables, in a view that holds `points`.
    Problem { points: Vec<[f64; 2]> },
    /// The cheapest diagonal for a matrix of order 2, over the inner and the outer cone after these splits.
    Bracket {
        costs: [Rational; 2],
        splits: Vec<cells::CellSplit>,
    },
    /// The cone with these generators, against a form of order 2.
    Wedge { generators: Vec<Vec<Rational>> },
    /// A graph's edges.
    Graph,
    /// A graph as the text of a DIMACS file.
    Dimacs,
    /// A list of vectors, exactly.
    Vectors,
    /// A list of vectors, written as the rows of a matrix.
    Table { to: Notation },
}

/// The answer to the request with the same tag. A half-plane [a₁, a₂, c] stands for aᵀy ≤ c.
/// There are none where a set cannot be drawn.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "sketch", rename_all = "kebab-case")]
pub(crate) enum Sketch {
    Cells {
        cells: Vec<cells::DrawnCell>,
    },
    Plane {
        half_planes: Vec<[f64; 3]>,
    },
    Feasible {
        half_planes: Vec<[f64; 3]>,
    },
    Problem(Box<ProblemFigure>),
    Bracket(Box<bracket::Bracket>),
    Wedge(wedge::Wedge),
    Graph {
        order: usize,
        edges: Option<Vec<[usize; 2]>>,
    },
    Dimacs {
        text: String,
    },
    Vectors {
        vectors: Vec<Vec<Rational>>,
    },
    Table {
        text: String,
    },
}

pub(crate) fn sketch(input: &[u8], request: &SketchRequest) -> Result<Sketch, Error> {
    Ok(match request {
        SketchRequest::Cells { splits } => Sketch::Cells {
            cells: cells::cells(&read_matrix(input)?.matrix, splits)?,
        },
        SketchRequest::Plane { origin, axes } => Sketch::Plane {
            half_planes: feasible::plane(origin, axes),
        },
        SketchRequest::Feasible { cone, form } => Sketch::Feasible {
            half_planes: feasible::of_program(&read_program(input, *cone, *form)?.program),
        },
        SketchRequest::Problem { points } => Sketch::Problem(Box::new(problem_figure(
            &read_problem(input)?.problem,
            points,
        )?)),
        SketchRequest::Bracket { costs, splits } => Sketch::Bracket(Box::new(bracket::bracket(
            &read_matrix(input)?.matrix,
            costs,
            splits,
        )?)),
        SketchRequest::Wedge { generators } => {
            Sketch::Wedge(wedge::wedge(&read_matrix(input)?.matrix, generators)?)
        }
        SketchRequest::Graph => {
            let graph = read_graph(input)?.graph;
            let order = graph.order();
            let pairs = (0..order).flat_map(|j| (0..j).map(move |i| (i, j)));
            let edges = pairs
                .filter(|&(i, j)| graph.has_edge(i, j))
                .map(|(i, j)| [i + 1, j + 1]);
            Sketch::Graph {
                order,
                edges: (order <= LARGEST_GRAPH).then(|| edges.collect()),
            }
        }
        SketchRequest::Dimacs => Sketch::Dimacs {
            text: write_dimacs(&read_graph(input)?.graph),
        },
        SketchRequest::Vectors => Sketch::Vectors {
            vectors: read_vectors(input)?,
        },
        SketchRequest::Table { to } => Sketch::Table {
            text: to.write(read_vectors(input)?),
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_has_its_edges_listed_only_while_it_can_be_drawn() {
        let edges = |text: &str| match sketch(text.as_bytes(), &SketchRequest::Graph) {
            Ok(Sketch::Graph { edges, .. }) => edges,
            _ => panic!("it is a graph"),
        };
        assert_eq!(
            edges("p edge 3 2\ne 3 2\ne 1 2"),
            Some(vec![[1, 2], [2, 3]])
        );
        assert_eq!(
            edges(&format!("p edge {} 1\ne 1 2", LARGEST_GRAPH + 1)),
            None
        );
    }
}
