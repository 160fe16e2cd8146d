//! Is it copositive over a cone given by generators or by inequalities?

use super::near_boundary::Boundary;
use super::{Context, Outcome};
use crate::{CheckConeOptions, CheckConeReport, Error, Verdict, check_cone};

pub(super) fn run(
    options: &CheckConeOptions,
    context: &mut Context,
) -> Result<CheckConeReport, Error> {
    let reading = context.reading()?;
    let report = check_cone(&reading.matrix, options, context.monitor)?;
    let is_cut_short = report.verdict == Verdict::Copositive && context.monitor.poll().is_err();
    if is_cut_short || matches!(report.verdict, Verdict::Undecided { .. }) {
        context.outcome = Outcome::Limit;
    }
    context
        .certify(|out, monitor| report.write_certificate(&reading.matrix, options, out, monitor));
    let generators = report.generators.as_ref().unwrap_or(&options.generators);
    context.warn_near(&[Boundary::CopositiveOver(generators)], &reading);
    Ok(report)
}
