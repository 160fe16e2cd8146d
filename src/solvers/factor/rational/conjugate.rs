//! Exact factors beside strictly positive numerical ones, at any rank and with no extra term.
//!
//! If A has rank r and the r vectors y are conjugate (yᵢᵀAyⱼ = 0), then A = Σ (Ay)(Ay)ᵀ / yᵀAy. Rounded vectors y are
//! nearly conjugate, and an exact Gram–Schmidt process moves them so little that the factors Ay stay positive.

use nalgebra::DMatrix;

use super::is_factor;
use crate::base::exact::rounding::{decimal, primitive, significant};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::numeric::dense::independent_columns;
use crate::solvers::factor::block::Block;
use crate::{Limit, Matrix, Rational};

pub(crate) fn conjugate(
    block: &Block,
    factors: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let (order, rank) = (block.order(), block.rank);
    if factors.min() <= 1e-9 * factors.max() || factors.ncols() < rank {
        return Ok(None);
    }
    let (rows, kept) = (
        independent_columns(factors.transpose(), rank),
        independent_columns(factors.clone(), rank),
    );
    let extra: Vec<usize> = (0..factors.ncols()).filter(|k| !kept.contains(k)).collect();
    let square = factors.select_rows(&rows);
    let Some(inverse) = square.select_columns(&kept).transpose().try_inverse() else {
        return Ok(None);
    };
    let Some(shares) = (&square * square.transpose()).lu().solve(&square) else {
        return Ok(None);
    };
    for digits in [2, 4, 7, 11] {
        let round = |column: nalgebra::DVectorView<f64>| -> Vec<Rational> {
            column
                .iter()
                .map(|entry| decimal(entry / column.amax(), digits))
                .collect()
        };
        let times = |matrix: &Matrix, y: &[Rational]| -> Vec<Rational> {
            (0..order)
                .map(|i| rows.iter().zip(y).map(|(&j, y)| matrix.get(i, j) * y).sum())
                .collect()
        };
        let mut terms = Terms::default();
        for &k in &extra {
            context.spend(200 * order * rank)?;
            let vector = match rank == order {
                true => round(factors.column(k)),
                false => times(&block.matrix, &round(shares.column(k))),
            };
            let weight = factors.column(k).norm_squared()
                / vector.iter().map(|v| v.to_f64().powi(2)).sum::<f64>();
            terms.push(significant(weight, digits), vector);
        }
        if !terms.0.iter().all(|(_, vector)| is_factor(vector)) {
            continue;
        }
        let rest = terms.taken_from(&block.matrix, context.monitor)?;
        let duals: Vec<_> = inverse
            .column_iter()
            .map(|column| primitive(&round(column)))
            .collect();
        let mut images = Vec::new();
        for y in &duals {
            context.spend(200 * order * rank)?;
            images.push(times(&rest, y));
        }
        // Eliminating the first r indices of [YᵀAY YᵀA; AY A] is that Gram–Schmidt process.
        let bordered = Matrix::from_fn(rank + order, |i, j| {
            match (i.checked_sub(rank), j.checked_sub(rank)) {
                (Some(i), Some(j)) => rest.get(i, j),
                (Some(i), None) => images[j][i].clone(),
                _ => rows
                    .iter()
                    .zip(&duals[i])
                    .map(|(&row, y)| y * &images[j][row])
                    .sum(),
            }
        });
        if let Definiteness::Semidefinite(squares) = definiteness(&bordered, context.monitor)?
            && squares
                .iter()
                .all(|square| is_factor(&square.vector[rank..]))
        {
            squares
                .into_iter()
                .for_each(|square| terms.push(square.weight, square.vector[rank..].to_vec()));
            return Ok(Some(terms));
        }
    }
    Ok(None)
}
