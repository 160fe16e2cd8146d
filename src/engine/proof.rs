//! A proof in outline. Its searches are run again when the certificate is written, so that deciding needs
//! memory for one path only.

use std::io::Write;

use super::replay::Replay;
use crate::certificate::{self, Index, Lines, Step};
use crate::{CertificateError, Claim, Matrix, Monitor};

#[derive(Clone, Debug)]
pub(super) enum Part {
    Step(Step),
    /// The search succeeds on this matrix, whose indices have these names in the certificate.
    Search(Matrix, Vec<Index>),
}

/// A proof that a matrix is copositive.
#[derive(Clone, Debug, Default)]
pub(crate) struct Proof {
    pub(super) parts: Vec<Part>,
}

impl Proof {
    /// The proof that consists of these steps.
    pub(crate) fn of(steps: impl Iterator<Item = Step>) -> Self {
        Self {
            parts: steps.map(Part::Step).collect(),
        }
    }

    /// Writes the certificate for a `claim` about `matrix` that rests on this proof.
    /// A claim that needs no steps takes the default, empty proof.
    pub(crate) fn write_certificate(
        &self,
        matrix: &Matrix,
        claim: &Claim,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let strict = claim.is_strict();
        let newest = self.steps().max_by_key(|step| step.version());
        certificate::write(out, matrix, claim, newest, |sink| {
            self.parts.iter().try_for_each(|part| match part {
                Part::Step(step) => Ok(sink(&Lines::of(step))?),
                Part::Search(matrix, labels) => Replay {
                    matrix,
                    labels,
                    strict,
                }
                .write(sink, monitor),
            })
        })
    }

    /// Goes on with the proof of a claim's next subject.
    pub(crate) fn append(&mut self, next: Self) {
        self.parts.extend(next.parts);
    }

    /// The steps outside the searches.
    pub(crate) fn steps(&self) -> impl Iterator<Item = &Step> {
        self.parts.iter().filter_map(|part| match part {
            Part::Step(step) => Some(step),
            Part::Search(..) => None,
        })
    }

    pub(crate) fn has_search(&self) -> bool {
        self.steps().count() < self.parts.len()
    }
}
