//! Induced cycles of odd length at least 5. Every triangle-free graph that carries a cut has one.

use super::target::Target;
use crate::{Limit, Monitor};

/// The paths that one pass may extend, and the cycles that it may keep. Each first vertex gets an equal share.
const MAX_PATHS: usize = 400_000;
const MAX_CYCLES: usize = 5_000;

struct Walk<'a> {
    neighbours: &'a [Vec<usize>],
    /// An induced path from its smallest vertex.
    path: Vec<usize>,
    /// For each vertex, how many of the path's vertices after the first it is or touches.
    contacts: Vec<usize>,
    lengths: (usize, usize),
    paths_left: usize,
    cycles_left: usize,
    found: &'a mut Vec<Vec<usize>>,
}

/// All of them in a small graph. The pentagons have a pass of their own, so that long paths cannot crowd them out.
pub(super) fn odd_holes(target: &Target, monitor: &mut Monitor) -> Result<Vec<Vec<usize>>, Limit> {
    let order = target.graph.order();
    let neighbours: Vec<Vec<usize>> = (0..order).map(|vertex| target.neighbours(vertex)).collect();
    let mut found = Vec::new();
    for lengths in [(5, 5), (7, order)] {
        for &first in &target.indices {
            monitor.poll()?;
            let (paths_left, cycles_left) = (MAX_PATHS / order + 2 * order, MAX_CYCLES / order);
            let (path, contacts, found) = (vec![first], vec![0; order], &mut found);
            Walk {
                neighbours: &neighbours,
                path,
                contacts,
                lengths,
                paths_left,
                cycles_left,
                found,
            }
            .extend(first);
        }
    }
    Ok(found)
}

impl Walk<'_> {
    fn extend(&mut self, last: usize) {
        let (neighbours, first, length) = (self.neighbours, self.path[0], self.path.len() + 1);
        for &next in neighbours[last].iter().filter(|&&next| next > first) {
            if self.paths_left == 0 || self.cycles_left == 0 {
                return;
            }
            if self.contacts[next] > 1 || self.path.contains(&next) {
                continue;
            }
            if length > 2 && neighbours[first].binary_search(&next).is_ok() {
                // Each cycle is met in both directions.
                if length % 2 == 1 && length >= self.lengths.0 && self.path[1] < next {
                    self.found.push([&self.path, &[next][..]].concat());
                    self.cycles_left -= 1;
                }
            } else if length < self.lengths.1 {
                self.paths_left -= 1;
                self.path.push(next);
                neighbours[next]
                    .iter()
                    .chain([&next])
                    .for_each(|&vertex| self.contacts[vertex] += 1);
                self.extend(next);
                neighbours[next]
                    .iter()
                    .chain([&next])
                    .for_each(|&vertex| self.contacts[vertex] -= 1);
                self.path.pop();
            }
        }
    }
}
