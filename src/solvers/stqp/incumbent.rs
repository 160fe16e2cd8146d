//! What the published methods know so far.

use super::classes;
use crate::base::exact::least::least_entry;
use crate::{Limit, Matrix, Monitor, Progress, Rational};

/// The best point so far, and the best lower bound.
pub(super) struct Incumbent {
    pub(super) point: Vec<Rational>,
    pub(super) value: Rational,
    pub(super) lower_bound: Rational,
    pub(super) steps: u64,
}

impl Incumbent {
    /// The lowest vertex, and the least entry as the bound.
    pub(super) fn new(matrix: &Matrix) -> Self {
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
}
