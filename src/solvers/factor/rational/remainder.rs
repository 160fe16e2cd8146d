//! Exact factors for a definite block from numerical ones that undershoot it.
//!
//! Rounding the factors down only adds to the remainder, which so stays nonnegative however small its entries are.

use nalgebra::DMatrix;

use crate::base::exact::rounding::{decimal, power_of_ten};
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::cones::factors::undershoot::{Column, DOMINANCE, MAX_EQUATIONS, undershoot};
use crate::numeric::eigen::eigen;
use crate::solvers::factor::MAX_ENTRIES;
use crate::solvers::factor::block::Block;
use crate::solvers::factor::structure::split_dominant;
use crate::{Limit, Rational};

/// The cushion of each attempt, as a share of the least eigenvalue. A thick one is easier to hit, and a thin one is
/// likelier to leave a completely positive matrix.
const CUSHIONS: [f64; 6] = [0.5, 0.02, 0.5, 0.1, 0.5, 1e-3];
/// At a unit diagonal, floating point cannot aim at a thinner cushion.
const LEAST_CUSHION: f64 = 1e-11;
/// The work after which no further attempt begins.
const MAX_WORK: u64 = 10_000_000_000;

pub(crate) fn with_dominant_remainder(
    block: &Block,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let (order, equations) = (block.order(), block.edges() + block.order());
    if block.rank < order || equations > MAX_EQUATIONS || equations * order > MAX_ENTRIES {
        return Ok(None);
    }
    context.begin("fitting factors from below");
    // Integers of two digits bring the diagonal near 1, and keep the terms of the remainder short.
    let top = block.floats.diagonal().max();
    let integers = block
        .floats
        .diagonal()
        .map(|entry| (10.0 * (top / entry).sqrt()).round());
    let scales = &integers / (10.0 * top.sqrt());
    let scaled = DMatrix::from_fn(order, order, |i, j| {
        block.floats[(i, j)] * (scales[i] * scales[j])
    });
    let room = eigen(&scaled).map_or(0.0, |spectrum| spectrum.values[0]);
    let deadline = context.work + MAX_WORK;
    for cushion in CUSHIONS.map(|share| share * room) {
        if cushion < LEAST_CUSHION || context.work > deadline {
            continue;
        }
        let Some(columns) = undershoot(&scaled, cushion, context)? else {
            continue;
        };
        // Rounding by g adds at most 2g√k to an entry of the remainder, for k columns.
        let grid =
            (1.0 - DOMINANCE) * cushion / (8.0 * order as f64 * (columns.len() as f64).sqrt());
        let mut terms = rounded_down(&columns, scales.as_slice(), grid / scales.max());
        let remainder = terms.taken_from(&block.matrix, context.monitor)?;
        let scaling: Vec<Rational> = integers
            .iter()
            .map(|&integer| decimal(integer, 0))
            .collect();
        if let Some(split) = split_dominant(&remainder, &scaling) {
            terms.0.extend(split.0);
            return Ok(Some(terms));
        }
    }
    Ok(None)
}

/// The columns with their rows divided by `scales`, each entry lowered by less than `grid`.
fn rounded_down(columns: &[Column], scales: &[f64], grid: f64) -> Terms {
    let decimals = (-grid.log10()).ceil() as i32;
    let mut terms = Terms::default();
    for column in columns {
        let mut vector = vec![Rational::ZERO; scales.len()];
        for &(i, entry) in column {
            vector[i] = decimal((entry / scales[i] * 10_f64.powi(decimals)).floor(), 0);
        }
        terms.push(power_of_ten(-2 * decimals), vector);
    }
    terms
}
