//! The vertices and edges of a partition, and which edges are irredundant (Bundfuss and Dür, §5.2).

use std::collections::BTreeMap;

use super::Point;
use crate::Rational;

/// Two vertices of one cell, the smaller index first. Equal indices stand for the vertex itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge(pub(crate) usize, pub(crate) usize);

impl Edge {
    pub(crate) fn new(u: usize, v: usize) -> Self {
        Self(u.min(v), u.max(v))
    }

    pub(crate) fn is_vertex(self) -> bool {
        self.0 == self.1
    }
}

/// A vertex that was made as `weight` times the first parent plus 1 − `weight` times the second.
struct Origin {
    parents: Edge,
    weight: Rational,
}

/// A partition of the standard simplex by bisections. Its first vertices, the corners, are the unit vectors.
///
/// Vertices that are pairwise adjacent span a cell (Lemma 21), so the cells need not be stored.
/// An edge takes one bit, since order 10,000 starts with fifty million.
pub(crate) struct Partition {
    order: usize,
    vertices: Vec<Point>,
    origins: Vec<Origin>,
    /// For each vertex, a bit for each index up to its own.
    adjacency: Vec<Vec<u64>>,
    /// For each vertex, those that have it as a parent.
    children: Vec<Vec<usize>>,
}

impl Partition {
    /// The standard simplex as one cell.
    pub(crate) fn new(order: usize) -> Self {
        Self {
            order,
            vertices: (0..order).map(Point::unit).collect(),
            origins: Vec::new(),
            adjacency: (0..order)
                .map(|corner| vec![u64::MAX; corner / 64 + 1])
                .collect(),
            children: vec![Vec::new(); order],
        }
    }

    pub(crate) fn order(&self) -> usize {
        self.order
    }

    pub(crate) fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// The two ends of an edge.
    pub(crate) fn ends(&self, edge: Edge) -> (&Point, &Point) {
        (&self.vertices[edge.0], &self.vertices[edge.1])
    }

    pub(crate) fn squared_length(&self, edge: Edge) -> f64 {
        self.vertices[edge.0].squared_distance(&self.vertices[edge.1])
    }

    /// Has the graph grown to 400 MB?
    pub(crate) fn is_full(&self) -> bool {
        self.vertices.len() > 80_000
    }

    pub(crate) fn has_edge(&self, Edge(u, v): Edge) -> bool {
        self.adjacency[v][u / 64] >> (u % 64) & 1 == 1
    }

    fn adjacent(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (0..self.vertices.len())
            .filter(move |&other| other != vertex && self.has_edge(Edge::new(other, vertex)))
    }

    fn parents(&self, vertex: usize) -> Option<Edge> {
        vertex
            .checked_sub(self.order)
            .map(|index| self.origins[index].parents)
    }

    /// Is uᵀAv a convex combination of the values on other edges, whatever A is?
    ///
    /// It is if both parents of one end are adjacent to the other end. So is vᵀAv unless v is a corner,
    /// because v lies between two of its neighbours. No redundancy is circular: among the edges
    /// of least value, one that maximizes ‖u‖² + ‖v‖² is no such combination.
    fn is_redundant(&self, edge: Edge) -> bool {
        let through_parents = |end: usize, other: usize| {
            self.parents(end).is_some_and(|Edge(p, q)| {
                self.has_edge(Edge::new(p, other)) && self.has_edge(Edge::new(q, other))
            })
        };
        if edge.is_vertex() {
            return edge.0 >= self.order;
        }
        through_parents(edge.0, edge.1) || through_parents(edge.1, edge.0)
    }

    /// The set I of §5.2: the edges and corners whose inequalities uᵀAv ≥ 0 imply all the others.
    pub(crate) fn irredundant_edges(&self) -> impl Iterator<Item = Edge> {
        let from = |u: usize| {
            self.adjacent(u)
                .filter(move |&v| v > u)
                .chain([u])
                .map(move |v| Edge(u, v))
        };
        (0..self.vertices.len())
            .flat_map(from)
            .filter(|&edge| !self.is_redundant(edge))
    }

    /// Those of them that have an end other than a corner, without a pass over all pairs of corners.
    pub(crate) fn irredundant_new_edges(&self) -> impl Iterator<Item = Edge> {
        let to = |v: usize| {
            self.adjacent(v)
                .filter(move |&u| u < v)
                .map(move |u| Edge(u, v))
        };
        (self.order..self.vertices.len())
            .flat_map(to)
            .filter(|&edge| !self.is_redundant(edge))
    }

    /// Splits an edge at its midpoint, which becomes the last vertex, in every cell that holds it.
    /// Returns the edges that enter the irredundant set. Only the split edge leaves it.
    pub(crate) fn bisect(&mut self, edge: Edge) -> Vec<Edge> {
        self.split(edge, Rational::ratio(1, 2))
    }

    fn split(&mut self, edge: Edge, weight: Rational) -> Vec<Edge> {
        let (Edge(u, v), new) = (edge, self.vertices.len());
        let mut entering = Vec::new();
        for (end, other) in [(u, v), (v, u)] {
            let to_children = self.children[other]
                .iter()
                .map(|&child| Edge::new(end, child));
            entering
                .extend(to_children.filter(|&edge| self.has_edge(edge) && self.is_redundant(edge)));
        }

        let joined = |other: usize, end: usize| self.has_edge(Edge::new(other, end));
        let around: Vec<usize> = (0..new)
            .filter(|&other| joined(other, v) && joined(other, u))
            .collect();
        let mut bits = vec![0; new / 64 + 1];
        around
            .iter()
            .chain([&new])
            .for_each(|other| bits[other / 64] |= 1 << (other % 64));
        self.adjacency.push(bits);
        self.adjacency[v][u / 64] &= !(1 << (u % 64));
        self.children.push(Vec::new());
        [u, v]
            .into_iter()
            .for_each(|parent| self.children[parent].push(new));
        self.vertices.push(self.vertices[u].combine(
            &weight,
            &self.vertices[v],
            &(Rational::ONE - &weight),
        ));
        self.origins.push(Origin {
            parents: edge,
            weight,
        });

        entering.extend(around.into_iter().map(|other| Edge(other, new)));
        entering.retain(|&entry| entry != edge && !self.is_redundant(entry));
        entering
    }

