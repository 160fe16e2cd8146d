//! From the points of the standard pair back to those of the program and its dual.

use std::collections::BTreeMap;

use super::bracket::WeightedPoints;
use super::standard::{Written, reduce};
use super::{ProgramSolution, Standard};
use crate::base::exact::rounding::primitive;
use crate::cones::partition::Point;
use crate::{Form, Limit, Matrix, Monitor, Rational};

/// A ray leaves out every constant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Point,
    Ray,
}

impl Written<'_> {
    /// For a y of the copositive side of `pair`.
    pub(super) fn copositive_solution(
        &self,
        pair: &Standard,
        y: &[Rational],
        kind: Kind,
    ) -> ProgramSolution {
        let matrix = if kind == Kind::Ray {
            pair.pencil.along(y)
        } else {
            pair.pencil.at(y)
        };
        self.solution(
            pair,
            &pair.value(y),
            &matrix,
            self.is_standard().then(|| y.to_vec()),
            kind,
        )
    }

    /// For an X of the completely positive side of `pair`.
    pub(super) fn completely_positive_solution(
        &self,
        pair: &Standard,
        terms: &WeightedPoints,
        kind: Kind,
    ) -> ProgramSolution {
        let order = pair.pencil.order();
        let (mut matrix, mut value) = (Matrix::zeros(order), Rational::ZERO);
        let mut factors = BTreeMap::<Vec<Rational>, Rational>::new();
        for (point, weight) in terms {
            value += point.product(&pair.pencil.constant, point) * weight;
            for (part, share) in self.parts(point) {
                let weight = weight * &share * share;
                part.add_generator(&part, &weight, &mut matrix);
                let factor = primitive(&part.dense(order)[..self.program.order()]);
                let sum: Rational = factor.iter().sum();
                if !sum.is_zero() {
                    *factors.entry(factor).or_default() += weight / &sum / &sum;
                }
            }
        }
        let variables = if self.is_standard() {
            None
        } else {
            self.variables(&matrix, kind)
        };
        let (factors, weights) = factors.into_iter().rev().unzip();
        ProgramSolution {
            weights: Some(weights),
            factors: Some(factors),
            ..self.solution(pair, &value, &matrix, variables, kind)
        }
    }

    /// A change of y in the dual form that improves the objective and leaves the matrix alone.
    pub(super) fn idle_ray(&self, monitor: &mut Monitor) -> Result<Option<ProgramSolution>, Limit> {
        let (pencil, objective) = (&self.pair.pencil, &self.pair.objective);
        let still = pencil
            .positions()
            .map(|position| (pencil.coefficients(position), Rational::ZERO));
        let equations = still.chain([(objective.clone(), Rational::ONE)]);
        Ok(
            reduce(equations, pencil.dimension(), monitor)?.map(|system| ProgramSolution {
                value: self.pair.sign.clone(),
                matrix: Matrix::zeros(self.program.order()),
                variables: Some(system.solution_near(vec![Rational::ZERO; pencil.dimension()])),
                weights: Some(Vec::new()),
                factors: Some(Vec::new()),
            }),
        )
    }

    /// A point's part in each block, on the simplex, with its sum. Taking vvᵀ apart clears the entries between blocks.
    fn parts(&self, point: &Point) -> impl Iterator<Item = (Point, Rational)> {
        let mut parts = BTreeMap::<usize, Vec<Rational>>::new();
        for (index, entry) in point.coordinates() {
            parts
                .entry(self.blocks[*index])
                .or_insert_with(|| vec![Rational::ZERO; self.blocks.len()])[*index] = entry.clone();
        }
        parts
            .into_values()
            .filter_map(|part| Some((Point::on_simplex(&part)?, part.iter().sum())))
    }

    /// A y for which C − Σ yᵢAᵢ is `matrix`. It runs to its end, so that a limit does not lose the best point.
    fn variables(&self, matrix: &Matrix, kind: Kind) -> Option<Vec<Rational>> {
        let pencil = &self.pair.pencil;
        let equations = pencil.positions().map(|position| {
            let constant = if kind == Kind::Ray {
                Rational::ZERO
            } else {
                pencil.constant.get(position.0, position.1)
            };
            (
                pencil.coefficients(position),
                constant - matrix.get(position.0, position.1),
            )
        });
        let system = reduce(equations, pencil.dimension(), &mut Monitor::default()).ok()??;
        Some(system.solution_near(vec![Rational::ZERO; pencil.dimension()]))
    }

    fn solution(
        &self,
        pair: &Standard,
        value: &Rational,
        matrix: &Matrix,
        mut variables: Option<Vec<Rational>>,
        kind: Kind,
    ) -> ProgramSolution {
        let value = match &variables {
            Some(y) => self.pair.program_value(&self.pair.value(y)),
            None if kind == Kind::Ray => &pair.sign * value,
            None => pair.program_value(value),
        };
        if self.program.form == Form::Primal {
            // These are multipliers, and a maximum was found as the minimum of −C.
            variables
                .iter_mut()
                .flatten()
                .for_each(|multiplier| *multiplier *= &self.pair.sign);
        }
        ProgramSolution {
            value,
            matrix: Matrix::from_fn(self.program.order(), |i, j| matrix.get(i, j)),
            variables,
            weights: None,
            factors: None,
        }
    }
}
