//! Blocks and odd cycles.

use super::{Graph, bits};

impl Graph {
    /// Does a cycle of odd length 5 or more exist? None does exactly if every block has at most four vertices,
    /// is bipartite, or is a book of triangles on one common edge (Trotter, "Line perfect graphs").
    pub(crate) fn has_long_odd_cycle(&self) -> bool {
        self.blocks().iter().any(|block| {
            let size = block.len();
            let graph = Self::from_fn(size, |i, j| self.has_edge(block[i], block[j]));
            let degrees = || (0..size).map(|vertex| bits::count(graph.neighbours(vertex)));
            let is_book = degrees().sum::<usize>() == 4 * size - 6
                && degrees().filter(|&d| d == size - 1).count() == 2;
            size > 4 && !is_book && !graph.is_bipartite()
        })
    }

    fn is_bipartite(&self) -> bool {
        let mut sides = vec![None; self.order];
        let mut waiting = Vec::new();
        for start in 0..self.order {
            waiting.push((start, sides[start].unwrap_or(false)));
            while let Some((vertex, side)) = waiting.pop() {
                match sides[vertex].replace(side) {
                    None => waiting
                        .extend(bits::members(self.neighbours(vertex)).map(|other| (other, !side))),
                    Some(known) if known != side => return false,
                    Some(_) => {}
                }
            }
        }
        true
    }

    /// The vertices of each maximal 2-connected subgraph and of each bridge (Hopcroft and Tarjan).
    fn blocks(&self) -> Vec<Vec<usize>> {
        // A vertex's number is its place in the search, from 1. `low` is the least number that its subtree touches.
        let (mut number, mut low, mut count) = (vec![0; self.order], vec![0; self.order], 0);
        let (mut blocks, mut open) = (Vec::new(), Vec::new());
        for root in 0..self.order {
            let mut path = Vec::new();
            let mut entering = (number[root] == 0).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    count += 1;
                    (number[vertex], low[vertex]) = (count, count);
                    path.push((vertex, open.len(), bits::members(self.neighbours(vertex))));
                    open.push(vertex);
                }
                let Some((vertex, start, neighbours)) = path.last_mut() else {
                    break;
                };
                let (vertex, start) = (*vertex, *start);
                match neighbours.next() {
                    Some(other) if number[other] == 0 => entering = Some(other),
                    Some(other) => low[vertex] = low[vertex].min(number[other]),
                    None => {
                        path.pop();
                        let Some(&(parent, ..)) = path.last() else {
                            break;
                        };
                        low[parent] = low[parent].min(low[vertex]);
                        if low[vertex] >= number[parent] {
                            blocks.push(open.drain(start..).chain([parent]).collect());
                        }
                    }
                }
            }
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn closes_long_odd_cycle(graph: &Graph, path: &[usize]) -> bool {
        let last = path[path.len() - 1];
        let mut next = (0..graph.order())
            .filter(|vertex| graph.has_edge(last, *vertex) && !path.contains(vertex));
        path.len() >= 5 && path.len() % 2 == 1 && graph.has_edge(last, path[0])
            || next.any(|vertex| closes_long_odd_cycle(graph, &[path, &[vertex]].concat()))
    }

    #[test]
    fn long_odd_cycles_agree_with_a_search_over_all_paths() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut counts = [0, 0];
        for _ in 0..4_000 {
            let (order, density) = (random.usize(5..10), 0.2 + 0.35 * random.f64());
            let graph = Graph::from_fn(order, |_, _| random.f64() < density);
            let expected = (0..order).any(|start| closes_long_odd_cycle(&graph, &[start]));
            assert_eq!(graph.has_long_odd_cycle(), expected, "{graph:?}");
            counts[usize::from(expected)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 1_000));
        assert!(!Graph::from_fn(7, |_, j| j < 2).has_long_odd_cycle());
    }
}
