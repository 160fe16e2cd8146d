//! Sublevel sets of a function on the triangle, by marching triangles.

use std::collections::BTreeMap;

/// A point of the triangle, as the weights of its second and third corners.
pub(super) type Point = [f64; 2];

/// A lattice point (i, j), which stands for (i, j) / divisions.
type Node = (usize, usize);

/// A vertex of an outline: the crossing between a node inside the set and one outside it,
/// or the same node twice, on the triangle's boundary.
type Vertex = (Node, Node);

/// The values of a function at the points (i, j) / divisions with i + j ≤ divisions.
pub(super) struct Lattice {
    pub(super) values: Vec<Vec<f64>>,
}

/// The part of the triangle on which the function is below a level.
#[derive(Default)]
pub(super) struct Sublevel {
    /// Closed outlines, to be filled by the even-odd rule.
    pub(super) outlines: Vec<Vec<Point>>,
    /// The parts of the outlines on which the function equals the level.
    pub(super) contours: Vec<Vec<Point>>,
}

impl Lattice {
    pub(super) fn sample(divisions: usize, function: impl Fn(Point) -> f64) -> Self {
        let at = |i: usize, j: usize| function([i, j].map(|index| index as f64 / divisions as f64));
        Self {
            values: (0..=divisions)
                .map(|i| (0..=divisions - i).map(|j| at(i, j)).collect())
                .collect(),
        }
    }

    fn divisions(&self) -> usize {
        self.values.len() - 1
    }

    pub(super) fn below(&self, level: f64) -> Sublevel {
        let is_crossing = |vertex: &Vertex| vertex.0 != vertex.1;
        let size = self.divisions();
        let is_turn = |vertex: &&Vertex| {
            is_crossing(vertex) || [(0, 0), (size, 0), (0, size)].contains(&vertex.0)
        };
        let locate = |vertex: &Vertex| self.locate(*vertex, level);

        let mut successors = self.successors(level);
        let mut set = Sublevel::default();
        while let Some((start, mut vertex)) = successors.pop_first() {
            let mut cycle = vec![start];
            while let Some(next) = successors.remove(&vertex) {
                cycle.push(vertex);
                vertex = next;
            }
            set.outlines
                .push(cycle.iter().filter(is_turn).map(locate).collect());
            cycle.push(start);
            let runs = cycle
                .split(|vertex| !is_crossing(vertex))
                .filter(|run| run.len() > 1);
            set.contours
                .extend(runs.map(|run| run.iter().map(locate).collect()));
        }
        set
    }

    /// The outlines' edges, directed so that the set lies on their left.
    fn successors(&self, level: f64) -> BTreeMap<Vertex, Vertex> {
        let size = self.divisions();
        let inside = |(i, j): Node| self.values[i][j] < level;
        let mut successors = BTreeMap::new();
        let mut cross = |[a, b, c]: [Node; 3]| {
            let sides = [(a, b), (b, c), (c, a)];
            let leaving = sides
                .iter()
                .find(|&&(from, to)| inside(from) && !inside(to));
            let entering = sides
                .iter()
                .find(|&&(from, to)| !inside(from) && inside(to));
            if let (Some(&leaving), Some(&(outer, inner))) = (leaving, entering) {
                successors.insert(leaving, (inner, outer));
            }
        };
        for (i, j) in (0..size).flat_map(|i| (0..size - i).map(move |j| (i, j))) {
            cross([(i, j), (i + 1, j), (i, j + 1)]);
            if i + j + 1 < size {
                cross([(i + 1, j), (i + 1, j + 1), (i, j + 1)]);
            }
        }
        let boundary = |k: usize| {
            let rest = size - k;
            [
                ((k, 0), (k + 1, 0)),
                ((rest, k), (rest - 1, k + 1)),
                ((0, rest), (0, rest - 1)),
            ]
        };
        for (from, to) in (0..size).flat_map(boundary) {
            match (inside(from), inside(to)) {
                (true, true) => successors.insert((from, from), (to, to)),
                (true, false) => successors.insert((from, from), (from, to)),
                (false, true) => successors.insert((to, from), (to, to)),
                (false, false) => None,
            };
        }
        successors
    }

    fn locate(&self, (inner, outer): Vertex, level: f64) -> Point {
        let (low, high) = (self.values[inner.0][inner.1], self.values[outer.0][outer.1]);
        let share = if inner == outer {
            0.0
        } else {
            (level - low) / (high - low)
        };
        let between = |from: usize, to: usize| from as f64 + share * (to as f64 - from as f64);
        [between(inner.0, outer.0), between(inner.1, outer.1)]
            .map(|index| index / self.divisions() as f64)
    }
}
