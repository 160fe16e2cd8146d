//! The matrix to be cut off, as the numerical searches see it.

use nalgebra::DMatrix;

use crate::Graph;
use crate::base::graph::bits;

/// An index whose diagonal entry is below this share of the largest one is a solver's noise.
const NEGLIGIBLE_DIAGONAL: f64 = 1e-7;
/// An entry of the matrix with unit diagonal that is below this is no edge (Dong and Anstreicher, end of §4).
const NEGLIGIBLE_ENTRY: f64 = 1e-5;

pub(super) struct Target {
    /// X, with norm 1 unless it is zero.
    pub matrix: DMatrix<f64>,
    /// The indices that are not negligible.
    pub indices: Vec<usize>,
    /// The diagonal of D, which is zero at the other indices.
    pub scale: Vec<f64>,
    /// DXD, which has a unit diagonal.
    pub scaled: DMatrix<f64>,
    /// The entries that are clearly positive.
    pub graph: Graph,
}

impl Target {
    pub(super) fn new(matrix: &DMatrix<f64>) -> Self {
        let order = matrix.nrows();
        let matrix = matrix.try_normalize(0.0).unwrap_or_else(|| matrix.clone());
        let floor = NEGLIGIBLE_DIAGONAL * matrix.amax();
        let indices: Vec<usize> = (0..order).filter(|&i| matrix[(i, i)] > floor).collect();
        let mut scale = vec![0.0; order];
        indices
            .iter()
            .for_each(|&i| scale[i] = matrix[(i, i)].sqrt().recip());
        let scaled = DMatrix::from_fn(order, order, |i, j| scale[i] * matrix[(i, j)] * scale[j]);
        let graph = Graph::from_fn(order, |i, j| scaled[(i, j)] > NEGLIGIBLE_ENTRY);
        Self {
            matrix,
            indices,
            scale,
            scaled,
            graph,
        }
    }

    pub(super) fn neighbours(&self, vertex: usize) -> Vec<usize> {
        bits::members(self.graph.neighbours(vertex)).collect()
    }

    /// The submatrix of DXD.
    pub(super) fn part(&self, support: &[usize]) -> DMatrix<f64> {
        principal(&self.scaled, support)
    }
}

pub(super) fn principal(matrix: &DMatrix<f64>, support: &[usize]) -> DMatrix<f64> {
    DMatrix::from_fn(support.len(), support.len(), |i, j| {
        matrix[(support[i], support[j])]
    })
}

/// Fisher and Yates's shuffle, on 32 bits so that every platform draws the same numbers.
pub(super) fn shuffled(items: &[usize], random: &mut fastrand::Rng) -> Vec<usize> {
    let mut items = items.to_vec();
    (1..items.len()).for_each(|last| items.swap(last, random.u32(..=last as u32) as usize));
    items
}
