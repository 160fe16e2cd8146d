//! Is it copositive over a cone given by generators or by inequalities?

use super::{Context, Outcome};
use crate::{CheckConeOptions, CheckConeReport, Error, Verdict, check_cone};

pub(super) fn run(
    options: &CheckConeOptions,
    context: &mut Context,
) -> Result<CheckConeReport, Error> {
    let report = check_cone(&context.matrix()?, options, context.monitor)?;
    let is_cut_short = report.verdict == Verdict::Copositive && context.monitor.poll().is_err();
    if is_cut_short || matches!(report.verdict, Verdict::Undecided { .. }) {
        context.outcome = Outcome::Limit;
    }
    if let (Some(matrix), Some(reduced)) = (&report.reduced_matrix, &report.reduced)
        && context.certificate.is_some()
    {
        context
            .notes
            .push("A certificate is about GᵀAG, where the columns of G are the generators.".into());
        context.certify(|out, monitor| reduced.write_certificate(matrix, out, monitor));
    }
    Ok(report)
}
