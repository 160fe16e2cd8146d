//! Which cones hold it?

use super::symbolic::Entries;
use super::{Context, Outcome};
use crate::{ClassifyOptions, ClassifyReport, Error, Evidence, classify, classify_symbolic};

pub(super) fn run(
    options: &ClassifyOptions,
    context: &mut Context,
) -> Result<ClassifyReport, Error> {
    let report = match context.entries()? {
        Entries::Rational(_) => classify(&context.matrix()?, options, context.monitor)?,
        Entries::Formulas(reading) => classify_symbolic(&reading.matrix, context.monitor)?,
    };
    if report
        .cones
        .iter()
        .any(|entry| matches!(entry.evidence, Evidence::Stopped { .. }))
    {
        context.outcome = Outcome::Limit;
    }
    Ok(report)
}
