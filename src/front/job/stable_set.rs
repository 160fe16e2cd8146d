//! How large is the largest stable set?

use super::Context;
use crate::{Error, Graph, Monitor, StableSetOptions, StableSetReport, stable_set};

pub(super) fn run(
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    run_job(stable_set, options, context)
}

pub(super) fn run_job(
    job: fn(&Graph, &StableSetOptions, &mut Monitor) -> Result<StableSetReport, Error>,
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    let report = job(&context.graph()?, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(out, monitor));
    Ok(report)
}
