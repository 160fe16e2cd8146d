//! The exact copositivity engine: a search over supports in floating point, in which every decision is exact.
//!
//! It needs nothing of the matrix but rational entries. docs/engine.md describes it, and docs/certificates.md
//! proves its rules.

mod block;
mod bounds;
mod decomposition;
mod hunt;
pub(crate) mod lift;
mod node;
mod proof;
mod prover;
mod reductions;
mod replay;
mod scaled;
mod schedule;
mod search;
mod searcher;
pub(crate) mod semidefinite;
mod shares;
pub(crate) mod splitting;
mod stop;
mod tableau;
mod threads;
mod verdict;
mod witness;
mod zeros;

use std::io::Write;

pub(crate) use proof::Proof;
use prover::Prover;
pub use replay::{SearchedShare, search_share};
pub use search::kernel_speed::kernel_times;
pub use shares::DividedSearch;
use stop::Stop;
pub use verdict::Verdict;
pub(crate) use witness::padded;
pub(crate) use zeros::minimal_zeros;

use crate::certificate::{Index, Step};
use crate::{CertificateError, Claim, Limit, Matrix, Monitor, Rational};

pub(crate) struct Decision {
    pub(crate) verdict: Verdict,
    /// There is one exactly if the verdict says that the matrix is copositive.
    pub(crate) proof: Option<Proof>,
    pub(crate) nodes: u64,
}

/// Decides whether `matrix` is strictly copositive, on the boundary or not copositive.
pub(crate) fn decide(matrix: &Matrix, monitor: &mut Monitor<'_>) -> Decision {
    decide_within(matrix, None, monitor)
}

/// The verdict, if about `work` operations are enough to find it.
pub(crate) fn attempt(matrix: &Matrix, work: u64, monitor: &mut Monitor<'_>) -> Option<Verdict> {
    Some(decide_within(matrix, Some(work), monitor).verdict)
        .filter(|verdict| !matches!(verdict, Verdict::Undecided { .. }))
}

/// The share of its whole work that the search seems to do within about `work` operations. It is 1 if it ends.
pub(crate) fn reach(matrix: &Matrix, work: u64, monitor: &mut Monitor<'_>) -> f64 {
    match decide_within(matrix, Some(work), monitor).verdict {
        Verdict::Undecided { progress, .. } => progress.fraction.unwrap_or(0.0),
        _ => 1.0,
    }
}

fn decide_within(matrix: &Matrix, budget: Option<u64>, monitor: &mut Monitor<'_>) -> Decision {
    let mut prover = Prover::new(true, budget, monitor);
    let labels: Vec<Index> = (0..matrix.order()).map(Index).collect();
    let (verdict, proved) = match schedule::prove(&mut prover, matrix, &labels) {
        Ok(Some(witness)) => (Verdict::CopositiveBoundary { witness }, true),
        Ok(None) if prover.strictness_open => (Verdict::Copositive, true),
        Ok(None) => (Verdict::StrictlyCopositive, true),
        Err(Stop::Violation(x)) => (violated(matrix, &x), false),
        Err(Stop::Limit(limit)) => (
            Verdict::Undecided {
                limit,
                progress: prover.progress,
            },
            false,
        ),
    };
    Decision {
        verdict,
        proof: proved.then_some(Proof {
            parts: prover.parts,
        }),
        nodes: prover.nodes,
    }
}

/// The verdict for an x ≥ 0 with xᵀAx < 0, with a witness of small integers where there is one near x.
pub(crate) fn violated(matrix: &Matrix, x: &[Rational]) -> Verdict {
    let witness = witness::simplify(matrix, x);
    let value = matrix.form(&witness);
    assert!(
        value.is_negative(),
        "a crash is better than a false witness"
    );
    Verdict::NotCopositive { value, witness }
}

/// Whether a matrix lies in the copositive cone.
pub(crate) enum Membership {
    Inside(Proof),
    /// An x ≥ 0 with xᵀAx < 0. It is not simplified, so that a deep violation stays deep.
    Outside(Vec<Rational>),
}

/// The engine as an oracle. It does not ask about strictness, which is faster on the boundary.
pub(crate) fn is_copositive(
    matrix: &Matrix,
    monitor: &mut Monitor<'_>,
) -> Result<Membership, Limit> {
    is_copositive_on(
        matrix,
        &(0..matrix.order()).collect::<Vec<_>>(),
        matrix.order(),
        monitor,
    )
}

/// The same for the principal submatrix on the `core` of a matrix of order `order`. The proof is about the whole,
/// so the indices must ascend and meet the conditions of the step `core`.
pub(crate) fn is_copositive_on(
    submatrix: &Matrix,
    core: &[usize],
    order: usize,
    monitor: &mut Monitor<'_>,
) -> Result<Membership, Limit> {
    let labels: Vec<Index> = core.iter().copied().map(Index).collect();
    let mut prover = Prover::new(false, None, monitor);
    if core.len() < order {
        prover.record(Step::Core(labels.clone()));
    }
    match schedule::prove(&mut prover, submatrix, &labels) {
        Ok(_) => Ok(Membership::Inside(Proof {
            parts: prover.parts,
        })),
        Err(Stop::Violation(x)) => Ok(Membership::Outside(x)),
        Err(Stop::Limit(limit)) => Err(limit),
    }
}

/// Has the engine prove `form` copositive, and streams that as the certificate of a `claim` about `matrix`.
pub(crate) fn prove_and_write(
    form: &Matrix,
    matrix: &Matrix,
    claim: &Claim,
    out: &mut dyn Write,
    monitor: &mut Monitor,
) -> Result<(), CertificateError> {
    match is_copositive(form, monitor)? {
        Membership::Inside(proof) => proof.write_certificate(matrix, claim, out, monitor),
        Membership::Outside(_) => Err(CertificateError::Unavailable),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::monitor::Share;

    /// The workers' nodes add up to the whole tree, and none of them walks it all.
    #[test]
    fn shares_divide_the_search() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut graph = |order, level| {
            Matrix::from_fn(order, |i, j| {
                if i == j || random.u8(..10) < 3 {
                    level
                } else {
                    -1
                }
                .into()
            })
        };
        let (mut general, uniform) = (graph(130, 16), graph(280, 23));
        general.set(0, 0, 17.into());
        divides(&general);
        divides(&uniform);
    }

    fn divides(matrix: &Matrix) {
        let nodes = |index, count| {
            let decision = decide(
                matrix,
                &mut Monitor::default().with_share(Share { index, count }),
            );
            assert_eq!(decision.verdict, Verdict::StrictlyCopositive);
            decision.nodes
        };
        let (whole, parts) = (nodes(0, 1), [0, 1, 2].map(|index| nodes(index, 3)));
        assert!(
            parts.iter().all(|&part| part < whole * 2 / 3),
            "{parts:?} of {whole}"
        );
        assert!(
            parts.iter().sum::<u64>() > whole * 9 / 10,
            "{parts:?} of {whole}"
        );
    }
}
