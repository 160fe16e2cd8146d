//! Streams a certificate, one row or step a line.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::claims::Claim;
use super::format::FORMAT;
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

/// Takes the steps of a proof in their order.
pub(crate) type StepSink<'a> = &'a mut dyn FnMut(&Step) -> io::Result<()>;

/// Writes the certificate whose steps `prove` gives, in the oldest version that has its claim.
pub(crate) fn write(
    out: &mut dyn Write,
    matrix: &Matrix,
    claim: &Claim,
    prove: impl FnOnce(StepSink<'_>) -> Result<(), CertificateError>,
) -> Result<(), CertificateError> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let version = claim.version().number();
    write!(out, "{{\"format\":\"{FORMAT}\",\"version\":{version},")?;
    item(&mut out, &mut "\n\"claim\":", claim)?;
    out.write_all(b",\n\"matrix\":[")?;
    let mut separator = "\n";
    for row in 0..matrix.order() {
        item(&mut out, &mut separator, &matrix.row(row))?;
    }
    out.write_all(b"],\n\"proof\":[")?;
    let mut separator = "\n";
    prove(&mut |step| item(&mut out, &mut separator, step))?;
    out.write_all(b"]}\n")?;
    Ok(out.flush()?)
}

fn item(out: &mut impl Write, separator: &mut &str, value: &impl Serialize) -> io::Result<()> {
    out.write_all(std::mem::replace(separator, ",\n").as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}
