//! The claim that a set of vertices is a largest stable set, or a largest clique.

use std::borrow::Cow;

use super::evidence::Subject;
use crate::base::exact::triangle;
use crate::certificate::failure::{Failure, require};
use crate::{Graph, Matrix};

/// How a certificate holds a graph.
pub(crate) fn adjacency(graph: &Graph) -> Matrix {
    Matrix::from_fn(graph.order(), |i, j| i64::from(graph.has_edge(i, j)).into())
}

/// The matrix t(I + A) − E for t = `size` + 0.999, times 1000. It is copositive exactly if no stable set has more
/// than `size` vertices (Motzkin and Straus). Just below the next integer, the bounds are strongest and meet no ties.
pub(crate) fn motzkin_straus(graph: &Graph, size: usize) -> Matrix {
    let entry = |i, j| {
        if i == j || graph.has_edge(i, j) {
            1000 * size as i64 - 1
        } else {
            -1000
        }
    };
    Matrix::from_fn(graph.order(), |i, j| entry(i, j).into())
}

pub(super) fn graph_of(adjacency: &Matrix) -> Result<Graph, Failure> {
    let fits =
        |(i, j)| adjacency.sign(i, j).is_eq() || i != j && adjacency.small(i, j) == Some((1, 1));
    require!(
        triangle(adjacency.order()).all(fits),
        "the matrix is no adjacency matrix"
    );
    Ok(Graph::from_fn(adjacency.order(), |i, j| {
        adjacency.sign(i, j).is_ne()
    }))
}

/// No edge of `conflicts` may lie within the set, whose vertices count from 1.
pub(super) fn check(conflicts: &Graph, set: &[usize]) -> Result<Vec<Subject<'static>>, Failure> {
    for (count, &vertex) in set.iter().enumerate() {
        require!(
            (1..=conflicts.order()).contains(&vertex),
            "{vertex} is not a vertex"
        );
        for &other in &set[..count] {
            let fits = other != vertex && !conflicts.has_edge(other - 1, vertex - 1);
            require!(fits, "the set cannot hold both {other} and {vertex}");
        }
    }
    Ok(vec![Subject::copositive(Cow::Owned(motzkin_straus(
        conflicts,
        set.len(),
    )))])
}
