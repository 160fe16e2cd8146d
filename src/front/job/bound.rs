//! What does a level of a hierarchy give?

use super::{Context, Outcome};
use crate::{BoundOptions, BoundReport, BoundResult, Error, bound};

pub(super) fn run(options: &BoundOptions, context: &mut Context) -> Result<BoundReport, Error> {
    let report = bound(&context.matrix()?, options, context.monitor)?;
    if matches!(
        report.result,
        BoundResult::Stopped { .. } | BoundResult::Failed { .. }
    ) {
        context.outcome = Outcome::Limit;
    }
    Ok(report)
}
