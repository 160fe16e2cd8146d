//! Takes a matrix apart: its diagonal, its nonnegative rows, its components and its dominated rows.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::proof::Part;
use super::reductions::merge;
use super::{Stop, witness};
use crate::certificate::{Index, Step};
use crate::{Graph, Matrix, Monitor, Progress, Rational};

/// Up to this order the search alone is faster than any preparation.
pub(super) const SMALL_ORDER: usize = 8;
/// How often merging and splitting may follow each other.
const MERGE_ROUNDS: usize = 6;

/// A proof in the making.
pub(super) struct Prover<'a, 'b> {
    pub(super) monitor: &'a mut Monitor<'b>,
    /// Is strict copositivity still to be proved? A zero ends that.
    pub(super) strict: bool,
    /// Set if a limit left a part proved copositive with its strictness unknown.
    pub(super) strictness_open: bool,
    /// The work that may still be spent, if this is only an attempt on a reduced matrix.
    pub(super) budget: Option<u64>,
    pub(super) parts: Vec<Part>,
    pub(super) nodes: u64,
    /// How far the search had come when a limit stopped it.
    pub(super) progress: Progress,
}

/// A zero of the form, if the proof met one.
pub(super) type Zero = Option<Vec<Rational>>;

impl<'a, 'b> Prover<'a, 'b> {
    pub(super) fn new(strict: bool, budget: Option<u64>, monitor: &'a mut Monitor<'b>) -> Self {
        let progress = Progress::new("preparing", 0);
        Self {
            monitor,
            strict,
            strictness_open: false,
            budget,
            parts: Vec::new(),
            nodes: 0,
            progress,
        }
    }

    /// Proves `matrix` copositive. The certificate knows its indices as `labels`, which ascend.
    pub(super) fn prove(&mut self, matrix: &Matrix, labels: &[Index]) -> Result<Zero, Stop> {
        let mut zero = None;
        for i in (0..matrix.order()).filter(|&i| matrix.sign(i, i) != Ordering::Greater) {
            if zero.is_none() || (0..matrix.order()).any(|j| matrix.sign(i, j) == Ordering::Less) {
                zero = Some(witness::require_zero(
                    matrix,
                    witness::padded(matrix.order(), &[i], [Rational::ONE]),
                )?);
                self.strict = false;
            }
        }
        Ok(zero.or(self.prove_components(matrix, labels, MERGE_ROUNDS)?))
    }

    fn prove_components(
        &mut self,
        matrix: &Matrix,
        labels: &[Index],
        rounds: usize,
    ) -> Result<Zero, Stop> {
        let mut components =
            Graph::from_fn(matrix.order(), |i, j| matrix.sign(i, j) == Ordering::Less).components();
        // A small component may settle the question before a large one has used up the time.
        components.sort_by_key(Vec::len);
        let (alone, joined) =
            components.split_at(components.partition_point(|component| component.len() == 1));
        if !alone.is_empty() {
            self.parts.push(Part::Step(Step::Drop(
                alone.iter().map(|component| labels[component[0]]).collect(),
            )));
        }
        let mut zero = None;
        for (number, component) in joined.iter().enumerate() {
            if number + 1 < joined.len() {
                self.parts.push(Part::Step(Step::Split(
                    component.iter().map(|&i| labels[i]).collect(),
                )));
            }
            let found = within(matrix, labels, component, |part, labels| {
                self.prove_connected(part, labels, rounds)
            })?;
            zero = zero.or(found);
        }
        Ok(zero)
    }

    fn prove_connected(
        &mut self,
        matrix: &Matrix,
        labels: &[Index],
        rounds: usize,
    ) -> Result<Zero, Stop> {
        let worthwhile = rounds > 0 && matrix.order() > SMALL_ORDER;
        let merges = if worthwhile {
            merge::find(matrix, self.monitor)?
        } else {
            Vec::new()
        };
        if merges.is_empty() {
            return self.attack(matrix, labels);
        }
        let mut kept: Vec<usize> = (0..matrix.order()).collect();
        for merge::Merge { index, into, ratio } in merges {
            kept.retain(|&i| i != index);
            self.parts.push(Part::Step(Step::Merge {
                index: labels[index],
                into: labels[into],
                ratio,
            }));
        }
        within(matrix, labels, &kept, |part, labels| {
            self.prove_components(part, labels, rounds - 1)
        })
    }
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
