//! A verdict for each row of a table. The command streams its table instead.

use serde::{Deserialize, Serialize};

use super::Context;
use crate::{Error, RowVerdict, Scanner};

/// The options of the `scan` job.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ScanOptions {
    /// The text of a table whose columns name the parameters.
    pub table: String,
}

/// The result of the `scan` job.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ScanReport {
    /// One for each row, and `None` for a bad one. A limit ends the list early.
    pub verdicts: Vec<Option<RowVerdict>>,
    /// What is wrong with each bad row, in their order.
    pub errors: Vec<String>,
}

pub(super) fn run(options: &ScanOptions, context: &mut Context) -> Result<ScanReport, Error> {
    let mut lines = options.table.split(['\n', '\r']);
    let scanner = Scanner::new(context.symbolic()?.matrix, &mut lines)?;
    let mut report = ScanReport {
        verdicts: Vec::new(),
        errors: Vec::new(),
    };
    for line in lines {
        let limit = context
            .monitor
            .report(&crate::Progress::new(
                "scanning",
                report.verdicts.len() as u64,
            ))
            .err();
        context.stop_at(limit);
        if limit.is_some() {
            break;
        }
        if let Some(row) = scanner.row(line, context.monitor) {
            report
                .errors
                .extend(row.verdict.as_ref().err().map(Error::to_string));
            report.verdicts.push(row.verdict.ok());
        }
    }
    Ok(report)
}
