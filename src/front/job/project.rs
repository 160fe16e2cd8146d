//! Which matrix of a cone is nearest?

use super::Context;
use crate::{Error, ProjectOptions, ProjectReport, project};

pub(super) fn run(options: &ProjectOptions, context: &mut Context) -> Result<ProjectReport, Error> {
    let report = project(&context.matrix()?, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(out, monitor));
    Ok(report)
}
