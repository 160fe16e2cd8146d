//! Runs the methods of Bundfuss and Dür and of Witzel, and gathers their reports.

use super::classes::{self, MAX_ELIMINATION_ORDER};
use super::faces::{self, MAX_FACE_ORDER, Rule};
use super::incumbent::Incumbent;
use super::{StqpOptions, StqpReport, bisection};
use crate::cones::partition::{Goal, Point, Rounding};
use crate::{Error, Limit, Matrix, Monitor, Rational};

/// The relative gap at which the partition method stops, unless the options name another.
const DEFAULT_TOLERANCE: f64 = 1e-6;

impl Incumbent {
    fn into_report(self, matrix: &Matrix, outcome: Result<(), Limit>) -> StqpReport {
        StqpReport::new(
            matrix,
            self.point,
            self.lower_bound,
            outcome.err(),
            self.steps,
        )
    }
}

/// `matrix` is already negated if the options ask for a maximum.
pub(super) fn partition(
    matrix: &Matrix,
    options: &StqpOptions,
    monitor: &mut Monitor,
) -> Result<StqpReport, Error> {
    let (rounding, start) = (
        options.rounding,
        Point::starting(&options.start, matrix.order())?,
    );
    // Only the bound is rounded, so that the value stays that of the point.
    let goal = Goal::new(
        options.tolerance.unwrap_or(DEFAULT_TOLERANCE),
        Rounding::None,
    )?;
    let rounded = |lower: &Rational| {
        if options.maximize {
            -rounding.down(&-lower)
        } else {
            rounding.up(lower)
        }
    };
    let (mut best, mut bisections) = (Incumbent::new(matrix), Vec::new());
    let is_met = |lower: &Rational, upper: &Rational| goal.is_met(&rounded(lower), upper);
    let outcome = bisection::minimize(
        matrix,
        &start,
        is_met,
        &mut best,
        options.trace.then_some(&mut bisections),
        monitor,
    );
    match options.maximize {
        true => rounding.confirm(&-&best.value, &-&best.lower_bound)?,
        false => rounding.confirm(&best.lower_bound, &best.value)?,
    }
    best.lower_bound = rounded(&best.lower_bound);
    Ok(StqpReport {
        bisections,
        rounding,
        ..best.into_report(matrix, outcome)
    })
}

pub(super) fn descent(
    matrix: &Matrix,
    rule: Rule,
    trace: bool,
    monitor: &mut Monitor,
) -> Result<StqpReport, Error> {
    if matrix.order() > MAX_FACE_ORDER {
        return Err(Error::new(format!(
            "this method visits up to 2ⁿ faces, so it takes orders up to {MAX_FACE_ORDER}, not {}: use the method auto",
            matrix.order()
        )));
    }
    let (mut best, mut faces) = (Incumbent::new(matrix), Vec::new());
    let outcome = faces::minimize(
        matrix,
        rule,
        &mut best,
        trace.then_some(&mut faces),
        monitor,
    );
    Ok(StqpReport {
        faces,
        ..best.into_report(matrix, outcome)
    })
}

pub(super) fn special_class(matrix: &Matrix, monitor: &mut Monitor) -> Result<StqpReport, Error> {
    match classes::solve(matrix, monitor) {
        Ok(Some((class, point))) => {
            let value = matrix.form(&point);
            Ok(StqpReport {
                class: Some(class),
                ..StqpReport::new(matrix, point, value, None, 1)
            })
        }
        Ok(None) if matrix.order() > MAX_ELIMINATION_ORDER => Err(Error::new(format!(
            "above order {MAX_ELIMINATION_ORDER} this method takes only diagonal and rank-one matrices: use the method auto"
        ))),
        Ok(None) => Err(Error::new(
            "the problem is not diagonal, of rank one, semidefinite or interior: use the method auto",
        )),
        Err(limit) => Ok(Incumbent::new(matrix).into_report(matrix, Err(limit))),
    }
}
