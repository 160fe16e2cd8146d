//! Frees the support of a local minimizer from its sign constraints, and eliminates it.
//!
//! If the Schur complement is copositive, so is the matrix. The converse fails, so this is only an attempt.

use dashu_int::IBig;

use super::Reduction;
use crate::base::exact::dot;
use crate::certificate::Step;
use crate::engine::block::Block;
use crate::engine::scaled::Scaled;
use crate::engine::tableau::Tableau;
use crate::{Limit, Matrix, Monitor, Rational};

/// How far from copositive the complement may look in floats and still get an exact look.
const SLACK: f64 = 1e-7;

/// Eliminates the longest definite start of `support`, unless floats show that what is left cannot be copositive.
pub(crate) fn eliminate(
    Block {
        matrix,
        scaled,
        labels,
    }: Block<'_>,
    support: &[usize],
    monitor: &mut Monitor<'_>,
) -> Result<Option<Reduction>, Limit> {
    let mut order: Vec<usize> = support.to_vec();
    order.extend((0..matrix.order()).filter(|i| !support.contains(i)));
    if !looks_copositive(scaled, &order, support.len(), monitor)? {
        return Ok(None);
    }
    let (mut tableau, mut freed, mut work) =
        (Tableau::new(&matrix.principal(&order), monitor)?, 0, 0);
    while freed < support.len() && tableau.schur(0, 0) > IBig::ZERO {
        let rest: Vec<usize> = (1..order.len() - freed).collect();
        tableau = tableau.pivoted(0, &rest, |_, _| true, false, monitor)?;
        work += tableau.work();
        freed += 1;
    }
    let named = |indices: &[usize]| indices.iter().map(|&i| labels[i]).collect();
    let mut rest: Vec<usize> = (freed..order.len()).collect();
    rest.sort_by_key(|&at| order[at]);
    Ok(Some(Reduction {
        step: Step::Free(named(&order[..freed])),
        matrix: Matrix::from_fn(rest.len(), |a, b| {
            Rational::integer(tableau.schur(rest[a] - freed, rest[b] - freed))
        }),
        labels: rest.iter().map(|&at| labels[order[at]]).collect(),
        work,
    }))
}

/// Do the complement's submatrices of order 1 and 2 look copositive?
fn looks_copositive(
    scaled: &Scaled,
    order: &[usize],
    pivots: usize,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    let (mut factor, mut diagonal) = (Vec::<Vec<f64>>::new(), Vec::<f64>::new());
    let mut pivots = pivots;
    for (a, &i) in order.iter().enumerate() {
        let mut row = Vec::new();
        for b in 0..a.min(pivots) {
            row.push((scaled.row(i)[order[b]] - dot(&row, &factor[b])) / diagonal[b].sqrt());
        }
        let left = 1.0 - dot(&row, &row);
        if left < SLACK {
            pivots = pivots.min(a);
        }
        let too_negative = |b: usize| {
            scaled.row(i)[order[b]] - dot(&row, &factor[b])
                < -((left + SLACK) * (diagonal[b] + SLACK)).sqrt()
        };
        if left < -SLACK || (pivots..a).any(too_negative) {
            return Ok(false);
        }
        factor.push(row);
        diagonal.push(left);
        monitor.poll()?;
    }
    Ok(true)
}
