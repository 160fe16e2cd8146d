//! Takes a matrix apart: its diagonal, its nonnegative rows, its components and its dominated rows.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::prover::{Prover, Zero};
use super::reductions::merge::{self, Merge};
use super::search::SMALL_ORDER;
use super::stop::Stop;
use super::witness;
use crate::certificate::{Index, Step};
use crate::{Graph, Matrix, Rational};

/// How often merging and splitting may follow each other.
const MERGE_ROUNDS: usize = 6;

/// Proves a matrix with a positive diagonal that cannot be taken apart.
type ProveBlock = fn(&mut Prover<'_, '_>, &Matrix, &[Index]) -> Result<Zero, Stop>;

/// Proves `matrix` copositive, block by block. The certificate knows its indices as `labels`, which ascend.
pub(super) fn prove_by_blocks(
    prover: &mut Prover<'_, '_>,
    matrix: &Matrix,
    labels: &[Index],
    prove_block: ProveBlock,
) -> Result<Zero, Stop> {
    let zero = read_diagonal(matrix)?;
    prover.strict &= zero.is_none();
    Ok(zero.or(split(prover, matrix, labels, MERGE_ROUNDS, prove_block)?))
}

/// A diagonal entry that is not positive is a violation, or a zero whose row is nonnegative.
fn read_diagonal(matrix: &Matrix) -> Result<Zero, Stop> {
    let (order, mut zero) = (matrix.order(), None);
    for i in (0..order).filter(|&i| matrix.sign(i, i) != Ordering::Greater) {
        if zero.is_none() || (0..order).any(|j| matrix.sign(i, j) == Ordering::Less) {
            let unit = witness::padded(order, &[i], [Rational::ONE]);
            zero = Some(witness::require_zero(matrix, unit)?);
        }
    }
    Ok(zero)
}

/// Drops the nonnegative rows, and goes on with each component of the negative entries.
fn split(
    prover: &mut Prover<'_, '_>,
    matrix: &Matrix,
    labels: &[Index],
    rounds: usize,
    prove_block: ProveBlock,
) -> Result<Zero, Stop> {
    let mut components =
        Graph::from_fn(matrix.order(), |i, j| matrix.sign(i, j) == Ordering::Less).components();
    // A small component may settle the question before a large one has used up the time.
    components.sort_by_key(Vec::len);
    let (alone, joined) =
        components.split_at(components.partition_point(|component| component.len() == 1));
    if !alone.is_empty() {
        prover.record(Step::Drop(
            alone.iter().map(|component| labels[component[0]]).collect(),
        ));
    }
    let mut zero = None;
    for (number, component) in joined.iter().enumerate() {
        if number + 1 < joined.len() {
            prover.record(Step::Split(component.iter().map(|&i| labels[i]).collect()));
        }
        let found = within(matrix, labels, component, |part, labels| {
            merge_rows(prover, part, labels, rounds, prove_block)
        })?;
        zero = zero.or(found);
    }
    Ok(zero)
}

/// Removes the dominated rows of a component. What is left may split again.
fn merge_rows(
    prover: &mut Prover<'_, '_>,
    matrix: &Matrix,
    labels: &[Index],
    rounds: usize,
    prove_block: ProveBlock,
) -> Result<Zero, Stop> {
    let merges = if rounds > 0 && matrix.order() > SMALL_ORDER {
        merge::find(matrix, prover.monitor)?
    } else {
        Vec::new()
    };
    if merges.is_empty() {
        return prove_block(prover, matrix, labels);
    }
    let mut kept: Vec<usize> = (0..matrix.order()).collect();
    for Merge { index, into, ratio } in merges {
        kept.retain(|&i| i != index);
        prover.record(Step::Merge {
            index: labels[index],
            into: labels[into],
            ratio,
        });
    }
    within(matrix, labels, &kept, |part, labels| {
        split(prover, part, labels, rounds - 1, prove_block)
    })
}

/// Runs `prove` on the principal submatrix on the ascending `indices`, and pads the vectors that it finds.
fn within(
    matrix: &Matrix,
    labels: &[Index],
    indices: &[usize],
    prove: impl FnOnce(&Matrix, &[Index]) -> Result<Zero, Stop>,
) -> Result<Zero, Stop> {
    let padded = |short: Vec<Rational>| witness::padded(matrix.order(), indices, short);
    let part = if indices.len() == matrix.order() {
        Cow::Borrowed(matrix)
    } else {
        Cow::Owned(matrix.principal(indices))
    };
    match prove(
        &part,
        &indices.iter().map(|&i| labels[i]).collect::<Vec<_>>(),
    ) {
        Ok(zero) => Ok(zero.map(padded)),
        Err(Stop::Violation(x)) => Err(Stop::Violation(padded(x))),
        Err(limit) => Err(limit),
    }
}
