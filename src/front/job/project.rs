//! Which matrix of a cone is nearest?

use super::Context;
use crate::{Error, ProjectOptions, ProjectReport, project};

pub(super) fn run(options: &ProjectOptions, context: &mut Context) -> Result<ProjectReport, Error> {
    let matrix = context.matrix()?;
    let report = project(&matrix, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_bounds_certificate(&matrix, options, out, monitor));
    Ok(report)
}
