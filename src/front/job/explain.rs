//! Why, in a proof that a person can follow?

use super::Context;
use crate::{Error, ExplainOptions, ExplainReport, explain};

pub(super) fn run(options: &ExplainOptions, context: &mut Context) -> Result<ExplainReport, Error> {
    let report = explain(&context.matrix()?, options, context.monitor)?;
    context.stop_at(report.limit);
    Ok(report)
}
