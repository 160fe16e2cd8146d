//! The reason that people follow most easily: A is a semidefinite matrix plus a nonnegative one.

use super::{CheckReport, Reason};
use crate::cones::hierarchy::spn::{self, Spn};
use crate::{Matrix, Monitor};

/// Up to here the search takes a few milliseconds, and the two matrices fit on a screen.
const MAX_ORDER: usize = 8;

/// Replaces the engine's reason for a yes by an exact split, if one is found. The verdict and its proof stay.
pub(super) fn with_split(
    mut report: CheckReport,
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> CheckReport {
    if matrix.order() <= MAX_ORDER
        && report.proof.is_some()
        && report.reason != Reason::Nonnegative
        && let Ok(Spn::Split {
            semidefinite,
            nonnegative,
        }) = spn::decide(matrix, monitor)
    {
        report.reason = Reason::Split {
            semidefinite,
            nonnegative,
        };
    }
    report
}
