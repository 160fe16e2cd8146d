//! Schrijver's ϑ′ and rounds of cuts. The stability number is the largest ⟨E, X⟩ over the completely positive X
//! that have trace 1 and vanish on the edges (de Klerk and Pasechnik).
//!
//! Each round solves a semidefinite program of the graph's order.
//!
//! E. de Klerk and D. V. Pasechnik, "Approximation of the stability number of a graph via copositive programming",
//! SIAM Journal on Optimization 12 (2002). A. Schrijver, "A comparison of the Delsarte and Lovász bounds", IEEE
//! Transactions on Information Theory 25 (1979).

use nalgebra::DMatrix;

use super::StableSetReport;
use super::exact::extended;
use super::grounds::Grounds;
use crate::base::exact::triangle;
use crate::numeric::conic::dnn::{DnnProgram, Row};
use crate::solvers::relaxation::CuttingPlanes;
use crate::{CutOptions, CutsEnd, Error, Graph, Monitor, Progress};

/// A bound this near to the size of a stable set has nothing left to gain.
const CLOSED_GAP: f64 = 5e-5;

pub(super) fn solve(
    graph: &Graph,
    options: &CutOptions,
    monitor: &mut Monitor,
) -> Result<StableSetReport, Error> {
    CuttingPlanes::check(graph.order(), options)?;
    let mut cutting = CuttingPlanes::new(relaxation(graph), options)?.maximizing();
    let (mut set, mut bound) = (extended(graph, Vec::new()), f64::INFINITY);
    while graph.order() > 0 && bound > set.len() as f64 + CLOSED_GAP {
        let lower_bound = Some(set.len() as f64);
        if !cutting.round(&mut monitor.translated(|progress| Progress {
            lower_bound,
            ..progress.clone()
        })) {
            break;
        }
        bound = -cutting.bound();
        let rounded = cutting
            .point()
            .into_iter()
            .flat_map(|point| rounded_sets(graph, &point.matrix));
        set = rounded.fold(
            set,
            |best, next| if next.len() > best.len() { next } else { best },
        );
    }
    set.sort_unstable();
    let (upper_bound, cuts) = (bound.min(graph.order() as f64) as usize, cutting.finish());
    let limit = match cuts.end {
        CutsEnd::Stopped { limit } if set.len() < upper_bound => Some(limit),
        _ => None,
    };
    let grounds = (set.len() == upper_bound).then(|| Grounds::new(graph, None));
    let set = set.iter().map(|vertex| vertex + 1).collect();
    Ok(StableSetReport {
        set,
        upper_bound,
        limit,
        cuts: Some(cuts),
        grounds,
    })
}

fn relaxation(graph: &Graph) -> DnnProgram {
    let order = graph.order();
    let mut program = DnnProgram::new(DMatrix::from_element(order, order, -1.0), 1.0);
    program.rows.push(Row::new(
        (0..order).map(|i| (i, i, 1.0)).collect(),
        1.0,
        1.0,
    ));
    let edges = triangle(order).filter(|&(i, j)| graph.has_edge(i, j));
    program
        .rows
        .extend(edges.map(|(i, j)| Row::new(vec![(i, j, 1.0)], 0.0, 0.0)));
    program
}

/// For each column of the solution, the stable set that takes its vertices greedily from the largest entry down.
fn rounded_sets(graph: &Graph, solution: &DMatrix<f64>) -> impl Iterator<Item = Vec<usize>> {
    solution.column_iter().map(|column| {
        let (mut vertices, mut set): (Vec<usize>, Vec<usize>) =
            ((0..graph.order()).collect(), Vec::new());
        vertices.sort_by(|&a, &b| column[b].total_cmp(&column[a]));
        for vertex in vertices {
            if !set.iter().any(|&other| graph.has_edge(vertex, other)) {
                set.push(vertex);
            }
        }
        set
    })
}
