//! One connected block of the matrix, balanced for floating point, and what is known about it.

use nalgebra::DMatrix;

use super::FactorReason;
use super::embedding::Embedding;
use crate::base::exact::rounding::{decimal, primitive};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::triangle;
use crate::base::graph::bits;
use crate::cones::factors::terms::Terms;
use crate::numeric::eigen::eigen;
use crate::{Graph, Limit, Matrix, Monitor, Rational, Theorem};

/// Up to this order semidefiniteness is always tested exactly.
const EXACT_ORDER: usize = 16;
/// An eigenvalue above this share of the largest is far beyond the error of the decomposition.
const CLEARLY_NONZERO: f64 = 1e-9;
/// One below this share may be nothing but that error.
const ROUNDING: f64 = 1e-14;
/// An entry below this share of the largest is below the accuracy of a rotation.
const TINY: f64 = 1e-9;

/// A connected nonnegative block that is not known to be indefinite.
pub(super) struct Block {
    pub(super) embedding: Embedding,
    pub(super) matrix: Matrix,
    pub(super) floats: DMatrix<f64>,
    pub(super) pattern: Graph,
    /// F with FFᵀ near the matrix.
    pub(super) root: DMatrix<f64>,
    pub(super) rank: usize,
    /// No factorization has fewer terms.
    pub(super) least_terms: usize,
    /// The shortest exact factorization so far, and where it came from.
    pub(super) exact: Option<(Terms, FactorReason)>,
    /// The shortest numerical one, or else the nearest miss.
    pub(super) numerical: Option<DMatrix<f64>>,
    pub(super) theorem: Option<Theorem>,
}

impl Block {
    /// The block, or an integer vector x with xᵀAx < 0.
    pub(super) fn new(
        whole: &Matrix,
        embedding: Embedding,
        monitor: &mut Monitor,
    ) -> Result<Result<Self, Vec<Rational>>, Limit> {
        monitor.poll()?;
        let matrix = embedding.restrict(whole);
        let (order, floats) = (matrix.order(), matrix.to_floats());
        let witness = |x: &[Rational]| {
            Ok(Err(primitive(
                &embedding.lift(x, |entry, scale| entry / scale),
            )))
        };
        let spectrum = eigen(&floats);
        if let Some(spectrum) = spectrum
            .as_ref()
            .filter(|spectrum| spectrum.values[0] < 0.0)
        {
            let lowest = spectrum.vectors.column(0) / spectrum.vectors.column(0).amax();
            for digits in [0, 1, 2, 4, 8, 14] {
                monitor.poll()?;
                let x: Vec<Rational> = lowest.iter().map(|&entry| decimal(entry, digits)).collect();
                if matrix.form(&x).is_negative() {
                    return witness(&x);
                }
            }
        }
        let is_clear = spectrum
            .as_ref()
            .is_some_and(|found| found.values[0] > CLEARLY_NONZERO * found.values.max());
        let rank = if is_clear && order > EXACT_ORDER {
            order
        } else {
            match definiteness(&matrix, monitor)? {
                Definiteness::Semidefinite(squares) => squares.len(),
                Definiteness::Negative(x) => return witness(&x),
            }
        };
        let spectrum = spectrum.ok_or(Limit::Steps)?;
        let root = spectrum.factor(ROUNDING * spectrum.values.max());
        let root = root
            .columns_range(root.ncols().saturating_sub(rank)..)
            .into_owned();
        let pattern = pattern(&matrix);
        let least_terms = rank.max(separate_edges(&pattern, monitor)?);
        let (exact, numerical, theorem) = (None, None, None);
        Ok(Ok(Self {
            embedding,
            matrix,
            floats,
            pattern,
            root,
            rank,
            least_terms,
            exact,
            numerical,
            theorem,
        }))
    }

    pub(super) fn order(&self) -> usize {
        self.matrix.order()
    }

    pub(super) fn edges(&self) -> usize {
        (0..self.order())
            .map(|vertex| bits::count(self.pattern.neighbours(vertex)))
            .sum::<usize>()
            / 2
    }

    pub(super) fn is_positive(&self) -> bool {
        2 * self.edges() == self.order() * (self.order() - 1)
    }

    /// Has it positive entries so far below the diagonal that a rotation would take them for zeros?
    pub(super) fn has_tiny_entries(&self) -> bool {
        let tiny = TINY * self.floats.max();
        self.floats.iter().any(|&entry| 0.0 < entry && entry < tiny)
    }

    /// The terms of the shortest exact factorization so far, or the largest number if there is none.
    pub(super) fn exact_terms(&self) -> usize {
        self.exact
            .as_ref()
            .map_or(usize::MAX, |(terms, _)| terms.len())
    }

    /// Keeps a proposal if it is the shortest so far and truly sums to the block. Nothing else sets `exact`.
    pub(super) fn propose(
        &mut self,
        terms: Option<Terms>,
        reason: FactorReason,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        let Some(terms) = terms.map(Terms::simplified) else {
            return Ok(false);
        };
        let is_kept = terms.len() < self.exact_terms() && terms.factors(&self.matrix, monitor)?;
        if is_kept {
            self.exact = Some((terms, reason));
        }
        Ok(is_kept)
    }
}

/// The graph of the positive entries. The support of a factor is a clique of it.
pub(super) fn pattern(matrix: &Matrix) -> Graph {
    Graph::from_fn(matrix.order(), |i, j| matrix.sign(i, j).is_gt())
}

/// The size of a set of edges of which no two lie in one clique. Each needs a term of its own.
fn separate_edges(pattern: &Graph, monitor: &mut Monitor) -> Result<usize, Limit> {
    let common =
        |&(i, j): &(usize, usize)| bits::count_common(pattern.neighbours(i), pattern.neighbours(j));
    let mut edges: Vec<_> = triangle(pattern.order())
        .filter(|&(i, j)| pattern.has_edge(i, j))
        .collect();
    edges.sort_by_cached_key(common);
    let (mut free, mut count) = (pattern.clone(), 0);
    for (i, j) in edges {
        if free.has_edge(i, j) {
            monitor.poll()?;
            let around: Vec<usize> = bits::common(pattern.neighbours(i), pattern.neighbours(j))
                .chain([i, j])
                .collect();
            triangle(around.len()).for_each(|(a, b)| free.remove_edge(around[a], around[b]));
            count += 1;
        }
    }
    Ok(count)
}
