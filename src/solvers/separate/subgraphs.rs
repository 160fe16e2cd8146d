//! Cuts from subgraphs with a known clique number (Witzel, §6.4).
//!
//! If H has the clique number ω, then ω(E − A_H) − E is copositive, by Motzkin and Straus. Where DXD = I + C on
//! an induced H, scaling that matrix by the Perron vector of C gives a cut exactly if ρ(C) > ω − 1.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), §6.4.
//! I. Bomze, F. Frommlet and M. Locatelli, "Copositivity cuts for improving SDP bounds on the clique number",
//! Mathematical Programming 124 (2010), 13–32.

use std::collections::BTreeSet;

use nalgebra::DMatrix;

use super::SeparateMethod;
use super::candidate::Candidate;
use super::holes::odd_holes;
use super::target::Target;
use crate::engine::{Membership, is_copositive};
use crate::numeric::eigen::eigen;
use crate::{Limit, Matrix, Monitor, Rational};

/// A cycle grows to a triangle-free subgraph of at most this order, since each costs an eigendecomposition.
const MAX_GROWN: usize = 16;
/// The engine finds a clique number of this order in milliseconds.
const MAX_CLIQUE_SUPPORT: usize = 64;

/// ω(E − A_H) − E.
fn motzkin_straus(target: &Target, support: &[usize], clique_number: usize) -> DMatrix<f64> {
    let entry = |i: usize, j: usize| {
        if target.graph.has_edge(support[i], support[j]) {
            -1.0
        } else {
            clique_number as f64 - 1.0
        }
    };
    DMatrix::from_fn(support.len(), support.len(), entry)
}

/// −1, 1 and 0 at the distances 1, 2 and more around a cycle. For length 5 it is the Horn matrix.
fn hoffman_pereira(length: usize) -> DMatrix<f64> {
    DMatrix::from_fn(length, length, |i, j| {
        match i.abs_diff(j).min(length - i.abs_diff(j)) {
            0 | 2 => 1.0,
            1 => -1.0,
            _ => 0.0,
        }
    })
}

/// The largest eigenvalue 1 + ρ(C) of a part of DXD, and its vector.
fn perron_pair(target: &Target, support: &[usize]) -> Option<(f64, Vec<f64>)> {
    let (spectrum, last) = (eigen(&target.part(support))?, support.len().checked_sub(1)?);
    Some((
        spectrum.values[last],
        spectrum.vectors.column(last).abs().as_slice().to_vec(),
    ))
}

/// Would the vertex lie in a triangle with two of the set?
fn closes_triangle(target: &Target, vertex: usize, set: &[usize]) -> bool {
    let near: Vec<usize> = set
        .iter()
        .copied()
        .filter(|&other| target.graph.has_edge(vertex, other))
        .collect();
    near.iter()
        .any(|&a| near.iter().any(|&b| target.graph.has_edge(a, b)))
}

/// Takes the vertices that close no triangle, from the largest entry of the component's Perron vector down.
fn greedy_triangle_free(target: &Target, component: &[usize]) -> Option<Vec<usize>> {
    let mut weighed: Vec<_> = perron_pair(target, component)?
        .1
        .into_iter()
        .zip(component)
        .collect();
    weighed.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut set = Vec::new();
    for (_, &vertex) in weighed {
        if !closes_triangle(target, vertex, &set) {
            set.push(vertex);
        }
    }
    Some(set)
}

/// The triangle-free components, a large part of each other large one, and each other odd hole with the
/// neighbours that close no triangle.
fn triangle_free_sets(target: &Target, monitor: &mut Monitor) -> Result<Vec<Vec<usize>>, Limit> {
    let components = target
        .graph
        .components()
        .into_iter()
        .filter(|set| set.len() >= 5);
    let (mut sets, others): (Vec<_>, Vec<_>) = components.partition(|set| {
        !set.iter()
            .any(|&vertex| closes_triangle(target, vertex, set))
    });
    let (whole, mut seen) = (sets.concat(), BTreeSet::new());
    let large = others.iter().filter(|set| set.len() > 2 * MAX_GROWN);
    sets.extend(large.filter_map(|component| greedy_triangle_free(target, component)));
    for mut set in odd_holes(target, monitor)?
        .into_iter()
        .filter(|hole| !whole.contains(&hole[0]))
    {
        monitor.poll()?;
        for &vertex in &target.indices {
            let is_near = || {
                set.iter()
                    .any(|&other| target.graph.has_edge(vertex, other))
            };
            if set.len() < MAX_GROWN
                && !set.contains(&vertex)
                && is_near()
                && !closes_triangle(target, vertex, &set)
            {
                set.push(vertex);
            }
        }
        if seen.insert(BTreeSet::from_iter(set.clone())) {
            sets.push(set);
        }
    }
    Ok(sets)
}

/// The cuts of `TriangleFree`, `HoffmanPereira` or `Subgraph`.
pub(super) fn triangle_free_cuts(
    target: &Target,
    method: SeparateMethod,
    monitor: &mut Monitor,
) -> Result<Vec<Candidate>, Limit> {
    let on_cycles = method == SeparateMethod::HoffmanPereira;
    let mut cuts = Vec::new();
    for set in if on_cycles {
        odd_holes(target, monitor)?
    } else {
        triangle_free_sets(target, monitor)?
    } {
        monitor.poll()?;
        let core = if on_cycles {
            hoffman_pereira(set.len())
        } else {
            motzkin_straus(target, &set, 2)
        };
        if method == SeparateMethod::Subgraph {
            cuts.push(Candidate::new(method, &set, core));
        } else if let Some((_, u)) = perron_pair(target, &set).filter(|pair| pair.0 > 2.0) {
            cuts.push(target.scaled_cut(method, &set, core, u));
        }
    }
    Ok(cuts)
}

/// The cuts of the components, and of the neighbours and the non-neighbours of each vertex.
pub(super) fn clique_cuts(target: &Target, monitor: &mut Monitor) -> Result<Vec<Candidate>, Limit> {
    let mut sets = BTreeSet::from_iter(target.graph.components());
    for &vertex in &target.indices {
        let (near, far) = target
            .indices
            .iter()
            .partition(|&&other| target.graph.has_edge(vertex, other));
        sets.extend([near, far]);
    }
    let mut cuts = Vec::new();
    for set in sets
        .iter()
        .filter(|set| (5..=MAX_CLIQUE_SUPPORT).contains(&set.len()))
    {
        monitor.poll()?;
        let Some((largest, u)) = perron_pair(target, set) else {
            continue;
        };
        for clique_number in (2..).take_while(|&size| (size as f64) < largest) {
            let core = motzkin_straus(target, set, clique_number);
            let exact = Matrix::from_fn(set.len(), |i, j| Rational::from(core[(i, j)] as i64));
            if let Membership::Inside(_) = is_copositive(&exact, monitor)? {
                cuts.push(Candidate::new(SeparateMethod::Clique, set, core.clone()));
                cuts.push(target.scaled_cut(SeparateMethod::Clique, set, core, u));
                break;
            }
        }
    }
    Ok(cuts)
}
