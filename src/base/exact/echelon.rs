//! Linear equations over the rationals, of any rank.

use super::Rational;
use crate::{Limit, Monitor};

/// A consistent system in reduced row echelon form, built one equation at a time.
pub(crate) struct Echelon {
    unknowns: usize,
    /// Each pivot with its row: the coefficients, then the right-hand side.
    rows: Vec<(usize, Vec<Rational>)>,
}

/// The equations have no solution.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Inconsistent;

fn eliminate(target: &mut [Rational], pivot: usize, source: &[Rational]) {
    let factor = target[pivot].clone();
    if !factor.is_zero() {
        for (entry, other) in target
            .iter_mut()
            .zip(source)
            .filter(|(_, other)| !other.is_zero())
        {
            *entry -= &factor * other;
        }
    }
}

/// Solves equations, each given by its coefficients and its right side. `None` if they contradict each other.
pub(crate) fn reduce(
    equations: impl Iterator<Item = (Vec<Rational>, Rational)>,
    unknowns: usize,
    monitor: &mut Monitor,
) -> Result<Option<Echelon>, Limit> {
    let mut system = Echelon::new(unknowns);
    for (coefficients, value) in equations {
        monitor.poll()?;
        if system.add(coefficients, value).is_err() {
            return Ok(None);
        }
    }
    Ok(Some(system))
}

impl Echelon {
    pub(crate) fn new(unknowns: usize) -> Self {
        Self {
            unknowns,
            rows: Vec::new(),
        }
    }

    /// Adds `coefficients` · x = `value`, and tells whether that raised the rank.
    pub(crate) fn add(
        &mut self,
        mut coefficients: Vec<Rational>,
        value: Rational,
    ) -> Result<bool, Inconsistent> {
        coefficients.push(value);
        let mut row = coefficients;
        for (pivot, source) in &self.rows {
            eliminate(&mut row, *pivot, source);
        }
        // The largest pivot keeps `solution_near` from magnifying the error of its guess.
        let Some(pivot) = (0..self.unknowns)
            .filter(|&i| !row[i].is_zero())
            .max_by_key(|&i| row[i].abs())
        else {
            return if row[self.unknowns].is_zero() {
                Ok(false)
            } else {
                Err(Inconsistent)
            };
        };
        let divisor = row[pivot].clone();
        row.iter_mut().for_each(|entry| *entry /= &divisor);
        for (_, target) in &mut self.rows {
            eliminate(target, pivot, &row);
        }
        self.rows.push((pivot, row));
        Ok(true)
    }

    /// Adds `coefficients` · x = 0 to a homogeneous system, and tells whether that raised the rank.
    pub(crate) fn add_homogeneous(&mut self, coefficients: Vec<Rational>) -> bool {
        self.add(coefficients, Rational::ZERO) == Ok(true)
    }

    /// The solution that agrees with `guess` in the free unknowns.
    pub(crate) fn solution_near(&self, mut guess: Vec<Rational>) -> Vec<Rational> {
        for (pivot, row) in &self.rows {
            let left: Rational = row
                .iter()
                .zip(&guess)
                .filter(|(a, _)| !a.is_zero())
                .map(|(a, x)| a * x)
                .sum();
            guess[*pivot] += &row[self.unknowns] - left;
        }
        guess
    }

    /// The coefficients of each equation, with its pivot: an unknown that has 1 there, and 0 in all the others.
    pub(crate) fn equations(&self) -> impl Iterator<Item = (usize, &[Rational])> {
        self.rows
            .iter()
            .map(|(pivot, row)| (*pivot, &row[..self.unknowns]))
    }

    /// The unknowns that no equation has as its pivot.
    pub(crate) fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.unknowns).filter(|i| self.rows.iter().all(|(pivot, _)| pivot != i))
    }

    /// A basis of the solutions of the homogeneous system, with one vector for each free unknown.
    pub(crate) fn kernel(&self) -> Vec<Vec<Rational>> {
        let basis_vector = |i: usize| {
            let mut vector = vec![Rational::ZERO; self.unknowns];
            vector[i] = Rational::ONE;
            self.rows
                .iter()
                .for_each(|(pivot, row)| vector[*pivot] = -&row[i]);
            vector
        };
        self.free().map(basis_vector).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vector(entries: [i64; 3]) -> Vec<Rational> {
        entries.map(Rational::from).into()
    }

    #[test]
    fn a_line_of_solutions() {
        let mut system = Echelon::new(3);
        assert_eq!(system.add(vector([2, 1, 0]), 4.into()), Ok(true));
        assert_eq!(system.add(vector([0, 1, 3]), 5.into()), Ok(true));
        assert_eq!(system.add(vector([2, 2, 3]), 9.into()), Ok(false));
        assert_eq!(system.add(vector([2, 2, 3]), 8.into()), Err(Inconsistent));
        assert_eq!(system.solution_near(vector([9, 2, 9])), vector([1, 2, 1]));
        assert_eq!(
            system.kernel(),
            [[
                Rational::ratio(-1, 2),
                Rational::ONE,
                Rational::ratio(-1, 3)
            ]]
        );
    }
}
