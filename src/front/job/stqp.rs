//! What is the optimum on the simplex?

use super::Context;
use crate::{Error, StqpOptions, StqpReport, stqp};

pub(super) fn run(options: &StqpOptions, context: &mut Context) -> Result<StqpReport, Error> {
    let matrix = context.matrix()?;
    let report = stqp(&matrix, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(&matrix, out, monitor));
    Ok(report)
}
