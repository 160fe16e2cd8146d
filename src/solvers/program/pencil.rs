//! A symmetric matrix that depends linearly on a vector: S(y) = C − Σ yᵢAᵢ.

use std::collections::BTreeMap;

use super::equations::combination;
use crate::cones::partition::{Edge, Point};
use crate::numeric::exact_lp::Inequality;
use crate::{Limit, Matrix, Monitor, Rational};

#[derive(Clone)]
pub(crate) struct Pencil {
    pub(crate) constant: Matrix,
    dimension: usize,
    /// For each position, the indices i and the nonzero entries of the Aᵢ.
    entries: BTreeMap<Edge, Vec<(usize, Rational)>>,
}

impl Pencil {
    /// All the Aᵢ start as zero.
    pub(crate) fn new(constant: Matrix, dimension: usize) -> Self {
        Self {
            constant,
            dimension,
            entries: BTreeMap::new(),
        }
    }

    /// Sets an entry of Aᵢ that has not been set before.
    pub(crate) fn set(&mut self, i: usize, position: Edge, entry: Rational) {
        if !entry.is_zero() {
            self.entries.entry(position).or_default().push((i, entry));
        }
    }

    pub(crate) fn order(&self) -> usize {
        self.constant.order()
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The positions where some Aᵢ is not zero.
    pub(crate) fn positions(&self) -> impl Iterator<Item = Edge> {
        self.entries.keys().copied()
    }

    /// The corners, and the midpoint of each edge on which S depends on y. Their inequalities are the first cuts.
    pub(super) fn first_points(&self) -> impl Iterator<Item = Point> {
        let midpoints = self
            .positions()
            .map(|Edge(i, j)| Point::unit(i).midpoint(&Point::unit(j)));
        (0..self.order()).map(Point::unit).chain(midpoints)
    }

    /// The entry of every Aᵢ at one position.
    pub(crate) fn coefficients(&self, position: Edge) -> Vec<Rational> {
        self.inequality(&Point::unit(position.0), &Point::unit(position.1))
            .coefficients
    }

    /// S(y).
    pub(crate) fn at(&self, y: &[Rational]) -> Matrix {
        self.subtract_from(self.constant.clone(), y)
    }

    /// The change of S along a direction d, which is −Σ dᵢAᵢ.
    pub(crate) fn along(&self, direction: &[Rational]) -> Matrix {
        self.subtract_from(Matrix::zeros(self.order()), direction)
    }

    fn subtract_from(&self, mut matrix: Matrix, y: &[Rational]) -> Matrix {
        for (&Edge(row, column), entries) in &self.entries {
            let sum: Rational = entries.iter().map(|(i, entry)| entry * &y[*i]).sum();
            matrix.set(row, column, matrix.get(row, column) - sum);
        }
        matrix
    }

    /// The products ⟨Aᵢ, X⟩.
    pub(super) fn pairings(&self, matrix: &Matrix) -> Vec<Rational> {
        let mut pairings = vec![Rational::ZERO; self.dimension];
        for (&Edge(row, column), entries) in &self.entries {
            if matrix.sign(row, column).is_ne() {
                let weight =
                    matrix.get(row, column) * Rational::from(if row == column { 1 } else { 2 });
                entries
                    .iter()
                    .for_each(|(i, entry)| pairings[*i] += entry * &weight);
            }
        }
        pairings
    }

    /// The indices i and the nonzero entries of the Aᵢ, for each of the [`positions`](Self::positions).
    pub(super) fn entries(&self) -> impl Iterator<Item = &[(usize, Rational)]> {
        self.entries.values().map(Vec::as_slice)
    }

    /// The same for one position.
    pub(super) fn entries_at(&self, position: Edge) -> &[(usize, Rational)] {
        self.entries.get(&position).map_or(&[], Vec::as_slice)
    }

    /// The nonzero entries of each Aᵢ.
    pub(super) fn sparse_matrices(&self) -> Vec<BTreeMap<Edge, Rational>> {
        let mut matrices = vec![BTreeMap::new(); self.dimension];
        for (&position, entries) in &self.entries {
            for (i, entry) in entries {
                matrices[*i].insert(position, entry.clone());
            }
        }
        matrices
    }

    /// Changes X at the `pivots` so that ⟨Aᵢ, X⟩ has these `values`, if that can be done.
    pub(super) fn meet(
        &self,
        mut matrix: Matrix,
        values: &[Rational],
        pivots: &[Edge],
        monitor: &mut Monitor,
    ) -> Result<Option<Matrix>, Limit> {
        let missing: Vec<Rational> = (values.iter().zip(self.pairings(&matrix)))
            .map(|(wanted, has)| wanted - has)
            .collect();
        if missing.iter().all(Rational::is_zero) {
            return Ok(Some(matrix));
        }
        let columns: Vec<_> = pivots.iter().map(|&at| self.coefficients(at)).collect();
        let Some(changes) = combination(&columns, &missing, monitor)? else {
            return Ok(None);
        };
        for (&Edge(i, j), change) in pivots.iter().zip(changes) {
            let count = Rational::from(if i == j { 1 } else { 2 });
            matrix.set(i, j, matrix.get(i, j) + change / count);
        }
        Ok(Some(matrix))
    }

    /// The condition uᵀS(y)v ≥ 0 on y.
    pub(crate) fn inequality(&self, u: &Point, v: &Point) -> Inequality {
        let mut coefficients = vec![Rational::ZERO; self.dimension];
        for (row, left) in u.coordinates() {
            for (column, right) in v.coordinates() {
                let Some(entries) = self.entries.get(&Edge::new(*row, *column)) else {
                    continue;
                };
                let product = left * right;
                entries
                    .iter()
                    .for_each(|(i, entry)| coefficients[*i] += entry * &product);
            }
        }
        Inequality {
            coefficients,
            constant: u.product(&self.constant, v),
        }
    }

    /// For each index, the least index of its block. C and every Aᵢ vanish between different blocks.
    pub(crate) fn blocks(&self) -> Vec<usize> {
        let mut blocks: Vec<usize> = (0..self.order()).collect();
        for Edge(i, j) in (0..self.order()).flat_map(|j| (0..j).map(move |i| Edge(i, j))) {
            let linked = self.constant.sign(i, j).is_ne() || self.entries.contains_key(&Edge(i, j));
            if linked && blocks[i] != blocks[j] {
                let Edge(kept, merged) = Edge::new(blocks[i], blocks[j]);
                blocks
                    .iter_mut()
                    .filter(|block| **block == merged)
                    .for_each(|block| *block = kept);
            }
        }
        blocks
    }
}
