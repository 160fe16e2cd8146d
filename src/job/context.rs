//! What every job is given, and what it leaves behind besides its answer.

use std::io::Write;

use super::{CertificateStatus, Outcome};
use crate::{Error, Matrix, Monitor, read_matrix};

pub(super) struct Context<'a, 'observer> {
    pub(super) input: &'a [u8],
    pub(super) monitor: &'a mut Monitor<'observer>,
    pub(super) notes: Vec<String>,
    /// `Answered`, unless the job says otherwise.
    pub(super) outcome: Outcome,
    pub(super) certificate: Option<CertificateStatus>,
    writer: Option<&'a mut dyn Write>,
}

impl<'a, 'observer> Context<'a, 'observer> {
    pub(super) fn new(
        input: &'a [u8],
        writer: Option<&'a mut (dyn Write + '_)>,
        monitor: &'a mut Monitor<'observer>,
    ) -> Self {
        let certificate = writer.is_some().then_some(CertificateStatus::Unavailable);
        let writer = writer.map(|writer| writer as &mut dyn Write);
        Self { input, monitor, notes: Vec::new(), outcome: Outcome::Answered, certificate, writer }
    }

    /// The input as a matrix.
    pub(super) fn matrix(&mut self) -> Result<Matrix, Error> {
        let reading = read_matrix(self.input)?;
        self.notes.extend(reading.notes);
        Ok(reading.matrix)
    }
}
