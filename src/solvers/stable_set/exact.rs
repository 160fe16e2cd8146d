//! Stable sets through the engine: t(I + A) − E is copositive exactly if no stable set has more than t vertices
//! (Motzkin and Straus).
//!
//! T. S. Motzkin and E. G. Straus, "Maxima for graphs and a new proof of a theorem of Turán", Canadian Journal of
//! Mathematics 17 (1965).

use super::StableSetReport;
use super::grounds::Grounds;
use crate::base::graph::bits;
use crate::certificate::motzkin_straus;
use crate::engine::{Membership, is_copositive};
use crate::{Graph, Monitor, Progress, Rational};

pub(super) fn solve(graph: &Graph, monitor: &mut Monitor<'_>) -> StableSetReport {
    let (mut set, cover) = (extended(graph, Vec::new()), clique_cover_size(graph));

    let outcome = loop {
        if set.len() == cover {
            break Ok(None);
        }
        let (lower_bound, upper_bound) = (Some(set.len() as f64), Some(cover as f64));
        let bounded = |progress: &Progress| Progress {
            lower_bound,
            upper_bound,
            ..progress.clone()
        };
        let monitor = &mut monitor.translated(bounded);
        match monitor
            .poll()
            .and_then(|()| is_copositive(&motzkin_straus(graph, set.len()), monitor))
        {
            Ok(Membership::Inside(proof)) => break Ok(Some(proof)),
            Ok(Membership::Outside(x)) => set = extended(graph, stable_support(graph, x)),
            Err(limit) => break Err(limit),
        }
    };
    set.sort_unstable();
    let (upper_bound, limit) = (
        if outcome.is_ok() { set.len() } else { cover },
        outcome.as_ref().err().copied(),
    );
    let grounds = outcome.ok().map(|proof| Grounds::new(graph, proof));
    StableSetReport {
        set: set.iter().map(|vertex| vertex + 1).collect(),
        upper_bound,
        limit,
        cuts: None,
        grounds,
    }
}

/// Moves all weight along each edge to its better end, which never raises xᵀ(I + A)x. What is left is a stable set
/// of at least (Σx)² / xᵀ(I + A)x vertices.
fn stable_support(graph: &Graph, mut x: Vec<Rational>) -> Vec<usize> {
    for i in 0..x.len() {
        for j in bits::members(graph.neighbours(i)) {
            if x[i].is_positive() && x[j].is_positive() {
                let load = |v: usize| {
                    bits::members(graph.neighbours(v))
                        .map(|w| &x[w])
                        .sum::<Rational>()
                        + &x[v]
                };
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
    let mut degrees: Vec<usize> = (0..graph.order())
        .map(|vertex| bits::count(graph.neighbours(vertex)))
        .collect();
    for at in 0.. {
        if at == set.len() {
            set.extend(bits::members(&open).min_by_key(|&vertex| degrees[vertex]));
        }
        let Some(&vertex) = set.get(at) else { break };
        let leaving: Vec<usize> = bits::common(graph.neighbours(vertex), &open).collect();
        bits::remove(&mut open, vertex);
        bits::subtract(&mut open, graph.neighbours(vertex));
        for other in leaving {
            bits::common(graph.neighbours(other), &open).for_each(|near| degrees[near] -= 1);
        }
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
            open.iter_mut()
                .zip(graph.neighbours(vertex))
                .for_each(|(word, neighbours)| *word &= neighbours);
        }
        size += 1;
    }
    size
}
