//! Stable sets through the engine: t(I + A) − E is copositive exactly if no stable set has more than t vertices
//! (Motzkin and Straus).

use super::StableSetReport;
use crate::copositive::engine::{Membership, is_copositive};
use crate::graph::bits;
use crate::{Graph, Matrix, Monitor, Progress, Rational};

pub(super) fn solve(graph: &Graph, monitor: &mut Monitor<'_>) -> StableSetReport {
    let (mut set, cover) = (extended(graph, Vec::new()), clique_cover_size(graph));

    let outcome = loop {
        // Just below the next integer, the bounds are strongest and meet no ties.
        let level = 1000 * set.len() as i64 + 999;
        let entry = |i, j| if i == j || graph.has_edge(i, j) { level - 1000 } else { -1000 };
        let matrix = Matrix::from_fn(graph.order(), |i, j| entry(i, j).into());

        let (lower_bound, upper_bound) = (Some(set.len() as f64), Some(cover as f64));
        let bounded = |progress: &Progress| Progress { lower_bound, upper_bound, ..progress.clone() };
        match is_copositive(&matrix, &mut monitor.translated(bounded)) {
            Ok(Membership::Inside(proof)) => break Ok((matrix, proof)),
            Ok(Membership::Outside(x)) => set = extended(graph, stable_support(graph, x)),
            Err(limit) => break Err(limit),
        }
    };
    set.sort_unstable();
    let upper_bound = if outcome.is_ok() { set.len() } else { cover };
    let (set, limit) = (set.iter().map(|vertex| vertex + 1).collect(), outcome.as_ref().err().copied());
    StableSetReport { set, upper_bound, limit, cuts: None, proof: outcome.ok() }
}

/// Moves all weight along each edge to its better end, which never raises xᵀ(I + A)x. What is left is a stable set
/// of at least (Σx)² / xᵀ(I + A)x vertices.
fn stable_support(graph: &Graph, mut x: Vec<Rational>) -> Vec<usize> {
    for i in 0..x.len() {
        for j in bits::members(graph.neighbours(i)) {
            if x[i].is_positive() && x[j].is_positive() {
                let load = |v: usize| bits::members(graph.neighbours(v)).map(|w| &x[w]).sum::<Rational>() + &x[v];
                let (from, to) = if load(i) > load(j) { (i, j) } else { (j, i) };
                let weight = std::mem::take(&mut x[from]);
                x[to] += weight;
            }
        }
    }
    (0..x.len()).filter(|&i| x[i].is_positive()).collect()
}

/// Adds vertices of least degree to a stable set while any fits.
pub(super) fn extended(graph: &Graph, mut set: Vec<usize>) -> Vec<usize> {
    let mut open = Vec::new();
    bits::fill(&mut open, graph.order());
    for at in 0.. {
        if at == set.len() {
            set.extend(bits::members(&open).min_by_key(|&vertex| bits::count_common(graph.neighbours(vertex), &open)));
        }
        let Some(&vertex) = set.get(at) else { break };
        bits::remove(&mut open, vertex);
        bits::subtract(&mut open, graph.neighbours(vertex));
    }
    set
}

/// The number of cliques in a greedy cover. A stable set has at most one vertex in each.
fn clique_cover_size(graph: &Graph) -> usize {
    let (mut uncovered, mut size) = (Vec::new(), 0);
    bits::fill(&mut uncovered, graph.order());
    while bits::first(&uncovered).is_some() {
        let mut open = uncovered.clone();
        while let Some(vertex) = bits::first(&open) {
            bits::remove(&mut uncovered, vertex);
            open.iter_mut().zip(graph.neighbours(vertex)).for_each(|(word, neighbours)| *word &= neighbours);
        }
        size += 1;
    }
    size
}
