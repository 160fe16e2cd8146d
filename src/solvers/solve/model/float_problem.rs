//! The problem in floating point, always as a minimization.

use super::form::{Form, Row};
use crate::base::problem::Unknown;
use crate::numeric::eigen::eigen;
use crate::{Limit, Monitor, Problem, Rounding};

/// A constraint may be violated by this much, or by this share of its largest coefficient if that is below 1.
pub(crate) const FEASIBILITY: f64 = 1e-8;
/// The rounding of an eigenvalue of a matrix with a unit diagonal, for each of its rows.
const CONVEXITY_ERROR: f64 = 1e-13;

/// An interval for each coordinate. The first is [1, 1], and any end may be infinite.
pub(crate) type Region = Vec<(f64, f64)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Interval,
    Integers,
    /// Some optimal point has it at an end of its interval.
    Ends,
}

#[derive(Clone)]
pub(crate) struct FloatProblem {
    pub objective: Form,
    pub rows: Vec<Row>,
    /// The bounds as given.
    pub region: Region,
    pub domains: Vec<Domain>,
    /// Does the coordinate stand in a product?
    pub nonlinear: Vec<bool>,
}

impl FloatProblem {
    pub(crate) fn new(problem: &Problem) -> Self {
        let rows = problem.constraints.iter().map(|condition| Row {
            form: Form::from(&condition.function),
            equality: condition.equality,
            error: 0.0,
        });
        let (mut region, mut domains) = (vec![(1.0, 1.0)], vec![Domain::Interval]);
        for variable in &problem.variables {
            region.push(interval(variable));
            domains.push(if variable.integer {
                Domain::Integers
            } else {
                Domain::Interval
            });
        }
        Self::assemble(Form::from(&problem.cost()), rows.collect(), region, domains)
    }

    pub(crate) fn assemble(
        objective: Form,
        rows: Vec<Row>,
        region: Region,
        domains: Vec<Domain>,
    ) -> Self {
        let mut nonlinear = vec![false; region.len()];
        for &(i, j, _) in rows
            .iter()
            .map(|row| &row.form)
            .chain([&objective])
            .flat_map(Form::products)
        {
            (nonlinear[i], nonlinear[j]) = (true, true);
        }
        Self {
            objective,
            rows,
            region,
            domains,
            nonlinear,
        }
    }

    /// Marks each bounded variable that is in no constraint and along which the objective is concave.
    pub(crate) fn with_ends(mut self) -> Self {
        let mut concave = vec![true; self.region.len()];
        self.rows
            .iter()
            .flat_map(|row| row.form.variables())
            .for_each(|index| concave[index] = false);
        self.objective
            .products()
            .iter()
            .filter(|term| term.0 == term.1)
            .for_each(|term| concave[term.0] &= term.2 < 0.0);
        for index in self
            .indices()
            .filter(|&index| concave[index] && is_bounded(self.region[index]))
        {
            if self.domains[index] == Domain::Interval {
                self.domains[index] = Domain::Ends;
            }
        }
        self
    }

    pub(crate) fn indices(&self) -> std::ops::Range<usize> {
        1..self.region.len()
    }

    pub(crate) fn is_two_valued(&self, index: usize, (lower, upper): (f64, f64)) -> bool {
        self.domains[index] == Domain::Ends
            || (self.domains[index] == Domain::Integers && upper - lower == 1.0)
    }

    /// The constraint that the objective is at most `cutoff`, if that is finite.
    pub(crate) fn cutoff_row(&self, cutoff: f64) -> Option<Row> {
        let error = 4.0 * f64::EPSILON * (cutoff.abs() + self.objective.constant().abs());
        cutoff.is_finite().then(|| Row {
            form: self.objective.scaled(-1.0).plus(cutoff),
            equality: false,
            error,
        })
    }

    /// Bounds and integrality hold exactly, and the rows up to the tolerance and the rounding of their terms.
    pub(crate) fn is_feasible(&self, x: &[f64]) -> bool {
        let fits = |index: usize| {
            let (lower, upper) = self.region[index];
            (lower..=upper).contains(&x[index])
                && (self.domains[index] != Domain::Integers || x[index].fract() == 0.0)
        };
        let holds = |row: &Row| {
            let allowed = FEASIBILITY * row.form.scale().min(1.0)
                + 8.0 * f64::EPSILON * row.form.magnitude(x);
            allowed.is_finite() && row.violation(row.form.value(x)) <= allowed
        };
        self.indices().all(fits) && self.rows.iter().all(holds)
    }
}

/// A variable's bounds as floats. Rounding them first could let in an integer, or fill an empty interval.
fn interval(variable: &Unknown) -> (f64, f64) {
    let rounding = if variable.integer {
        Rounding::Integer
    } else {
        Rounding::None
    };
    let lower = variable.lower.as_ref().map(|lower| rounding.up(lower));
    let upper = variable.upper.as_ref().map(|upper| rounding.down(upper));
    match (lower, upper) {
        (Some(lower), Some(upper)) if lower > upper => (lower.to_f64().next_up(), upper.to_f64()),
        (lower, upper) => (
            lower.map_or(f64::NEG_INFINITY, |end| end.to_f64()),
            upper.map_or(f64::INFINITY, |end| end.to_f64()),
        ),
    }
}

pub(crate) fn is_bounded((lower, upper): (f64, f64)) -> bool {
    lower.is_finite() && upper.is_finite()
}

/// Does the row describe a convex set? Its function must be linear, or concave up to rounding.
pub(crate) fn is_convex(row: &Row) -> bool {
    if row.form.is_linear() || row.equality {
        return row.form.is_linear();
    }
    // With a unit diagonal, the answer does not depend on the units of the variables.
    let (_, mut matrix) = row.form.curvature();
    let scales = matrix.diagonal().map(|entry| 1.0 / (-entry).sqrt());
    matrix.component_mul_assign(&(&scales * scales.transpose()));
    eigen(&matrix)
        .is_some_and(|spectrum| spectrum.values.max() <= CONVEXITY_ERROR * scales.len() as f64)
}

/// The rows that describe convex sets. Each may cost an eigendecomposition.
pub(crate) fn convex_rows<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    monitor: &mut Monitor,
) -> Result<Vec<&'a Row>, Limit> {
    let mut convex = Vec::new();
    for row in rows {
        monitor.poll()?;
        convex.extend(is_convex(row).then_some(row));
    }
    Ok(convex)
}
