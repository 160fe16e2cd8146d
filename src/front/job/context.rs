//! What every job is given, and what it leaves behind besides its answer.

use std::collections::BTreeMap;
use std::io::Write;

use super::{CertificateStatus, Outcome};
use crate::input::read_printed;
use crate::{
    CertificateError, Error, Graph, Limit, Matrix, MatrixReading, Monitor, Symbols, read_graph,
};

static NO_SYMBOLS: Symbols = Symbols {
    set: BTreeMap::new(),
    variables: Vec::new(),
};

pub(super) struct Context<'a, 'observer> {
    pub(super) input: &'a [u8],
    pub(super) monitor: &'a mut Monitor<'observer>,
    pub(super) notes: Vec<String>,
    /// `Answered`, unless the job says otherwise.
    pub(super) outcome: Outcome,
    pub(super) certificate: Option<CertificateStatus>,
    pub(super) symbols: &'a Symbols,
    /// The reader of matrices. The page's first module has that of printed numbers alone.
    pub(super) read: fn(&[u8], &Symbols) -> Result<MatrixReading, Error>,
    /// The matrix, if it has been read already.
    pub(super) ready: Option<MatrixReading>,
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
        Self {
            input,
            monitor,
            notes: Vec::new(),
            outcome: Outcome::Answered,
            certificate,
            symbols: &NO_SYMBOLS,
            read: |input, _| read_printed(input),
            ready: None,
            writer,
        }
    }

    /// The input as a matrix.
    pub(super) fn matrix(&mut self) -> Result<Matrix, Error> {
        self.reading().map(|reading| reading.matrix)
    }

    /// The input as a matrix, with how finely it was written.
    pub(super) fn reading(&mut self) -> Result<MatrixReading, Error> {
        let mut reading = match self.ready.take() {
            Some(reading) => reading,
            None => (self.read)(self.input, self.symbols)?,
        };
        self.notes.append(&mut reading.notes);
        Ok(reading)
    }

    /// The input as a graph.
    pub(super) fn graph(&mut self) -> Result<Graph, Error> {
        let reading = read_graph(self.input)?;
        self.notes.extend(reading.notes);
        Ok(reading.graph)
    }

    /// Records that the job reached `limit`, if there is one.
    pub(super) fn stop_at(&mut self, limit: Option<Limit>) {
        if limit.is_some() {
            self.outcome = Outcome::Limit;
        }
    }

    /// Calls `write` if a certificate was asked for, and records how that went. A failure does not end the job.
    pub(super) fn certify(
        &mut self,
        write: impl FnOnce(&mut dyn Write, &mut Monitor) -> Result<(), CertificateError>,
    ) {
        let Some(writer) = self.writer.take() else {
            return;
        };
        self.certificate = Some(match write(writer, self.monitor) {
            Ok(()) => CertificateStatus::Written,
            Err(CertificateError::Unavailable) => CertificateStatus::Unavailable,
            Err(CertificateError::Stopped(limit)) => CertificateStatus::Stopped { limit },
            Err(CertificateError::Io(error)) => CertificateStatus::Failed {
                cause: error.to_string(),
            },
        });
    }
}
