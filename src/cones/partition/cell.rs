//! One simplicial cone, with a quadratic form in its own coordinates.

use std::rc::Rc;

use super::Point;
use crate::base::exact::rounding::primitive;
use crate::{Matrix, Rational};

/// The columns of a nonnegative matrix V, and VᵀAV.
#[derive(Clone)]
pub(crate) struct Cell {
    pub(crate) vertices: Vec<Rc<Point>>,
    pub(crate) form: Matrix,
}

impl Cell {
    /// The standard simplex.
    pub(crate) fn new(matrix: &Matrix) -> Self {
        Self {
            vertices: (0..matrix.order())
                .map(|index| Rc::new(Point::unit(index)))
                .collect(),
            form: matrix.clone(),
        }
    }

    /// Replaces vertex `i` by `own` times itself plus `theirs` times vertex `j`.
    pub(crate) fn replace(&mut self, i: usize, own: &Rational, j: usize, theirs: &Rational) {
        let row: Vec<Rational> = (0..self.vertices.len())
            .map(|k| self.form.get(i, k) * own + self.form.get(j, k) * theirs)
            .collect();
        let diagonal = &row[i] * own + &row[j] * theirs;
        for (k, entry) in row.into_iter().enumerate() {
            self.form.set(i, k, entry);
        }
        self.form.set(i, i, diagonal);
        self.vertices[i] = Rc::new(self.vertices[i].combine(own, &self.vertices[j], theirs));
    }

    /// Scales a generator to coprime integers.
    pub(crate) fn shorten(&mut self, i: usize) {
        let entries: Vec<Rational> = self.vertices[i]
            .coordinates()
            .iter()
            .map(|(_, entry)| entry.clone())
            .collect();
        self.replace(
            i,
            &(&primitive(&entries)[0] / &entries[0]),
            i,
            &Rational::ZERO,
        );
    }

    /// The two halves at the point `weight`·vᵢ + (1 − `weight`)·vⱼ. It replaces vᵢ in the first and vⱼ in the second.
    pub(crate) fn split(mut self, i: usize, j: usize, weight: &Rational) -> [Self; 2] {
        let (mut first, rest) = (self.clone(), Rational::ONE - weight);
        first.replace(i, weight, j, &rest);
        self.replace(j, &rest, i, weight);
        [first, self]
    }

    /// The facet opposite a vertex.
    pub(crate) fn without(&self, vertex: usize) -> Self {
        let kept: Vec<usize> = (0..self.vertices.len()).filter(|&k| k != vertex).collect();
        Self {
            vertices: kept.iter().map(|&k| self.vertices[k].clone()).collect(),
            form: self.form.principal(&kept),
        }
    }

    /// The vector Vλ, with `order` entries.
    pub(crate) fn point(&self, weights: &[Rational], order: usize) -> Vec<Rational> {
        let mut sum = vec![Rational::ZERO; order];
        for (vertex, weight) in self.vertices.iter().zip(weights) {
            for (index, entry) in vertex.coordinates() {
                sum[*index] += entry * weight;
            }
        }
        sum
    }
}