    /// The barycentric coordinates of a point in the smallest face that holds it, by vertex.
    pub(crate) fn locate(&self, point: &Point) -> BTreeMap<usize, Rational> {
        let mut shares: BTreeMap<usize, Rational> = point.coordinates().iter().cloned().collect();
        for (
            index,
            Origin {
                parents: Edge(u, v),
                weight,
            },
        ) in self.origins.iter().enumerate()
        {
            let (Some(first), Some(second)) = (shares.get(u), shares.get(v)) else {
                continue;
            };
            let rest = Rational::ONE - weight;
            let moved = (first / weight).min(second / &rest);
            let left = [
                (*u, first - &moved * weight),
                (*v, second - &moved * rest),
                (self.order + index, moved),
            ];
            shares.extend(left);
            shares.retain(|_, share| !share.is_zero());
        }
        shares
    }

    /// Makes a point of the standard simplex a vertex (Lemma 22). It splits one edge of the point's face
    /// after another, because a radial subdivision would leave triangles that lie in no cell.
    pub(crate) fn insert(&mut self, point: &Point) {
        self.locate(point)
            .into_iter()
            .reduce(|(gathered, sum), (vertex, share)| {
                let (edge, total) = (Edge::new(gathered, vertex), &sum + &share);
                self.split(edge, if edge.0 == gathered { sum } else { share } / &total);
                (self.vertices.len() - 1, total)
            });
    }

    /// The edge that each vertex after the corners has split.
    pub(crate) fn history(&self) -> impl Iterator<Item = Edge> {
        self.origins.iter().map(|origin| origin.parents)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::Matrix;

    fn cells(partition: &Partition) -> Vec<Vec<usize>> {
        let mut cells = vec![(0..partition.order).collect::<Vec<_>>()];
        for (new, Edge(u, v)) in (partition.order..).zip(partition.history()) {
            let halves = |cell: Vec<usize>| {
                let without = |old: usize| {
                    cell.iter()
                        .map(|&w| if w == old { new } else { w })
                        .collect()
                };
                if cell.contains(&u) && cell.contains(&v) {
                    vec![without(u), without(v)]
                } else {
                    vec![cell]
                }
            };
            cells = cells.into_iter().flat_map(halves).collect();
        }
        cells
    }

    fn edges_of_cells(partition: &Partition) -> BTreeSet<Edge> {
        let pairs = |cell: &Vec<usize>| -> Vec<Edge> {
            cell.iter()
                .flat_map(|&u| cell.iter().map(move |&v| Edge::new(u, v)))
                .collect()
        };
        cells(partition).iter().flat_map(pairs).collect()
    }

    #[test]
    fn one_bisection_gives_the_reduced_system_of_example_6() {
        let mut partition = Partition::new(4);
        assert_eq!(partition.bisect(Edge(0, 1)), [Edge(0, 4), Edge(1, 4)]);
        assert_eq!(partition.irredundant_edges().count(), 10 - 1 + 2);
    }

    #[test]
    fn the_irredundant_edges_are_tracked_and_carry_the_least_value_of_all_cells() {
        let mut random = fastrand::Rng::with_seed(1);
        for order in 2..=5 {
            let mut partition = Partition::new(order);
            let mut tracked: BTreeSet<Edge> = partition.irredundant_edges().collect();
            for _ in 0..25 {
                let edge = random
                    .choice(
                        edges_of_cells(&partition)
                            .into_iter()
                            .filter(|e| !e.is_vertex())
                            .collect::<Vec<_>>(),
                    )
                    .unwrap();
                tracked.remove(&edge);
                assert!(
                    partition
                        .bisect(edge)
                        .into_iter()
                        .all(|entering| tracked.insert(entering))
                );
                assert_eq!(tracked, partition.irredundant_edges().collect());

                let all = edges_of_cells(&partition);
                let count = partition.vertices().len();
                assert!((0..count).all(|v| {
                    (0..=v).all(|u| partition.has_edge(Edge(u, v)) == all.contains(&Edge(u, v)))
                }));
                let matrix = Matrix::from_fn(order, |i, j| {
                    (random.i64(-9..9) + 20 * i64::from(i == j)).into()
                });
                let least = |edges: &BTreeSet<Edge>| {
                    edges
                        .iter()
                        .map(|&edge| partition.value(&matrix, edge))
                        .min()
                };
                assert_eq!(least(&tracked), least(&all));
            }
        }
    }

    #[test]
    fn inserted_points_become_vertices() {
        let mut partition = Partition::new(4);
        for vector in [[1, 2, 3, 4], [5, 0, 1, 1], [1, 1, 1, 1], [1, 2, 3, 4]] {
            let point = Point::on_simplex(&vector.map(Rational::from)).unwrap();
            partition.insert(&point);
            assert_eq!(
                partition
                    .vertices()
                    .iter()
                    .filter(|&vertex| *vertex == point)
                    .count(),
                1
            );
        }
    }
}
