//! What is the global optimum of this quadratic problem?

use super::{Context, Outcome};
use crate::{Error, SolveOptions, SolveReport, SolveStatus, read_problem, solve};

pub(super) fn run(options: &SolveOptions, context: &mut Context) -> Result<SolveReport, Error> {
    let reading = read_problem(context.input)?;
    context.notes.extend(reading.notes);
    let report = solve(&reading.problem, options, context.monitor)?;
    if report.status == SolveStatus::Limit {
        context.outcome = Outcome::Limit;
    }
    Ok(report)
}
