//! Where does a copositive form vanish?

use super::{Context, Outcome};
use crate::{Error, Verdict, ZerosOptions, ZerosReport, zeros};

pub(super) fn run(options: &ZerosOptions, context: &mut Context) -> Result<ZerosReport, Error> {
    let report = zeros(&context.matrix()?, options, context.monitor);
    if report.limit.is_some() || matches!(report.verdict, Verdict::Undecided { .. }) {
        context.outcome = Outcome::Limit;
    }
    Ok(report)
}
