//! Rounds the factors, and solves for the weights exactly.

use dashu_base::BitTest;
use nalgebra::{DMatrix, DVector};

use super::{NEGLIGIBLE, Range, is_factor, simple_direction};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::{decimal, on_unit_scale, primitive, simplest_near};
use crate::base::exact::triangle;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::numeric::conic::{Expression, Model, NoVertex};
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::numeric::layout::flatten;
use crate::numeric::nearest::Nearest;
use crate::solvers::factor::block::Block;
use crate::{Limit, Matrix, Monitor, Rational};

/// The most equations in the exact linear program of [`spread`].
const MAX_EQUATIONS: usize = 110;
/// Up to this order it picks its vectors by all entries of the matrix.
const MAX_SPREAD_ORDER: usize = 60;
/// How far a column may be from its fractions, and the bits that their denominators may then have. With more bits,
/// fractions that near would exist by accident.
const SIMPLE_FRACTIONS: [(f64, usize); 3] = [(1e-3, 4), (1e-5, 7), (1e-10, 14)];
/// A residual below this share of ‖A‖ is zero but for rounding.
const VANISHED: f64 = 1e-12;

/// For factors that the matrix pins down, and that are multiples of simple fractions.
pub(crate) fn round_and_weigh(
    matrix: &Matrix,
    factors: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let order = matrix.order();
    'tolerances: for (tolerance, bits) in SIMPLE_FRACTIONS {
        let (mut vectors, mut guesses) = (Vec::new(), Vec::new());
        for column in factors.as_slice().chunks(order) {
            let (vector, top) = simple_direction(column, tolerance);
            if vector
                .iter()
                .any(|entry| entry.denominator().bit_len() > bits)
            {
                continue 'tolerances;
            }
            vectors.push(vector);
            guesses.push(simplest_near(top * top, 1e-6 * top * top).unwrap_or_default());
        }
        let (mut system, mut free) = (Echelon::new(vectors.len()), vectors.len());
        for (i, j) in triangle(order) {
            context.spend(1_000 * vectors.len())?;
            let products = vectors.iter().map(|vector| &vector[i] * &vector[j]);
            match system.add(products.collect(), matrix.get(i, j)) {
                Ok(is_new) => free -= usize::from(is_new),
                Err(_) => continue 'tolerances,
            }
            // Once the weights are known, summing the terms checks the other entries far sooner.
            if free == 0 {
                break;
            }
        }
        let weighted = system.solution_near(guesses).into_iter().zip(vectors);
        let terms = Terms(weighted.filter(|term| !term.0.is_zero()).collect());
        if terms.factors(matrix, context.monitor)? {
            return Ok(Some(terms));
        }
    }
    Ok(None)
}

/// Surrounds each factor by a few rational vectors on its own face. If the factors can absorb every small change of
/// the matrix within its face, the matrix lies in the cone of these vectors.
pub(crate) fn spread(
    block: &Block,
    factors: &DMatrix<f64>,
    context: &mut SearchContext,
) -> Result<Option<Terms>, Limit> {
    let order = block.order();
    if (block.edges() + order).min(block.rank * (block.rank + 1) / 2) > MAX_EQUATIONS {
        return Ok(None);
    }
    let Some(range) = Range::of(&block.matrix, context.monitor)? else {
        return Ok(None);
    };
    // All vectors lie in the range, so an orthonormal basis of it keeps their lengths and angles. A least-squares
    // problem on every entry could take gigabytes.
    let basis = if order > MAX_SPREAD_ORDER {
        block.root.clone().qr().q()
    } else {
        DMatrix::identity(order, order)
    };
    let reduced = basis.tr_mul(&block.floats) * &basis;
    let target = flatten(basis.ncols(), |i, j| -reduced[(i, j)]);
    for digits in 1..=5 {
        let mut vectors = Vec::new();
        for column in factors.column_iter().map(|column| column / column.max()) {
            context.spend(1_000 * order * order)?;
            let mut clique: Vec<usize> = (0..order).filter(|&i| column[i] > NEGLIGIBLE).collect();
            let narrow = range.equations(order, |i| clique.contains(&i));
            for i in 0..order {
                if clique
                    .iter()
                    .all(|&member| block.pattern.has_edge(i, member))
                {
                    clique.push(i);
                }
            }
            let centre =
                narrow.solution_near(column.iter().map(|&entry| decimal(entry, digits)).collect());
            for direction in narrow
                .kernel()
                .into_iter()
                .chain(range.equations(order, |i| clique.contains(&i)).kernel())
            {
                for step in [-2.0, 2.0].map(|step| decimal(step * 10_f64.powi(-digits), digits)) {
                    vectors.push(
                        centre
                            .iter()
                            .zip(&direction)
                            .map(|(entry, change)| entry + change * &step)
                            .collect(),
                    );
                }
            }
            vectors.push(centre);
        }
        vectors.retain(|vector| is_factor(vector));
        let mut nearest = Nearest::new(target.clone());
        for vector in &vectors {
            let floats = basis.tr_mul(&DVector::from_vec(on_unit_scale(vector)));
            nearest.add(
                vector,
                flatten(floats.len(), |i, j| floats[i] * floats[j]),
                0.0,
            );
        }
        nearest.solve(context.monitor)?;
        if nearest.point().norm() <= VANISHED * target.norm() {
            let chosen: Vec<_> = nearest
                .weights()
                .map(|(vector, _)| primitive(vector))
                .collect();
            if let Some(terms) = weigh(&block.matrix, &range.pivots, &chosen, context.monitor)? {
                return Ok(Some(terms));
            }
        }
    }
    Ok(None)
}

