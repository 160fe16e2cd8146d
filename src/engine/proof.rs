//! A proof in outline. Its searches are run again when the certificate is written, so that deciding needs
//! memory for one path only.

use std::io::Write;

use super::scaled::Scaled;
use super::search::{Recorder, SupportSearch};
use super::stop::Stop;
use crate::certificate::{self, Index, Step, StepSink};
use crate::{CertificateError, Claim, Matrix, Monitor, Progress};

/// The work of a search between two writings of its steps.
const FLUSH_WORK: u64 = 1_000_000;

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
    /// Writes the certificate for a `claim` about `matrix` that rests on this proof.
    /// A claim that needs no steps takes the default, empty proof.
    pub(crate) fn write_certificate(
        &self,
        matrix: &Matrix,
        claim: &Claim,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        certificate::write(out, matrix, claim, |sink| {
            self.parts.iter().try_for_each(|part| match part {
                Part::Step(step) => Ok(sink(step)?),
                Part::Search(matrix, labels) => replay(
                    matrix,
                    labels,
                    *claim == Claim::StrictlyCopositive,
                    sink,
                    monitor,
                ),
            })
        })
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

fn replay(
    matrix: &Matrix,
    labels: &[Index],
    strict: bool,
    sink: StepSink<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<(), CertificateError> {
    let failed = |stop| match stop {
        Stop::Limit(limit) => CertificateError::Stopped(limit),
        Stop::Violation(_) => CertificateError::Unavailable,
    };
    let monitor = &mut monitor.translated(|progress| Progress {
        stage: "writing the proof",
        ..progress.clone()
    });
    let mut search =
        SupportSearch::new(matrix, &Scaled::new(matrix), strict, None, monitor).map_err(failed)?;
    search.recorder = Some(Recorder {
        labels,
        steps: vec![Step::Search],
    });
    loop {
        let finished = search.run(FLUSH_WORK, monitor).map_err(failed)?;
        if let Some(recorder) = &mut search.recorder {
            recorder.steps.drain(..).try_for_each(|step| sink(&step))?;
        }
        if finished {
            return Ok(());
        }
    }
}
