//! Which cones hold it?

use super::{Context, Outcome};
use crate::{ClassifyOptions, ClassifyReport, Error, Evidence, classify};

pub(super) fn run(
    options: &ClassifyOptions,
    context: &mut Context,
) -> Result<ClassifyReport, Error> {
    let report = classify(&context.matrix()?, options, context.monitor)?;
    if report
        .cones
        .iter()
        .any(|entry| matches!(entry.evidence, Evidence::Stopped { .. }))
    {
        context.outcome = Outcome::Limit;
    }
    Ok(report)
}
