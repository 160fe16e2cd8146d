//! The vertices of a polytope in exact arithmetic, by the double description method: start with a simplex
//! around it, and cut by one row after another.

use std::collections::BTreeSet;

use crate::base::problem::Condition;
use crate::{Limit, Monitor, Rational};

pub(crate) const MAX_VERTICES: usize = 2_000;

struct Vertex {
    /// Coordinate 0 is 1.
    point: Vec<Rational>,
    /// The rows that it satisfies with equality.
    tight: BTreeSet<usize>,
}

/// The vertices of the part of the simplex x ≥ `corner`, Σ(x − `corner`) ≤ `side` on which linear rows hold.
pub(crate) fn vertices(
    corner: &[Rational],
    side: &Rational,
    rows: impl Iterator<Item = Condition>,
    monitor: &mut Monitor,
) -> Result<Vec<Vec<Rational>>, Limit> {
    let count = corner.len();
    let vertex = |index: usize| {
        let mut point = corner.to_vec();
        point[index] += side;
        point[0] = Rational::ONE;
        Vertex {
            point,
            tight: (0..count).filter(|&facet| facet != index).collect(),
        }
    };
    let mut vertices: Vec<_> = (0..count).map(vertex).collect();
    for (row, label) in rows.zip(count..) {
        let heights: Vec<_> = vertices
            .iter()
            .map(|vertex| row.function.linear_value(&vertex.point))
            .collect();
        let mut next = Vec::new();
        for below in (0..vertices.len()).filter(|&index| heights[index].is_negative()) {
            for above in (0..vertices.len()).filter(|&index| heights[index].is_positive()) {
                monitor.poll()?;
                let tight = &vertices[above].tight & &vertices[below].tight;
                // Two vertices span an edge if no third lies on all the rows that they share.
                if tight.len() + 2 >= count
                    && vertices
                        .iter()
                        .filter(|other| tight.is_subset(&other.tight))
                        .count()
                        == 2
                {
                    let share = &heights[above] / (&heights[above] - &heights[below]);
                    let ends = vertices[above].point.iter().zip(&vertices[below].point);
                    let point = ends.map(|(from, to)| from + &share * (to - from)).collect();
                    next.push(Vertex {
                        point,
                        tight: tight.into_iter().chain([label]).collect(),
                    });
                }
            }
            if next.len() > MAX_VERTICES {
                return Err(Limit::Memory);
            }
        }
        for (mut vertex, height) in vertices.into_iter().zip(heights) {
            vertex.tight.extend(height.is_zero().then_some(label));
            next.extend(
                (height.is_zero() || (height.is_positive() && !row.equality)).then_some(vertex),
            );
        }
        if next.len() > MAX_VERTICES {
            return Err(Limit::Memory);
        }
        vertices = next;
    }
    Ok(vertices.into_iter().map(|vertex| vertex.point).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read_problem;

    #[test]
    fn counts_the_vertices_of_known_polytopes() {
        let octahedron =
            "x+y+z<=1; x+y-z<=1; x-y+z<=1; x-y-z<=1; -x+y+z<=1; -x+y-z<=1; -x-y+z<=1; -x-y-z<=1";
        let (cube, hexagon) = ("0 <= x, y, z <= 1", "0 <= x, y, z <= 1; x + y + z = 3/2");
        for (rows, count) in [
            (octahedron, 6),
            (cube, 8),
            (hexagon, 6),
            ("x = 1; y = 2; z = 0", 1),
            ("x + y >= 99", 0),
        ] {
            let problem = read_problem(format!("min x + y + z; {rows}").as_bytes())
                .unwrap()
                .problem;
            let rows = problem.constraints.iter().cloned().chain(problem.bounds());
            let found = vertices(
                &[1, -2, -2, -2].map(Rational::from),
                &20.into(),
                rows,
                &mut Monitor::default(),
            );
            assert_eq!(found.unwrap().len(), count);
        }
    }
}
