//! Takes one rational term after another off the matrix, and lets the other factors adapt after each.
//!
//! This keeps the number of terms, and its coarse roundings give small numbers.

use dashu_base::BitTest;
use nalgebra::DMatrix;

use super::{NEGLIGIBLE, Range, is_factor, simple_direction};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::simplest_near;
use crate::base::exact::triangle;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::newton::{Aim, polish};
use crate::cones::factors::terms::Terms;
use crate::cones::factors::tidy;
use crate::solvers::factor::block::pattern;
use crate::solvers::factor::structure::eliminate;
use crate::{Limit, Matrix, Rational};

const TOLERANCES: [f64; 6] = [0.3, 0.1, 0.02, 3e-3, 3e-4, 1e-5];
/// The numbers can double in length with each term, so a run ends once a denominator has this many bits.
const MAX_BITS: usize = 400;

/// The first `skipped` tolerances are left out. The coarser the roundings, the likelier a dead end.
pub(crate) fn peel(
    matrix: &Matrix,
    factors: &DMatrix<f64>,
    skipped: usize,
    deadline: u64,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let (mut rest, mut terms) = (
        Rest {
            matrix: matrix.clone(),
            factors: factors.clone(),
        },
        Terms::default(),
    );
    'terms: loop {
        if let Some(last) = eliminate(&rest.matrix, context.monitor)? {
            terms.0.extend(last.0);
            return Ok(Some(terms));
        }
        let Some(range) = Range::of(&rest.matrix, context.monitor)? else {
            return Ok(None);
        };
        // The factors with the least freedom go first, while the others can still make room.
        let mut choices: Vec<_> = (0..rest.factors.ncols())
            .map(|k| (k, rest.equations(k, &range)))
            .collect();
        choices.sort_by_cached_key(|(_, equations)| equations.kernel().len());
        context.spend(1_000 * matrix.order() * rest.factors.len())?;
        let mut tried = Vec::new();
        for &tolerance in &TOLERANCES[skipped..] {
            for (k, equations) in choices.iter().take(4) {
                let (guess, top) = simple_direction(rest.factors.column(*k).as_slice(), tolerance);
                let vector = equations.solution_near(guess);
                if !is_factor(&vector)
                    || vector
                        .iter()
                        .any(|entry| entry.denominator().bit_len() > MAX_BITS)
                {
                    continue;
                }
                for weight in rest.weights(&vector, top * top, tolerance, &range) {
                    let term = (weight, vector.clone());
                    if context.work > deadline {
                        return Ok(None);
                    } else if tried.contains(&term) {
                        continue;
                    } else if let Some(next) = rest.without(*k, &term, context)? {
                        terms.0.push(term);
                        rest = next;
                        continue 'terms;
                    }
                    tried.push(term);
                }
            }
        }
        return Ok(None);
    }
}

/// What is left of the matrix, exactly, and its numerical factors.
struct Rest {
    matrix: Matrix,
    factors: DMatrix<f64>,
}

impl Rest {
    /// Factor `k` stays in the range and on its support. Where it alone covers entries of a row, it is proportional
    /// to them.
    fn equations(&self, k: usize, range: &Range) -> Echelon {
        let order = self.matrix.order();
        let tops: Vec<f64> = self
            .factors
            .column_iter()
            .map(|column| column.max())
            .collect();
        let covers =
            |column: usize, i: usize| self.factors[(i, column)] > NEGLIGIBLE * tops[column];
        let mut equations = range.equations(order, |i| covers(k, i));
        for i in (0..order).filter(|&i| covers(k, i)) {
            let is_alone = |&j: &usize| {
                (0..tops.len()).all(|other| (covers(other, i) && covers(other, j)) == (other == k))
            };
            for pair in (0..order).filter(is_alone).collect::<Vec<_>>().windows(2) {
                let mut row = vec![Rational::ZERO; order];
                (row[pair[0]], row[pair[1]]) =
                    (self.matrix.get(i, pair[1]), -self.matrix.get(i, pair[0]));
                equations.add_homogeneous(row);
            }
        }
        equations
    }

    /// Weights near `estimate` that leave a doubly nonnegative matrix: the largest of all, and a simple one.
    fn weights(
        &self,
        vector: &[Rational],
        estimate: f64,
        tolerance: f64,
        range: &Range,
    ) -> Vec<Rational> {
        let covered = triangle(vector.len())
            .filter(|&(i, j)| vector[i].is_positive() && vector[j].is_positive());
        let ratios = covered.map(|(i, j)| self.matrix.get(i, j) / (&vector[i] * &vector[j]));
        let largest = ratios.fold(range.capacity(vector), Ord::min);
        let must_lower_rank = self.factors.ncols() <= range.pivots.len();
        let simple = simplest_near(estimate, tolerance * estimate)
            .filter(|simple| *simple < largest && !must_lower_rank);
        let is_near = must_lower_rank || largest.to_f64() <= estimate * (1.0 + 8.0 * tolerance);
        is_near
            .then_some(largest)
            .into_iter()
            .chain(simple)
            .filter(Rational::is_positive)
            .collect()
    }

    /// The rest after `term` has replaced factor `k`, if the other factors can make it up.
    fn without(
        &self,
        k: usize,
        term: &(Rational, Vec<Rational>),
        context: &mut SearchContext,
    ) -> Result<Option<Self>, Limit> {
        let matrix = Terms(vec![term.clone()]).taken_from(&self.matrix, context.monitor)?;
        let mut factors = self.factors.clone().remove_column(k);
        let is_factored = polish(
            &mut factors,
            &matrix.to_floats(),
            Aim::Factorization(&pattern(&matrix)),
            context,
        )?;
        Ok(is_factored.then(|| Self {
            matrix,
            factors: tidy(&factors),
        }))
    }
}
