//! One connected block of the matrix, balanced for floating point, and what is known about it.

use dashu_base::BitTest;
use dashu_int::UBig;
use nalgebra::DMatrix;

use super::FactorReason;
use super::terms::Terms;
use crate::certificate::pattern;
use crate::conic::eigen;
use crate::exact::rounding::{decimal, on_unit_scale, primitive};
use crate::exact::semidefinite::{Definiteness, definiteness};
use crate::exact::triangle;
use crate::graph::bits;
use crate::{Graph, Limit, Matrix, Monitor, Rational, Theorem};

/// Up to this order semidefiniteness is always tested exactly.
const EXACT_ORDER: usize = 16;
/// An eigenvalue above this share of the largest is far beyond the error of the decomposition.
const CLEARLY_NONZERO: f64 = 1e-9;

/// Where a block lies in A, and how it was scaled: its entry (i, j) is A's divided by `unit` · sᵢ · sⱼ.
pub(super) struct Embedding {
    order: usize,
    indices: Vec<usize>,
    scales: Vec<Rational>,
    unit: Rational,
}

impl Embedding {
    /// The scales are powers of 8, which bring the diagonal within a factor of 64 and keep simple vectors simple.
    pub(super) fn new(matrix: &Matrix, indices: Vec<usize>) -> Self {
        let diagonal: Vec<Rational> = indices.iter().map(|&i| matrix.get(i, i)).collect();
        let top = diagonal.iter().max().filter(|top| top.is_positive()).cloned().unwrap_or(Rational::ONE);
        let scale = |entry: &Rational| {
            let bits = if entry.is_positive() { (&top / entry).0.floor().bit_len() - 1 } else { 0 };
            Rational::ratio(1, UBig::ONE << (bits / 6 * 3))
        };
        let scales = diagonal.iter().map(scale).collect();
        let unit = if (1e-9..1e12).contains(&top.to_f64()) { Rational::ONE } else { top };
        Self { order: matrix.order(), indices, scales, unit }
    }

    /// The block as it stands in A.
    pub(super) fn principal(&self, matrix: &Matrix) -> Matrix {
        matrix.principal(&self.indices)
    }

    fn restrict(&self, matrix: &Matrix) -> Matrix {
        let entry = |i: usize, j: usize| matrix.get(self.indices[i], self.indices[j]);
        Matrix::from_fn(self.indices.len(), |i, j| entry(i, j) / (&self.unit * &self.scales[i] * &self.scales[j]))
    }

    fn lift(&self, vector: &[Rational], scaled: impl Fn(&Rational, &Rational) -> Rational) -> Vec<Rational> {
        let mut lifted = vec![Rational::ZERO; self.order];
        for ((&index, entry), scale) in self.indices.iter().zip(vector).zip(&self.scales) {
            lifted[index] = scaled(entry, scale);
        }
        lifted
    }

    pub(super) fn lift_terms(&self, terms: &Terms) -> impl Iterator<Item = (Rational, Vec<Rational>)> {
        terms.0.iter().map(|(weight, vector)| (weight * &self.unit, self.lift(vector, |entry, scale| entry * scale)))
    }

    /// A cut for A from one for the block.
    pub(super) fn lift_cut(&self, cut: &Matrix) -> Matrix {
        let mut lifted = Matrix::zeros(self.order);
        for (i, j) in triangle(cut.order()) {
            lifted.set(self.indices[i], self.indices[j], cut.get(i, j) / (&self.scales[i] * &self.scales[j]));
        }
        lifted
    }

    /// As [`Trace`](super::trace::Trace) wants them.
    pub(super) fn places(&self) -> Vec<Option<(usize, f64)>> {
        let scales = on_unit_scale(&self.scales);
        (0..self.order).map(|index| self.indices.binary_search(&index).ok().map(|row| (row, scales[row]))).collect()
    }
}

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
        let witness = |x: &[Rational]| Ok(Err(primitive(&embedding.lift(x, |entry, scale| entry / scale))));
        let spectrum = eigen(&floats);
        if let Some(spectrum) = spectrum.as_ref().filter(|spectrum| spectrum.values[0] < 0.0) {
            let lowest = spectrum.vectors.column(0) / spectrum.vectors.column(0).amax();
            for digits in [0, 1, 2, 4, 8, 14] {
                monitor.poll()?;
                let x: Vec<Rational> = lowest.iter().map(|&entry| decimal(entry, digits)).collect();
                if matrix.form(&x).is_negative() {
                    return witness(&x);
                }
            }
        }
        let is_clear = spectrum.as_ref().is_some_and(|found| found.values[0] > CLEARLY_NONZERO * found.values.max());
        let rank = if is_clear && order > EXACT_ORDER {
            order
        } else {
            match definiteness(&matrix, monitor)? {
                Definiteness::Semidefinite(squares) => squares.len(),
                Definiteness::Negative(x) => return witness(&x),
            }
        };
        let spectrum = spectrum.ok_or(Limit::Steps)?;
        let root = spectrum.factor(1e-14 * spectrum.values.max());
        let root = root.columns_range(root.ncols().saturating_sub(rank)..).into_owned();
        let pattern = pattern(&matrix);
        let least_terms = rank.max(separate_edges(&pattern, monitor)?);
        let (exact, numerical, theorem) = (None, None, None);
        Ok(Ok(Self { embedding, matrix, floats, pattern, root, rank, least_terms, exact, numerical, theorem }))
    }

    pub(super) fn order(&self) -> usize {
        self.matrix.order()
    }

    pub(super) fn edges(&self) -> usize {
        (0..self.order()).map(|vertex| bits::count(self.pattern.neighbours(vertex))).sum::<usize>() / 2
    }

    pub(super) fn is_positive(&self) -> bool {
        2 * self.edges() == self.order() * (self.order() - 1)
    }

    /// The terms of the shortest exact factorization so far, or the largest number if there is none.
    pub(super) fn exact_terms(&self) -> usize {
        self.exact.as_ref().map_or(usize::MAX, |(terms, _)| terms.len())
    }

    /// Keeps a proposal if it is the shortest so far and truly sums to the block. Nothing else sets `exact`.
    pub(super) fn propose(
        &mut self,
        terms: Option<Terms>,
        reason: FactorReason,
        monitor: &mut Monitor,
    ) -> Result<bool, Limit> {
        let Some(terms) = terms.map(Terms::simplified) else { return Ok(false) };
        let is_kept = terms.len() < self.exact_terms() && terms.factors(&self.matrix, monitor)?;
        if is_kept {
            self.exact = Some((terms, reason));
        }
        Ok(is_kept)
    }
}

/// The size of a set of edges of which no two lie in one clique. Each needs a term of its own.
fn separate_edges(pattern: &Graph, monitor: &mut Monitor) -> Result<usize, Limit> {
    let common = |&(i, j): &(usize, usize)| bits::count_common(pattern.neighbours(i), pattern.neighbours(j));
    let mut edges: Vec<_> = triangle(pattern.order()).filter(|&(i, j)| pattern.has_edge(i, j)).collect();
    edges.sort_by_cached_key(common);
    let (mut free, mut count) = (pattern.clone(), 0);
    for (i, j) in edges {
        if free.has_edge(i, j) {
            monitor.poll()?;
            let around: Vec<usize> = bits::common(pattern.neighbours(i), pattern.neighbours(j)).chain([i, j]).collect();
            triangle(around.len()).for_each(|(a, b)| free.remove_edge(around[a], around[b]));
            count += 1;
        }
    }
    Ok(count)
}
