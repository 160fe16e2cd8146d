//! Exact solutions of linear equations, under a monitor.

use crate::base::exact::echelon::reduce;
use crate::base::exact::lifting;
use crate::{Limit, Monitor, Rational};

/// Weights with which the columns sum to the target, if there are any.
pub(super) fn combination(
    columns: &[Vec<Rational>],
    target: &[Rational],
    monitor: &mut Monitor,
) -> Result<Option<Vec<Rational>>, Limit> {
    let row = |i: usize| columns.iter().map(move |column| column[i].clone());
    if columns.len() == target.len() {
        let equations = (0..target.len()).map(|i| row(i).chain([target[i].clone()]).collect());
        if let Some(found) = lifting::solve(equations, monitor)? {
            let fraction = |numerator| Rational::ratio(numerator, found.denominator.clone());
            return Ok(Some(found.numerators.into_iter().map(fraction).collect()));
        }
    }
    let equations = (0..target.len()).map(|i| (row(i).collect(), target[i].clone()));
    let system = reduce(equations, columns.len(), monitor)?;
    Ok(system.map(|system| system.solution_near(vec![Rational::ZERO; columns.len()])))
}
