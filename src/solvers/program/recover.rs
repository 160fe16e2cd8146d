//! From the points of the standard pair back to those of the program and its dual.

use std::collections::BTreeMap;

use super::bracket::WeightedPoints;
use super::standard::Written;
use super::{ProgramSolution, Standard};
use crate::base::exact::echelon::reduce;
use crate::cones::factors::terms::Terms;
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

    /// For an X of the completely positive side of `pair`, unless its entries would not fit in memory.
    pub(super) fn completely_positive_solution(
        &self,
        pair: &Standard,
        terms: &WeightedPoints,
        kind: Kind,
    ) -> Option<ProgramSolution> {
        let order = pair.pencil.order();
        let (mut parts, mut value) = (Terms::default(), Rational::ZERO);
        for (point, weight) in terms {
            value += point.product(&pair.pencil.constant, point) * weight;
            for (part, share) in self.parts(point) {
                parts.push(weight * &share * share, part.dense(order));
            }
        }
        // It runs to its end, so that a limit does not lose the best point.
        let matrix = parts.sum(order, &mut Monitor::default()).ok()?;
        let variables = if self.is_standard() {
            None
        } else {
            self.variables(&matrix, kind)
        };
        Some(self.with_terms(self.solution(pair, &value, &matrix, variables, kind), parts))
    }

    /// For the matrix X of the program as written.
    pub(super) fn matrix_solution(&self, matrix: &Matrix) -> ProgramSolution {
        let value = self.pair.pencil.constant.inner(matrix);
        self.solution(&self.pair, &value, matrix, None, Kind::Point)
    }

    /// For the sum of `terms`, each within a block: C − Σ yᵢAᵢ for these `variables`, or else X, as written.
    pub(super) fn factored_solution(
        &self,
        matrix: &Matrix,
        terms: Terms,
        variables: Option<Vec<Rational>>,
    ) -> ProgramSolution {
        let value = match &variables {
            Some(y) => self.pair.value(y),
            None => terms
                .0
                .iter()
                .map(|(weight, vector)| self.pair.pencil.constant.form(vector) * weight)
                .sum(),
        };
        self.with_terms(
            self.solution(&self.pair, &value, matrix, variables, Kind::Point),
            terms,
        )
    }

    /// Lists the terms, without the slacks.
    fn with_terms(&self, solution: ProgramSolution, terms: Terms) -> ProgramSolution {
        let mut kept = Terms::default();
        for (weight, mut vector) in terms.0 {
            vector.truncate(self.program.order());
            kept.push(weight, vector);
        }
        let (weights, factors) = kept.simplified().0.into_iter().unzip();
        ProgramSolution {
            weights: Some(weights),
            factors: Some(factors),
            ..solution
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
