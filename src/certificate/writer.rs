//! Streams a certificate, one row or step a line.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::claims::Claim;
use super::format::{FORMAT, Version};
use super::step::Step;
use crate::{Limit, Matrix};

/// Why a certificate was not written. Whatever reached the writer is then incomplete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The result has no exact proof: it is undecided or numerical, or its method gives none.
    #[error("this result has no certificate")]
    Unavailable,
    /// A limit was reached on the way.
    #[error("a limit was reached before the certificate was complete")]
    Stopped(Limit),
    /// The writer failed.
    #[error("the certificate could not be written: {0}")]
    Io(#[from] io::Error),
}

impl From<Limit> for CertificateError {
    fn from(limit: Limit) -> Self {
        Self::Stopped(limit)
    }
}

/// Deeper steps are indented no further. Subtrees at this depth are small enough to share out.
const DEEPEST_INDENTATION: usize = 4;

/// The text of some consecutive steps, each after a comma.
#[derive(Default)]
pub(crate) struct Lines(Vec<u8>);

impl Lines {
    pub(crate) fn of(step: &Step) -> Self {
        let mut lines = Self::default();
        lines.push(step, 0);
        lines
    }

    /// Adds a step that lies under `depth` branches.
    pub(crate) fn push(&mut self, step: &Step, depth: usize) {
        self.0.extend(b",\n");
        self.0
            .extend(std::iter::repeat_n(b' ', depth.min(DEEPEST_INDENTATION)));
        serde_json::to_writer(&mut self.0, step).expect("a vector takes every step");
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.len()
    }
}

impl From<Vec<u8>> for Lines {
    fn from(text: Vec<u8>) -> Self {
        Self(text)
    }
}

impl From<Lines> for Vec<u8> {
    fn from(lines: Lines) -> Self {
        lines.0
    }
}

/// Takes the steps of a proof in their order.
pub(crate) type StepSink<'a> = &'a mut dyn FnMut(&Lines) -> io::Result<()>;

/// Writes the certificate whose steps `prove` gives, in the oldest version that has its claim and its `newest` step.
pub(crate) fn write(
    out: &mut dyn Write,
    matrix: &Matrix,
    claim: &Claim,
    newest: Option<&Step>,
    prove: impl FnOnce(StepSink<'_>) -> Result<(), CertificateError>,
) -> Result<(), CertificateError> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let version = newest
        .map_or(Version::One, Step::version)
        .max(claim.version())
        .number();
    write!(out, "{{\"format\":\"{FORMAT}\",\"version\":{version},")?;
    item(&mut out, &mut "\n\"claim\":", claim)?;
    out.write_all(b",\n\"matrix\":[")?;
    let mut separator = "\n";
    for row in 0..matrix.order() {
        item(&mut out, &mut separator, &matrix.row(row))?;
    }
    out.write_all(b"],\n\"proof\":[")?;
    let mut is_first = true;
    prove(&mut |Lines(text)| {
        let needless_comma = !text.is_empty() && std::mem::take(&mut is_first);
        out.write_all(&text[usize::from(needless_comma)..])
    })?;
    out.write_all(b"]}\n")?;
    Ok(out.flush()?)
}

fn item(out: &mut impl Write, separator: &mut &str, value: &impl Serialize) -> io::Result<()> {
    out.write_all(std::mem::replace(separator, ",\n").as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}
