//! Exact factors for a definite matrix inside the cone, or inside the face of its zero pattern.
//!
//! With C = D + G for the graph's adjacency matrix G and a dominant diagonal D, it factors A − εC numerically and
//! rounds. The exact remainder is so near εC that it can be factored by rule.

use dashu_base::{SquareRoot, UnsignedAbs};
use dashu_int::IBig;
use nalgebra::DMatrix;

use crate::base::exact::{position, triangle};
use crate::base::graph::bits;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::numeric::eigen::eigen;
use crate::solvers::factor::MAX_ENTRIES;
use crate::solvers::factor::block::Block;
use crate::solvers::factor::rotate::factor_near;
use crate::solvers::factor::structure::split_dominant;
use crate::{Limit, Matrix, Monitor, Rational};

/// `columns` is a number of factors with which the block itself was factored.
pub(crate) fn interior(
    block: &Block,
    columns: usize,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let order = block.order();
    let is_too_long = !block.is_positive() && block.edges() * order > MAX_ENTRIES;
    if block.root.ncols() < order || is_too_long {
        return Ok(None);
    }
    let cushion = DMatrix::from_fn(order, order, |i, j| match i == j {
        true => bits::count(block.pattern.neighbours(i)) as f64 + 2.0,
        false => f64::from(block.pattern.has_edge(i, j)),
    });
    let least_entry = block
        .floats
        .iter()
        .copied()
        .filter(|&entry| entry > 0.0)
        .fold(f64::INFINITY, f64::min);
    let room = least_entry.min(block.root.column(0).norm_squared() / (2.0 * cushion.max()));
    for (share, columns) in [(1e-2, columns), (1e-3, 2 * columns), (1e-5, 2 * columns)] {
        let target = &block.floats - share * room * &cushion;
        let Some(spectrum) = eigen(&target) else {
            break;
        };
        let Some(factors) = factor_near(block, &spectrum.factor(0.0), &target, columns, context)?
        else {
            continue;
        };
        let digits = (block.floats.max() * order as f64 / (share * room))
            .log10()
            .clamp(1.0, 15.0)
            .ceil() as i32;
        let mut terms = Terms::rounded(&factors, &Rational::ONE, digits + 1);
        let remainder = terms.taken_from(&block.matrix, context.monitor)?;
        let split = match block.is_positive() && order > 8 {
            true => ladder(&remainder, context.monitor)?,
            false => split_dominant(&remainder, &vec![Rational::ONE; order]),
        };
        if let Some(split) = split {
            terms.0.extend(split.0);
            return Ok(Some(terms));
        }
    }
    Ok(None)
}

/// At most 4n terms of short integers for a matrix near a multiple of nI + E, where splitting by edges takes n²/2.
///
/// This is Cholesky's method, rounded down: a row with the pivot d is cleared by three integer vectors that lead with
/// about √d, ⁴√d and 1. The last two change the later rows by only about √d, so those stay positive.
fn ladder(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Terms>, Limit> {
    let order = matrix.order();
    let (mut entries, mut denominator) = matrix.to_integers(monitor)?;
    let boost = (IBig::from(1_000) * IBig::from(order).pow(4) / entries[0].clone().max(IBig::ONE))
        .max(IBig::ONE);
    entries
        .iter_mut()
        .chain([&mut denominator])
        .for_each(|entry| *entry *= &boost);
    let (weight, mut terms) = (Rational::ratio(1, denominator), Terms::default());
    for row in 0..order {
        monitor.poll()?;
        let pivot = entries[position(row, row)].clone();
        if pivot < IBig::from(4) {
            return Ok(None);
        }
        let first = pivot.unsigned_abs().sqrt() - 1_u8;
        for lead in [first.clone().into(), first.sqrt().into(), IBig::ONE] {
            let mut vector: Vec<IBig> = (row..order)
                .map(|j| &entries[position(row, j)] / &lead)
                .collect();
            vector[0] = lead;
            triangle(vector.len())
                .for_each(|(i, j)| entries[position(row + i, row + j)] -= &vector[i] * &vector[j]);
            let padded = std::iter::repeat_n(IBig::ZERO, row).chain(vector);
            terms.push(weight.clone(), padded.map(Rational::integer).collect());
        }
        let slack = Rational::integer(entries[position(row, row)].clone());
        terms.push_sparse(slack * &weight, order, &[(row, &Rational::ONE)]);
    }
    Ok(Some(terms))
}
