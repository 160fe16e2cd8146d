//! The cones of a partition (Bundfuss and Dür, §3).
//!
//! The inner cone {A : uᵀAv ≥ 0 on every edge and vertex} lies in COP, and the outer cone
//! {A : vᵀAv ≥ 0 on every vertex} holds COP. Their duals are spanned by the matrices (uvᵀ + vuᵀ)/2
//! of those same pairs: the dual of the inner cone holds CP, and that of the outer cone lies in CP.

use super::{Edge, Partition};
use crate::{Matrix, Rational};

impl Partition {
    /// The value uᵀAv of an edge.
    pub(crate) fn value(&self, matrix: &Matrix, edge: Edge) -> Rational {
        let (u, v) = self.ends(edge);
        u.product(matrix, v)
    }

    /// The pairs whose inequalities describe the outer cone, and whose matrices span its dual.
    pub(crate) fn outer_edges(&self) -> impl Iterator<Item = Edge> + use<> {
        (0..self.vertices().len()).map(|vertex| Edge(vertex, vertex))
    }

    /// The longest of some edges, and the first of these. A vertex does not count.
    pub(crate) fn longest(&self, edges: impl IntoIterator<Item = Edge>) -> Option<Edge> {
        let lengths = edges
            .into_iter()
            .filter(|edge| !edge.is_vertex())
            .map(|edge| (self.squared_length(edge), edge));
        lengths
            .max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)))
            .map(|(_, edge)| edge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cones::partition::Point;

    impl Point {
        /// Adds `weight` times (uvᵀ + vuᵀ)/2, a generator of a dual cone, to `sum`. This vector is u.
        fn add_generator(&self, other: &Self, weight: &Rational, sum: &mut Matrix) {
            let half = weight / Rational::from(2);
            for (i, u) in self.coordinates() {
                for (j, v) in other.coordinates() {
                    sum.set(
                        *i,
                        *j,
                        sum.get(*i, *j) + u * v * if i == j { weight } else { &half },
                    );
                }
            }
        }
    }

    #[test]
    fn one_bisection_admits_the_semidefinite_matrix_of_section_3_1() {
        let matrix = Matrix::from_rows(&[[1, -1], [-1, 1]]).unwrap();
        let mut partition = Partition::new(2);
        let inside = |partition: &Partition| {
            partition
                .irredundant_edges()
                .all(|e| !partition.value(&matrix, e).is_negative())
        };
        assert!(!inside(&partition));
        partition.bisect(Edge(0, 1));
        assert!(inside(&partition));
    }

    #[test]
    fn a_dual_generator_pairs_with_a_matrix_as_its_edge_does() {
        let matrix = Matrix::from_rows(&[[3, -1, 4], [-1, 5, 9], [4, 9, -2]]).unwrap();
        let mut partition = Partition::new(3);
        partition.insert(&Point::on_simplex(&[1, 2, 4].map(Rational::from)).unwrap());
        for edge in partition.irredundant_edges().chain(partition.outer_edges()) {
            let (mut generator, (u, v)) = (Matrix::zeros(3), partition.ends(edge));
            u.add_generator(v, &Rational::ONE, &mut generator);
            let pairing: Rational = (0..9)
                .map(|k| generator.get(k / 3, k % 3) * matrix.get(k / 3, k % 3))
                .sum();
            assert_eq!(pairing, partition.value(&matrix, edge));
        }
    }
}
