//! Is it completely positive?

use super::Context;
use super::near_boundary::Boundary;
use crate::base::exact::triangle;
use crate::{Error, FactorOptions, FactorReport, factor};

pub(super) fn run(options: &FactorOptions, context: &mut Context) -> Result<FactorReport, Error> {
    let reading = context.reading()?;
    let matrix = &reading.matrix;
    let report = factor(matrix, options, context.monitor)?;
    context.stop_at(report.limit);
    context.certify(|out, monitor| report.write_certificate(matrix, out, monitor));
    if triangle(matrix.order()).all(|(i, j)| matrix.sign(i, j).is_ge()) {
        context.warn_near(&[Boundary::Semidefinite], &reading);
    }
    Ok(report)
}
