//! A linear program over either cone.

use serde::Deserialize;

use super::{Context, Outcome};
use crate::{
    Cone, Error, Form, ProgramOptions, ProgramReport, ProgramStatus, program, read_program,
};

/// The options of the `program` job: how to read the text, and how to solve.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProgramRequest {
    /// The cone. An SDPA file needs it.
    pub cone: Option<Cone>,
    /// Which of the two programs of an SDPA file to solve. The default is the dual form.
    pub form: Option<Form>,
    /// How to solve it.
    #[serde(flatten)]
    pub options: ProgramOptions,
}

pub(super) fn run(request: &ProgramRequest, context: &mut Context) -> Result<ProgramReport, Error> {
    let reading = read_program(context.input, request.cone, request.form)?;
    context.notes.extend(reading.notes);
    let report = program(&reading.program, &request.options, context.monitor)?;
    if report.status == ProgramStatus::Limit {
        context.outcome = Outcome::Limit;
    }
    context.certify(|out, monitor| report.write_certificate(&reading.program, out, monitor));
    Ok(report)
}
