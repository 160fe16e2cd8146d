//! Negative values and zeros at the vertices of cells.

use crate::base::exact::rounding::primitive;
use crate::cones::partition::Cell;
use crate::engine::violated;
use crate::{Matrix, Rational, Verdict};

pub(super) struct Witnesses<'a> {
    matrix: &'a Matrix,
    zero: Option<Vec<Rational>>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(matrix: &'a Matrix) -> Self {
        Self { matrix, zero: None }
    }

    /// The verdict, if the form is negative at a vertex. A vertex where it is zero is kept.
    pub(super) fn inspect(&mut self, cell: &Cell) -> Option<Verdict> {
        for (i, vertex) in cell.vertices.iter().enumerate() {
            let vector = || primitive(&vertex.dense(self.matrix.order()));
            if cell.form.sign(i, i).is_lt() {
                return Some(violated(self.matrix, &vector()));
            }
            if cell.form.sign(i, i).is_eq() && self.zero.is_none() {
                self.zero = Some(vector());
            }
        }
        None
    }

    pub(super) fn has_zero(&self) -> bool {
        self.zero.is_some()
    }

    /// Keeps a zero that is given in the coordinates of a cell.
    pub(super) fn note_zero(&mut self, cell: &Cell, weights: &[Rational]) {
        self.zero = Some(primitive(&cell.point(weights, self.matrix.order())));
    }

    /// The verdict once every cell is proven nonnegative, and positive unless a zero was kept.
    pub(super) fn copositive(self) -> Verdict {
        self.zero.map_or(Verdict::StrictlyCopositive, |witness| {
            Verdict::CopositiveBoundary { witness }
        })
    }
}
