//! The convex constraints alone, as a second-order cone program in the variables themselves.

use super::propagate::narrow;
use super::safe_model::SafeModel;
use crate::numeric::conic::{Expression, Solution, Variable};
use crate::numeric::eigen::eigen;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region, is_bounded};
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::scaling::Scaling;
use crate::{Limit, Monitor};

/// An eigenvalue below this share of the largest is rounding, and is left out of a factor.
const FLAT: f64 = 1e-13;
/// The relative error of that factor, for each variable.
const FACTOR_ERROR: f64 = 1e-14;
/// A side that was infinite is moved out by this share. It is far more than any rounding, and costs nothing.
const GUESS_MARGIN: f64 = 1e-6;

pub(crate) struct Convex {
    pub scaling: Scaling,
    pub safe: SafeModel,
    /// The coordinates of t from 1 on.
    columns: Vec<Variable>,
}

impl Convex {
    /// Each of `rows` must be convex.
    pub(crate) fn new<'a>(
        rows: impl IntoIterator<Item = &'a Row>,
        region: &Region,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let (scaling, mut safe) = (Scaling::new(region, |_| true), SafeModel::default());
        let columns = scaling.ranges[1..]
            .iter()
            .map(|range| safe.model.bounded(range.0, range.1))
            .collect();
        let mut convex = Self {
            scaling,
            safe,
            columns,
        };
        for row in rows {
            monitor.poll()?;
            for side in convex.scaling.binding_rows(row) {
                convex.require(&side, Expression::default());
            }
        }
        Ok(convex)
    }

    pub(crate) fn coordinate(&self, place: usize) -> Expression {
        place
            .checked_sub(1)
            .map_or(1.0.into(), |column| self.columns[column].into())
    }

    /// Requires `row` + `extra` ≥ 0, for a concave row in t.
    fn require(&mut self, row: &Row, extra: Expression) {
        let linear = row
            .form
            .terms
            .iter()
            .filter(|term| term.0 == 0)
            .map(|term| term.2 * self.coordinate(term.1));
        let linear = linear.sum::<Expression>() + extra;
        if row.form.is_linear() {
            return self.safe.require(row, linear);
        }
        let (places, matrix) = row.form.curvature();
        let Some(spectrum) = eigen(&-matrix) else {
            return;
        };
        // The row is ‖Fᵀt‖² ≤ linear. On the cube, the allowance covers what F leaves out.
        let factor = spectrum.factor(FLAT * spectrum.values.amax());
        let allowance = (FACTOR_ERROR * spectrum.values.amax() - spectrum.safe_minimum().min(0.0))
            * places.len() as f64;
        let room = linear + (row.error + allowance);
        let sides = factor.column_iter().map(|column| {
            places
                .iter()
                .zip(&column)
                .map(|(&place, weight)| 2.0 * weight * self.coordinate(place))
                .sum()
        });
        let sides = sides.chain([&room - 1.0]).collect();
        self.safe.model.second_order(room + 1.0, sides);
    }

    pub(crate) fn point(&self, solution: &Solution) -> Vec<f64> {
        let t: Vec<_> = (0..self.scaling.order())
            .map(|place| solution.evaluate(&self.coordinate(place)))
            .collect();
        self.scaling.point(&t)
    }

    /// A safe bound on a convex function of x, and the point at which the solver ended.
    pub(crate) fn minimize(
        mut self,
        function: &Form,
        monitor: &mut Monitor,
    ) -> Result<(f64, Option<Vec<f64>>), Limit> {
        let (form, error) = self.scaling.form(function);
        let scaled = form.plus(-form.constant()).scaled(1.0 / form.scale());
        let mut objective: Expression = scaled
            .terms
            .iter()
            .filter(|term| term.0 == 0)
            .map(|term| term.2 * self.coordinate(term.1))
            .sum();
        if !scaled.is_linear() {
            let (curved, height) = (
                Form::new(scaled.products().iter().copied()),
                self.safe.model.free(),
            );
            let reach: Vec<_> = self
                .scaling
                .ranges
                .iter()
                .map(|range| range.1.max(-range.0))
                .collect();
            self.safe
                .model
                .assume_range(height, -1.0, curved.magnitude(&reach) + 1.0);
            self.require(&Row::at_least_zero(curved.scaled(-1.0)), height.into());
            objective += height;
        }
        let (bound, solution) = self.safe.minimize(objective, monitor)?;
        let bound = bound.max(-self.scaling.spread(&scaled));
        Ok((
            form.constant() - error + form.scale() * bound,
            solution.map(|solution| self.point(&solution)),
        ))
    }
}