/// A basic solution w ≥ 0 of Σ wvvᵀ = A on the principal submatrix `indices`.
pub(crate) fn weigh(
    matrix: &Matrix,
    indices: &[usize],
    vectors: &[Vec<Rational>],
    monitor: &mut Monitor,
) -> Result<Option<Terms>, Limit> {
    let mut entries: Vec<_> = triangle(indices.len())
        .map(|(a, b)| (indices[a], indices[b]))
        .collect();
    entries.retain(|&(i, j)| {
        matrix.sign(i, j).is_ne() || vectors.iter().any(|v| !v[i].is_zero() && !v[j].is_zero())
    });
    if vectors.len() > entries.len()
        && let Some(basis) = likely_basis(matrix, &entries, vectors, monitor)?
        && let Some(terms) = weigh_exactly(matrix, &entries, &basis, monitor)?
    {
        return Ok(Some(terms));
    }
    weigh_exactly(matrix, &entries, vectors, monitor)
}

/// The vectors that the floating-point simplex method gives a weight. They spare the exact one most of its pivots.
fn likely_basis(
    matrix: &Matrix,
    entries: &[(usize, usize)],
    vectors: &[Vec<Rational>],
    monitor: &mut Monitor,
) -> Result<Option<Vec<Vec<Rational>>>, Limit> {
    let (mut model, (target, _)) = (Model::new(), matrix.to_unit_floats());
    let columns: Vec<_> = vectors
        .iter()
        .map(|vector| (model.nonnegative(), on_unit_scale(vector)))
        .collect();
    for &(i, j) in entries {
        model.equal(
            Expression::weighted(columns.iter().map(|(weight, v)| (*weight, v[i] * v[j]))),
            target[(i, j)],
        );
    }
    match model.solve_simplex(monitor) {
        Ok(vertex) => {
            let used = vectors
                .iter()
                .zip(&columns)
                .filter(|(_, (weight, _))| vertex.value(*weight) > 0.0);
            Ok(Some(used.map(|(vector, _)| vector.clone()).collect()))
        }
        Err(NoVertex::Stopped(limit)) => Err(limit),
        Err(_) => Ok(None),
    }
}

fn weigh_exactly(
    matrix: &Matrix,
    entries: &[(usize, usize)],
    vectors: &[Vec<Rational>],
    monitor: &mut Monitor,
) -> Result<Option<Terms>, Limit> {
    let mut program = ExactLp::maximize(entries.iter().map(|&(i, j)| matrix.get(i, j)).collect());
    for (label, vector) in vectors.iter().enumerate() {
        let coefficients = entries
            .iter()
            .map(|&(i, j)| &vector[i] * &vector[j])
            .collect();
        program.add(
            label,
            &Inequality {
                coefficients,
                constant: Rational::ZERO,
            },
        );
    }
    let ExactOutcome::Optimal { weights, .. } = program.solve(monitor)? else {
        return Ok(None);
    };
    Ok(Some(Terms(
        weights
            .into_iter()
            .map(|(label, weight)| (weight, vectors[label].clone()))
            .collect(),
    )))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solvers::factor::embedding::Embedding;

    #[test]
    fn a_large_block_of_low_rank_is_spread_within_its_range() {
        let (order, monitor, mut random) = (
            MAX_SPREAD_ORDER + 10,
            &mut Monitor::default(),
            fastrand::Rng::with_seed(2),
        );
        let factors = DMatrix::from_fn(order, 3, |_, _| f64::from(random.i32(500..1000)));
        let matrix = Matrix::from_fn(order, |i, j| {
            (factors.row(i).dot(&factors.row(j)) as i64).into()
        });
        let block = Block::new(
            &matrix,
            Embedding::new(&matrix, (0..order).collect()),
            monitor,
        )
        .unwrap()
        .unwrap();
        let terms = spread(
            &block,
            &factors,
            &mut SearchContext::new("spreading", monitor),
        )
        .unwrap()
        .unwrap();
        assert_eq!(terms.factors(&matrix, monitor), Ok(true));
    }
}
