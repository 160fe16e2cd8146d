//! Finds the block structures of Dong and Anstreicher in the graph of a matrix.
//!
//! They need zero entries: between the blocks, or within the stable sets.
//!
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! Theorems 6, 8 and 9.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::SeparateMethod;
use super::five::Five;
use super::target::{Target, shuffled};
use crate::base::exact::triangle;
use crate::solvers::factor::DIANANDA_ORDER;
use crate::{Graph, Limit, Monitor};

/// The random orders from which structures are grown.
const ATTEMPTS: usize = 600;
/// Up to this order SPN is the copositive cone, so a structure with such pieces misses no cut.
const EXACT_PIECE: usize = DIANANDA_ORDER;
/// Larger pieces may still give a cut.
const MAX_PIECE: usize = 10;
/// Four stable sets of this size have 256 pieces.
const MAX_STABLE_SET: usize = 4;
/// The engine has to prove the cut.
const MAX_SUPPORT: usize = 24;

/// For `Colouring`, stable sets. Otherwise a first block, and others with no edge between them.
pub(super) struct Structure {
    pub method: SeparateMethod,
    pub blocks: Vec<Vec<usize>>,
}

impl Structure {
    /// Sets of places in the concatenated blocks, one of which holds any given clique of the graph.
    pub(super) fn pieces(&self) -> Vec<Vec<usize>> {
        let mut places = 0..;
        let blocks: Vec<Vec<usize>> = self
            .blocks
            .iter()
            .map(|block| places.by_ref().take(block.len()).collect())
            .collect();
        if self.method != SeparateMethod::Colouring {
            return blocks[1..]
                .iter()
                .map(|block| [&blocks[0][..], block].concat())
                .collect();
        }
        blocks.iter().fold(vec![Vec::new()], |pieces, block| {
            pieces
                .iter()
                .flat_map(|piece| {
                    block
                        .iter()
                        .map(move |&place| [piece, &[place][..]].concat())
                })
                .collect()
        })
    }
}

/// Form (1): three indices, and two with a zero between them.
pub(super) fn around_zero(target: &Target, set: Five) -> Option<Structure> {
    let mut pairs = triangle(5).map(|(i, j)| (set[j], set[i]));
    let (first, second) = pairs.find(|&(i, j)| i != j && !target.graph.has_edge(i, j))?;
    let rest = set
        .into_iter()
        .filter(|&i| i != first && i != second)
        .collect();
    Some(Structure {
        method: SeparateMethod::Conic,
        blocks: vec![rest, vec![first], vec![second]],
    })
}

/// Distinct structures of form (7) for `Blocks` or of form (9) for `Colouring`, the largest first.
pub(super) fn structures(
    target: &Target,
    method: SeparateMethod,
    random: &mut fastrand::Rng,
    monitor: &mut Monitor,
) -> Result<Vec<Structure>, Limit> {
    let (mut seen, mut found) = (BTreeSet::new(), Vec::new());
    for attempt in 0..ATTEMPTS {
        monitor.poll()?;
        let order = connected_order(target, random);
        let mut blocks = match (method, attempt % 3) {
            (SeparateMethod::Colouring, _) => colouring(&target.graph, &order),
            (_, 0) => around_stable_set(&target.graph, &order),
            (_, kind) => around_first_block(&target.graph, &order, 1 + kind),
        };
        blocks.iter_mut().for_each(|block| block.sort_unstable());
        blocks[usize::from(method == SeparateMethod::Blocks)..].sort();
        if blocks.len() >= 3 && blocks.concat().len() >= 5 && seen.insert(blocks.clone()) {
            found.push(Structure { method, blocks });
        }
    }
    found.sort_by_key(|structure| Reverse(structure.blocks.concat().len()));
    Ok(found)
}

/// A random order of one component, in which each vertex has an earlier neighbour.
fn connected_order(target: &Target, random: &mut fastrand::Rng) -> Vec<usize> {
    let mut rest = shuffled(&target.indices, random);
    let mut order: Vec<usize> = rest.pop().into_iter().collect();
    while order.len() < 2 * MAX_SUPPORT
        && let Some(place) = rest
            .iter()
            .position(|&vertex| touches(&target.graph, vertex, &order))
    {
        order.push(rest.remove(place));
    }
    order
}

pub(super) fn touches(graph: &Graph, vertex: usize, set: &[usize]) -> bool {
    set.iter().any(|&other| graph.has_edge(vertex, other))
}

/// Gives each vertex the first of four colours that fits, or leaves it out.
fn colouring(graph: &Graph, order: &[usize]) -> Vec<Vec<usize>> {
    let mut sets = vec![Vec::new(); EXACT_PIECE];
    for &vertex in order {
        if let Some(set) = sets
            .iter_mut()
            .find(|set| set.len() < MAX_STABLE_SET && !touches(graph, vertex, set))
        {
            set.push(vertex);
        }
    }
    sets.retain(|set| !set.is_empty());
    sets
}

/// The first vertices are the first block. Each other vertex joins the blocks that it touches, if the piece stays exact.
fn around_first_block(graph: &Graph, order: &[usize], size: usize) -> Vec<Vec<usize>> {
    let (first, rest) = order.split_at(size.min(order.len()));
    let mut others: Vec<Vec<usize>> = Vec::new();
    for &vertex in rest {
        let (touched, mut apart): (Vec<_>, Vec<_>) = others
            .iter()
            .cloned()
            .partition(|set| touches(graph, vertex, set));
        let joined = [touched.concat(), vec![vertex]].concat();
        if size + joined.len() <= EXACT_PIECE && size + others.concat().len() < MAX_SUPPORT {
            apart.push(joined);
            others = apart;
        }
    }
    [vec![first.to_vec()], others].concat()
}

/// A stable set gives the single blocks, and the vertices that it leaves out are the first block.
fn around_stable_set(graph: &Graph, order: &[usize]) -> Vec<Vec<usize>> {
    let (mut first, mut stable) = (Vec::new(), Vec::new());
    for &vertex in order.iter().take(MAX_SUPPORT) {
        if !touches(graph, vertex, &stable) {
            stable.push(vertex);
        } else if first.len() + 1 < MAX_PIECE {
            first.push(vertex);
        }
    }
    [first]
        .into_iter()
        .chain(stable.into_iter().map(|vertex| vec![vertex]))
        .collect()
}
