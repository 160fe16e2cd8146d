//! A polyhedron as a cone in (x₀, x), given by its generators. Its points are those of the cone with x₀ = 1.

use crate::base::exact::extreme_rays::extreme_rays;
use crate::base::problem::{Condition, Quadratic};
use crate::{Limit, Matrix, Monitor, Rational};

/// The vertices, which have x₀ = 1, and the directions, which have x₀ = 0.
pub(crate) struct Polyhedron {
    pub generators: Vec<Vec<Rational>>,
}

impl Polyhedron {
    /// The set on which linear conditions in `count` variables hold. The limit is `Memory` if listing it takes more
    /// than `most` generators.
    pub(crate) fn new(
        count: usize,
        conditions: impl Iterator<Item = Condition>,
        most: usize,
        monitor: &mut Monitor,
    ) -> Result<Self, Limit> {
        let row = |function: &Quadratic| (0..=count).map(|j| function.coefficient(0, j)).collect();
        let mut rows = vec![row(&Quadratic::term(0, 0, Rational::ONE))];
        for condition in conditions {
            rows.push(row(&condition.function));
            rows.extend(
                condition
                    .equality
                    .then(|| row(&condition.function.negated())),
            );
        }
        let generators = extreme_rays(count + 1, &rows, most, monitor)?.vectors();
        if generators.len() > most {
            return Err(Limit::Memory);
        }
        let generators = generators.into_iter().map(normalized).collect();
        Ok(Self { generators })
    }

    pub(crate) fn vertices(&self) -> impl Iterator<Item = &Vec<Rational>> {
        self.generators.iter().filter(|vector| !vector[0].is_zero())
    }

    pub(crate) fn has_directions(&self) -> bool {
        self.vertices().count() < self.generators.len()
    }

    /// GᵀQG, where Q is the function as a form in (x₀, x), and the columns of G are the generators.
    pub(crate) fn in_weights(
        &self,
        function: &Quadratic,
        monitor: &mut Monitor,
    ) -> Result<Matrix, Limit> {
        let mut matrix = Matrix::zeros(self.generators.len());
        for (row, generator) in self.generators.iter().enumerate() {
            monitor.poll()?;
            let image = function.polar(generator);
            for (column, other) in self.generators[..=row].iter().enumerate() {
                matrix.set(row, column, image.linear_value(other));
            }
        }
        Ok(matrix)
    }

    /// The combination of the generators with these weights, scaled to x₀ = 1 unless it is a direction.
    pub(crate) fn combine(&self, weights: &[Rational]) -> Vec<Rational> {
        let terms = || {
            self.generators
                .iter()
                .zip(weights)
                .filter(|term| !term.1.is_zero())
        };
        let coordinate = |index: usize| {
            terms()
                .map(|(vector, weight)| &vector[index] * weight)
                .sum()
        };
        normalized((0..self.generators[0].len()).map(coordinate).collect())
    }
}

fn normalized(mut vector: Vec<Rational>) -> Vec<Rational> {
    let first = vector[0].clone();
    if !first.is_zero() {
        vector.iter_mut().for_each(|entry| *entry /= &first);
    }
    vector
}
