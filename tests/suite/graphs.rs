//! Graphs on which semidefinite bounds for the stability number are weak.

use orthant::Graph;

/// The graph of Peña, Vera and Zuluaga on 3k + 2 vertices, whose stability number is k + 1. For k = 1 it is C₅.
pub fn pena(k: usize) -> Graph {
    let (u, v, w) = (|i: usize| i, |j: usize| k + 1 + j, |i: usize| 2 * k + 1 + i);
    let mut graph = Graph::new(3 * k + 2);
    for i in 0..=k {
        (0..=k)
            .filter(|&j| i == 0 || j == 0 || i > j)
            .for_each(|j| graph.add_edge(u(i), v(j)));
    }
    for i in 1..=k {
        graph.add_edge(w(i), u(i));
        graph.add_edge(w(i), v(i));
    }
    graph
}

/// G12, the complement of the icosahedron: two poles, and two rings of five.
pub fn g12() -> Graph {
    let mut icosahedron = Graph::new(12);
    for (i, next) in (0..5).map(|i| (i, (i + 1) % 5)) {
        for (a, b) in [
            (10, i),
            (11, 5 + i),
            (i, next),
            (5 + i, 5 + next),
            (i, 5 + i),
            (i, 5 + next),
        ] {
            icosahedron.add_edge(a, b);
        }
    }
    icosahedron.complement()
}
