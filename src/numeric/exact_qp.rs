//! Exact minima of a quadratic form on the standard simplex, where convexity makes them easy.

use crate::base::exact::echelon::Echelon;
use crate::{Limit, Matrix, Monitor, Rational};

/// The equations (Qx)ᵢ + `shift(i)` = μ for i in `support`, and Σ xᵢ = `sum`. The unknowns are those xᵢ and then μ.
pub(crate) fn level_gradient(
    matrix: &Matrix,
    support: &[usize],
    shift: impl Fn(usize) -> Rational,
    sum: Rational,
    monitor: &mut Monitor,
) -> Result<Option<Echelon>, Limit> {
    let mut system = Echelon::new(support.len() + 1);
    let total = support
        .iter()
        .map(|_| Rational::ONE)
        .chain([Rational::ZERO])
        .collect();
    let level = |&i: &usize| {
        (
            support
                .iter()
                .map(|&j| matrix.get(i, j))
                .chain([-Rational::ONE])
                .collect(),
            -shift(i),
        )
    };
    for (coefficients, value) in [(total, sum)].into_iter().chain(support.iter().map(level)) {
        monitor.poll()?;
        if system.add(coefficients, value).is_err() {
            return Ok(None);
        }
    }
    Ok(Some(system))
}

/// A minimizer of xᵀQx on the simplex, where the form must be convex. This is a primal active-set method.
///
/// The gradient stays level on the support, where the form is strictly convex. A coordinate with a lower
/// gradient is raised until it is level too, and those that reach zero on the way leave.
pub(crate) fn convex_minimizer(
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> Result<Vec<Rational>, Limit> {
    let order = matrix.order();
    let mut x = vec![Rational::ZERO; order];
    let Some(first) = (0..order).min_by_key(|&i| matrix.get(i, i)) else {
        return Ok(x);
    };
    x[first] = Rational::ONE;
    let gradient = |x: &[Rational], i: usize| -> Rational {
        x.iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero())
            .map(|(j, entry)| matrix.get(i, j) * entry)
            .sum()
    };
    loop {
        let value = matrix.form(&x);
        let Some((_, raised)) = (0..order)
            .map(|i| (gradient(&x, i), i))
            .min()
            .filter(|(least, _)| *least < value)
        else {
            return Ok(x);
        };
        loop {
            let support: Vec<usize> = (0..order)
                .filter(|&i| i != raised && !x[i].is_zero())
                .collect();
            let Some(&member) = support.first() else {
                break;
            };
            let system = level_gradient(
                matrix,
                &support,
                |i| matrix.get(i, raised),
                -Rational::ONE,
                monitor,
            )?;
            let change = system
                .ok_or(Limit::Steps)?
                .solution_near(vec![Rational::ZERO; support.len() + 1]);
            let mut direction = vec![Rational::ZERO; order];
            direction[raised] = Rational::ONE;
            support
                .iter()
                .zip(change)
                .for_each(|(&i, entry)| direction[i] = entry);

            let (slope, curvature) = (
                gradient(&x, member) - gradient(&x, raised),
                gradient(&direction, raised) - gradient(&direction, member),
            );
            let level = curvature.is_positive().then(|| slope / curvature);
            let blocks = support
                .iter()
                .filter(|&&i| direction[i].is_negative())
                .map(|&i| -(&x[i] / &direction[i]));
            let step = blocks.chain(level.clone()).min().ok_or(Limit::Steps)?;
            x.iter_mut()
                .zip(&direction)
                .for_each(|(entry, change)| *entry += change * &step);
            if level == Some(step) {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For a convex form, (Qx)ᵢ ≥ xᵀQx for every i proves that x is a minimizer.
    #[test]
    fn minimizers_of_singular_forms_meet_the_optimality_conditions() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..400 {
            let (order, rank) = (random.usize(1..9), random.usize(0..7));
            let factor: Vec<Vec<i64>> = (0..rank)
                .map(|_| (0..order).map(|_| random.i64(-2..4)).collect())
                .collect();
            let linear: Vec<i64> = (0..order).map(|_| random.i64(-1..2)).collect();
            let entry = |i: usize, j: usize| {
                factor.iter().map(|v| v[i] * v[j]).sum::<i64>() + linear[i] + linear[j]
            };
            let matrix = Matrix::from_fn(order, |i, j| entry(i, j).into());
            let x = convex_minimizer(&matrix, &mut Monitor::default()).unwrap();
            assert!(
                x.iter().sum::<Rational>() == Rational::ONE && !x.iter().any(Rational::is_negative)
            );
            let gradient = |i: usize| {
                matrix
                    .row(i)
                    .iter()
                    .zip(&x)
                    .map(|(q, x)| q * x)
                    .sum::<Rational>()
            };
            assert!((0..order).all(|i| gradient(i) >= matrix.form(&x)));
        }
    }
}
