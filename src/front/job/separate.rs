//! A cut by a named method.

use super::{Context, Outcome};
use crate::{Error, SeparateOptions, SeparateReport, Separation, separate};

pub(super) fn run(
    options: &SeparateOptions,
    context: &mut Context,
) -> Result<SeparateReport, Error> {
    let matrix = context.matrix()?;
    let report = separate(&matrix, options, context.monitor)?;
    if matches!(report.result, Separation::Limit { .. }) {
        context.outcome = Outcome::Limit;
    }
    context.certify(|out, monitor| report.write_certificate(&matrix, out, monitor));
    Ok(report)
}
