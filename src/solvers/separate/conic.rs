//! Cuts from a semidefinite program in which some principal submatrices of the cut must lie in SPN.
//!
//! Each needs a structure from [`super::blocks`], or five indices.
//!
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! Theorems 6 to 9.
//! For the cut of Burer and Dong:
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! Universität Trier (2013), Theorem 6.2.6.

use nalgebra::DMatrix;

use super::SeparateMethod;
use super::blocks::Structure;
use super::candidate::Candidate;
use super::five::Five;
use super::target::Target;
use crate::base::exact::triangle;
use crate::cones::hierarchy::{Hierarchy, Level};
use crate::numeric::conic::{MatrixExpression, Model};
use crate::{Limit, Monitor};

/// A program for a matrix V of this order, in which V is in SPN on each piece.
fn pieces_in_spn(order: usize, pieces: &[Vec<usize>]) -> Option<(Model, MatrixExpression)> {
    let mut model = Model::new();
    let cut = model.symmetric(order);
    for piece in pieces {
        let part = MatrixExpression::from_fn(piece.len(), |i, j| &cut[(piece[i], piece[j])]);
        Level::new(Hierarchy::K, 0, piece.len())
            .ok()?
            .require(&mut model, &part);
    }
    Some((model, cut))
}

/// Dong and Anstreicher's Theorems 6 to 9: minimizes ⟨V, X⟩ over the V of trace 1 whose pieces are in SPN.
/// An entry that is in no piece, where X is zero, is completed as √(VᵢᵢVⱼⱼ).
/// The `pieces` are sets of places in the concatenated blocks, one of which holds any given clique of the graph.
pub(super) fn completed_cut(
    target: &Target,
    structure: &Structure,
    pieces: &[Vec<usize>],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Limit> {
    let support = structure.blocks.concat();
    let Some((mut model, cut)) = pieces_in_spn(support.len(), pieces) else {
        return Ok(None);
    };
    let is_covered = |i: usize, j: usize| {
        pieces
            .iter()
            .any(|piece| piece.contains(&i) && piece.contains(&j))
    };
    for (i, j) in triangle(support.len())
        .filter(|&(i, j)| i != j && !target.graph.has_edge(support[i], support[j]))
    {
        // Such an entry costs nothing, so it needs a bound. No larger value would help to be copositive.
        let mean = (&cut[(i, i)] + &cut[(j, j)]) * 0.5;
        if is_covered(i, j) {
            model.at_most(&cut[(i, j)], mean);
        } else {
            model.equal(&cut[(i, j)], mean);
        }
    }
    model.equal(cut.trace(), 1.0);
    model.minimize(cut.inner(&target.part(&support)));
    let Some(solution) = model.solve(monitor).candidate()? else {
        return Ok(None);
    };
    let found = solution.matrix(&cut);
    let root = |i: usize| found[(i, i)].max(0.0).sqrt();
    let core = found.map_with_location(|i, j, entry| {
        if i != j && is_covered(i, j) {
            entry.min(root(i) * root(j))
        } else {
            root(i) * root(j)
        }
    });
    let candidate = target.scaled_cut(structure.method, &support, core, std::iter::repeat(1.0));
    Ok(Some(Candidate {
        blocks: structure.blocks.clone(),
        ..candidate.folded()
    }))
}

/// Burer and Dong's program (Witzel, Theorem 6.2.6). A matrix that is copositive on every four of five indices
/// and is not copositive has a negative inverse, which (Xe)ᵀK(Xe) ≥ 0 rules out where ⟨K, X⟩ < 0.
pub(super) fn burer_dong_cut(
    target: &Target,
    set: Five,
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Limit> {
    let pieces: Vec<Vec<usize>> = (0..5)
        .map(|left_out| (0..5).filter(|&i| i != left_out).collect())
        .collect();
    let Some((mut model, cut)) = pieces_in_spn(5, &pieces) else {
        return Ok(None);
    };
    let part = target.part(&set);
    // The mean of the five embeddings of I + E/16 of order 4.
    let centre = DMatrix::from_fn(5, 5, |i, j| {
        if i == j {
            0.8 * 17.0 / 16.0
        } else {
            0.6 / 16.0
        }
    });
    let sums = part.column_sum().normalize();
    model.at_most(cut.inner(&centre), 1.0);
    model.at_least(cut.inner(&(&sums * sums.transpose())), 0.0);
    model.minimize(cut.inner(&part));
    // For a completely positive part the optimum is K = 0, whose direction is noise.
    let solution = model
        .solve(monitor)
        .candidate()?
        .filter(|solution| solution.matrix(&cut).dot(&centre) > 0.5);
    Ok(solution.map(|solution| {
        target
            .scaled_cut(
                SeparateMethod::BurerDong,
                &set,
                solution.matrix(&cut),
                [1.0; 5],
            )
            .folded()
    }))
}
