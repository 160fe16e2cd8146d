//! Simple graphs, stored as bit sets.

pub(crate) mod bits;
mod blocks;

/// A simple undirected graph. Its vertices count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    order: usize,
    /// The neighbours of each vertex in turn.
    words: Vec<u64>,
}

impl Graph {
    /// The graph with `order` vertices and no edge.
    pub fn new(order: usize) -> Self {
        Self {
            order,
            words: vec![0; order * bits::words_for(order)],
        }
    }

    /// The graph with an edge wherever `is_edge(i, j)`, which is asked for each `j < i`.
    pub fn from_fn(order: usize, mut is_edge: impl FnMut(usize, usize) -> bool) -> Self {
        let mut graph = Self::new(order);
        for i in 0..order {
            for j in 0..i {
                if is_edge(i, j) {
                    graph.add_edge(i, j);
                }
            }
        }
        graph
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Joins two vertices, unless they are the same. Panics if one is out of range.
    pub fn add_edge(&mut self, i: usize, j: usize) {
        if i != j {
            bits::insert(self.neighbours_mut(i), j);
            bits::insert(self.neighbours_mut(j), i);
        }
    }

    /// Are the two joined? Panics if one is out of range.
    pub fn has_edge(&self, i: usize, j: usize) -> bool {
        bits::contains(self.neighbours(i), j)
    }

    /// The graph with exactly the edges that this one lacks.
    pub fn complement(&self) -> Self {
        Self::from_fn(self.order, |i, j| !self.has_edge(i, j))
    }

    pub(crate) fn remove_edge(&mut self, i: usize, j: usize) {
        bits::remove(self.neighbours_mut(i), j);
        bits::remove(self.neighbours_mut(j), i);
    }

    #[inline(always)]
    pub(crate) fn neighbours(&self, vertex: usize) -> &[u64] {
        let width = bits::words_for(self.order);
        &self.words[vertex * width..][..width]
    }

    /// The caller keeps the graph symmetric.
    #[inline(always)]
    pub(crate) fn neighbours_mut(&mut self, vertex: usize) -> &mut [u64] {
        let width = bits::words_for(self.order);
        &mut self.words[vertex * width..][..width]
    }

    /// Becomes `Graph::new(order)` and keeps its memory.
    pub(crate) fn reset(&mut self, order: usize) {
        self.order = order;
        self.words.clear();
        self.words.resize(order * bits::words_for(order), 0);
    }

    /// Moves the component of the first vertex of `rest` out of it, into the list `component`.
    #[inline(always)]
    pub(crate) fn take_component(&self, rest: &mut [u64], component: &mut Vec<usize>) {
        component.clear();
        if let Some(first) = bits::first(rest) {
            bits::remove(rest, first);
            component.push(first);
        }
        let mut visited = 0;
        while let Some(&vertex) = component.get(visited) {
            visited += 1;
            for (position, (word, neighbours)) in
                rest.iter_mut().zip(self.neighbours(vertex)).enumerate()
            {
                component
                    .extend(bits::members(&[*word & neighbours]).map(|bit| 64 * position + bit));
                *word &= !neighbours;
            }
        }
    }

    /// The connected components, each in ascending order.
    pub(crate) fn components(&self) -> Vec<Vec<usize>> {
        let mut rest = Vec::new();
        bits::fill(&mut rest, self.order);
        let next = || {
            let mut component = Vec::new();
            self.take_component(&mut rest, &mut component);
            component.sort_unstable();
            (!component.is_empty()).then_some(component)
        };
        std::iter::from_fn(next).collect()
    }
}
