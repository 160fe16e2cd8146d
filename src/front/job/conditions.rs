//! For which values of its parameters is it copositive?

use super::Context;
use crate::{ConditionsOptions, ConditionsReport, Cone, Error, conditions};

pub(super) fn run(
    options: &ConditionsOptions,
    context: &mut Context,
) -> Result<ConditionsReport, Error> {
    let reading = context.symbolic()?;
    let mut options = options.clone();
    options.strict |=
        options.cone == Cone::Copositive && reading.form.is_some_and(|form| form.strict);
    let report = conditions(&reading.matrix, &options, context.monitor)?;
    context.stop_at(report.limit);
    Ok(report)
}
