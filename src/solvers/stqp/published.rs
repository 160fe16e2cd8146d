//! Runs the methods of Bundfuss and Dür and of Witzel, and gathers their reports.

use super::classes::{self, MAX_ELIMINATION_ORDER};
use super::faces::{self, MAX_FACE_ORDER, Rule};
use super::{StqpOptions, StqpReport, bisection};
use crate::base::exact::least::least_entry;
use crate::cones::partition::{Goal, Point, Rounding};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational};

/// The best point so far, and the best lower bound.
pub(super) struct Incumbent {
    point: Vec<Rational>,
    pub(super) value: Rational,
    pub(super) lower_bound: Rational,
    pub(super) steps: u64,
}

impl Incumbent {
    /// The lowest vertex, and the least entry as the bound.
    fn new(matrix: &Matrix) -> Self {
        let point = classes::lowest_vertex(matrix);
        let value = matrix.form(&point);
        Self {
            point,
            value,
            lower_bound: least_entry(matrix),
            steps: 0,
        }
    }

    pub(super) fn offer(&mut self, matrix: &Matrix, point: Vec<Rational>) {
        let value = matrix.form(&point);
        if value < self.value {
            (self.point, self.value) = (point, value);
        }
    }

    pub(super) fn step(&mut self, stage: &'static str, monitor: &mut Monitor) -> Result<(), Limit> {
        let (lower_bound, upper_bound) =
            (Some(self.lower_bound.to_f64()), Some(self.value.to_f64()));
        monitor.report(&Progress {
            lower_bound,
            upper_bound,
            ..Progress::new(stage, self.steps)
        })?;
        self.steps += 1;
        Ok(())
    }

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
    let goal = Goal::new(options.tolerance.unwrap_or(1e-6), Rounding::None)?;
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
