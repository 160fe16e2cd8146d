//! The target and the constraints, exactly and in floating point, and the way back from floats to exact matrices.

use nalgebra::DMatrix;

use super::ProjectOptions;
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::{decimal, power_of_ten, simplest_near};
use crate::base::exact::{position, triangle};
use crate::{Cone, Constraint, Error, Matrix, Monitor, Rational, Relation};

/// The share of the tolerance that a margin inside the cone may cost.
const MARGIN_COST: f64 = 0.01;
/// A margin below this share of the largest entry would drown in the rounding errors of a projection.
const LEAST_MARGIN: f64 = 1e-13;
/// A converged projection is right to this share of the largest entry.
const ACCURACY: f64 = 1e-10;
/// The chance that is allowed for a fraction to be that near an entry by accident.
const ACCIDENT: f64 = 1e-3;

pub(super) struct Problem<'a> {
    pub(super) options: &'a ProjectOptions,
    /// The matrix T that is projected onto the copositive cone.
    pub(super) target: Matrix,
    /// T divided by `unit`, a power of ten.
    pub(super) floats: DMatrix<f64>,
    pub(super) unit: Rational,
    /// The constraints as ⟨C, X⟩ ≥ b, scaled so that the largest entry of C is 1. An equation gives two.
    pub(super) inequalities: Vec<Inequality>,
    /// The equations, if they have a solution and no limit came first.
    equations: Option<Echelon>,
}

pub(super) struct Inequality {
    pub(super) matrix: Matrix,
    pub(super) bound: Rational,
    pub(super) is_equation: bool,
    /// The number of its constraint, and what that was divided by.
    source: (usize, Rational),
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        matrix: &Matrix,
        options: &'a ProjectOptions,
        monitor: &mut Monitor,
    ) -> Result<Self, Error> {
        let order = matrix.order();
        let mut equations = Some(Echelon::new(position(order, 0)));
        let mut inequalities = Vec::new();
        for (
            number,
            Constraint {
                matrix,
                relation,
                value,
            },
        ) in options.constraints.iter().enumerate()
        {
            // It says nothing, and could never hold with a margin.
            if value.is_zero() && *matrix == Matrix::zeros(order) {
                continue;
            }
            let (top, is_equation) = (matrix.to_unit_floats().1, *relation == Relation::Equal);
            for (scale, left_out) in [(top.clone(), Relation::AtMost), (-top, Relation::AtLeast)] {
                if *relation != left_out {
                    inequalities.push(Inequality {
                        matrix: divided(matrix, &scale),
                        bound: value / &scale,
                        is_equation,
                        source: (number, scale),
                    });
                }
            }
            if is_equation {
                let system = equations.filter(|_| monitor.poll().is_ok());
                equations = system.and_then(|mut system| {
                    system
                        .add(pairing(matrix), value.clone())
                        .ok()
                        .map(|_| system)
                });
            }
        }
        let sizes = triangle(order)
            .map(|(i, j)| matrix.get(i, j))
            .chain(inequalities.iter().map(|row| row.bound.clone()));
        let size = sizes
            .map(|size| size.abs())
            .max()
            .filter(Rational::is_positive)
            .map_or(1.0, |size| size.to_f64());
        if !(1e-280..1e280).contains(&size) {
            return Err(Error::new(
                "the bounds are floats, so the largest number must lie between 1e-280 and 1e280",
            ));
        }
        let unit = power_of_ten(if (1e-3..1e6).contains(&size) {
            0
        } else {
            size.log10().floor() as i32
        });
        let target = divided(
            matrix,
            &Rational::from(if options.cone == Cone::Copositive {
                1
            } else {
                -1
            }),
        );
        Ok(Self {
            options,
            floats: divided(&target, &unit).to_floats(),
            target,
            unit,
            inequalities,
            equations,
        })
    }

    /// The multiplier of each constraint, from those of some inequalities.
    pub(super) fn multipliers(&self, weights: &[(usize, Rational)]) -> Vec<Rational> {
        let mut multipliers = vec![Rational::ZERO; self.options.constraints.len()];
        for (index, weight) in weights {
            let (number, scale) = &self.inequalities[*index].source;
            multipliers[*number] += weight / scale;
        }
        multipliers
    }

    pub(super) fn order(&self) -> usize {
        self.target.order()
    }

    /// The largest entry of the target and of a projection of it.
    pub(super) fn scale(&self, projection: &DMatrix<f64>) -> f64 {
        projection.amax().max(self.floats.amax())
    }

    /// The δ for which moving a projection by δE hardly widens the gap.
    pub(super) fn affordable_margin(&self, projection: &DMatrix<f64>) -> f64 {
        MARGIN_COST * self.options.tolerance * projection.metric_distance(&self.floats)
            / self.order() as f64
    }

    pub(super) fn least_margin(&self, projection: &DMatrix<f64>) -> f64 {
        LEAST_MARGIN * self.scale(projection)
    }

    /// May a method that has stopped gaining give up? With a time limit it goes on while floats still see a violation.
    pub(super) fn is_exhausted(&self, violation: f64, monitor: &Monitor) -> bool {
        monitor.remaining().is_none() || violation <= ACCURACY * self.floats.amax()
    }

    pub(super) fn is_feasible(&self, matrix: &Matrix) -> bool {
        self.inequalities
            .iter()
            .all(|row| row.matrix.inner(matrix) >= row.bound)
    }

    /// The matrix of simple fractions that the floats stand for, if there is one and it meets the constraints.
    pub(super) fn recognized(&self, floats: &DMatrix<f64>) -> Option<Matrix> {
        let tolerance = ACCURACY * self.scale(floats);
        // Any number is within 1/q² of some fraction p/q, so only a much closer one is no accident.
        let is_telling =
            |entry: &Rational| entry.denominator().to_f64().value().powi(2) * tolerance < ACCIDENT;
        let simple = |(i, j)| simplest_near(floats[(i, j)], tolerance).filter(is_telling);
        self.feasible(triangle(self.order()).map(simple).collect::<Option<_>>()?)
    }

    /// A matrix of decimals that meets the constraints, with entries moved by about a tenth of `room` at most.
    pub(super) fn rounded(&self, floats: &DMatrix<f64>, room: f64) -> Option<Matrix> {
        let decimals = (-(room / 5.0).log10()).clamp(-20.0, 40.0).ceil() as i32;
        self.feasible(
            triangle(self.order())
                .map(|place| decimal(floats[place], decimals))
                .collect(),
        )
    }

    fn feasible(&self, entries: Vec<Rational>) -> Option<Matrix> {
        let entries = self.equations.as_ref()?.solution_near(
            entries
                .into_iter()
                .map(|entry| entry * &self.unit)
                .collect(),
        );
        Some(Matrix::from_fn(self.order(), |i, j| {
            entries[position(i, j)].clone()
        }))
        .filter(|found| self.is_feasible(found))
    }
}

fn divided(matrix: &Matrix, divisor: &Rational) -> Matrix {
    Matrix::from_fn(matrix.order(), |i, j| matrix.get(i, j) / divisor)
}

/// The coefficients of ⟨C, X⟩ in the lower triangle of X.
pub(super) fn pairing(matrix: &Matrix) -> Vec<Rational> {
    triangle(matrix.order())
        .map(|(i, j)| matrix.get(i, j) * Rational::from(if i == j { 1 } else { 2 }))
        .collect()
}
