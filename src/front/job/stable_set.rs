//! How large is the largest stable set?

use super::Context;
use crate::{Error, Graph, StableSetOptions, StableSetReport, stable_set};

pub(super) fn run(
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    run_on(&context.graph()?, options, context)
}

pub(super) fn run_on(
    graph: &Graph,
    options: &StableSetOptions,
    context: &mut Context,
) -> Result<StableSetReport, Error> {
    let report = stable_set(graph, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(out, monitor));
    Ok(report)
}
