//! Which cones hold it?

use super::near_boundary::Boundary;
use super::symbolic::Entries;
use super::{Context, Outcome};
use crate::{ClassifyOptions, ClassifyReport, Error, Evidence, classify, classify_symbolic};

pub(super) fn run(
    options: &ClassifyOptions,
    context: &mut Context,
) -> Result<ClassifyReport, Error> {
    let report = match context.entries()? {
        Entries::Rational(_) => {
            let reading = context.reading()?;
            let report = classify(&reading.matrix, options, context.monitor)?;
            context.warn_near(&[Boundary::Copositive, Boundary::Semidefinite], &reading);
            report
        }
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
