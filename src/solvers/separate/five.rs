//! Sets of five indices, and the transformed Horn cut on them.
//!
//! The cut is H ∘ wwᵀ for a permuted Horn matrix H. It is sure to exist only at rank 3 with a vertex of degree 2.
//!
//! S. Burer, K. Anstreicher and M. Dür, "The difference between 5 × 5 doubly nonnegative and completely positive
//! matrices", Linear Algebra and its Applications 431 (2009), 1539–1552.
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! Theorem 2.

use std::collections::BTreeSet;

use nalgebra::{DMatrix, Matrix5, Vector5};

use super::SeparateMethod;
use super::candidate::Candidate;
use super::target::Target;
use crate::{Limit, Monitor};

/// Up to order 24 every set is looked at, and above it a sample of this size.
const MAX_SETS: usize = 45_000;

pub(super) type Five = [usize; 5];

/// The twelve ways to arrange five things in a cycle, and so the twelve permuted Horn matrices.
const CYCLES: [Five; 12] = [
    [0, 1, 2, 3, 4],
    [0, 1, 2, 4, 3],
    [0, 1, 3, 2, 4],
    [0, 1, 3, 4, 2],
    [0, 1, 4, 2, 3],
    [0, 1, 4, 3, 2],
    [0, 2, 1, 3, 4],
    [0, 2, 1, 4, 3],
    [0, 2, 3, 1, 4],
    [0, 2, 4, 1, 3],
    [0, 3, 1, 2, 4],
    [0, 3, 2, 1, 4],
];

/// The arrangements of a set that are cycles of the graph. A matrix without one is completely positive
/// (Kogan and Berman), and an extreme cut of order 5 is negative only around one.
pub(super) fn cycles(target: &Target, set: Five) -> impl Iterator<Item = Five> {
    let is_cycle =
        |cycle: &Five| (0..5).all(|k| target.graph.has_edge(cycle[k], cycle[(k + 1) % 5]));
    CYCLES
        .into_iter()
        .map(move |places| places.map(|place| set[place]))
        .filter(is_cycle)
}

/// An entry of the Horn matrix H.
pub(super) fn horn_entry(i: usize, j: usize) -> f64 {
    if matches!(i.abs_diff(j), 1 | 4) {
        -1.0
    } else {
        1.0
    }
}

/// w = −(X ∘ H)⁻¹e. Then ⟨H ∘ wwᵀ, X⟩ = −Σw.
fn horn_vector(target: &Target, cycle: Five) -> Option<Vector5<f64>> {
    let product = Matrix5::from_fn(|i, j| horn_entry(i, j) * target.scaled[(cycle[i], cycle[j])]);
    product.lu().solve(&Vector5::repeat(-1.0))
}

/// The sets that hold a cycle, the most promising first: by the least stationary value of X ∘ H inside the simplex.
pub(super) fn sets(
    target: &Target,
    random: &mut fastrand::Rng,
    monitor: &mut Monitor,
) -> Result<Vec<Five>, Limit> {
    let mut ranked = Vec::new();
    for set in all_or_sample(target, random) {
        monitor.poll()?;
        let value = |cycle| match horn_vector(target, cycle) {
            Some(w) if w.min() > 0.0 || w.max() < 0.0 => -w.sum().recip(),
            Some(_) => f64::INFINITY,
            None => 0.0,
        };
        ranked.extend(
            cycles(target, set)
                .map(value)
                .min_by(f64::total_cmp)
                .map(|value| (value, set)),
        );
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(ranked.into_iter().map(|(_, set)| set).collect())
}

fn all_or_sample(target: &Target, random: &mut fastrand::Rng) -> BTreeSet<Five> {
    let indices = &target.indices;
    let count = (0..5)
        .map(|k| indices.len().saturating_sub(k) as f64 / (k + 1) as f64)
        .product::<f64>();
    if count > MAX_SETS as f64 {
        let neighbours: Vec<Vec<usize>> = (0..target.graph.order())
            .map(|vertex| target.neighbours(vertex))
            .collect();
        return (0..MAX_SETS)
            .filter_map(|_| random_path(indices, &neighbours, random))
            .collect();
    }
    let mut sets = vec![Vec::new()];
    for _ in 0..5 {
        let longer = |set: &Vec<usize>| -> Vec<Vec<usize>> {
            indices
                .iter()
                .filter(|&next| set.last() < Some(next))
                .map(|&next| [set, &[next][..]].concat())
                .collect()
        };
        sets = sets.iter().flat_map(longer).collect();
    }
    sets.into_iter()
        .filter_map(|set| set.try_into().ok())
        .collect()
}

/// The vertices of a random walk, if they are distinct. In a sparse graph a random set would hold no cycle.
fn random_path(
    indices: &[usize],
    neighbours: &[Vec<usize>],
    random: &mut fastrand::Rng,
) -> Option<Five> {
    let (mut set, mut choices) = ([0; 5], indices);
    for vertex in &mut set {
        *vertex = *choices.get(random.u32(..choices.len().max(1) as u32) as usize)?;
        choices = &neighbours[*vertex];
    }
    set.sort_unstable();
    set.is_sorted_by(|a, b| a < b).then_some(set)
}

/// The cuts H ∘ wwᵀ with w > 0. There is one if the submatrix is not completely positive, has rank 3 and
/// has a vertex of degree 2 (Dong and Anstreicher, Theorem 2).
pub(super) fn horn_cuts(target: &Target, set: Five) -> Vec<Candidate> {
    let cut = |cycle: Five| {
        let w = horn_vector(target, cycle).filter(|w| w.min() > 0.0)?;
        Some(target.scaled_cut(
            SeparateMethod::Horn,
            &cycle,
            DMatrix::from_fn(5, 5, horn_entry),
            w.iter().copied(),
        ))
    };
    cycles(target, set).filter_map(cut).collect()
}
