//! Is it completely positive?

use super::Context;
use crate::{Error, FactorOptions, FactorReport, factor};

pub(super) fn run(options: &FactorOptions, context: &mut Context) -> Result<FactorReport, Error> {
    let matrix = context.matrix()?;
    let report = factor(&matrix, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(&matrix, out, monitor));
    Ok(report)
}