/// Minimizes and maximizes each of `wanted` over convex rows. False if the region turns out to be empty.
pub(crate) fn enclose(
    floats: &FloatProblem,
    mut rows: Vec<&Row>,
    region: &mut Region,
    wanted: &[usize],
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    while !rows.is_empty() {
        let mut convex = Convex::new(rows.iter().copied(), region, monitor)?;
        let mut guesses = convex.scaling.ranges.clone();
        let mut solutions = Vec::new();
        for (place, sign) in wanted
            .iter()
            .map(|&index| convex.scaling.axes[index].place)
            .flat_map(|place| [(place, 1.0), (place, -1.0)])
            .filter(|side| side.0 > 0)
            .collect::<Vec<_>>()
        {
            let (bound, solution) = convex
                .safe
                .minimize(sign * convex.coordinate(place), monitor)?;
            if bound == f64::INFINITY {
                return Ok(false);
            }
            let Some(solution) = solution else { continue };
            let end = if sign > 0.0 {
                &mut guesses[place].0
            } else {
                &mut guesses[place].1
            };
            if !end.is_finite() {
                *end = sign * (solution.objective - 1.0 - solution.objective.abs());
            }
            solutions.push((place, sign, solution));
        }
        // A safe bound needs a range for each variable in a row, so the rows on unbounded variables must go.
        let count = rows.len();
        rows.retain(|row| {
            row.form
                .variables()
                .iter()
                .all(|&index| is_bounded(guesses[convex.scaling.axes[index].place]))
        });
        if rows.len() == count {
            return Ok(confirm(convex, &guesses, &solutions)
                .into_iter()
                .flatten()
                .all(|(index, range)| narrow(floats, region, index, range)));
        }
    }
    Ok(true)
}

/// The safe bounds hold for the part of the set that lies within the guesses. If they stay clear of each
/// guessed side, that part is the whole set, because the set is convex.
fn confirm(
    mut convex: Convex,
    guesses: &Region,
    solutions: &[(usize, f64, Solution)],
) -> Option<Vec<(usize, (f64, f64))>> {
    for (&column, guess) in convex.columns.iter().zip(&guesses[1..]) {
        convex.safe.model.assume_range(column, guess.0, guess.1);
    }
    let mut ranges = Vec::new();
    for &(place, sign, ref solution) in solutions.iter().filter(|side| is_bounded(guesses[side.0]))
    {
        convex.safe.model.minimize(sign * convex.coordinate(place));
        let bound = convex.safe.safe_bound(solution);
        let is_guess = !is_bounded(convex.scaling.ranges[place]);
        if is_guess && bound < solution.objective - 0.5 * (1.0 + solution.objective.abs()) {
            return None;
        }
        // The rows' allowances for rounding were sized for the unit cube.
        let bound = bound
            - if is_guess {
                GUESS_MARGIN * (1.0 + bound.abs())
            } else {
                0.0
            };
        let range = if sign > 0.0 {
            (bound, f64::INFINITY)
        } else {
            (f64::NEG_INFINITY, -bound)
        };
        ranges.push((
            convex.scaling.variables[place],
            convex.scaling.interval(place, range),
        ));
    }
    Some(ranges)
}
